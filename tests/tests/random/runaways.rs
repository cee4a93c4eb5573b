//! A search that would take all the time or memory there is ends with an error instead.

use pbt_harness::__private::Verdict;
use pbt_harness::prelude::*;
use pbt_harness::relations::{all, index};

use crate::run;
use Shape::*;

#[derive(Debug, Clone, Term)]
enum Shape {
    #[term(var)]
    Named(usize),
    Scope(#[term(binds)] Box<Shape>),
    Pair(Box<Shape>, Box<Shape>),
}

spec! {
    /// Each step doubles the term, and shares its halves.
    rel folded(u32, Shape, Shape);
    folded(0, sheet, sheet);
    folded(times + 1, sheet, thick) :- folded(times, Pair(sheet, sheet), thick);

    /// Each step leaves one more constraint.
    rel climbs(u64);
    climbs(floor) :- above > floor, climbs(above);

    /// Each step substitutes a term into itself.
    rel nested(Shape);
    nested(Scope(body)) :- nested(Scope(|x| body(body(x))));
}

#[pbt_property(cert = "height 1", fuel = 20_000, given = floor in 0..3)]
#[ignore = "ends in an error, and a test runs it by name"]
fn piles_up_constraints(floor: u64) -> bool {
    holds!(climbs(floor))
}

#[pbt_property(fuel = 20_000, given = any(_flag), when = nested(Scope(|x| Pair(x, x))))]
#[ignore = "ends in an error, and a test runs it by name"]
fn substitutes_without_end(_flag: bool) {}

#[pbt_property(cert = "height 200", fuel = 20_000, given = forall |leaf| exists |thick| folded(100, leaf, thick))]
#[ignore = "a test runs it by name"]
fn has_a_vast_witness(flag: bool) -> bool {
    flag
}

#[test]
fn a_runaway_is_out_of_fuel() {
    for name in [
        "piles_up_constraints",
        "substitutes_without_end",
        "is_too_long",
        "is_far_too_long",
    ] {
        let outcome = run(name, 1);
        let is_out_of_fuel = matches!(&outcome.verdict, Verdict::Error(error) if error.message.contains("out of fuel"));
        assert!(is_out_of_fuel, "{}", outcome.report());
    }
}

#[test]
fn a_witness_that_is_vast_only_when_written_out_does_not_hide_the_failure() {
    let outcome = run("has_a_vast_witness", 1);
    let values = outcome.counterexample().map(|found| &found.values[..]);
    assert_eq!(
        values,
        Some(&["false".to_owned()][..]),
        "{}",
        outcome.report()
    );
}

#[pbt_property(cases = 300, fuel = 200_000, given = (any(place), if { *place % 2 == 0 }, index(cells, place, 0)))]
#[ignore = "a test runs it by name"]
fn has_its_cell(cells: Vec<u8>, place: u32) -> bool {
    cells[place as usize] == 0
}

#[pbt_property(given = (
    side == cube.len(),
    all(|face| (face.len() == side, all(|row| row.len() == side, face)), cube),
))]
#[ignore = "a test runs it by name"]
fn is_a_cube(cube: Vec<Vec<Vec<u8>>>) -> bool {
    cube.iter().flatten().all(|row| row.len() == cube.len())
}

#[test]
fn lengths_that_are_vast_by_chance_do_not_end_the_run() {
    for name in ["has_its_cell", "is_a_cube"] {
        let outcome = run(name, 1);
        assert!(
            matches!(outcome.verdict, Verdict::Passed { .. }),
            "{}",
            outcome.report()
        );
    }
}

#[pbt_property(fuel = 100_000, given = (cells.len() == 200_000, if { cells.first() != Some(&1) }))]
#[ignore = "ends in an error, and a test runs it by name"]
fn is_too_long(cells: Vec<u8>) {
    drop(cells);
}

#[pbt_property(fuel = 100_000, given = (index(cells, 50_000_000, 0), if { cells.first() != Some(&1) }))]
#[ignore = "ends in an error, and a test runs it by name"]
fn is_far_too_long(cells: Vec<u8>) {
    drop(cells);
}
