//! Exhaustive search, round by round: those of `deepen`, or the small sizes that `auto` starts with.

use super::solver::{Solver, Stage};
use crate::cert::{Bounds, Mode};
use crate::error::{Error, ErrorKind};
use crate::machine::{Limits, Locals, Stop, WorkSplit};

/// `auto` enumerates one in this many of its cases, but no more than so many.
const AUTO_SHARE: u64 = 4;
const AUTO_CASES: u64 = 1_000;
/// Its fuel: 100,000 steps, and a tenth more for matching and arithmetic. With less, a finite query that
/// users count on to end might go on to random cases.
const AUTO_FUEL: u64 = 110_000;
/// What each of its rounds pays, so that rounds which find nothing end too.
const ROUND_FUEL: u64 = 16;
/// Under `auto`, a scalar takes every value only of a range this narrow.
const AUTO_WIDTH: u128 = 15;
/// It stops at a proof with more scalars of wider ranges than this. It would only ever vary the last
/// few, and has no hope of listing all cases.
const AUTO_SCALARS: usize = 12;

/// Stands for the smallest bound of a certificate that has none.
const DEFAULT_BOUND: u32 = 3;

/// A search is split into this many branches a shard if it can be, so that their sizes even out.
const BRANCHES: u64 = 4096;
/// A probe for the depth to split at goes deeper by this share, so that a deep search needs few.
const PROBE_GROWTH: usize = 8;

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

    pub(crate) fn limits(&self) -> Limits {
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
        Some(Bounds {
            most_steps: Some(round.min(paired.most_steps.unwrap_or(round))),
            smallest_bound: Some(round),
            ..paired
        })
    }

    /// Whether an earlier round has found what has just been found.
    fn is_repeat(&mut self, round: u32) -> bool {
        if self.is_auto() && self.size() >= round {
            return false;
        }
        let (height, rank): (u32, u32) = self
            .machine
            .read(&self.prepared.0, |view| view.height_and_rank());
        let first: u32 = if self.is_auto() { round - 1 } else { 0 };
        (first..round)
            .filter_map(|round| self.round(round))
            .any(|bounds| {
                // The scalars of a universe come up in every round, whatever its window.
                let is_in_window: bool = rank < bounds.limits().window || self.universe.is_some();
                bounds.admits(self.size(), height) && is_in_window
            })
    }

    /// Whether what has just been found belongs to this round.
    #[inline]
    fn is_of_round(&mut self, round: u32, bounds: Bounds) -> bool {
        self.size() >= bounds.least_steps && (round == 0 || !self.is_repeat(round))
    }

    /// The round in which a case is judged only after `when`, since the holes that it leaves add to
    /// its steps.
    fn round_after_when(&self) -> Option<(u32, Bounds)> {
        match self.stage {
            Stage::Enumerating(Enumeration { round, .. })
                if self.prepared.0.when_has_outputs && !self.is_auto() =>
            {
                Some((round, self.round(round)?))
            }
            _ => None,
        }
    }

    /// Whether the solution of `when` that has just been found is a case.
    #[inline]
    pub(super) fn is_case(&mut self) -> bool {
        self.round_after_when()
            .is_none_or(|(round, bounds)| self.is_of_round(round, bounds))
    }

    pub(super) fn enumerate(
        &mut self,
        enumeration: Enumeration,
        locals: &Locals<'_>,
    ) -> Result<bool, Error> {
        let Enumeration {
            mut round,
            mut started,
        } = enumeration;
        let auto: bool = self.is_auto();
        let most_cases: u64 = match self.settings.cases {
            cases if auto => cases.map_or(AUTO_CASES, |cases| (cases / AUTO_SHARE).min(AUTO_CASES)),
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
                    self.is_revisit = !self.is_of_round(round, bounds);
                    if (self.is_revisit && self.round_after_when().is_none())
                        || !self.admits_proof()?
                    {
                        continue;
                    }
                    let is_wide: bool = auto
                        && self
                            .machine
                            .read(&self.prepared.0, |view| view.has_samples_over(AUTO_SCALARS));
                    let split: &mut WorkSplit = self.machine.split_mut();
                    if split.is_claimed_by_machine() {
                        return Ok(true);
                    } else if split.units() >= most_cases || (is_wide && split.units() > 0) {
                        return self.leave_enumeration(locals);
                    } else if split.claim() {
                        return Ok(true);
                    }
                }
                Ok(Stop::Exhausted) if auto && !self.machine.budget().omissions().pruned => {
                    if self.when_leaves_holes(bounds, locals) {
                        return self.leave_enumeration(locals);
                    }
                    break;
                }
                Ok(Stop::Exhausted) => {
                    let has_listed: bool = auto && self.machine.split().units() > 0;
                    self.summary.exhaustive_to = has_listed.then_some(round);
                    (round, started) = (round + 1, false);
                }
                Ok(_) => return Ok(false),
                Err(error) if auto && self.may_draw_instead(&error) => {
                    return self.leave_enumeration(locals);
                }
                Err(error) => return Err(error),
            }
        }
        self.summary.complete = !self.has_lost_cases;
        Ok(false)
    }

    /// Whether `when` leaves a hole after any proof within these bounds. A worker has seen only its
    /// own share of them, and all must agree on whether to go on to random cases.
    fn when_leaves_holes(&mut self, bounds: Bounds, locals: &Locals<'_>) -> bool {
        let (code, machine) = (&*self.prepared.0, &mut self.machine);
        if !code.when_has_outputs {
            return false;
        }
        machine.restart(code, auto_limits(bounds));
        machine.refuel();
        while !machine.budget().omissions().left_open {
            match machine.run(code, locals) {
                Ok(Stop::Proof) => {
                    machine.refuel();
                    machine.enter_when(code);
                }
                Ok(Stop::Solution | Stop::EndOfWhen) => {}
                // The run itself has met this error, and has reported or discarded it.
                Err(_) => {
                    machine.refuel();
                    machine.leave_when();
                }
                Ok(_) => break,
            }
        }
        machine.budget().omissions().left_open
    }

    /// Random draws can do without what `auto` fails to enumerate. But if not even the first
    /// proof can be decided, the user had better hear why.
    fn may_draw_instead(&self, error: &Error) -> bool {
        error.kind() == ErrorKind::OutOfFuel
            || (error.kind() == ErrorKind::CannotDecide && self.machine.split().units() > 0)
    }

    fn leave_enumeration(&mut self, locals: &Locals<'_>) -> Result<bool, Error> {
        self.is_revisit = false;
        self.stage = if self.is_auto() {
            Stage::Drawing(self.machine.split().units())
        } else {
            Stage::Done
        };
        self.next_proof(locals)
    }

    fn start_round(&mut self, round: u32, bounds: Bounds, locals: &Locals<'_>) {
        let limits: Limits = if self.is_auto() {
            auto_limits(bounds)
        } else {
            bounds.limits()
        };
        if self.is_auto() {
            let left: u64 = self
                .machine
                .budget()
                .fuel_limit()
                .saturating_sub(self.machine.fuel_burnt());
            self.machine.set_fuel(if round == 0 {
                AUTO_FUEL
            } else {
                left.saturating_sub(ROUND_FUEL)
            });
        } else {
            // With a cap on cases, every worker must count them all, so only whole proofs are shared.
            if self.machine.split().is_shared() && self.settings.cases.is_none() {
                let depth: usize = self.split_depth(limits, locals);
                self.machine.split_mut().claim_at(depth);
            }
            self.machine.refuel();
        }
        self.machine.restart(&self.prepared.0, limits);
    }

    /// The least depth at which the search has enough branches, or none if it is too small.
    fn split_depth(&mut self, limits: Limits, locals: &Locals<'_>) -> usize {
        let wanted: u64 = BRANCHES * self.machine.split().shards();
        let own: WorkSplit = std::mem::take(self.machine.split_mut());
        let mut depth: usize = 2;
        let depth: usize = loop {
            *self.machine.split_mut() = WorkSplit::probe(depth, wanted);
            self.machine.restart(&self.prepared.0, limits);
            self.machine.refuel();
            match self.machine.run(&self.prepared.0, locals) {
                Ok(Stop::Exhausted) if !self.machine.split().has_met_branches() => {
                    break usize::MAX;
                }
                Ok(Stop::Exhausted) => depth += 1 + depth / PROBE_GROWTH,
                // The search itself meets any error again, and reports it.
                _ => break depth,
            }
        };
        *self.machine.split_mut() = own;
        depth
    }
}

/// `auto` leaves the holes of `when` to its random cases, since it counts cases by proofs of `given`.
fn auto_limits(bounds: Bounds) -> Limits {
    Limits {
        widest_enumerated: AUTO_WIDTH,
        completes_when: false,
        ..bounds.limits()
    }
}
