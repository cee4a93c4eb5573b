//! A module in the binary format. Everything is exported, so that a run can be inspected.

use wasm_encoder::{self as binary, BlockType, ConstExpr, ExportKind, Instruction as Op, ValType};

use crate::syntax::{Sign::*, Ty::*, *};

pub const MEMORY: &str = "memory";

pub fn function_name(index: usize) -> String {
    format!("f{index}")
}

pub fn global_name(index: usize) -> String {
    format!("g{index}")
}

pub fn encode(module: &Module) -> Vec<u8> {
    let mut exports: binary::ExportSection = binary::ExportSection::new();

    let mut memories: binary::MemorySection = binary::MemorySection::new();
    memories.memory(binary::MemoryType {
        minimum: module.memory.least.into(),
        maximum: Some(module.memory.most.into()),
        memory64: false,
        shared: false,
        page_size_log2: None,
    });
    exports.export(MEMORY, ExportKind::Memory, 0);
    let mut data: binary::DataSection = binary::DataSection::new();
    data.active(0, &ConstExpr::i32_const(0), module.memory.data.clone());

    let mut globals: binary::GlobalSection = binary::GlobalSection::new();
    for (index, global) in module.globals.iter().enumerate() {
        let ty: binary::GlobalType = binary::GlobalType {
            val_type: value_type(global.initial.ty()),
            mutable: global.mutable,
            shared: false,
        };
        globals.global(ty, &ConstExpr::extended([constant(global.initial)]));
        exports.export(&global_name(index), ExportKind::Global, index as u32);
    }

    let mut types: binary::TypeSection = binary::TypeSection::new();
    let mut functions: binary::FunctionSection = binary::FunctionSection::new();
    let mut code: binary::CodeSection = binary::CodeSection::new();
    for (index, function) in module.functions.iter().enumerate() {
        functions.function(declare(&function.signature, &mut types));
        exports.export(&function_name(index), ExportKind::Func, index as u32);
        let locals = function.locals.iter().copied().map(value_type);
        let mut out: binary::Function = binary::Function::new_with_locals_types(locals);
        write(&function.body, &mut types, &mut out);
        code.function(out.instruction(&Op::End));
    }

    let mut out: binary::Module = binary::Module::new();
    out.section(&types).section(&functions).section(&memories);
    out.section(&globals).section(&exports);
    out.section(&code).section(&data);
    out.finish()
}

fn value_type(ty: Ty) -> ValType {
    of(ty, ValType::I32, ValType::I64)
}

fn of<T>(ty: Ty, narrow: T, wide: T) -> T {
    match ty {
        I32 => narrow,
        I64 => wide,
    }
}

fn declare(signature: &Signature, types: &mut binary::TypeSection) -> u32 {
    let [params, results] = [&signature.params, &signature.results]
        .map(|stack| stack.iter().rev().copied().map(value_type));
    types.ty().function(params, results);
    types.len() - 1
}

fn block_type(signature: &Signature, types: &mut binary::TypeSection) -> BlockType {
    match (&signature.params[..], &signature.results[..]) {
        ([], []) => BlockType::Empty,
        ([], &[result]) => BlockType::Result(value_type(result)),
        _ => BlockType::FunctionType(declare(signature, types)),
    }
}

fn write(body: &[Instr], types: &mut binary::TypeSection, out: &mut binary::Function) {
    for instr in body {
        out.instruction(&opening(instr, types));
        match instr {
            Instr::Block(_, body) | Instr::Loop(_, body) => write(body, types, out),
            Instr::If(_, yes, no) => {
                write(yes, types, out);
                if !no.is_empty() {
                    out.instruction(&Op::Else);
                    write(no, types, out);
                }
            }
            _ => continue,
        }
        out.instruction(&Op::End);
    }
}

/// The instruction, without the code inside it.
fn opening<'a>(instr: &'a Instr, types: &mut binary::TypeSection) -> Op<'a> {
    match *instr {
        Instr::Nop => Op::Nop,
        Instr::Drop => Op::Drop,
        Instr::Select => Op::Select,
        Instr::Const(value) => constant(value),
        Instr::Unary(ty, UnaryOp::Clz) => of(ty, Op::I32Clz, Op::I64Clz),
        Instr::Unary(ty, UnaryOp::Ctz) => of(ty, Op::I32Ctz, Op::I64Ctz),
        Instr::Unary(ty, UnaryOp::Popcnt) => of(ty, Op::I32Popcnt, Op::I64Popcnt),
        Instr::Binary(ty, op) => arithmetic(ty, op),
        Instr::Eqz(ty) => of(ty, Op::I32Eqz, Op::I64Eqz),
        Instr::Compare(ty, op) => comparison(ty, op),
        Instr::Wrap => Op::I32WrapI64,
        Instr::Extend(Unsigned) => Op::I64ExtendI32U,
        Instr::Extend(Signed) => Op::I64ExtendI32S,
        Instr::SignExtend(ty, 0) => of(ty, Op::I32Extend8S, Op::I64Extend8S),
        Instr::SignExtend(ty, 1) => of(ty, Op::I32Extend16S, Op::I64Extend16S),
        Instr::SignExtend(I64, 2) => Op::I64Extend32S,
        Instr::SignExtend(..) => panic!("{instr:?} has no encoding"),
        Instr::LocalGet(index) => Op::LocalGet(index),
        Instr::LocalSet(index) => Op::LocalSet(index),
        Instr::LocalTee(index) => Op::LocalTee(index),
        Instr::GlobalGet(index) => Op::GlobalGet(index),
        Instr::GlobalSet(index) => Op::GlobalSet(index),
        Instr::Load(ty, sign, access) => load(ty, sign, access),
        Instr::Store(ty, access) => store(ty, access),
        Instr::MemorySize => Op::MemorySize(0),
        Instr::MemoryGrow => Op::MemoryGrow(0),
        Instr::MemoryFill => Op::MemoryFill(0),
        Instr::MemoryCopy => Op::MemoryCopy {
            src_mem: 0,
            dst_mem: 0,
        },
        Instr::Call(index) => Op::Call(index),
        Instr::Block(ref signature, _) => Op::Block(block_type(signature, types)),
        Instr::Loop(ref signature, _) => Op::Loop(block_type(signature, types)),
        Instr::If(ref signature, ..) => Op::If(block_type(signature, types)),
        Instr::Br(label) => Op::Br(label),
        Instr::BrIf(label) => Op::BrIf(label),
        Instr::BrTable(ref targets, default) => Op::BrTable(targets.into(), default),
        Instr::Return => Op::Return,
        Instr::Unreachable => Op::Unreachable,
    }
}

