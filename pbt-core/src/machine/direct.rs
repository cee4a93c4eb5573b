//! Runs register code: chains of rules that leave no choice, with no frames.
//!
//! It is used only where no certificate counts steps and no proof is wanted. What it wakes waits
//! until the chain ends, which is never later than the next check of resources.

use super::Machine;
use super::context::Context;
use super::flow::Flow;
use super::frame::{Frame, Point};
use crate::code::{Action, Code, Register, Routine, Site, Slot, Template};
use crate::constraint::{Order, Store};
use crate::lean::Each;
use crate::rules::RelIx;
use crate::term::{Addr, Cell, Heap, Scope, Tag};

/// One for each [`Register`], so that using one needs no bounds check.
pub(super) struct Registers([Cell; 1 << Register::BITS]);

impl Registers {
    pub(super) fn new() -> Box<Self> {
        Box::new(Self([Cell::NIL; 1 << Register::BITS]))
    }

    #[inline(always)]
    fn get(&self, register: Register) -> Cell {
        self.0[usize::from(register)]
    }

    #[inline(always)]
    fn set(&mut self, register: Register, term: Cell) {
        self.0[usize::from(register)] = term;
    }

    /// Sets the registers from `first` on to a node's fields.
    #[inline(always)]
    fn unpack(&mut self, heap: &Heap, node: Cell, first: Register) {
        if node.arity() == 2 {
            let [left, right]: [Cell; 2] = heap.pair(node);
            self.set(first, left);
            self.set(first.wrapping_add(1), right);
            return;
        }
        for (register, position) in (first..=Register::MAX).zip(0..node.arity()) {
            self.set(register, heap.arg(node, position));
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Proved,
    Failed,
    /// The last relation called is left to prove, of the arguments in the registers.
    Unfinished,
}

impl Machine {
    /// As [`Machine::call`], for a relation that has register code.
    #[inline(never)]
    pub(super) fn call_directly(
        &mut self,
        code: &Code,
        at: Point,
        context: Cell,
        relation: RelIx,
        args: &[Template],
        site: &Site,
    ) -> Flow<Point> {
        let caller: Addr = self.stack[at.frame].base;
        for (register, arg) in (0..=Register::MAX).zip(args) {
            let term: Cell = self.build(arg, caller);
            self.scratch.registers.set(register, term);
        }
        let (ending, relation): (Ending, RelIx) =
            self.run_chain(code, relation, Context::of(context).scope);
        self.checked((ending != Ending::Failed).then_some(()))?;
        let is_quiet: bool = self.is_quiet();
        if ending == Ending::Proved {
            return if is_quiet {
                Ok(at.next())
            } else {
                self.wake(code, at.next())
            };
        }
        let procedure = code.procedure(relation);
        let args: &[Cell] = &self.scratch.registers.0[..procedure.arity as usize];
        if !is_quiet {
            let atom: Cell = self.heap.node(relation.as_ctor(), args);
            let frame: Frame = self.goal_frame(context, atom, at.frame, at.next());
            let next: Point = Point {
                pc: Routine::Call.pc(),
                frame: self.stack.push(frame),
            };
            return self.wake(code, next);
        }
        let base: Addr = self.heap.allocate(procedure.slots);
        self.heap.init(base + Slot::CONTEXT.0, context);
        for (position, &arg) in (0..).zip(args) {
            self.heap
                .init(base + Slot::argument(position).0, self.heap.deref(arg));
        }
        self.enter(code, at, relation, base, site)
    }

    /// Also gives the last relation called.
    ///
    /// The loop has three cases, which compile to plain branches. With more it would take a jump
    /// table, which is predicted badly.
    #[inline(always)]
    fn run_chain(&mut self, code: &Code, mut relation: RelIx, scope: Scope) -> (Ending, RelIx) {
        // The general machine takes the step at which resources are checked.
        let allowance: u64 = self.budget.unchecked_fuel();
        let Self {
            heap,
            scratch,
            store,
            ..
        } = self;
        let (registers, actions): (&mut Registers, &[Action]) =
            (&mut scratch.registers, &code.direct.actions);
        let mut left: u64 = allowance;
        let mut next: usize = code.direct.entries[relation.index()] as usize;
        let ending: Ending = loop {
            let action: &Action = &actions[next];
            next += 1;
            match *action {
                _ if left == 0 => break Ending::Unfinished,
                Action::Test {
                    source,
                    first,
                    otherwise,
                    functor,
                } => {
                    let term: Cell = heap.deref(registers.get(source));
                    if term.has_functor_of(functor) {
                        registers.unpack(heap, term, first);
                    } else if term.is(Tag::Node) {
                        next = otherwise as usize;
                    } else {
                        break Ending::Unfinished;
                    }
                }
                Action::Build {
                    target,
                    fields,
                    functor,
                } => {
                    let field = |heap: &mut Heap, position: usize| {
                        heap.deref(registers.get(fields[position]))
                    };
                    let node: Cell = match functor.arity() {
                        2 => heap.build_pair(
                            functor,
                            [registers.get(fields[0]), registers.get(fields[1])],
                        ),
                        arity => heap.build_node(functor, arity as usize, field),
                    };
                    registers.set(target, node);
                }
                Action::Call {
                    callee,
                    entry,
                    target,
                    source,
                } => {
                    registers.set(target, registers.get(source));
                    (relation, next, left) = (callee, entry as usize, left - 1);
                }
                _ => {
                    if let Some(ending) =
                        registers.perform(heap, store, &actions[next - 1..], scope)
                    {
                        break ending;
                    }
                }
            }
        };
        left -= u64::from(ending == Ending::Proved);
        self.budget.fuel -= allowance - left;
        self.mode.has_elided_frames |= left < allowance;
        (ending, relation)
    }
}

impl Registers {
    /// Runs the first of the actions, which is none of the commonest three.
    #[inline(never)]
    fn perform(
        &mut self,
        heap: &mut Heap,
        store: &mut Store,
        actions: &[Action],
        scope: Scope,
    ) -> Option<Ending> {
        let holds: bool = match actions[0] {
            Action::Node {
                source,
                first,
                functor,
            } => {
                let node: Option<Cell> = heap.as_node(self.get(source), functor, scope);
                node.inspect(|&node| self.unpack(heap, node, first))
                    .is_some()
            }
            Action::Constant(source, constant) => heap.unify(self.get(source), constant),
            Action::Same(left, right) => heap.unify(self.get(left), self.get(right)),
            Action::Less {
                lesser,
                greater,
                strict,
                scalar,
            } => {
                let [lesser, greater]: [Cell; 2] =
                    [lesser, greater].each(|side| heap.deref(self.get(side)));
                let order: Order = Order {
                    lesser,
                    greater,
                    strict,
                    scalar,
                };
                order
                    .decided()
                    .unwrap_or_else(|| store.post_order(heap, order).is_some())
            }
            Action::Fresh(target) => return self.set_and_go_on(target, heap.lone_variable(scope)),
            Action::Load(target, constant) => return self.set_and_go_on(target, constant),
            Action::Move { target, source } => return self.set_and_go_on(target, self.get(source)),
            Action::Proved => return Some(Ending::Proved),
            Action::Failed => false,
            Action::HandBack => return Some(Ending::Unfinished),
            Action::Test { .. } | Action::Build { .. } | Action::Call { .. } => {
                unreachable!("the loop runs these itself")
            }
        };
        match actions.get(1) {
            _ if !holds => Some(Ending::Failed),
            Some(Action::Proved) => Some(Ending::Proved),
            _ => None,
        }
    }

    fn set_and_go_on(&mut self, register: Register, term: Cell) -> Option<Ending> {
        self.set(register, term);
        None
    }
}
