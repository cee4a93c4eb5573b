//! Certificates of the user's that order, weigh and offer, and that judge a whole proof.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use pbt_examples::paper::certificates::{Size, Weights};
use pbt_harness::__private::{Outcome, Overrides, Property};
use pbt_harness::prelude::*;
use pbt_harness::{Alternative, Offer, Side, Step};

use crate::rules::*;

spec! {
    rel letter(char);
    letter('a');
    #[weight(50)]
    letter('b');
    letter('c');
}

/// The first items under each certificate that draws.
macro_rules! draws {
    ($count:expr, $with:expr, $($query:tt)+) => {
        [
            generate!("random", with = $with, $($query)+),
            generate!("noweight", with = $with, $($query)+),
            generate!("sized 1..=12", with = $with, $($query)+),
            generate!("auto", with = $with, $($query)+),
        ]
        .map(|items| Vec::from_iter(items.seed(1).take($count)))
    };
}

/// Prefers later rules and the right side if it is 1, and the opposite if it is negative.
#[derive(Clone)]
struct Backwards(i32);

impl Fpc for Backwards {
    fn rank(&self, way: &Alternative<'_>) -> i32 {
        let position = match way {
            Alternative::Step(step) => step.rule().map_or(-1, |rule| rule as i32),
            _ => matches!(way, Alternative::Side(Side::Right)).into(),
        };
        -position * self.0
    }
}

