//! The values between two ends, in the form in which they are drawn.

use std::ops::{Add, Sub};

use super::{Int, Scalar};

/// A scalar's key, moved up so that it is never negative. It sorts as the key does, and fits a
/// machine integer whatever the type, which [`Int`] does not.
pub(crate) type Ordinal = u128;

/// What ordinals are computed in. Those of all but the 128-bit integers fit a `u64`, which is
/// much the quicker.
pub(crate) trait Word: Copy + Ord + Add<Output = Self> + Sub<Output = Self> {
    /// It must fit.
    fn of(ordinal: Ordinal) -> Self;

    fn ordinal(self) -> Ordinal;

    // A debug build would call `Ord::min` and `Ord::max`.

    #[inline(always)]
    fn lesser(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        if self > other { self } else { other }
    }
}

macro_rules! words {
    ($($word:ty),+) => {$(
        impl Word for $word {
            #[inline(always)]
            fn of(ordinal: Ordinal) -> Self {
                ordinal as Self
            }

            #[inline(always)]
            fn ordinal(self) -> Ordinal {
                self as Ordinal
            }
        }
    )+};
}

words!(u64, u128);

/// The first and last of the keys that are no `char`.
pub(crate) const SURROGATES: [Ordinal; 2] = [0xD800, 0xDFFF];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Interval {
    pub(crate) scalar: Scalar,
    /// See [`Scalar::zero`].
    pub(crate) zero: Ordinal,
    /// Both are in it.
    pub(crate) low: Ordinal,
    pub(crate) high: Ordinal,
    /// The rules set both ends, and not just the type.
    pub(crate) is_stated: bool,
}

impl Scalar {
    /// The ordinal of the key 0.
    #[inline(always)]
    pub(crate) fn zero(self) -> Ordinal {
        match self {
            Self::Integer { signed: true, .. } if self.is_wide() => 1 << 127,
            Self::Integer { signed: true, .. } | Self::F32 | Self::F64 => 1 << 63,
            Self::Integer { .. } | Self::Bool | Self::Char => 0,
        }
    }

    /// Whether some ordinal does not fit a `u64`.
    #[inline(always)]
    pub(crate) fn is_wide(self) -> bool {
        matches!(self, Self::Integer { bits: 128, .. })
    }

    /// Whether each key fits an `i32`.
    pub(crate) fn fits_a_run(self) -> bool {
        let (least, greatest): (Int, Int) = self.range();
        least >= i128::from(i32::MIN) && greatest <= i128::from(i32::MAX)
    }
}

impl Interval {
    pub(crate) fn of_type(scalar: Scalar) -> Self {
        let ((least, greatest), zero): ((Int, Int), Ordinal) = (scalar.range(), scalar.zero());
        Self {
            scalar,
            zero,
            low: least.as_u128().wrapping_add(zero),
            high: greatest.as_u128().wrapping_add(zero),
            is_stated: scalar == Scalar::Bool,
        }
    }

    #[inline(always)]
    pub(crate) fn contains(&self, value: Ordinal) -> bool {
        self.low <= value && value <= self.high && !self.are_gaps(value, value)
    }

    #[inline(always)]
    pub(crate) fn ends<W: Word>(&self) -> (W, W) {
        (W::of(self.low), W::of(self.high))
    }

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.low > self.high || self.are_gaps(self.low, self.high)
    }

    /// The ends of the members that no gap parts from this one.
    #[inline(always)]
    pub(crate) fn unbroken_around(&self, value: Ordinal) -> (Ordinal, Ordinal) {
        match self.scalar {
            Scalar::Char if value < SURROGATES[0] => (self.low, self.high.min(SURROGATES[0] - 1)),
            Scalar::Char => (self.low.max(SURROGATES[1] + 1), self.high),
            _ => (self.low, self.high),
        }
    }

    #[inline(always)]
    fn are_gaps(&self, first: Ordinal, last: Ordinal) -> bool {
        matches!(self.scalar, Scalar::Char) && SURROGATES[0] <= first && last <= SURROGATES[1]
    }

    /// The key must be one of the type, modulo 2 to the power of 128.
    #[inline(always)]
    pub(crate) fn ordinal(&self, key: i128) -> Ordinal {
        (key as u128).wrapping_add(self.zero)
    }

    #[inline(always)]
    pub(crate) fn key(&self, value: Ordinal) -> Int {
        Int::from_words(
            -((value < self.zero) as i128),
            value.wrapping_sub(self.zero) as i128,
        )
    }

    pub(crate) fn float_value(&self, value: Ordinal) -> f64 {
        self.scalar.float_value(self.key(value))
    }

    pub(crate) fn float_ordinal(&self, value: f64) -> Ordinal {
        self.ordinal(self.scalar.float_key(value).as_i128())
    }
}

/// The least and the greatest of some integers.
pub(crate) type Hull = [Int; 2];

/// `None` if there are no parts, or one has no limits.
pub(crate) fn hull_of(mut parts: impl Iterator<Item = Option<Hull>>) -> Option<Hull> {
    let first: Hull = parts.next()??;
    parts.try_fold(first, |[low, high], part| {
        part.map(|[least, greatest]| [low.min(least), high.max(greatest)])
    })
}
