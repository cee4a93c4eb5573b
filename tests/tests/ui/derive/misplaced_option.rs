use pbt_harness::prelude::*;

#[derive(Term)]
#[term(var)]
struct OnTheType(usize);

#[derive(Term)]
enum Exp {
    Var(#[term(var)] usize),
    #[term(binds)]
    Lam(Box<Exp>),
    Typo(#[term(bind)] Box<Exp>),
    Quoted(#[term(binds = "Exp")] Box<Exp>),
    Valued(#[term(name = "x")] String),
    Twice(#[term(name, name)] String),
}

// The errors above do not spread to the uses of those types.
#[derive(Term)]
struct User(OnTheType, #[term(binds = Exp)] Exp);

fn main() {}
