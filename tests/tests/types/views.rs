use std::collections::{BTreeMap, BTreeSet};

use pbt_harness::__private::{Coverage, Verdict};
use pbt_harness::prelude::*;
use pbt_harness::relations::view;
use pbt_tests::panic_message;

use crate::running::{Package, assert_has, assert_survives, error, failure, run};
use library::{Id, Month, Stack};

/// Stands for a crate that knows nothing of rules.
mod library {
    #[derive(Debug, PartialEq)]
    pub struct Id(u128);

    impl Id {
        pub fn from_u128(bits: u128) -> Self {
            Self(bits)
        }

        pub fn as_u128(&self) -> u128 {
            self.0
        }
    }

    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
    pub struct Month(u8);

    impl TryFrom<u8> for Month {
        type Error = String;

        fn try_from(number: u8) -> Result<Self, String> {
            match number {
                1..=12 => Ok(Self(number)),
                _ => Err(format!("no month {number}")),
            }
        }
    }

    impl Month {
        pub fn number(self) -> u8 {
            assert!((1..=12).contains(&self.0), "forged");
            self.0
        }
    }

    /// Is never empty.
    #[derive(Debug)]
    pub struct Stack<T>(Vec<T>);

    impl<T: Clone> Stack<T> {
        pub fn new(items: Vec<T>) -> Option<Self> {
            (!items.is_empty()).then_some(Self(items))
        }

        pub fn items(&self) -> Vec<T> {
            self.0.clone()
        }
    }
}

#[derive(Debug, PartialEq, Term)]
#[term(view = u8, from = Percent::new, into = Percent::get)]
pub struct Percent(u8);

impl Percent {
    fn new(n: u8) -> Option<Self> {
        (n <= 100).then_some(Self(n))
    }

    fn get(&self) -> u8 {
        self.0
    }
}

/// Its view is private, and has views inside it.
#[derive(Debug, Term)]
#[term(view = Ends, from = |ends| (ends.first <= ends.last).then_some(Self(ends)))]
#[term(into = |season| season.0.clone())]
pub struct Season(Ends);

#[derive(Clone, Debug, Term)]
struct Ends {
    first: Month,
    last: Month,
}

spec! {
    extern type library::Id { view = u128, from = Id::from_u128, into = Id::as_u128 }
    extern type Month { view = u8, from = Month::try_from, into = |month| month.number() }
    extern type Stack<T> where T: Clone { view = Vec<T>, from = Stack::new, into = Stack::items }

    rel late(Month);
    late(month) :- if { month.number() > 6 }, view(month, n), n > 3;

    rel starts_in(Ends, u8);
    starts_in(Ends { first, .. }, n) :- view(first, n);
}

survives! {
    derived: Percent, |p| p.get() < 50 => "Percent(50)";
    infallible: Id, |id| id.as_u128() < 1 << 70 => "Id(1180591620717411303424)";
    with_result: Vec<Month>, |months| months.len() < 3 => "[Month(1), Month(1), Month(1)]";
    generic: Stack<Month>, |stack| stack.items().iter().all(|it| it.number() < 7) => "Stack([Month(7)])";
    inside_a_view: Season, |season| season.0.first.number() < 5
        => "Season(Ends { first: Month(5), last: Month(5) })";
    as_a_key: BTreeMap<Month, Percent>, |map| map.len() < 2
        => "{Month(1): Percent(0), Month(2): Percent(0)}";
}

#[pbt_property(seed = 1, given = (view(p, n), n > 90, late(month)))]
#[ignore]
fn built_by_rules(p: Percent, month: Month) -> bool {
    p.get() + month.number() < 100
}

#[test]
fn a_value_that_rules_build_survives() {
    assert_survives("views::built_by_rules", &["Percent(91)", "Month(9)"]);
}

#[pbt_property(seed = 1, cases = 300)]
fn no_value_is_forged(all: Vec<Percent>, months: BTreeSet<Month>, season: Option<Season>) -> bool {
    all.iter().all(|p| p.0 <= 100)
        && months.iter().all(|month| month.number() > 0)
        && season.is_none_or(|Season(ends)| ends.first <= ends.last)
}

#[test]
fn the_relation_holds_only_of_what_from_accepts() {
    assert_eq!(solve!(|p| view(p, 100u8)).next(), Some(Percent(100)));
    assert_eq!(solve!(|n| view({ Percent(7) }, n)).collect::<Vec<_>>(), [7]);
    assert!(!holds!(exists |p: Percent| view(p, 101)));
    assert!(!holds!(exists |p: Percent, n| (view(p, n), n > 100)));
    assert_eq!(solve!(|p: Percent| any(p)).count(), 101);
    assert_eq!(solve!(|s: Season| any(s)).count(), 78);
}

