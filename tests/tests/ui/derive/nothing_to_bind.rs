use pbt_harness::prelude::*;

#[derive(Term)]
enum Exp {
    Var(usize),
    Lam(#[term(binds)] Box<Exp>),
}

#[derive(Term)]
struct Arm(#[term(binds)] Exp);

#[derive(Term)]
enum Ty {
    Unit,
}

#[derive(Term)]
struct Scheme(#[term(binds = Ty)] Ty);

fn main() {}
