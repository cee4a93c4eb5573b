//! Depth-first proof search over compiled rules.
//!
//! Only backtracking pops a frame, so at a solution the frames are its proof, and nothing needs
//! recording on the way. A [`View`] reads them.
//!
//! The machine makes every inference itself. A [`Strategy`] only says which of the ways on offer to
//! try first, and which values to try for a scalar. Whenever that leaves a way untried, the machine
//! notes it in [`budget::Omissions`], so that giving up is never taken for "no proof".

mod agenda;
mod budget;
mod call;
mod choice;
mod context;
mod counted;
mod direct;
mod early_test;
mod execute;
mod fill;
mod flow;
mod frame;
mod goal;
mod guess;
mod holes;
mod job;
mod label;
mod library;
mod observer;
mod offer;
mod panics;
mod residual;
mod split;
mod stack;
mod strategy;
mod terms;
mod view;
mod wait;
mod wander;
mod when;

pub(crate) use budget::{Budget, DEFAULT_FUEL, Limits, Reserve};
pub(crate) use flow::Stop;
pub(crate) use frame::{Frame, FrameIx, Kind, Point, Taken};
pub(crate) use goal::LatestGoal;
pub(crate) use panics::unless_block_panics;
pub(crate) use split::WorkSplit;
pub use split::{Claims, Position};
pub(crate) use strategy::*;
pub(crate) use view::{Obstacle, View};

use std::any::Any;

use direct::Registers;
use flow::{Break, Flow};
use frame::Phase;
use job::Jobs;
use library::Tour;
use observer::Observer;
use stack::Stack;
use wander::Camps;

use crate::code::{Code, Slot};
use crate::constraint::Store;
use crate::convert::Exchange;
use crate::error::{Error, ErrorKind};
use crate::fpc::Custom;
use crate::rules::{Purpose, Role, VarIx};
use crate::term::{Addr, Cell, Heap, Mark, Scope, Tag, TypedTerm, Walk};
use crate::types::Int;
use crate::value::{Pool, Value};

