//! Without binders, the search must find exactly the proofs that resolution finds.

use pbt_core::error::ErrorKind;

use crate::draw;
use crate::engine::{self, Plain};
use crate::syntax::Spec;
use crate::tally::{self, Features};
use crate::unifying::{Bounds, Proof, Prover};

const NO_BOUND: u32 = u32::MAX;

/// A certificate, bounds that hold all its proofs, and which steps and heights it admits.
pub type Certificate = (&'static str, Bounds, fn(u32, u32) -> bool);

pub const CERTIFICATES: [Certificate; 8] = [
    ("height 3 <c> sze 5 _", (5, 3), |_, _| true),
    ("height 2", (NO_BOUND, 2), |_, _| true),
    ("height 3", (NO_BOUND, 3), |_, _| true),
    ("sze 4 _", (4, NO_BOUND), |_, _| true),
    ("sze 3 0", (3, NO_BOUND), |steps, _| steps == 3),
    ("sze 4 2", (4, NO_BOUND), |steps, _| steps == 2),
    ("deepen n 1..=4 (sze n _)", (4, NO_BOUND), |_, _| true),
    (
        "deepen h 1..=3 (height h <c> sze (2*h) h)",
        (3, 3),
        |steps, height| steps >= 1 && height <= steps,
    ),
];

#[test]
fn the_search_finds_each_proof_once() {
    let expected = [
        "and",
        "or",
        "==",
        "!=",
        "open !=",
        "exists",
        "not",
        "any",
        "=>",
        "-o",
        "bang",
        "absorb",
        "late rule",
        "repeated variable",
        "occurs check",
    ];
    tally::run(300, |seed| draw::spec(seed, false), &expected, compare);
}

fn compare(spec: &Spec) -> Option<Features> {
    let mut solver = engine::prepare::<Plain>(spec, &spec.query, None);
    // The search runs a `not` as soon as it can, and so also on branches that fail later.
    let may_loop = spec.to_string().contains("not(");
    let mut features = None;
    for (position, (certificate, bounds, admits)) in CERTIFICATES.into_iter().enumerate() {
        let prover = Prover::new(spec);
        let Ok(mut proofs) = prover.proofs(bounds) else {
            continue;
        };
        let has_proof = !proofs.is_empty();
        proofs.retain(|proof| admits(proof.steps, proof.height));
        let cases = match engine::cases::<Plain>(&mut solver, certificate, None, usize::MAX) {
            Err(error) if may_loop && error.kind() == ErrorKind::OutOfFuel => break,
            cases => cases.expect(certificate),
        };
        assert_eq!(cases.len(), proofs.len(), "{certificate}");
        let mut outputs: Vec<&Plain> = cases.iter().map(|case| &case.output).collect();
        for output in proofs.iter().flat_map(|proof| &proof.output) {
            let found = outputs.iter().position(|&other| other == output);
            outputs.swap_remove(found.unwrap_or_else(|| panic!("{certificate}: no {output:?}")));
        }
        let features: &mut Features = features.get_or_insert_default();
        if position == 0 {
            features.extend(engine::check_replay_and_draws(
                &mut solver,
                spec,
                certificate,
                &cases,
            ));
            let (query, input) = spec.query.with_fixed_output(false);
            let mut fixed = engine::prepare::<Plain>(spec, &query, Some(input));
            for case in cases.iter().step_by(1 + cases.len() / 2) {
                features.extend(engine::check_draws_reach(
                    &mut fixed,
                    certificate,
                    &case.output,
                ));
            }
            match engine::cases::<Plain>(&mut solver, "", None, 1) {
                Ok(first) if first.is_empty() => assert!(!has_proof),
                Ok(_) => assert!(has_proof || prover.was_cut_off.get()),
                Err(error) => assert!(may_loop || prover.was_cut_off.get(), "{error}"),
            }
        }
        features.extend(proofs.iter().flat_map(|proof: &Proof| &proof.features));
        features.extend((has_proof && prover.occurs_check_failed.get()).then_some("occurs check"));
    }
    features
}
