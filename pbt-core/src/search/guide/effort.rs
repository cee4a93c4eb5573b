//! When a random attempt that keeps failing jumps back, and when it gives up.

/// How many failures without progress count as being stuck.
const PATIENCE: u32 = 24;
/// The fuel allowed for each failure allowed.
const FUEL_A_FAILURE: u64 = 128;
/// Going back a little seldom makes a proof that is too large fit.
const MOST_OVERFLOWS: u32 = 32;

/// Where a failure arose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Setback {
    /// At a scalar's value, with others left to try.
    Value,
    /// At the limit on steps.
    Overflow,
    Other,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Effort {
    failures_left: u64,
    least_fuel: u64,
    patience: u64,
    overflows: u32,
    /// The most steps reached since the last jump, and the failures since then.
    furthest: u32,
    stalled: u64,
    /// Where it was last stuck, and how far it jumped.
    stuck_at: u32,
    jump: usize,
}

impl Effort {
    pub(super) fn new(failures: u64, fuel: u64) -> Self {
        Self {
            failures_left: failures,
            least_fuel: fuel
                .saturating_sub(failures.saturating_mul(FUEL_A_FAILURE))
                .max(fuel / 2),
            patience: u64::from(PATIENCE).max(failures / 64),
            ..Self::default()
        }
    }

    pub(crate) fn has_overflowed(&self) -> bool {
        self.overflows > 0
    }

    /// How many choice points to drop after a failure at this many steps, or `None` to give up.
    /// The jumps double for as long as it gets stuck no further on.
    pub(super) fn after(&mut self, setback: Setback, steps: u32, fuel: u64) -> Option<usize> {
        self.overflows += u32::from(setback == Setback::Overflow);
        (fuel >= self.least_fuel && self.overflows <= MOST_OVERFLOWS).then_some(())?;
        if setback == Setback::Value {
            return Some(0);
        }
        self.failures_left = self.failures_left.checked_sub(1)?;
        if steps > self.furthest {
            (self.furthest, self.stalled) = (steps, 0);
        }
        self.stalled += 1;
        if self.stalled < self.patience {
            return Some(0);
        }
        self.jump = if self.furthest > self.stuck_at.saturating_add(PATIENCE) {
            1
        } else {
            (2 * self.jump).clamp(1, 1 << 30)
        };
        (self.stuck_at, self.furthest, self.stalled) = (self.furthest.max(self.stuck_at), 0, 0);
        Some(self.jump)
    }
}