/// The Rust blocks of a query that borrow from the code around it.
pub type Locals<'a> = [&'a dyn Fn(&mut Exchange<'_>) -> Result<Cell, Error>];

/// A search for the proofs of one query.
pub(crate) struct Machine {
    heap: Heap,
    store: Store,
    stack: Stack,
    jobs: Jobs,
    budget: Budget,
    strategy: Box<dyn Strategy>,
    mode: Mode,
    observer: Observer,
    split: WorkSplit,
    query: Loaded,
    /// The searches by `reachable` that may still be under way, oldest first.
    tours: Vec<Tour>,
    camps: Camps,
    scratch: Scratch,
}

/// What the strategy and the observer come to. It is worked out once, for the main loop.
#[derive(Clone, Copy, Debug, Default)]
struct Mode {
    schedule: Schedule,
    /// The strategy or the user's certificate has a say in each choice.
    is_guided: bool,
    /// Each instruction is first shown to the user's certificate or the trace.
    is_observed: bool,
    /// Every step gets a frame, so register code is off.
    keeps_frames: bool,
    /// Register code has run, so the frames are not the whole proof.
    has_elided_frames: bool,
}

/// Where the query lies in the heap.
#[derive(Clone, Copy, Debug, Default)]
struct Loaded {
    /// The heap before the query's inputs, and after them.
    before: Mark,
    after: Mark,
    /// The query's slots.
    root: Addr,
}

/// What one step uses and the next may overwrite.
struct Scratch {
    registers: Box<Registers>,
    walk: Walk,
    holes: Vec<TypedTerm>,
    /// How often each of those occurs, once they are merged.
    copies: Vec<u32>,
    /// The cause of a [`Break::Error`], on its way out of the main loop.
    error: Option<Error>,
}

impl Machine {
    pub(crate) fn new(code: &Code) -> Self {
        let mut heap: Heap = code.image.clone();
        heap.unbound = 0;
        Self {
            store: Store::new(&code.program.types),
            stack: Stack::new(&mut heap),
            jobs: Jobs::new(&mut heap),
            budget: Budget::default(),
            strategy: Box::new(Exhaustive),
            mode: Mode::default(),
            observer: Observer::new(&mut heap),
            split: WorkSplit::default(),
            query: Loaded {
                before: heap.mark(),
                after: heap.mark(),
                root: Addr(0),
            },
            tours: Vec::new(),
            camps: Camps::default(),
            scratch: Scratch {
                registers: Registers::new(),
                walk: Walk::default(),
                holes: Vec::new(),
                copies: Vec::new(),
                error: None,
            },
            heap,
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
        self.undo(self.query.before);
        self.mode.keeps_frames = false;
        self.observer.adopt(&mut self.heap, custom);
        let root: Addr = self.heap.allocate(code.query_slots);
        self.heap
            .init(root + Slot::CONTEXT.0, context::Context::default().cell());
        for variable in &code.program.query.variables {
            if let Role::Parameter(position) = variable.role {
                let mut exchange: Exchange<'_> =
                    Exchange::new(&mut self.heap, &code.program.types, Scope::ROOT, &[]);
                let term: Cell = input(&mut exchange, position as usize)?;
                self.heap.init(root + Slot::argument(position).0, term);
            }
        }
        (self.query.root, self.query.after) = (root, self.heap.mark());
        self.budget.note_inputs(self.heap.bytes());
        Ok(())
    }

    /// The key of an input that is a scalar.
    pub(crate) fn scalar_input(&self, position: u32) -> Option<Int> {
        (self.heap).int_value(self.heap.load(self.query.root + Slot::argument(position).0))
    }

    /// Gives a scalar that has been labelled another key, with no check, and returns the one it had.
    pub(crate) fn replace_key(&mut self, home: Addr, key: Int) -> Option<Int> {
        let (old, new): (Cell, Cell) = (self.heap.load(home), self.heap.int(key));
        self.heap.init(home, new);
        self.heap.int_value(old)
    }

    /// Takes effect at the next restart.
    pub(crate) fn set_strategy(&mut self, strategy: impl Strategy) {
        self.strategy = Box::new(strategy);
    }

    pub(crate) fn strategy<S: Strategy>(&mut self) -> Option<&mut S> {
        (&mut *self.strategy as &mut dyn Any).downcast_mut()
    }

    pub(crate) fn is_exhaustive(&self) -> bool {
        !self.mode.schedule.has_preferences
    }

    /// Starts the loaded query from its beginning.
    pub(crate) fn restart(&mut self, code: &Code, limits: Limits) {
        self.clear(limits);
        self.init_locals(&code.query, self.query.root, Scope::ROOT);
        if code.program.query.purpose == Purpose::Solve && !self.observer.is_tracing() {
            self.stack[FrameIx::QUERY].phase = Phase::Free;
        }
        let mut start: Point = Point {
            pc: code.query.body,
            frame: FrameIx::QUERY,
        };
        if self.mode.schedule.fills_last {
            self.jobs.open_last_agenda(&mut self.heap);
        }
        if code.query.is_contended && self.mode.schedule.cooperates {
            start.frame = self.open_agenda(FrameIx::QUERY);
        }
        self.stack.start_at(start);
    }

    /// Gives up some pruning, for a search that knows its way and has long chains of constraints.
    pub(crate) fn defer_narrowings(&mut self, defers: bool) {
        self.store.defers_narrowings = defers;
    }

    /// Leaves only the inputs and the query's frame.
    fn clear(&mut self, limits: Limits) {
        self.undo(self.query.after);
        self.budget.restart(limits);
        self.camps = Camps::default();
        let (schedule, advice): (Schedule, Advice) = self.strategy.begin();
        self.stack.clear(Frame {
            base: self.query.root,
            advice,
            ..Frame::default()
        });
        let has_custom: bool = self.observer.has_custom();
        self.mode = Mode {
            // A user's certificate is promised each inference in the order written.
            schedule: if has_custom {
                schedule.as_written()
            } else {
                schedule
            },
            is_guided: schedule.has_preferences || has_custom,
            is_observed: self.observer.is_tracing() || has_custom,
            keeps_frames: self.mode.keeps_frames,
            has_elided_frames: false,
        };
    }

    /// Searches on: from the start, past [`Machine::enter_when`], or else by backtracking.
    pub(crate) fn run(&mut self, code: &Code, locals: &Locals<'_>) -> Result<Stop, Error> {
        self.heap.meter.resume();
        let mut ending: Break = self.execute(code, locals);
        if self.heap.meter.exhaustion().is_some() {
            // Whatever the search concluded may rest on work that was cut short.
            ending = self.meter_exhausted(code);
        }
        self.heap.meter.pause();
        match ending {
            Break::Halt(stop) => Ok(stop),
            Break::Fail => Ok(Stop::Exhausted),
            Break::Error => Err(self.scratch.error.take().expect("`raise` leaves the error")),
        }
    }

    #[inline(always)]
    fn undo(&mut self, mark: Mark) {
        self.heap.undo(mark);
        self.store.follow(&self.heap);
    }

    #[cold]
    fn raise(&mut self, error: Error) -> Break {
        self.scratch.error = Some(error);
        Break::Error
    }

    #[cold]
    fn cannot_decide<T>(&mut self, reason: &str) -> Flow<T> {
        let message: String = format!("cannot decide: {reason}");
        Err(self.raise(Error::new(ErrorKind::CannotDecide, message)))
    }

    #[inline(always)]
    pub(crate) fn budget(&self) -> &Budget {
        &self.budget
    }

    /// Fixes variables of a query that has just been restarted. An input stays as it is.
    pub(crate) fn bind_variables(
        &mut self,
        code: &Code,
        pool: &Pool,
        (variables, values): (&[VarIx], &[Value]),
    ) {
        for (&variable, &value) in variables.iter().zip(values) {
            let hole: Cell = self
                .heap
                .load(self.query.root + code.query.slot(variable).0);
            if hole.is(Tag::Ref) {
                let ty = code.program.query.variables[variable].ty;
                let term: Cell = (self.heap).import(pool, value, ty, Scope::ROOT, &code.program);
                self.heap.bind(hole.addr(), term);
            }
        }
    }

    #[inline]
    fn output(&self, code: &Code, position: usize) -> TypedTerm {
        view::output(code, &self.heap, self.query.root, position)
    }

    /// The outputs on their way to Rust. `terms` is a buffer for them.
    #[inline]
    pub(crate) fn outputs<'a>(&'a mut self, code: &'a Code, terms: &'a mut [Cell]) -> Exchange<'a> {
        self.heap.meter.start_reading();
        let (slots, mut at): (&[Slot], usize) = (&code.output_slots, 0);
        while at < slots.len() && at < terms.len() {
            terms[at] = self.heap.load(self.query.root + slots[at].0);
            at += 1;
        }
        Exchange::new(&mut self.heap, &code.program.types, Scope::ROOT, terms)
    }

    /// Turns register code off. Returns whether the current proof must be found again to be read.
    pub(crate) fn keep_frames(&mut self) -> bool {
        self.mode.has_elided_frames && !std::mem::replace(&mut self.mode.keeps_frames, true)
    }
}
