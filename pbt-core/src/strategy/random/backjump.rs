//! When a random attempt that keeps failing jumps back, and when it gives up.

use crate::ablation::Heuristic;
use crate::machine::{FailureKind, Recovery};
use crate::params::*;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct BackjumpPolicy {
    dead_ends_left: u64,
    overflows: u32,
    /// The most steps that the attempt has reached.
    record: u32,
    /// The most steps reached since the last jump, and the failures since then.
    furthest: u32,
    stalled: u32,
    /// Where it was last stuck, and how far it jumped.
    stuck_at: u32,
    jump: usize,
    /// See [`BackjumpPolicy::lose_patience`].
    has_run_away: bool,
}

impl BackjumpPolicy {
    pub(super) fn new(dead_ends: u64) -> Self {
        Self {
            dead_ends_left: dead_ends,
            ..Self::default()
        }
    }

    pub(super) fn has_overflowed(&self) -> bool {
        self.overflows > 0
    }

    /// A part has grown too far past its size. Going back a little only finds other ways to do that, since
    /// the cause is a goal further up that has no small proof.
    pub(super) fn lose_patience(&mut self) {
        self.has_run_away = true;
    }

    /// What to do about a failure at this many steps. The jumps double for as long as the search
    /// gets stuck no further on.
    pub(super) fn after(&mut self, failure: FailureKind, steps: u32) -> Recovery {
        self.dead_ends_left += u64::from(steps.saturating_sub(self.record));
        self.record = self.record.max(steps);
        self.overflows += u32::from(failure == FailureKind::Overflow);
        if failure == FailureKind::Value {
            return Recovery::Backtrack;
        } else if self.overflows > MOST_OVERFLOWS || self.dead_ends_left == 0 {
            return Recovery::Abandon;
        }
        self.dead_ends_left -= 1;
        if steps > self.furthest {
            (self.furthest, self.stalled) = (steps, 0);
        }
        self.stalled += 1 + PATIENCE * u32::from(std::mem::take(&mut self.has_run_away));
        if self.stalled < PATIENCE.max(self.record / PATIENCE_DIVISOR)
            || !Heuristic::Backjumping.is_on()
        {
            return Recovery::Backtrack;
        }
        let has_moved_on: bool = self.furthest > self.stuck_at.saturating_add(PATIENCE);
        self.jump = if has_moved_on {
            1
        } else {
            self.jump.saturating_mul(2).max(1)
        };
        (self.stuck_at, self.furthest, self.stalled) = (self.furthest.max(self.stuck_at), 0, 0);
        Recovery::Backjump(self.jump)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn jumps(steps: impl Iterator<Item = u32>) -> Vec<Recovery> {
        let mut policy = BackjumpPolicy::new(100);
        let all = steps.map(|steps| policy.after(FailureKind::Other, steps));
        all.filter(|&recovery| recovery != Recovery::Backtrack)
            .collect()
    }

    #[test]
    fn jumps_double_while_it_is_stuck_and_then_it_gives_up() {
        let expected = [1, 2, 4, 8, 16, 32, 64, 128]
            .map(Recovery::Backjump)
            .into_iter()
            .chain([Recovery::Abandon]);
        assert_eq!(jumps(std::iter::repeat_n(5, 106)), Vec::from_iter(expected));
    }

    #[test]
    fn progress_and_refused_values_start_no_jump() {
        assert_eq!(jumps(1..100), []);
        let mut policy = BackjumpPolicy::new(1);
        assert!((0..1000).all(|_| policy.after(FailureKind::Value, 5) == Recovery::Backtrack));
    }
}
