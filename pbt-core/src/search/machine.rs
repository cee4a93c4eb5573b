//! The state of a search, and how one is started and resumed.

use std::time::Instant;

use super::choice::{Candidate, Choice};
use super::direct::Registers;
use super::explain::Trace;
use super::frame::{Frame, FrameIx, Phase, Point};
use super::guide::Guide;
use super::share::Share;
use crate::code::{Code, Slot};
use crate::constraint::Store;
use crate::convert::Exchange;
use crate::error::{Error, ErrorKind};
use crate::fpc::{Custom, Inference};
use crate::rules::{Purpose, RelIx, Role};
use crate::term::{Addr, Cell, Heap, Mark, Scope};
use crate::types::{Int, TypeIx};

/// The steps allowed to one query, unless the user says otherwise.
pub(crate) const DEFAULT_FUEL: u64 = 10_000_000;

/// The clock and the memory are looked at once in this many steps.
const CHECK_INTERVAL: u64 = 1024;

/// Substitution copies this many terms for the fuel of one step.
const COPIES_A_STEP: u64 = 16;

/// The Rust blocks of a query that borrow from the code around it.
pub type Locals<'a> = [&'a dyn Fn(&mut Exchange<'_>) -> Result<Cell, Error>];

/// The bounds on the certified part of a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    pub(crate) steps: u32,
    pub(crate) height: u32,
    /// How many values a scalar takes, unless the rules confine it to at most `confined` more.
    pub(crate) window: u32,
    pub(crate) confined: u128,
}

impl Limits {
    pub(crate) const NONE: Self = Self {
        steps: u32::MAX,
        height: u32::MAX,
        window: u32::MAX,
        confined: u128::MAX,
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// `given` is proved.
    Proof,
    /// `when` is proved.
    Solution,
    /// `when` has no more solutions.
    Barrier,
    Exhausted,
    /// Time is up, a guide gave up, or another thread made the rest needless.
    Interrupted,
}

pub(crate) struct Machine {
    pub(crate) heap: Heap,
    pub(super) store: Store,
    pub(super) frames: Vec<Frame>,
    pub(super) choices: Vec<Choice>,
    pub(super) candidates: Vec<Candidate>,
    /// Where to go on from; `None` backtracks.
    pub(super) point: Option<Point>,
    /// The steps of the certified part of the proof so far.
    pub(crate) steps: u32,
    pub(crate) fuel: u64,
    pub(crate) fuel_limit: u64,
    pub(crate) deadline: Option<Instant>,
    pub(crate) limits: Limits,
    pub(super) bounded: bool,
    /// The limits have kept something from being tried.
    pub(crate) pruned: bool,
    /// The window has kept a scalar from some of its values. It outlasts a restart.
    pub(crate) windowed: bool,
    /// How often [`Phase::Settling`] has reached its bound.
    pub(super) cutoffs: u32,
    pub(crate) guide: Guide,
    pub(crate) share: Share,
    /// The states of the user's certificate along the proof.
    custom: Vec<Custom>,
    /// The values that scalars take besides their window, by type.
    pub(crate) extra_values: Vec<Vec<Int>>,
    pub(super) trace: Option<Trace>,
    /// Choices go through [`Candidate`]s, because a guide or a user's certificate has a say.
    pub(super) guided: bool,
    /// Each instruction is first shown to the user's certificate or the trace.
    pub(super) observed: bool,
    /// Every step gets a frame, as reading a proof needs; and whether some step has not had one.
    pub(crate) recording: bool,
    pub(crate) has_gaps: bool,
    pub(super) error: Option<Error>,
    pub(super) halt: Option<Stop>,
    /// Cells that hold what backtracking must restore: see [`Restored`].
    restored: Addr,
    /// The heap before the query's inputs, and after them.
    empty: Mark,
    loaded: Mark,
    pub(super) root: Addr,
    pub(super) registers: Box<Registers>,
    pub(super) scratch: Vec<(Cell, TypeIx)>,
    pub(super) holes: Vec<(Cell, TypeIx)>,
}

#[derive(Clone, Copy)]
pub(super) enum Restored {
    /// How many states of the user's certificate follow the first.
    CustomStates,
    /// Whether this branch lies in a unit of work already claimed.
    Claimed,
}

impl Machine {
    pub(crate) fn new(code: &Code) -> Self {
        let mut heap: Heap = code.image.clone();
        let restored: Addr = heap.allocate(2);
        (0..2).for_each(|offset| heap.init(restored + offset, Cell::pair(0, 0)));
        heap.unbound = 0;
        Self {
            empty: heap.mark(),
            loaded: heap.mark(),
            heap,
            store: Store::new(&code.program.types),
            frames: Vec::new(),
            choices: Vec::new(),
            candidates: Vec::new(),
            point: None,
            steps: 0,
            fuel: DEFAULT_FUEL,
            fuel_limit: DEFAULT_FUEL,
            deadline: None,
            limits: Limits::NONE,
            bounded: false,
            pruned: false,
            windowed: false,
            cutoffs: 0,
            guide: Guide::None,
            share: Share::default(),
            custom: Vec::new(),
            extra_values: Vec::new(),
            trace: None,
            guided: false,
            observed: false,
            recording: false,
            has_gaps: false,
            error: None,
            halt: None,
            restored,
            registers: Registers::new(),
            root: Addr(0),
            scratch: Vec::new(),
            holes: Vec::new(),
        }
    }

