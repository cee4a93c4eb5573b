//! `pbt_harness::relations`, beside brute force and the `regex` crate.

#![deny(warnings)]

mod directions;
mod drawing;
mod numbers;
mod own_names;
mod regexes;
mod reports;
mod steps_taken;
mod strings;

/// The items in order, with any repeats.
fn in_order<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items
}
