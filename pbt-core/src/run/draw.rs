//! Random cases. Each depends only on the seed and its own number.

use super::eager::EagerOutcome;
use super::solver::Solver;
use crate::cert::Bounds;
use crate::code::Code;
use crate::error::{Error, ErrorKind};
use crate::machine::{Limits, Locals, Stop, unless_block_panics};
use crate::params::{FIRST_DRAWS, MOST_FAILED_DRAWS, MOST_NODES_A_STEP, SIZED_CYCLE};
use crate::strategy::{Attempt, Attempts, Miss, Random};
use crate::term::{Cell, Heap, Tag};

/// What came of one attempt, or of all those at a case.
#[derive(Clone, Copy)]
enum Outcome {
    Proof,
    Missed(Miss),
    /// An eager draw took too many steps.
    Overshot,
    /// Its lengths came to more than fits in memory.
    Outgrown,
    TooCostly {
        in_negation: bool,
    },
    /// Rust code in a rule panicked, perhaps because it ran before a premise that guards it.
    Panicked,
    /// The search was complete, so no draw can succeed.
    Impossible,
}

const REMEDY: &str = "some goal refuses nearly all that the others make; \
    ranges, comparisons and `distinct` are solved together, so state it with those if you can";

impl Solver {
    /// Goes on to the next random case. The first was unit number `first`.
    pub(super) fn draw(&mut self, first: u64, locals: &Locals<'_>) -> Result<bool, Error> {
        let has_one_round: bool = self.plan().levels.len() == 1;
        let is_endless: bool = self.settings.cases.is_none() && self.settings.deadline.is_none();
        let mut failed: u64 = 0;
        while (self.settings.cases).is_none_or(|cases| self.machine.split().units() < cases) {
            let number: u64 = self.machine.split().units() - first;
            if !self.machine.split_mut().claim() {
                continue;
            }
            if self.is_interrupted() {
                break;
            }
            match self.draw_case((number, first), false, locals)? {
                Outcome::Proof => {
                    self.machine.commit_to_proof();
                    self.draws_can_succeed = true;
                    return Ok(true);
                }
                Outcome::Impossible if has_one_round => {
                    self.summary.complete = self.summary.proofs == 0;
                    break;
                }
                _ if self.is_interrupted() => break,
                _ => (self.summary.abandoned, failed) = (self.summary.abandoned + 1, failed + 1),
            }
            let reason: &str = if is_endless && failed > MOST_FAILED_DRAWS {
                "finds no further proof"
            } else if first == 0 && has_one_round && !self.can_draw(number, locals)? {
                "found no proof"
            } else {
                continue;
            };
            let message: String =
                format!("cannot decide: random search {reason}, though there may be one\n{REMEDY}");
            return Err(Error::new(ErrorKind::CannotDecide, message));
        }
        Ok(false)
    }

    /// Whether any of the first draws of the whole run succeeds, given that number `failed` does
    /// not. Each worker asks this of them all, so that the answer is the same however they are dealt.
    fn can_draw(&mut self, failed: u64, locals: &Locals<'_>) -> Result<bool, Error> {
        let count: u64 = FIRST_DRAWS.min(self.settings.cases.unwrap_or(u64::MAX));
        for number in (0..count).filter(|&number| number != failed) {
            if self.draws_can_succeed || self.is_interrupted() {
                return Ok(true);
            }
            // If the rules ask for more than the fuel, that is the error to give.
            self.draws_can_succeed =
                matches!(self.draw_case((number, 0), true, locals)?, Outcome::Proof);
        }
        Ok(self.draws_can_succeed || count < FIRST_DRAWS)
    }

    /// Tries until a proof is near the size wanted; failing that, returns to the nearest.
    fn draw_case(
        &mut self,
        (number, first): (u64, u64),
        insists: bool,
        locals: &Locals<'_>,
    ) -> Result<Outcome, Error> {
        let total: Option<u64> = self.settings.cases.map(|cases| cases - first);
        let (levels, cycle): (&[Bounds], u64) =
            (&self.plan().levels, total.unwrap_or(SIZED_CYCLE).max(1));
        let bounds: Bounds = match levels {
            &[only] => only,
            _ => {
                levels[(u128::from(number % cycle) * levels.len() as u128 / u128::from(cycle))
                    as usize]
            }
        };
        let code: &Code = &self.prepared.0;
        let mut attempts: Attempts = Attempts::new(
            self.plan().mode,
            bounds,
            (code.query.cost.steps, code.has_several_parts),
            self.settings.seed,
            (number, total),
        );
        if insists {
            attempts.insist();
        }
        let budget = self.machine.budget();
        let input_fuel: u64 = budget.input_fuel();
        let mut left: u64 = (attempts.fuel() + input_fuel).min(budget.fuel_limit() / 2);
        let mut is_as_written: bool = false;
        loop {
            let attempt: Attempt = if is_as_written {
                attempts.next().as_written()
            } else {
                attempts.next()
            };
            let allowance: u64 = attempts.allowance(input_fuel);
            let outcome: Outcome = self.attempt(attempt, bounds, allowance, locals)?;
            let mut burnt: u64 = match self.eager.case() {
                Some(case) => case.steps().into(),
                None => self.machine.fuel_burnt(),
            };
            self.fuel_of_cases = self.fuel_of_cases.saturating_add(burnt);
            let miss: Miss = match outcome {
                Outcome::Proof if !attempts.accepts_any_size() && self.is_swollen() => Miss::Large,
                Outcome::Proof if !attempts.accepts(self.size()) => Miss::Small(self.size()),
                Outcome::Proof | Outcome::Impossible => return Ok(outcome),
                Outcome::Missed(miss) => miss,
                Outcome::Overshot => {
                    burnt = attempt.most_steps().into();
                    Miss::Large
                }
                Outcome::Outgrown => {
                    attempts.start_small();
                    continue;
                }
                Outcome::Panicked => {
                    is_as_written = true;
                    continue;
                }
                Outcome::TooCostly { in_negation } => {
                    // A `not` may need all the fuel, and if that is too little the user must hear.
                    burnt *= u64::from(!in_negation);
                    Miss::Costly
                }
            };
            left = left.saturating_sub(burnt);
            if !attempts.adjust(miss, burnt) || left == 0 || self.is_interrupted() {
                return match attempts.best() {
                    Some(best) if is_as_written => {
                        self.attempt(best.as_written(), bounds, u64::MAX, locals)
                    }
                    Some(best) => self.attempt(best, bounds, u64::MAX, locals),
                    None => Ok(Outcome::Missed(miss)),
                };
            }
        }
    }

