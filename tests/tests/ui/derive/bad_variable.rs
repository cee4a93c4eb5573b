use pbt_harness::prelude::*;

#[derive(Term)]
enum Two {
    #[term(var)]
    Bound(usize),
    #[term(var)]
    Free(String),
}

#[derive(Term)]
enum NoField {
    #[term(var)]
    Var,
}

#[derive(Term)]
enum Marked {
    #[term(var)]
    Var(#[term(name)] String),
}

#[derive(Term)]
enum Float {
    #[term(var)]
    Var(f64),
}

fn main() {}
