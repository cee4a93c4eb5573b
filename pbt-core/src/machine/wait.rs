//! Tests: goals that wait for ground terms. They are Rust blocks, `not`, and the sorting of sets.

use super::choice::Alternative;
use super::context::{Context, Hypothesis, Usage};
use super::flow::{Break, Flow, Stop, require};
use super::frame::{Frame, FrameIx, Kind, Phase, Point};
use super::guess::Guessing;
use super::job::Postponed;
use super::panics::as_block;
use super::stack::Work;
use super::{Limits, Locals, Machine};
use crate::code::{Code, Op, Pc, Routine, Slot, Test};
use crate::constraint::{Constraint, Extent, Ticket};
use crate::convert::Exchange;
use crate::error::{Error, ErrorKind};
use crate::rules::{Callee, RustCall};
use crate::term::{Addr, Cell, Heap, Scope, Tag};
use crate::types::TypeIx;
use crate::value::{ExportMemo, Pool, Value};

/// What the store and the stack held before a negated goal.
#[derive(Clone, Copy, Debug)]
pub(super) struct Negation {
    pub(super) extent: Extent,
    choices: u32,
}

impl Machine {
    /// Goes on to `next`, and pays for `wake` only if a binding woke something.
    #[inline(always)]
    pub(super) fn wake_if_woken(&mut self, code: &Code, next: Point) -> Flow<Point> {
        if self.heap.woken.is_empty() {
            Ok(next)
        } else {
            self.wake(code, next)
        }
    }

    /// As [`Machine::wake_if_woken`], after the store may have changed too.
    #[inline(always)]
    pub(super) fn wake_unless_quiet(&mut self, code: &Code, next: Point) -> Flow<Point> {
        if self.is_quiet() {
            Ok(next)
        } else {
            self.wake(code, next)
        }
    }

    #[inline(always)]
    pub(super) fn is_quiet(&self) -> bool {
        self.heap.woken.is_empty() && self.store.is_quiet(&self.heap)
    }

    /// Propagates, and puts the jobs that became ready before `next`.
    #[inline(never)]
    pub(super) fn wake(&mut self, code: &Code, mut next: Point) -> Flow<Point> {
        let outcome: Option<()> = self.store.propagate(&mut self.heap, &code.sums);
        self.checked(outcome)?;
        if self.store.take_delayed()
            && self.mode.schedule.has_preferences
            && self.stack[next.frame].phase == Phase::Certified
            && !(next.pc == Routine::Work.pc()
                && matches!(self.stack.work(next.frame), Work::Guess(_)))
        {
            next = self
                .stack
                .helper(Work::Guess(Guessing::FIRST), next.frame, next);
        }
        Ok(if self.store.has_ready() {
            self.schedule_woken(next)
        } else {
            next
        })
    }

    pub(super) fn slots(&self, reads: &[(Slot, TypeIx)], base: Addr) -> Vec<Cell> {
        reads
            .iter()
            .map(|(slot, _)| self.heap.load(base + slot.0))
            .collect()
    }

