use pbt_harness::prelude::*;

spec! {
    rel broken(&str);
    broken(_);

    rel small(i32);
    small(n) :- 0 < n < 9;
    small(n) :- n ^ 2 == 0;
    small(n) :- n > 0 && n < 9;
    small(n) :- n = 1;
    small(n) :- n.is_positive();
    small(n) :- matches!(n, 1);
    small(n) :- (small(n), small(n)) => true;
    #[weight(0)]
    small(0);
    small(1)
}

fn main() {
    assert!(holds!(broken("text"), small(1)));
}
