//! `assume!`, `label!` and `main!`.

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
