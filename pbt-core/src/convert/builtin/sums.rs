//! `Option`, `Result` and `PhantomData`, which rules see as if they were derived.

use std::marker::PhantomData;

use crate::convert::derived::data_shape;
use crate::convert::{Decoder, Describe, Encode, Encoder, Node, Part, Slot, Term, Variant};
use crate::types::{CtorIx, Notation, TypeIx, Types};

const FIRST: CtorIx = CtorIx::FIRST;
const SECOND: CtorIx = CtorIx(1);

pub(super) fn unit(name: &'static str) -> Variant {
    (name, Notation::Unit, Vec::new())
}

pub(super) fn wrapper(name: &'static str, field: TypeIx) -> Variant {
    (name, Notation::Positional, vec![("0", field)])
}

#[inline]
pub(super) fn encode_wrapper<'v, M>(
    ctor: CtorIx,
    field: &'v impl Encode<M>,
    encoder: &mut Encoder<'v>,
    slot: Slot,
) {
    let inside: Slot = encoder.node(slot, ctor, 1);
    field.encode_term(encoder, inside);
}

impl<T: Describe<M>, M> Describe<M> for Option<T> {
    type Bare = Option<T::Bare>;

    fn describe_term(types: &mut Types) -> TypeIx {
        types.declare_type::<Self::Bare>(|types| {
            let some: Variant = wrapper("Some", T::describe_term(types));
            data_shape(vec![unit("None"), some], false)
        })
    }
}

impl<T: Encode<M>, M> Encode<M> for Option<T> {
    #[inline]
    fn encode_term<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot) {
        match self {
            None => _ = encoder.node(slot, FIRST, 0),
            Some(value) => encode_wrapper(SECOND, value, encoder, slot),
        }
    }
}

impl<T: Term<M>, M> Term<M> for Option<T> {
    #[inline]
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        let node: Node = decoder.node(part);
        match CtorIx(node.variant) {
            FIRST => Some(None),
            SECOND => T::decode_term(decoder, node.field(0)).map(Some),
            _ => decoder.mismatch(node.term),
        }
    }
}

impl<T: Describe<MT>, MT, E: Describe<ME>, ME> Describe<(MT, ME)> for Result<T, E> {
    type Bare = Result<T::Bare, E::Bare>;

    fn describe_term(types: &mut Types) -> TypeIx {
        types.declare_type::<Self::Bare>(|types| {
            let ok: Variant = wrapper("Ok", T::describe_term(types));
            data_shape(vec![ok, wrapper("Err", E::describe_term(types))], false)
        })
    }
}

impl<T: Encode<MT>, MT, E: Encode<ME>, ME> Encode<(MT, ME)> for Result<T, E> {
    fn encode_term<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot) {
        match self {
            Ok(value) => encode_wrapper(FIRST, value, encoder, slot),
            Err(error) => encode_wrapper(SECOND, error, encoder, slot),
        }
    }
}

impl<T: Term<MT>, MT, E: Term<ME>, ME> Term<(MT, ME)> for Result<T, E> {
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        let node: Node = decoder.node(part);
        match CtorIx(node.variant) {
            FIRST => T::decode_term(decoder, node.field(0)).map(Ok),
            SECOND => E::decode_term(decoder, node.field(0)).map(Err),
            _ => decoder.mismatch(node.term),
        }
    }
}

impl<T: ?Sized + 'static> Describe<()> for PhantomData<T> {
    type Bare = Self;

    fn describe_term(types: &mut Types) -> TypeIx {
        types.declare_type::<Self>(|_| data_shape(vec![unit("PhantomData")], false))
    }
}

impl<T: ?Sized + 'static> Encode<()> for PhantomData<T> {
    fn encode_term(&self, encoder: &mut Encoder<'_>, slot: Slot) {
        encoder.node(slot, FIRST, 0);
    }
}

impl<T: ?Sized + 'static> Term<()> for PhantomData<T> {
    /// There is only one value, so even a hole has it.
    fn decode_term(_: &mut Decoder<'_>, _: Part) -> Option<Self> {
        Some(Self)
    }
}
