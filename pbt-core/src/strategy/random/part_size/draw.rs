//! The size that a part draws: freely up to its scale, or within a range that the rules state.

use super::{Level, PartSizes, Share};
use crate::ablation::Heuristic;
use crate::analysis::{Counter, Outline};
use crate::constraint::Domain;
use crate::machine::Stride;
use crate::params::*;
use crate::rng::Rng;
use crate::types::Int;

/// That power of two, or a neighbour.
fn round(exponent: u32, rng: &mut Rng) -> u128 {
    (1 << exponent) + rng.choose(&[0, 1, 1, 2]) - 1
}

impl PartSizes {
    pub(super) fn draw_size(&self, scale: u32, nesting: u8, rng: &mut Rng) -> u32 {
        let size: u32 = self.draw_plain_size(scale, nesting, rng);
        let is_long: bool = size >= MIDDLING_SCALE / 4 && scale >= MIDDLING_SCALE;
        match is_long
            && self.case.large != Some(0)
            && rng.happens(ROUND_SIZE_ODDS)
            && Heuristic::RoundSizes.is_on()
        {
            true => round(size.ilog2(), rng) as u32,
            false => size,
        }
    }

    fn draw_plain_size(&self, scale: u32, nesting: u8, rng: &mut Rng) -> u32 {
        let turn: usize = self.case.turn().unwrap_or(0);
        match self.is_large(scale) {
            true if nesting < LARGE_NESTINGS[turn] => 1 + rng.up_to(INNER_SCALE_FACTOR - 1),
            true if self.case.large == Some(0) => scale - rng.up_to(scale / 4),
            true if rng.happens(LARGE_PART_ODDS) => scale / 2 + rng.up_to(scale / 2),
            true => rng.up_to_any_magnitude(scale.into()) as u32,
            false if nesting == 0 && self.has_several_parts && rng.happens(LEAST_SIZE_ODDS) => {
                rng.up_to(2) / 2
            }
            false if nesting == 0 && rng.happens(LARGER_SIZE_ODDS) => {
                rng.up_to(scale).max(rng.up_to(scale))
            }
            false => rng.up_to(scale),
        }
    }

    /// A few chains of a crowd are long, though together they have a small scale. In a roomy case most are, but for the nodes of a tree.
    pub(super) fn draw_least_of_chain(&self, level: Level, outline: Outline, rng: &mut Rng) -> u32 {
        if self.case.is_roomy && level.scale > 0 && !outline.holds_tree {
            let loops: u32 = if outline.nests_loops { ROOMY_LOOPS } else { 1 };
            let most: u32 = (loops * ROOMY_SCALE).min(ROOMY_ELEMENTS / level.crowd);
            return most - rng.up_to(most >> u32::from(self.case.is_full));
        } else if level.scale == 0 || (level.nesting == 0 && level.crowd == 1) {
            return 0;
        }
        let period: u32 = OUTLIER_PERIOD.max(level.crowd / MOST_OUTLIERS);
        match rng.one_in(period.into()) && Heuristic::Outliers.is_on() {
            true => rng.up_to((OUTLIER_FACTOR * self.case.size).min(MOST_OUTLIER_SIZE)),
            false => level.scale.div_ceil(2) * u32::from(self.case.is_full),
        }
    }

    /// The size of a part whose rules allow it so many steps. If it makes its case large, it goes on
    /// towards that limit, as it would in a range of lengths.
    pub(super) fn stretch(&self, size: u32, most: u32, rng: &mut Rng) -> u32 {
        match self.case.large.filter(|_| self.is_large(size + 1)) {
            _ if !(size..=MOST_ALLOWANCE).contains(&most) => size,
            // Faults gather at the limit itself, so every other large case goes all the way.
            Some(nth) if nth.is_multiple_of(2) => most,
            Some(_) => size + rng.up_to(most - size),
            None => size,
        }
    }

    /// Whether a part of this scale is one that makes its case large.
    pub(super) fn is_large(&self, scale: u32) -> bool {
        self.case.large.is_some() && scale > self.case.size / 2
    }

    /// Whether to draw a floor before its length. The factors of one are drawn together, and the more seldom the longer they make it.
    pub(in crate::strategy::random) fn draws_floor(
        &self,
        stride: Stride,
        domain: &Domain,
        rng: &mut Rng,
    ) -> bool {
        let length: u64 = domain.limits[1].as_u64().saturating_mul(stride.0.into());
        match stride {
            _ if self.case.large.is_some() => true,
            Stride::ONE => rng.happens(FLOOR_ODDS),
            // The rules or the body may be quadratic.
            _ => {
                let cost: u64 = length.max(2 * AFFORDABLE_STRIDE).saturating_pow(2);
                Rng::new(self.floor_seed).below(cost) < AFFORDABLE_STRIDE.pow(2)
            }
        }
    }

    /// Whether a length that was aimed between two multiples takes the greater.
    pub(in crate::strategy::random) fn rounds_up(
        &self,
        stride: Stride,
        domain: &Domain,
        rng: &mut Rng,
    ) -> bool {
        match self.case.large {
            _ if domain.has_stated_maximum() => !rng.one_in(2),
            _ if u128::from(stride.0) > MOST_LENGTH => false,
            Some(_) => true,
            None => rng.below(stride.0.into()) < AFFORDABLE_STRIDE,
        }
    }