    pub(super) fn wait(
        &mut self,
        code: &Code,
        at: Point,
        mut context: Context,
        reads: &[(Slot, TypeIx)],
        test: &Test,
    ) -> Flow<Point> {
        let frame: Frame = self.stack[at.frame];
        let is_certified: bool = frame.phase == Phase::Certified;
        let mut terms: Vec<Cell> = self.slots(reads, frame.base);
        match *test {
            Test::Not(_, ref relevant) => {
                // The negation sees the hypotheses as they are now, whenever it runs.
                let matters = |hypothesis: &Hypothesis| {
                    hypothesis.available
                        && relevant.iter().any(|&relation| hypothesis.is_of(relation))
                };
                let kept: Vec<Hypothesis> =
                    context.hypotheses(&self.heap).filter(matters).collect();
                context = Context {
                    scope: context.scope,
                    ..Context::default()
                };
                for hypothesis in kept.iter().rev() {
                    context = self.assume(context, hypothesis.atom, hypothesis.usage, at.frame);
                    terms.push(hypothesis.atom);
                }
            }
            // Drawing keys and sorting them is quick, but would enumerate a set once for each order,
            // and seldom hit one that is given, or the rest of one that the rules have begun.
            Test::Collect(set, keys)
                if !(is_certified
                    && self.mode.schedule.has_preferences
                    && self.heap.load(frame.slot(set)).is(Tag::Ref)
                    && !self
                        .store
                        .follows_a_key(&self.heap, self.heap.load(frame.slot(set)))) =>
            {
                require(self.heap.unify(Cell::reference(frame.slot(set)), terms[0]))?;
                let ascending: Constraint = Constraint::Ascending {
                    previous: None,
                    list: terms[0],
                    keys,
                };
                let posted: Option<()> = self.store.post(&mut self.heap, ascending);
                self.checked(posted)?;
                return self.wake(code, at.next());
            }
            Test::Collect(..) | Test::Rust(..) => {}
        }
        let is_early: bool =
            is_certified && self.mode.schedule.tests_early && !matches!(test, Test::Collect(..));
        let agenda = frame.agenda.filter(|_| is_early);
        let ticket: Ticket = (self.jobs).add(
            &mut self.heap,
            Postponed::Test(context),
            (at, frame.advice),
            agenda,
        );
        let terms: Cell = self.heap.list(&terms);
        let posted: Option<()> = self
            .store
            .post(&mut self.heap, Constraint::Wait(terms, ticket));
        self.checked(posted)?;
        let next: Point = match is_early && agenda.is_none() && !self.store.has_ready() {
            true => self
                .stack
                .helper(Work::EarlyTest(ticket), at.frame, at.next()),
            false => at.next(),
        };
        self.wake(code, next)
    }

    pub(super) fn run_test(
        &mut self,
        code: &Code,
        locals: &Locals<'_>,
        at: Point,
        ticket: Ticket,
        context: Context,
    ) -> Flow<Point> {
        // An exhausted meter makes any term look ground.
        self.check_meter(code)?;
        self.jobs.start(&mut self.heap, ticket);
        let (origin, resume): (Point, Point) =
            (self.jobs.get(ticket).origin, self.stack[at.frame].resume);
        let base: Addr = self.stack[origin.frame].base;
        let (reads, test) = test_at(code, origin.pc);
        let args: Vec<Cell> = self.slots(reads, base);
        let (slot, result): (Slot, Cell) = match *test {
            Test::Not(relation, _) => {
                let goal: Cell = self.heap.node(relation.as_ctor(), &args);
                return Ok(self.negate(context, goal, at.frame, resume));
            }
            Test::Collect(slot, keys) => (
                slot,
                self.heap
                    .collect(args[0], &code.program.types, keys.list_type),
            ),
            Test::Rust(callee, slot) => {
                let result: Result<Cell, Error> =
                    self.call_rust(code, locals, callee, context.scope, &args);
                // The test of a type's `from` is waiting too, and will refuse the same view.
                require(
                    !result
                        .as_ref()
                        .is_err_and(|it| it.kind() == ErrorKind::Refused),
                )?;
                (slot, result.map_err(|error| self.raise(error))?)
            }
        };
        require(self.heap.unify(Cell::reference(base + slot.0), result))?;
        self.wake(code, resume)
    }

    pub(super) fn call_rust(
        &mut self,
        code: &Code,
        locals: &Locals<'_>,
        callee: Callee,
        scope: Scope,
        args: &[Cell],
    ) -> Result<Cell, Error> {
        let mut exchange: Exchange<'_> =
            Exchange::new(&mut self.heap, &code.program.types, scope, args);
        as_block(|| match callee {
            Callee::Static(hook) => hook(&mut exchange),
            Callee::Local(index) => locals[index as usize](&mut exchange),
        })
    }

    /// A frame whose one argument is the goal `atom`, for a routine to call.
    pub(super) fn goal_frame(
        &mut self,
        context: Cell,
        atom: Cell,
        like: FrameIx,
        resume: Point,
    ) -> Frame {
        let base: Addr = self.heap.allocate(2);
        self.heap.init(base + Slot::CONTEXT.0, context);
        self.heap.init(base + Slot::argument(0).0, atom);
        Frame {
            resume,
            base,
            kind: Kind::Helper,
            ..self.stack[like]
        }
    }

