//! A small interpreter, which walks the syntax tree.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::behaviour::{Behaviour, Trap, arguments};
use crate::bug::Bug;
use crate::numeric::{binary, compare, signed, unary};
use crate::syntax::{Access, Function, Instr, Module, PAGE, Sign, Signature, Ty};

/// A run that takes more steps, or nests more calls, is taken to be endless.
pub const MOST_STEPS: u64 = 10_000;
const MOST_CALLS: usize = 50;

/// Why control left some code before its end.
enum Exit {
    Branch(u32),
    Return,
    Trap(Trap),
}

impl From<Trap> for Exit {
    fn from(trap: Trap) -> Exit {
        Exit::Trap(trap)
    }
}

struct Machine<'a> {
    module: &'a Module,
    bug: Option<Bug>,
    stack: Vec<u64>,
    globals: Vec<u64>,
    memory: Vec<u8>,
    steps: u64,
    calls: usize,
}

/// `None` if some call seems endless.
pub fn interpret(module: &Module, inputs: [i64; 4], bug: Option<Bug>) -> Option<Behaviour> {
    let mut machine: Machine<'_> = Machine {
        module,
        bug,
        stack: Vec::new(),
        globals: module.globals.iter().map(|it| it.initial.bits()).collect(),
        memory: vec![0; module.memory.least as usize * PAGE],
        steps: 0,
        calls: 0,
    };
    machine.memory[..module.memory.data.len()].copy_from_slice(&module.memory.data);
    let mut calls: Vec<Result<Vec<u64>, Trap>> = Vec::new();
    for function in &module.functions {
        let locals: Vec<u64> = arguments(function, inputs).map(|(_, bits)| bits).collect();
        let call = AssertUnwindSafe(|| machine.call(function, locals));
        let end: Result<(), Trap> = catch_unwind(call).unwrap_or(Err(Trap::Crashed));
        if end == Err(Trap::Exhausted) {
            return None;
        }
        let results: Vec<u64> = std::mem::take(&mut machine.stack);
        calls.push(end.map(|()| results));
    }
    Some(Behaviour {
        calls,
        globals: machine.globals,
        memory: machine.memory,
    })
}