    /// What all attempts, and the cases of a plain listing, have burnt since this was last asked.
    pub(crate) fn take_fuel_of_cases(&mut self) -> u64 {
        std::mem::take(&mut self.fuel_of_cases)
    }

    /// Whether the outputs are far larger than their proof. Unification shares parts, such as the
    /// types in a lambda term, so that a Rust value can be exponential in the steps.
    pub(crate) fn is_swollen(&mut self) -> bool {
        let most: u64 = u64::from(self.size()) * u64::from(MOST_NODES_A_STEP);
        if self.size() < MOST_NODES_A_STEP || self.eager.case().is_some_and(|it| !it.shares()) {
            return false;
        }
        let (heap, outputs): (&mut Heap, &[Cell]) = self.outputs().terms();
        let mut pending: Vec<Cell> = outputs.to_vec();
        let mut nodes: u64 = 0;
        while nodes < most {
            let Some(term) = pending.pop().map(|term| heap.resolve(term)) else {
                return false;
            };
            nodes += 1;
            match term.tag() {
                Tag::Node => {
                    for at in 0..term.arity() {
                        match heap.arg(term, at) {
                            field if field.is(Tag::Small) => nodes += 1,
                            field => pending.push(field),
                        }
                    }
                }
                Tag::Lambda => pending.push(heap.arg(term, 1)),
                _ => {}
            }
        }
        true
    }

    fn attempt(
        &mut self,
        attempt: Attempt,
        bounds: Bounds,
        allowance: u64,
        locals: &Locals<'_>,
    ) -> Result<Outcome, Error> {
        match self.attempt_eagerly(attempt, bounds, locals) {
            EagerOutcome::Case => return Ok(Outcome::Proof),
            EagerOutcome::Overshot if attempt.may_overshoot() => return Ok(Outcome::Overshot),
            EagerOutcome::Outgrown if attempt.schedule().doubts_lengths => {
                return Ok(Outcome::Outgrown);
            }
            _ => {}
        }
        if self.machine.strategy::<Random>().is_none() {
            self.machine.set_strategy(Random::default());
        }
        if let Some(random) = self.machine.strategy::<Random>() {
            random.aim_at(attempt);
        }
        let limits: Limits = bounds.limits();
        let steps: u32 = limits.steps.min(attempt.most_steps());
        self.machine
            .restart(&self.prepared.0, Limits { steps, ..limits });
        self.machine.allow(allowance);
        let mut search = || -> Result<Stop, Error> {
            loop {
                match self.machine.run(&self.prepared.0, locals)? {
                    Stop::Proof if self.size() < bounds.least_steps || !self.admits_proof()? => {}
                    stop => return Ok(stop),
                }
            }
        };
        let stop: Result<Stop, Error> = match attempt.is_as_written {
            true => search(),
            false => match unless_block_panics(search) {
                Some(stop) => stop,
                None => return Ok(Outcome::Panicked),
            },
        };
        let omissions = self.machine.budget().omissions();
        let is_capped: bool = omissions.pruned && steps < limits.steps;
        let has_overflowed: bool = self
            .machine
            .strategy::<Random>()
            .is_some_and(|random| random.has_overflowed());
        Ok(match stop? {
            Stop::Proof => {
                // What `when` leaves open is held to the certificate only.
                self.machine.set_limits(limits);
                Outcome::Proof
            }
            Stop::Exhausted if !omissions.skipped && !is_capped => Outcome::Impossible,
            Stop::TooCostly { in_negation } => Outcome::TooCostly { in_negation },
            Stop::Outgrown => Outcome::Outgrown,
            _ if has_overflowed => Outcome::Missed(Miss::Large),
            _ => Outcome::Missed(Miss::Stuck),
        })
    }
}
