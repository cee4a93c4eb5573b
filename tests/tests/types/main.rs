//! The built-in types of `std`, views, invariants and skipped fields, from generation to a report.
//! A property that is meant to fail, or to end in an error, has `#[ignore]` and a test that runs it.

#![deny(warnings)]

/// A test that a property which fails unless `$holds` is shrunk to `$least`, and comes back.
macro_rules! survives {
    ($($name:ident: $ty:ty, |$value:ident| $holds:expr => $least:expr;)*) => {$(
        mod $name {
            use super::*;

            #[pbt_property]
            #[ignore]
            fn fails($value: $ty) -> bool {
                // Each value is also handed to rules, and taken back.
                let copy: Option<$ty> = solve!(|copy| copy == $value).next();
                assert!(holds!(copy == Some($value)));
                $holds
            }

            #[test]
            fn survives() {
                crate::running::assert_survives(concat!(module_path!(), "::fails"), &[$least]);
            }
        }
    )*};
}

mod invariants;
mod reach;
mod restated;
mod running;
mod skipped;
mod standard;
mod views;
