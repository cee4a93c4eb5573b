//! What a search may spend, and what it has left untried.

use std::time::Instant;

use super::Machine;
use super::flow::{Break, Flow, Stop};
use super::frame::{Frame, FrameIx, Kind, Phase};
use crate::code::{Code, Slot};
use crate::error::{Error, ErrorKind};
use crate::lean::Each;
use crate::rules::RelIx;
use crate::term::{Exhaustion, Meter, Tag};

/// The steps allowed to one query, unless the user says otherwise.
pub(crate) const DEFAULT_FUEL: u64 = 10_000_000;

/// The clock and the memory are looked at once in this many steps.
const CHECK_INTERVAL: u64 = 1024;
/// This many ticks of the heap's meter take about as long as one step. The user's fuel buys both
/// steps and ticks, so that it still means steps; an allowance is for the two together.
const TICKS_A_STEP: u64 = 16;
/// The ticks that come with any fuel, however little: under a tenth of a second.
const FREE_TICKS: u64 = 1 << 23;

/// The memory that a search may use with the default fuel. More fuel brings more in proportion.
const MOST_BYTES: usize = 640 << 20;
/// Taking a Rust value apart needs up to this many times its size in frames and choice points.
const BYTES_AN_INPUT_BYTE: usize = 32;
/// Beyond this much memory, a goal that is its own ancestor is taken to loop.
const SUSPECT_BYTES: usize = 128 << 20;
/// How many ancestors are looked at for that, which bounds the length of the loop.
const LOOP_LENGTH: usize = 32;
/// How many of the latest goals decide which relation an error blames.
const BLAMED_GOALS: usize = 10_000;

/// The bounds on the certified part of a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    /// The paper's `sze n _`.
    pub(crate) steps: u32,
    /// The paper's `height`.
    pub(crate) height: u32,
    /// How many values a scalar takes, unless the rules confine it to a range that is enumerated.
    pub(crate) window: u32,
    pub(crate) widest_enumerated: u128,
    /// Whether the holes that `when` leaves are generated. If not, they take their simplest values.
    pub(crate) completes_when: bool,
}

impl Limits {
    pub(crate) const NONE: Self = Self {
        steps: u32::MAX,
        height: u32::MAX,
        window: u32::MAX,
        widest_enumerated: u128::MAX,
        completes_when: true,
    };
}

impl Default for Limits {
    fn default() -> Self {
        Self::NONE
    }
}

/// What a search has left untried.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Omissions {
    /// The limits cut something off, since the last restart.
    pub(crate) pruned: bool,
    /// The strategy passed something over, since the last restart.
    pub(crate) skipped: bool,
    /// A scalar took only the values in its window.
    pub(crate) windowed: bool,
    /// A hole that `when` left took only its simplest value.
    pub(crate) left_open: bool,
}

/// The fuel of a search, set aside while another part has its own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reserve {
    fuel: u64,
    is_rationed: bool,
    meter: Meter,
}

impl Reserve {
    pub(crate) fn fuel(&self) -> u64 {
        self.fuel
    }
}

#[derive(Debug)]
pub(crate) struct Budget {
    pub(super) limits: Limits,
    pub(super) is_bounded: bool,
    /// The steps of the certified part of the proof so far.
    pub(super) steps: u32,
    pub(super) fuel: u64,
    fuel_limit: u64,
    /// The search stops with [`Stop::TooCostly`] when the fuel falls below this.
    floor: u64,
    /// Where the floor was before [`Machine::credit_progress`] lowered it.
    first_floor: u64,
    /// The frame for which it last did.
    furthest: FrameIx,
    /// The search has only an allowance, which ticks use up too.
    is_rationed: bool,
    deadline: Option<Instant>,
    input_bytes: usize,
    most_bytes: usize,
    pub(super) omissions: Omissions,
    /// How often a search for a residual term has reached its bound.
    pub(super) cutoffs: u32,
}

