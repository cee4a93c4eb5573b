//! `map` for short arrays, as one small function where `std` has ten.

pub trait Each<T> {
    type Mapped<U>;

    /// From the first element to the last.
    fn each<U>(self, function: impl FnMut(T) -> U) -> Self::Mapped<U>;
}

macro_rules! each {
    ($($length:literal: $($element:ident)+;)+) => {$(
        impl<T> Each<T> for [T; $length] {
            type Mapped<U> = [U; $length];

            #[inline]
            fn each<U>(self, mut function: impl FnMut(T) -> U) -> [U; $length] {
                let [$($element),+] = self;
                [$(function($element)),+]
            }
        }
    )+};
}

each! {
    2: a b;
    3: a b c;
    4: a b c d;
}
