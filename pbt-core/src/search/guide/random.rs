//! Random choice of rules, steered towards a size.
//!
//! Each goal gets a *deadline*: the step count by which it should be proved. What it leaves
//! unspent passes to the goals after it.

use super::dice::Dice;
use super::scalars::Palette;
use crate::code::{Cost, Growth, Site};
use crate::search::choice::Candidate;
use crate::search::frame::Frame;

/// How many failures without progress count as being stuck.
const PATIENCE: u32 = 24;

/// What one try at a random proof aims for.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Attempt {
    pub(crate) seed: u64,
    /// The size to reach if `grows`; else the size after which the proof is wound up.
    pub(crate) aim: u32,
    pub(crate) grows: bool,
    pub(crate) weighted: bool,
    /// How many nested choices a goal may make past its deadline.
    pub(crate) overdraft: u16,
    /// The failures after which it gives up.
    pub(crate) failures: u64,
}

/// What is drawn once for a whole proof, so that proofs differ in kind and not only in detail.
#[derive(Clone, Copy, Debug, Default)]
struct Style {
    /// Seeds a factor for each rule's weight; zero leaves the weights alone.
    swarm: u64,
    /// Siblings get nearly equal shares.
    balanced: bool,
    /// How large, in quarters of a square root, the parts beside a recursion are.
    asides: u32,
    /// The weight of all hypotheses together, in quarters of that of the rules as cheap.
    hypotheses: u64,
}

pub(crate) struct Random {
    pub(crate) attempt: Attempt,
    /// Something was skipped, so running out of choices does not mean that there is no proof.
    pub(crate) partial: bool,
    pub(in crate::search) dice: Dice,
    pub(super) palette: Palette,
    style: Style,
    failures: u64,
    /// The most steps reached since the last jump, and the failures since then.
    furthest: u32,
    stalled: u32,
    /// Where it was last stuck, and how far it jumped.
    stuck_at: u32,
    jump: usize,
}

impl Random {
    pub(crate) fn new() -> Self {
        Self {
            attempt: Attempt::default(),
            partial: false,
            dice: Dice::new(0),
            palette: Palette::default(),
            style: Style::default(),
            failures: 0,
            furthest: 0,
            stalled: 0,
            stuck_at: 0,
            jump: 0,
        }
    }

    pub(crate) fn begin(&mut self, attempt: Attempt) {
        let mut dice: Dice = Dice::new(attempt.seed);
        let mut palette: Palette = std::mem::take(&mut self.palette);
        palette.mix(&mut dice, if attempt.grows { attempt.aim } else { 16 });
        let style: Style = Style {
            swarm: if attempt.grows && dice.one_in(2) {
                dice.bits()
            } else {
                0
            },
            balanced: dice.one_in(4),
            asides: dice.choose(&[1, 2, 4, 4, 8]),
            hypotheses: dice.choose(&[2, 4, 8, 16]),
        };
        (self.attempt, self.dice, self.palette, self.style) = (attempt, dice, palette, style);
        (
            self.partial,
            self.failures,
            self.furthest,
            self.stalled,
            self.stuck_at,
            self.jump,
        ) = (false, 0, 0, 0, 0, 0);
    }

    /// The deadline of a goal in a rule whose own is `outer`.
    #[inline]
    pub(super) fn deadline(&mut self, outer: u32, steps: u32, site: &Site) -> u32 {
        let latest: u32 = outer.saturating_sub(site.rest.least_steps);
        let earliest: u32 = steps.saturating_add(site.cost.steps);
        if !self.attempt.grows || latest <= earliest {
            return latest;
        }
        let spare: u32 = latest - earliest;
        let share: u32 = match site.cost.growth {
            Growth::Bounded => spare,
            Growth::Unbounded if site.rest.recursive > 0 => self.aside(spare),
            Growth::Unbounded => self.first_share(spare, site.rest.unbounded + 1),
            Growth::Recursive => {
                let kept: u32 =
                    (0..site.rest.unbounded).fold(spare, |kept, _| kept - self.aside(kept));
                self.first_share(kept, site.rest.recursive + 1)
            }
        };
        earliest + share
    }

    /// The deadline of the first of `count` holes. Each gets a little even if nothing is left.
    pub(super) fn hole_deadline(&mut self, outer: u32, steps: u32, cost: Cost, count: u32) -> u32 {
        if !self.attempt.grows {
            return outer;
        }
        let earliest: u32 = steps.saturating_add(cost.steps);
        earliest.saturating_add(
            self.first_share(outer.saturating_sub(earliest), count)
                .max(self.aside(4)),
        )
    }

    /// The share of a part that must leave most to a recursion, such as a list's element.
    fn aside(&mut self, spare: u32) -> u32 {
        self.dice
            .up_to((spare.isqrt() * self.style.asides).div_ceil(4).min(spare))
    }

