//! `sum`, whose rules depend on the type of the elements: no partial sum may overflow.

use pbt_core::rules::source::Declaration;
use pbt_core::rules::typing::{self, Defaults, Integer};
use pbt_core::rules::{Recorder, RelationItem, Slot};

use crate::Unboxed;

/// `sum(xs, total)`: the exact sum of the integers is `total`.
///
/// The total may be of any integer type. If nothing says which, it is that of the elements.
///
/// ```
/// # use pbt_harness::{prelude::*, relations::*};
/// let bytes: Vec<u8> = vec![200, 100];
/// assert_eq!(solve!(|total: u32| sum(bytes, total)).next(), Some(300));
/// assert_eq!(solve!(|a: u8, b: u8| sum([a, b], 3)).count(), 4);
/// ```
#[allow(non_camel_case_types, reason = "relations are written in lower case")]
pub struct sum<T: Summand, N: Integer> {
    #[doc(hidden)]
    pub signature: Slot<fn(Vec<T>, N) -> typing::Goal>,
}

#[diagnostic::on_unimplemented(message = "`sum` adds integers, not `{Self}`")]
pub trait Summand: Integer {
    /// Holds the sum of any tail of a list whose whole sum is an integer.
    type Partial: Integer + Unboxed<()>;
    /// No type does.
    const NEEDS_HALVES: bool = false;
}

macro_rules! summands {
    ($partial:ty: $($ty:ty)+) => { $(impl Summand for $ty { type Partial = $partial; })+ };
}

// The narrowest that no list in memory can overflow, since wide sums are slow to solve.
summands!(u64: u8 u16 u32);
summands!(i64: i8 i16 i32);
summands!(u128: u64 u128 usize);
summands!(i128: i64 isize);

impl Summand for i128 {
    type Partial = Self;
    const NEEDS_HALVES: bool = true;
}

type Whole<T, N> = whole::sum<T, <T as Summand>::Partial, N>;

impl<T: Summand + Unboxed<()>, N: Integer + Unboxed<()>> RelationItem<()> for sum<T, N> {
    const DECLARATION: &'static Declaration = match T::NEEDS_HALVES {
        true => <halves::sum<N> as RelationItem<((),)>>::DECLARATION,
        false => <Whole<T, N> as RelationItem<((), (), ())>>::DECLARATION,
    };

    fn record(recorder: &mut Recorder) {
        match T::NEEDS_HALVES {
            true => <halves::sum<N> as RelationItem<((),)>>::record(recorder),
            false => <Whole<T, N> as RelationItem<((), (), ())>>::record(recorder),
        }
    }
}

impl<T: Summand, N: Integer> sum<T, N> {
    #[doc(hidden)]
    pub fn __defaults(self, _: u8) -> Defaults<(), (T, N)> {
        typing::skip()
    }
}

mod whole {
    use super::{Integer, Summand};

    crate::spec! {
        #[__library(Lists)]
        pub(super) rel sum<T: Summand<Partial = P>, P: Integer, N: Integer>(Vec<T>, N);
        sum(xs, total) :- added(xs, total as P);

        #[__library(Total)]
        rel added<T: Integer, P: Integer>(Vec<T>, P);
        added([], 0 as P);
        added([x, ..xs], total) :- added(xs, total - x as P);
    }
}

mod halves {
    use super::Integer;

    crate::spec! {
        #[__library(Lists)]
        pub(super) rel sum<N: Integer>(Vec<i128>, N);
        sum(xs, total) :- added(xs, 0, 0, total);

        #[__library(Lists)]
        rel added<N: Integer>(Vec<i128>, i128, i128, N);
        added([], high, low, (high * (1 << 64) + low) as N);
        added([x, ..xs], high, low, total) :-
            added(xs, high + (x >> 64), low + (x & (1 << 64) - 1), total);
    }
}
