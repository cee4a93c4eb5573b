//! Random cases. Each depends only on the seed and its own number.

use super::solver::Solver;
use super::tuner::{Miss, Target, Tuner};
use crate::cert::{Bounds, Mode};
use crate::code::Growth;
use crate::error::{Error, ErrorKind};
use crate::search::{Attempt, Dice, Guide, Limits, Locals, Random, Stop};
use crate::term::{Cell, Heap, Tag};

/// `random` and `noweight` draw freely up to this size, and then wind the proof up.
const FREE_SIZE: u32 = 1_000;
/// `auto` grows to this size over its cases, and slowly beyond in a long run.
const AUTO_SIZE: u64 = 160;
/// The cases over which size grows, if their number is not known.
const DEFAULT_CYCLE: u64 = 100;

/// The fuel, besides some for each step wanted, after which no further attempt is made.
const MOST_WORK: u64 = 250_000;
const WORK_A_STEP: u64 = 256;
/// The most nodes of output for each step of a proof. A proof of fewer steps is not measured.
const SWELLING: u32 = 128;
/// A run whose first draws all fail gives up after this many.
const MOST_ABANDONED: u64 = 8;

enum Outcome {
    Proof,
    Missed(Miss),
    /// The search was complete, so no draw can succeed.
    Impossible,
}

impl Solver {
    pub(super) fn draw(&mut self, first: u64, locals: &Locals<'_>) -> Result<bool, Error> {
        let mut abandoned: u64 = 0;
        while self
            .settings
            .cases
            .is_none_or(|cases| self.machine.share.units < cases)
        {
            let number: u64 = self.machine.share.units - first;
            if !self.machine.share.claim() {
                continue;
            }
            if self.machine.is_late() || self.machine.share.is_overtaken() {
                break;
            }
            match self.draw_case(
                number,
                self.settings.cases.map(|cases| cases - first),
                locals,
            )? {
                Outcome::Proof => {
                    self.machine.commit_to_proof();
                    return Ok(true);
                }
                Outcome::Impossible if self.plan().levels.len() == 1 => {
                    self.summary.complete = self.summary.proofs == 0;
                    break;
                }
                _ => {
                    (self.summary.abandoned, abandoned) =
                        (self.summary.abandoned + 1, abandoned + 1)
                }
            }
            let is_endless: bool =
                self.settings.cases.is_none() && self.settings.deadline.is_none();
            if is_endless && abandoned > DEFAULT_CYCLE {
                let message: &str =
                    "cannot decide: random search finds no further proof, though there may be one";
                return Err(Error::new(ErrorKind::CannotDecide, message));
            }
            if self.summary.proofs == 0
                && self.summary.abandoned >= MOST_ABANDONED
                && self.plan().levels.len() == 1
            {
                let message: &str =
                    "cannot decide: random search found no proof, though there may be one";
                return Err(Error::new(ErrorKind::CannotDecide, message));
            }
        }
        Ok(false)
    }

    fn target(&self, number: u64, total: Option<u64>, bounds: Bounds, dice: &mut Dice) -> Target {
        let cycle: u64 = total.unwrap_or(DEFAULT_CYCLE).max(1);
        let ceiling: u32 = bounds.most_steps.unwrap_or(u32::MAX);
        let floor: u32 = bounds.least_steps.max(self.prepared.0.query.cost.steps);
        match self.plan().mode {
            Mode::Sized {
                least,
                most,
                weighted,
            } => {
                let grown: u128 = u128::from(most - least) * u128::from(number % cycle)
                    / u128::from(cycle - 1).max(1);
                let size: u32 = (least + grown as u32).min(ceiling).max(floor);
                let near: u32 = 1 + size / 8;
                Target {
                    size,
                    least: size.saturating_sub(near).max(least.min(size)),
                    most: size.saturating_add(near).min(most).max(size),
                    fair: 0,
                    grows: true,
                    weighted,
                }
            }
            Mode::Random { weighted } if bounds.least_steps == 0 => {
                let size: u32 = FREE_SIZE.min(ceiling).max(floor);
                Target {
                    size,
                    least: 0,
                    most: size.saturating_mul(16),
                    fair: 0,
                    grows: false,
                    weighted,
                }
            }
            Mode::Random { weighted } => Target {
                size: floor,
                least: floor,
                most: floor,
                fair: 0,
                grows: true,
                weighted,
            },
            Mode::Auto | Mode::Exhaustive => {
                let ramp: u64 = total.unwrap_or(1_000).clamp(1, 1_000);
                let greatest: u64 = 8 + AUTO_SIZE * number.min(ramp) / ramp + number.isqrt() / 8;
                // Small cases are cheap and find most faults, so they stay common.
                let divisor: u64 = match number < ramp {
                    true => dice.choose(&[1, 1, 2, 4, 4, 8, 8, 12]),
                    // A long run gives each scale about the same time.
                    false => dice.choose(&[1, 2, 2, 4, 4, 4, 4, 4, 4, 6, 6, 6, 6, 8, 8, 8]),
                };
                let scale: u64 = 4 + greatest / divisor;
                let size: u32 = floor
                    .saturating_add(dice.below(scale + 1) as u32)
                    .min(ceiling);
                Target {
                    size,
                    least: 0,
                    most: size.saturating_mul(4).saturating_add(64),
                    fair: if self.prepared.0.query.cost.growth == Growth::Bounded {
                        0
                    } else {
                        size / 3
                    },
                    grows: true,
                    weighted: true,
                }
            }
        }
    }

