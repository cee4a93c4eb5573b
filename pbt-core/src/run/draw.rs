//! Random cases. Each depends only on the seed and its own number.

use super::solver::Solver;
use crate::cert::{Bounds, Mode};
use crate::error::{Error, ErrorKind};
use crate::search::{Attempt, Dice, Guide, Limits, Locals, Random, Stop};

/// `random` and `noweight` draw freely up to this size, and then wind the proof up.
const FREE_SIZE: u32 = 1_000;
/// `auto` grows to this size over its cases, and slowly beyond in a long run.
const AUTO_SIZE: u64 = 160;
/// The cases over which size grows, if their number is not known.
const DEFAULT_CYCLE: u64 = 100;

const MOST_ATTEMPTS: u32 = 64;
/// A run whose first draws all fail gives up after this many.
const MOST_ABANDONED: u64 = 8;

/// The size wanted of one case.
#[derive(Clone, Copy, Debug)]
struct Target {
    size: u32,
    /// The sizes that are near enough at once.
    least: u32,
    most: u32,
    grows: bool,
    weighted: bool,
}

enum Outcome {
    Proof,
    Failed,
    /// The search was complete, so no draw can succeed.
    Impossible,
}

impl Solver {
    pub(super) fn draw(&mut self, first: u64, locals: &Locals<'_>) -> Result<bool, Error> {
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
                _ => self.summary.abandoned += 1,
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
                    least: size
                        .saturating_sub(near)
                        .max(least.min(size.saturating_sub(1))),
                    most: size.saturating_add(near).min(most).max(size),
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
                    grows: false,
                    weighted,
                }
            }
            Mode::Random { weighted } => Target {
                size: floor,
                least: 0,
                most: floor,
                grows: true,
                weighted,
            },
            Mode::Auto | Mode::Exhaustive => {
                let ramp: u64 = total.unwrap_or(1_000).clamp(1, 1_000);
                let greatest: u64 = 8 + AUTO_SIZE * number.min(ramp) / ramp + number.isqrt() / 8;
                // Small cases are cheap and find most faults, so they stay common.
                let scale: u64 =
                    dice.choose(&[greatest, greatest, greatest / 4 + 4, greatest / 8 + 4]);
                let size: u32 = floor
                    .saturating_add(dice.below(scale + 1) as u32)
                    .min(ceiling);
                Target {
                    size,
                    least: 0,
                    most: size.saturating_mul(4).saturating_add(64),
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
        let (mut aim, mut most): (u32, u32) = (target.size, target.most);
        let mut effort: u64 = 64 + 2 * u64::from(target.size);
        let mut nearest: Option<(u32, Attempt, u32)> = None;
        let mut repeats: u32 = 0;
        self.machine.refuel();
        for tries in 0..MOST_ATTEMPTS {
            let overdraft: u16 = [12, 4, 40, u16::MAX][tries as usize % 4];
            let attempt: Attempt = Attempt {
                seed: dice.bits(),
                aim,
                grows: target.grows,
                weighted: target.weighted,
                overdraft,
                failures: effort,
            };
            match self.attempt(attempt, most, bounds, locals)? {
                Outcome::Proof if (target.least..=target.most).contains(&self.machine.steps) => {
                    return Ok(Outcome::Proof);
                }
                Outcome::Proof => {
                    let size: u32 = self.machine.steps;
                    let miss: u32 = size.abs_diff(target.size);
                    repeats +=
                        u32::from(nearest.is_some_and(|(least_miss, ..)| least_miss == miss));
                    // Rules that stop at one size, or have none so small, will do no better.
                    if repeats >= 3 || most > target.most {
                        return Ok(Outcome::Proof);
                    }
                    if nearest.is_none_or(|(least_miss, ..)| miss < least_miss) {
                        nearest = Some((miss, attempt, most));
                    }
                    // Some of the budget went to goals that could not spend it.
                    aim = aim
                        .saturating_add(miss / 2)
                        .min(target.size.saturating_mul(4));
                }
                Outcome::Impossible => return Ok(Outcome::Impossible),
                Outcome::Failed if self.machine.is_late() => break,
                Outcome::Failed => {
                    aim = (aim - aim / 8).max(target.size / 2);
                    if nearest.is_none() && (tries >= 8 || target.least == 0) {
                        most = most.saturating_add(most / 2 + 1);
                        effort = (effort + effort / 4).min(1 << 40);
                    }
                }
            }
            if nearest.is_some() && self.machine.fuel < self.machine.fuel_limit / 2 {
                break;
            }
        }
        self.machine.refuel();
        nearest.map_or(Ok(Outcome::Failed), |(_, attempt, most)| {
            self.attempt(attempt, most, bounds, locals)
        })
    }

    fn attempt(
        &mut self,
        attempt: Attempt,
        most: u32,
        bounds: Bounds,
        locals: &Locals<'_>,
    ) -> Result<Outcome, Error> {
        if !matches!(self.machine.guide, Guide::Random(_)) {
            self.machine.guide = Guide::Random(Box::new(Random::new()));
        }
        if let Guide::Random(random) = &mut self.machine.guide {
            random.begin(attempt);
        }
        let limits: Limits = bounds.limits();
        self.machine.restart(
            &self.prepared.0,
            Limits {
                steps: limits.steps.min(most),
                ..limits
            },
        );
        loop {
            match self.machine.run(&self.prepared.0, locals)? {
                Stop::Proof
                    if self.machine.steps >= bounds.least_steps && self.admits_witnesses()? =>
                {
                    return Ok(Outcome::Proof);
                }
                Stop::Proof => {}
                Stop::Exhausted => {
                    let partial: bool =
                        matches!(&self.machine.guide, Guide::Random(random) if random.partial);
                    let capped: bool = self.machine.pruned && most < limits.steps;
                    return Ok(if partial || capped {
                        Outcome::Failed
                    } else {
                        Outcome::Impossible
                    });
                }
                _ => return Ok(Outcome::Failed),
            }
        }
    }
}
