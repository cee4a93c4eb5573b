//! `assume!`, `label!`, `target!`, `fuzz_target!` and `main!`.

/// Discards the running case unless the condition is true.
///
/// A discarded case neither passes nor fails, and a run that discards every case fails. What can
/// be said in `given` is better said there, since then nothing is generated in vain.
///
/// ```
/// use pbt_harness::prelude::*;
///
/// #[pbt_property]
/// fn division_undoes_multiplication(a: u16, b: u16) -> bool {
///     assume!(b != 0);
///     u32::from(a) * u32::from(b) / u32::from(b) == u32::from(a)
/// }
/// # fn main() { pbt_harness::__private::run_module(module_path!()) }
/// ```
///
/// # Panics
///
/// If the condition is false on a thread that is not running a property.
#[macro_export]
macro_rules! assume {
    ($condition:expr $(,)?) => {
        match $condition {
            true => {}
            false => $crate::__private::discard(),
        }
    };
}

/// Records a statistic of the running case, which `PBT_STATS=1` shows as a table.
///
/// The value is borrowed, and needs `Display` or `Debug`. It is formatted only when statistics are
/// on. Outside a property, nothing is recorded.
///
/// ```
/// use pbt_harness::prelude::*;
///
/// #[pbt_property]
/// fn sorting_keeps_length(mut xs: Vec<u8>) -> bool {
///     let before = xs.len();
///     label!("length", before);
///     label!("already sorted", xs.is_sorted());
///     xs.sort();
///     xs.len() == before
/// }
/// # fn main() { pbt_harness::__private::run_module(module_path!()) }
/// ```
#[macro_export]
macro_rules! label {
    ($name:expr, $value:expr $(,)?) => {
        match (&$name, &$value) {
            (name, value) => {
                if $crate::__private::labelling() {
                    $crate::__private::record_label(name, $crate::__show!(value));
                }
            }
        }
    };
}

/// Gives the running case a score, which the search then tries to raise.
///
/// Under `auto`, about half of the random cases become edits of the best cases so far. Each still
/// satisfies `given`. A pass says the best score that it reached, under any certificate.
///
/// The score is any primitive number, and higher is better. `target!("name", score)` sets up one of
/// several. If a case gives one name many scores, the highest counts. NaN is an error of the run.
/// Outside a property, nothing is recorded.
///
/// ```
/// use pbt_harness::prelude::*;
/// use pbt_harness::target;
///
/// #[pbt_property]
/// fn euclid_takes_few_steps(mut a: u16, mut b: u16) -> bool {
///     let mut steps = 0;
///     while b != 0 {
///         (a, b, steps) = (b, a % b, steps + 1);
///     }
///     target!(steps);
///     steps <= 23
/// }
/// # fn main() { pbt_harness::__private::run_module(module_path!()) }
/// ```
#[macro_export]
macro_rules! target {
    ($score:expr $(,)?) => {
        $crate::target!("", $score)
    };
    ($name:expr, $score:expr $(,)?) => {
        $crate::__private::record_score(&$name, $crate::__private::Numeric::score($score))
    };
}

/// What `target!` takes.
#[diagnostic::on_unimplemented(
    message = "the score of a `target!` cannot be `{Self}`",
    label = "expected an integer or a float"
)]
pub trait Numeric {
    /// The nearest `f64`.
    fn score(self) -> f64;
}

macro_rules! numeric {
    ($($number:ty)*) => {$(
        impl Numeric for $number {
            fn score(self) -> f64 {
                self as f64
            }
        }
    )*};
}

numeric!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64);

impl<T: Numeric + Copy> Numeric for &T {
    fn score(self) -> f64 {
        (*self).score()
    }
}

/// Defines the `main` of a test target that has `harness = false`, to run all its properties.
///
/// It takes the arguments that libtest takes, and works under cargo-nextest. rustc drops plain
/// `#[test]` functions from such a target, so keep those in another.
///
/// ```
/// use pbt_harness::prelude::*;
///
/// #[pbt_property]
/// fn addition_commutes(a: u8, b: u8) -> bool {
///     a.wrapping_add(b) == b.wrapping_add(a)
/// }
///
/// pbt_harness::main!();
/// # pbt_harness::__private::run_module(module_path!());
/// ```
#[macro_export]
macro_rules! main {
    () => {
        fn main() -> ::std::process::ExitCode {
            $crate::__private::main(::core::module_path!())
        }
    };
}

/// Makes a property the target of a program that `cargo fuzz` runs. It needs the feature `libfuzzer`.
///
/// It takes the property's path: through a module that `#[path]` brings in from `tests/`, or from
/// the name of a library that has the property under `#[cfg(any(test, fuzzing))]`. libFuzzer keeps
/// the cases that cover new code, and their proofs are edited, so every case still satisfies
/// `given`. A failure is shrunk, reported, and saved where `cargo test` replays it.
///
/// A target starts with `#![no_main]`, since libFuzzer brings its own.
///
/// ```
/// mod properties {
///     use pbt_harness::prelude::*;
///
///     #[pbt_property(given = low <= high)]
///     fn midpoint_lies_between(low: u32, high: u32) -> bool {
///         (low..=high).contains(&low.midpoint(high))
///     }
/// }
///
/// pbt_harness::fuzz_target!(properties::midpoint_lies_between);
/// # fn main() { pbt_harness::__private::run_module(module_path!()) }
/// ```
#[cfg(feature = "libfuzzer")]
#[macro_export]
#[allow(clippy::crate_in_macro_def, reason = "it matches the caller's `crate`")]
macro_rules! fuzz_target {
    (crate :: $($rest:tt)+) => {
        $crate::fuzz_target!($($rest)+);
    };
    ($property:ident $(,)?) => {
        $crate::__fuzz_entries!(::core::stringify!($property));
    };
    ($first:ident $(:: $rest:ident)+ $(,)?) => {
        // A library that nothing names is not linked, and its properties with it.
        #[allow(unused_imports)]
        use $first as _;

        $crate::__fuzz_entries!(::core::concat!(
            ::core::stringify!($first) $(, "::", ::core::stringify!($rest))+
        ));
    };
}
