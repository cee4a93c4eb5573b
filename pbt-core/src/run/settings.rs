//! What a run is asked for, and what it says of itself.

use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use crate::cert::Plan;
use crate::machine::Claims;

/// What one run of a query is asked for.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// `None` searches with no certificate.
    pub plan: Option<Arc<Plan>>,
    pub seed: u64,
    pub fuel: Option<u64>,
    /// The most proofs of `given`, over all shards and threads.
    pub cases: Option<u64>,
    pub deadline: Option<Instant>,
    /// This shard, from 0, and how many there are.
    pub shard: Option<(u32, u32)>,
    /// Shared by the threads of one search.
    pub claims: Option<Arc<Claims>>,
    /// The outputs will not be read, so their holes can stay.
    pub values_unused: bool,
    pub drawing: Drawing,
    pub sequel: Option<Sequel>,
}

/// How the random cases of well-moded rules are made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Drawing {
    #[default]
    Eager,
    /// Eagerly, but with a cell for each element, so that the terms can be walked as the machine's are.
    Unpacked,
    ByMachine,
}

/// Further draws of a random search that has had cases.
#[derive(Clone, Debug)]
pub struct Sequel {
    /// The draws grow from this unit to [`Settings::cases`].
    pub first: u64,
    /// Those that are made. The first is a multiple of the number of shards.
    pub units: Range<u64>,
}

/// What a search has shown so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    /// Proofs of `given` that this solver found.
    pub proofs: u64,
    /// It covered its whole part of the bounded space.
    pub complete: bool,
    /// Within the bounds, some scalar took only its simplest values.
    pub windowed: bool,
    /// It was complete and the certificate kept nothing from it, so no other would find more.
    pub unhindered: bool,
    /// Under `auto`: every case up to this size ran, with the simplest scalars.
    pub exhaustive_to: Option<u32>,
    /// Random draws that led nowhere.
    pub abandoned: u64,
}