#[derive(Clone)]
struct Numbers(&'static [u32]);

impl Fpc for Numbers {
    fn offer(&self, scalar: &mut Offer<'_>) {
        scalar.values(self.0.iter().copied());
    }
}

fn letters(certificate: impl Fpc) -> String {
    generate!("height 1", with = certificate, |c| letter(c) || c == 'z').collect()
}

#[test]
fn ranks_order_rules_sides_and_hypotheses_and_lose_none() {
    assert_eq!(letters(Backwards(1)), "zcba");
    assert_eq!(letters(Backwards(0)), "abcz");
    let assumed = generate!("height 1", with = Backwards(1), |c| letter('h') => letter(c));
    assert_eq!(String::from_iter(assumed), "cbah");
    let terms = Vec::from_iter(generate!("height 4", with = Backwards(1), |t| closed(t)));
    let by_order = BTreeSet::from_iter(generate!("height 4", |t| closed(t)));
    assert_eq!(terms.len(), by_order.len());
    assert_eq!(BTreeSet::from_iter(terms), by_order);
}

#[test]
fn a_draw_takes_the_lowest_rank_that_works() {
    let [drawn @ .., _] = draws!(20, Backwards(1), |c| (letter(c), c != 'c'));
    assert_eq!(drawn.concat(), ['b'; 60]);
    let deepest = generate!("random <c> height 3", with = Backwards(1), |n| nat(n)).seed(1);
    assert!(deepest.take(20).all(|n| n == S(S(Z.into()).into())));
}

#[test]
fn a_rank_that_always_recurses_still_ends() {
    for drawn in draws!(5, Backwards(1), |n| nat(n)) {
        assert_eq!(drawn.len(), 5);
    }
}

#[test]
fn a_weight_of_zero_leaves_a_way_out_of_every_search() {
    const NO_B: Weights = Weights(&[("letter", &[1, 0, 1])]);
    assert_eq!(letters(NO_B), "acz");
    for drawn in draws!(60, NO_B, |c| letter(c)) {
        assert_eq!(BTreeSet::from_iter(drawn), ['a', 'c'].into());
    }
    assert_eq!(draws!(1, NO_B, |c| (letter(c), c == 'b')).concat(), []);
}

#[track_caller]
fn assert_a_quarter_is_a(drawn: impl Iterator<Item = char>) {
    let count = drawn.take(2_000).filter(|&c| c == 'a').count();
    assert!((420..580).contains(&count), "{count} of 2000");
}

/// Weighs the left side as one, and all else as three.
#[derive(Clone)]
struct OneToThree;

impl Fpc for OneToThree {
    fn weight(&self, way: &Alternative<'_>) -> Option<u32> {
        Some(match way {
            Alternative::Side(Side::Left) => 1,
            _ => 3,
        })
    }
}

#[test]
fn weights_replace_the_odds_of_rules_sides_and_hypotheses() {
    const ODDS: Weights = Weights(&[("letter", &[2, 1, 5])]);
    assert_a_quarter_is_a(generate!("random", with = ODDS, |c| letter(c)).seed(1));
    assert_a_quarter_is_a(generate!("noweight", with = ODDS, |c| letter(c)).seed(1));
    let sides = generate!("random", with = OneToThree, |c| c == 'a' || c == 'b');
    assert_a_quarter_is_a(sides.seed(1));
    let assumed = generate!("noweight", with = OneToThree, |c| letter('h') => letter(c));
    assert_a_quarter_is_a(assumed.seed(1));
}

#[test]
fn the_greatest_weights_do_not_overflow() {
    const MOST: Weights = Weights(&[("nat", &[u32::MAX; 2]), ("nats", &[u32::MAX; 2])]);
    for drawn in draws!(200, (MOST, MOST), |xs| nats(xs)) {
        assert!(BTreeSet::from_iter(drawn).len() > 10);
    }
}

#[test]
fn offered_values_come_in_order_once_each_and_only_if_the_rules_allow() {
    let offered = Numbers(&[900, 3, 70_000, 3, 5]);
    let numbers = generate!("height 1", with = offered.clone(), |n: u32| n != 5);
    assert_eq!(Vec::from_iter(numbers), [900, 3, 70_000]);
    let pairs = generate!("height 1", with = offered.clone(), |a: u32, b| (
        a < b,
        b < 1000
    ));
    assert_eq!(Vec::from_iter(pairs), [(3, 900), (3, 5), (5, 900)]);
    for drawn in draws!(100, offered.clone(), |n: u32| n != 5) {
        assert_eq!(BTreeSet::from_iter(drawn), [3, 900, 70_000].into());
    }
    let other_type = generate!("height 1", with = offered, |n: u8| n in 0..3);
    assert_eq!(Vec::from_iter(other_type), [0, 1, 2]);
    assert_eq!(draws!(1, Numbers(&[]), |n: u32| any(n)).concat(), []);
}

#[derive(Clone)]
struct Oddities;

impl Fpc for Oddities {
    fn offer(&self, scalar: &mut Offer<'_>) {
        scalar.values([true]);
        scalar.values(['ß']);
        scalar.values([-0.5f64]);
        scalar.values([u128::MAX]);
        scalar.values([i64::MIN]);
    }
}

#[test]
fn every_kind_of_scalar_can_be_offered() {
    for drawn in draws!(3, Oddities, |all: (bool, char, f64, u128, i64)| any(all)) {
        assert!(!drawn.is_empty());
        assert!(
            drawn
                .iter()
                .all(|&it| it == (true, 'ß', -0.5, u128::MAX, i64::MIN))
        );
    }
}

#[test]
fn a_draw_that_backtracks_over_offers_misses_none() {
    for seed in 0..40 {
        let pairs = generate!("random", with = Numbers(&[10, 20, 30]), |a: u32, b: u32| (
            any(a),
            any(b),
            if { a + b == 60 }
        ));
        assert_eq!(Vec::from_iter(pairs.seed(seed).take(5)), [(30, 30); 5]);
    }
}

#[test]
fn a_pair_adds_ranks_multiplies_weights_and_intersects_offers() {
    assert_eq!(letters((Backwards(2), Backwards(-1))), "zcba");
    assert_eq!(letters((Backwards(1), Backwards(-2))), "abcz");
    let odds = (
        Weights(&[("letter", &[1, 1, 5])]),
        Weights(&[("letter", &[2, 1])]),
    );
    assert_a_quarter_is_a(generate!("random", with = odds, |c| letter(c)).seed(1));
    let both = ((Numbers(&[9, 8, 7]), Oddities), Numbers(&[7, 6, 9]));
    let numbers = generate!("height 1", with = both, |n: u32| any(n));
    assert_eq!(Vec::from_iter(numbers), [9, 7]);
}

#[test]
fn finish_holds_a_draw_to_an_exact_size() {
    let all = BTreeSet::from_iter(generate!("sze 7 0", |xs| nats(xs)));
    for drawn in draws!(200, Size::exactly(7), |xs| nats(xs)) {
        assert_eq!(BTreeSet::from_iter(drawn), all);
    }
    assert_eq!(draws!(1, Size::exactly(2), |xs| nats(xs)).concat().len(), 0);
}

#[test]
fn a_negation_is_decided_without_the_certificate() {
    let strict = (Weights(&[("letter", &[1, 0, 1])]), Size::at_most(0));
    let others = || generate!("height 1", with = strict, |c| (c in 'a'..='d', not(letter(c))));
    assert_eq!(String::from_iter(others()), "d");
    let offered = (strict, Numbers(&[1, 8]));
    for drawn in draws!(5, offered.clone(), |n: u32| not(exists |m| (m in 2..5, n == m * 2))) {
        assert_eq!(BTreeSet::from_iter(drawn), [1].into());
    }
}

/// Keeps the steps of the latest whole proof.
#[derive(Clone, Default)]
struct Recorder {
    steps: Vec<(String, usize, usize)>,
    latest: Rc<RefCell<Vec<(String, usize, usize)>>>,
}

impl Fpc for Recorder {
    fn backchain(&mut self, step: &Step<'_>) -> bool {
        let rule = step.rule().unwrap();
        self.steps
            .push((step.relation().into(), rule, step.depth()));
        true
    }

    fn finish(&mut self) -> bool {
        self.latest.replace(self.steps.clone());
        true
    }
}

spec! {
    rel even(Nat);
    even(Z);
    even(S(S(n))) :- even(n);

    /// Without a certificate of the user's, these goals would run together, and `any` last.
    rel contended(Nat, Nat);
    contended(m, n) :- any(m), nat(n), even(n), nat(m);
}

fn depth(number: &Nat) -> usize {
    match number {
        Z => 0,
        S(smaller) => 1 + depth(smaller),
    }
}

#[test]
fn every_search_shows_steps_depth_first_and_left_to_right() {
    let recorder = Recorder::default();
    let chain = |name: &str, length: usize| {
        Vec::from_iter((0..=length).map(|at| (name.into(), usize::from(at < length), at + 1)))
    };
    for pairs in [
        generate!("height 9", with = recorder.clone(), |m, n| contended(m, n)),
        generate!("sized 1..=40", with = recorder.clone(), |m, n| contended(
            m, n
        )),
        generate!("random", with = recorder.clone(), |m, n| contended(m, n)),
    ] {
        for (m, n) in pairs.seed(1).take(100) {
            let (m, n) = (depth(&m), depth(&n));
            let root = vec![("contended".into(), 0, 0)];
            let steps = [
                root,
                chain("any", m),
                chain("nat", n),
                chain("even", n / 2),
                chain("nat", m),
            ];
            assert_eq!(*recorder.latest.borrow(), steps.concat());
        }
    }
}

/// Panics if a premise is proved before the first step of `any`.
#[derive(Clone, Default)]
struct AnyFirst {
    has_filled: bool,
}

impl Fpc for AnyFirst {
    fn backchain(&mut self, step: &Step<'_>) -> bool {
        self.has_filled |= step.relation() == "any";
        assert!(self.has_filled || step.depth() == 0, "{step:?} came early");
        true
    }
}

#[pbt_property(with = AnyFirst::default(), given = contended(m, n), cases = 40, seed = 1)]
fn auto_does_not_put_any_last(m: Nat, n: Nat) -> bool {
    let _ = m;
    depth(&n).is_multiple_of(2)
}

fn run(name: &str, certificate: &str, seed: u64, threads: usize) -> Outcome {
    Property::find(name).unwrap().run(&Overrides {
        cert: Some(certificate.to_owned()),
        seed: Some(seed),
        threads: Some(threads),
        cases: (!certificate.starts_with("height")).then_some(200),
        ..Overrides::default()
    })
}

const ROUND: Numbers = Numbers(&[9_000, 7, 500, 80_000, 3_000]);

#[pbt_property(with = (ROUND, Backwards(1)), given = (letter(c), c < 'c'), when = letter(d), cert = "height 3")]
fn is_chosen(xs: Vec<u32>, c: char, d: char) -> bool {
    xs.iter().all(|x| ROUND.0.contains(x)) && c < 'c' && d <= 'c'
}

#[pbt_property(with = ROUND)]
#[should_panic]
fn stays_small(xs: Vec<u32>) -> bool {
    assume!(xs.len() >= 2);
    assert!(xs.iter().all(|x| ROUND.0.contains(x)), "not on offer");
    xs[1] < 1_000
}

#[pbt_property(with = Size::exactly(7), given = nats(xs))]
#[should_panic]
fn has_no_two(xs: Vec<Nat>) -> bool {
    xs.len() != 2
}

#[pbt_property(with = Weights(&[("letter", &[0, 1, 1])]), given = letter(c))]
#[should_panic]
fn is_no_letter(c: char) -> bool {
    !c.is_alphabetic()
}

#[test]
fn shrinking_finds_the_least_case_that_the_certificate_admits() {
    for (name, least) in [
        ("stays_small", "[7, 3000]"),
        ("has_no_two", "[Z, S(S(Z))]"),
        ("is_no_letter", "'b'"),
    ] {
        for certificate in ["height 6", "random", "sized 5..=20", "auto"] {
            for seed in 0..4 {
                let outcome = run(name, certificate, seed, 1);
                let values = outcome.counterexample().map(|it| it.values.join(", "));
                assert_eq!(values.as_deref(), Some(least), "{}", outcome.report());
            }
        }
    }
}

#[test]
fn threads_change_no_report() {
    for name in ["is_chosen", "stays_small", "has_no_two"] {
        for certificate in ["height 5", "random <c> height 6", "auto <c> height 6"] {
            let report = |threads| run(name, certificate, 1, threads).report();
            assert_eq!(report(3), report(1));
        }
    }
}

#[pbt_property(
    cert = "height 9",
    with = (Size::at_most(3), (Numbers(&[40, 50]), Weights(&[("letter", &[0, 1, 1])]))),
    given = letter(c),
    when = (letter('a'), xs == [_, .._rest])
)]
fn leaves_holes(c: char, xs: Vec<u32>) -> bool {
    c != 'a' && xs.len() <= 2 && xs.iter().all(|x| [40, 50].contains(x))
}

#[test]
fn when_is_solved_freely_and_its_holes_are_filled_under_the_certificate() {
    // Two letters, and six lists of one or two numbers.
    let report = run("leaves_holes", "height 9", 1, 1).report();
    assert!(report.contains("passed 12 cases"), "{report}");
    for certificate in ["random", "sized 1..=9", "auto"] {
        let report = run("leaves_holes", certificate, 1, 1).report();
        assert!(report.contains("leaves_holes passed"), "{report}");
    }
}
