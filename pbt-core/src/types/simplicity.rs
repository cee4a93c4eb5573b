//! The order in which scalars count as simple: 0, 1, -1, 2, …; `'a'`, `'b'`, …; `false`, `true`.

use super::scalar::{Int, Scalar};

/// Floats that are integers up to this size come before all others.
const ROUND_FLOATS: u64 = 1 << 10;

impl Scalar {
    /// The key of the simplest value.
    pub(crate) fn origin(self) -> Int {
        Int::from(if self == Self::Char {
            u32::from('a')
        } else {
            0
        })
    }

    /// The candidate after `skipped` simpler ones between two limits, or `None` past the last.
    /// Every key between the limits comes up once; a float candidate may lie outside them.
    #[inline]
    pub(crate) fn nth_simplest(self, limits: [Int; 2], skipped: u64) -> Option<Int> {
        if !self.is_float() {
            return self.nth_key(limits, skipped);
        }
        let Some(later) = skipped.checked_sub(2 * ROUND_FLOATS + 1) else {
            let size: f64 = skipped.div_ceil(2) as f64;
            return Some(self.float_key(if skipped % 2 == 1 { size } else { 0.0 - size }));
        };
        let key: Int = self.nth_key(limits, later)?;
        let value: f64 = self.float_value(key);
        let is_round: bool =
            key != -1 && value.fract() == 0.0 && value.abs() <= ROUND_FLOATS as f64;
        Some(if is_round { limits[1] + 1 } else { key })
    }

    #[inline]
    fn nth_key(self, [low, high]: [Int; 2], skipped: u64) -> Option<Int> {
        let skipped: Int = Int::from(skipped);
        if skipped > high - low {
            return None;
        }
        if self == Self::Char {
            let start: Int = if high < self.origin() {
                low
            } else {
                self.origin().max(low)
            };
            let key: Int = start + skipped;
            return Some(if key > high {
                low + (key - high - 1)
            } else {
                key
            });
        }
        let start: Int = Int::ZERO.clamp(low, high);
        let both_ways: Int = (start - low).min(high - start);
        Some(if skipped <= both_ways << 1 {
            let distance: Int = (skipped + 1) >> 1;
            if skipped.as_u8() % 2 == 1 {
                start + distance
            } else {
                start - distance
            }
        } else if high - start > both_ways {
            start + (skipped - both_ways)
        } else {
            start - (skipped - both_ways)
        })
    }

    /// A number that is smaller for simpler values, and different for each.
    pub(crate) fn rank(self, key: Int) -> Int {
        let alternating = |value: Int| if value > 0 { value * 2 - 1 } else { value * -2 };
        match self {
            Self::Char => (key - self.origin()).rem_euclid(self.range().1 + 1),
            Self::F32 | Self::F64 => {
                let value: f64 = self.float_value(key);
                let class: u32 = match value {
                    _ if value.is_nan() => u32::MAX,
                    _ if value.is_infinite() => u32::MAX - 1,
                    _ => binary_places(value).max(u32::from(key == -1)),
                };
                let magnitude: Int = if key < 0 { key * -2 - 1 } else { key * 2 };
                (Int::from(class) << 64) + magnitude
            }
            Self::Integer { .. } | Self::Bool => alternating(key),
        }
    }
}

/// How many binary digits a finite float has after the point.
pub(crate) fn binary_places(value: f64) -> u32 {
    let rest = |value: f64| Some(value.fract()).filter(|&fraction| fraction != 0.0);
    std::iter::successors(rest(value), |fraction| rest(fraction * 2.0)).count() as u32
}