    /// Forgets any earlier search, and takes the query's inputs.
    pub(crate) fn load(
        &mut self,
        code: &Code,
        custom: Option<Custom>,
        input: &mut dyn FnMut(&mut Exchange<'_>, usize) -> Result<Cell, Error>,
    ) -> Result<(), Error> {
        if let Some(fault) = &code.fault {
            return Err(fault.clone());
        }
        self.undo(self.empty);
        (self.heap.overflowed, self.recording) = (false, false);
        self.custom.clear();
        self.custom.extend(custom);
        self.root = self.heap.allocate(code.query_slots);
        self.heap
            .init(self.root + Slot::CONTEXT.0, Cell::pair(0, 0));
        for variable in &code.program.query.variables {
            if let Role::Parameter(position) = variable.role {
                let mut exchange: Exchange<'_> =
                    Exchange::new(&mut self.heap, &code.program.types, Scope::ROOT, &[]);
                let term: Cell = input(&mut exchange, position as usize)?;
                self.heap.init(self.root + Slot::argument(position).0, term);
            }
        }
        self.loaded = self.heap.mark();
        Ok(())
    }

    /// Starts the loaded query from its beginning.
    pub(crate) fn restart(&mut self, code: &Code, limits: Limits) {
        self.clear(limits);
        self.init_locals(&code.query, self.root, Scope::ROOT);
        self.has_gaps = false;
        if code.program.query.purpose == Purpose::Solve && self.trace.is_none() {
            self.frames[0].phase = Phase::Free;
        }
        self.point = Some(Point {
            pc: code.query.body,
            frame: FrameIx(0),
        });
    }

    /// Leaves only the inputs and the query's frame.
    pub(super) fn clear(&mut self, limits: Limits) {
        self.undo(self.loaded);
        self.choices.clear();
        self.candidates.clear();
        self.frames.clear();
        self.frames.push(Frame {
            base: self.root,
            advice: self.guide.root_advice(),
            ..Frame::default()
        });
        (self.steps, self.pruned, self.halt, self.error) = (0, false, None, None);
        self.limits = limits;
        self.bounded = limits.steps != u32::MAX || limits.height != u32::MAX;
        self.guided = !matches!(self.guide, Guide::None) || self.has_custom();
        self.observed = self.trace.is_some() || self.has_custom();
        if let Guide::Replay(replay) = &mut self.guide {
            replay.begin(&mut self.heap);
        }
    }

    /// Searches on: from the start, past [`Machine::enter_when`], or else by backtracking.
    pub(crate) fn run(&mut self, code: &Code, locals: &Locals<'_>) -> Result<Stop, Error> {
        let stop: Stop = self.execute(code, locals);
        if self.heap.overflowed {
            self.out_of_fuel(code);
            self.heap.overflowed = false;
        }
        if self.error.is_none() {
            Ok(stop)
        } else {
            self.error.take().map_or(Ok(stop), Err)
        }
    }

    #[inline(always)]
    pub(super) fn undo(&mut self, mark: Mark) {
        self.heap.undo(mark);
        self.store.follow(&self.heap);
    }

    /// The query's output at `position`, and its type.
    pub(crate) fn output(&self, code: &Code, position: usize) -> (Cell, TypeIx) {
        let query = &code.program.query;
        let variable = query.outputs[position];
        (
            self.heap.load(self.root + code.query.slot(variable).0),
            query.variables[variable].ty,
        )
    }

    pub(super) fn restored(&self, which: Restored) -> u32 {
        self.heap.raw(self.restored + which as u32).halves().1
    }

    pub(super) fn set_restored(&mut self, which: Restored, value: u32) {
        self.heap
            .assign(self.restored + which as u32, Cell::pair(0, value));
    }

    pub(crate) fn has_custom(&self) -> bool {
        !self.custom.is_empty()
    }

    /// Shows an inference to the user's certificate, if there is one.
    pub(crate) fn consult(&mut self, inference: Inference<'_>) -> Option<()> {
        if self.has_custom() {
            let latest: u32 = self.restored(Restored::CustomStates);
            self.custom.truncate(latest as usize + 1);
            self.custom
                .push(self.custom[latest as usize].after(inference)?);
            self.set_restored(Restored::CustomStates, latest + 1);
        }
        Some(())
    }

    /// Pays for one step.
    #[inline(always)]
    pub(super) fn burn(&mut self, code: &Code) -> Option<()> {
        if self.fuel.is_multiple_of(CHECK_INTERVAL) {
            self.check_resources(code)?;
        }
        self.fuel -= 1;
        Some(())
    }

    /// The steps that can be taken before resources must be checked.
    pub(super) fn unchecked_fuel(&self) -> u64 {
        self.fuel % CHECK_INTERVAL
    }

    #[cold]
    fn check_resources(&mut self, code: &Code) -> Option<()> {
        self.fuel = self
            .fuel
            .saturating_sub(std::mem::take(&mut self.heap.copied) / COPIES_A_STEP);
        if self.fuel == 0 || self.heap.is_full() {
            return self.out_of_fuel(code);
        }
        if self.is_late() || self.share.is_overtaken() {
            self.halt = Some(Stop::Interrupted);
            return None;
        }
        Some(())
    }

    pub(crate) fn is_late(&self) -> bool {
        self.deadline
            .is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(crate) fn refuel(&mut self) {
        self.fuel = self.fuel_limit;
        self.heap.copied = 0;
    }

    /// Names the relation that has most of the latest goals.
    #[cold]
    fn out_of_fuel(&mut self, code: &Code) -> Option<()> {
        let mut uses: Vec<u32> = vec![0; code.procedures.len()];
        let latest = self
            .frames
            .iter()
            .rev()
            .take(10_000)
            .filter(|frame| frame.is_goal());
        latest
            .for_each(|frame| uses[frame.relation.index()] += code.procedure(frame.relation).steps);
        let busiest: Option<usize> = (0..uses.len())
            .filter(|&index| uses[index] > 0)
            .max_by_key(|&index| uses[index]);
        let activity: String = match (self.frames.last(), busiest.map(RelIx::new)) {
            (Some(frame), _) if frame.is_label() => {
                "while trying values for a constrained scalar".to_owned()
            }
            (Some(frame), _) if frame.phase == Phase::Settling => {
                "while looking for a term that satisfies a waiting `!=`, `not` or Rust block"
                    .to_owned()
            }
            (_, Some(busiest)) if code.is_filler(busiest) => "in `any`".to_owned(),
            (_, Some(busiest)) => {
                let relation = &code.program.relations[busiest];
                let place: String = relation
                    .rules
                    .first()
                    .map(|rule| format!(" ({})", rule.place))
                    .unwrap_or_default();
                format!("in `{}`{place}, which may loop", relation.name)
            }
            _ => "before any rule was used".to_owned(),
        };
        let message: String = match self.heap.is_full() || self.heap.overflowed {
            true => format!("out of fuel: the terms outgrew 2 GiB {activity}"),
            false => format!("out of fuel after {} steps {activity}", self.fuel_limit),
        };
        self.fail_with(ErrorKind::OutOfFuel, message)
    }

    #[cold]
    pub(super) fn fail_with<T>(&mut self, kind: ErrorKind, message: String) -> Option<T> {
        self.error = Some(Error::new(kind, message));
        None
    }
}
