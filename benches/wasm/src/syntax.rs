//! The syntax tree of a module. Every list of types starts at the top of the stack.

use pbt_harness::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Term)]
pub enum Ty {
    I32,
    I64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Term)]
pub enum Value {
    Int(i32),
    Long(i64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Term)]
pub enum Sign {
    Unsigned,
    Signed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Term)]
pub enum UnaryOp {
    Clz,
    Ctz,
    Popcnt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Term)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    Div(Sign),
    Rem(Sign),
    And,
    Or,
    Xor,
    Shl,
    Shr(Sign),
    Rotl,
    Rotr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Term)]
pub enum Comparison {
    Eq,
    Ne,
    Lt(Sign),
    Gt(Sign),
    Le(Sign),
    Ge(Sign),
}

/// What a load or store touches. `width` and `align` are in bytes, as powers of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Term)]
pub struct Access {
    pub width: u8,
    pub align: u8,
    pub offset: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Term)]
pub struct Signature {
    pub params: Vec<Ty>,
    pub results: Vec<Ty>,
}

#[derive(Clone, Debug, PartialEq, Eq, Term)]
pub enum Instr {
    Nop,
    Drop,
    Select,
    Const(Value),
    Unary(Ty, UnaryOp),
    Binary(Ty, BinaryOp),
    Eqz(Ty),
    Compare(Ty, Comparison),
    Wrap,
    Extend(Sign),
    /// Copies the top bit of the low bytes upwards. Their number is a power of two.
    SignExtend(Ty, u8),
    LocalGet(u32),
    LocalSet(u32),
    LocalTee(u32),
    GlobalGet(u32),
    GlobalSet(u32),
    Load(Ty, Sign, Access),
    Store(Ty, Access),
    MemorySize,
    MemoryGrow,
    MemoryFill,
    MemoryCopy,
    Call(u32),
    Block(Signature, Vec<Instr>),
    Loop(Signature, Vec<Instr>),
    If(Signature, Vec<Instr>, Vec<Instr>),
    Br(u32),
    BrIf(u32),
    BrTable(Vec<u32>, u32),
    Return,
    Unreachable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Term)]
pub struct Global {
    pub mutable: bool,
    pub initial: Value,
}

/// The sizes are in pages. `data` lies at address 0.
#[derive(Clone, Debug, PartialEq, Eq, Term)]
pub struct Memory {
    pub least: u32,
    pub most: u32,
    pub data: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq, Term)]
pub struct Function {
    pub signature: Signature,
    pub locals: Vec<Ty>,
    pub body: Vec<Instr>,
}

#[derive(Clone, Debug, PartialEq, Eq, Term)]
pub struct Module {
    pub memory: Memory,
    pub globals: Vec<Global>,
    pub functions: Vec<Function>,
}

pub const PAGE: usize = 1 << 16;

impl Ty {
    pub fn bits(self) -> u32 {
        match self {
            Ty::I32 => 32,
            Ty::I64 => 64,
        }
    }

    /// The low bits, which are how a value of this type is held.
    pub fn truncate(self, bits: u64) -> u64 {
        bits & (u64::MAX >> (64 - self.bits()))
    }
}

impl Value {
    pub fn ty(self) -> Ty {
        match self {
            Value::Int(_) => Ty::I32,
            Value::Long(_) => Ty::I64,
        }
    }

    pub fn bits(self) -> u64 {
        match self {
            Value::Int(n) => n.cast_unsigned().into(),
            Value::Long(n) => n.cast_unsigned(),
        }
    }
}

impl Module {
    /// A block counts as one, besides those in it.
    pub fn instructions(&self) -> usize {
        self.functions.iter().map(|it| count(&it.body)).sum()
    }
}

fn count(body: &[Instr]) -> usize {
    let inside = |instr: &Instr| match instr {
        Instr::Block(_, body) | Instr::Loop(_, body) => count(body),
        Instr::If(_, yes, no) => count(yes) + count(no),
        _ => 0,
    };
    body.len() + body.iter().map(inside).sum::<usize>()
}
