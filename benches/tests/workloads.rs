//! The workloads are those that ETNA and the Redex benchmark describe.

use std::time::Duration;

use pbt_benches::workloads::redex::{Constant::*, Expr, Expr::*, Ty};
use pbt_benches::workloads::{ETNA, Mutant, Mutant::*, WORKLOADS};
use pbt_harness::__private::{Overrides, Verdict};
use pbt_harness::prelude::*;

#[test]
fn the_task_lists_have_their_published_sizes() {
    assert_eq!(WORKLOADS.map(|it| it.tasks().count()), [53, 58, 20, 9]);
    assert_eq!(WORKLOADS.map(|it| it.with(Correct).count()), [18, 10, 2, 1]);
    assert_eq!(ETNA.iter().flat_map(|it| it.tasks()).count(), 131);
}

#[test]
fn every_task_is_solved() {
    let overrides = Overrides {
        seed: Some(1),
        cases: Some(200_000),
        shrink_time: Some(Duration::ZERO),
        ..Overrides::default()
    };
    for task in WORKLOADS.iter().flat_map(|it| it.tasks()) {
        let outcome = task.run(&overrides);
        assert!(
            outcome.counterexample().is_some(),
            "{}: {}",
            task.name(),
            outcome.report()
        );
    }
}

#[test]
fn the_unmutated_code_passes() {
    let overrides = Overrides {
        seed: Some(1),
        ..Overrides::default()
    };
    for task in WORKLOADS.iter().flat_map(|it| it.with(Correct)) {
        let outcome = task.run(&overrides);
        assert!(
            matches!(outcome.verdict, Verdict::Passed(_)),
            "{}",
            outcome.report()
        );
    }
}

fn app(function: Expr, argument: Expr) -> Expr {
    App(function.into(), argument.into())
}

/// The smallest known counterexample to each Redex bug, and its size.
fn smallest_redex_counterexamples() -> [(Mutant, Expr, usize); 9] {
    let zero = || Const(Number(0));
    let list = || app(app(Const(Cons), zero()), Const(Nil));
    [
        (Redex1, app(Const(Hd), zero()), 3),
        (Redex2, list(), 5),
        (Redex3, app(Const(Hd), zero()), 3),
        (Redex4, app(app(Const(Plus), zero()), list()), 9),
        (Redex5, app(Const(Tl), list()), 7),
        (Redex6, app(Const(Hd), list()), 7),
        (Redex7, app(Const(Cons), app(Const(Hd), Const(Nil))), 5),
        (Redex8, app(Abs(0, Ty::List, Var(0).into()), Const(Nil)), 4),
        (Redex9, app(Abs(0, Ty::Int, Var(1).into()), zero()), 4),
    ]
}

#[test]
fn the_smallest_redex_counterexamples_fail_only_with_their_bug() {
    use pbt_benches::workloads::{REDEX, redex::typed};
    for ((bug, term, size), task) in smallest_redex_counterexamples()
        .into_iter()
        .zip(REDEX.tasks())
    {
        assert!(!term.steps_soundly(bug), "{bug:?}");
        assert!(term.steps_soundly(Correct), "{bug:?}");
        assert!(holds!(typed(bug, [], term, _)), "{bug:?}");
        assert_eq!(task.nodes(&[format!("{term:?}")]), size);
    }
}
