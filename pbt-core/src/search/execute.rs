//! The main loop.

use super::context::{Context, Usage};
use super::frame::{Frame, Phase, Point};
use super::machine::{Locals, Machine, Stop};
use crate::code::{Code, Instruction, Milestone, Op, Slot, Template};
use crate::constraint::{Constraint, Extent, Order};
use crate::error::ErrorKind;
use crate::fpc::Inference;
use crate::rules::RelIx;
use crate::term::{Addr, Cell};

impl Machine {
    /// Here and in [`Machine::frequent_step`] a `match` has three cases, which compile to plain
    /// branches and are predicted better than a jump table.
    pub(super) fn execute(&mut self, code: &Code, locals: &Locals<'_>) -> Stop {
        let mut next: Option<Point> = self.point.take();
        loop {
            let at: Point = match next.map_or_else(|| self.backtrack(code), Ok) {
                Ok(point) => point,
                Err(stop) => return stop,
            };
            let instruction: &Instruction = &code.instructions[at.pc];
            if self.observed && self.observe(instruction, at).is_none() {
                next = None;
                continue;
            }
            let frame: &Frame = &self.frames[at.frame];
            let base: Addr = frame.base;
            next = match &instruction.op {
                Op::Call(relation, args, site) => self.call(
                    code,
                    at,
                    self.heap.raw(base + instruction.context.0),
                    *relation,
                    args,
                    site,
                ),
                Op::Return => Some(frame.resume),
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
            if self.observed && next.is_none() {
                self.trace_failure();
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
    ) -> Option<Point> {
        match &instruction.op {
            Op::Forall { name, ty, inner } => {
                let outer: Context = self.context_at(base + instruction.context.0);
                let fresh: Cell = self.heap.name(outer.scope, *ty);
                self.heap.init(base + name.0, fresh);
                self.heap.init(
                    base + inner.0,
                    Context {
                        scope: fresh.scope(),
                        ..outer
                    }
                    .cell(),
                );
                Some(at.next())
            }
            Op::Label { .. } if self.heap.unbound == 0 => Some(at.next()),
            Op::Finish(milestone) if self.store.extent() == Extent::default() => {
                self.stop_at(*milestone)
            }
            _ => self.step(code, locals, instruction, at, base),
        }
    }

    #[inline(always)]
    fn stop_at(&mut self, milestone: Milestone) -> Option<Point> {
        self.halt = Some(match milestone {
            Milestone::Given => self.claim_proof().map(|()| Stop::Proof)?,
            Milestone::When => Stop::Solution,
        });
        None
    }

    #[cold]
    fn observe(&mut self, instruction: &Instruction, at: Point) -> Option<()> {
        self.trace_step(at)?;
        if self.frames[at.frame].phase == Phase::Certified {
            for &connective in &instruction.notes.connectives {
                self.consult(Inference::Connective(connective))?;
            }
        }
        Some(())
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
    ) -> Option<Point> {
        let context = |machine: &Self| machine.context_at(base + instruction.context.0);
        let posted: Option<()> = match &instruction.op {
            Op::CallTerm(callee, args, site) => {
                let atom: Cell = self.complete_atom(self.heap.load(base + callee.0), args, base)?;
                return self.call_atom(code, at, context(self).cell(), atom, site);
            }
            Op::Fail => return None,
            Op::Or {
                right,
                costs,
                alternatives,
                ..
            } => return self.branch(code, at, *right, *costs, *alternatives),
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
                let (lesser, greater): (Cell, Cell) =
                    (self.build(lesser, base), self.build(greater, base));
                let order: Order = Order {
                    lesser,
                    greater,
                    strict: *strict,
                    scalar: *scalar,
                };
                match order.decided() {
                    Some(holds) if self.heap.woken.is_empty() => return holds.then(|| at.next()),
                    _ => self.store.post_order(&mut self.heap, order),
                }
            }
            Op::Sum(sum) => self.store.post_sum(&mut self.heap, &code.sums, *sum, base),
            Op::Domain(term, scalar) => {
                let term: Cell = self.build(term, base);
                self.store.give_domain(&mut self.heap, term, *scalar);
                Some(())
            }
            Op::Ascending(list, keys) => {
                let list: Cell = self.build(list, base);
                self.store.post(
                    &mut self.heap,
                    Constraint::Ascending {
                        previous: None,
                        list,
                        keys: *keys,
                    },
                )
            }
            Op::Exists(slot) => {
                self.heap
                    .assign(base + slot.0, Cell::free(context(self).scope));
                return Some(at.next());
            }
            Op::Fresh(slot) => {
                self.heap
                    .init(base + slot.0, Cell::free(context(self).scope));
                self.heap.unbound += 1;
                return Some(at.next());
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
                    return self.fail_with(ErrorKind::BadRules, message.to_owned());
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
                let spent: bool = self.hypotheses(context(self)).next()?.usage == Usage::Spent;
                return spent.then(|| at.next());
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
            Op::Wait(reads, work) => self.wait(at, context(self), reads, work),
            Op::Fill { .. } if self.heap.unbound == 0 => return Some(at.next()),
            Op::Fill {
                slots,
                site,
                outputs,
                forced,
            } => return self.fill(code, at, slots, site, *outputs, *forced),
            Op::Label {
                slots,
                labels,
                forced,
            } => return self.label(code, at, slots, *labels, *forced),
            Op::Settle(saved) => return self.settle(code, at, Some(base + saved.0)),
            Op::Finish(_) => return self.settle(code, at, None),
            Op::Stop(milestone) => return self.stop_at(*milestone),
            Op::Jump(target) => return Some(at.at(*target)),
            Op::FillNext => return self.fill_next(code, at),
            Op::LabelNext => return self.label_next(code, at),
            Op::SettleNext => return self.settle_next(code, at),
            Op::GuessNext => return self.guess_next(code, at),
            Op::RunTask => return self.run_task(code, locals, at),
            Op::Negate => return self.negate(at),
            Op::Refuted => return self.refuted(at),
            Op::Call(..) | Op::Return | Op::Forall { .. } => {
                unreachable!("the loop runs these itself")
            }
        };
        self.checked(posted)?;
        if self.heap.woken.is_empty() && self.store.is_quiet(&self.heap) {
            Some(at.next())
        } else {
            self.wake(code, at.next())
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
    ) -> Option<Point> {
        let base: Addr = self.frames[at.frame].base;
        let context: Context = self.assume(
            self.context_at(base + instruction.context.0),
            atom,
            usage,
            at.frame,
        );
        self.heap.init(base + inner.0, context.cell());
        self.wake_if_woken(code, at.next())
    }

    /// Takes over the store's error, if that is why it failed.
    #[inline]
    pub(super) fn checked<T>(&mut self, outcome: Option<T>) -> Option<T> {
        if outcome.is_none() {
            self.store.drop_pending();
            self.error = self.error.take().or(self.store.error.take());
        }
        outcome
    }
}