impl Default for Budget {
    fn default() -> Self {
        Self {
            limits: Limits::NONE,
            is_bounded: false,
            steps: 0,
            fuel: DEFAULT_FUEL,
            fuel_limit: DEFAULT_FUEL,
            floor: 0,
            first_floor: 0,
            furthest: FrameIx::QUERY,
            is_rationed: false,
            deadline: None,
            input_bytes: 0,
            most_bytes: MOST_BYTES,
            omissions: Omissions::default(),
            cutoffs: 0,
        }
    }
}

impl Budget {
    pub(super) fn restart(&mut self, limits: Limits) {
        self.set_limits(limits);
        (self.steps, self.omissions.pruned, self.omissions.skipped) = (0, false, false);
    }

    pub(super) fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
        self.is_bounded = limits.steps != u32::MAX || limits.height != u32::MAX;
    }

    pub(super) fn note_inputs(&mut self, bytes: usize) {
        self.input_bytes = bytes;
    }

    /// Whether it has come this far only by [`Machine::credit_progress`].
    pub(super) fn is_on_credit(&self) -> bool {
        self.fuel < self.first_floor
    }

    /// Whether [`Machine::credit_progress`] has allowed most of all the fuel.
    pub(super) fn is_nearly_unrationed(&self) -> bool {
        self.floor <= self.fuel_limit / 4
    }

    /// The steps that can be taken before resources must be checked.
    pub(super) fn unchecked_fuel(&self) -> u64 {
        self.fuel % CHECK_INTERVAL
    }

    #[inline(always)]
    pub(crate) fn steps(&self) -> u32 {
        self.steps
    }

    pub(crate) fn limits(&self) -> Limits {
        self.limits
    }

    pub(super) fn fuel_after(&self, ticks: u64) -> u64 {
        self.fuel.saturating_sub(ticks / TICKS_A_STEP)
    }

    pub(crate) fn fuel_limit(&self) -> u64 {
        self.fuel_limit
    }

    /// The fuel that going once through the query's inputs takes.
    pub(crate) fn input_fuel(&self) -> u64 {
        (self.input_bytes / size_of::<crate::term::Cell>()) as u64
    }

    pub(crate) fn omissions(&self) -> Omissions {
        self.omissions
    }

    #[inline]
    pub(crate) fn is_late(&self) -> bool {
        self.deadline
            .is_some_and(|deadline| Instant::now() >= deadline)
    }

    #[inline(always)]
    fn most_ticks(&self) -> u64 {
        let ticks: u64 = self
            .fuel
            .saturating_sub(self.floor)
            .saturating_mul(TICKS_A_STEP);
        let free: u64 = FREE_TICKS * u64::from(!self.is_rationed);
        ticks.saturating_add(free)
    }
}

impl Machine {
    /// Sets what each part of a search may spend, and forgets what earlier searches omitted.
    pub(crate) fn set_resources(&mut self, fuel: u64, deadline: Option<Instant>) {
        let budget: &mut Budget = &mut self.budget;
        let share: usize = (fuel / DEFAULT_FUEL)
            .max(1)
            .try_into()
            .unwrap_or(usize::MAX);
        (budget.fuel_limit, budget.deadline) = (fuel, deadline);
        budget.most_bytes = (MOST_BYTES.saturating_mul(share))
            .saturating_add(budget.input_bytes.saturating_mul(BYTES_AN_INPUT_BYTE));
        (budget.fuel, budget.omissions) = (budget.fuel.min(fuel), Omissions::default());
        self.heap.meter.limit(budget.most_bytes, deadline);
    }

    /// Returns the one that it had.
    pub(crate) fn replace_deadline(&mut self, deadline: Option<Instant>) -> Option<Instant> {
        self.heap.meter.limit(self.budget.most_bytes, deadline);
        std::mem::replace(&mut self.budget.deadline, deadline)
    }