    /// Tries until a proof is near the target; failing that, returns to the nearest.
    fn draw_case(
        &mut self,
        number: u64,
        total: Option<u64>,
        locals: &Locals<'_>,
    ) -> Result<Outcome, Error> {
        let mut dice: Dice = Dice::new(Dice::mix(self.settings.seed, number));
        let levels: &[Bounds] = &self.plan().levels;
        let cycle: u64 = total.unwrap_or(DEFAULT_CYCLE).max(1);
        let bounds: Bounds = levels
            [(u128::from(number % cycle) * levels.len() as u128 / u128::from(cycle)) as usize];
        let target: Target = self.target(number, total, bounds, &mut dice);
        let mut tuner: Tuner = Tuner::new(target, dice);
        self.machine.refuel();
        loop {
            let miss: Miss = match self.attempt(tuner.attempt, bounds, locals)? {
                Outcome::Proof if !tuner.is_desperate() && self.is_swollen() => Miss::Large,
                Outcome::Proof if !tuner.accepts(self.machine.steps) => {
                    Miss::Small(self.machine.steps)
                }
                Outcome::Missed(miss) => miss,
                decided => return Ok(decided),
            };
            let spent: u64 = self.machine.fuel_limit - self.machine.fuel;
            let is_worthwhile: bool = tuner.adjust(miss)
                && spent <= self.machine.fuel_limit / 2
                && spent <= MOST_WORK + WORK_A_STEP * u64::from(target.size)
                && !self.machine.is_late();
            if !is_worthwhile {
                self.machine.refuel();
                return match tuner.best {
                    Some((best, _)) => self.attempt(best, bounds, locals),
                    None => Ok(Outcome::Missed(miss)),
                };
            }
        }
    }

    /// Whether the outputs are far larger than their proof. Unification shares parts, such as the
    /// types in a lambda term, so that a Rust value can be exponential in the steps.
    fn is_swollen(&mut self) -> bool {
        if self.machine.steps < SWELLING {
            return false;
        }
        let outputs = 0..self.prepared.0.program.query.outputs.len();
        let mut pending: Vec<Cell> = outputs
            .map(|at| self.machine.output(&self.prepared.0, at).0)
            .collect();
        let heap: &mut Heap = &mut self.machine.heap;
        for _ in 0..u64::from(self.machine.steps) * u64::from(SWELLING) {
            let Some(term) = pending.pop().map(|term| heap.resolve(term)) else {
                return false;
            };
            match term.tag() {
                Tag::Node => pending.extend((0..term.arity()).map(|at| heap.arg(term, at))),
                Tag::Lambda => pending.push(Cell::reference(term.addr() + 1)),
                _ => {}
            }
        }
        true
    }

    fn attempt(
        &mut self,
        attempt: Attempt,
        bounds: Bounds,
        locals: &Locals<'_>,
    ) -> Result<Outcome, Error> {
        if !matches!(self.machine.guide, Guide::Random(_)) {
            self.machine.guide = Guide::Random(Box::new(Random::new()));
        }
        if let Guide::Random(random) = &mut self.machine.guide {
            random.begin(attempt, self.machine.fuel);
        }
        let limits: Limits = bounds.limits();
        let steps: u32 = limits.steps.min(attempt.most);
        self.machine
            .restart(&self.prepared.0, Limits { steps, ..limits });
        self.machine.preview_query(&self.prepared.0);
        let stop: Stop = loop {
            match self.machine.run(&self.prepared.0, locals)? {
                Stop::Proof
                    if self.machine.steps >= bounds.least_steps && self.admits_witnesses()? =>
                {
                    return Ok(Outcome::Proof);
                }
                Stop::Proof => {}
                stop => break stop,
            }
        };
        let Guide::Random(random) = &self.machine.guide else {
            unreachable!("the guide was set above");
        };
        let is_capped: bool = self.machine.pruned && steps < limits.steps;
        Ok(match stop {
            Stop::Exhausted if !random.partial && !is_capped => Outcome::Impossible,
            _ if random.effort.has_overflowed() => Outcome::Missed(Miss::Large),
            _ => Outcome::Missed(Miss::Stuck),
        })
    }
}
