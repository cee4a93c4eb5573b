//! The other types of `std` whose fields are public, which rules see as if they were derived.

use std::cmp::{Ordering, Reverse};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use std::num::{Saturating, Wrapping};
use std::ops::{Bound, Range};

use super::sums::{encode_wrapper, unit, wrapper};
use super::tuples::fields_of;
use crate::convert::derived::data_shape;
use crate::convert::restated::BuiltIn;
use crate::convert::{Decoder, Describe, Encode, Encoder, Node, Part, Slot, Term};
use crate::lean::Each;
use crate::types::{CtorIx, Notation, TypeIx, Types};

/// Declares a type with one parameter, given its variants for the type of that.
macro_rules! describe {
    ($name:ident, |$part:ident| $variants:expr $(, $mark:path)?) => {
        impl<T> BuiltIn for $name<T> {}

        impl<T: Describe<M>, M> Describe<M> for $name<T> {
            type Bare = $name<T::Bare>;

            fn describe_term(types: &mut Types) -> TypeIx {
                let ty: TypeIx = types.declare_type::<Self::Bare>(|types| {
                    let $part: TypeIx = T::describe_term(types);
                    data_shape($variants.into(), false)
                });
                $($mark(types, ty);)?
                ty
            }
        }
    };
}

macro_rules! newtypes {
    ($($name:ident $(: $mark:path)?),*) => {$(
        describe!($name, |part| [wrapper(stringify!($name), part)] $(, $mark)?);

        impl<T: Encode<M>, M> Encode<M> for $name<T> {
            fn encode_term<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot) {
                encode_wrapper(CtorIx::FIRST, &self.0, encoder, slot);
            }
        }

        impl<T: Term<M>, M> Term<M> for $name<T> {
            fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
                let node: Node = fields_of::<Self>(decoder, part)?;
                T::decode_term(decoder, node.field(0)).map($name)
            }
        }
    )*};
}

newtypes!(Reverse: Types::set_reversed, Wrapping, Saturating);

describe!(Range, |end| [(
    "Range",
    Notation::Named,
    vec![("start", end), ("end", end)]
)]);

impl<T: Encode<M>, M> Encode<M> for Range<T> {
    fn encode_term<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot) {
        let first: Slot = encoder.node(slot, CtorIx::FIRST, 2);
        self.start.encode_term(encoder, first);
        self.end.encode_term(encoder, first.at(1));
    }
}

impl<T: Term<M>, M> Term<M> for Range<T> {
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        let node: Node = fields_of::<Self>(decoder, part)?;
        Some(T::decode_term(decoder, node.field(0))?..T::decode_term(decoder, node.field(1))?)
    }
}

describe!(Bound, |end| [
    wrapper("Included", end),
    wrapper("Excluded", end),
    unit("Unbounded")
]);

impl<T: Encode<M>, M> Encode<M> for Bound<T> {
    fn encode_term<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot) {
        match self {
            Self::Included(end) => encode_wrapper(CtorIx(0), end, encoder, slot),
            Self::Excluded(end) => encode_wrapper(CtorIx(1), end, encoder, slot),
            Self::Unbounded => _ = encoder.node(slot, CtorIx(2), 0),
        }
    }
}

impl<T: Term<M>, M> Term<M> for Bound<T> {
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        let node: Node = decoder.node(part);
        match node.variant {
            0 => T::decode_term(decoder, node.field(0)).map(Self::Included),
            1 => T::decode_term(decoder, node.field(0)).map(Self::Excluded),
            2 => Some(Self::Unbounded),
            _ => decoder.mismatch(node.term),
        }
    }
}

impl BuiltIn for Ordering {}

impl Describe<()> for Ordering {
    type Bare = Self;

    fn describe_term(types: &mut Types) -> TypeIx {
        let variants = ["Less", "Equal", "Greater"].each(unit);
        types.declare_type::<Self>(|_| data_shape(variants.into(), false))
    }
}

impl Encode<()> for Ordering {
    fn encode_term(&self, encoder: &mut Encoder<'_>, slot: Slot) {
        encoder.node(slot, CtorIx((*self as i32 + 1) as u32), 0);
    }
}

impl Term<()> for Ordering {
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        let node: Node = decoder.node(part);
        match node.variant {
            position @ 0..=2 => Some(position.cmp(&1)),
            _ => decoder.mismatch(node.term),
        }
    }
}

macro_rules! addresses {
    ($($name:ident { V4($four:ty), V6($six:ty) })*) => {$(
        impl BuiltIn for $name {}

        impl Describe<()> for $name {
            type Bare = Self;

            #[inline]
            fn describe_term(types: &mut Types) -> TypeIx {
                types.declare_type::<Self>(|types| {
                    let (four, six) = (<$four>::describe_term(types), <$six>::describe_term(types));
                    data_shape(vec![wrapper("V4", four), wrapper("V6", six)], false)
                })
            }
        }

        impl Encode<()> for $name {
            #[inline]
            fn encode_term<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot) {
                match self {
                    Self::V4(address) => encode_wrapper(CtorIx(0), address, encoder, slot),
                    Self::V6(address) => encode_wrapper(CtorIx(1), address, encoder, slot),
                }
            }
        }

        impl Term<()> for $name {
            #[inline]
            fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
                let node: Node = decoder.node(part);
                match node.variant {
                    0 => <$four>::decode_term(decoder, node.field(0)).map(Self::V4),
                    1 => <$six>::decode_term(decoder, node.field(0)).map(Self::V6),
                    _ => decoder.mismatch(node.term),
                }
            }
        }
    )*};
}

addresses! {
    IpAddr { V4(Ipv4Addr), V6(Ipv6Addr) }
    SocketAddr { V4(SocketAddrV4), V6(SocketAddrV6) }
}
