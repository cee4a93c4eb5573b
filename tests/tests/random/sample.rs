//! The values of a run under `auto`, and figures about them.

use std::fmt::Debug;

/// The values of a query's one output, in a run of `auto` with this many cases. The kernel checks some of them, since
/// a distribution can look right while it has values that the rules do not admit.
macro_rules! cases {
    ($count:expr, |$value:ident: $ty:ty| $($goal:tt)+) => {{
        let settings = pbt_core::run::Settings { seed: 1, cases: Some($count), ..Default::default() };
        let query = pbt_tests::prepared!(|$value: $ty| $($goal)+);
        let mut solver = pbt_tests::start(&query, "auto", settings).unwrap();
        let mut values: Vec<$ty> = Vec::new();
        while solver.advance(&[]).unwrap() {
            values.push(solver.outputs().get::<$ty, _>(0).unwrap());
            if values.len() % 7 == 0 {
                solver.certified(&[]).unwrap();
            }
        }
        // Where most rules can fail, a draw leads nowhere about once in a few runs.
        $crate::sample::assert_within(values.len(), $count - 1..=$count);
        values
    }};
}
pub(crate) use cases;

/// The percentage of the values of which `holds` is true.
pub(crate) fn share<T>(values: &[T], holds: impl Fn(&T) -> bool) -> usize {
    100 * values.iter().filter(|value| holds(value)).count() / values.len()
}

/// The cases of a default run that follow those which it enumerates.
pub(crate) fn drawn<T>(values: &[T]) -> &[T] {
    &values[250..]
}

pub(crate) fn median(sizes: impl Iterator<Item = usize>) -> usize {
    let mut sizes: Vec<usize> = sizes.collect();
    sizes.sort_unstable();
    sizes[sizes.len() / 2]
}

#[track_caller]
pub(crate) fn assert_within<T: PartialOrd + Debug>(value: T, range: std::ops::RangeInclusive<T>) {
    assert!(range.contains(&value), "{value:?} is not in {range:?}");
}
