//! Cases that are drawn without the machine: each is a case, and together they miss no small one.

use std::collections::BTreeSet;

use pbt_core::run::{Settings, Solver};

use crate::draw;
use crate::engine::{self, Plain, Values};
use crate::properties::admits;
use crate::syntax::Spec;
use crate::tally::{self, Features};

#[test]
fn an_eager_draw_gives_all_the_small_cases_and_only_cases() {
    tally::run(100, draw::generator, &["admitted", "covered"], compare);
}

/// The values of the eager draws among so many. The first few are taken through the kernel.
fn eager_values(solver: &mut Solver, certificate: &str, draws: u64) -> BTreeSet<Plain> {
    let settings = Settings {
        cases: Some(draws),
        ..engine::settings(certificate)
    };
    Plain::start(solver, &settings, None);
    let mut values = BTreeSet::new();
    while solver.advance(&[]) == Ok(true) {
        if !solver.is_eager() {
            continue;
        }
        let value = Plain::output(solver).expect("the output of a draw is a value");
        if values.insert(value.clone()) && values.len() <= 5 {
            solver.certified(&[]).expect("the kernel accepts the proof");
            assert_eq!(Plain::output(solver), Ok(value), "{certificate}");
        }
    }
    values
}

fn compare(spec: &Spec) -> Option<Features> {
    let mut solver = engine::prepare::<Plain>(spec, &spec.query, None);
    let mut features = Features::new();
    for certificate in ["auto", "sized 1..=9", "random"] {
        for value in eager_values(&mut solver, certificate, 12).iter().take(4) {
            let is_admitted = admits(spec, value);
            assert_ne!(is_admitted, Some(false), "{certificate} drew {value:?}");
            features.extend(is_admitted.map(|_| "admitted"));
        }
    }
    if features.is_empty() {
        return Some(features);
    }
    let drawn = eager_values(&mut solver, "random", 3_000);
    for case in engine::cases::<Plain>(&mut solver, "sze 3 _", None, usize::MAX).ok()? {
        assert!(drawn.contains(&case.output), "no draw gave {case:?}");
        features.insert("covered");
    }
    Some(features)
}
