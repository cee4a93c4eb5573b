//! Seeded mutations of values and certificates: nothing panics, and what is read prints back.

use super::Plan;
use crate::rng::Rng;
use crate::text::fixture::{program, reprint};
use crate::text::tests::PRINTED;

const CERTIFICATES: &[&str] = &[
    "height 4 <c> sze 10 _ <c> collect _ _",
    "deepen h 1..=6 (height h <c> sze (3*h - 1) 1)",
    "sized 1..100 <c> (random <c> max _)",
    r#"huniv [Node(Leaf, 1, Leaf), |x| x, {"a": 1.0}] <c> noweight"#,
    "max (binary (choose left (ab empty)) (term @2 empty)) where @1 = [1], @2 = [3, ..@1]",
];

/// `text` with a few stretches replaced by stretches of other texts.
fn mutate(rng: &mut Rng, text: &str, others: &[&str]) -> String {
    let mut text: Vec<char> = text.chars().collect();
    for _ in 0..1 + rng.below(2) {
        let donor: Vec<char> = rng.choose(others).chars().collect();
        let [removed, added] = [text.len(), donor.len()].map(|length| {
            let start = rng.below(length as u64 + 1) as usize;
            start..length.min(start + rng.below(5) as usize)
        });
        text.splice(removed, donor[added].iter().copied());
    }
    text.into_iter().collect()
}

#[test]
fn mutated_values_are_refused_or_print_back() {
    let (program, mut rng) = (program(), Rng::new(1));
    let texts: Vec<&str> = PRINTED.iter().map(|(_, text)| *text).collect();
    let mut accepted = 0;
    for (name, text) in PRINTED.iter().cycle().take(50_000) {
        let mutated = mutate(&mut rng, text, &texts);
        match reprint(&program, name, &mutated) {
            Ok(printed) => {
                assert_eq!(reprint(&program, name, &printed), Ok(printed), "{mutated}");
                accepted += 1;
            }
            Err(error) => assert!(!error.contains(char::is_control), "{error:?}"),
        }
    }
    assert!(accepted > 1_000, "{accepted}");
}

#[test]
fn mutated_certificates_are_refused_at_a_place_or_have_a_plan() {
    let (program, mut rng) = (program(), Rng::new(2));
    let mut accepted = 0;
    for text in CERTIFICATES.iter().cycle().take(30_000) {
        let mutated = mutate(&mut rng, text, CERTIFICATES);
        match Plan::parse(&mutated) {
            Ok(plan) => {
                assert!(!plan.levels.is_empty(), "{mutated}");
                accepted += usize::from(plan.universe(&program).is_ok());
            }
            Err(error) => assert!(mutated.get(error.range()).is_some(), "{mutated}"),
        }
    }
    assert!(accepted > 500, "{accepted}");
}
