//! Strings, sequences, sets and maps: all lists, to rules.

use std::any::type_name;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::ops::Range;

use crate::convert::decoder::Stretch;
use crate::convert::encoder::Unsorted;
use crate::convert::{Decoder, Describe, Encode, Encoder, Part, Slot, Term};
use crate::term::Cell;
use crate::types::{CtorIx, ListKind, Shape, TypeIx, Types, short_name};

/// Implements [`Describe`] for a list of `$element`s.
macro_rules! describe_list {
    ([$($generics:tt)*] $marker:ty, $list:ty => $bare:ty, $kind:ident of $element:ty) => {
        impl<$($generics)*> Describe<$marker> for $list {
            type Bare = $bare;

            fn describe_term(types: &mut Types) -> TypeIx {
                types.declare_type::<$bare>(|types| Shape::List {
                    element: <$element>::describe_term(types),
                    kind: ListKind::$kind,
                })
            }
        }
    };
}

describe_list!([] (), str => String, Text of char);
describe_list!([] (), String => String, Text of char);
describe_list!([T: Describe<M>, M] M, [T] => Vec<T::Bare>, Sequence of T);
describe_list!([T: Describe<M>, M] M, Vec<T> => Vec<T::Bare>, Sequence of T);
describe_list!([T: Describe<M>, M] M, VecDeque<T> => VecDeque<T::Bare>, Sequence of T);
describe_list!([T: Describe<M>, M] M, BTreeSet<T> => BTreeSet<T::Bare>, Set of T);
describe_list!([T: Describe<M>, M, S] M, HashSet<T, S> => HashSet<T::Bare>, Set of T);
describe_list!(
    [K: Describe<MK>, MK, V: Describe<MV>, MV] (MK, MV),
    BTreeMap<K, V> => BTreeMap<K::Bare, V::Bare>, Map of (K, V)
);
describe_list!(
    [K: Describe<MK>, MK, V: Describe<MV>, MV, S] (MK, MV),
    HashMap<K, V, S> => HashMap<K::Bare, V::Bare>, Map of (K, V)
);

/// Writes a list of the given kind, with `encode` for each element.
#[inline]
fn encode_list<'v, I: ExactSizeIterator>(
    elements: I,
    kind: ListKind,
    encoder: &mut Encoder<'v>,
    slot: Slot,
    encode: impl Fn(I::Item, &mut Encoder<'v>, Slot),
) {
    let length: usize = elements.len();
    let Some(slot) = encoder.list(slot, length) else {
        return;
    };
    if matches!(kind, ListKind::Set | ListKind::Map) {
        encoder.sort_later(Unsorted {
            first: slot,
            length,
            is_map: kind == ListKind::Map,
            may_repeat: false,
        });
    }
    encode_elements(elements, encoder, slot, encode);
}

/// Fills a list from the slot of its first element.
#[inline]
pub(super) fn encode_elements<'v, I: Iterator>(
    elements: I,
    encoder: &mut Encoder<'v>,
    mut slot: Slot,
    encode: impl Fn(I::Item, &mut Encoder<'v>, Slot),
) {
    for element in elements {
        encode(element, encoder, slot);
        slot = slot.next_element();
    }
}

fn encode_entry<'v, MK, MV>(
    (key, value): (&'v impl Encode<MK>, &'v impl Encode<MV>),
    encoder: &mut Encoder<'v>,
    slot: Slot,
) {
    let first: Slot = encoder.node(slot, CtorIx::FIRST, 2);
    key.encode_term(encoder, first);
    value.encode_term(encoder, first.at(1));
}

/// Implements [`Encode`] for a list, given the function that encodes an item of its iterator.
macro_rules! encode_with {
    ([$($generics:tt)*] $marker:ty, $list:ty, $kind:ident, $encode:expr) => {
        impl<$($generics)*> Encode<$marker> for $list {
            fn encode_term<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot) {
                encode_list(self.iter(), ListKind::$kind, encoder, slot, $encode);
            }
        }
    };
}

