//! What can be read out of a solver about its current case, or about its having none.

use std::sync::Arc;

use super::found::{Evidence, Found};
use super::oracle::SearchOracle;
use super::solver::{Solver, Stage};
use crate::cert::Plan;
use crate::code::Code;
use crate::error::{Error, ErrorKind};
use crate::proof::{self, Certified, Line};
use crate::rules::Purpose;
use crate::search::{Limits, Locals, Machine, Stop, Witnessed};
use crate::text;
use crate::value::{Pool, Value};

impl Solver {
    /// The steps of the current proof of `given`, with those of `any`.
    pub fn size(&self) -> u32 {
        self.machine.steps
    }

    /// Adds the rules of the current proof to `counts`, which is indexed as [`super::Prepared::rules`].
    pub fn count_rules(&self, counts: &mut Vec<u64>) {
        let (offsets, total) = &self.rule_offsets;
        counts.resize(*total, 0);
        for (relation, rule) in self.machine.rules_used() {
            if let Some(first) = offsets[relation.index()] {
                counts[first + rule] += 1;
            }
        }
    }

    /// Finds the current case again if steps of it left no frames, this time with all of them.
    fn fill_gaps(&mut self, locals: &Locals<'_>) -> Result<(), Error> {
        let (code, machine): (&Code, &mut Machine) = (&self.prepared.0, &mut self.machine);
        if !machine.has_gaps || std::mem::replace(&mut machine.recording, true) {
            return Ok(());
        }
        let (stop, count): (Stop, u64) = if self.in_when.is_some() {
            machine.repeat_when(code);
            (Stop::Solution, self.solutions)
        } else if code.program.query.purpose == Purpose::Solve {
            machine.restart(code, Limits::NONE);
            (Stop::Proof, self.summary.proofs)
        } else {
            return Ok(());
        };
        let (deadline, share) = (machine.deadline.take(), std::mem::take(&mut machine.share));
        let repeated: Result<bool, Error> = (0..count).try_fold(true, |same, _| {
            machine.refuel();
            Ok(same && machine.run(code, locals)? == stop)
        });
        (machine.deadline, machine.share) = (deadline, share);
        if !repeated? {
            let message: &str = "cannot decide: the search went another way when repeated, so a Rust block in the rules gives changing results";
            return Err(Error::new(ErrorKind::CannotDecide, message));
        }
        machine.simplify_outputs(code)
    }

    fn spelled_plan(&self) -> Option<&Arc<Plan>> {
        self.settings.plan.as_ref().filter(|plan| plan.is_spelled())
    }

    /// The current case, kept apart from the search.
    pub fn found(&mut self) -> Result<Found, Error> {
        let Some(plan) = self.spelled_plan().cloned() else {
            self.fill_gaps(&[])?;
            return Found::of_search(&self.prepared, &mut self.machine);
        };
        let certified: Certified = self.certified(&[])?;
        let evidence: Evidence = Evidence::Spelled(plan, certified.pool().clone());
        Ok(Found::new(
            &self.prepared,
            self.machine.fuel_limit,
            evidence,
            certified.outputs().to_vec(),
        ))
    }

    /// Takes the current case through the kernel.
    pub fn certified(&mut self, locals: &Locals<'_>) -> Result<Certified, Error> {
        self.fill_gaps(locals)?;
        let code: &Code = &self.prepared.0;
        let mut oracle: SearchOracle<'_> = SearchOracle::new(code, locals, self.machine.fuel_limit);
        match self
            .settings
            .plan
            .as_ref()
            .and_then(|plan| plan.spelled.as_ref())
        {
            Some(spelled) => {
                let mut pool: Pool = code.program.constants.clone();
                let inputs: Vec<Value> = self.machine.inputs(code, &mut pool)?;
                proof::elaborate(&code.program, spelled, pool, inputs, &mut oracle)
            }
            None => proof::certify(&code.program, self.machine.proof(code)?.0, &mut oracle),
        }
    }

    /// The witnesses of the current proof, in its order: what `collect` records.
    pub fn witnesses(&mut self, locals: &Locals<'_>) -> Result<Vec<String>, Error> {
        self.fill_gaps(locals)?;
        if self.spelled_plan().is_some() {
            return Err(Error::new(
                ErrorKind::BadCertificate,
                "a spelled-out `max` certificate lists its own witnesses",
            ));
        }
        let code: &Code = &self.prepared.0;
        let (pool, witnesses): (Pool, Vec<Witnessed<'_>>) = self.machine.witnesses(code)?;
        Ok(witnesses
            .iter()
            .map(|it| {
                text::print(
                    &code.program,
                    &pool,
                    it.value,
                    it.variable.ty,
                    &it.scope,
                    None,
                )
            })
            .collect())
    }

    /// Why the query has no proof, given that it has none.
    pub(super) fn explain(&mut self, locals: &Locals<'_>) -> Result<Vec<Line>, Error> {
        self.stage = Stage::Done;
        self.machine.explain(&self.prepared.0, locals)
    }
}
