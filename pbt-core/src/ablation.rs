//! Switches that let the benchmarks measure what each heuristic is worth. All are on otherwise.
//!
//! They hold for the whole process, so nothing else should run while one is off.

use std::sync::atomic::{AtomicU64, Ordering};

static SWITCHED_OFF: AtomicU64 = AtomicU64::new(0);

/// A part of the search that changes only how soon it finds what it finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heuristic {
    Swarm,
    UnevenSplits,
    RepeatedScalars,
    RepeatedValues,
    EdgeValues,
    LargeCases,
    Cooperation,
    EarlyTests,
    Backjumping,
    Sampling,
    RegisterCode,
}

impl Heuristic {
    pub const ALL: [Self; 11] = [
        Self::Swarm,
        Self::UnevenSplits,
        Self::RepeatedScalars,
        Self::RepeatedValues,
        Self::EdgeValues,
        Self::LargeCases,
        Self::Cooperation,
        Self::EarlyTests,
        Self::Backjumping,
        Self::Sampling,
        Self::RegisterCode,
    ];

    #[inline]
    pub(crate) fn is_on(self) -> bool {
        SWITCHED_OFF.load(Ordering::Relaxed) & 1 << self as u32 == 0
    }
}

/// Switches these off, and all others on. Register code is decided when a query is compiled.
pub fn switch_off(heuristics: &[Heuristic]) {
    let bits = heuristics.iter().map(|&heuristic| 1 << heuristic as u32);
    SWITCHED_OFF.store(bits.fold(0, |all, bit: u64| all | bit), Ordering::Relaxed);
}
