//! Constraints that wait for the shape of a term.

use super::order::Order;
use super::store::{Change, Constraint, ConstraintIx, Event, Store, Ticket};
use crate::term::{Cell, Heap, Tag, Wake, WatchIx};
use crate::types::{Scalar, TypeIx};

/// What orders the list of a set or map.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Keys {
    pub(crate) list_type: TypeIx,
    pub(crate) key_type: TypeIx,
    /// Set if comparing two keys can be left to [`Order`].
    pub(crate) scalar: Option<Scalar>,
    /// The key is the first half of each element.
    pub(crate) paired: bool,
}

impl Store {
    /// Decides a constraint on terms, or leaves it waiting.
    pub(crate) fn post(&mut self, heap: &mut Heap, constraint: Constraint) -> Option<()> {
        match constraint {
            Constraint::Differ(left, right, _) => self.differ(heap, left, right, constraint),
            Constraint::Equal(left, right) => heap.unify(left, right).then_some(()),
            Constraint::Ascending {
                previous,
                list,
                keys,
            } => self.ascend(heap, previous, list, keys),
            Constraint::Precedes(first, second, ty) => self.precede(heap, first, second, ty),
            Constraint::Distinct { place, rest, ty } => self.distinguish(heap, place, rest, ty),
            Constraint::Unique { place, element, ty } => self.single_out(heap, place, element, ty),
            Constraint::Measure(measure) => self.measure(heap, measure),
            Constraint::Wait(terms, ticket) => self.wait(heap, terms, ticket),
            Constraint::UntilBound(ticket) => self.wait(heap, Cell::NIL, ticket),
            Constraint::UntilEnded(rest, ticket) => {
                self.wake_when_ended(heap, rest, ticket);
                Some(())
            }
            Constraint::Order(_) | Constraint::Sum(..) => {
                unreachable!("numbers are posted by their own functions")
            }
        }
    }

    pub(crate) fn wake_when_bound(&mut self, heap: &mut Heap, variables: &[Cell], ticket: Ticket) {
        self.suspend(heap, Constraint::UntilBound(ticket), variables);
    }

    pub(crate) fn wake_when_ended(&mut self, heap: &mut Heap, list: Cell, ticket: Ticket) {
        match heap.end_of_list(list).0 {
            rest if rest.is(Tag::Ref) => {
                _ = self.suspend(heap, Constraint::UntilEnded(rest, ticket), &[rest])
            }
            _ => self.ready.push(ticket),
        }
    }

    /// Whether an unbound variable is the rest of a set or map that has a key already.
    pub(crate) fn follows_a_key(&self, heap: &Heap, rest: Cell) -> bool {
        let follows = |index: ConstraintIx| {
            matches!(
                self.entries[index].constraint,
                Constraint::Ascending {
                    previous: Some(_),
                    ..
                }
            )
        };
        Self::watch_of(heap, rest).is_some_and(|it| self.listeners(it, Event::Bound).any(follows))
    }

    pub(super) fn retry(
        &mut self,
        heap: &mut Heap,
        index: ConstraintIx,
        constraint: Constraint,
    ) -> Option<()> {
        self.entries[index].retired = true;
        self.log.push(Change::Retired(index));
        self.post(heap, constraint)
    }

    pub(super) fn suspend(
        &mut self,
        heap: &mut Heap,
        constraint: Constraint,
        variables: &[Cell],
    ) -> Option<()> {
        let index: ConstraintIx = self.add(constraint);
        for &variable in variables {
            let watch: WatchIx = self.watch(heap, variable);
            self.listen(watch, Event::Bound, index);
        }
        Some(())
    }

    pub(super) fn delay_equation(
        &mut self,
        heap: &mut Heap,
        left: Cell,
        right: Cell,
    ) -> Option<()> {
        // The rest of the same unification may have made it solvable.
        let earlier: usize = heap.woken.len();
        heap.unify(left, right).then_some(())?;
        for wake in heap.woken.split_off(earlier) {
            match wake {
                Wake::Equation(left, right) => {
                    let variables: Vec<Cell> = heap.unknowns(&[left, right]);
                    if variables.is_empty() {
                        heap.woken.push(wake);
                    } else {
                        self.has_delayed = true;
                        self.suspend(heap, Constraint::Equal(left, right), &variables)?;
                    }
                }
                Wake::Bound(_) => heap.woken.push(wake),
            }
        }
        Some(())
    }

    fn wait(&mut self, heap: &mut Heap, terms: Cell, ticket: Ticket) -> Option<()> {
        match heap.first_unknown(terms) {
            Some((variable, rest)) => {
                self.suspend(heap, Constraint::Wait(rest, ticket), &[variable])
            }
            None => {
                self.ready.push(ticket);
                Some(())
            }
        }
    }

    fn ascend(
        &mut self,
        heap: &mut Heap,
        mut previous: Option<(Cell, u32)>,
        mut list: Cell,
        keys: Keys,
    ) -> Option<()> {
        loop {
            list = heap.resolve(list);
            if list == Cell::NIL {
                return Some(());
            }
            let element: Cell = if list.is(Tag::Node) {
                heap.resolve_arg(list, 0)
            } else {
                list
            };
            if !list.is(Tag::Node) || (keys.paired && !element.is(Tag::Node)) {
                let blocker: Cell = heap.head(element);
                if !blocker.is(Tag::Ref) {
                    return self.give_up("a set or map bound by `forall` has no order to check");
                }
                return self.suspend(
                    heap,
                    Constraint::Ascending {
                        previous,
                        list,
                        keys,
                    },
                    &[blocker],
                );
            }
            let key: Cell = if keys.paired {
                heap.arg(element, 0)
            } else {
                element
            };
            let count: u32 = previous.map_or(1, |it| it.1 + 1);
            (count <= self.layouts[keys.key_type.index()].capacity).then_some(())?;
            match (previous.map(|it| it.0), keys.scalar) {
                (None, _) => {}
                (Some(lesser), Some(scalar)) => self.post_order(
                    heap,
                    Order {
                        lesser,
                        greater: key,
                        strict: true,
                        scalar,
                    },
                )?,
                (Some(first), None) => {
                    self.post(heap, Constraint::Precedes(first, key, keys.key_type))?
                }
            }
            (previous, list) = (Some((key, count)), heap.arg(list, 1));
        }
    }
}
