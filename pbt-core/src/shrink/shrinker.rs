//! The gate that every candidate passes: valid, smaller, new, and failing.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::Instant;

use super::Shrunk;
use super::order::Rank;
use crate::convert::Exchange;
use crate::run::{DEFAULT_FUEL, Evidence, Found, Settings, Solver};
use crate::search::{Guide, Limits, Replay, Sketch};

pub(super) struct Shrinker<'a> {
    solver: Solver,
    still_fails: &'a mut dyn FnMut(&mut Exchange<'_>) -> bool,
    fuel: u64,
    /// Hashes of the cases that have been run.
    tried: HashSet<u64>,
    rank: Rank,
    pub(super) sketch: Sketch,
    pub(super) size: u32,
    pub(super) result: Shrunk,
}

impl<'a> Shrinker<'a> {
    pub(super) fn new(
        found: &Found,
        fuel: Option<u64>,
        deadline: Option<Instant>,
        still_fails: &'a mut dyn FnMut(&mut Exchange<'_>) -> bool,
    ) -> Option<Self> {
        let Evidence::Search(_, sketch, size) = found.evidence.clone() else {
            return None;
        };
        let mut solver: Solver = Solver::without_inputs(
            &found.prepared,
            &Settings {
                fuel,
                deadline,
                ..Settings::default()
            },
        )
        .ok()?;
        let (values, _): (Vec<_>, Vec<_>) = found.typed_outputs().into_iter().unzip();
        solver.bind_outputs(found.pool(), &values);
        let rank: Rank = Rank::of(&found.prepared.0, &mut solver.machine);
        let result: Shrunk = Shrunk {
            best: found.clone(),
            steps: 0,
            evaluations: 0,
            timed_out: false,
        };
        Some(Self {
            solver,
            still_fails,
            fuel: fuel.unwrap_or(DEFAULT_FUEL),
            tried: HashSet::new(),
            rank,
            sketch,
            size,
            result,
        })
    }

    pub(super) fn is_late(&mut self) -> bool {
        self.result.timed_out |= self.solver.machine.is_late();
        self.result.timed_out
    }

    /// Replays an edited sketch, and keeps the case if it is smaller and fails.
    pub(super) fn consider(&mut self, sketch: Sketch) -> bool {
        if self.is_late() {
            return false;
        }
        let limits: Limits = Limits {
            steps: self.size.saturating_add(4),
            window: 3,
            ..Limits::NONE
        };
        self.solver
            .search_plainly(Guide::Replay(Box::new(Replay::new(sketch, false))), limits);
        self.solver.machine.fuel = self.fuel.min(500 + 20 * u64::from(self.size));
        let first: u64 = self.solver.summary().proofs + 1;
        while self.solver.advance(&[]).unwrap_or(false) && self.solver.summary().proofs == first {
            if self.judge() {
                return true;
            }
            self.solver.machine.commit_to_proof();
        }
        false
    }

    /// Runs the solver's current case if it is smaller and new, and keeps it if it fails.
    fn judge(&mut self) -> bool {
        let rank: Rank = Rank::of(&self.solver.prepared.0, &mut self.solver.machine);
        let mut hasher: DefaultHasher = DefaultHasher::new();
        rank.hash(&mut hasher);
        if rank >= self.rank || !self.tried.insert(hasher.finish()) {
            return false;
        }
        self.result.evaluations += 1;
        let fails: bool = (self.still_fails)(&mut self.solver.outputs());
        let Some(found) = fails.then(|| self.solver.found().ok()).flatten() else {
            return false;
        };
        if let Evidence::Search(_, sketch, size) = &found.evidence {
            (self.sketch, self.size) = (sketch.clone(), *size);
        }
        (self.rank, self.result.best) = (rank, found);
        self.result.steps += 1;
        true
    }

    pub(super) fn finish(self) -> Shrunk {
        self.result
    }
}
