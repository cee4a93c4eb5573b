//! Constraints on scalars, and goals that wait.

mod brute_force;
mod collections;
mod contradictions;
mod enumeration;
mod formula;
mod scalars;
mod shortcuts;
mod waiting;

/// The items in order, with any repeats.
fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items
}
