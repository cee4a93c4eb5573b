//! Integers, `bool`, `char` and floats.

use crate::convert::{Decoder, Describe, Encode, Encoder, Part, Slot, Term};
use crate::types::{Scalar, Shape, TypeIx, Types};

/// Implements the traits for a type, given its conversions to and from a key of type `$key`.
macro_rules! scalar {
    ($rust:ty, $scalar:expr, $key:ty, $to_key:expr, $from_key:expr) => {
        impl Describe<()> for $rust {
            type Bare = Self;

            fn describe_term(types: &mut Types) -> TypeIx {
                types.declare_type::<Self>(|_| Shape::Scalar($scalar))
            }
        }

        impl Encode<()> for $rust {
            #[cfg_attr(not(debug_assertions), inline)]
            fn encode_term(&self, encoder: &mut Encoder<'_>, slot: Slot) {
                encoder.scalar::<$key>(slot, $to_key(*self));
            }
        }

        impl Term<()> for $rust {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
                decoder.scalar::<$key, Self>(part, $from_key)
            }

            #[cfg_attr(not(debug_assertions), inline)]
            fn decode_key(key: i64) -> Option<Self> {
                <$key>::try_from(key).ok().and_then($from_key)
            }
        }
    };
}

macro_rules! integers {
    ($($rust:ty: $key:ty),*) => {$(
        scalar!(
            $rust,
            Scalar::Integer { signed: Self::MIN != 0, bits: Self::BITS as u8 },
            $key,
            |value: Self| value as $key,
            |key: $key| Self::try_from(key).ok()
        );
    )*};
}

integers!(i8: i64, i16: i64, i32: i64, i64: i64, isize: i64, i128: i128);
integers!(u8: i64, u16: i64, u32: i64, u64: u64, usize: u64, u128: u128);

scalar!(bool, Scalar::Bool, u8, u8::from, |key: u8| (key <= 1)
    .then_some(key == 1));
scalar!(char, Scalar::Char, u32, u32::from, char::from_u32);
scalar!(f32, Scalar::F32, i64, Scalar::key_of_f32, |key: i64| {
    i32::try_from(key).ok().map(|_| Scalar::f32_of_key(key))
});
scalar!(f64, Scalar::F64, i64, Scalar::key_of_f64, |key: i64| {
    Some(Scalar::f64_of_key(key))
});
