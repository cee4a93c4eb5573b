//! Repeats of whole values, so that equal strings, tuples and lists come up as equal numbers do.

use super::attempts::Attempt;
use super::params::*;
use crate::ablation::Heuristic;
use crate::code::Slot;
use crate::machine::{Frame, FrameIx, View};
use crate::rng::Rng;
use crate::term::Scope;

#[derive(Debug, Default)]
pub(super) struct Repeats {
    pub(super) odds: u64,
    /// The goals at which `any` began a value. Backtracking may have replaced them since.
    sources: Vec<FrameIx>,
}

impl Repeats {
    pub(super) fn begin(&mut self, attempt: &Attempt, rng: &mut Rng) {
        self.odds = rng.choose(&REPEATED_VALUE_ODDS)
            * u64::from(attempt.is_steered() && Heuristic::RepeatedValues.is_on());
        self.sources.clear();
    }

    /// Now and then, an earlier goal whose value the latest, which fills a hole, is to repeat.
    #[inline]
    pub(super) fn source(&mut self, view: &View<'_>, rng: &mut Rng) -> Option<FrameIx> {
        (self.odds > 0).then_some(())?;
        let (code, index) = (view.code(), view.latest());
        let goal: &Frame = view.frame(index);
        let is_alike = |other: &Frame| {
            other.is_goal()
                && other.is_certified()
                && other.relation() == goal.relation()
                && view.scope_at(other.slot(Slot::CONTEXT)) == Scope::ROOT
        };
        // The rest of a list is no value of its own.
        if !is_alike(goal)
            || is_alike(view.frame(view.parent(index)))
            || code
                .facts(code.program.relations[goal.relation()].parameters[0])
                .has_indirect_parts
        {
            return None;
        }
        let repeats: bool = view.is_unconstrained(view.argument(goal, 0))
            && !self.sources.is_empty()
            && rng.happens(self.odds);
        let source: Option<FrameIx> = (0..if repeats { REPEATED_VALUE_LOOKS } else { 0 })
            .map(|_| rng.choose(&self.sources))
            .find(|&source| source < index && is_alike(view.frame(source)));
        self.sources.extend(source.is_none().then_some(index));
        source
    }
}
