//! Each warning of a pass, and the sound properties that look as if they deserved one.

use pbt_harness::__private::{Outcome, Overrides, Property, Shard, Verdict};
use pbt_harness::prelude::*;
use pbt_harness::relations::{all, index, length, matches, sorted, steps, subsequence};

use crate::{assert_says, run_with};

#[derive(Debug, Clone, PartialEq, Term)]
enum Expr {
    Number(u32),
    Negated(Box<Expr>),
    Sum(Box<Expr>, Box<Expr>),
}
use Expr::*;

#[derive(Debug, Term)]
#[rustfmt::skip]
enum Token { A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Word(String) }

#[derive(Debug, Term)]
enum Numeral {
    Zero,
    Next(Box<Numeral>),
}

spec! {
    rel contradictory(Expr);
    contradictory(Number(_));
    contradictory(Negated(Number(n))) :- n in 0..10, n > 20;
    contradictory(Sum(a, b)) :- contradictory(a), contradictory(b);

    rel impossible(u8);
    impossible(n) :- n > 100, n < 50;

    rel guarded(Expr);
    guarded(Number(_));
    guarded(Negated(Number(n))) :- if { n.wrapping_mul(0x9e37_79b9) == 0x1234_5678 };
    guarded(Sum(a, b)) :- guarded(a), guarded(b);

    rel switched(bool, Expr);
    switched(_, Number(_));
    switched(true, Negated(e)) :- switched(true, e);
    switched(on, Sum(a, b)) :- if { *on }, switched(on, a), switched(on, b);

    rel lopsided(Vec<u8>);
    #[weight(100_000)]
    lopsided([]);
    lopsided([_, ..rest]) :- lopsided(rest);

    rel seldom(Option<u64>);
    #[weight(1_000)]
    seldom(None);
    seldom(Some(_));

    rel payload(Vec<bool>);
    payload(bits) :- n in 0..=50_000_000usize, length(bits, n);

    rel below(u32, Vec<u32>);
    below(_, []);
    below(limit, [x, ..rest]) :- x in 0..1_000, x < limit, below(limit, rest);

    /// `A` should add one.
    rel stuck(u32, Token, u32);
    stuck(n, Token::A, n);
    stuck(n, Token::B, n - 1) :- n > 0;

    rel counter(bool, u32, Token, u32);
    counter(_, n, Token::A, n + 1);
    counter(true, n, Token::B, n - 1) :- n > 0;

    rel script(Vec<Token>);
    script(ops) :- steps(counter(true, ..), 0, ops);

    rel bounded(u32, u32, Token, u32);
    bounded(_, n, Token::A, n + 1);
    bounded(cap, cap, Token::B, 0);

    rel has(u8, Vec<u8>);
    has(x, [x, ..]);
    has(x, [_, ..rest]) :- has(x, rest);
}

/// What each of these properties warns of.
const WARNINGS: [(&str, &str); 17] = [
    ("discards", "of 10,000 cases tested anything"),
    (
        "dead_ends",
        "led nowhere; replace the goal that seldom holds",
    ),
    ("unsolved", "`when` had no solution"),
    ("repeats", "most cases were repeats"),
    ("filtered_flat", "`_key` never varied"),
    ("weighted_flat", "`_xs` never varied"),
    ("dead_rule", "rule 2 of `contradictory`"),
    ("dead_relation", "rule 1 of `impossible`"),
    ("filtered_to_two", "a Rust test refused all others"),
    ("filtered_to_a_few", "a Rust test refused all others"),
    ("scarce_view", "a Rust test refused all others"),
    ("computed_too_late", "`_pairs` never varied"),
    ("rare_rule", "rule 2 of `guarded`"),
    ("stranded_step", "rule 2 of `stuck`"),
    ("filtered_field", "range `0..=1000`"),
    ("filtered_range", "`n in 0..=999999`"),
    ("dear_range", "`n in 0..=50000000`"),
];

mod doubtful {
    use super::*;

    #[pbt_property(given = n in 0..1_000_000)]
    #[ignore = "it warns"]
    fn discards(n: u32) {
        assume!(n % 50 == 7);
    }

    #[pbt_property(cases = 40, fuel = 4_000, given = if { *_xs == [0, 0, 0, 0, 0, 0, 0, 1, 0, 2] })]
    #[ignore = "it warns"]
    fn dead_ends(_xs: [u64; 10]) {}

    #[pbt_property(given = if { _xs.len() < 2 && _xs.iter().all(|x| x % 4096 == 1111) })]
    #[ignore = "it warns"]
    fn filtered_to_a_few(_xs: Vec<u64>) {}

    #[derive(Debug, Term)]
    #[term(view = u64, from = |it: u64| (it % 30_011 == 20_000).then_some(Voucher(it)), into = |it| it.0)]
    struct Voucher(u64);

