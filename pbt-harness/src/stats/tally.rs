//! Counts of sizes, labels and rule uses.

use std::collections::BTreeMap;

use pbt_core::run::{RuleInfo, Solver};

use crate::show::Shown;

/// Bounds the memory of a label that differs on every case.
const MOST_VALUES: usize = 100_000;

pub(crate) struct Statistics {
    /// Cases by their number of steps.
    pub(crate) sizes: BTreeMap<u32, u64>,
    pub(crate) labels: BTreeMap<String, LabelTable>,
    pub(crate) rules: Vec<RuleInfo>,
    /// One for each of `rules`.
    pub(crate) rule_uses: Vec<u64>,
    /// Where Tyche's lines went.
    pub(crate) observations: Option<String>,
}

#[derive(Default)]
pub(crate) struct LabelTable {
    pub(crate) values: BTreeMap<Shown, u64>,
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
            sizes: BTreeMap::new(),
            labels: BTreeMap::new(),
            rule_uses: vec![0; rules.len()],
            rules,
            observations: None,
        }
    }

    /// Counts the case that `solver` is at.
    pub(crate) fn record(&mut self, solver: &Solver, labels: &[(String, Shown)]) {
        *self.sizes.entry(solver.size()).or_default() += 1;
        solver.count_rules(&mut self.rule_uses);
        for (name, value) in labels {
            self.labels
                .entry(name.clone())
                .or_default()
                .add(value.clone(), 1);
        }
    }

    pub(crate) fn absorb(&mut self, other: Statistics) {
        for (size, cases) in other.sizes {
            *self.sizes.entry(size).or_default() += cases;
        }
        for (name, theirs) in other.labels {
            let ours: &mut LabelTable = self.labels.entry(name).or_default();
            ours.others += theirs.others;
            theirs
                .values
                .into_iter()
                .for_each(|(value, times)| ours.add(value, times));
        }
        for (ours, theirs) in self.rule_uses.iter_mut().zip(other.rule_uses) {
            *ours += theirs;
        }
    }
}
