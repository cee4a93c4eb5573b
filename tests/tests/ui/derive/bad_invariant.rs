use pbt_harness::prelude::*;

#[derive(Term)]
#[term(invariant = small)]
struct OtherType(u8);

#[derive(Term)]
#[term(invariant = closed)]
enum Exp {
    #[term(var)]
    Var(usize),
    Lam(#[term(binds)] Box<Exp>),
}

struct NoDefault;

#[derive(Term)]
struct Skipped {
    #[term(skip)]
    handle: NoDefault,
    #[term(skip)]
    cache: u8,
}

spec! {
    rel small(u8);
    small(n) :- n < 10;

    rel cached(Skipped);
    cached(Skipped { cache: 1, .. });
}

fn main() {}
