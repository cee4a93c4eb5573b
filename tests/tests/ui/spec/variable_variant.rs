use pbt_harness::prelude::*;

#[derive(Term)]
enum Exp {
    #[term(var)]
    Var(usize),
    Lam(#[term(binds)] Box<Exp>),
}

spec! {
    rel variable(Exp);
    variable(Exp::Var(_));
}

fn main() {}
