//! The values between two ends, in the form in which they are drawn.

use super::{Int, Scalar};

/// A scalar's key, moved up so that it is never negative. It sorts as the key does, and fits a
/// machine integer whatever the type, which [`Int`] does not.
pub(crate) type Ordinal = u128;

const SURROGATES: [Ordinal; 2] = [0xD800, 0xDFFF];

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
            Self::Integer { signed: true, .. } | Self::F32 | Self::F64 => 1 << 127,
            Self::Integer { .. } | Self::Bool | Self::Char => 0,
        }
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
        Int::from_words(-((value < self.zero) as i128), (value ^ self.zero) as i128)
    }

    pub(crate) fn float_value(&self, value: Ordinal) -> f64 {
        self.scalar.float_value(self.key(value))
    }

    pub(crate) fn float_ordinal(&self, value: f64) -> Ordinal {
        self.ordinal(self.scalar.float_key(value).as_i128())
    }
}