    #[inline]
    pub(crate) fn refuel(&mut self) {
        self.fill_tank(self.budget.fuel_limit, 0, false);
    }

    /// Leaves only this much, after which the search is out of fuel.
    pub(crate) fn set_fuel(&mut self, fuel: u64) {
        self.fill_tank(fuel.min(self.budget.fuel_limit), 0, true);
    }

    /// Refuels, but stops with [`Stop::TooCostly`] after about this much.
    pub(crate) fn allow(&mut self, fuel: u64) {
        let floor: u64 = self.budget.fuel_limit.saturating_sub(fuel);
        self.fill_tank(self.budget.fuel_limit, floor, floor > 0);
    }

    /// Adds to what [`Machine::allow`] gave, if the search is further on than it has been. What backtracking
    /// does again has been paid for, or a search that is stuck would never run dry.
    pub(super) fn credit_progress(&mut self, fuel: u64) {
        let (latest, budget): (FrameIx, &mut Budget) = (self.stack.latest(), &mut self.budget);
        if latest > budget.furthest {
            (budget.floor, budget.furthest) = (budget.floor.saturating_sub(fuel), latest);
        }
    }

    #[inline(always)]
    fn fill_tank(&mut self, fuel: u64, floor: u64, is_rationed: bool) {
        let budget: &mut Budget = &mut self.budget;
        (budget.fuel, budget.is_rationed) = (fuel, is_rationed);
        (budget.floor, budget.first_floor, budget.furthest) = (floor, floor, FrameIx::QUERY);
        self.heap.meter.renew(budget.most_ticks());
    }

    /// The fuel burnt since the tank was full.
    pub(crate) fn fuel_burnt(&self) -> u64 {
        self.budget.fuel_limit - self.budget.fuel + self.heap.meter.ticks() / TICKS_A_STEP
    }

    #[inline]
    pub(crate) fn reserve(&self) -> Reserve {
        Reserve {
            fuel: self.budget.fuel,
            is_rationed: self.budget.is_rationed,
            meter: self.heap.meter,
        }
    }

    #[inline]
    pub(crate) fn return_to_reserve(&mut self, reserve: Reserve) {
        (self.budget.fuel, self.heap.meter) = (reserve.fuel, reserve.meter);
        self.budget.is_rationed = reserve.is_rationed;
    }

    /// Pays for one step.
    #[inline(always)]
    pub(super) fn burn(&mut self, code: &Code) -> Flow<()> {
        if self.budget.fuel.is_multiple_of(CHECK_INTERVAL) {
            self.check_resources(code)?;
        }
        self.budget.fuel -= 1;
        Ok(())
    }

