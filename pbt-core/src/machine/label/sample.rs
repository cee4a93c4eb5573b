//! Scalars that the strategy draws with no choice points, since no value of theirs can fail.

use crate::code::{Code, Test};
use crate::constraint::{Constraint, Domain};
use crate::machine::Machine;
use crate::machine::flow::Flow;
use crate::machine::wait::test_at;
use crate::term::{Cell, Tag, TypedTerm};
use crate::types::Scalar;

impl Machine {
    fn may_sample(&self, code: &Code, holes: &[TypedTerm]) -> bool {
        let is_offered = |&(_, ty): &TypedTerm| self.offered_values(code, ty).is_some();
        self.mode.schedule.is_random
            && self.heap.woken.is_empty()
            && !(self.observer.has_custom() && holes.iter().any(is_offered))
    }

    /// Lets the strategy draw, with no choice points, the scalars that put compound terms in order.
    /// A search would find out only at their ends that it had left the later ones no room.
    pub(super) fn sample_layers(&mut self, code: &Code, holes: &mut Vec<TypedTerm>) -> Flow<()> {
        let is_order = |it: Constraint| matches!(it, Constraint::Precedes(..));
        let is_unique = |it: Constraint| matches!(it, Constraint::Unique { .. });
        while self.may_sample(code, holes)
            && self.store.waiting(0).any(is_order)
            && (self.store.waiting(0))
                .all(|it| is_order(it) || is_unique(it) || self.only_sorts(code, it))
            && let Some(sampler) = self.strategy.sampler(holes.len())
            && (self.store).sample_layer((&mut self.heap, &code.sums), &mut |domain, ahead| {
                sampler.sample(domain, ahead)
            })
        {
            self.budget.omissions.skipped = true;
            let outcome: Option<()> = self.store.propagate(&mut self.heap, &code.sums);
            self.checked(outcome)?;
            holes.retain(|&(hole, _)| self.heap.resolve_scalar(hole).is(Tag::Ref));
        }
        Ok(())
    }

    /// Lets the strategy draw, with no choice points, the scalars that need no search: those that
    /// are free, or tied to others by plain comparisons only. It leaves the others in `holes`.
    pub(super) fn sample(&mut self, code: &Code, holes: &mut Vec<TypedTerm>) {
        if !self.may_sample(code, holes)
            || !(self.store.waiting(0)).all(|it| self.only_sorts(code, it))
        {
            return;
        }
        let Self {
            heap,
            store,
            strategy,
            ..
        } = self;
        let Some(sampler) = strategy.sampler(holes.len()) else {
            return;
        };
        let is_free = |&&(hole, _): &&TypedTerm| store.domain_of(heap, hole).is_none();
        let is_counted =
            |&&(_, ty): &&TypedTerm| code.program.types.scalar(ty) != Some(Scalar::Bool);
        let free: usize = holes.iter().filter(is_free).filter(is_counted).count();
        let mut has_drawn: bool =
            store.sample_comparisons(heap, &mut |domain, ahead| sampler.sample(domain, ahead));
        sampler.begin_free(free);
        holes.retain(|&(hole, ty)| {
            let hole: Cell = heap.deref(hole);
            let is_free: bool = hole.is(Tag::Ref) && store.domain_of(heap, hole).is_none();
            if let (true, Some(scalar)) = (is_free, code.program.types.scalar(ty)) {
                let value: Cell = heap.int(sampler.sample(&Domain::of_type(scalar), 0));
                heap.bind(hole.addr(), value);
                has_drawn = true;
            }
            hole.is(Tag::Ref) && !is_free
        });
        self.budget.omissions.skipped |= has_drawn;
    }

    /// Whether a waiting constraint only puts a set in order for a variable that accepts any.
    fn only_sorts(&self, code: &Code, constraint: Constraint) -> bool {
        self.result_of(code, constraint)
            .is_some_and(|(result, ticket)| {
                matches!(
                    test_at(code, self.jobs.get(ticket).origin.pc).1,
                    Test::Collect(..)
                ) && self.heap.deref(result).is(Tag::Ref)
            })
    }
}
