//! With binders, the search must find each proof that guessing finds, and be as general; the
//! kernel sees to it that the search finds nothing else.

use std::collections::BTreeSet;

use pbt_core::error::ErrorKind;

use crate::draw;
use crate::engine::{self, Binding, Case};
use crate::grounding::Prover;
use crate::syntax::Spec;
use crate::tally::{self, Features};

const HEIGHT: u32 = 2;
const CERTIFICATE: &str = "height 2";
const MOST_CASES: usize = 150;

#[test]
fn unification_loses_no_ground_proof() {
    let expected = [
        "and",
        "or",
        "==",
        "!=",
        "open !=",
        "exists",
        "not",
        "forall",
        "=>",
        "-o",
        "bang",
        "absorb",
        "lambda",
        "lambda in head",
        "application",
        "goal parameter",
        "relation parameter",
    ];
    tally::run(300, |seed| draw::spec(seed, true), &expected, compare);
}

#[test]
fn systems_of_equations_lose_no_ground_solution() {
    tally::run(300, draw::equations, &["lambda", "application"], compare);
}

/// All the cases, unless there are too many or the search has a reason to give no answer.
fn all_cases(
    solver: &mut pbt_core::run::Solver,
    spec: &Spec,
    input: Option<&Binding>,
) -> Option<Vec<Case<Binding>>> {
    match engine::cases(solver, CERTIFICATE, input, MOST_CASES) {
        Ok(cases) => (cases.len() < MOST_CASES).then_some(cases),
        Err(error) if error.kind() == ErrorKind::OutOfFuel => {
            let text = spec.to_string();
            assert!(text.contains("not(") || text.contains("!="), "{error}");
            None
        }
        Err(error) => {
            assert!(error.to_string().contains("pattern fragment"), "{error}");
            None
        }
    }
}

fn compare(spec: &Spec) -> Option<Features> {
    let mut solver = engine::prepare::<Binding>(spec, &spec.query, None);
    let cases = all_cases(&mut solver, spec, None)?;
    let found: BTreeSet<String> = cases.iter().map(Case::choices).collect();
    if !spec.to_string().contains("any(") {
        assert_eq!(found.len(), cases.len(), "a proof came twice");
    }
    let mut features = engine::check_replay_and_draws(&mut solver, spec, CERTIFICATE, &cases);

    let proofs = Prover::new(spec).proofs(HEIGHT);
    for (trail, output) in &proofs {
        let choices = &trail.choices;
        assert!(found.contains(choices), "lost `{choices}` of {output:?}");
    }

    // Fixing the output, before the search or after it, must keep each proof that has it.
    for is_first in [true, false] {
        let (query, input) = spec.query.with_fixed_output(is_first);
        let mut solver = engine::prepare::<Binding>(spec, &query, Some(input));
        for (trail, output) in proofs.iter().step_by(1 + proofs.len() / 5) {
            if let Some(cases) = all_cases(&mut solver, spec, Some(&output.to_rust())) {
                let is_kept = cases.iter().any(|case| case.choices() == trail.choices);
                assert!(is_kept, "lost `{}` given {output:?}", trail.choices);
                if !is_first {
                    features.extend(engine::check_draws_reach(
                        &mut solver,
                        CERTIFICATE,
                        &output.to_rust(),
                    ));
                }
            }
        }
    }
    features.extend(proofs.into_iter().flat_map(|it| it.0.features));
    Some(features)
}