fn constant(value: Value) -> Op<'static> {
    match value {
        Value::Int(n) => Op::I32Const(n),
        Value::Long(n) => Op::I64Const(n),
    }
}

fn arithmetic(ty: Ty, op: BinaryOp) -> Op<'static> {
    match op {
        BinaryOp::Add => of(ty, Op::I32Add, Op::I64Add),
        BinaryOp::Sub => of(ty, Op::I32Sub, Op::I64Sub),
        BinaryOp::Mul => of(ty, Op::I32Mul, Op::I64Mul),
        BinaryOp::Div(Unsigned) => of(ty, Op::I32DivU, Op::I64DivU),
        BinaryOp::Div(Signed) => of(ty, Op::I32DivS, Op::I64DivS),
        BinaryOp::Rem(Unsigned) => of(ty, Op::I32RemU, Op::I64RemU),
        BinaryOp::Rem(Signed) => of(ty, Op::I32RemS, Op::I64RemS),
        BinaryOp::And => of(ty, Op::I32And, Op::I64And),
        BinaryOp::Or => of(ty, Op::I32Or, Op::I64Or),
        BinaryOp::Xor => of(ty, Op::I32Xor, Op::I64Xor),
        BinaryOp::Shl => of(ty, Op::I32Shl, Op::I64Shl),
        BinaryOp::Shr(Unsigned) => of(ty, Op::I32ShrU, Op::I64ShrU),
        BinaryOp::Shr(Signed) => of(ty, Op::I32ShrS, Op::I64ShrS),
        BinaryOp::Rotl => of(ty, Op::I32Rotl, Op::I64Rotl),
        BinaryOp::Rotr => of(ty, Op::I32Rotr, Op::I64Rotr),
    }
}

fn comparison(ty: Ty, op: Comparison) -> Op<'static> {
    match op {
        Comparison::Eq => of(ty, Op::I32Eq, Op::I64Eq),
        Comparison::Ne => of(ty, Op::I32Ne, Op::I64Ne),
        Comparison::Lt(Unsigned) => of(ty, Op::I32LtU, Op::I64LtU),
        Comparison::Lt(Signed) => of(ty, Op::I32LtS, Op::I64LtS),
        Comparison::Gt(Unsigned) => of(ty, Op::I32GtU, Op::I64GtU),
        Comparison::Gt(Signed) => of(ty, Op::I32GtS, Op::I64GtS),
        Comparison::Le(Unsigned) => of(ty, Op::I32LeU, Op::I64LeU),
        Comparison::Le(Signed) => of(ty, Op::I32LeS, Op::I64LeS),
        Comparison::Ge(Unsigned) => of(ty, Op::I32GeU, Op::I64GeU),
        Comparison::Ge(Signed) => of(ty, Op::I32GeS, Op::I64GeS),
    }
}

fn immediate(access: Access) -> binary::MemArg {
    binary::MemArg {
        offset: access.offset.into(),
        align: access.align.into(),
        target: binary::MemArgTarget::Memory(0),
        ordering: None,
    }
}

fn load(ty: Ty, sign: Sign, access: Access) -> Op<'static> {
    let at: binary::MemArg = immediate(access);
    match (ty, access.width, sign) {
        (_, 0, Unsigned) => of(ty, Op::I32Load8U(at), Op::I64Load8U(at)),
        (_, 0, Signed) => of(ty, Op::I32Load8S(at), Op::I64Load8S(at)),
        (_, 1, Unsigned) => of(ty, Op::I32Load16U(at), Op::I64Load16U(at)),
        (_, 1, Signed) => of(ty, Op::I32Load16S(at), Op::I64Load16S(at)),
        (_, 2, Unsigned) => of(ty, Op::I32Load(at), Op::I64Load32U(at)),
        (I64, 2, Signed) => Op::I64Load32S(at),
        (I64, 3, Unsigned) => Op::I64Load(at),
        _ => panic!("a load of {ty:?}, {sign:?}, by {access:?} has no encoding"),
    }
}

fn store(ty: Ty, access: Access) -> Op<'static> {
    let at: binary::MemArg = immediate(access);
    match (ty, access.width) {
        (_, 0) => of(ty, Op::I32Store8(at), Op::I64Store8(at)),
        (_, 1) => of(ty, Op::I32Store16(at), Op::I64Store16(at)),
        (_, 2) => of(ty, Op::I32Store(at), Op::I64Store32(at)),
        (I64, 3) => Op::I64Store(at),
        _ => panic!("a store of {ty:?} by {access:?} has no encoding"),
    }
}
