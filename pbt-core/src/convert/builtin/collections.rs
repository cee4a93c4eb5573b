//! Strings, sequences, sets and maps: all lists, to rules.

use std::any::{TypeId, type_name};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, Hash};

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
    (kind, list): (ListKind, TypeId),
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
            list,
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
                let list: TypeId = TypeId::of::<<Self as Describe<$marker>>::Bare>();
                encode_list(self.iter(), (ListKind::$kind, list), encoder, slot, $encode);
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

/// What a list is decoded into.
trait Sink<T>: Default {
    fn with_room_for(_list: Part, _decoder: &Decoder<'_>) -> Self {
        Self::default()
    }

    /// Returns whether the element was new to it.
    fn add(&mut self, element: T) -> bool;

    #[inline]
    fn add_run(&mut self, keys: &[i32], mut element: impl FnMut(i32) -> T) -> bool {
        let (mut are_new, mut at): (bool, usize) = (true, 0);
        while at < keys.len() {
            are_new &= self.add(element(keys[at]));
            at += 1;
        }
        are_new
    }
}

impl Sink<char> for String {
    fn with_room_for(list: Part, decoder: &Decoder<'_>) -> Self {
        Self::with_capacity(decoder.heap.length(list.term))
    }

    #[inline(always)]
    fn add(&mut self, character: char) -> bool {
        self.push(character);
        true
    }
}

impl<T> Sink<T> for Vec<T> {
    fn with_room_for(list: Part, decoder: &Decoder<'_>) -> Self {
        Self::with_capacity(decoder.heap.length(list.term))
    }

    #[inline(always)]
    fn add(&mut self, element: T) -> bool {
        self.push(element);
        true
    }

    #[inline]
    fn add_run(&mut self, keys: &[i32], mut element: impl FnMut(i32) -> T) -> bool {
        self.extend(keys.iter().map(|&key| element(key)));
        true
    }
}

impl<T: Ord> Sink<T> for BTreeSet<T> {
    fn add(&mut self, element: T) -> bool {
        self.insert(element)
    }
}

impl<T: Eq + Hash, S: BuildHasher + Default> Sink<T> for HashSet<T, S> {
    fn add(&mut self, element: T) -> bool {
        self.insert(element)
    }
}

impl<K: Ord, V> Sink<(K, V)> for BTreeMap<K, V> {
    fn add(&mut self, (key, value): (K, V)) -> bool {
        self.insert(key, value).is_none()
    }
}

impl<K: Eq + Hash, V, S: BuildHasher + Default> Sink<(K, V)> for HashMap<K, V, S> {
    fn add(&mut self, (key, value): (K, V)) -> bool {
        self.insert(key, value).is_none()
    }
}

#[inline]
fn decode_list<C: Sink<T>, T: Term<M>, M>(decoder: &mut Decoder<'_>, mut list: Part) -> Option<C> {
    let (name, mut collection): (&str, C) = (type_name::<C>(), C::with_room_for(list, decoder));
    loop {
        let mut is_new: bool = true;
        match decoder.next_stretch(&mut list, name) {
            Stretch::Element(it) => is_new = collection.add(T::decode_term(decoder, it)?),
            // Zero is a key of every scalar type.
            Stretch::Run(keys) if T::decode_key(0).is_some() => {
                // With no way out of the loop, it takes many keys at a time.
                let mut are_keys: bool = true;
                let element = |key: i32| match T::decode_key(key as i64) {
                    Some(element) => element,
                    None => {
                        are_keys = false;
                        T::decode_key(0).expect("it is a key")
                    }
                };
                is_new = collection.add_run(&decoder.heap.packed[keys], element);
                assert!(are_keys, "a run holds only keys");
            }
            Stretch::Run(keys) => {
                for at in keys {
                    let part: Part = Part::root(Cell::of_packed(decoder.heap.packed[at]));
                    is_new &= collection.add(T::decode_term(decoder, part)?);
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

#[cold]
fn refuse_repeat(decoder: &mut Decoder<'_>, collection: &str) {
    decoder.fail(format!(
        "Rust cannot be given a `{}`: it takes two of the keys for the same, and would lose one",
        short_name(collection)
    ));
}

impl Term<()> for String {
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        decode_list(decoder, part)
    }
}

impl<T: Term<M>, M> Term<M> for Vec<T> {
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        decode_list(decoder, part)
    }
}

impl<T: Term<M>, M> Term<M> for VecDeque<T> {
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        Vec::<T>::decode_term(decoder, part).map(Self::from)
    }
}

impl<T: Term<M> + Ord, M> Term<M> for BTreeSet<T> {
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        decode_list(decoder, part)
    }
}

impl<T: Term<M> + Eq + Hash, M, S: BuildHasher + Default> Term<M> for HashSet<T, S> {
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        decode_list(decoder, part)
    }
}

impl<K: Term<MK> + Ord, MK, V: Term<MV>, MV> Term<(MK, MV)> for BTreeMap<K, V> {
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        decode_list(decoder, part)
    }
}

impl<K, MK, V, MV, S> Term<(MK, MV)> for HashMap<K, V, S>
where
    K: Term<MK> + Eq + Hash,
    V: Term<MV>,
    S: BuildHasher + Default,
{
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        decode_list(decoder, part)
    }
}
