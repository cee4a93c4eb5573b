//! Splitting one search between shards and threads.
//!
//! Every worker walks the same top of the search tree, whose subtrees are numbered as *units*.
//! Shards take units in turn; the threads of a shard take the next one that is free.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::frame::Phase;
use super::guide::Dice;
use super::machine::{Machine, Restored, Stop};

/// Where a case stands in a search, whichever thread finds it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub(crate) unit: u64,
    pub(crate) case: u64,
}

/// What the threads of one search share.
#[derive(Debug)]
pub struct Claims {
    tickets: AtomicU64,
    last_unit: AtomicU64,
}

impl Default for Claims {
    fn default() -> Self {
        Self {
            tickets: AtomicU64::new(0),
            last_unit: AtomicU64::new(u64::MAX),
        }
    }
}

impl Claims {
    /// Ends all work past `position`. Earlier work goes on, as it may hold an earlier failure.
    pub fn stop_after(&self, position: Position) {
        self.last_unit.fetch_min(position.unit, Ordering::Relaxed);
    }
}

/// One worker's part.
#[derive(Clone, Debug)]
pub(crate) struct Share {
    /// A branch with this many frames is a unit; so is a proof with fewer.
    pub(crate) split_at: usize,
    /// Whether the machine claims units, and not its caller.
    pub(crate) active: bool,
    /// The units met so far, and how many of them were branches.
    pub(crate) units: u64,
    pub(crate) branches: u64,
    /// A probe takes no unit, and stops when it has counted this many branches.
    probing: Option<u64>,
    /// This shard, and how many there are.
    shard: (u64, u64),
    claims: Option<Arc<Claims>>,
    ticket: Option<u64>,
}

impl Default for Share {
    fn default() -> Self {
        Self::new(None, None)
    }
}

impl Share {
    pub(crate) fn new(shard: Option<(u32, u32)>, claims: Option<Arc<Claims>>) -> Self {
        let shard: (u64, u64) =
            shard.map_or((0, 1), |(shard, shards)| (shard.into(), shards.into()));
        Self {
            split_at: usize::MAX,
            active: false,
            units: 0,
            branches: 0,
            probing: None,
            shard,
            claims,
            ticket: None,
        }
    }

    /// Counts the units at a depth, until there are enough.
    pub(crate) fn probe(split_at: usize, branches: u64) -> Self {
        Self {
            split_at,
            active: true,
            probing: Some(branches),
            ..Self::default()
        }
    }

    pub(crate) fn shards(&self) -> u64 {
        self.shard.1
    }

    pub(crate) fn is_shared(&self) -> bool {
        self.shards() > 1 || self.claims.is_some()
    }

    /// Whether the next unit is this worker's.
    #[inline]
    pub(crate) fn claim(&mut self) -> bool {
        let (unit, (shard, shards)): (u64, (u64, u64)) = (self.units, self.shard);
        self.units += 1;
        // Each round of units starts at another shard, since their sizes often repeat in step.
        if shards > 1 && (unit % shards + Dice::mix(0, unit / shards) % shards) % shards != shard {
            return false;
        }
        let Some(claims) = &self.claims else {
            return true;
        };
        let ticket: u64 = *self
            .ticket
            .get_or_insert_with(|| claims.tickets.fetch_add(1, Ordering::Relaxed));
        self.ticket.take_if(|_| ticket == unit / shards).is_some()
    }

    pub(crate) fn is_overtaken(&self) -> bool {
        self.claims.as_ref().is_some_and(|claims| {
            self.units.saturating_sub(1) > claims.last_unit.load(Ordering::Relaxed)
        })
    }
}

impl Machine {
    /// Fails if the branch has become a unit that is not this worker's.
    #[inline(always)]
    pub(super) fn claim_if_due(&mut self, phase: Phase) -> Option<()> {
        if self.frames.len() >= self.share.split_at
            && phase == Phase::Certified
            && self.restored(Restored::Claimed) == 0
        {
            self.share.branches += 1;
            self.claim_unit()?;
        }
        Some(())
    }

    #[inline(always)]
    pub(super) fn claim_proof(&mut self) -> Option<()> {
        if self.share.active && self.restored(Restored::Claimed) == 0 {
            self.claim_unit()
        } else {
            Some(())
        }
    }

    #[cold]
    fn claim_unit(&mut self) -> Option<()> {
        let mine: bool = self.share.claim() && self.share.probing.is_none();
        let has_enough =
            |wanted: u64| self.share.branches >= wanted || self.share.units >= 64 * wanted;
        if self.share.probing.is_some_and(has_enough) || self.share.is_overtaken() {
            self.halt = Some(Stop::Interrupted);
            return None;
        }
        self.refuel();
        mine.then(|| self.set_restored(Restored::Claimed, 1))
    }
}
