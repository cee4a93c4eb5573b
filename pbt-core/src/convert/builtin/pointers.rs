//! References and smart pointers, which rules do not see.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use crate::convert::{Decoder, Describe, Encode, Encoder, Part, Slot, Term};
use crate::types::{TypeIx, Types};

macro_rules! invisible {
    ($($pointer:ty $(where T: $bound:path)?),*) => {$(
        impl<T: Describe<M> + ?Sized $(+ $bound)?, M> Describe<M> for $pointer {
            type Bare = T::Bare;

            fn describe_term(types: &mut Types) -> TypeIx {
                T::describe_term(types)
            }
        }

        impl<T: Encode<M> + ?Sized $(+ $bound)?, M> Encode<M> for $pointer {
            #[inline(always)]
            fn encode_term<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot) {
                T::encode_term(self, encoder, slot);
            }
        }
    )*};
}

invisible!(&T, &mut T, Box<T>, Rc<T>, Arc<T>, Cow<'_, T> where T: ToOwned);

macro_rules! owning {
    ($($pointer:ident)*) => {$(
        impl<T: Term<M>, M> Term<M> for $pointer<T> {
            #[inline(always)]
            #[allow(clippy::manual_map, reason = "a debug build would call `map` for each node")]
            fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
                match T::decode_term(decoder, part) {
                    Some(value) => Some(Self::new(value)),
                    None => None,
                }
            }
        }

        impl<T: Term<M>, M> Term<M> for $pointer<[T]> {
            fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
                Vec::<T>::decode_term(decoder, part).map(Self::from)
            }
        }

        impl Term<()> for $pointer<str> {
            fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
                String::decode_term(decoder, part).map(Self::from)
            }
        }
    )*};
}

owning!(Box Rc Arc);

impl<T, M> Term<M> for Cow<'_, T>
where
    T: Encode<M> + ToOwned + ?Sized,
    T::Owned: Term<M, Bare = T::Bare>,
{
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        T::Owned::decode_term(decoder, part).map(Cow::Owned)
    }
}
