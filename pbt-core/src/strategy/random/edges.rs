//! The particular values at which code breaks: ends, powers of two, and round numbers. Each may miss
//! its interval.

use self::Extreme::{Bottom, Ends, Top};
use crate::ablation::Heuristic;
use crate::lean::Each;
use crate::params::*;
use crate::rng::Rng;
use crate::types::{Interval, Ordinal, Scalar};

/// Where a case has all its numbers and stated lengths. A carry, a checksum or a full buffer needs many at an end at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Extreme {
    Top,
    Bottom,
    /// Each at either end, or next to it.
    Ends,
}

impl Extreme {
    /// That of a case, by its number.
    pub(super) fn of_case(number: u64) -> Option<Self> {
        const TURNS: [Extreme; 7] = [Top, Ends, Ends, Top, Ends, Ends, Bottom];
        (number % EXTREME_PERIOD == EXTREME_TURN && Heuristic::EdgeValues.is_on())
            .then(|| TURNS[(number / EXTREME_PERIOD) as usize % TURNS.len()])
    }

    /// How far above the foot of a range.
    pub(super) fn place(self, width: u128, rng: &mut Rng) -> u128 {
        let inset: u128 = u128::from(self == Ends && rng.happens(INSET_ODDS)).min(width);
        match self == Top || (self == Ends && rng.one_in(2)) {
            true => width - inset,
            false => inset,
        }
    }
}

pub(super) fn edge(within: &Interval, rng: &mut Rng) -> Ordinal {
    let &Interval {
        scalar,
        low,
        high,
        zero,
        ..
    } = within;
    if scalar.is_float() && !within.is_stated {
        let odd: [f64; 3] = match scalar {
            Scalar::F32 => [f32::MAX, f32::MIN_POSITIVE, f32::EPSILON].each(f64::from),
            _ => [f64::MAX, f64::MIN_POSITIVE, f64::EPSILON],
        };
        let size: f64 = rng.choose(&[0.0, 1.0, f64::INFINITY, f64::NAN, odd[0], odd[1], odd[2]]);
        let value: Ordinal = within.float_ordinal(if rng.one_in(2) { size } else { -size });
        // The neighbours of zero and of the least normal float are the ends of the subnormal ones.
        return value.wrapping_add_signed(rng.choose(&ROUND_OFFSETS).into());
    }
    let power: u128 = 1 << rng.below(((high - low) | 1).ilog2() as u64 + 1);
    let near_power: u128 = power + rng.below(3) as u128 - 1;
    match rng.below(14) {
        0..=2 => low,
        3..=4 => high,
        5 => low.wrapping_add(1),
        6 => high.wrapping_sub(1),
        7 => zero,
        8 => zero + 1,
        9..=10 => zero.wrapping_sub(1),
        11..=12 => zero.wrapping_add(near_power),
        _ => zero.wrapping_sub(near_power),
    }
}

/// A float of any magnitude, of which half are within the range of the integers or its reciprocal. Now and
/// then it is a power of two.
pub(super) fn magnitude(within: &Interval, rng: &mut Rng) -> Ordinal {
    let [least, greatest]: [i32; 2] = match (rng.one_in(2), within.scalar) {
        (true, _) => [-(u64::BITS as i32), u64::BITS as i32],
        (_, Scalar::F32) => [f32::MIN_EXP - f32::MANTISSA_DIGITS as i32, f32::MAX_EXP - 1],
        _ => [f64::MIN_EXP - f64::MANTISSA_DIGITS as i32, f64::MAX_EXP - 1],
    };
    let exponent: i32 = least + rng.up_to(greatest.abs_diff(least)) as i32;
    let fraction: f64 = rng.fraction() * f64::from(!rng.happens(WHOLE_POWER_ODDS));
    // In two factors, since one could overflow.
    let [high, low]: [f64; 2] = [exponent >> 1, (exponent + 1) >> 1].each(|it| 2f64.powi(it));
    within.float_ordinal((1.0 + fraction) * high * low * rng.choose(&[1.0, -1.0]))
}

/// An end, or one of the two values in the middle. Of a whole type, those are where a number wraps if it is
/// read with a sign, and where it does without.
pub(super) fn corner(within: &Interval, rng: &mut Rng) -> Ordinal {
    let middle: Ordinal = within.low.midpoint(within.high);
    rng.choose(&[within.low, middle, middle.wrapping_add(1), within.high])
}

/// One of the [`ROUND_UNITS`] or else the multiple of it that is next to `any`, or a neighbour of that.
pub(super) fn round(any: Ordinal, within: &Interval, rng: &mut Rng) -> Ordinal {
    let unit: u128 = rng.choose(&ROUND_UNITS).into();
    let distance: u128 = match rng.one_in(2) && within.contains(within.zero + unit) {
        true => unit,
        false => any.abs_diff(within.zero) / unit * unit,
    };
    let value: Ordinal = match any < within.zero && distance != unit {
        true => within.zero - distance,
        false => within.zero + distance,
    };
    value.wrapping_add_signed(rng.choose(&ROUND_OFFSETS).into())
}
