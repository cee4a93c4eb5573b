//! Proof counts for the paper's case studies, as an independent λProlog prover gives them.

mod own;

use pbt_examples::paper::counter::*;
use pbt_examples::paper::lambda::*;
use pbt_examples::paper::lists::*;
use pbt_harness::prelude::*;

/// One test for each row: `name: "certificate" => count`.
macro_rules! rows {
    ($module:ident, $count:ident { $($name:ident: $cert:tt => $expected:expr,)+ }) => {
        mod $module {
            use super::*;
            $(#[test]
            fn $name() {
                assert_eq!($count!($cert), $expected);
            })+
        }
    };
}

/// Counts without building values, by building them, and under a user's own certificate in place of
/// the built-in one. All three must agree.
macro_rules! counted {
    ($cert:tt, $($query:tt)+) => {{
        let count = generate!($cert, $($query)+).count();
        assert_eq!(generate!($cert, $($query)+).collect::<Vec<_>>().len(), count);
        let by_own = generate!("height 99", with = own::certificate($cert), $($query)+);
        assert_eq!(by_own.count(), count, "under a user's own certificate");
        count
    }};
}

macro_rules! lists {
    ($cert:tt) => {{
        let by_rules: Vec<Vec<Nat>> = generate!($cert, |xs| nlist(xs)).collect();
        let by_any: Vec<Vec<Nat>> = generate!($cert, |xs: Vec<Nat>| any(xs)).collect();
        assert_eq!(by_rules, by_any);
        counted!($cert, |xs| nlist(xs))
    }};
}

rows!(nat_lists, lists {
    height_0: "height 0" => 0,
    height_1: "height 1" => 1,
    height_3: "height 3" => 5,
    height_4: "height 4" => 16,
    height_7: "height 7" => 1957,
    size_10: "sze 10 _" => 55,
    size_20: "sze 20 _" => 6765,
    exactly_5: "sze 5 0" => 2,
    exactly_20: "sze 20 0" => 2584,
    height_4_size_10: "height 4 <c> sze 10 _" => 16,
    height_10_size_6: "height 10 <c> sze 6 _" => 8,
});

macro_rules! asymmetric {
    ($cert:tt) => {{
        let differs = |xs: &Vec<Nat>| !holds!(rev_onto(xs, [], xs));
        let by_any = generate!($cert, |xs: Vec<Nat>| any(xs))
            .filter(differs)
            .count();
        assert_eq!(
            generate!($cert, |xs| nlist(xs)).filter(differs).count(),
            by_any
        );
        by_any
    }};
}

rows!(not_their_own_reverse, asymmetric {
    height_2: "height 2" => 0,
    height_3: "height 3" => 1,
    height_4_size_10: "height 4 <c> sze 10 _" => 8,
    height_10_size_6: "height 10 <c> sze 6 _" => 2,
});

macro_rules! closed {
    ($cert:tt) => {
        counted!($cert, |m| is_exp(m))
    };
}

rows!(closed_terms, closed {
    height_1: "height 1" => 0,
    height_2: "height 2" => 1,
    height_3: "height 3" => 5,
    height_4: "height 4" => 51,
    height_5: "height 5" => 3377,
    size_10: "sze 10 _" => 10180,
    exactly_7: "sze 7 0" => 139,
    exactly_11: "sze 11 0" => 31092,
    height_4_size_10: "height 4 <c> sze 10 _" => 50,
});

macro_rules! linear {
    ($cert:tt) => {
        counted!($cert, |m| is_lexp(m))
    };
}

rows!(linear_terms, linear {
    height_4: "height 4" => 9,
    height_5: "height 5" => 108,
    exactly_2: "sze 2 0" => 1,
    exactly_5: "sze 5 0" => 5,
    exactly_8: "sze 8 0" => 60,
    exactly_11: "sze 11 0" => 1105,
});

macro_rules! typed {
    ($cert:tt) => {
        counted!($cert, |m, a| wt(m, a))
    };
}

rows!(typed_terms, typed {
    height_3: "height 3" => 13,
    height_4: "height 4" => 137,
    size_8: "sze 8 _" => 1129,
    exactly_9: "sze 9 0" => 2932,
});

macro_rules! fully_typed {
    ($cert:tt) => {
        counted!($cert, |m, a| (wt(m, a), is_ty(a)))
    };
}

rows!(terms_with_ground_types, fully_typed {
    height_3: "height 3" => 19,
    height_4: "height 4" => 546,
    size_12: "sze 12 _" => 3135,
});

macro_rules! programs {
    ($cert:tt) => {
        counted!($cert, |m| is_prog(m))
    };
}

rows!(counter_programs, programs {
    height_2: "height 2" => 10,
    height_3: "height 3" => 122,
    size_7: "sze 7 _" => 2316,
});

spec! {
    rel lacks_diamond(rel(Exp, Exp), Exp);
    lacks_diamond(step, m) :- step(m, a), step(m, b), not(joinable(step, a, b));
}

macro_rules! beta_forks {
    ($cert:tt) => {
        generate!($cert, |m| is_exp(m))
            .filter(|m| holds!(lacks_diamond(beta(..), m)))
            .count()
    };
}

rows!(beta_lacks_the_diamond, beta_forks {
    height_3: "height 3" => 0,
    height_4: "height 4" => 2,
    size_9: "sze 9 _" => 34,
    size_10: "sze 10 _" => 267,
    size_11: "sze 11 _" => 1665,
});

macro_rules! parallel_forks {
    ($cert:tt) => {
        generate!($cert, |m| is_exp(m))
            .filter(|m| holds!(lacks_diamond(parallel(..), m)))
            .count()
    };
}

rows!(parallel_has_the_diamond, parallel_forks {
    height_4: "height 4" => 0,
    size_10: "sze 10 _" => 0,
});

macro_rules! eta_forks {
    ($cert:tt) => {
        generate!($cert, |m, a| (wt(m, a), is_ty(a)))
            .filter(|(m, a)| holds!(lacks_diamond(eta(a, ..), m)))
            .count()
    };
}

rows!(eta_lacks_the_diamond, eta_forks {
    height_3: "height 3" => 0,
    height_4: "height 4" => 3,
});

macro_rules! disagreements {
    ($cert:tt) => {
        generate!($cert, |m| is_prog(m))
            .map(|m| solve!(|v, u| (eval(cbn(..), m, v), eval(cbv(..), m, u), v != u)).count())
            .sum::<usize>()
    };
}

rows!(strategies_disagree, disagreements {
    height_2: "height 2" => 0,
    height_3: "height 3" => 2,
});

#[test]
fn evaluation_keeps_terms_linear() {
    let values = generate!("height 5", |m| is_lexp(m))
        .flat_map(|m| solve!(|v| eval(cbv(..), m, v)).collect::<Vec<_>>());
    let values: Vec<Exp> = values.collect();
    assert_eq!(values.len(), 108);
    assert_eq!(values.iter().filter(|v| !holds!(is_lexp(v))).count(), 0);
}

#[test]
fn four_typed_nonlinear_terms_have_a_linear_value() {
    let answers = |m: Exp| {
        solve!(|t, v| (not(is_lexp(m)), wt(m, t), eval(cbv(..), m, v), is_lexp(v))).count()
    };
    assert_eq!(
        generate!("height 4", |m| is_exp(m))
            .map(answers)
            .sum::<usize>(),
        4
    );
}

#[test]
fn three_elements_have_six_permutations() {
    let xs = [0, 1, 2].map(Nat::from).to_vec();
    assert_eq!(solve!(|ys| perm(xs, ys)).count(), 6);
}
