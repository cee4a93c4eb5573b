//! Rust values pass through rules and come back unchanged.

#![deny(warnings, clippy::pedantic)]
#![forbid(unsafe_code)]

/// The value, after a trip to a term and back.
macro_rules! through_rules {
    ($ty:ty, $value:expr) => {{
        let value: &$ty = &$value;
        pbt_harness::solve!(|copy: $ty| copy == value)
            .next()
            .expect("no copy")
    }};
}

macro_rules! assert_round_trips {
    ($ty:ty: $($value:expr),+ $(,)?) => {{
        let values: Vec<$ty> = vec![$($value),+];
        for value in values {
            assert_eq!(through_rules!($ty, value), value);
        }
    }};
}

mod binders;
mod built_in;
mod deep;
mod derived;
mod foreign;
mod hygiene;
