//! Answers the kernel's questions about `not` and Rust code, on a machine of its own.

use crate::code::Code;
use crate::error::{Error, ErrorKind};
use crate::kernel::Oracle;
use crate::rules::RustCall;
use crate::search::{Locals, Machine};
use crate::term::{Cell, Heap, Scope};
use crate::types::TypeIx;
use crate::value::{ExportMemo, Pool, Value};

pub(super) struct SearchOracle<'a> {
    code: &'a Code,
    locals: &'a Locals<'a>,
    machine: Machine,
}

impl<'a> SearchOracle<'a> {
    pub(super) fn new(code: &'a Code, locals: &'a Locals<'a>, fuel: u64) -> Self {
        let mut machine: Machine = Machine::new(code);
        machine.fuel_limit = fuel;
        Self {
            code,
            locals,
            machine,
        }
    }
}

fn open_scope(heap: &mut Heap, types: &[TypeIx]) -> Scope {
    types
        .iter()
        .fold(Scope::ROOT, |outer, &ty| heap.name(outer, ty).scope())
}

impl Oracle for SearchOracle<'_> {
    fn refutes(
        &mut self,
        pool: &Pool,
        atom: Value,
        hypotheses: &[(Value, bool)],
        scope: &[TypeIx],
    ) -> Result<bool, Error> {
        let code: &Code = self.code;
        self.machine.refutes(code, self.locals, |heap| {
            let scope: Scope = open_scope(heap, scope);
            let mut import =
                |atom: Value| heap.import(pool, atom, code.goal_type, scope, &code.program);
            (
                scope,
                import(atom),
                hypotheses
                    .iter()
                    .map(|&(atom, linear)| (import(atom), linear))
                    .collect(),
            )
        })
    }

    fn call(
        &mut self,
        pool: &mut Pool,
        call: &RustCall,
        reads: &[(Value, TypeIx)],
        scope: &[TypeIx],
    ) -> Result<Value, Error> {
        let heap: &mut Heap = &mut self.machine.heap;
        let mark = heap.mark();
        let scope: Scope = open_scope(heap, scope);
        let args: Vec<Cell> = reads
            .iter()
            .map(|&(value, ty)| heap.import(pool, value, ty, scope, &self.code.program))
            .collect();
        let result: Cell =
            self.machine
                .call_rust(self.code, self.locals, call.callee, scope, &args)?;
        let value: Option<Value> =
            self.machine
                .heap
                .export(result, scope, pool, &mut ExportMemo::default());
        self.machine.heap.undo(mark);
        value.ok_or_else(|| {
            Error::new(
                ErrorKind::BadValue,
                format!("`{}` gave a term with a hole", call.source),
            )
        })
    }
}
