//! The values for a scalar that something may refuse: a constraint, a test, or the others of its list.

use super::Scalars;
use crate::machine::Draw;
use crate::params::*;
use crate::rng::Rng;
use crate::types::{Int, Interval, Ordinal, Scalar};

impl Scalars {
    /// The case's own distribution may be what is refused, so each try goes further from it.
    pub(super) fn after_refusals(&mut self, within: &Interval, tried: u64) -> Ordinal {
        let radius: u32 = (self.odds.radius).saturating_mul(1 << (tried % RADIUS_DOUBLINGS));
        match tried {
            0 => self.draw(within, 0),
            _ if tried % WIDE_RETRY_PERIOD == WIDE_RETRY_PERIOD - 1 => self.anywhere(within, 0),
            _ => self.small(within, 0, radius),
        }
    }

    /// The value that was just drawn or, while `accepts` refuses them, others in its place. A narrow
    /// interval is swept in the end, since a permutation of it has to take the last value too.
    pub(in crate::strategy::random) fn until_accepted(
        &mut self,
        mut value: Ordinal,
        within: &Interval,
        accepts: &mut dyn FnMut(Ordinal) -> bool,
    ) -> Option<Ordinal> {
        let width: u128 = within.high - within.low;
        let sweep: u64 = if width < MOST_SWEPT {
            width as u64 + 1
        } else {
            0
        };
        let draws: u64 = if sweep > 0 {
            DRAWS_BEFORE_SWEEP
        } else {
            DRAWS[1]
        };
        for tried in 1..=draws + sweep {
            if within.contains(value) && accepts(value) {
                if let Some(latest) = self.count.checked_sub(1)
                    && within.scalar != Scalar::Bool
                {
                    self.drawn[latest % MOST_REMEMBERED] = (within.scalar, value);
                }
                return Some(value);
            }
            value = match tried < draws {
                true => self.after_refusals(within, tried),
                false if (within.low..within.high).contains(&value) => value + 1,
                false => within.low,
            };
        }
        None
    }

    pub(super) fn for_test(
        &mut self,
        within: &Interval,
        tried: u64,
        held: &[(Scalar, Int)],
    ) -> Ordinal {
        let is_alike = |&&(scalar, _): &&(Scalar, Int)| scalar == within.scalar;
        let alike: u64 = held.iter().filter(is_alike).count() as u64;
        let is_fresh: bool = tried == 0 && self.salt.is_multiple_of(FRESH_PERIOD);
        let value: Ordinal = if alike > 0 && !is_fresh && self.rng.happens(HELD_ODDS) {
            let mut keys = held.iter().filter(is_alike).map(|&(_, key)| key);
            let key: Int = keys.nth(self.rng.below(alike) as usize).unwrap_or_default();
            self.nudge(within.ordinal(key.as_i128()), NEAR_ODDS)
        } else if tried > 0 && self.rng.happens(TINY_ODDS) {
            self.small(within, 0, TINY_RADIUS + alike as u32)
        } else {
            self.after_refusals(within, tried)
        };
        if within.contains(value) {
            value
        } else {
            self.draw(within, 0)
        }
    }

    /// Whatever kind of value the case favours.
    pub(super) fn of_any_magnitude(&mut self, within: &Interval) -> Ordinal {
        match within.scalar {
            Scalar::Integer { .. } => {
                let width: u128 = within.high - within.low;
                let reach: u128 = width >> self.rng.up_to((width | 1).ilog2());
                self.around_zero(within, reach, 0)
            }
            _ => {
                let tried: u64 = self.rng.below(RADIUS_DOUBLINGS);
                self.after_refusals(within, tried)
            }
        }
    }

    /// A move from a value that a test accepts. The near ones stay in a narrow range, and those that
    /// keep the low bits stay among multiples.
    pub(super) fn wander(&mut self, within: &Interval, from: Ordinal, round: u64) -> Draw {
        let (rng, width): (&mut Rng, u128) = (&mut self.rng, within.high - within.low);
        let value: Ordinal = match rng.below(WANDERING_MOVES) {
            _ if round > WANDERING_ROUNDS || self.odds.is_natural => return Draw::Nothing,
            _ if round == WANDERING_ROUNDS => {
                return match rng.happens(self.odds.edges) {
                    true if rng.one_in(2) => Draw::AtMost(within.key(within.high)),
                    true => Draw::AtLeast(within.key(within.low)),
                    false => Draw::Value(within.key(from)),
                };
            }
            0 => self.anywhere(within, 0),
            1 => {
                let kept: u128 = (1 << rng.up_to((width | 1).ilog2())) - 1;
                self.anywhere::<u128>(within, 0) & !kept | from & kept
            }
            _ => {
                let reach: u128 = from.abs_diff(within.zero).max(LEAST_WANDERING_REACH);
                let reach: u128 = reach >> rng.up_to(reach.ilog2());
                let step: u128 = rng.up_to_wide(reach);
                rng.choose(&[from.wrapping_sub(step), from.wrapping_add(step)])
            }
        };
        Draw::Value(within.key(if within.contains(value) { value } else { from }))
    }
}
