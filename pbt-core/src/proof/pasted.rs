//! Certificates that come as text.

use super::{Certified, Source, verify};
use crate::cert::Spelled;
use crate::error::{Error, ErrorKind};
use crate::kernel::Oracle;
use crate::rules::{Program, RustCall};
use crate::syntax::NodeIx;
use crate::text::{Context, Reader};
use crate::types::TypeIx;
use crate::value::{Pool, Value};

/// The most nodes that a value from a pasted certificate may have when it reaches Rust code.
/// Rust values do not share their parts, so a few definitions could otherwise fill the memory.
const MAX_EXPANSION: u64 = 100_000_000;

/// Checks a spelled-out certificate. `pool` has the program's constants and the `inputs`.
pub(crate) fn elaborate(
    program: &Program,
    spelled: &Spelled,
    pool: Pool,
    inputs: Vec<Value>,
    oracle: &mut dyn Oracle,
) -> Result<Certified, Error> {
    let reader: Reader<'_> = Reader::new(program, &spelled.syntax, &spelled.source);
    let mut guard: Guard<'_> = Guard {
        oracle,
        sizes: Vec::new(),
    };
    let certified: Certified =
        verify(program, (pool, &inputs, &spelled.moves), reader, &mut guard)?;
    for &output in certified.outputs() {
        guard.check(certified.pool(), output)?;
    }
    Ok(certified)
}

impl Source for Reader<'_> {
    type Witness = NodeIx;

    fn read(&mut self, pool: &mut Pool, witness: NodeIx, ty: TypeIx) -> Result<Value, String> {
        Reader::read(self, pool, witness, ty).map_err(|error| error.to_string())
    }

    fn context(&mut self) -> Option<&mut Context> {
        Some(&mut self.context)
    }
}

/// Keeps oversized values from an oracle.
struct Guard<'a> {
    oracle: &'a mut dyn Oracle,
    /// The nodes of each value as a tree, by its index.
    sizes: Vec<u64>,
}

impl Guard<'_> {
    fn check(&mut self, pool: &Pool, value: Value) -> Result<(), Error> {
        for index in self.sizes.len()..=value.index() {
            let parts = pool.form(Value::new(index)).parts();
            let size: u64 = parts.fold(1, |size, part| {
                size.saturating_add(self.sizes[part.index()])
            });
            self.sizes.push(size);
        }
        if self.sizes[value.index()] <= MAX_EXPANSION {
            return Ok(());
        }
        let message: String =
            format!("a value in the certificate has more than the limit of {MAX_EXPANSION} nodes");
        Err(Error::new(ErrorKind::BadCertificate, message))
    }
}

impl Oracle for Guard<'_> {
    fn refutes(
        &mut self,
        pool: &Pool,
        atom: Value,
        hypotheses: &[(Value, bool)],
        scope: &[TypeIx],
    ) -> Result<bool, Error> {
        for value in hypotheses.iter().map(|&(atom, _)| atom).chain([atom]) {
            self.check(pool, value)?;
        }
        self.oracle.refutes(pool, atom, hypotheses, scope)
    }

    fn call(
        &mut self,
        pool: &mut Pool,
        call: &RustCall,
        reads: &[(Value, TypeIx)],
        scope: &[TypeIx],
    ) -> Result<Value, Error> {
        for &(value, _) in reads {
            self.check(pool, value)?;
        }
        self.oracle.call(pool, call, reads, scope)
    }
}
