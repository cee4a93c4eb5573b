//! Counts of sizes, labels and rule uses.

use std::collections::HashMap;

use pbt_core::lean::{self, SortedMap};
use pbt_core::run::{RuleInfo, Solver};

use crate::show::Shown;

/// Bounds the memory of a label that differs on every case.
const MOST_VALUES: usize = 100_000;

pub(crate) struct Statistics {
    /// Cases by their number of steps.
    pub(crate) sizes: SortedMap<u32, u64>,
    pub(crate) labels: SortedMap<String, LabelTable>,
    pub(crate) rules: Vec<RuleInfo>,
    /// One for each of `rules`.
    pub(crate) rule_uses: Vec<u64>,
    /// Where Tyche's lines went.
    pub(crate) observations: Option<String>,
}

#[derive(Default)]
pub(crate) struct LabelTable {
    pub(crate) values: HashMap<Shown, u64>,
    /// Values that did not fit in the table.
    pub(crate) others: u64,
}

impl LabelTable {
    fn add(&mut self, value: Shown, times: u64) {
        if self.values.len() < MOST_VALUES || self.values.contains_key(&value) {
            *self.values.entry(value).or_default() += times;
        } else {
            self.others += times;
        }
    }
}

impl Statistics {
    pub(crate) fn new(rules: Vec<RuleInfo>) -> Statistics {
        Statistics {
            sizes: SortedMap::default(),
            labels: SortedMap::default(),
            rule_uses: vec![0; rules.len()],
            rules,
            observations: None,
        }
    }

    /// Counts the case that `solver` is at.
    pub(crate) fn record(&mut self, solver: &Solver, labels: &[(String, Shown)]) {
        *self.sizes.entry(solver.size(), 0) += 1;
        solver.count_rules(&mut self.rule_uses);
        for (name, value) in labels {
            self.labels
                .entry(name.clone(), LabelTable::default())
                .add(value.clone(), 1);
        }
    }

    pub(crate) fn absorb(&mut self, other: Statistics) {
        for (size, cases) in other.sizes.into_entries() {
            *self.sizes.entry(size, 0) += cases;
        }
        for (name, theirs) in other.labels.into_entries() {
            let ours: &mut LabelTable = self.labels.entry(name, LabelTable::default());
            ours.others += theirs.others;
            // Which values still fit must not depend on a hash.
            let mut values: Vec<(Shown, u64)> = theirs.values.into_iter().collect();
            lean::sort(&mut values);
            for (value, times) in values {
                ours.add(value, times);
            }
        }
        for (ours, theirs) in self.rule_uses.iter_mut().zip(other.rule_uses) {
            *ours += theirs;
        }
    }
}
