//! One run of a query: how it starts, and the step from one case to the next.

use super::enumerate::Enumeration;
use super::prepared::Prepared;
use super::settings::{Settings, Summary};
use crate::cert::{Bounds, Mode, Plan};
use crate::code::Code;
use crate::convert::Exchange;
use crate::error::{Error, ErrorKind};
use crate::fpc::{Custom, Inference, Witness};
use crate::proof::Certified;
use crate::search::{
    DEFAULT_FUEL, Guide, Limits, Locals, Machine, Position, Share, Stop, Witnessed,
};
use crate::term::{Cell, Scope};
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
    pub(crate) prepared: Prepared,
    pub(crate) machine: Machine,
    pub(super) settings: Settings,
    pub(super) stage: Stage,
    pub(super) summary: Summary,
    /// An error made the search skip something.
    pub(super) skipped: bool,
    pub(super) universe: Option<Universe>,
    /// While `when` runs: the fuel and copies to go back to.
    pub(super) in_when: Option<(u64, u64)>,
    /// The solutions that `when` has had so far.
    pub(super) solutions: u64,
    /// The units that had been met at the latest case, and its number within the last of them.
    latest: (u64, u64),
    /// Bounds the height of every plain search.
    pub(crate) ceiling: u32,
    outputs: Vec<Cell>,
    pub(super) rule_offsets: (Vec<Option<usize>>, usize),
}