    #[cold]
    fn check_resources(&mut self, code: &Code) -> Flow<()> {
        self.check_meter(code)?;
        if self.budget.is_rationed {
            let ticks: u64 = self.heap.meter.ticks();
            self.budget.fuel = self.budget.fuel_after(ticks);
            self.heap.meter.renew(self.budget.most_ticks());
        }
        let bytes: usize = self.heap.bytes()
            + self.store.bytes()
            + self.stack.bytes()
            + self.jobs.bytes(&self.heap);
        if self.budget.fuel <= self.budget.floor {
            Err(self.exhausted(code, Exhaustion::Work))
        } else if bytes > self.budget.most_bytes || (bytes > SUSPECT_BYTES && self.is_looping(code))
        {
            Err(self.exhausted(code, Exhaustion::Memory))
        } else if self.budget.is_late() || self.split.is_overtaken() {
            Err(Break::Halt(Stop::Interrupted))
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    pub(super) fn check_meter(&mut self, code: &Code) -> Flow<()> {
        match self.heap.meter.exhaustion() {
            None => Ok(()),
            Some(_) => Err(self.meter_exhausted(code)),
        }
    }

    #[cold]
    pub(super) fn meter_exhausted(&mut self, code: &Code) -> Break {
        self.exhausted(
            code,
            self.heap.meter.exhaustion().unwrap_or(Exhaustion::Work),
        )
    }

    /// Whether the latest goal asks, up to the names of its variables, what one above it asked.
    fn is_looping(&self, code: &Code) -> bool {
        let caller = |frame: &&Frame| {
            (frame.origin.frame != FrameIx::QUERY).then(|| &self.stack[frame.origin.frame])
        };
        let latest: Option<&Frame> =
            (self.stack.frames().iter().rev().take(LOOP_LENGTH)).find(|frame| frame.is_goal());
        let Some(goal) = latest else { return false };
        let is_variant = |other: &Frame| {
            let arguments = (0..code.procedure(goal.relation).arity).map(Slot::argument);
            other.is_goal()
                && other.relation == goal.relation
                && arguments.into_iter().all(|slot| {
                    let [ours, theirs] =
                        [goal, other].each(|frame| self.heap.load(frame.slot(slot)));
                    ours == theirs || (ours.is(Tag::Ref) && theirs.is(Tag::Ref))
                })
        };
        let above = std::iter::successors(caller(&goal), caller);
        // Hypotheses may tell the two apart, and a bound on steps or height ends the descent.
        let is_bounded: bool = goal.phase == Phase::Certified && self.mode.is_guided;
        !(is_bounded || code.procedure(goal.relation).is_higher_order)
            && above.take(LOOP_LENGTH).any(is_variant)
    }

    #[cold]
    fn exhausted(&mut self, code: &Code, what: Exhaustion) -> Break {
        let activity: String = match what {
            Exhaustion::Time => return Break::Halt(Stop::Interrupted),
            Exhaustion::Work if self.budget.floor > 0 => {
                let in_negation: bool = self.stack.is_in_negation();
                return Break::Halt(Stop::TooCostly { in_negation });
            }
            Exhaustion::Memory
                if self.mode.schedule.doubts_lengths && self.budget.is_on_credit() =>
            {
                return Break::Halt(Stop::Outgrown);
            }
            Exhaustion::Work | Exhaustion::Memory => self.activity(code),
        };
        let message: String = match what {
            Exhaustion::Memory => format!(
                "out of fuel: the search outgrew its memory after {} steps {activity}",
                self.budget.fuel_limit - self.budget.fuel
            ),
            _ => format!(
                "out of fuel after {} steps {activity}",
                self.budget.fuel_limit
            ),
        };
        self.raise(Error::new(ErrorKind::OutOfFuel, message))
    }

    /// Names the relation that has most of the latest goals.
    fn activity(&self, code: &Code) -> String {
        let mut uses: Vec<u32> = vec![0; code.procedures.len()];
        let latest = self.stack.frames().iter().rev().take(BLAMED_GOALS);
        for frame in latest.filter(|frame| frame.is_goal()) {
            uses[frame.relation.index()] +=
                u32::from(!code.program.relations[frame.relation].transparent);
        }
        let busiest: Option<usize> = (0..uses.len())
            .filter(|&index| uses[index] > 0)
            .max_by_key(|&index| uses[index]);
        let frame: &Frame = self.stack.top();
        match busiest.map(RelIx::new) {
            _ if frame.kind == Kind::Label => {
                "while trying values for a constrained scalar".to_owned()
            }
            _ if frame.phase == Phase::Settling => {
                "while looking for a term that satisfies a waiting `!=`, `not` or Rust block"
                    .to_owned()
            }
            Some(busiest) if code.is_filler(busiest) => "in `any`".to_owned(),
            Some(busiest) => {
                let relation = &code.program.relations[busiest];
                let first = relation.rules.first();
                let place: String = first
                    .map(|rule| format!(" ({})", rule.place))
                    .unwrap_or_default();
                format!("in `{}`{place}, which may loop", relation.name)
            }
            None => "before any rule was used".to_owned(),
        }
    }
}
