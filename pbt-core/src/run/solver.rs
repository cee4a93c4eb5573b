//! One run of a query: how it starts, and the step from one case to the next.

use super::eager::EagerDraws;
use super::enumerate::Enumeration;
use super::lend::Lending;
use super::prepared::Prepared;
use super::settings::{Settings, Summary};
use crate::cert::{Bounds, Mode, Plan};
use crate::code::Code;
use crate::convert::Exchange;
use crate::error::{Error, ErrorKind};
use crate::fpc::{Custom, Inference, Witness};
use crate::lean;
use crate::machine::{
    DEFAULT_FUEL, Exhaustive, Limits, Locals, Machine, Position, Reserve, Stop, Strategy, WorkSplit,
};
use crate::proof::Certified;
use crate::readback::{self, Witnessed};
use crate::rules::{Purpose, Query, VarIx};
use crate::term::{Cell, Heap};
use crate::types::Int;
use crate::universe::Universe;
use crate::value::{Pool, Value};

#[derive(Clone, Copy, Debug)]
pub(super) enum Stage {
    /// Whatever the machine was restarted on.
    Plain,
    Enumerating(Enumeration),
    /// Random draws, the first of which is this unit.
    Drawing(u64),
    Spelled,
    Done,
}

/// A machine for one query. Reusing it saves its allocations.
pub struct Solver {
    pub(super) prepared: Prepared,
    pub(super) machine: Machine,
    pub(super) eager: EagerDraws,
    pub(super) settings: Settings,
    pub(super) stage: Stage,
    pub(super) summary: Summary,
    /// An error made the search skip something.
    pub(super) has_lost_cases: bool,
    /// Some random draw has found a proof.
    pub(super) draws_can_succeed: bool,
    /// See [`Solver::take_fuel_of_cases`].
    pub(super) fuel_of_cases: u64,
    /// The proof of `given` is no case of this round as it stands, but `when` may add to it.
    pub(super) is_revisit: bool,
    pub(super) universe: Option<Universe>,
    /// While `when` runs: the fuel of `given`.
    pub(super) in_when: Option<Reserve>,
    /// The solutions that `when` has had so far.
    pub(super) solutions: u64,
    /// The units that had been met at the latest case, and its number within the last of them.
    latest: (u64, u64),
    /// Bounds the height of every plain search.
    ceiling: u32,
    outputs: Box<[Cell]>,
    pub(super) lending: Lending,
    pub(super) rule_offsets: (Vec<Option<usize>>, usize),
}

impl Solver {
    pub fn new(prepared: &Prepared) -> Self {
        Self {
            machine: Machine::new(&prepared.0),
            rule_offsets: prepared.rule_offsets(),
            prepared: prepared.clone(),
            eager: EagerDraws::default(),
            settings: Settings::default(),
            stage: Stage::Done,
            summary: Summary::default(),
            has_lost_cases: false,
            draws_can_succeed: false,
            fuel_of_cases: 0,
            is_revisit: false,
            universe: None,
            in_when: None,
            solutions: 0,
            latest: (0, 0),
            ceiling: u32::MAX,
            outputs: vec![Cell::NIL; prepared.0.output_slots.len()].into(),
            lending: Lending::default(),
        }
    }

    /// A started solver for a query that takes no Rust values, as a property's does not.
    pub fn without_inputs(
        prepared: &Prepared,
        settings: &Settings,
        with: Option<Custom>,
    ) -> Result<Self, Error> {
        let mut solver: Self = Self::new(prepared);
        solver.start(settings, with, &mut |_, _| {
            Err(Error::new(
                ErrorKind::BadRules,
                "this query needs its inputs",
            ))
        })?;
        Ok(solver)
    }

