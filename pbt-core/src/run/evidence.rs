//! What can be read out of a solver about its current case, or about its having none.

use std::any::Any;
use std::sync::Arc;

use super::found::{Evidence, Found};
use super::oracle::SearchOracle;
use super::solver::{Solver, Stage};
use crate::cert::Plan;
use crate::code::Code;
use crate::error::{Error, ErrorKind};
use crate::machine::{Limits, Locals, Machine, Stop, View};
use crate::proof::{self, Certified, Line};
use crate::readback::{self, Witnessed};
use crate::rules::{Purpose, RelIx};
use crate::sketch::Sketch;
use crate::strategy::{Eager, Regrow, Replay};
use crate::text;
use crate::value::{Pool, Value};

impl Solver {
    /// The steps of the current proof of `given`, with those of `any`.
    pub fn size(&self) -> u32 {
        (self.eager.case()).map_or(self.machine.budget().steps(), Eager::steps)
    }

    /// Lets `read` look at the current case, which the machine must have.
    pub(crate) fn read<T>(&mut self, read: impl FnOnce(&mut View<'_>) -> T) -> T {
        assert!(self.eager.case().is_none(), "an eager case has no frames");
        self.machine.read(&self.prepared.0, read)
    }

    pub(crate) fn sketch(&mut self) -> Sketch {
        let labelled = match self.machine.strategy::<Regrow>() {
            Some(regrow) => Some(regrow.labelled()),
            None => (self.machine.strategy::<Replay>()).map(|replay| replay.labelled()),
        };
        self.read(|view| readback::sketch(view, labelled))
    }

    /// Whether a replay has had to depart from its sketch.
    pub(crate) fn has_strayed(&mut self) -> bool {
        self.machine
            .read_with_strategy(&self.prepared.0, |strategy, view| {
                (strategy as &dyn Any)
                    .downcast_ref()
                    .is_some_and(|replay: &Replay| replay.has_strayed(view))
            })
    }

    /// Adds the rules of the current proof to `counts`, which is indexed as [`super::Prepared::rules`].
    pub fn count_rules(&self, counts: &mut Vec<u64>) {
        let (offsets, total) = &self.rule_offsets;
        counts.resize(*total, 0);
        let mut count = |(relation, rule): (RelIx, usize)| {
            if let Some(first) = offsets[relation.index()] {
                counts[first + rule] += 1;
            }
        };
        match self.eager.case() {
            Some(case) => case.rules_used().for_each(count),
            None => readback::rules_used(self.machine.frames()).for_each(&mut count),
        }
    }

    /// Finds the current case again if steps of it left no frames, this time with all of them.
    fn fill_gaps(&mut self, locals: &Locals<'_>) -> Result<(), Error> {
        self.prove_eager_case(locals)?;
        let (code, machine): (&Code, &mut Machine) = (&self.prepared.0, &mut self.machine);
        if !machine.keep_frames() {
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
        let (deadline, split) = (
            machine.replace_deadline(None),
            std::mem::take(machine.split_mut()),
        );
        let repeated: Result<bool, Error> = (0..count).try_fold(true, |same, _| {
            machine.refuel();
            Ok(same && machine.run(code, locals)? == stop)
        });
        machine.replace_deadline(deadline);
        *machine.split_mut() = split;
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
            return Found::of_search(self);
        };
        let certified: Certified = self.certified(&[])?;
        let evidence: Evidence = Evidence::Spelled(plan, certified.pool().clone());
        Ok(Found::new(
            &self.prepared,
            self.machine.budget().fuel_limit(),
            evidence,
            certified.outputs().to_vec(),
        ))
    }

    /// Takes the current case through the kernel.
    pub fn certified(&mut self, locals: &Locals<'_>) -> Result<Certified, Error> {
        self.fill_gaps(locals)?;
        let code: &Code = &self.prepared.0;
        let mut oracle: SearchOracle<'_> =
            SearchOracle::new(code, locals, self.machine.budget().fuel_limit());
        match self
            .settings
            .plan
            .as_ref()
            .and_then(|plan| plan.spelled.as_ref())
        {
            Some(spelled) => {
                let mut pool: Pool = code.program.constants.clone();
                let inputs: Vec<Value> = self
                    .machine
                    .read(code, |view| readback::inputs(view, &mut pool))?;
                proof::elaborate(&code.program, spelled, pool, inputs, &mut oracle)
            }
            None => {
                let (proof, _) = self
                    .machine
                    .read(code, |view| readback::proof(code, view))?;
                proof::certify(&code.program, proof, &mut oracle)
            }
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
        let (pool, witnesses): (Pool, Vec<Witnessed<'_>>) = self
            .machine
            .read(code, |view| readback::witnesses(code, view))?;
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
        let failure = self
            .machine
            .run_to_furthest_failure(&self.prepared.0, locals)?;
        Ok(failure.map_or_else(Vec::new, |at| self.read(|view| readback::explain(view, at))))
    }
}
