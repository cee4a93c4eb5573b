//! The holes that a proof leaves in its outputs take steps, and one that is seen twice takes them once.

use pbt_harness::prelude::*;
use pbt_harness::relations::chars;

#[derive(Debug, PartialEq, Term)]
enum Exp {
    #[term(var)]
    Var(usize),
    Unit,
    App(Box<Exp>, Box<Exp>),
    Lam(#[term(binds)] Box<Exp>),
}
use Exp::*;

spec! {
    rel beta(Exp, Exp);
    beta(App(Lam(body), argument), body(argument));
}

#[pbt_property(cert = "sze 2 _", given = pair == (_, _))]
fn two_holes_take_two_steps(pair: (Option<bool>, Vec<bool>)) -> bool {
    pair.1.is_empty()
}

#[pbt_property(cert = "sze 1 _", given = chars(text, letters))]
fn a_string_and_its_characters_are_one_hole(text: String, letters: Vec<char>) -> bool {
    text.is_empty() && letters.is_empty()
}

#[pbt_property(cert = "deepen n 1..=4 (sze n _)", given = beta(redex, _reduct))]
#[should_panic(expected = "App(Lam(Var(0)), Unit)")]
fn a_function_and_its_application_are_one_hole(redex: Exp, _reduct: Exp) -> bool {
    redex != App(Lam(Var(0).into()).into(), Unit.into())
}
