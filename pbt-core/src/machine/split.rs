//! Splitting one search between shards and threads.
//!
//! Every worker walks the same top of the search tree, whose subtrees are numbered as *units*.
//! Shards take units in turn; the threads of a shard take the next one that is free.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Machine;
use super::flow::{Break, Flow, Stop, require};
use super::frame::Phase;
use crate::rng::Rng;

/// A probe that has met this many units for each branch wanted stops: the search is nearly all
/// proofs at its depth.
const UNITS_A_BRANCH: u64 = 64;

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
pub(crate) struct WorkSplit {
    /// A branch with this many frames is a unit; so is a proof with fewer.
    split_at: usize,
    /// Whether the machine claims units, and not its caller.
    active: bool,
    /// The units met so far, and how many of them were branches.
    units: u64,
    branches: u64,
    /// A probe takes no unit, and stops when it has counted this many branches.
    probing: Option<u64>,
    /// This shard, and how many there are.
    shard: (u64, u64),
    claims: Option<Arc<Claims>>,
    ticket: Option<u64>,
    /// The units that may be claimed. Tickets count from the first.
    open: Range<u64>,
}

impl Default for WorkSplit {
    fn default() -> Self {
        Self::new(None, None)
    }
}

impl WorkSplit {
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
            open: 0..u64::MAX,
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

    /// Goes on from the first of these units, and claims none past them.
    pub(crate) fn confine(&mut self, units: Range<u64>) {
        (self.units, self.open) = (units.start, units);
    }

    /// From now on the machine claims the branches at this depth, and the proofs above it.
    pub(crate) fn claim_at(&mut self, depth: usize) {
        (self.split_at, self.active) = (depth, true);
    }

    #[inline]
    pub(crate) fn is_claimed_by_machine(&self) -> bool {
        self.active
    }

    #[inline]
    pub(crate) fn units(&self) -> u64 {
        self.units
    }

    pub(crate) fn has_met_branches(&self) -> bool {
        self.branches > 0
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
        if unit >= self.open.end {
            return false;
        }
        // Each round of units starts at another shard, since their sizes often repeat in step.
        if shards > 1 && (unit % shards + Rng::mix(0, unit / shards) % shards) % shards != shard {
            return false;
        }
        let Some(claims) = &self.claims else {
            return true;
        };
        let ticket: u64 = *self
            .ticket
            .get_or_insert_with(|| claims.tickets.fetch_add(1, Ordering::Relaxed));
        let turn: u64 = (unit - self.open.start) / shards;
        self.ticket.take_if(|_| ticket == turn).is_some()
    }

    #[inline]
    pub(crate) fn is_overtaken(&self) -> bool {
        self.claims.as_ref().is_some_and(|claims| {
            self.units.saturating_sub(1) > claims.last_unit.load(Ordering::Relaxed)
        })
    }
}

impl Machine {
    #[inline(always)]
    pub(crate) fn split(&self) -> &WorkSplit {
        &self.split
    }

    #[inline(always)]
    pub(crate) fn split_mut(&mut self) -> &mut WorkSplit {
        &mut self.split
    }

    /// Fails if the branch has become a unit that is not this worker's.
    #[inline(always)]
    pub(super) fn claim_if_due(&mut self, phase: Phase) -> Flow<()> {
        if self.stack.frames().len() >= self.split.split_at
            && phase == Phase::Certified
            && !self.is_claimed()
        {
            self.split.branches += 1;
            self.claim_unit()?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn claim_proof(&mut self) -> Flow<()> {
        if self.split.active && !self.is_claimed() {
            self.claim_unit()
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    fn is_claimed(&self) -> bool {
        self.stack.is_claimed.get(&self.heap) != 0
    }

    #[cold]
    fn claim_unit(&mut self) -> Flow<()> {
        let split: &mut WorkSplit = &mut self.split;
        let is_mine: bool = split.claim() && split.probing.is_none();
        let has_enough =
            |wanted: u64| split.branches >= wanted || split.units >= UNITS_A_BRANCH * wanted;
        if split.probing.is_some_and(has_enough) || split.is_overtaken() {
            return Err(Break::Halt(Stop::Interrupted));
        }
        self.refuel();
        require(is_mine).map(|()| self.stack.is_claimed.set(&mut self.heap, 1))
    }
}