#[test]
fn a_rust_block_sees_only_accepted_values_wherever_it_stands() {
    let numbers: Vec<u8> = solve!(|month| late(month)).map(Month::number).collect();
    assert_eq!(numbers, [7, 8, 9, 10, 11, 12]);
    let after = solve!(|m: Month| exists |n| (view(m, n), n < 99, if { m.number() > 11 }));
    assert_eq!(after.count(), 1);
    let before = solve!(|m: Month| exists |n| (if { m.number() > 11 }, n == 0, view(m, n)));
    assert_eq!(before.count(), 0);
    assert!(!holds!(exists |m: Month| (not(late(m)), view(m, 13))));
}

#[test]
fn an_open_hole_takes_the_simplest_accepted_value() {
    let ends = solve!(|ends| starts_in(ends, 5)).next().unwrap();
    assert_eq!((ends.first.number(), ends.last.number()), (5, 1));
    let stacks: Vec<_> = generate!("height 1", |s: (Stack<Month>, bool)| true).collect();
    assert_eq!(format!("{stacks:?}"), "[(Stack([Month(1)]), false)]");
}

#[pbt_property(given = (starts_in(_hidden, n), n > 3))]
#[ignore]
fn with_a_witness_that_nothing_reads(n: u8) -> bool {
    n < 9
}

#[test]
fn a_witness_that_nothing_reads_does_not_spoil_a_certificate() {
    assert_survives("with_a_witness_that_nothing_reads", &["9"]);
}

#[pbt_property(given = (any(larger), larger != p))]
#[ignore]
fn never(p: Percent) -> bool {
    p.get() != 0
}

#[test]
fn text_cannot_forge_a_value() {
    let certificate = failure("views::never", None).1;
    for old in ["term 0", "term 1"] {
        assert_has(&certificate, old);
        let report = error("views::never", Some(&certificate.replace(old, "term 101")));
        assert_has(&report, "`101` is the view of no `Percent`");
    }
    let package = Package::new();
    package.run("derived::fails");
    package.edit("50", "101");
    let report = package.run("derived::fails");
    assert_has(&report, "`101` is the view of no `Percent`");
    assert!(!report.contains("replayed from"), "{report}");
}

#[pbt_property(given = (view(month, n), n in 0..=255))]
#[ignore]
fn every_month(month: Month) -> bool {
    month.number() > 0
}

#[test]
fn a_complete_search_has_met_every_value() {
    let outcome = run("every_month", Some("height 1"));
    assert!(matches!(
        outcome.verdict,
        Verdict::Passed(Coverage::Complete)
    ));
    assert_eq!(outcome.counts.cases, 12);
    let report = run("derived::fails", Some("height 1")).report();
    assert_has(&report, "only their simplest values");
}

#[derive(Debug, Term)]
#[term(view = u64, from = |n| (n == 0x1234_5678_9abc).then_some(Self(n)), into = |it| it.0)]
struct Magic(u64);

#[derive(Debug, Term)]
#[term(view = u64, from = |n| (n % 1_000_003 == 0).then_some(Self(n)), into = |it| it.0)]
struct Rare(u64);

#[pbt_property(fuel = 100_000)]
#[ignore]
fn needs_magic(_magic: Magic) {}

#[pbt_property(cases = 100)]
#[ignore]
fn can_do_without_magic(_all: Vec<Magic>) {}

#[pbt_property(cases = 100)]
#[ignore]
fn gets_only_zero(_rare: Rare) {}

#[test]
fn a_from_that_refuses_nearly_all_is_named() {
    let blame = "the `from` of `Magic` refuses nearly all views";
    for cert in [None, Some("height 2")] {
        assert_has(&error("needs_magic", cert), blame);
        assert_has(&error("can_do_without_magic", cert), blame);
    }
    assert_has(&error("gets_only_zero", None), "accepted only one");
    let open = || solve!(|magic: Magic| true).fuel(10_000).next();
    assert_has(&panic_message(open), blame);
}

#[derive(Debug, Term)]
#[term(view = u8, from = |n: u8| Self(n.min(9)), into = |it| it.0)]
struct Clamped(u8);

#[pbt_property]
#[ignore]
fn takes_clamped(_n: Clamped) {}

#[test]
fn a_from_and_into_that_disagree_are_named() {
    let report = error("takes_clamped", None);
    assert_has(&report, "the `from` and `into` of `Clamped` disagree");
    assert_has(&report, "`into` gave back `9`");
    let message = panic_message(|| holds!(view({ Percent(101) }, _)));
    assert_has(&message, "`into` gives `101`, which `from` refuses");
}

#[test]
fn rules_cannot_write_the_private_constructor() {
    let message = panic_message(|| solve!(|p| p == Percent(101)).next());
    assert_has(&message, "`Percent` has a view");
    let message = panic_message(|| solve!(|p: Percent| p.0 == 101).next());
    assert_has(&message, "`Percent` has a view");
}
