//! Running out of fuel is an error, and never "false".

use pbt_core::error::ErrorKind;
use pbt_core::run::Settings;
use pbt_harness::prelude::*;

use crate::rules::*;
use pbt_tests::{on_stack, panic_message, prepared, start};

spec! {
    rel ancestor(u8, u8);
    ancestor(a, c) :- ancestor(a, b), ancestor(b, c);
    ancestor(0, 1);

    rel paradox();
    paradox() :- not(paradox());

    rel doubling(Exp);
    doubling(t) :- forall |_x: Exp| exists |u| (u == App(t, t), doubling(u));

    rel count_down(u32);
    count_down(0);
    count_down(n) :- n > 0, count_down(n - 1);

    rel refuting(u32);
    refuting(n) :- (n == 500 || n == 1), not(count_down(n));
    refuting(7);
}

#[test]
fn a_left_recursive_rule_is_named() {
    on_stack(256 << 10, || {
        let error = panic_message(|| solve!(|n| ancestor(0, n)).fuel(200_000).next());
        assert!(
            error.contains("out of fuel") && error.contains("`ancestor`"),
            "{error}"
        );
    });
}

#[test]
fn so_is_a_rule_that_negates_itself() {
    on_stack(256 << 10, || {
        let error = panic_message(|| solve!(|_n: u8| paradox()).fuel(200_000).next());
        assert!(
            error.contains("out of fuel") && error.contains("`paradox`"),
            "{error}"
        );
    });
}

#[test]
fn a_term_that_doubles_at_each_step_uses_up_fuel() {
    let error = panic_message(|| solve!(|t| doubling(t)).fuel(10_000).next());
    assert!(error.contains("out of fuel"), "{error}");
}

#[test]
fn a_negation_that_ran_out_of_fuel_is_not_true() {
    let settings = Settings {
        fuel: Some(100),
        ..Settings::default()
    };
    let mut solver = start(&prepared!(|x: u32| refuting(x)), "height 1", settings).unwrap();
    assert_eq!(
        solver.advance(&[]).unwrap_err().kind(),
        ErrorKind::OutOfFuel
    );
    assert_eq!(solver.advance(&[]), Ok(true));
    assert_eq!(solver.outputs().get::<u32, _>(0), Ok(7));
    assert_eq!(solver.advance(&[]), Ok(false));
    assert!(!solver.summary().complete);
}