    /// Starts on a negated goal, leaving the way on as the last thing to try.
    fn negate(&mut self, context: Context, goal: Cell, like: FrameIx, resume: Point) -> Point {
        let frame: Frame = self.goal_frame(context.cell(), goal, like, resume);
        let negation: Negation = Negation {
            extent: self.store.extent(),
            choices: self.stack.choices.len() as u32,
        };
        let start: Point = self.stack.push_work(frame, Work::Negation(negation));
        self.push_choice(self.choice_mark(), Alternative::Negated(resume));
        start.at(Routine::Negate.pc())
    }

    pub(super) fn negation(&self, frame: FrameIx) -> Negation {
        match self.stack.work(frame) {
            Work::Negation(negation) => negation,
            _ => unreachable!("only a negation runs this routine"),
        }
    }

    pub(super) fn refuted(&mut self, at: Point) -> Flow<Point> {
        self.stack.cut(self.negation(at.frame).choices as usize);
        Err(Break::Fail)
    }

    /// For the kernel: whether a ground atom has no proof from these hypotheses, which are
    /// outermost first and marked if linear. `scope` has the types of the fresh constants.
    pub(crate) fn refutes(
        &mut self,
        code: &Code,
        locals: &Locals<'_>,
        (pool, scope): (&Pool, &[TypeIx]),
        atom: Value,
        hypotheses: &[(Value, bool)],
    ) -> Result<bool, Error> {
        self.clear(Limits::NONE);
        self.refuel();
        self.stack[FrameIx::QUERY].phase = Phase::Free;
        let scope: Scope = open_scope(&mut self.heap, scope);
        let import = |heap: &mut Heap, atom: Value| {
            heap.import(pool, atom, code.goal_type, scope, &code.program)
        };
        let mut context: Context = Context {
            scope,
            ..Context::default()
        };
        for &(hypothesis, linear) in hypotheses {
            let hypothesis: Cell = import(&mut self.heap, hypothesis);
            context = self.assume(context, hypothesis, Usage::of(linear), FrameIx::QUERY);
        }
        let done: Point = Point {
            pc: Routine::Solution.pc(),
            frame: FrameIx::QUERY,
        };
        let goal: Cell = import(&mut self.heap, atom);
        let start: Point = self.negate(context, goal, FrameIx::QUERY, done);
        self.stack.start_at(start);
        Ok(self.run(code, locals)? == Stop::Solution)
    }

    /// For the kernel: the result of a Rust block on these values.
    pub(crate) fn evaluate(
        &mut self,
        code: &Code,
        locals: &Locals<'_>,
        (pool, scope): (&mut Pool, &[TypeIx]),
        call: &RustCall,
        reads: &[(Value, TypeIx)],
    ) -> Result<Value, Error> {
        self.clear(Limits::NONE);
        self.refuel();
        let scope: Scope = open_scope(&mut self.heap, scope);
        let import = |&(value, ty): &(Value, TypeIx)| {
            self.heap.import(pool, value, ty, scope, &code.program)
        };
        let args: Vec<Cell> = reads.iter().map(import).collect();
        let result: Cell = self.call_rust(code, locals, call.callee, scope, &args)?;
        let value: Option<Value> =
            self.heap
                .export(result, scope, pool, &mut ExportMemo::default());
        self.heap.meter.check_reading()?;
        value.ok_or_else(|| {
            Error::new(
                ErrorKind::BadValue,
                format!("`{}` gave a term with a hole", call.source),
            )
        })
    }
}

fn open_scope(heap: &mut Heap, types: &[TypeIx]) -> Scope {
    types
        .iter()
        .fold(Scope::ROOT, |outer, &ty| heap.name(outer, ty).scope())
}

/// What the test at `site` reads and does.
pub(super) fn test_at(code: &Code, site: Pc) -> (&[(Slot, TypeIx)], &Test) {
    match &code.instructions[site].op {
        Op::Wait(reads, test) => (reads, test),
        _ => unreachable!("a test comes from its instruction"),
    }
}