encode_with!([T: Encode<M>, M] M, [T], Sequence, T::encode_term);
encode_with!([T: Encode<M>, M] M, Vec<T>, Sequence, T::encode_term);
encode_with!([T: Encode<M>, M] M, VecDeque<T>, Sequence, T::encode_term);
encode_with!([T: Encode<M>, M] M, BTreeSet<T>, Set, T::encode_term);
encode_with!([T: Encode<M>, M, S] M, HashSet<T, S>, Set, T::encode_term);
encode_with!([K: Encode<MK>, MK, V: Encode<MV>, MV] (MK, MV), BTreeMap<K, V>, Map, encode_entry);
encode_with!(
    [K: Encode<MK>, MK, V: Encode<MV>, MV, S] (MK, MV), HashMap<K, V, S>, Map, encode_entry
);

impl Encode<()> for str {
    fn encode_term(&self, encoder: &mut Encoder<'_>, slot: Slot) {
        let Some(mut slot) = encoder.list(slot, self.chars().count()) else {
            return;
        };
        for character in self.chars() {
            encoder.scalar(slot, u32::from(character));
            slot = slot.next_element();
        }
    }
}

impl Encode<()> for String {
    fn encode_term<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot) {
        self.as_str().encode_term(encoder, slot);
    }
}

/// Builds a `C` with `add`, which says whether the element was new to it.
#[inline]
fn decode_list<C: Default, T: Term<M>, M>(
    decoder: &mut Decoder<'_>,
    mut list: Part,
    reserve: impl Fn(&mut C, usize),
    add: impl Fn(&mut C, T) -> bool,
) -> Option<C> {
    let (name, mut collection): (&str, C) = (type_name::<C>(), C::default());
    reserve(&mut collection, decoder.heap.length(list.term));
    loop {
        let mut is_new: bool = true;
        match decoder.next_stretch(&mut list, name) {
            Stretch::Element(it) => is_new = add(&mut collection, T::decode_term(decoder, it)?),
            Stretch::Run(Range { mut start, end }) => {
                while start < end {
                    let key: i32 = decoder.heap.packed.as_slice()[start];
                    let element: T = match T::decode_key(key as i64) {
                        Some(element) => element,
                        None => T::decode_term(decoder, Part::root(Cell::of_packed(key)))?,
                    };
                    is_new &= add(&mut collection, element);
                    start += 1;
                }
            }
            Stretch::End => return Some(collection),
        }
        if !is_new {
            refuse_repeat(decoder, name);
            return None;
        }
    }
}

fn no_reserve<C>(_: &mut C, _: usize) {}

#[cold]
fn refuse_repeat(decoder: &mut Decoder<'_>, collection: &str) {
    decoder.fail(format!(
        "Rust cannot be given a `{}`: it takes two of the keys for the same, and would lose one",
        short_name(collection)
    ));
}

impl Term<()> for String {
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        decode_list(
            decoder,
            part,
            Self::reserve,
            |text: &mut Self, character: char| {
                text.push(character);
                true
            },
        )
    }
}

impl<T: Term<M>, M> Term<M> for Vec<T> {
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        decode_list(
            decoder,
            part,
            Self::reserve,
            |elements: &mut Self, element: T| {
                elements.push(element);
                true
            },
        )
    }
}

impl<T: Term<M>, M> Term<M> for VecDeque<T> {
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        Vec::<T>::decode_term(decoder, part).map(Self::from)
    }
}

impl<T: Term<M> + Ord, M> Term<M> for BTreeSet<T> {
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        decode_list(decoder, part, no_reserve, Self::insert)
    }
}

impl<T: Term<M> + Eq + Hash, M, S: BuildHasher + Default> Term<M> for HashSet<T, S> {
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        decode_list(decoder, part, no_reserve, Self::insert)
    }
}

impl<K: Term<MK> + Ord, MK, V: Term<MV>, MV> Term<(MK, MV)> for BTreeMap<K, V> {
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        decode_list(
            decoder,
            part,
            no_reserve,
            |map: &mut Self, (key, value): (K, V)| map.insert(key, value).is_none(),
        )
    }
}

impl<K, MK, V, MV, S> Term<(MK, MV)> for HashMap<K, V, S>
where
    K: Term<MK> + Eq + Hash,
    V: Term<MV>,
    S: BuildHasher + Default,
{
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        decode_list(
            decoder,
            part,
            no_reserve,
            |map: &mut Self, (key, value): (K, V)| map.insert(key, value).is_none(),
        )
    }
}
