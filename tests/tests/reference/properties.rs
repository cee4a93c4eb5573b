//! A property's cases: what `given` and `when` leave open is generated under the certificate, a
//! drawn case is a case, and a run that claims to have covered everything has.

use pbt_core::error::ErrorKind;
use pbt_core::run::Solver;

use crate::draw;
use crate::engine::{self, Case, Plain};
use crate::first_order::CERTIFICATES;
use crate::syntax::{Constructor, Goal, Sort, Spec, Term};
use crate::tally::{self, Features};
use crate::unifying::{Bounds, Proof, Prover};

/// Where to look for a case that a run has missed. The prover gives up on most wider searches.
const WIDE: [Bounds; 2] = [(6, 6), (3, 3)];

#[test]
fn a_bounded_search_finds_each_case_once() {
    let expected = ["hole after when", "open !=", "not", "-o", "unhindered"];
    tally::run(300, draw::property, &expected, compare_bounded);
}

#[test]
fn a_random_search_draws_only_cases_and_claims_only_what_is_so() {
    let expected = [
        "hole after when",
        "open !=",
        "not",
        "admitted",
        "complete",
        "no proof",
        "exhaustive to a size",
    ];
    tally::run(150, draw::property, &expected, compare_random);
}

fn outputs(cases: &[Case<Plain>]) -> Vec<&Plain> {
    let mut outputs = Vec::from_iter(cases.iter().map(|case| &case.output));
    outputs.sort();
    outputs
}

fn output(proof: &Proof) -> &Plain {
    proof.output.as_ref().expect("a case has no hole")
}

fn wide_proofs(spec: &Spec) -> Option<Vec<Proof>> {
    (WIDE.into_iter()).find_map(|bounds| Prover::new(spec).proofs(bounds).ok())
}

fn assert_covers<'a>(cases: &[Case<Plain>], all: impl IntoIterator<Item = &'a Proof>, claim: &str) {
    let found = outputs(cases);
    for output in all.into_iter().map(output) {
        assert!(found.contains(&output), "{claim}, but no {output:?}");
    }
}

fn compare_bounded(spec: &Spec) -> Option<Features> {
    let mut solver = engine::prepare::<Plain>(spec, &spec.query, None);
    // The search runs a `not` as soon as it can, and so also on branches that fail later.
    let may_loop = spec.to_string().contains("not(");
    let wide = wide_proofs(spec);
    let mut features = None;
    for (certificate, bounds, admits) in CERTIFICATES {
        let Ok(mut proofs) = Prover::new(spec).proofs(bounds) else {
            continue;
        };
        proofs.retain(|proof| admits(proof.steps, proof.height));
        let cases = match engine::cases::<Plain>(&mut solver, certificate, None, usize::MAX) {
            Err(error) if may_loop && error.kind() == ErrorKind::OutOfFuel => break,
            cases => cases.expect(certificate),
        };
        let mut expected = Vec::from_iter(proofs.iter().map(output));
        expected.sort();
        assert_eq!(outputs(&cases), expected, "{certificate}");
        assert!(solver.summary().complete, "{certificate}");

        let features: &mut Features = features.get_or_insert_default();
        features.extend(proofs.iter().flat_map(|proof| &proof.features));
        if let (true, Some(wide)) = (solver.summary().unhindered, &wide) {
            assert_covers(&cases, wide, &format!("{certificate} is unhindered"));
            features.extend((!cases.is_empty()).then_some("unhindered"));
        }
    }
    features
}

fn compare_random(spec: &Spec) -> Option<Features> {
    let all = wide_proofs(spec)?;
    let mut solver = engine::prepare::<Plain>(spec, &spec.query, None);
    let mut features = Features::from_iter(all.iter().flat_map(|proof| proof.features.clone()));
    for (certificate, tries) in [("auto", 3), ("auto", 24), ("random", 4), ("sized 1..=9", 4)] {
        let drawn = engine::run::<Plain>(&mut solver, certificate, None, tries);
        // A proof of `given` that `when` refuses is a discard, and no lapse of the search.
        let proofs = drawn.as_ref().map(|_| solver.summary().proofs);
        features.extend(tally::lapse(proofs, !all.is_empty()));
        let Ok(cases) = drawn else { continue };
        features.extend(check_claims(&solver, certificate, &cases, &all));
        for case in &cases {
            let is_admitted = admits(spec, &case.output);
            assert_ne!(is_admitted, Some(false), "{certificate} drew {case:?}");
            features.extend(is_admitted.map(|_| "admitted"));
        }
    }
    Some(features)
}

/// Returns the claim that the run made, if it made one.
fn check_claims(
    solver: &Solver,
    certificate: &str,
    cases: &[Case<Plain>],
    all: &[Proof],
) -> Option<&'static str> {
    let summary = solver.summary();
    if summary.complete {
        assert_covers(cases, all, &format!("{certificate} is complete"));
        return Some(if summary.proofs == 0 {
            "no proof"
        } else {
            "complete"
        });
    }
    let size = summary.exhaustive_to?;
    let small = all.iter().filter(|proof| proof.steps <= size);
    assert_covers(cases, small, &format!("all up to size {size} ran"));
    Some("exhaustive to a size")
}

/// Whether `given` and `when` hold of a value, if the prover can tell.
pub fn admits(spec: &Spec, value: &Plain) -> Option<bool> {
    let mut fixed = spec.clone();
    let both = Goal::And(fixed.query.body.into(), fixed.when.take()?.into());
    let equation = Goal::Equal(Term::Var(0), term(value), Sort::Value);
    fixed.query.body = Goal::And(equation.into(), both.into());
    let prover = Prover::new(&fixed);
    let has_proof = !prover.proofs(WIDE[0]).ok()?.is_empty();
    (has_proof || !prover.was_cut_off.get()).then_some(has_proof)
}

fn term(value: &Plain) -> Term {
    match value {
        Plain::A => Term::Node(Constructor::A, Vec::new()),
        Plain::B => Term::Node(Constructor::B, Vec::new()),
        Plain::S(only) => Term::Node(Constructor::S, vec![term(only)]),
        Plain::P(left, right) => Term::Node(Constructor::P, vec![term(left), term(right)]),
    }
}
