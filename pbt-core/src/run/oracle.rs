//! Answers the kernel's questions about `not` and Rust code, on a machine of its own.

use crate::code::Code;
use crate::error::Error;
use crate::kernel::Oracle;
use crate::machine::{Locals, Machine};
use crate::rules::RustCall;
use crate::types::TypeIx;
use crate::value::{Pool, Value};

pub(super) struct SearchOracle<'a> {
    code: &'a Code,
    locals: &'a Locals<'a>,
    machine: Machine,
}

impl<'a> SearchOracle<'a> {
    pub(super) fn new(code: &'a Code, locals: &'a Locals<'a>, fuel: u64) -> Self {
        let mut machine: Machine = Machine::new(code);
        machine.set_resources(fuel, None);
        Self {
            code,
            locals,
            machine,
        }
    }
}

impl Oracle for SearchOracle<'_> {
    fn refutes(
        &mut self,
        pool: &Pool,
        atom: Value,
        hypotheses: &[(Value, bool)],
        scope: &[TypeIx],
    ) -> Result<bool, Error> {
        (self.machine).refutes(self.code, self.locals, (pool, scope), atom, hypotheses)
    }

    fn call(
        &mut self,
        pool: &mut Pool,
        call: &RustCall,
        reads: &[(Value, TypeIx)],
        scope: &[TypeIx],
    ) -> Result<Value, Error> {
        (self.machine).evaluate(self.code, self.locals, (pool, scope), call, reads)
    }
}
