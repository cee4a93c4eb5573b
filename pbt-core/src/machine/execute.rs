//! The main loop.

use super::context::{Context, Usage};
use super::flow::{Break, Flow, Stop, require};
use super::frame::{Frame, Phase, Point};
use super::stack::Work;
use super::{Locals, Machine};
use crate::code::{Code, Instruction, Milestone, Op, Slot, Template};
use crate::constraint::{Constraint, Extent, ListPlace, Measure, Order, differ_plainly};
use crate::error::{Error, ErrorKind};
use crate::rules::RelIx;
use crate::term::{Addr, Cell};
use crate::types::Scalar;

impl Machine {
    /// Runs until it halts or has an error, or fails with nothing left to try.
    ///
    /// Here and in [`Machine::frequent_step`] a `match` has three cases, which compile to plain
    /// branches and are predicted better than a jump table.
    pub(super) fn execute(&mut self, code: &Code, locals: &Locals<'_>) -> Break {
        let mut next: Flow<Point> = self.stack.take_start().ok_or(Break::Fail);
        loop {
            let at: Point = match next {
                Ok(point) => point,
                Err(Break::Fail) => match self.backtrack(code) {
                    Ok(point) => point,
                    Err(ending) => return ending,
                },
                Err(ending) => return ending,
            };
            let instruction: &Instruction = &code.instructions[at.pc];
            if self.mode.is_observed
                && let Err(refusal) = self.observe(instruction, at)
            {
                next = Err(refusal);
                continue;
            }
            let frame: &Frame = &self.stack[at.frame];
            let base: Addr = frame.base;
            next = match &instruction.op {
                Op::Call(relation, args, site) => {
                    let context: Cell = self.heap.raw(base + instruction.context.0);
                    self.call(code, at, context, *relation, args, site)
                }
                Op::Return => Ok(frame.resume),
                Op::Assume {
                    atom: atom @ Template::Node(..),
                    linear,
                    inner,
                    ..
                } => {
                    let atom: Cell = self.build(atom, base);
                    self.extend_context(code, instruction, at, atom, Usage::of(*linear), *inner)
                }
                _ => self.frequent_step(code, locals, instruction, at, base),
            };
            if self.mode.is_observed && next == Err(Break::Fail) {
                self.observer.trace_failure();
            }
        }
    }

    #[inline(never)]
    fn frequent_step(
        &mut self,
        code: &Code,
        locals: &Locals<'_>,
        instruction: &Instruction,
        at: Point,
        base: Addr,
    ) -> Flow<Point> {
        match &instruction.op {
            Op::Forall { name, ty, inner } => {
                let outer: Context = self.context_at(base + instruction.context.0);
                let fresh: Cell = self.heap.name(outer.scope, *ty);
                let context: Context = Context {
                    scope: fresh.scope(),
                    ..outer
                };
                self.heap.init(base + name.0, fresh);
                self.heap.init(base + inner.0, context.cell());
                Ok(at.next())
            }
            Op::Differ(Template::Slot(slot), Template::Constant(constant), _)
                if differ_plainly(self.heap.load(base + slot.0), *constant) && self.is_quiet() =>
            {
                Ok(at.next())
            }
            Op::Label { .. } if self.heap.unbound == 0 => Ok(at.next()),
            Op::Finish(milestone) if self.store.extent() == Extent::default() => {
                self.stop_at(*milestone)
            }
            _ => self.step(code, locals, instruction, at, base),
        }
    }

    #[inline(always)]
    fn stop_at(&mut self, milestone: Milestone) -> Flow<Point> {
        Err(Break::Halt(match milestone {
            Milestone::Given => self.claim_proof().map(|()| Stop::Proof)?,
            Milestone::When => Stop::Solution,
        }))
    }

