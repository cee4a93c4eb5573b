//! Workloads and measuring tools for the benchmarks.

pub mod challenge;
pub mod recipes;
pub mod table;
pub mod workloads;

/// The middle value; of two, the greater. `None` if there are no values.
pub fn median<T: Ord + Copy>(values: &[T]) -> Option<T> {
    let mut sorted: Vec<T> = values.to_vec();
    sorted.sort_unstable();
    sorted.get(sorted.len() / 2).copied()
}
