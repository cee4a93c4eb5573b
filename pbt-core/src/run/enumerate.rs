//! Exhaustive search, round by round: those of `deepen`, or the small sizes that `auto` starts with.

use super::solver::{Solver, Stage};
use crate::cert::{Bounds, Mode};
use crate::error::{Error, ErrorKind};
use crate::search::{Limits, Locals, Measure, Share, Stop};

/// `auto` enumerates a quarter of its cases, but no more than this, and for no more steps.
const AUTO_CASES: u64 = 1_000;
const AUTO_FUEL: u64 = 100_000;
/// Under `auto`, a scalar takes every value only of a range this narrow.
const AUTO_WIDTH: u128 = 15;

/// Stands for the smallest bound of a certificate that has none.
const DEFAULT_BOUND: u32 = 3;

/// A search is split into this many branches a shard if it can be, so that their sizes even out.
const BRANCHES: u64 = 4096;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Enumeration {
    round: u32,
    started: bool,
}

impl Bounds {
    pub(super) fn admits(&self, steps: u32, height: u32) -> bool {
        (self.least_steps..=self.most_steps.unwrap_or(u32::MAX)).contains(&steps)
            && self.height.is_none_or(|most| height <= most)
    }

    pub(super) fn limits(&self) -> Limits {
        Limits {
            steps: self.most_steps.unwrap_or(u32::MAX),
            height: self.height.unwrap_or(u32::MAX),
            window: self
                .smallest_bound
                .unwrap_or(DEFAULT_BOUND)
                .saturating_mul(2)
                .saturating_add(1),
            ..Limits::NONE
        }
    }
}

impl Solver {
    fn is_auto(&self) -> bool {
        self.plan().mode == Mode::Auto
    }

    /// The bounds of a round. Those of `auto` lie within the last that it is paired with.
    fn round(&self, round: u32) -> Option<Bounds> {
        if !self.is_auto() {
            return self.plan().levels.get(round as usize).copied();
        }
        let paired: Bounds = *self.plan().levels.last()?;
        let most_steps: Option<u32> = Some(round.min(paired.most_steps.unwrap_or(round)));
        Some(Bounds {
            most_steps,
            smallest_bound: Some(round),
            ..paired
        })
    }

    /// Whether an earlier round has found the proof just found.
    fn is_repeat(&self, round: u32) -> bool {
        let Measure { height, rank } = self.machine.measure();
        let first: u32 = if self.is_auto() { round - 1 } else { 0 };
        let mut earlier = (first..round).filter_map(|round| self.round(round));
        earlier.any(|bounds| {
            // The scalars of a universe come up in every round, whatever its window.
            let is_in_window: bool = rank < bounds.limits().window || self.universe.is_some();
            bounds.admits(self.machine.steps, height) && is_in_window
        })
    }

    pub(super) fn enumerate(
        &mut self,
        Enumeration {
            mut round,
            mut started,
        }: Enumeration,
        locals: &Locals<'_>,
    ) -> Result<bool, Error> {
        let auto: bool = self.is_auto();
        let most_cases: u64 = match self.settings.cases {
            cases if auto => cases.map_or(AUTO_CASES, |cases| (cases / 4).min(AUTO_CASES)),
            cases => cases.unwrap_or(u64::MAX),
        };
        while let Some(bounds) = self.round(round) {
            if !started {
                self.start_round(round, bounds, locals);
                started = true;
                self.stage = Stage::Enumerating(Enumeration { round, started });
            }
            match self.machine.run(&self.prepared.0, locals) {
                Ok(Stop::Proof) => {
                    if !auto {
                        self.machine.refuel();
                    }
                    let is_new: bool = self.machine.steps >= bounds.least_steps
                        && (round == 0 || !self.is_repeat(round));
                    if !is_new || !self.admits_witnesses()? {
                        continue;
                    }
                    if self.machine.share.active {
                        return Ok(true);
                    } else if self.machine.share.units >= most_cases {
                        return self.leave_enumeration(locals);
                    } else if self.machine.share.claim() {
                        return Ok(true);
                    }
                }
                Ok(Stop::Exhausted) if auto && !self.machine.pruned => break,
                Ok(Stop::Exhausted) => {
                    self.summary.exhaustive_to = auto.then_some(round);
                    (round, started) = (round + 1, false);
                }
                Ok(_) => return Ok(false),
                Err(error) if auto && self.may_draw_instead(&error) => {
                    return self.leave_enumeration(locals);
                }
                Err(error) => return Err(error),
            }
        }
        self.summary.complete = !self.skipped;
        Ok(false)
    }

    /// Random draws can do without what `auto` fails to enumerate. But if not even the first
    /// proof can be decided, the user had better hear why.
    fn may_draw_instead(&self, error: &Error) -> bool {
        error.kind() == ErrorKind::OutOfFuel
            || (error.kind() == ErrorKind::CannotDecide && self.machine.share.units > 0)
    }

    fn leave_enumeration(&mut self, locals: &Locals<'_>) -> Result<bool, Error> {
        self.stage = if self.is_auto() {
            Stage::Drawing(self.machine.share.units)
        } else {
            Stage::Done
        };
        self.next_proof(locals)
    }

    fn start_round(&mut self, round: u32, bounds: Bounds, locals: &Locals<'_>) {
        let mut limits: Limits = bounds.limits();
        if self.is_auto() {
            limits.confined = AUTO_WIDTH;
            // One allowance for all rounds, of which each takes at least a little.
            self.machine.fuel = if round == 0 {
                AUTO_FUEL.min(self.machine.fuel_limit)
            } else {
                self.machine.fuel.saturating_sub(16)
            };
        } else {
            // With a cap on cases, every worker must count them all, so only whole proofs are shared.
            if self.machine.share.is_shared() && self.settings.cases.is_none() {
                self.machine.share.split_at = self.split_depth(limits, locals);
                self.machine.share.active = true;
            }
            self.machine.refuel();
        }
        self.machine.restart(&self.prepared.0, limits);
    }

    /// The least depth at which the search has enough branches, or none if it is too small.
    fn split_depth(&mut self, limits: Limits, locals: &Locals<'_>) -> usize {
        let wanted: u64 = BRANCHES * self.machine.share.shards();
        let own: Share = std::mem::take(&mut self.machine.share);
        let mut depth: usize = 2;
        let depth: usize = loop {
            self.machine.share = Share::probe(depth, wanted);
            self.machine.restart(&self.prepared.0, limits);
            self.machine.refuel();
            match self.machine.run(&self.prepared.0, locals) {
                Ok(Stop::Exhausted) if self.machine.share.branches == 0 => break usize::MAX,
                Ok(Stop::Exhausted) => depth += 1 + depth / 8,
                // The search itself meets any error again, and reports it.
                _ => break depth,
            }
        };
        self.machine.share = own;
        depth
    }
}