    /// The instructions that are rare or long enough to stay out of the loop.
    #[inline(never)]
    fn step(
        &mut self,
        code: &Code,
        locals: &Locals<'_>,
        instruction: &Instruction,
        at: Point,
        base: Addr,
    ) -> Flow<Point> {
        let context = |machine: &Self| machine.context_at(base + instruction.context.0);
        let posted: Option<()> = match &instruction.op {
            Op::CallTerm(callee, args, site) => {
                let head: Cell = self.heap.load(base + callee.0);
                return self.call_term(code, at, context(self).cell(), (head, args), site);
            }
            Op::Fail => return Err(Break::Fail),
            Op::Or {
                right,
                costs,
                alternatives,
                rest,
                ..
            } => return self.branch(code, at, *right, (*costs, *alternatives), *rest),
            Op::Store(slot, term) => {
                let term: Cell = self.build(term, base);
                self.heap.init(base + slot.0, term);
                Some(())
            }
            Op::Unify(left, right) => {
                let (left, right): (Cell, Cell) = (self.build(left, base), self.build(right, base));
                self.heap.unify(left, right).then_some(())
            }
            Op::Differ(left, right, ty) => {
                let (left, right): (Cell, Cell) = (self.build(left, base), self.build(right, base));
                self.store
                    .post(&mut self.heap, Constraint::Differ(left, right, *ty))
            }
            Op::Order {
                lesser,
                greater,
                strict,
                scalar,
            } => {
                let order: Order = Order {
                    lesser: self.build(lesser, base),
                    greater: self.build(greater, base),
                    strict: *strict,
                    scalar: *scalar,
                };
                match order.decided() {
                    Some(holds) if self.heap.woken.is_empty() => {
                        return require(holds).map(|()| at.next());
                    }
                    _ => self.store.post_order(&mut self.heap, order),
                }
            }
            Op::Sum(sum) if code.sums[sum.index()].scalar == Scalar::Bool => {
                return self.compare_bools(code, at, *sum);
            }
            Op::Sum(sum) => self.store.post_sum(&mut self.heap, &code.sums, *sum, base),
            // Under a certificate every scalar of the outputs is labelled, with a domain or without.
            Op::Domain(Template::Slot(_), _)
                if self.stack[at.frame].phase == Phase::Certified
                    && self.stack[at.frame].is_goal()
                    && code.is_filler(self.stack[at.frame].relation) =>
            {
                return Ok(at.next());
            }
            Op::Domain(term, scalar) => {
                let term: Cell = self.build(term, base);
                self.store.give_domain(&mut self.heap, term, *scalar);
                Some(())
            }
            Op::Ascending(list, keys) => {
                let ascending: Constraint = Constraint::Ascending {
                    previous: None,
                    list: self.build(list, base),
                    keys: *keys,
                };
                self.store.post(&mut self.heap, ascending)
            }
            // It only prunes, and costs some hundreds of bytes for each element.
            Op::Measure(..) if self.store.defers_narrowings => Some(()),
            Op::Measure(list, length, in_bytes) => {
                let measure: Measure =
                    Measure::new(self.build(list, base), self.build(length, base), *in_bytes);
                self.store
                    .post(&mut self.heap, Constraint::Measure(measure))
            }
            Op::Distinct(list, ty) => {
                let list: Cell = self.build(list, base);
                self.store.post(
                    &mut self.heap,
                    Constraint::Distinct {
                        place: ListPlace::first_of(list),
                        rest: list,
                        ty: *ty,
                    },
                )
            }
            Op::Arrive => self.arrives(at.frame, context(self)).then_some(()),
            Op::Exists(slot) => {
                self.heap
                    .assign(base + slot.0, Cell::free(context(self).scope));
                return Ok(at.next());
            }
            Op::Fresh(slot) => {
                self.heap
                    .init(base + slot.0, Cell::free(context(self).scope));
                self.heap.unbound += 1;
                return Ok(at.next());
            }
            Op::Assume {
                atom,
                args,
                linear,
                inner,
            } => {
                let head: Cell = self.build(atom, base);
                let atom: Cell = self.complete_atom(head, args, base)?;
                if !code
                    .procedure(RelIx::of_ctor(atom.ctor()))
                    .takes_hypotheses()
                {
                    let message: &str = "only an atom of a declared relation can be a hypothesis";
                    return Err(self.raise(Error::new(ErrorKind::BadRules, message)));
                }
                return self.extend_context(
                    code,
                    instruction,
                    at,
                    atom,
                    Usage::of(*linear),
                    *inner,
                );
            }
            Op::Spent => {
                let latest = context(self).hypotheses(&self.heap).next();
                return require(latest.is_some_and(|it| it.usage == Usage::Spent))
                    .map(|()| at.next());
            }
            Op::Bang { inner } => {
                return self.extend_context(
                    code,
                    instruction,
                    at,
                    Cell::NIL,
                    Usage::Barrier,
                    *inner,
                );
            }
            Op::Absorb => {
                self.absorb(context(self));
                Some(())
            }
            Op::Wait(reads, test) => return self.wait(code, at, context(self), reads, test),
            Op::Fill { .. } if self.heap.unbound == 0 => return Ok(at.next()),
            Op::Fill {
                outputs: false,
                site,
                ..
            } => return self.any(code, at, site),
            Op::Fill { slots, forced, .. } => return self.fill_outputs(code, at, slots, *forced),
            Op::Label {
                slots,
                labels,
                forced,
            } => return self.label(code, at, slots, *labels, *forced),
            Op::Drain(rest) => return self.drain_body(code, at, *rest),
            Op::FillPostponed => return self.fill_postponed(code, at),
            Op::Complete { slots, done } => return self.complete(code, at, slots, *done),
            Op::Completed => return Ok(self.completed(at)),
            Op::Finish(_) => return self.settle(code, at, Extent::default()),
            Op::SettleNegated => return self.settle(code, at, self.negation(at.frame).extent),
            Op::Stop(milestone) => return self.stop_at(*milestone),
            Op::Jump(target) => return Ok(at.at(*target)),
            Op::Work => return self.work(code, locals, at),
            Op::Refuted => return self.refuted(at),
            Op::Call(..) | Op::Return | Op::Forall { .. } => {
                unreachable!("the loop runs these itself")
            }
        };
        self.checked(posted)?;
        self.wake_unless_quiet(code, at.next())
    }

