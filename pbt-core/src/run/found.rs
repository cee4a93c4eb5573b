//! A case, kept apart from the search that found it.

use std::sync::Arc;

use super::oracle::SearchOracle;
use super::prepared::Prepared;
use super::solver::Solver;
use crate::cert::Plan;
use crate::code::Code;
use crate::convert::Exchange;
use crate::error::{Error, ErrorKind};
use crate::proof::{self, Certified, Proof};
use crate::readback;
use crate::sketch::Sketch;
use crate::term::{Cell, Heap, Scope};
use crate::text;
use crate::types::TypeIx;
use crate::value::{Pool, Value};

#[derive(Clone, Debug)]
pub(crate) enum Evidence {
    /// A proof that the search found, its sketch, and its steps.
    Search(Arc<Proof>, Arc<Sketch>, u32),
    /// A spelled-out `max` certificate, and the pool of its values.
    Spelled(Arc<Plan>, Pool),
    /// The pool of values that were only read.
    Missing(Pool),
}

/// One case and its proof.
#[derive(Clone, Debug)]
pub struct Found {
    pub(crate) prepared: Prepared,
    fuel: u64,
    /// The certificate's bound on height, which shrinking keeps to.
    pub(crate) height: u32,
    pub(crate) evidence: Evidence,
    outputs: Vec<Value>,
}

impl Found {
    pub(crate) fn new(
        prepared: &Prepared,
        fuel: u64,
        evidence: Evidence,
        outputs: Vec<Value>,
    ) -> Self {
        Self {
            prepared: prepared.clone(),
            fuel,
            height: u32::MAX,
            evidence,
            outputs,
        }
    }

    pub(super) fn of_search(solver: &mut Solver) -> Result<Self, Error> {
        let prepared: Prepared = solver.prepared.clone();
        let (proof, outputs): (Proof, Vec<Value>) =
            solver.read(|view| readback::proof(&prepared.0, view))?;
        let evidence: Evidence =
            Evidence::Search(proof.into(), solver.sketch().into(), solver.size());
        let budget = solver.machine.budget();
        Ok(Self {
            height: budget.limits().height,
            ..Self::new(&prepared, budget.fuel_limit(), evidence, outputs)
        })
    }

    pub(crate) fn pool(&self) -> &Pool {
        match &self.evidence {
            Evidence::Search(proof, ..) => &proof.pool,
            Evidence::Spelled(_, pool) | Evidence::Missing(pool) => pool,
        }
    }

    pub(crate) fn outputs(&self) -> &[Value] {
        &self.outputs
    }

    pub(crate) fn typed_outputs(&self) -> Vec<(Value, TypeIx)> {
        typed(&self.prepared.0, &self.outputs)
    }

    /// Whether it has a proof that a search found, which is what shrinking edits.
    pub fn can_shrink(&self) -> bool {
        matches!(self.evidence, Evidence::Search(..))
    }

    /// Each output as one line of text, which [`Prepared::recall`] reads.
    pub fn values(&self) -> Vec<String> {
        let print = |(value, ty): (Value, TypeIx)| {
            text::print(&self.prepared.0.program, self.pool(), value, ty, &[], None)
        };
        self.typed_outputs().into_iter().map(print).collect()
    }

    pub fn with_outputs<R>(&self, use_them: impl FnOnce(&mut Exchange<'_>) -> R) -> R {
        let program = &self.prepared.0.program;
        let mut heap: Heap = Heap::default();
        let import = |(value, ty): (Value, TypeIx)| {
            heap.import(self.pool(), value, ty, Scope::ROOT, program)
        };
        let terms: Vec<Cell> = self.typed_outputs().into_iter().map(import).collect();
        use_them(&mut Exchange::new(
            &mut heap,
            &program.types,
            Scope::ROOT,
            &terms,
        ))
    }

    /// Takes the case through the kernel.
    pub fn certify(&self) -> Result<Certified, Error> {
        let code: &Code = &self.prepared.0;
        let mut oracle: SearchOracle<'_> = SearchOracle::new(code, &[], self.fuel);
        match &self.evidence {
            Evidence::Search(proof, ..) => {
                proof::certify(&code.program, Proof::clone(proof), &mut oracle)
            }
            Evidence::Spelled(plan, _) => {
                let spelled = plan
                    .spelled
                    .as_ref()
                    .expect("this evidence is made from a spelled-out plan");
                proof::elaborate(
                    &code.program,
                    spelled,
                    code.program.constants.clone(),
                    Vec::new(),
                    &mut oracle,
                )
            }
            Evidence::Missing(_) => Err(Error::new(
                ErrorKind::BadCertificate,
                "these values have no proof to check",
            )),
        }
    }
}

fn typed(code: &Code, outputs: &[Value]) -> Vec<(Value, TypeIx)> {
    let query = &code.program.query;
    outputs
        .iter()
        .zip(&query.outputs)
        .map(|(&value, &variable)| (value, query.variables[variable].ty))
        .collect()
}
