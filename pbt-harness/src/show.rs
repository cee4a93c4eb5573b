//! Text for a user's value, from whichever formatting trait its type has.
//!
//! Method resolution picks the first of three impls that applies, by the number of references
//! that it has to strip. That works only where the type is known, hence the macro.

use std::fmt::{Debug, Display};

/// A value as text.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Shown {
    pub(crate) text: String,
    /// Whether the value was of a primitive number type.
    pub(crate) numeric: bool,
}

pub struct Subject<'a, T: ?Sized>(pub &'a T);

pub trait Number: Display {}

macro_rules! numbers {
    ($($number:ty)+) => { $(impl Number for $number {})+ };
}

numbers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize f32 f64);

impl<T: Number> Number for &T {}

pub trait ShowNumber {
    fn pbt_show(&self) -> Shown;
}

impl<T: Number> ShowNumber for &&Subject<'_, T> {
    fn pbt_show(&self) -> Shown {
        Shown {
            text: self.0.to_string(),
            numeric: true,
        }
    }
}

pub trait ShowDisplay {
    fn pbt_show(&self) -> Shown;
}

impl<T: Display + ?Sized> ShowDisplay for &Subject<'_, T> {
    fn pbt_show(&self) -> Shown {
        // The alternate form is where error types list their causes.
        Shown {
            text: format!("{:#}", self.0),
            numeric: false,
        }
    }
}

pub trait ShowDebug {
    fn pbt_show(&self) -> Shown;
}

impl<T: Debug + ?Sized> ShowDebug for Subject<'_, T> {
    fn pbt_show(&self) -> Shown {
        Shown {
            text: format!("{:?}", self.0),
            numeric: false,
        }
    }
}

#[doc(hidden)]
#[macro_export]
macro_rules! __show {
    ($reference:expr) => {{
        use $crate::__private::showing::*;
        (&&&Subject($reference)).pbt_show()
    }};
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_type_gets_its_best_form() {
        let shown = [
            __show!(&-3),
            __show!(&&2.5f32),
            __show!(&"12"),
            __show!("unsized"),
            __show!(&Some("a")),
        ];
        let shown = shown.each_ref().map(|it| (it.text.as_str(), it.numeric));
        let expected = [
            ("-3", true),
            ("2.5", true),
            ("12", false),
            ("unsized", false),
            ("Some(\"a\")", false),
        ];
        assert_eq!(shown, expected);
    }
}