impl Solver {
    pub fn new(prepared: &Prepared) -> Self {
        Self {
            machine: Machine::new(&prepared.0),
            rule_offsets: prepared.rule_offsets(),
            prepared: prepared.clone(),
            settings: Settings::default(),
            stage: Stage::Done,
            summary: Summary::default(),
            skipped: false,
            universe: None,
            in_when: None,
            solutions: 0,
            latest: (0, 0),
            ceiling: u32::MAX,
            outputs: Vec::new(),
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
        (
            self.stage,
            self.summary,
            self.skipped,
            self.in_when,
            self.latest,
        ) = (Stage::Done, Summary::default(), false, None, (0, 0));
        let machine: &mut Machine = &mut self.machine;
        machine.fuel_limit = settings.fuel.unwrap_or(DEFAULT_FUEL);
        machine.deadline = settings.deadline;
        (machine.guide, machine.windowed) = (Guide::None, false);
        machine.share = Share::new(settings.shard, settings.claims.clone());
        self.restrict(None);
        let Some(plan) = &settings.plan else {
            self.search_plainly(Guide::None, Limits::NONE);
            return Ok(());
        };
        self.restrict(plan.universe(&self.prepared.0.program)?);
        self.stage = match plan.mode {
            _ if plan.is_spelled() => Stage::Spelled,
            Mode::Exhaustive | Mode::Auto => Stage::Enumerating(Enumeration::default()),
            Mode::Random { .. } | Mode::Sized { .. } => Stage::Drawing(0),
        };
        Ok(())
    }

    /// Starts again on the same inputs, as one search with this guide and these limits.
    pub(crate) fn search_plainly(&mut self, guide: Guide, limits: Limits) {
        self.machine.guide = guide;
        let height: u32 = limits.height.min(self.ceiling);
        self.machine
            .restart(&self.prepared.0, Limits { height, ..limits });
        self.machine.refuel();
        (self.stage, self.in_when) = (Stage::Plain, None);
    }

    /// Admits only proofs whose witnesses lie in the universe.
    pub(crate) fn restrict(&mut self, universe: Option<Universe>) {
        self.machine.extra_values.clear();
        if let Some(universe) = &universe {
            let types = &self.prepared.0.program.types;
            self.machine.extra_values.extend(types.all().map(|ty| {
                let mut keys: Vec<Int> = universe.scalars(ty).to_vec();
                keys.sort_by_key(|&key| types.scalar(ty).map(|scalar| scalar.rank(key)));
                keys.dedup();
                keys
            }));
        }
        self.universe = universe;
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
                    self.skipped = true;
                }
            }
        }
        outcome
    }

    fn next_case(&mut self, locals: &Locals<'_>) -> Result<bool, Error> {
        loop {
            if self.machine.is_late() || self.machine.share.is_overtaken() {
                self.stage = Stage::Done;
                return Ok(false);
            }
            if let Some((fuel, copied)) = self.in_when {
                let stop: Stop = if self.machine.finish_when() {
                    Stop::Barrier
                } else {
                    self.machine.run(&self.prepared.0, locals)?
                };
                match stop {
                    Stop::Solution => {
                        self.solutions += 1;
                        break;
                    }
                    Stop::Interrupted => self.stage = Stage::Done,
                    _ => (self.machine.fuel, self.machine.heap.copied) = (fuel, copied),
                }
                self.in_when = None;
            }
            let is_whole: bool = matches!(self.stage, Stage::Spelled)
                || self.prepared.0.program.query.when.is_none();
            if !self.next_proof(locals)? {
                self.stage = Stage::Done;
                return Ok(false);
            }
            self.summary.proofs += 1;
            if is_whole {
                break;
            }
            self.in_when = Some((self.machine.fuel, self.machine.heap.copied));
            self.machine.refuel();
            self.solutions = 0;
            self.machine.enter_when(&self.prepared.0);
        }
        self.latest = (
            self.machine.share.units,
            self.position().case.wrapping_add(1),
        );
        if !self.settings.values_unused {
            self.machine.simplify_outputs(&self.prepared.0)?;
        }
        Ok(true)
    }

    pub(crate) fn next_proof(&mut self, locals: &Locals<'_>) -> Result<bool, Error> {
        match self.stage {
            Stage::Plain => {
                while self.machine.run(&self.prepared.0, locals)? == Stop::Proof {
                    if self.admits_witnesses()? {
                        if self.settings.plan.is_none() && matches!(self.machine.guide, Guide::None)
                        {
                            self.machine.refuel();
                        }
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            Stage::Enumerating(enumeration) => self.enumerate(enumeration, locals),
            Stage::Drawing(first) => self.draw(first, locals),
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

    /// Whether the universe and the user's certificate admit the witnesses of the proof just found.
    #[inline]
    pub(super) fn admits_witnesses(&mut self) -> Result<bool, Error> {
        if self.universe.is_none() && !self.machine.has_custom() {
            return Ok(true);
        }
        let code: &Code = &self.prepared.0;
        let (pool, witnesses): (Pool, Vec<Witnessed<'_>>) = self.machine.witnesses(code)?;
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
                    && self.machine.consult(Inference::Witness(witness)).is_some()
            },
        ))
    }

    /// Makes the one proof that a `max` certificate spells out the current case.
    fn follow_spelled(&mut self, certified: &Certified) -> Result<bool, Error> {
        if self.machine.has_custom() || self.universe.is_some() {
            let message: &str = "a spelled-out `max` certificate is a whole proof: it pairs with `height` and `sze`, but not with `huniv` or `with`";
            return Err(Error::new(ErrorKind::BadCertificate, message));
        }
        self.summary.complete = true;
        self.machine.restart(&self.prepared.0, Limits::NONE);
        self.machine.steps = certified.steps();
        self.bind_outputs(certified.pool(), certified.outputs());
        let admits = |bounds: &Bounds| bounds.admits(certified.steps(), certified.height());
        Ok(self.plan().levels.iter().any(admits) && self.machine.share.claim())
    }

    /// Fixes the outputs of a search that has just been restarted.
    pub(crate) fn bind_outputs(&mut self, pool: &Pool, values: &[Value]) {
        let code: &Code = &self.prepared.0;
        for (position, &value) in values.iter().enumerate() {
            let (variable, ty) = self.machine.output(code, position);
            let term: Cell = self
                .machine
                .heap
                .import(pool, value, ty, Scope::ROOT, &code.program);
            self.machine.heap.bind(variable.addr(), term);
        }
    }

    /// From now on the outputs will not be read.
    pub fn skip_values(&mut self) {
        self.settings.values_unused = true;
    }

    /// The outputs of the current case.
    pub fn outputs(&mut self) -> Exchange<'_> {
        let code: &Code = &self.prepared.0;
        self.outputs.clear();
        self.outputs.extend(
            (0..code.program.query.outputs.len())
                .map(|position| self.machine.output(code, position).0),
        );
        Exchange::new(
            &mut self.machine.heap,
            &code.program.types,
            Scope::ROOT,
            &self.outputs,
        )
    }

    pub fn position(&self) -> Position {
        let (units, (latest, case)): (u64, (u64, u64)) = (self.machine.share.units, self.latest);
        Position {
            unit: units.saturating_sub(1),
            // An error between units comes after all the cases of the one before.
            case: if units == latest { case } else { u64::MAX },
        }
    }

    /// The fuel burnt for the current case: by `given` or by `when`, whichever took more.
    pub(crate) fn fuel_used(&self) -> u64 {
        let left: u64 = self.in_when.map_or(u64::MAX, |(fuel, _)| fuel);
        self.machine.fuel_limit - left.min(self.machine.fuel)
    }

    pub fn summary(&self) -> Summary {
        let admits_every_size = |plan: &Plan| {
            !plan.is_spelled() && plan.levels.iter().all(|bounds| bounds.least_steps == 0)
        };
        // The machine is as the last round left it.
        let unhindered: bool = self.summary.complete
            && !self.machine.pruned
            && !self.machine.has_custom()
            && self.universe.is_none()
            && self.settings.shard.is_none()
            && self.settings.plan.as_deref().is_none_or(admits_every_size);
        Summary {
            windowed: self.machine.windowed && self.machine.pruned,
            unhindered,
            ..self.summary
        }
    }
}
