//! Guessing at equations outside the pattern fragment, such as `body(ty) == Arrow(a, b)`.
//!
//! Left waiting, these pile up in a large random proof, and their conflicts show only at its end.
//! So a guided search settles each at once, as Huet's algorithm does: the unknown function returns
//! an argument, starts as the other side does, or ignores the arguments that are in the way.

use super::Guide;
use crate::code::{Code, Pc, Slot};
use crate::constraint::Constraint;
use crate::search::choice::Alternative;
use crate::search::frame::{Frame, Point};
use crate::search::machine::Machine;
use crate::term::{Cell, Mark, Scope, Tag};
use crate::types::{CtorIx, Shape, TypeIx};

/// How many of the latest goals are searched to learn the type of an equation.
const GOALS_SEARCHED: usize = 3;

/// The ways other than returning an argument, which is a position counted from the last.
const IMITATE: Cell = Cell::leaf(CtorIx::FIRST);
const IGNORE: Cell = Cell::leaf(CtorIx::CONS);

/// Solving one equation can raise others without end.
const MOST_IN_A_ROW: u32 = 48;

impl Machine {
    /// The frame's first slot counts the guesses that it follows.
    pub(in crate::search) fn guess_next(&mut self, code: &Code, at: Point) -> Option<Point> {
        let resume: Point = self.frames[at.frame].resume;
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
        if let Guide::Random(random) = &mut self.guide {
            random.partial = true;
            random.dice.shuffle(&mut ways);
        }
        let made: u32 = self.heap.raw(self.frames[at.frame].base).halves().1;
        (made < MOST_IN_A_ROW).then_some(())?;
        let ways: Cell = self.heap.list(&ways);
        self.helper(
            Pc::GUESS_NEXT,
            at.frame,
            resume,
            &[Cell::pair(0, made + 1), flexible, other],
        );
        self.try_guesses(code, ways)
    }

    /// Of a waiting equation: a part that is outside the pattern fragment, and the other side.
    fn stuck_equation(&mut self) -> Option<[Cell; 2]> {
        self.store.waiting(0).find_map(|constraint| {
            let Constraint::Equal(left, right) = constraint else {
                return None;
            };
            let [left, right]: [Cell; 2] = [left, right].map(|side| self.heap.resolve(side));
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
        let goals = self.frames.iter().rev().filter(|frame| frame.is_goal());
        let arguments = |frame: &Frame| {
            let (frame, types): (Frame, &[TypeIx]) =
                (*frame, &code.program.relations[frame.relation].parameters);
            (0..)
                .zip(types)
                .map(move |(at, &ty)| (Cell::reference(frame.slot(Slot::argument(at))), ty))
        };
        let mut pending: Vec<(Cell, TypeIx)> =
            goals.take(GOALS_SEARCHED).flat_map(arguments).collect();
        pending.reverse();
        while let Some((term, ty)) = pending.pop() {
            let term: Cell = self.heap.resolve(term);
            match (term.tag(), code.program.types.shape(ty)) {
                _ if term.is_closed() => {}
                (Tag::Apply, _) if self.heap.head(term) == function => return Some(ty),
                (Tag::Apply, _) => pending.extend(self.heap.spine(term)),
                (Tag::Lambda, Shape::Function { result, .. }) => {
                    pending.push((self.heap.arg(term, 1), *result))
                }
                (Tag::Node, _) => {
                    let field = |at: u32| {
                        (
                            self.heap.arg(term, at),
                            code.program.field_type(ty, term.ctor(), at as usize),
                        )
                    };
                    pending.extend((0..term.arity()).map(field));
                }
                _ => {}
            }
        }
        None
    }

    /// Tries the first of a list of ways for the equation of the latest frame.
    pub(in crate::search) fn try_guesses(&mut self, code: &Code, ways: Cell) -> Option<Point> {
        let next: Point = Point {
            pc: Pc::GUESS_NEXT,
            frame: self.latest(),
        };
        // Reducing terms may have woken something, which must not be lost by backtracking.
        let outcome: Option<()> = self.store.propagate(&mut self.heap, &code.sums);
        self.checked(outcome)?;
        let [flexible, other]: [Cell; 2] =
            [1, 2].map(|slot| self.heap.raw(self.frames[next.frame].base + slot));
        let flexible: Cell = self.heap.resolve(flexible);
        if !self.store.is_quiet(&self.heap)
            || !self.heap.woken.is_empty()
            || !self.heap.head(flexible).is(Tag::Ref)
        {
            return self.wake(code, next);
        }
        let (way, mark): (Cell, Mark) = (self.heap.arg(ways, 0), self.heap.mark());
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
            let argument: Cell = self.heap.names(scope).nth(way.small_value() as usize)?;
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
        guessed.then_some(())?;
        self.wake(code, next)
    }
}
