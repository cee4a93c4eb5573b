//! Scalars. The engine holds each as an integer that sorts as the Rust value does.

/// An integer wide enough for every Rust integer type and for sums of them.
pub type Int = ethnum::I256;

/// A type whose values have no parts. With a tag of its own, it is matched and copied at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8, align(4))]
pub(crate) enum Scalar {
    Integer { signed: bool, bits: u8 },
    Bool,
    Char,
    F32,
    F64,
}

impl Scalar {
    /// The least and greatest keys of the type.
    #[inline]
    pub(crate) fn range(self) -> (Int, Int) {
        let signed = |bits: u8| {
            let greatest: i128 = i128::MAX >> (128 - bits);
            (Int::from_words(-1, !greatest), Int::from_words(0, greatest))
        };
        match self {
            Self::Integer { signed: true, bits } => signed(bits),
            Self::Integer { bits, .. } => (Int::ZERO, Int::from(u128::MAX >> (128 - bits))),
            Self::Bool => (Int::ZERO, Int::ONE),
            Self::Char => (Int::ZERO, Int::from(u32::from(char::MAX))),
            Self::F32 => signed(32),
            Self::F64 => signed(64),
        }
    }

    /// Whether `key` stands for a value of the type.
    pub(crate) fn contains(self, key: Int) -> bool {
        let (least, greatest): (Int, Int) = self.range();
        least <= key
            && key <= greatest
            && (self != Self::Char || char::from_u32(key.as_u32()).is_some())
    }

    #[inline(always)]
    pub(crate) fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }

    /// The key of an `f64`, in the order of `total_cmp`: `0.0` is 0 and `-0.0` is -1.
    pub(crate) fn key_of_f64(value: f64) -> i64 {
        flip_negative(value.to_bits() as i64, i64::MAX)
    }

    pub(crate) fn f64_of_key(key: i64) -> f64 {
        f64::from_bits(flip_negative(key, i64::MAX) as u64)
    }

    pub(crate) fn key_of_f32(value: f32) -> i64 {
        flip_negative(i64::from(value.to_bits() as i32), i32::MAX.into())
    }

    pub(crate) fn f32_of_key(key: i64) -> f32 {
        f32::from_bits(flip_negative(key, i32::MAX.into()) as u32)
    }

    /// The key, in this float type, of the value nearest to `value`.
    pub(crate) fn float_key(self, value: f64) -> Int {
        Int::from(match self {
            Self::F32 => Self::key_of_f32(value as f32),
            _ => Self::key_of_f64(value),
        })
    }

    /// The value that `key` stands for in this float type.
    pub(crate) fn float_value(self, key: Int) -> f64 {
        match self {
            Self::F32 => Self::f32_of_key(key.as_i64()).into(),
            _ => Self::f64_of_key(key.as_i64()),
        }
    }
}

fn flip_negative(bits: i64, magnitude: i64) -> i64 {
    if bits < 0 { bits ^ magnitude } else { bits }
}
