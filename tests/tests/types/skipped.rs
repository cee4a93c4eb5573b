use std::collections::BTreeSet;

use pbt_harness::prelude::*;
use pbt_tests::panic_message;

use crate::running::assert_has;

/// No `Term`.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Handle(u8);

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Term)]
enum Job<Extra> {
    Named {
        #[term(skip)]
        handle: Handle,
        id: u8,
    },
    Positional(#[term(skip)] Extra, u8),
    Bare {
        #[term(skip)]
        handle: Handle,
    },
}

spec! {
    rel id(Job<Handle>, u8);
    id(Job::Named { id }, id);
    id(Job::Positional(id), id);
}

survives! {
    named: Job<Handle>, |job| !matches!(job, Job::Named { id: 9.., .. })
        => "Named { handle: Handle(0), id: 9 }";
    bare: Job<Handle>, |job| !matches!(job, Job::Bare { .. }) => "Bare { handle: Handle(0) }";
}

#[test]
fn rules_do_not_see_the_field_and_it_takes_its_default() {
    let job = Job::Positional(Handle(7), 3);
    assert!(holds!(id(job, 3)));
    assert_eq!(
        solve!(|copy| copy == job).next(),
        Some(Job::Positional(Handle(0), 3))
    );
}

#[test]
fn keys_that_differ_only_in_it_are_an_error() {
    let jobs = BTreeSet::from([1, 2].map(|n| Job::Positional(Handle(n), 3)));
    assert_has(&panic_message(|| holds!(any(jobs))), "skipped field");
}

#[derive(Term)]
struct Pair(#[term(skip)] Handle, u8, u8);

#[test]
fn the_other_fields_keep_their_positions() {
    let pair = Pair(Handle(0), 1, 2);
    assert!(holds!((
        pair.1 == 1,
        pair.2 == 2,
        pair == Pair { 2: 2, .. }
    )));
}