    #[pbt_property(cases = 200)]
    #[ignore = "it warns"]
    fn scarce_view(_vouchers: Vec<Voucher>) {}

    #[pbt_property(cases = 120, given = all(|it: (u8, u64)| exists |code| (let code = { code_of(it) }, it.1 == code), _pairs))]
    #[ignore = "it warns"]
    fn computed_too_late(_pairs: Vec<(u8, u64)>) {}

    fn code_of(pair: &(u8, u64)) -> u64 {
        (u64::from(pair.0) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }

    #[pbt_property(given = n in 0..1_000_000, when = n % 50 == 7)]
    #[ignore = "it warns"]
    fn unsolved(n: u32) {
        let _ = n;
    }

    #[pbt_property(given = (seldom(_a), seldom(_b)))]
    #[ignore = "it warns"]
    fn repeats(_a: Option<u64>, _b: Option<u64>) {}

    #[pbt_property(given = if { _key.is_empty() || _key.starts_with("secret") })]
    #[ignore = "it warns"]
    fn filtered_flat(_key: String, _n: u64) {}

    #[pbt_property(cert = "noweight", cases = 200, given = lopsided(_xs))]
    #[ignore = "it warns"]
    fn weighted_flat(_n: u64, _xs: Vec<u8>) {}

    #[pbt_property(given = contradictory(_e))]
    #[ignore = "it warns"]
    fn dead_rule(_e: Expr) {}

    #[pbt_property(given = all(impossible(..), _xs))]
    #[ignore = "it warns"]
    fn dead_relation(_xs: Vec<u8>, _n: u32) {}

    #[pbt_property(cases = 200, given = if { *_b == _a.wrapping_mul(0x9e37_79b9) || (*_a, *_b) == (1, 1) })]
    #[ignore = "it warns"]
    fn filtered_to_two(_a: u32, _b: u32) {}

    #[pbt_property(cases = 100, given = guarded(_e))]
    #[ignore = "it warns"]
    fn rare_rule(_e: Expr) {}

    #[pbt_property(given = (n in 0..1_000_000, if { *n < 200_000 }))]
    #[ignore = "it warns"]
    fn filtered_range(n: u32) {
        let _ = n;
    }

    #[pbt_property(cases = 500, given = payload(_bits))]
    #[ignore = "it warns"]
    fn dear_range(_bits: Vec<bool>) {}

    #[pbt_property(given = (steps(stuck(..), 0, _script), _script.len() <= 20))]
    #[ignore = "it warns"]
    fn stranded_step(_script: Vec<Token>) {}

    #[pbt_property(given = (pair.0 in 0..=1_000, if { pair.0 < 50 }))]
    #[ignore = "it warns"]
    fn filtered_field(pair: (u32, u32)) {
        let _ = pair;
    }
}

mod sound {
    use super::*;

    #[pbt_property]
    fn a_flag(_flag: bool) {}

    #[pbt_property(cert = "random")]
    fn flags_at_random(_a: bool, _b: Option<bool>, _c: ()) {}

    #[pbt_property]
    fn a_byte(_byte: u8) {}

    #[pbt_property]
    fn an_option(_number: Option<u32>) {}

    #[pbt_property]
    fn mostly_constants(_token: Token) {}

    #[pbt_property]
    fn a_narrow_family(_numeral: Numeral) {}

    #[pbt_property(given = (_a in 0..1_000_000, _b in 0..=u64::MAX, _c in 'a'..='z'))]
    fn wide_ranges(_a: u32, _b: u64, _c: char) {}

    #[pbt_property(given = (_a in 0..1_000, _b in 0..1_000, _a + _b == 100))]
    fn ranges_that_a_sum_narrows(_a: u32, _b: u32) {}

    #[pbt_property(given = exists |limit: u32| (limit in 0..=1_000, _n in 0..10, _n < limit))]
    fn a_range_that_only_needs_a_witness(_n: u32, _xs: Vec<u8>) {}

    #[pbt_property(given = exists |a: u32, b: u32| (a in 0..=1_000, b in 0..=1_000, a + 1 == b, _xs != []))]
    fn a_range_that_follows_from_a_witness(_xs: Vec<u8>) {}

    #[pbt_property(given = below(10, _xs))]
    fn a_range_that_a_constant_narrows(_xs: Vec<u32>) {}

    #[pbt_property(given = (_a in 0..1_000, _b in 0..1_000, _a + _b == 100))]
    fn the_same_in_a_sample(_a: u32, _b: u32, _xs: Vec<u8>) {}

    #[pbt_property(given = (n in 0..=2_000usize, length(_bits, n)))]
    fn a_range_of_lengths(_bits: Vec<bool>) {}

    #[pbt_property(given = (_n == 7, length(xs, 8), let _size = { xs.len() }))]
    fn fixed_on_purpose(_n: u8, xs: Vec<u8>, _size: usize) {
        let _ = xs;
    }

