//! Goals that work from a value which they are given, such as a type or a message.

use pbt_harness::prelude::*;
use pbt_harness::relations::{adjacent, all, concat, distinct, length, member, pairwise};

use crate::sample::{assert_within, cases, drawn, median, share};

#[derive(Debug, Term)]
enum Ty {
    Int,
    Both(Box<Ty>, Box<Ty>),
}
use Ty::*;

#[derive(Debug, Term)]
enum Exp {
    Number(u8),
    Minus(Box<Exp>, Box<Exp>),
    Pair(Box<Exp>, Box<Exp>),
    First(Box<Exp>),
    Second(Box<Exp>),
}
use Exp::*;

impl Exp {
    fn nodes(&self) -> usize {
        match self {
            Number(_) => 1,
            First(e) | Second(e) => 1 + e.nodes(),
            Minus(a, b) | Pair(a, b) => 1 + a.nodes() + b.nodes(),
        }
    }
}

spec! {
    rel typed(Exp, Ty);
    typed(Number(_), Int);
    typed(Minus(a, b), Int) :- typed(a, Int), typed(b, Int);
    typed(Pair(a, b), Both(s, t)) :- typed(a, s), typed(b, t);
    typed(First(e), t) :- typed(e, Both(t, _));
    typed(Second(e), t) :- typed(e, Both(_, t));
}

#[test]
fn a_term_with_projections_is_wound_up_by_its_pairs() {
    let terms = cases!(1_000, |e: Exp| typed(e, Int));
    assert_within(median(drawn(&terms).iter().map(Exp::nodes)), 10..=60);
    let sized = generate!("sized 30..=40", |e| typed(e, Int)).seed(1);
    assert_within(median(sized.take(50).map(|e| e.nodes())), 25..=40);
}

#[test]
fn later_goals_have_a_say_in_how_a_constant_is_split() {
    let splits = cases!(100, |parts: Vec<Vec<u8>>| (
        concat(parts, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]),
        all(|part| part.len() <= 3, parts),
        parts.len() <= 8
    ));
    assert_within(share(&splits, |parts| parts.len() < 8), 20..=90);
}

#[test]
fn more_distinct_elements_than_values_are_refuted_without_a_search() {
    let seats = solve!(|seats: Vec<u8>| (
        length(seats, 21),
        distinct(seats),
        all(|seat| seat in 1..=20, seats)
    ));
    assert_eq!(seats.fuel(10_000).count(), 0);
    let mut seats = solve!(|seats: Vec<u8>| (
        length(seats, 20),
        distinct(seats),
        all(|seat| seat in 1..=20, seats)
    ));
    assert!(seats.next().is_some());
}

spec! {
    rel classified(Exp, u8);
    classified(Number(0), 0);
    classified(Number(1), 1);
    classified(Minus(a, b), level) :- classified(a, x), classified(b, y), x <= level, y <= level;

    rel joined(Exp, u8);
    joined(Number(0), 0);
    joined(Number(1), 1);
    joined(Minus(a, b), level) :- joined(a, x), joined(b, y), (x >= y, level == x || x < y, level == y);

    rel wide(Exp, u8);
    wide(Number(bits), bits) :- bits in 1..=64;
    wide(Minus(a, b), bits) :- wide(a, bits), wide(b, bits);
    wide(Pair(a, b), bits) :- wide(a, 1), wide(b, bits);

    rel long(Exp, usize);
    long(Number(_), 0);
    long(First(e), n + 1) :- long(e, n);
    long(Second(e), n) :- long(e, n + 1);
    long(Pair(a, b), n + m) :- long(a, n), long(b, m);
    long(Minus(a, b), n) :- long(a, n), long(b, n);
}

#[test]
fn a_level_or_a_width_is_not_taken_for_a_size() {
    for terms in [
        cases!(500, |e: Exp| classified(e, 1)),
        cases!(500, |e: Exp| joined(e, 1)),
        cases!(500, |e: Exp| wide(e, 8)),
    ] {
        assert_within(median(drawn(&terms).iter().map(Exp::nodes)), 10..=100);
    }
}

