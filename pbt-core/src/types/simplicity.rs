//! The order in which scalars count as simple: 0, 1, -1, 2, …; `'a'`, `'b'`, …; `false`, `true`.

use super::scalar::{Int, Scalar};
use crate::lean::Each;

/// Floats that are integers up to this size come before all others.
const ROUND_FLOATS: u64 = 1 << 10;

/// All characters, simplest first.
const CHARACTERS: [[u32; 2]; 9] = [
    [b'a' as u32, b'z' as u32],
    [b'A' as u32, b'Z' as u32],
    [b'0' as u32, b'9' as u32],
    [b' ' as u32, b'/' as u32],
    [b':' as u32, b'@' as u32],
    [b'[' as u32, b'`' as u32],
    [b'{' as u32, 0x7f],
    [0, 0x1f],
    [0x80, char::MAX as u32],
];

/// The character between two limits that comes after `skipped` simpler ones.
fn nth_character_within([low, high]: [u32; 2], mut skipped: u32) -> Option<u32> {
    CHARACTERS.into_iter().find_map(|[first, last]| {
        let (first, count): (u32, u32) = (
            first.max(low),
            (last.min(high) + 1).saturating_sub(first.max(low)),
        );
        skipped
            .checked_sub(count)
            .map(|rest| skipped = rest)
            .is_none()
            .then(|| first + skipped)
    })
}

impl Scalar {
    /// The key of the character with this [`Scalar::rank`].
    pub(crate) fn nth_character(rank: Int) -> Int {
        nth_character_within([0, char::MAX.into()], rank.as_u32()).map_or(rank, Int::from)
    }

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

    /// The same for the whole of an integer type, while that is so near zero that any has room.
    #[inline(always)]
    pub(crate) fn nth_tiny_integer(self, skipped: u64) -> Option<i64> {
        let skipped: i64 = u8::try_from(skipped)
            .ok()
            .filter(|&it| it < u8::MAX)?
            .into();
        match self {
            Self::Integer { signed: false, .. } => Some(skipped),
            Self::Integer { .. } if skipped % 2 == 1 => Some(skipped / 2 + 1),
            Self::Integer { .. } => Some(-skipped / 2),
            _ => None,
        }
    }

    #[inline]
    fn nth_key(self, [low, high]: [Int; 2], skipped: u64) -> Option<Int> {
        // A domain is at most 128 bits wide, and that arithmetic is several times quicker.
        let width: u128 = high.as_u128().wrapping_sub(low.as_u128());
        if high < low || u128::from(skipped) > width {
            return None;
        }
        if self == Self::Char {
            return nth_character_within([low, high].each(|limit| limit.as_u32()), skipped as u32)
                .map(Int::from);
        }
        if !low.is_negative() {
            return Some(low.wrapping_add(skipped.into()));
        }
        let below: u128 = low.as_i128().unsigned_abs().min(width);
        let (start, both_ways): (i128, u128) = (high.as_i128().min(0), below.min(width - below));
        let skipped: u128 = skipped.into();
        let (distance, is_up): (u128, bool) = match skipped.div_ceil(2) {
            distance if distance <= both_ways => (distance, skipped % 2 == 1),
            _ => (skipped - both_ways, width - below > both_ways),
        };
        Some(Int::from(match is_up {
            true => start + distance as i128,
            false => start - distance as i128,
        }))
    }

    /// A number that is smaller for simpler values, and different for each.
    pub(crate) fn rank(self, key: Int) -> Int {
        // A product of 256 bits is checked by a division.
        let twice: Int = key.abs() << 1;
        match self {
            Self::Char => {
                let key: u32 = key.as_u32();
                let simpler = CHARACTERS
                    .iter()
                    .take_while(|&&[first, last]| !(first..=last).contains(&key));
                let (classes, before): (usize, u32) = simpler
                    .fold((0, 0), |(classes, before), [first, last]| {
                        (classes + 1, before + last + 1 - first)
                    });
                Int::from(
                    CHARACTERS
                        .get(classes)
                        .map_or(key, |[first, _]| before + key - first),
                )
            }
            Self::F32 | Self::F64 => {
                let value: f64 = self.float_value(key);
                let class: u32 = match value {
                    _ if value.is_nan() => u32::MAX,
                    _ if value.is_infinite() => u32::MAX - 1,
                    _ => binary_places(value).max(u32::from(key == -1)),
                };
                let magnitude: Int = twice - Int::from(key < 0);
                (Int::from(class) << 64) + magnitude
            }
            Self::Integer { .. } | Self::Bool => twice - Int::from(key > 0),
        }
    }
}

/// How many binary digits a finite float has after the point.
pub(crate) fn binary_places(value: f64) -> u32 {
    let rest = |value: f64| Some(value.fract()).filter(|&fraction| fraction != 0.0);
    std::iter::successors(rest(value), |fraction| rest(fraction * 2.0)).count() as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters_are_enumerated_in_the_order_of_their_ranks() {
        for key in (0..300).map(Int::from) {
            assert_eq!(Scalar::nth_character(Scalar::Char.rank(key)), key);
        }
        let limits = [b'8', b'b'].map(Int::from);
        let keys = (0..).map_while(|skipped| Scalar::Char.nth_simplest(limits, skipped));
        let text: String = keys.map(|key| char::from(key.as_u8())).collect();
        assert_eq!(text, "abABCDEFGHIJKLMNOPQRSTUVWXYZ89:;<=>?@[\\]^_`");
    }

    #[test]
    fn floats_with_fewer_binary_places_are_simpler() {
        let rising = [
            0.0,
            1.0,
            -1.0,
            2.0,
            f64::MAX,
            -0.0,
            0.5,
            7.5,
            0.25,
            0.1,
            1e-300,
            f64::INFINITY,
            f64::NAN,
        ];
        let ranks = rising.map(|value| Scalar::F64.rank(Scalar::F64.float_key(value)));
        assert!(ranks.is_sorted_by(|a, b| a < b));
    }
}