    #[pbt_property(given = switched(false, _e))]
    fn rules_that_a_constant_switches_off(_e: Expr) {}

    #[pbt_property(given = (let on = { false }, switched(on, _e)))]
    fn rules_that_rust_switches_off(_e: Expr) {}

    #[pbt_property(given = (switched(true, e), e != Negated(_), has(_x, [1])))]
    fn a_rule_that_the_mode_leaves_out(e: Expr, _x: u8) {
        let _ = e;
    }

    #[pbt_property(given = steps(counter(false, ..), 0, _script))]
    fn a_step_that_a_mode_switches_off(_script: Vec<Token>, _n: u32) {}

    #[pbt_property(given = (steps(counter(true, ..), 0, _script), all(|it| it != Token::B, _script)))]
    fn a_step_that_another_goal_leaves_out(_script: Vec<Token>, _n: u32) {}

    #[pbt_property(given = (script(_script), all(|it| it != Token::B, _script)))]
    fn a_step_that_a_caller_leaves_out(_script: Vec<Token>, _n: u32) {}

    #[pbt_property(given = (steps(counter(true, ..), 0, _script), subsequence(_script, [Token::A, Token::A])))]
    fn a_step_that_the_library_leaves_out(_script: Vec<Token>, _n: u32) {}

    #[pbt_property(given = steps(bounded(1_000_000, ..), 0, _script))]
    fn a_step_that_a_limit_keeps_away(_script: Vec<Token>, _n: u32) {}

    #[pbt_property(given = (matches(_text, "[a-z ]{0,20}"), _at in 0..=1_000, _at <= _text.len()))]
    fn a_range_that_a_regex_narrows(_text: String, _at: usize) {}

    #[pbt_property(given = not(has(0, _xs)))]
    fn rules_that_only_check(_xs: Vec<u8>) {}

    #[pbt_property(given = (sorted(_xs), all(|x| x < 9, _xs), index(_xs, 0usize, _)))]
    fn the_library(_xs: Vec<u8>) {}

    #[pbt_property(cases = 3, given = (guarded(_e), _n in 0..1_000))]
    fn a_short_run(_e: Expr, _n: u32) {}

    #[pbt_property(cert = "height 1", given = switched(true, _e))]
    fn a_bound_that_cuts_rules_off(_e: Expr) {}

    #[pbt_property(cert = "max (binary empty (term 3 empty))", given = _n < 100)]
    fn one_spelled_case(_n: u8) {}

    #[pbt_property]
    fn some_discards(flag: bool, n: u32) {
        assume!(flag && n.is_multiple_of(2));
    }
}

fn on(name: &str, threads: usize) -> Outcome {
    let overrides = Overrides {
        threads: Some(threads),
        ..Overrides::default()
    };
    run_with(&format!("warnings::doubtful::{name}"), overrides)
}

#[test]
fn each_warning_is_one_line_with_a_remedy_on_any_number_of_threads() {
    for (name, expected) in WARNINGS {
        let outcome = on(name, 1);
        let warnings = outcome.warnings();
        let warning = warnings.iter().find(|it| it.contains(expected));
        let warning = warning.unwrap_or_else(|| panic!("{warnings:?}\n{}", outcome.report()));
        assert!(warning.contains(name) && warning.contains("; ") && !warning.contains('\n'));
        assert!(matches!(outcome.verdict, Verdict::Passed(_)));
        for threads in [2, 4, 8] {
            assert_eq!(on(name, threads).warnings(), warnings);
        }
    }
}

#[test]
fn a_sound_property_has_none() {
    let mut sound = Property::all();
    sound.retain(|property| property.path().contains("::warnings::sound::"));
    assert!(sound.len() > 10);
    for (property, seed) in sound.iter().flat_map(|it| [(it, 1), (it, 2), (it, 3)]) {
        let outcome = property.run(&Overrides {
            seed: Some(seed),
            strict: true,
            ..Overrides::default()
        });
        let has_passed = matches!(outcome.verdict, Verdict::Passed(_));
        assert!(has_passed, "{}", outcome.report());
    }
}

#[test]
fn a_shard_is_not_blamed_for_what_another_may_have() {
    let overrides = Overrides {
        shard: Shard::new(1, 2),
        ..Overrides::default()
    };
    let outcome = run_with("warnings::doubtful::repeats", overrides);
    assert_eq!(outcome.warnings(), [""; 0]);
}

#[test]
fn a_strict_run_fails_with_its_warning() {
    let overrides = Overrides {
        strict: true,
        ..Overrides::default()
    };
    let outcome = run_with("warnings::doubtful::dead_rule", overrides);
    assert!(matches!(outcome.verdict, Verdict::Error(_)));
    assert_says(&outcome, "\nwarning: warnings::doubtful::dead_rule: rule 2");
}