#[test]
fn a_length_in_a_type_is_brought_to_its_end() {
    let terms = cases!(200, |e: Exp| long(e, 3));
    assert_within(median(terms.iter().map(Exp::nodes)), 8..=100);
}

spec! {
    rel looked_up(Vec<u8>);
    looked_up(values) :-
        let table = { Vec::from_iter((0..80u8).map(|n| (format!("key {}", n / 4), n % 4))) },
        all(|value| member(("key 10", value), table), values);

    rel can_work(u8, u8);
    can_work(0, 0);
    can_work(0, 1);
    can_work(1, 1);
    can_work(2, 0);

    rel rota(Vec<u8>);
    rota(people) :-
        let shifts = { Vec::from_iter((0..200u8).map(|n| n % 2)) },
        pairwise(can_work(..), people, shifts),
        adjacent(|a, b| a != b, people);
}

#[test]
fn each_row_with_the_key_is_as_likely() {
    let values = drawn(&cases!(400, |values: Vec<u8>| looked_up(values))).concat();
    for value in 0..4 {
        assert_within(share(&values, |&it| it == value), 20..=30);
    }
}

#[test]
fn a_choice_from_facts_waits_for_the_constraints_after_it() {
    let rotas = cases!(20, |people: Vec<u8>| rota(people));
    assert!(rotas.iter().all(|people| people.len() == 200));
}

#[derive(Debug, PartialEq, PartialOrd, Term)]
enum Numeral {
    Zero,
    Next(Box<Numeral>),
}

#[pbt_property(seed = 1, given = a < b)]
fn a_repeated_value_may_wake_a_comparison(a: (Numeral, Numeral), b: (Numeral, Numeral)) -> bool {
    a < b
}

spec! {
    rel below(Ty, Ty);
    below(a, a);
    below(a, c) :- below(a, b), below(b, c);
    below(Both(a, b), Both(c, d)) :- below(a, c), below(b, d);

    rel coerced(Exp, Ty);
    coerced(Number(_), Int);
    coerced(Minus(a, b), Int) :- coerced(a, Int), coerced(b, Int);
    coerced(Pair(a, b), Both(s, t)) :- coerced(a, s), coerced(b, t);
    coerced(First(e), t) :- coerced(e, s), below(s, t);
}

#[test]
fn transitivity_does_not_use_up_a_draw() {
    let terms = cases!(1_000, |e: Exp| coerced(e, Int));
    assert_within(median(drawn(&terms).iter().map(Exp::nodes)), 8..=100);
}

#[derive(Debug, Clone, Term)]
enum Schema {
    Number,
    List(Box<Schema>),
    Record(Vec<Schema>),
}

#[derive(Debug, Term)]
enum Datum {
    Number(u8),
    List(Vec<Datum>),
    Record(Vec<Datum>),
}

impl Datum {
    fn parts(&self) -> &[Datum] {
        match self {
            Datum::List(parts) | Datum::Record(parts) => parts,
            Datum::Number(_) => &[],
        }
    }
}

/// Rows of eight numbers and a list.
fn table_schema() -> Schema {
    let mut fields = vec![Schema::Number; 8];
    fields.push(Schema::List(Schema::Number.into()));
    Schema::List(Schema::Record(fields).into())
}

spec! {
    rel conforms(Schema, Datum);
    conforms(Schema::Number, Datum::Number(_));
    conforms(Schema::List(each), Datum::List(items)) :- all(conforms(each, ..), items);
    conforms(Schema::Record(schemas), Datum::Record(fields)) :- pairwise(conforms(..), schemas, fields);

    rel table(Datum);
    table(rows) :- let schema = { table_schema() }, conforms(schema, rows);
}

#[test]
fn each_list_of_a_schema_has_a_size_of_its_own() {
    let tables = cases!(500, |rows: Datum| table(rows));
    let has_long_list = |rows: &Datum| {
        rows.parts()
            .iter()
            .any(|row| row.parts()[8].parts().len() >= 3)
    };
    assert_within(share(drawn(&tables), has_long_list), 30..=100);
}
