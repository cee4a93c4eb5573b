//! How a type's `from` or invariant has fared, so that a run which it starves can say so.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// What was asked for a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trial {
    /// `from`, on a view that `any` drew.
    Drawn,
    /// `from`, on a view that rules gave to the relation `view`.
    Stated,
    Invariant,
}

/// The counts of one [`Trial`] of one type, over all threads.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    tried: AtomicU64,
    accepted: AtomicU64,
    /// The fingerprint of the first value accepted.
    first: OnceLock<u64>,
    varied: AtomicBool,
}

impl Tally {
    pub(crate) fn note_try(&self) {
        self.tried.fetch_add(1, Relaxed);
    }

    /// `fingerprint` is called only until two values have differed.
    pub(crate) fn note_acceptance(&self, fingerprint: impl FnOnce() -> u64) {
        self.accepted.fetch_add(1, Relaxed);
        if !self.has_varied() {
            let this: u64 = fingerprint();
            let differs: bool = *self.first.get_or_init(|| this) != this;
            self.varied.fetch_or(differs, Relaxed);
        }
    }

    pub(crate) fn accepted(&self) -> u64 {
        self.accepted.load(Relaxed)
    }

    pub(crate) fn refused(&self) -> u64 {
        self.tried.load(Relaxed).saturating_sub(self.accepted())
    }

    /// Whether two different values have been accepted.
    pub(crate) fn has_varied(&self) -> bool {
        self.varied.load(Relaxed)
    }
}
