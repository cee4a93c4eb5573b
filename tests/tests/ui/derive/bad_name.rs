use pbt_harness::prelude::*;

#[derive(Term)]
enum Ast {
    #[term(var)]
    Var(String),
    NoBinder(#[term(name)] String, Box<Ast>),
    TooMany(#[term(name)] String, #[term(name)] String, #[term(binds)] Box<Ast>),
    TooFew(#[term(name)] String, #[term(binds, binds)] Box<Ast>),
    Both(#[term(name, binds)] String),
}

#[derive(Term)]
enum Numbered {
    #[term(var)]
    Var(String),
    Lam(#[term(name)] u32, #[term(binds)] Box<Numbered>),
}

fn main() {}
