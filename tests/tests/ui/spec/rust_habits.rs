use pbt_harness::prelude::*;

#[derive(Term)]
enum Chain {
    End,
    Link(Box<Chain>),
}

spec! {
    rel chain(Chain);
    chain(Chain::End);
    chain(Chain::Link(Box::new(rest))) :- chain(rest);

    rel odd(u8);
    odd(1 | 3);
    odd(n) :- n in [1, 3, 5];
    odd(n) :- n < max(n, 3);
    odd(n) :- half(n) == 2;
    odd(n) :- u8::is_power_of_two(n) + 1 == 2;

    rel pair(u8, u8);
    pair(x, y) :- y == max(x, 3);
    pair(X, Y) :- X < Y;

    rel word(String);
    word(String::from("a"));
}

fn main() {
    assert!(holds!(word(String::new())));
}