    /// Starts afresh. `input` gives the query's parameter at each position.
    pub fn start(
        &mut self,
        settings: &Settings,
        with: Option<Custom>,
        input: &mut dyn FnMut(&mut Exchange<'_>, usize) -> Result<Cell, Error>,
    ) -> Result<(), Error> {
        self.stage = Stage::Done;
        self.machine.load(&self.prepared.0, with, input)?;
        self.restart(settings)
    }

    /// Starts afresh with changed settings, on the inputs and the user's certificate it has.
    pub fn restart_with(&mut self, change: impl FnOnce(&mut Settings)) -> Result<(), Error> {
        let mut settings: Settings = self.settings.clone();
        change(&mut settings);
        self.restart(&settings)
    }

    pub(crate) fn restart(&mut self, settings: &Settings) -> Result<(), Error> {
        self.settings.clone_from(settings);
        self.eager.reset();
        (self.stage, self.summary, self.in_when, self.latest) =
            (Stage::Done, Summary::default(), None, (0, 0));
        (self.has_lost_cases, self.draws_can_succeed, self.is_revisit) = (false, false, false);
        self.machine
            .set_resources(settings.fuel.unwrap_or(DEFAULT_FUEL), settings.deadline);
        *self.machine.split_mut() = WorkSplit::new(settings.shard, settings.claims.clone());
        self.restrict(None);
        let Some(plan) = &settings.plan else {
            self.search_plainly(Exhaustive, Limits::NONE);
            return Ok(());
        };
        self.machine.set_strategy(Exhaustive);
        self.restrict(plan.universe(&self.prepared.0.program)?);
        self.stage = match plan.mode {
            _ if plan.is_spelled() => Stage::Spelled,
            Mode::Exhaustive | Mode::Auto => Stage::Enumerating(Enumeration::default()),
            Mode::Random { .. } | Mode::Sized { .. } => Stage::Drawing(0),
        };
        if let Some(sequel) = &settings.sequel {
            self.machine.split_mut().confine(sequel.units.clone());
            (self.stage, self.draws_can_succeed) = (Stage::Drawing(sequel.first), true);
        }
        Ok(())
    }

    /// Bounds the height of every plain search from now on.
    pub(crate) fn limit_height(&mut self, height: u32) {
        self.ceiling = height;
    }

    pub(crate) fn defer_narrowings(&mut self, defers: bool) {
        self.machine.defer_narrowings(defers);
    }

    /// Starts again on the same inputs, as one search with this strategy and these limits.
    pub(crate) fn search_plainly(&mut self, strategy: impl Strategy, limits: Limits) {
        self.eager.leave_case();
        self.machine.set_strategy(strategy);
        let height: u32 = limits.height.min(self.ceiling);
        self.machine
            .restart(&self.prepared.0, Limits { height, ..limits });
        self.machine.refuel();
        (self.stage, self.in_when) = (Stage::Plain, None);
    }

    /// Admits only proofs whose witnesses lie in the universe.
    fn restrict(&mut self, universe: Option<Universe>) {
        let types = &self.prepared.0.program.types;
        let scalars = universe.iter().flat_map(|universe| {
            types.all().map(|ty| {
                let mut keys: Vec<Int> = universe.scalars(ty).to_vec();
                lean::sort_by_key(&mut keys, |&key| {
                    types.scalar(ty).map(|scalar| scalar.rank(key))
                });
                keys.dedup();
                keys
            })
        });
        self.machine.set_extra_values(scalars.collect());
        self.universe = universe;
    }

    /// Looks for no other proof of `given`, though `when` may have more solutions.
    pub(crate) fn commit_to_proof(&mut self) {
        self.machine.commit_to_proof();
    }

    /// Whether time is up, or another thread has made the rest needless.
    #[inline]
    pub(crate) fn is_interrupted(&self) -> bool {
        self.machine.budget().is_late() || self.machine.split().is_overtaken()
    }

    /// Moves to the next case, if there is one. After running out of fuel it can go on, without
    /// the case at which that happened.
    pub fn advance(&mut self, locals: &Locals<'_>) -> Result<bool, Error> {
        let outcome: Result<bool, Error> = self.next_case(locals);
        if outcome.is_err() {
            self.machine.refuel();
            match self.in_when {
                Some(_) => self.machine.leave_when(),
                None => {
                    self.machine.leave_side_searches();
                    self.has_lost_cases = true;
                }
            }
        }
        outcome.map_err(|error| self.prepared.with_refusals(error))
    }

    fn next_case(&mut self, locals: &Locals<'_>) -> Result<bool, Error> {
        loop {
            if self.is_interrupted() {
                self.stage = Stage::Done;
                return Ok(false);
            }
            if let Some(reserve) = self.in_when {
                match self.next_solution(locals)? {
                    Stop::Solution if self.is_case() => break,
                    Stop::Solution => continue,
                    Stop::Interrupted => self.stage = Stage::Done,
                    _ => self.machine.return_to_reserve(reserve),
                }
                self.in_when = None;
            }
            let is_whole: bool = matches!(self.stage, Stage::Spelled)
                || self.prepared.0.program.query.when.is_none();
            if !self.next_proof(locals)? {
                self.stage = Stage::Done;
                return Ok(false);
            }
            self.summary.proofs += u64::from(!self.is_revisit);
            if is_whole {
                break;
            }
            (self.in_when, self.solutions) = (Some(self.machine.reserve()), 0);
            self.machine.refuel();
            self.machine.enter_when(&self.prepared.0);
        }
        self.latest = (
            self.machine.split().units(),
            self.position().case.wrapping_add(1),
        );
        let query: &Query = &self.prepared.0.program.query;
        let is_filled: bool = query.purpose == Purpose::Property
            && query.when.is_none()
            && matches!(self.stage, Stage::Drawing(_) | Stage::Enumerating(_));
        if !(self.settings.values_unused || is_filled || self.is_eager()) {
            self.machine.simplify_outputs(&self.prepared.0)?;
        }
        Ok(true)
    }

    #[inline]
    fn next_solution(&mut self, locals: &Locals<'_>) -> Result<Stop, Error> {
        if self.machine.finish_when() {
            return Ok(Stop::EndOfWhen);
        }
        // The certificate bounds the values of a hole, so going on to the next one takes no fuel.
        let reserve: Option<Reserve> = self.machine.is_completing().then(|| self.machine.reserve());
        let stop: Stop = match self.machine.run(&self.prepared.0, locals) {
            // The round that has this proof as a case has met the same error.
            Err(_) if self.is_revisit => {
                self.machine.refuel();
                self.machine.leave_when();
                return Ok(if self.machine.finish_when() {
                    Stop::EndOfWhen
                } else {
                    Stop::Interrupted
                });
            }
            outcome => outcome?,
        };
        reserve.inspect(|&reserve| self.machine.return_to_reserve(reserve));
        self.solutions += u64::from(stop == Stop::Solution);
        Ok(stop)
    }

    pub(crate) fn next_proof(&mut self, locals: &Locals<'_>) -> Result<bool, Error> {
        match self.stage {
            Stage::Plain => {
                while self.machine.run(&self.prepared.0, locals)? == Stop::Proof {
                    if self.admits_proof()? {
                        if self.settings.plan.is_none() && self.machine.is_exhaustive() {
                            self.fuel_of_cases =
                                self.fuel_of_cases.saturating_add(self.machine.fuel_burnt());
                            self.machine.refuel();
                        }
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            Stage::Enumerating(enumeration) => self.enumerate(enumeration, locals),
            Stage::Drawing(first) => {
                self.set_draws_aside();
                self.draw(first, locals)
            }
            Stage::Spelled => {
                self.stage = Stage::Done;
                let certified: Certified = self.certified(locals)?;
                self.follow_spelled(&certified)
            }
            Stage::Done => Ok(false),
        }
    }

    pub(super) fn plan(&self) -> &Plan {
        self.settings
            .plan
            .as_deref()
            .expect("only a run with a certificate has these stages")
    }

    /// Whether the universe and the user's certificate admit the proof just found.
    #[inline(always)]
    pub(super) fn admits_proof(&mut self) -> Result<bool, Error> {
        match self.universe.is_none() && !self.machine.has_custom() {
            true => Ok(true),
            false => self.admits_witnesses(),
        }
    }

    fn admits_witnesses(&mut self) -> Result<bool, Error> {
        let code: &Code = &self.prepared.0;
        let (pool, witnesses): (Pool, Vec<Witnessed<'_>>) = self
            .machine
            .read(code, |view| readback::witnesses(code, view))?;
        Ok(witnesses.iter().all(
            |&Witnessed {
                 variable,
                 value,
                 ref scope,
             }| {
                let witness: Witness<'_> = Witness {
                    program: &code.program,
                    pool: &pool,
                    variable,
                    value,
                    scope,
                };
                self.universe
                    .as_ref()
                    .is_none_or(|universe| universe.contains(&pool, value, variable.ty))
                    && self.machine.consult(Inference::Witness(witness))
            },
        ) && self.machine.consult(Inference::Finish))
    }

    /// Makes the one proof that a `max` certificate spells out the current case.
    fn follow_spelled(&mut self, certified: &Certified) -> Result<bool, Error> {
        if self.machine.has_custom() || self.universe.is_some() {
            let message: &str = "a spelled-out `max` certificate is a whole proof: it pairs with `height` and `sze`, but not with `huniv` or `with`";
            return Err(Error::new(ErrorKind::BadCertificate, message));
        }
        self.summary.complete = true;
        self.machine.restart(&self.prepared.0, Limits::NONE);
        self.machine.set_steps(certified.steps());
        self.bind_outputs(certified.pool(), certified.outputs());
        let admits = |bounds: &Bounds| bounds.admits(certified.steps(), certified.height());
        Ok(self.plan().levels.iter().any(admits) && self.machine.split_mut().claim())
    }

    /// Fixes the outputs of a search that has just been restarted.
    pub(crate) fn bind_outputs(&mut self, pool: &Pool, values: &[Value]) {
        let code: &Code = &self.prepared.0;
        (self.machine).bind_variables(code, pool, (&code.program.query.outputs, values));
    }

    pub(crate) fn bind_variables(&mut self, pool: &Pool, variables: &[VarIx], values: &[Value]) {
        (self.machine).bind_variables(&self.prepared.0, pool, (variables, values));
    }

    /// From now on the outputs will not be read.
    pub fn skip_values(&mut self) {
        self.settings.values_unused = true;
    }

    /// The outputs of the current case.
    pub fn outputs(&mut self) -> Exchange<'_> {
        let code: &Code = &self.prepared.0;
        match self.eager.case_mut() {
            Some(case) => case.outputs(code),
            None => self.machine.outputs(code, &mut self.outputs),
        }
    }

    /// The same as terms, with the code that gives their types.
    pub(crate) fn terms(&mut self) -> (&Code, &mut Heap, &[Cell]) {
        let code: &Code = &self.prepared.0;
        let (heap, outputs): (&mut Heap, &[Cell]) = match self.eager.case_mut() {
            Some(case) => case.outputs(code).terms(),
            None => self.machine.outputs(code, &mut self.outputs).terms(),
        };
        (code, heap, outputs)
    }

    pub fn position(&self) -> Position {
        let (units, (latest, case)): (u64, (u64, u64)) =
            (self.machine.split().units(), self.latest);
        Position {
            unit: units.saturating_sub(1),
            // An error between units comes after all the cases of the one before.
            case: if units == latest { case } else { u64::MAX },
        }
    }

    /// The fuel burnt for the current case: by `given` or by `when`, whichever took more.
    pub(crate) fn fuel_used(&self) -> u64 {
        let budget = self.machine.budget();
        let by_given: u64 = self
            .in_when
            .map_or(0, |reserve| budget.fuel_limit() - reserve.fuel());
        by_given.max(self.machine.fuel_burnt())
    }

    pub fn summary(&self) -> Summary {
        let admits_every_size = |plan: &Plan| {
            !plan.is_spelled() && plan.levels.iter().all(|bounds| bounds.least_steps == 0)
        };
        // The machine is as the last round left it.
        let omissions = self.machine.budget().omissions();
        let unhindered: bool = self.summary.complete
            && !omissions.pruned
            && !self.machine.has_custom()
            && self.universe.is_none()
            && self.settings.shard.is_none()
            && self.settings.plan.as_deref().is_none_or(admits_every_size);
        Summary {
            windowed: omissions.windowed && omissions.pruned,
            exhaustive_to: self.summary.exhaustive_to.filter(|_| !omissions.left_open),
            unhindered,
            ..self.summary
        }
    }
}
