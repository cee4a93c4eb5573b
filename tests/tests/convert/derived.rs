use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::marker::PhantomData;

use pbt_harness::prelude::*;

#[derive(Debug, PartialEq, Term)]
struct Unit;

#[derive(Debug, PartialEq, Term)]
struct Pair(u8, Unit);

#[derive(Debug, PartialEq, Term)]
struct Record {
    pair: Pair,
    next: Option<Box<Self>>,
}

#[derive(Debug, PartialEq, Term)]
enum Void {}

#[derive(Debug, PartialEq, Term)]
enum Forms {
    Unit,
    NoFields(),
    NoNames {},
    Named { a: u8, b: u8 },
    Never(Void),
}

#[test]
fn every_notation() {
    let record = |number, next| Record {
        pair: Pair(number, Unit),
        next,
    };
    assert_round_trips!(Record: record(1, Some(Box::new(record(2, None)))));
    assert_round_trips!(Forms: Forms::Unit, Forms::NoFields(), Forms::NoNames {});
    assert_round_trips!(Forms: Forms::Named { a: 1, b: 2 });
    assert_round_trips!(Option<Void>: None);
}

#[derive(Debug, PartialEq, Term)]
struct Rose<T>(T, Forest<T>);

#[derive(Debug, PartialEq, Term)]
struct Forest<T>(Vec<Rose<T>>);

#[derive(Debug, PartialEq, Term)]
struct Grid<A, B = bool, const N: usize = 2>
where
    A: Copy,
{
    row: [A; N],
    tag: B,
}

#[test]
fn generic_and_mutually_recursive() {
    let leaf = Rose((2, 'b'), Forest(vec![]));
    assert_round_trips!(Rose<(u8, char)>: Rose((1, 'a'), Forest(vec![leaf])));
    assert_round_trips!(Grid<u8>: Grid { row: [1, 2], tag: true });
    assert_round_trips!(Grid<u8, Unit, 1>: Grid { row: [1], tag: Unit });
}

trait Phase {
    type Note;
}

/// Not a `Term`.
#[derive(Debug, PartialEq)]
struct Parsed;

impl Phase for Parsed {
    type Note = u8;
}

#[derive(Debug, PartialEq, Term)]
struct Noted<P: Phase> {
    note: P::Note,
    rest: Vec<Noted<P>>,
    phase: PhantomData<P>,
}

#[test]
fn a_parameter_that_holds_no_value_need_not_be_a_term() {
    assert_round_trips!(Noted<Parsed>: Noted { note: 7, rest: vec![], phase: PhantomData });
}

#[derive(Debug, PartialEq, Eq, Term)]
struct Falling(u8);

impl Ord for Falling {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.cmp(&self.0)
    }
}

impl PartialOrd for Falling {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[test]
fn a_set_with_an_order_of_its_own() {
    assert_round_trips!(BTreeSet<Falling>: (0..9).map(Falling).collect());
}

mod outer {
    #[derive(Debug, PartialEq, pbt_harness::Term)]
    pub struct Forest<T>(pub super::Forest<T>);
}

#[test]
fn a_field_whose_type_has_the_same_name() {
    assert_round_trips!(outer::Forest<u8>: outer::Forest(Forest(vec![])));
}