    /// The first of `parts` shares of `total`, each as likely to be large as the others.
    #[inline]
    fn first_share(&mut self, total: u32, parts: u32) -> u32 {
        match parts {
            1 => total,
            _ if self.style.balanced => (total / parts - total / parts / 4
                + self.dice.up_to(total / parts / 2 + 1))
            .min(total),
            2..=4 => (1..parts)
                .map(|_| self.dice.up_to(total))
                .min()
                .unwrap_or(total),
            _ => self.dice.up_to((total / parts * 2 + 1).min(total)),
        }
    }

    pub(super) fn rank(
        &mut self,
        candidates: &mut Vec<Candidate>,
        start: usize,
        frame: &Frame,
        steps: u32,
    ) {
        if self.attempt.weighted
            && candidates[start..]
                .iter()
                .any(|candidate| candidate.weight == 0)
        {
            let mut position: usize = 0;
            candidates.retain(|candidate| {
                position += 1;
                position <= start || candidate.weight > 0
            });
        }
        let candidates: &mut [Candidate] = &mut candidates[start..];
        if candidates.len() < 2 {
            return;
        }
        let budget: u32 = frame.advice.saturating_sub(steps);
        let fitting = candidates
            .iter()
            .filter(|candidate| candidate.cost.steps <= budget);
        let best_growth: Growth = fitting
            .map(|candidate| candidate.cost.growth)
            .max()
            .unwrap_or(Growth::Bounded);
        for candidate in candidates.iter_mut() {
            let (cost, is_rule): (Cost, bool) =
                (candidate.cost, candidate.taken.as_hypothesis().is_none());
            candidate.weight = if self.attempt.weighted || !frame.is_goal() {
                candidate.weight
            } else {
                1
            } << 12;
            if is_rule && self.style.swarm != 0 {
                let rule: u64 = u64::from(frame.relation.0) << 32 | candidate.taken.index() as u64;
                candidate.weight = (candidate.weight << 2)
                    >> [0, 2, 2, 7][Dice::mix(self.style.swarm, rule) as usize % 4];
            }
            candidate.tier = match cost.growth {
                _ if cost.steps > budget => 1 + cost.steps,
                growth if !self.attempt.grows || growth == best_growth || budget <= 2 => 0,
                Growth::Bounded => 1,
                // It can spend the budget too, but not on the relation's own recursion.
                _ => {
                    candidate.weight = (candidate.weight * 6 / (u64::from(budget) + 5)).max(1);
                    0
                }
            };
        }
        let hypotheses: usize =
            candidates.partition_point(|candidate| candidate.taken.as_hypothesis().is_some());
        if self.attempt.grows && hypotheses > 0 {
            let (hypotheses, rules) = candidates.split_at_mut(hypotheses);
            let leaves: u64 = rules
                .iter()
                .filter(|rule| rule.cost.growth == Growth::Bounded)
                .map(|rule| rule.weight)
                .sum();
            let weight: u64 =
                (leaves.max(1 << 12) * self.style.hypotheses / 4).div_ceil(hypotheses.len() as u64);
            hypotheses
                .iter_mut()
                .for_each(|hypothesis| hypothesis.weight = weight);
        }
    }

    #[inline]
    pub(super) fn pick(&mut self, candidates: &[Candidate]) -> usize {
        let (mut tier, mut total): (u32, u64) = (u32::MAX, 0);
        for candidate in candidates {
            if candidate.tier < tier {
                (tier, total) = (candidate.tier, 0);
            }
            total += if candidate.tier == tier {
                candidate.weight
            } else {
                0
            };
        }
        let mut point: u64 = self.dice.below(total);
        let is_hit = |candidate: &Candidate| {
            candidate.tier == tier
                && point
                    .checked_sub(candidate.weight)
                    .map(|rest| point = rest)
                    .is_none()
        };
        candidates.iter().position(is_hit).unwrap_or(0)
    }

    /// How many choice points to drop after a failure at this many steps, or `None` to give up.
    /// The jumps double for as long as it gets stuck no further on.
    pub(super) fn after_failure(&mut self, steps: u32) -> Option<usize> {
        self.failures += 1;
        if self.failures > self.attempt.failures {
            self.partial = true;
            return None;
        }
        if steps > self.furthest {
            (self.furthest, self.stalled) = (steps, 0);
        }
        self.stalled += 1;
        if u64::from(self.stalled) < u64::from(PATIENCE).max(self.attempt.failures / 64) {
            return Some(0);
        }
        self.jump = if self.furthest > self.stuck_at.saturating_add(PATIENCE) {
            1
        } else {
            (2 * self.jump).clamp(1, 1 << 30)
        };
        (self.stuck_at, self.furthest, self.stalled, self.partial) =
            (self.furthest.max(self.stuck_at), 0, 0, true);
        Some(self.jump)
    }
}