    /// A value for a counter that measures a part, or `None` if its value says nothing of size.
    pub(in crate::strategy::random) fn draw_counter(
        &self,
        (counter, stride): (Counter, Stride),
        part: &Share,
        domain: &Domain,
        rng: &mut Rng,
    ) -> Option<Int> {
        let (scale, low): (u32, Int) = (part.level.scale, domain.limits[0]);
        if part.most_children == Some(0) {
            return Some(low.max(Int::ZERO).min(domain.limits[1]));
        } else if !domain.has_stated_maximum() {
            let size: u32 = self.draw_size(scale, part.level.nesting, rng);
            let size: u32 = size.max(self.draw_least_of_chain(part.level, Outline::default(), rng));
            // Blocks are few beside their elements, but more than one.
            let blocks: u32 = (size.isqrt().saturating_mul(stride.0)).min(size * MOST_STRIDE);
            return Some((low.max(Int::ZERO) + Int::from(size.max(blocks))).min(domain.limits[1]));
        }
        if let (Some(extreme), Counter::Length | Counter::Factor | Counter::Floor) =
            (self.extreme, counter)
            && domain.width().saturating_mul(part.level.crowd.into()) <= MOST_EXTREME_ELEMENTS
        {
            return Some(low + Int::from(extreme.place(domain.width(), rng)));
        }
        let unit: u128 = stride.0.min(MOST_STRIDE).into();
        let mut width: u128 = domain.width().min(MOST_LENGTH).div_ceil(unit);
        if counter == Counter::Length && part.is_crowded(width, rng) {
            width = width.min(scale.into());
        }
        let is_cheap: bool = width <= EVEN_LENGTHS || Int::from(width * unit) <= low;
        let affordable: u128 = match part.level.nesting {
            0 => EVEN_LENGTHS.max(u128::from(scale * EVEN_LENGTHS_A_SCALE) / unit),
            _ => EVEN_LENGTHS,
        };
        let above: u128 = match (counter, self.case.large.filter(|_| self.is_large(scale))) {
            (Counter::Amount, _) => return None,
            (Counter::Factor, _) => rng.one_in(2).then(|| rng.up_to_any_magnitude(width))?,
            (Counter::Height, None) => rng.up_to_wide(width.min((scale + 1).ilog2().into())),
            (_, Some(nth)) if nth % GREATEST_PERIOD == 1 => width,
            (_, Some(_)) => rng.up_to_wide(width),
            _ if width > EVEN_LENGTHS
                && part.level.nesting == 0
                && rng.one_in(ROUND_LENGTH_PERIOD)
                && Heuristic::RoundSizes.is_on() =>
            {
                let most: u32 = (width * unit).min(MOST_ROUND_LENGTH).ilog2();
                let length: Int = round(most - rng.up_to(most - EVEN_LENGTHS.ilog2()), rng).into();
                return Some(length.clamp(low, domain.limits[1]));
            }
            _ if is_cheap && rng.happens(END_ODDS) => width * u128::from(rng.one_in(2)),
            _ if is_cheap || rng.up_to_wide(width) < affordable => rng.up_to_wide(width),
            _ if rng.one_in(MAGNITUDE_PERIOD) => rng.up_to_any_magnitude(width),
            _ => rng.up_to_wide(width.min(scale.into())),
        };
        let short: u128 = match unit > 1 && above > 0 && above < width {
            true => rng.up_to_wide(unit - 1),
            false => 0,
        };
        Some((low + Int::from(above * unit - short)).min(domain.limits[1]))
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::sizes;
    use super::*;
    use crate::strategy::random::Split;
    use crate::strategy::random::scale::Scale;
    use crate::types::Scalar;

    #[test]
    fn a_range_of_lengths_is_covered_at_a_bounded_cost() {
        for (low, high) in [(1, 10), (300, 400), (0, 1000), (0, 65_535)] {
            let limits = [low, high].map(Int::from);
            let domain = Domain {
                limits,
                confined: [true; 2],
                ..Domain::of_type(Scalar::Integer {
                    signed: false,
                    bits: 32,
                })
            };
            let rng = &mut Rng::new(5);
            let draw = |scale| {
                sizes(scale, Split::Even).draw_counter(
                    (Counter::Length, Stride::ONE),
                    &Share::of_case(scale),
                    &domain,
                    rng,
                )
            };
            let lengths: Vec<u32> = Scale::of_default_run()
                .map(draw)
                .map(|length| length.unwrap().as_u32())
                .collect();
            assert_eq!(
                (lengths.iter().min(), lengths.iter().max()),
                (Some(&low), Some(&high))
            );
            assert!(
                lengths.iter().any(
                    |length| (low + (high - low) / 8..high - (high - low) / 8).contains(length)
                )
            );
            assert!(lengths.iter().sum::<u32>() < 500_000);
        }
    }
}
