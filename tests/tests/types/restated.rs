//! Restatements of types that are built in, and of others that only look like them.

use std::cmp::{Ordering as Order, Reverse};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::num::Saturating;
use std::ops::Bound::{self, *};

use library::{Ordering, Range, Wrapping};
use pbt_harness::prelude::*;

mod library {
    pub trait Unit {}

    impl Unit for bool {}

    #[derive(Debug)]
    pub struct Range<T> {
        pub start: T,
        pub end: T,
    }

    #[derive(Debug)]
    pub enum Ordering {
        Less,
        Equal,
        Greater,
    }

    #[derive(Debug)]
    pub struct Wrapping<T: Unit>(pub T);
}

type Lines = std::ops::Range<u32>;

spec! {
    extern enum std::ops::Bound<T> { Included(T), Excluded(T), Unbounded }
    extern enum Order { Greater, Equal, Less }
    extern struct Lines { start: u32, end: u32 }
    extern struct Reverse<T: Ord + Clone>(T);
    extern struct std::num::Saturating<T: Into<u64>>(T);
    extern enum IpAddr { V4(Ipv4Addr), V6(Ipv6Addr) }

    extern struct Range<T> { start: T, end: T }
    extern enum Ordering { Less, Equal, Greater }
    extern struct Wrapping<T: library::Unit>(T);

    rel allows(Bound<u8>, Lines, Order, Reverse<u8>, Saturating<u8>);
    allows(Excluded(n), Lines { start: 1, end: 2 }, Order::Less, Reverse(n), Saturating(n));

    rel alike(Range<u8>, Ordering, Wrapping<bool>);
    alike(Range { start: 1, end: 2 }, Ordering::Equal, Wrapping(true));
}

#[derive(Debug, Term)]
struct Holder<T>(Bound<T>, Vec<Order>, Option<IpAddr>);

survives! {
    built_in: Holder<u8>, |holder| holder.1.len() < 2 => "Holder(Unbounded, [Less, Less], None)";
}

#[test]
fn rules_match_on_both_kinds() {
    let built_in = solve!(|a, b, c, d| allows(a, b, c, d, Saturating(3))).next();
    assert_eq!(built_in, Some((Excluded(3), 1..2, Order::Less, Reverse(3))));
    let own = solve!(|a, b, c| alike(a, b, c)).next().unwrap();
    assert_eq!(
        format!("{own:?}"),
        "(Range { start: 1, end: 2 }, Equal, Wrapping(true))"
    );
}
