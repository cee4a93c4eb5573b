//! Repeats of whole values, so that equal strings, tuples and lists come up as equal numbers do,
//! and of their pieces, so that strings come up that differ little, or of which one contains the other.

use super::attempts::{Attempt, Quirk};
use super::flavour::Flavour;
use crate::ablation::Heuristic;
use crate::code::Slot;
use crate::machine::{Excerpt, Frame, FrameIx, Repeat, View};
use crate::params::*;
use crate::rng::Rng;
use crate::term::{Cell, Scope};
use crate::types::TypeIx;

#[derive(Debug, Default)]
pub(super) struct Repeats {
    pub(super) odds: u64,
    /// See [`FEW_NAMES_PERIOD`].
    pub(super) has_few_names: bool,
    /// Strings that one regex describes repeat too.
    pub(super) of_regexes: bool,
    /// A test waits for the value, and may want one that the case already holds.
    pub(super) are_sought: bool,
    /// The goals at which `any` or `matches` began a value. Backtracking may have replaced them since.
    sources: Vec<FrameIx>,
}

impl Repeats {
    pub(super) fn begin(&mut self, attempt: &Attempt, rng: &mut Rng) {
        self.odds = rng.choose(&REPEATED_VALUE_ODDS)
            * u64::from(
                attempt.is_steered()
                    && attempt.flavour() != Flavour::Spread
                    && Heuristic::RepeatedValues.is_on(),
            );
        self.has_few_names = self.odds > 0 && attempt.has(Quirk::FewNames);
        self.of_regexes = self.odds > 0 && attempt.has(Quirk::RepeatedMatches);
        self.are_sought = false;
        self.sources.clear();
    }

    /// For a free list of scalars.
    #[inline(always)]
    pub(super) fn odds_of_text(&self) -> u64 {
        match self.has_few_names {
            true => FEW_NAMES_ODDS,
            false => self.odds,
        }
    }

    /// Now and then, an earlier goal whose value the latest, which fills a hole or matches a
    /// regex, is to repeat.
    #[inline]
    pub(super) fn source(&mut self, view: &View<'_>, rng: &mut Rng) -> Option<Repeat> {
        (self.odds > 0 || self.are_sought).then_some(())?;
        let (code, index) = (view.code(), view.latest());
        let goal: &Frame = view.frame(index);
        let ty: TypeIx = code.program.relations[goal.relation()].parameters[0];
        // A test gets other values from their scalars. Repeated whole, an operation would seldom add a key.
        let is_text: bool = code.program.types.is_list_of_scalars(ty);
        let odds: u64 = match code.is_filler(goal.relation()) {
            _ if self.are_sought && is_text => HELD_ODDS,
            true if is_text => self.odds_of_text(),
            true => self.odds,
            false => self.of_regexes.then_some(REPEATED_MATCH_ODDS)?,
        };
        let is_alike = |other: &Frame| {
            other.is_goal()
                && other.is_certified()
                && other.relation() == goal.relation()
                && view.scope_at(other.slot(Slot::CONTEXT)) == Scope::ROOT
        };
        // The rest of a list is no value of its own.
        if !is_alike(goal)
            || is_alike(view.frame(view.parent(index)))
            || code.facts(ty).has_indirect_parts
        {
            return None;
        }
        let hole: Cell = view.argument(goal, 0);
        let repeats: bool = (view.is_unconstrained(hole) || (is_text && view.is_only_vetoed(hole)))
            && !self.sources.is_empty()
            && rng.happens(odds);
        let source: Option<FrameIx> = (0..if repeats { REPEATED_VALUE_LOOKS } else { 0 })
            .map(|_| rng.choose(&self.sources))
            .find(|&source| source < index && is_alike(view.frame(source)));
        let repeat: Option<Repeat> = source.map(|source| {
            let list: Cell = view.argument(view.frame(source), 0);
            let excerpt: Option<Excerpt> = match is_text && !(self.are_sought || self.has_few_names)
            {
                true => excerpt(
                    || view.heap().end_of_list(list).1,
                    code.is_filler(goal.relation()),
                    rng,
                ),
                false => None,
            };
            Repeat { source, excerpt }
        });
        let is_new: bool = repeat.is_none_or(|it| it.excerpt.is_some_and(|it| it.is_open));
        self.sources.extend(is_new.then_some(index));
        repeat
    }
}

/// Now and then, what is repeated of a list: its start, which is as often nearly all as any part, or
/// if it `is_free` some other likeness. It has at most one element more.
pub(super) fn excerpt(
    length: impl FnOnce() -> u32,
    is_free: bool,
    rng: &mut Rng,
) -> Option<Excerpt> {
    const NOTHING: [u32; 2] = [0, 0];
    let is_open: bool = rng.happens(SHARED_START_ODDS);
    (is_open || (is_free && rng.happens(EDITED_ODDS))).then_some(())?;
    let end: u32 = length();
    if is_open {
        let most_dropped: u32 = rng.choose(&[end.min(1), end]);
        let pieces: [[u32; 2]; 3] = [[0, end - rng.up_to(most_dropped)], NOTHING, NOTHING];
        return Some(Excerpt { pieces, is_open });
    }
    let last: u32 = end.checked_sub(1)?;
    let (at, other): (u32, u32) = (rng.up_to(last), rng.up_to(last));
    let pieces: [[u32; 2]; 3] = rng.choose(&[
        // Its end, and a piece from within.
        [[at, end], NOTHING, NOTHING],
        [[at.min(other), at.max(other) + 1], NOTHING, NOTHING],
        // It is the end of the new one.
        [[at, at + 1], [0, end], NOTHING],
        // Rotated, with one element missing, and with one replaced.
        [[at, end], [0, at], NOTHING],
        [[0, at], [at + 1, end], NOTHING],
        [[0, at], [other, other + 1], [at + 1, end]],
    ]);
    Some(Excerpt { pieces, is_open })
}
