//! Values of `any` and `matches` that repeat an earlier one, or pieces of it.

use super::Eager;
use super::room::Room;
use crate::machine::Excerpt;
use crate::modes::{Call, Repetition, RoutineIx};
use crate::params::{REPEATED_MATCH_ODDS, REPEATED_VALUE_LOOKS};
use crate::strategy::random::repeats::excerpt;
use crate::term::{Addr, Cell};

/// How much a draw has made and recorded.
#[derive(Clone, Copy)]
struct Progress {
    steps: u32,
    uses: usize,
    waypoints: usize,
}

/// A value that has been made, or is being made.
#[derive(Clone, Copy)]
pub(super) struct Repeatable {
    routine: RoutineIx,
    home: Addr,
    start: Progress,
    /// While it is unfinished, the same as the start.
    end: Progress,
}

/// A state that the string of a regex has passed through. One that starts alike can go on from there.
#[derive(Clone, Copy)]
pub(super) struct Waypoint {
    routine: RoutineIx,
    /// Both count from the start of the string. Each character is a step.
    characters: u32,
    uses: usize,
}

/// What is left to do of a call that may repeat a value.
#[derive(Clone, Copy)]
pub(super) struct Remainder {
    pub(super) routine: RoutineIx,
    pub(super) home: Addr,
}

impl Eager {
    /// Whether the call starts a value that may repeat another. If it only goes on with a string, it
    /// leaves a waypoint.
    #[inline(always)]
    pub(super) fn begins_repeatable(&mut self, call: &Call) -> bool {
        match call.repetition {
            Repetition::Never => false,
            Repetition::Whole | Repetition::Pieces => self.random.repeats.odds > 0,
            Repetition::Start => self.random.repeats.of_regexes,
            Repetition::Waypoint => {
                if self.random.repeats.of_regexes {
                    self.leave_waypoint(call.routine);
                }
                false
            }
        }
    }

    #[inline(never)]
    fn leave_waypoint(&mut self, routine: RoutineIx) {
        if let Some(&Repeatable { start, .. }) = self.unfinished.as_slice().last() {
            self.waypoints.push(Waypoint {
                routine,
                characters: self.steps - start.steps,
                uses: self.uses.len - start.uses,
            });
        }
    }

    fn progress(&self) -> Progress {
        Progress {
            steps: self.steps,
            uses: self.uses.len,
            waypoints: self.waypoints.len,
        }
    }

    /// Now and then repeats an earlier value of the call's routine. Returns what is still missing, if
    /// anything is. The whole then becomes a value to repeat.
    #[inline(never)]
    pub(super) fn repeat<R: Room>(
        &mut self,
        call: &Call,
        home: Addr,
        room: R,
    ) -> Option<Remainder> {
        // The value may be copied, so it must have a cell of its own.
        self.run_end = None;
        let (routine, start): (RoutineIx, Progress) = (call.routine, self.progress());
        let mut rest: Remainder = Remainder { routine, home };
        if let Some(source) = self.pick_source(call, &room) {
            rest = self.copy(source, call.repetition, home)?;
        }
        self.unfinished.push_with(|| Repeatable {
            routine,
            home,
            start,
            end: start,
        });
        Some(rest)
    }

    fn copy(
        &mut self,
        source: Repeatable,
        repetition: Repetition,
        home: Addr,
    ) -> Option<Remainder> {
        let (earlier, Repeatable { start, end, .. }) = (Cell::reference(source.home), source);
        let length = || self.heap.length(earlier) as u32;
        let mut excerpt: Option<Excerpt> = match repetition {
            _ if self.random.repeats.has_few_names => None,
            Repetition::Pieces => excerpt(length, true, &mut self.random.rng),
            Repetition::Start => excerpt(length, false, &mut self.random.rng),
            _ => None,
        };
        let (mut routine, mut uses): (RoutineIx, usize) = (source.routine, end.uses - start.uses);
        if let (Repetition::Start, Some(Excerpt { pieces, .. })) = (repetition, &mut excerpt) {
            let wanted: u32 = std::mem::take(&mut pieces[0][1]);
            uses = 0;
            for at in start.waypoints..end.waypoints {
                let waypoint: Waypoint = self.waypoints.items[at];
                if waypoint.characters <= wanted {
                    (routine, pieces[0][1], uses) =
                        (waypoint.routine, waypoint.characters, waypoint.uses);
                    self.waypoints.push(waypoint);
                }
            }
        }
        for at in start.uses..start.uses + uses {
            self.uses.push(self.uses.items[at]);
        }
        let steps: u32 = end.steps - start.steps;
        let cost: u32 = excerpt.map_or(steps, |it| {
            (it.length() + u32::from(!it.is_open)).min(steps + 1)
        });
        (self.steps, self.fuel) = (self.steps + cost, self.fuel - u64::from(cost));
        let Some(excerpt) = excerpt else {
            self.heap.init(home, earlier);
            return None;
        };
        let home: Addr = excerpt.write(&mut self.heap, earlier, home)?;
        Some(Remainder { routine, home })
    }

    #[inline(always)]
    fn pick_source<R: Room>(&mut self, call: &Call, room: &R) -> Option<Repeatable> {
        let odds: u64 = match call.repetition {
            Repetition::Start => REPEATED_MATCH_ODDS,
            Repetition::Pieces => self.random.repeats.odds_of_text(),
            _ => self.random.repeats.odds,
        };
        if self.sources.len == 0 || !self.random.rng.happens(odds) {
            return None;
        }
        for _ in 0..REPEATED_VALUE_LOOKS {
            let at: u64 = self.random.rng.below(self.sources.len as u64);
            let source: &Repeatable = &self.sources.items[at as usize];
            let steps: u32 = source.end.steps - source.start.steps;
            if source.routine == call.routine
                && u64::from(steps) < self.fuel - self.floor
                && room.allows(self.steps + steps + 1)
            {
                return Some(*source);
            }
        }
        None
    }

    pub(super) fn finish_source(&mut self) {
        self.unfinished.len -= 1;
        let source: Repeatable = self.unfinished.items[self.unfinished.len];
        let end: Progress = self.progress();
        self.sources.push_with(|| Repeatable { end, ..source });
    }
}