    fn work(&mut self, code: &Code, locals: &Locals<'_>, at: Point) -> Flow<Point> {
        match self.stack.work(at.frame) {
            Work::Fill(filling) => self.fill_next(code, at, filling),
            Work::Label(labelling) => self.label_next(code, at, labelling),
            Work::Settle(settling) => self.settle_next(code, at, settling),
            Work::Guess(guessing) => self.guess_next(code, at, guessing),
            Work::Job(ticket, turn) => self.run_job(code, locals, at, ticket, turn),
            Work::EarlyTest(ticket) => self.test_early(code, at, ticket),
            Work::Wander(redraw, tries) => self.wander(code, locals, at, (redraw, tries)),
            Work::Shaped(redraw) => self.shaped(code, at, redraw),
            Work::Passed(passed) => Ok(self.passed(at, passed)),
            Work::None
            | Work::Deepen(_)
            | Work::Negation(_)
            | Work::Redraw(_)
            | Work::Completion(_) => {
                unreachable!("no point leads to these records")
            }
        }
    }

    #[inline(always)]
    fn extend_context(
        &mut self,
        code: &Code,
        instruction: &Instruction,
        at: Point,
        atom: Cell,
        usage: Usage,
        inner: Slot,
    ) -> Flow<Point> {
        let base: Addr = self.stack[at.frame].base;
        let outer: Context = self.context_at(base + instruction.context.0);
        let context: Context = self.assume(outer, atom, usage, at.frame);
        self.heap.init(base + inner.0, context.cell());
        self.wake_if_woken(code, at.next())
    }

    /// Tells a contradiction in the store from an error of it.
    #[inline]
    pub(super) fn checked<T>(&mut self, outcome: Option<T>) -> Flow<T> {
        outcome.ok_or_else(|| match self.store.abandon() {
            Some(error) => self.raise(error),
            None => Break::Fail,
        })
    }
}
