#![deny(deprecated)]

use pbt_harness::prelude::*;

spec! {
    rel edge(u8, u8);
    edge(1, 2);

    rel alone(u8);
    alone(x) :- not(edge(x, y)), not(edge(y, x));

    rel meant(u8);
    meant(x) :- exists |y| (not(edge(x, y)), not(edge(y, x)));
    meant(x) :- not(exists |y| edge(x, y)), not(exists |y| edge(y, x));
    meant(x) :- not(edge(x, y)), not(edge(y, x)), y < 5;
    meant(x) :- not((edge(x, y), not(edge(y, x))));
}

#[pbt_property(given = not((not(edge(n, k)), not(edge(k, n)))))]
fn nested(n: u8) {
    let _ = n;
}

fn main() {}
