//! What `.len()` and the library's relations take, and the types that they fall back on.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};

use super::{View, skip};

/// A type that rules see as the list of its elements.
#[diagnostic::on_unimplemented(
    message = "expected a list, a set, a map or a `String`, found `{Self}`"
)]
pub trait Collection {
    type Element;
}

/// A collection that may hold any elements in any order.
#[diagnostic::on_unimplemented(message = "expected a list or a `String`, found `{Self}`")]
pub trait Sequence: Collection {}

macro_rules! collections {
    ($([$($parameter:ident)*] $ty:ty: $element:ty,)+) => {$(
        impl<$($parameter),*> Collection for $ty {
            type Element = $element;
        }
    )+};
}

collections! {
    [] String: char,
    [T] Vec<T>: T,
    [T] VecDeque<T>: T,
    [T] LinkedList<T>: T,
    [T] BTreeSet<T>: T,
    [T] HashSet<T>: T,
    [K V] BTreeMap<K, V>: (K, V),
    [K V] HashMap<K, V>: (K, V),
}

impl Sequence for String {}
impl<T> Sequence for Vec<T> {}
impl<T> Sequence for VecDeque<T> {}
impl<T> Sequence for LinkedList<T> {}

#[diagnostic::on_unimplemented(
    message = "rules take the `.len()` of a list, an array, a set, a map or a `String`, not of `{Self}`",
    label = "has no length that rules can see",
    note = "`let n = {{ x.len() }}` calls the method in Rust"
)]
pub trait Measured {}

#[diagnostic::do_not_recommend]
impl<C: Collection> Measured for C {}
#[diagnostic::do_not_recommend]
impl<T, const LENGTH: usize> Measured for [T; LENGTH] {}

pub fn length<C: Measured>(_: C) -> usize {
    skip()
}

/// Of a relation's types: one that may default to a `Vec`, and two that may default to be alike.
pub struct Defaults<List, Pair> {
    pub list: View<List>,
    pub pair: View<Pair>,
}

/// A relation that has defaults hides this method with one of its own.
pub trait NoDefaults: Sized {
    fn __defaults(self, _: u8) -> Defaults<(), ()> {
        skip()
    }
}

impl<R> NoDefaults for R {}

pub trait AsVec: Sized {
    fn or_vec(self) {}
}

impl<T> AsVec for View<Vec<T>> {}

pub trait Alike: Sized {
    fn or_alike(self) {}
}

impl<T> Alike for View<(T, T)> {}

pub trait Decided: Sized {
    fn or_vec(self) {}
    fn or_alike(self) {}
}

impl<T> Decided for &View<T> {}
