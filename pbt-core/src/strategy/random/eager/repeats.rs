//! Values of `any` that repeat an earlier one, or pieces of it.

use super::Eager;
use super::room::Room;
use crate::machine::Excerpt;
use crate::modes::{Call, RoutineIx, Use};
use crate::params::REPEATED_VALUE_LOOKS;
use crate::strategy::random::repeats::excerpt;
use crate::term::{Addr, Cell};

/// A value that `any` has made, and its steps. While it is unfinished, the steps before it.
#[derive(Clone, Copy)]
pub(super) struct Repeatable {
    routine: RoutineIx,
    home: Addr,
    steps: u32,
}

impl Eager {
    /// Now and then repeats an earlier value of the call's routine. Returns where the call is to make
    /// what is still missing, if anything is. The whole then becomes a value to repeat.
    #[inline(never)]
    pub(super) fn repeat<R: Room>(&mut self, call: &Call, home: Addr, room: R) -> Option<Addr> {
        // The value may be copied, so it must have a cell of its own.
        self.run_end = None;
        let (routine, steps): (RoutineIx, u32) = (call.routine, self.steps);
        let mut rest: Addr = home;
        if let Some(source) = self.pick_source(routine, &room) {
            let earlier: Cell = Cell::reference(source.home);
            let length = || self.heap.length(earlier) as u32;
            let excerpt: Option<Excerpt> = match call.may_be_excerpt {
                true => excerpt(length, true, &mut self.random.rng),
                false => None,
            };
            let cost: u32 = excerpt.map_or(source.steps, |it| {
                (it.length() + u32::from(!it.is_open)).min(source.steps + 1)
            });
            (self.steps, self.fuel) = (steps + cost, self.fuel - u64::from(cost));
            let Some(excerpt) = excerpt else {
                self.heap.init(home, earlier);
                return None;
            };
            rest = excerpt.write(&mut self.heap, earlier, home)?;
        }
        self.unfinished.push(Repeatable {
            routine,
            home,
            steps,
        });
        Some(rest)
    }

    fn pick_source<R: Room>(&mut self, routine: RoutineIx, room: &R) -> Option<Repeatable> {
        let repeats: bool =
            self.sources.len > 0 && self.random.rng.happens(self.random.repeats.odds);
        (0..if repeats { REPEATED_VALUE_LOOKS } else { 0 })
            .map(|_| self.random.rng.choose(self.sources.as_slice()))
            .find(|source| {
                source.routine == routine
                    && u64::from(source.steps) < self.fuel - self.floor
                    && room.allows(self.steps + source.steps + 1)
            })
    }

    /// Only the machine can go on from the start of such a string, so an attempt that is to repeat
    /// them is left to it.
    pub(super) fn has_used_a_regex_twice(&self) -> bool {
        let uses = self
            .uses
            .as_slice()
            .iter()
            .filter(|it| it.kinds & Use::REGEX != 0);
        let is_again = |(at, it): (usize, &Use)| {
            uses.clone()
                .take(at)
                .any(|other| other.relation == it.relation)
        };
        self.random.repeats.of_regexes && uses.clone().enumerate().any(is_again)
    }

    pub(super) fn finish_source(&mut self) {
        self.unfinished.len -= 1;
        let source: Repeatable = self.unfinished.items[self.unfinished.len];
        let steps: u32 = self.steps - source.steps;
        self.sources.push(Repeatable { steps, ..source });
    }
}
