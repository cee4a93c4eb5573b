//! Settings that come from outside a property, and win over its options.

use std::time::Duration;

use crate::property::Property;

/// One of several disjoint parts of a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub(crate) number: u32,
    pub(crate) of: u32,
}

impl Shard {
    /// Part `number` of `of`, counted from 1.
    pub fn new(number: u32, of: u32) -> Option<Self> {
        (1..=of).contains(&number).then_some(Self { number, of })
    }

    pub(crate) fn index_and_count(self) -> (u32, u32) {
        (self.number - 1, self.of)
    }
}

/// Each field does the job of the `PBT_*` variable of the same name.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub seed: Option<u64>,
    pub cases: Option<u64>,
    pub time: Option<Duration>,
    pub cert: Option<String>,
    pub shard: Option<Shard>,
    pub threads: Option<usize>,
    pub shrink_time: Option<Duration>,
    pub stats: bool,
    pub strict: bool,
    pub isolate: Option<bool>,
    pub timeout: Option<Duration>,
}

impl Overrides {
    /// `fresh` is used if neither these nor the property give a seed.
    pub(crate) fn seed_for(&self, property: &Property, fresh: u64) -> u64 {
        self.seed.or(property.options.seed).unwrap_or(fresh)
    }
}
