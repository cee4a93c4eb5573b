//! Guessing at equations outside the pattern fragment, such as `body(ty) == Arrow(a, b)`.
//!
//! Left waiting, these pile up in a large random proof, and their conflicts show only at its end.
//! So a guided search settles each at once, as Huet's algorithm does: the unknown function returns
//! an argument, starts as the other side does, or ignores the arguments that are in the way.

use super::Machine;
use super::choice::Alternative;
use super::flow::{Break, Flow, require};
use super::frame::{Frame, FrameIx, Point};
use super::stack::Work;
use crate::code::{Code, Routine, Slot};
use crate::constraint::Constraint;
use crate::lean::Each;
use crate::term::{Cell, Mark, Scope, Tag, Walk};
use crate::types::{CtorIx, TypeIx};

/// How many of the latest goals are searched to learn the type of an equation.
const GOALS_SEARCHED: usize = 3;

/// The ways other than returning an argument, which is a position counted from the last.
const IMITATE: Cell = Cell::leaf(CtorIx::FIRST);
const IGNORE: Cell = Cell::leaf(CtorIx::CONS);

/// Solving one equation can raise others without end.
const MOST_IN_A_ROW: u32 = 48;

#[derive(Clone, Copy, Debug)]
pub(super) struct Guessing {
    /// The guesses that this one follows.
    made: u32,
    /// A part that is outside the pattern fragment, and the other side of its equation.
    sides: [Cell; 2],
}

impl Guessing {
    pub(super) const FIRST: Self = Self {
        made: 0,
        sides: [Cell::NIL; 2],
    };
}

impl Machine {
    pub(super) fn guess_next(&mut self, code: &Code, at: Point, guessing: Guessing) -> Flow<Point> {
        let resume: Point = self.stack[at.frame].resume;
        self.heap.tick(self.store.extent().constraints.into());
        let Some([flexible, other]) = self.stuck_equation() else {
            return self.wake(code, resume);
        };
        self.burn(code)?;
        let function: Cell = self.heap.head(flexible);
        let result: Option<TypeIx> = self.result_type(code, function);
        let arguments = (0..).zip(self.heap.spine(flexible).into_iter().rev());
        let projections = arguments.filter(|&(_, (_, ty))| Some(ty) == result);
        let mut ways: Vec<Cell> = projections
            .filter_map(|(position, _)| Cell::small(position))
            .collect();
        // A function that started as a term with itself inside would never end.
        let may_imitate: bool = !self.heap.head(other).is(Tag::Ref)
            && !self.heap.unknowns(&[other]).contains(&function);
        ways.extend(may_imitate.then_some(IMITATE).into_iter().chain([IGNORE]));
        for at in 0..ways.len() {
            let other: usize = at + self.strategy.choose(ways.len() - at);
            ways.swap(at, other);
        }
        // These ways are not all that the equation has.
        self.budget.omissions.skipped = true;
        require(guessing.made < MOST_IN_A_ROW)?;
        let ways: Cell = self.heap.list(&ways);
        let next: Guessing = Guessing {
            made: guessing.made + 1,
            sides: [flexible, other],
        };
        self.stack.helper(Work::Guess(next), at.frame, resume);
        self.try_guesses(code, ways)
    }

    /// Of a waiting equation: a part that is outside the pattern fragment, and the other side.
    fn stuck_equation(&mut self) -> Option<[Cell; 2]> {
        self.store.waiting(0).find_map(|constraint| {
            let Constraint::Equal(left, right) = constraint else {
                return None;
            };
            let [left, right]: [Cell; 2] = [left, right].each(|side| self.heap.resolve(side));
            let whole = [[left, right], [right, left]]
                .into_iter()
                .find(|&[side, _]| self.heap.is_beyond_patterns(side));
            whole.or_else(|| {
                self.heap
                    .part_beyond_patterns(&[left, right])
                    .map(|part| [part; 2])
            })
        })
    }

    /// The type of the unknown function's applications, if a recent goal has one.
    fn result_type(&mut self, code: &Code, function: Cell) -> Option<TypeIx> {
        let goals = self
            .stack
            .frames()
            .iter()
            .rev()
            .filter(|frame| frame.is_goal());
        let walk: &mut Walk = &mut self.scratch.walk;
        for goal in goals.take(GOALS_SEARCHED).copied().collect::<Vec<Frame>>() {
            for (at, &ty) in (0..).zip(&code.program.relations[goal.relation].parameters) {
                walk.push((Cell::reference(goal.slot(Slot::argument(at))), ty));
                while let Some((term, ty)) = walk.next(&mut self.heap) {
                    if term.is(Tag::Apply) && self.heap.head(term) == function {
                        walk.clear();
                        return Some(ty);
                    } else if !term.is_closed() {
                        walk.enter(&self.heap, code, (term, ty));
                    }
                }
            }
        }
        None
    }

    /// Tries the first of a list of ways for the equation of the latest frame.
    pub(super) fn try_guesses(&mut self, code: &Code, ways: Cell) -> Flow<Point> {
        let frame: FrameIx = self.stack.latest();
        let Work::Guess(Guessing {
            sides: [flexible, other],
            ..
        }) = self.stack.work(frame)
        else {
            unreachable!("only a guess leaves this choice");
        };
        let next: Point = Point {
            pc: Routine::Work.pc(),
            frame,
        };
        // Reducing terms may have woken something, which must not be lost by backtracking.
        let outcome: Option<()> = self.store.propagate(&mut self.heap, &code.sums);
        self.checked(outcome)?;
        let flexible: Cell = self.heap.resolve(flexible);
        if !self.is_quiet() || !self.heap.head(flexible).is(Tag::Ref) {
            return self.wake(code, next);
        }
        let (way, mark): (Cell, Mark) = (self.heap.arg(ways, 0), self.choice_mark());
        if self.heap.arg(ways, 1) != Cell::NIL {
            self.push_choice(mark, Alternative::Guesses(self.heap.arg(ways, 1)));
        }
        if way == IGNORE {
            self.heap.make_pattern(flexible);
            return self.wake(code, next);
        }
        let body: Cell = self.heap.open_head(flexible, true);
        let scope: Scope = self.heap.raw(body.addr()).scope();
        let guessed: bool = if way != IMITATE {
            let argument: Cell = self
                .heap
                .names(scope)
                .nth(way.small_value() as usize)
                .ok_or(Break::Fail)?;
            self.heap.unify(body, argument)
        } else if other.is(Tag::Node) && other.arity() > 0 {
            self.heap
                .as_node(
                    body,
                    Cell::node(other.ctor(), other.arity(), other.addr()),
                    scope,
                )
                .is_some()
        } else {
            self.heap.unify(body, other)
        };
        require(guessed)?;
        self.wake(code, next)
    }
}
