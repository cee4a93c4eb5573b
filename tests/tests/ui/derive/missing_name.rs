use pbt_harness::prelude::*;

#[derive(Term)]
enum Ast {
    #[term(var)]
    Var(String),
    Lam(String, #[term(binds)] Box<Ast>),
}

fn main() {}
