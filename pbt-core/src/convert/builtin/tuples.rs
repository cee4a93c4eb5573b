//! Tuples and arrays.

use std::any::type_name;

use crate::convert::derived::check_limit;
use crate::convert::{Decoder, Describe, Encode, Encoder, Node, Part, Slot, Term};
use crate::term::MAX_ARITY;
use crate::types::{CtorIx, Shape, TypeIx, Types, short_name};

/// The node of a tuple or array of type `T`.
#[inline]
pub(super) fn fields_of<T>(decoder: &mut Decoder<'_>, part: Part) -> Option<Node> {
    let node: Node = decoder.node(part);
    if node.variant == CtorIx::FIRST.0 {
        Some(node)
    } else {
        decoder.mismatch::<T>(node.term).and(None)
    }
}

fn tuple_shape(fields: Vec<TypeIx>) -> Shape {
    Shape::Tuple {
        fields,
        array: false,
    }
}

impl Describe<()> for () {
    type Bare = Self;

    fn describe_term(types: &mut Types) -> TypeIx {
        types.declare_type::<Self>(|_| tuple_shape(Vec::new()))
    }
}

impl Encode<()> for () {
    fn encode_term(&self, encoder: &mut Encoder<'_>, slot: Slot) {
        encoder.node(slot, CtorIx::FIRST, 0);
    }
}

impl Term<()> for () {
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        fields_of::<Self>(decoder, part).map(|_| ())
    }
}

/// Implements the traits for the tuple of the fields in brackets and the next, and so on.
macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($done:tt)*] $next:tt $($rest:tt)*) => {
        tuples!(@one $($done)* $next);
        tuples!([$($done)* $next] $($rest)*);
    };
    (@one $(($at:tt $field:ident $marker:ident))+) => {
        impl<$($field: Describe<$marker>, $marker),+> Describe<($($marker,)+)> for ($($field,)+) {
            type Bare = ($($field::Bare,)+);

            fn describe_term(types: &mut Types) -> TypeIx {
                types.declare_type::<Self::Bare>(|types| {
                    tuple_shape(vec![$($field::describe_term(types)),+])
                })
            }
        }

        impl<$($field: Encode<$marker>, $marker),+> Encode<($($marker,)+)> for ($($field,)+) {
            #[inline]
            fn encode_term<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot) {
                let arity: u32 = const { [$($at),+].len() as u32 };
                let first: Slot = encoder.node(slot, CtorIx::FIRST, arity);
                $(self.$at.encode_term(encoder, first.at($at));)+
            }
        }

        impl<$($field: Term<$marker>, $marker),+> Term<($($marker,)+)> for ($($field,)+) {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
                let node: Node = fields_of::<Self>(decoder, part)?;
                Some(($($field::decode_term(decoder, node.field($at))?,)+))
            }
        }
    };
}

tuples!([] (0 A MA) (1 B MB) (2 C MC) (3 D MD) (4 E ME) (5 F MF) (6 G MG) (7 H MH) (8 I MI)
    (9 J MJ) (10 K MK) (11 L ML));

impl<T: Describe<M>, M, const N: usize> Describe<M> for [T; N] {
    type Bare = [T::Bare; N];

    fn describe_term(types: &mut Types) -> TypeIx {
        types.declare_type::<Self::Bare>(|types| {
            let name: String = short_name(type_name::<Self>());
            check_limit(types, &name, "elements", N, MAX_ARITY);
            Shape::Tuple {
                fields: vec![T::describe_term(types); N.min(MAX_ARITY)],
                array: true,
            }
        })
    }
}

impl<T: Encode<M>, M, const N: usize> Encode<M> for [T; N] {
    fn encode_term<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot) {
        // A longer array's type is a fault of the type table, which the encoder reports.
        if N <= MAX_ARITY {
            let first: Slot = encoder.node(slot, CtorIx::FIRST, N as u32);
            for (position, element) in (0..).zip(self) {
                element.encode_term(encoder, first.at(position));
            }
        }
    }
}

impl<T: Term<M>, M, const N: usize> Term<M> for [T; N] {
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        let node: Node = fields_of::<Self>(decoder, part)?;
        let mut elements: Vec<T> = Vec::with_capacity(N);
        for position in 0..node.term.arity() {
            elements.push(T::decode_term(decoder, node.field(position))?);
        }
        let array: Option<Self> = elements.try_into().ok();
        array.or_else(|| decoder.mismatch(node.term))
    }
}
