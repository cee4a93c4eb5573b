//! Relations that open strings, sets and maps to list patterns.

#![allow(non_camel_case_types, reason = "relations are written in lower case")]

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::record::{Recorder, RelationItem, Slot};
use super::source::{Declaration, Goal, Place, Rule, Term};
use super::typing::{self, Collection};
use crate::convert::Describe;

/// The type of a relation between a collection and the list of its items.
type Signature<C, Item> = Slot<fn(C, Vec<Item>) -> typing::Goal>;

/// The relation `chars(String, Vec<char>)`: a string and its characters.
///
/// Using it is no step.
pub struct chars {
    #[doc(hidden)]
    pub signature: Signature<String, char>,
}

/// The relation `elements(set, Vec<T>)`: a `BTreeSet` or `HashSet`, and its elements in strictly
/// rising order.
///
/// The order is the one that `#[derive(Ord)]` would give. Using the relation is no step.
pub struct elements<S: Set> {
    #[doc(hidden)]
    pub signature: Signature<S, S::Element>,
}

/// The relation `entries(map, Vec<(K, V)>)`: a `BTreeMap` or `HashMap`, and its entries with the
/// keys in strictly rising order.
///
/// The order is the one that `#[derive(Ord)]` would give. Using the relation is no step.
pub struct entries<C: Map> {
    #[doc(hidden)]
    pub signature: Signature<C, (C::Key, C::Value)>,
}

#[diagnostic::on_unimplemented(
    message = "`elements` takes a `BTreeSet` or `HashSet`, not `{Self}`"
)]
pub trait Set: 'static {
    type Element;
}

impl<T: 'static> Set for BTreeSet<T> {
    type Element = T;
}

impl<T: 'static, S: 'static> Set for HashSet<T, S> {
    type Element = T;
}

#[diagnostic::on_unimplemented(message = "`entries` takes a `BTreeMap` or `HashMap`, not `{Self}`")]
pub trait Map: 'static {
    type Key;
    type Value;
}

impl<K: 'static, V: 'static> Map for BTreeMap<K, V> {
    type Key = K;
    type Value = V;
}

impl<K: 'static, V: 'static, S: 'static> Map for HashMap<K, V, S> {
    type Key = K;
    type Value = V;
}

impl RelationItem<()> for chars {
    const DECLARATION: &'static Declaration = &declaration("chars");

    fn record(recorder: &mut Recorder) {
        record_pair(recorder, Slot::<String>::NEW, Slot::<Vec<char>>::NEW);
    }
}

impl<S: Set + Describe<M>, M, N> RelationItem<(M, N)> for elements<S>
where
    Vec<S::Element>: Describe<N>,
{
    const DECLARATION: &'static Declaration = &declaration("elements");

    fn record(recorder: &mut Recorder) {
        record_pair(recorder, Slot::<S>::NEW, Slot::<Vec<S::Element>>::NEW);
    }
}

impl<C: Map + Describe<M>, M, N> RelationItem<(M, N)> for entries<C>
where
    Vec<(C::Key, C::Value)>: Describe<N>,
{
    const DECLARATION: &'static Declaration = &declaration("entries");

    fn record(recorder: &mut Recorder) {
        record_pair(
            recorder,
            Slot::<C>::NEW,
            Slot::<Vec<(C::Key, C::Value)>>::NEW,
        );
    }
}

/// The relation between any collection and the list of its elements, on which the library builds.
pub struct listed<C: Collection> {
    pub signature: Signature<C, C::Element>,
}

impl<C: Collection + Describe<M> + 'static, M, N> RelationItem<(M, N)> for listed<C>
where
    C::Element: Describe<N>,
{
    const DECLARATION: &'static Declaration = &declaration("listed");

    fn record(recorder: &mut Recorder) {
        record_pair(recorder, Slot::<C>::NEW, Slot::<Vec<C::Element>>::NEW);
    }
}

/// The constraint behind `distinct`, which makes no list itself.
pub struct unrepeated<T> {
    pub signature: Slot<fn(Vec<T>) -> typing::Goal>,
}

impl<T: Describe<M> + 'static, M> RelationItem<M> for unrepeated<T> {
    const DECLARATION: &'static Declaration = &Declaration {
        rules: &[Rule {
            variables: &["list"],
            head: &[Term::Variable(0)],
            body: Goal::Distinct(0),
            weight: 1,
            place: declaration("").rules[0].place,
        }],
        ..declaration("unrepeated")
    };

    fn record(recorder: &mut Recorder) {
        recorder.parameter(Slot::<Vec<T>>::NEW);
        recorder.rule();
        recorder.ty(Slot::<Vec<T>>::NEW);
    }
}

const fn declaration(name: &'static str) -> Declaration {
    const RULE: Rule = Rule {
        variables: &["collection", "items"],
        head: &[Term::Variable(0), Term::Variable(1)],
        body: Goal::SameItems(0, 1),
        weight: 1,
        place: Place {
            file: "<built in>",
            line: 1,
        },
    };
    Declaration {
        name,
        rules: &[RULE],
        built_in: true,
        library: None,
    }
}

fn record_pair<C: Describe<M>, L: Describe<N>, M, N>(
    recorder: &mut Recorder,
    collection: Slot<C>,
    items: Slot<L>,
) {
    recorder.parameter(collection);
    recorder.parameter(items);
    recorder.rule();
    recorder.ty(collection);
    recorder.ty(items);
}