impl Machine<'_> {
    fn has(&self, bug: Bug) -> bool {
        self.bug == Some(bug)
    }

    /// The operands, the deepest first.
    fn pop<const N: usize>(&mut self) -> [u64; N] {
        let base: usize = self.stack.len() - N;
        let operands: [u64; N] = std::array::from_fn(|at| self.stack[base + at]);
        self.stack.truncate(base);
        operands
    }

    fn apply<const N: usize>(&mut self, op: impl FnOnce([u64; N]) -> u64) {
        let operands: [u64; N] = self.pop();
        self.stack.push(op(operands));
    }

    /// Drops what lies above `base`, but for the top `kept` values.
    fn unwind(&mut self, base: usize, kept: usize) {
        self.stack.drain(base..self.stack.len() - kept);
    }

    fn call(&mut self, function: &Function, mut locals: Vec<u64>) -> Result<(), Trap> {
        if self.calls == MOST_CALLS {
            return Err(Trap::Exhausted);
        }
        locals.resize(locals.len() + function.locals.len(), 0);
        let base: usize = self.stack.len();
        self.calls += 1;
        let end: Result<(), Exit> = self.run(&function.body, &mut locals);
        self.calls -= 1;
        if let Err(Exit::Trap(trap)) = end {
            return Err(trap);
        }
        self.unwind(base, function.signature.results.len());
        Ok(())
    }

    /// Says whether a branch to this block ended it. That keeps the `carried` values.
    fn enter(
        &mut self,
        signature: &Signature,
        carried: &[Ty],
        body: &[Instr],
        locals: &mut [u64],
    ) -> Result<bool, Exit> {
        let base: usize = self.stack.len() - signature.params.len();
        match self.run(body, locals) {
            Ok(()) => Ok(false),
            Err(Exit::Branch(0)) => {
                if !self.has(Bug::BranchKeepsOperands) {
                    self.unwind(base, carried.len());
                }
                Ok(true)
            }
            Err(Exit::Branch(label)) => Err(Exit::Branch(label - 1)),
            Err(exit) => Err(exit),
        }
    }

    fn run(&mut self, body: &[Instr], locals: &mut [u64]) -> Result<(), Exit> {
        body.iter().try_for_each(|instr| self.step(instr, locals))
    }

    fn step(&mut self, instr: &Instr, locals: &mut [u64]) -> Result<(), Exit> {
        self.steps += 1;
        if self.steps > MOST_STEPS {
            return Err(Trap::Exhausted.into());
        }
        let bug: Option<Bug> = self.bug;
        match *instr {
            Instr::Nop => {}
            Instr::Drop => _ = self.pop::<1>(),
            Instr::Select if self.has(Bug::SelectWantsOne) => {
                self.apply(|[a, b, test]| if test == 1 { a } else { b });
            }
            Instr::Select => self.apply(|[a, b, test]| if test != 0 { a } else { b }),
            Instr::Const(value) => self.stack.push(value.bits()),
            Instr::Unary(ty, op) => self.apply(|[a]| unary(ty, op, a, bug)),
            Instr::Binary(ty, op) => {
                let [a, b] = self.pop();
                self.stack.push(binary(ty, op, a, b, bug)?);
            }
            Instr::Eqz(_) => self.apply(|[a]| (a == 0).into()),
            Instr::Compare(ty, op) => self.apply(|[a, b]| compare(ty, op, a, b, bug).into()),
            Instr::Wrap => self.apply(|[a]| Ty::I32.truncate(a)),
            Instr::Extend(Sign::Unsigned) => {}
            Instr::Extend(Sign::Signed) if self.has(Bug::ExtendDropsSign) => {}
            Instr::Extend(Sign::Signed) => self.apply(|[a]| signed(a, 32) as u64),
            Instr::SignExtend(ty, width) => {
                self.apply(|[a]| ty.truncate(signed(a, 8 << width) as u64));
            }
            Instr::LocalGet(index) => self.stack.push(locals[index as usize]),
            Instr::LocalSet(index) => [locals[index as usize]] = self.pop(),
            Instr::LocalTee(_) if self.has(Bug::TeeDoesNotWrite) => {}
            Instr::LocalTee(index) => locals[index as usize] = self.stack[self.stack.len() - 1],
            Instr::GlobalGet(index) => self.stack.push(self.globals[index as usize]),
            Instr::GlobalSet(index) if self.has(Bug::GlobalIsNarrow) => {
                self.globals[index as usize] = Ty::I32.truncate(self.pop::<1>()[0]);
            }
            Instr::GlobalSet(index) => [self.globals[index as usize]] = self.pop(),
            Instr::Load(ty, sign, access) => self.load(ty, sign, access)?,
            Instr::Store(_, access) => self.store(access)?,
            Instr::MemorySize => self.stack.push((self.memory.len() / PAGE) as u64),
            Instr::MemoryGrow => self.grow(),
            Instr::MemoryFill => {
                let [start, byte, length] = self.pop();
                let mut span: Range<usize> = self.span(start, length)?;
                span.end -= usize::from(self.has(Bug::FillIsShort) && length > 0);
                self.memory[span].fill(byte as u8);
            }
            Instr::MemoryCopy => self.copy()?,
            Instr::Call(index) => {
                let callee: &Function = &self.module.functions[index as usize];
                let base: usize = self.stack.len() - callee.signature.params.len();
                let mut arguments: Vec<u64> = self.stack.split_off(base);
                if self.has(Bug::ArgumentsAreReversed) {
                    arguments.reverse();
                }
                self.call(callee, arguments)?;
            }
            Instr::Block(ref signature, ref body) => {
                self.enter(signature, &signature.results, body, locals)?;
            }
            Instr::Loop(ref signature, ref body) => {
                while self.enter(signature, &signature.params, body, locals)? {}
            }
            Instr::If(ref signature, ref yes, ref no) => {
                let body: &[Instr] = if self.pop() == [0] { no } else { yes };
                self.enter(signature, &signature.results, body, locals)?;
            }
            Instr::Br(label) => return Err(Exit::Branch(label)),
            Instr::BrIf(label) => {
                if self.pop() != [0] {
                    return Err(Exit::Branch(label));
                }
            }
            Instr::BrTable(ref targets, default) => {
                let [index] = self.pop();
                let last: Option<&u32> =
                    targets.last().filter(|_| self.has(Bug::TableHasNoDefault));
                let target: Option<&u32> = targets.get(index as usize).or(last);
                return Err(Exit::Branch(*target.unwrap_or(&default)));
            }
            Instr::Return => return Err(Exit::Return),
            Instr::Unreachable => return Err(Trap::Unreachable.into()),
        }
        Ok(())
    }

    fn span(&self, start: u64, length: u64) -> Result<Range<usize>, Trap> {
        match start + length <= self.memory.len() as u64 {
            true => Ok(start as usize..(start + length) as usize),
            false => Err(Trap::OutOfBounds),
        }
    }

    fn accessed(&self, address: u64, access: Access) -> Result<Range<usize>, Trap> {
        let mut start: u64 = address + u64::from(access.offset);
        if self.has(Bug::AddressWraps) {
            start = Ty::I32.truncate(start);
        }
        self.span(start, 1 << access.width)
    }

    fn load(&mut self, ty: Ty, sign: Sign, access: Access) -> Result<(), Trap> {
        let [address] = self.pop();
        let bytes: &[u8] = &self.memory[self.accessed(address, access)?];
        let mut value: u64 =
            (bytes.iter().rev()).fold(0, |high, &byte| high << 8 | u64::from(byte));
        if sign == Sign::Signed && !self.has(Bug::LoadDropsSign) {
            value = ty.truncate(signed(value, 8 << access.width) as u64);
        }
        self.stack.push(value);
        Ok(())
    }

    fn store(&mut self, mut access: Access) -> Result<(), Trap> {
        access.width += u8::from(self.has(Bug::StoreIsWide) && access.width == 1);
        let [address, value] = self.pop();
        let span: Range<usize> = self.accessed(address, access)?;
        self.memory[span].copy_from_slice(&value.to_le_bytes()[..1 << access.width]);
        Ok(())
    }

    fn grow(&mut self) {
        let [more] = self.pop();
        let pages: u64 = (self.memory.len() / PAGE) as u64;
        if pages + more > self.module.memory.most.into() {
            return self.stack.push(u32::MAX.into());
        }
        self.memory.resize((pages + more) as usize * PAGE, 0);
        self.stack
            .push(pages + more * u64::from(self.has(Bug::GrowGivesNewSize)));
    }

    fn copy(&mut self) -> Result<(), Trap> {
        let [to, from, length] = self.pop();
        let (to, from): (Range<usize>, Range<usize>) =
            (self.span(to, length)?, self.span(from, length)?);
        if self.has(Bug::CopyRunsForwards) {
            to.zip(from)
                .for_each(|(to, from)| self.memory[to] = self.memory[from]);
        } else {
            self.memory.copy_within(from, to.start);
        }
        Ok(())
    }
}
