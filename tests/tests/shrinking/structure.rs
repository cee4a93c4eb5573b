//! Lists, trees and terms.

use pbt_examples::paper::lambda::{Exp, Exp::*, wt};
use pbt_examples::paper::lists::{Nat, nlist};
use pbt_harness::prelude::*;

use crate::{SEEDS, assert_ends_at, shrink_from, shrunk};

#[pbt_property(given = nlist(list))]
#[ignore = "fails, and a test runs it by name"]
fn reverse_is_identity(list: Vec<Nat>) -> bool {
    list.iter().eq(list.iter().rev())
}

#[test]
fn reverse_ends_at_the_papers_counterexample() {
    let exhaustive = ["height 6", "sze 12 0", "auto"].map(|certificate| (certificate, 0));
    let random = (0..SEEDS).flat_map(|seed| [("random", seed), ("sized 40..=80", seed)]);
    for (certificate, seed) in exhaustive.into_iter().chain(random) {
        let values = shrunk("reverse_is_identity", certificate, seed).values;
        assert_eq!(values, ["[Z, S(Z)]"], "{certificate}, seed {seed}");
    }
}

spec! {
    rel rising(Vec<i64>);
    rising([]);
    rising([_]);
    rising([x, y, ..rest]) :- x < y, rising([y, ..rest]);
}

#[pbt_property(given = rising(list))]
#[ignore = "fails, and a test runs it by name"]
fn spans_little(list: Vec<i64>) -> bool {
    list.len() < 3 || list[0].abs_diff(list[list.len() - 1]) < 100
}

#[test]
fn elements_leave_the_middle_of_a_sorted_list() {
    assert_ends_at("spans_little", "[0, 1, 100]");
}

#[pbt_property]
#[ignore = "fails, and a test runs it by name"]
fn has_few_cells(rows: Vec<(bool, Vec<()>)>) -> bool {
    rows.iter().map(|(_, row)| row.len()).sum::<usize>() < 4
}

#[test]
fn inner_lists_are_merged() {
    assert_ends_at("has_few_cells", "[(false, [(), (), (), ()])]");
}

#[pbt_property]
#[ignore = "fails, and a test runs it by name"]
fn are_short(left: Vec<u8>, right: Vec<u8>) -> bool {
    left.len() + right.len() < 3
}

#[test]
fn elements_move_between_arguments() {
    assert_ends_at("are_short", "[], [0, 0, 0]");
}

#[derive(Clone, Copy, Debug, PartialEq, Term)]
enum Command {
    Open,
    Write(u8),
    Close,
}

spec! {
    /// What may be done to a file that is open, or is not.
    rel session(bool, Vec<Command>);
    session(_, []);
    session(false, [Command::Open, ..rest]) :- session(true, rest);
    session(true, [Command::Write(_), ..rest]) :- session(true, rest);
    session(true, [Command::Close, ..rest]) :- session(false, rest);
}

#[pbt_property(given = session(false, commands))]
#[ignore = "fails, and a test runs it by name"]
fn never_writes_after_closing(commands: Vec<Command>) -> bool {
    let mut later = commands
        .iter()
        .skip_while(|&&command| command != Command::Close);
    !later.any(|command| matches!(command, Command::Write(_)))
}

#[test]
fn a_sequence_stays_valid_while_it_shortens() {
    assert_ends_at(
        "never_writes_after_closing",
        "[Open, Close, Open, Write(0)]",
    );
}

fn any_subterm(term: &Exp, test: &dyn Fn(&Exp) -> bool) -> bool {
    test(term)
        || match term {
            App(function, argument) => any_subterm(function, test) || any_subterm(argument, test),
            Lam(body) => any_subterm(body, test),
            _ => false,
        }
}

#[pbt_property(given = wt(term, _ty))]
#[ignore = "fails, and a test runs it by name"]
fn applies_no_variable(term: Exp) -> bool {
    !any_subterm(
        &term,
        &|part| matches!(part, App(function, _) if matches!(**function, Var(_))),
    )
}

#[pbt_property(given = wt(term, _ty))]
#[ignore = "fails, and a test runs it by name"]
fn uses_no_outer_variable(term: Exp) -> bool {
    !any_subterm(&term, &|part| matches!(part, Var(1..)))
}

#[test]
fn typed_terms_leave_their_binders_behind() {
    assert_ends_at("applies_no_variable", "Lam(App(Var(0), Unit))");
    assert_ends_at("uses_no_outer_variable", "Lam(Lam(Var(1)))");
}

fn constants(term: &Exp) -> Vec<i64> {
    match term {
        App(function, argument) => [constants(function), constants(argument)].concat(),
        Lam(body) => constants(body),
        Cst(value) => vec![*value],
        _ => Vec::new(),
    }
}

/// The constant that the term sets, reading `App(Lam(body), value)` as a `let`.
fn sets(term: &Exp, bound: Option<i64>) -> Option<i64> {
    match term {
        App(function, argument) => match (&**function, &**argument) {
            (Lam(body), Cst(value)) => sets(body, Some(*value)),
            (Set(0), Cst(value)) => Some(*value),
            (Set(0), Var(0)) => bound,
            _ => None,
        },
        _ => None,
    }
}

#[pbt_property]
#[ignore = "fails, and a test runs it by name"]
fn never_sets_the_code(term: Exp) -> bool {
    sets(&term, None) != Some(4711) || constants(&term).len() != 1
}

#[test]
fn a_bound_value_is_put_in_place_of_its_variable() {
    let start = "App(Lam(|x| App(Set(0), x)), Cst(4711))";
    assert_eq!(
        shrink_from("never_sets_the_code", &[start]),
        "App(Set(0), Cst(4711))"
    );
}
