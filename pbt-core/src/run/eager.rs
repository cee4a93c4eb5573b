//! Cases that are drawn without the machine, and their proofs, which it finds only on demand.

use super::settings::Drawing;
use super::solver::Solver;
use crate::ablation::Heuristic;
use crate::cert::Bounds;
use crate::code::Code;
use crate::error::{Error, ErrorKind};
use crate::machine::{DEFAULT_FUEL, Limits, Locals, Stop};
use crate::modes::{MOST_KNOWN, Use};
use crate::rules::{Purpose, VarIx};
use crate::strategy::{Attempt, Eager, Follow, Means};
use crate::term::{Cell, Scope};
use crate::value::{ExportMemo, Pool, Value};

/// A proof takes more goals than its draw, in which some rules are unfolded, and more memory.
const PROOF_FUEL_FACTOR: u64 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EagerOutcome {
    Case,
    /// It took more steps than the attempt allows.
    Overshot,
    /// Its lengths took all the fuel that any draw may have.
    Outgrown,
    /// It was stuck, or was not made.
    Undecided,
}

/// A solver's means of eager drawing.
#[derive(Default)]
pub(super) struct EagerDraws {
    /// Set at the first draw. It holds `None` unless the query is well moded.
    drawer: Option<Option<Box<Eager>>>,
    /// The query's inputs, if they suit an eager draw and the run allows one.
    inputs: Option<Vec<i64>>,
    is_prepared: bool,
    /// What gave the current case, if the machine does not have it.
    case: Option<Attempt>,
}

impl EagerDraws {
    /// The inputs or the settings have changed.
    pub(super) fn reset(&mut self) {
        (self.is_prepared, self.case) = (false, None);
    }

    pub(super) fn leave_case(&mut self) {
        self.case = None;
    }

    /// What holds the current case, unless the machine does.
    #[inline]
    pub(super) fn case(&self) -> Option<&Eager> {
        self.case.as_ref()?;
        self.drawer.as_ref()?.as_deref()
    }

    #[inline]
    pub(super) fn case_mut(&mut self) -> Option<&mut Eager> {
        self.case.as_ref()?;
        self.drawer.as_mut()?.as_deref_mut()
    }
}

impl Solver {
    /// Whether the current case was drawn without the machine, and has no proof yet.
    pub fn is_eager(&self) -> bool {
        self.eager.case().is_some()
    }

    fn prepare_eager_draws(&mut self) {
        let code: &Code = &self.prepared.0;
        let is_allowed: bool = self.settings.drawing != Drawing::ByMachine
            && self.universe.is_none()
            && !self.machine.has_custom()
            && Heuristic::EagerDraws.is_on();
        if is_allowed && self.eager.drawer.is_none() {
            self.eager.drawer = Some(
                self.prepared
                    .moded()
                    .map(|it| Box::new(Eager::new(code, it))),
            );
        }
        let input = |position: u32| {
            let key = self.machine.scalar_input(position)?;
            (key.abs() <= MOST_KNOWN).then(|| key.as_i64())
        };
        let inputs: Option<Vec<i64>> = (0..code.program.query.input_count()).map(input).collect();
        (self.eager.inputs, self.eager.is_prepared) = (inputs.filter(|_| is_allowed), true);
    }

    /// Makes the attempt without the machine if it can.
    pub(super) fn attempt_eagerly(
        &mut self,
        attempt: Attempt,
        bounds: Bounds,
        locals: &Locals<'_>,
    ) -> EagerOutcome {
        if !self.eager.is_prepared {
            self.prepare_eager_draws();
        }
        // A bound must hold of the proof as the machine counts it, which an eager draw may miss by a cell.
        let is_unbounded: bool =
            bounds.height.or(bounds.most_steps).is_none() && bounds.least_steps == 0;
        let is_counted: bool = self.prepared.0.program.query.purpose == Purpose::Property;
        let kinds: u8 = match self.settings.drawing {
            Drawing::Unpacked => Use::CHOICE,
            _ => Use::USERS * u8::from(is_counted),
        };
        let outcome: EagerOutcome = match is_unbounded {
            true => self.draw_eagerly(attempt, kinds, locals),
            false => EagerOutcome::Undecided,
        };
        self.eager.case = (outcome == EagerOutcome::Case).then_some(attempt);
        outcome
    }

    fn draw_eagerly(&mut self, attempt: Attempt, kinds: u8, locals: &Locals<'_>) -> EagerOutcome {
        let (code, fuel): (&Code, u64) = (&self.prepared.0, self.machine.budget().fuel_limit() / 2);
        let (Some(Some(drawer)), Some(inputs)) = (&mut self.eager.drawer, &self.eager.inputs)
        else {
            return EagerOutcome::Undecided;
        };
        let means: Means<'_> = Means {
            code,
            locals,
            inputs,
            fuel,
        };
        match drawer.draw(attempt, means, kinds) {
            true => EagerOutcome::Case,
            false if drawer.has_overshot() => EagerOutcome::Overshot,
            false if drawer.is_outgrown() => EagerOutcome::Outgrown,
            false => EagerOutcome::Undecided,
        }
    }

    /// Has the machine prove the current case, unless it has done so.
    pub(crate) fn prove_eager_case(&mut self, locals: &Locals<'_>) -> Result<(), Error> {
        let Some(attempt) = self.eager.case else {
            return Ok(());
        };
        let is_drawn: bool = self.draw_eagerly(attempt, Use::CHOICE, locals) == EagerOutcome::Case;
        let drawer: &mut Eager = self.eager.case_mut().expect("a case has its drawer");
        let (mut pool, mut memo): (Pool, ExportMemo) = Default::default();
        let variables: Vec<VarIx> = drawer.variables().to_vec();
        let export = |cell: &Cell| {
            is_drawn.then(|| drawer.heap.export(*cell, Scope::ROOT, &mut pool, &mut memo))?
        };
        let values: Option<Vec<Value>> = drawer.cells.iter().map(export).collect();
        let (follow, steps): (Follow, u32) = (Follow::new(drawer.choices()), drawer.steps());
        let (code, machine) = (&self.prepared.0, &mut self.machine);
        let (fuel, deadline) = (machine.budget().fuel_limit(), self.settings.deadline);
        let split = std::mem::take(machine.split_mut());
        machine.set_resources(
            fuel.max(DEFAULT_FUEL).saturating_mul(PROOF_FUEL_FACTOR),
            None,
        );
        machine.set_strategy(follow);
        machine.restart(code, Limits::NONE);
        machine.refuel();
        let stop: Option<Result<Stop, Error>> = values.map(|values| {
            machine.bind_variables(code, &pool, (&variables, &values));
            machine.run(code, locals)
        });
        machine.set_resources(fuel, deadline);
        *machine.split_mut() = split;
        if stop.transpose()? != Some(Stop::Proof) {
            let message: &str = "cannot decide: a case did not come out the same when it was proved, so a Rust block in the rules gives changing results";
            return Err(Error::new(ErrorKind::CannotDecide, message));
        }
        machine.commit_to_proof();
        machine.set_steps(steps);
        self.eager.case = None;
        Ok(())
    }
}
