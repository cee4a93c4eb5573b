//! Random choice of rules, steered towards a size.
//!
//! Each goal gets a *deadline*: the step count by which it should be proved. What it leaves
//! unspent passes to the goals after it.

use super::dice::Dice;
use super::echo::Echoes;
use super::effort::Effort;
use super::scalars::Palette;
use crate::code::{Cost, Growth, Site};
use crate::search::choice::Candidate;
use crate::search::frame::{Frame, FrameIx, Phase};

/// What one try at a random proof aims for.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Attempt {
    pub(crate) seed: u64,
    /// The size to reach if `grows`; else the size after which the proof is wound up.
    pub(crate) aim: u32,
    /// The size that it may not pass.
    pub(crate) most: u32,
    pub(crate) grows: bool,
    pub(crate) weighted: bool,
    /// The most steps that a goal may leave unspent by choice.
    pub(crate) slack: u32,
    /// Earlier attempts have failed, so it gives up some variety to be likelier to succeed.
    pub(crate) careful: bool,
    /// Later premises are started early.
    pub(crate) previews: bool,
    /// How many nested choices a goal may make past its deadline.
    pub(crate) overdraft: u16,
    /// The failures after which it gives up.
    pub(crate) failures: u64,
}

/// How often one proof uses a rule, against the rule's weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Favour {
    Liked,
    Plain,
    Shunned,
}

/// How siblings share their steps.
#[derive(Clone, Copy, Debug, Default)]
enum Split {
    #[default]
    Even,
    /// Nearly equally.
    Balanced,
    /// Often all to one.
    Lopsided,
}

/// What is drawn once for a whole proof, so that proofs differ in kind and not only in detail.
#[derive(Clone, Copy, Debug, Default)]
struct Style {
    /// Seeds a factor for each rule's weight; zero leaves the weights alone.
    swarm: u64,
    /// Seeds an order of the rules to wind a proof up by; zero draws them by weight. Their costs
    /// cannot tell which of two recursive rules brings the end nearer, but some order has it right.
    thrift: u64,
    split: Split,
    /// A goal may end though this many of its steps are unspent.
    slack: u32,
    /// Below this depth any goal may end. Otherwise rules that cannot spend their steps would
    /// always take every part that is optional.
    free_depth: u32,
    /// What a goal leaves unspent is lost, so that later siblings tend to be no larger.
    forfeits: bool,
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
    pub(super) echoes: Echoes,
    /// The goals that previews have met.
    pub(super) previewed: u64,
    style: Style,
    /// For each frame, the deadline of its latest goal that could grow.
    granted: Vec<u32>,
    pub(crate) effort: Effort,
}

/// Tells a rule, or a side of a disjunction, from all others.
#[inline]
fn rule_key(frame: &Frame, candidate: &Candidate) -> u64 {
    let choice: u32 = if frame.is_goal() {
        frame.relation.0
    } else {
        !frame.origin.pc.0
    };
    u64::from(choice) << 32 | candidate.taken.index() as u64
}

impl Random {
    pub(crate) fn new() -> Self {
        Self {
            attempt: Attempt::default(),
            partial: false,
            dice: Dice::new(0),
            palette: Palette::default(),
            echoes: Echoes::default(),
            previewed: 0,
            style: Style::default(),
            granted: Vec::new(),
            effort: Effort::default(),
        }
    }

    pub(crate) fn begin(&mut self, attempt: Attempt, fuel: u64) {
        let mut dice: Dice = Dice::new(attempt.seed);
        let mut palette: Palette = std::mem::take(&mut self.palette);
        palette.mix(&mut dice, if attempt.grows { attempt.aim } else { 16 });
        if attempt.careful && dice.one_in(2) {
            palette.avoid_repeats();
        }
        let style: Style = Style {
            swarm: if attempt.grows && dice.one_in(2) {
                dice.bits()
            } else {
                0
            },
            thrift: if attempt.careful { dice.bits() } else { 0 },
            split: match attempt.careful || dice.one_in(8) {
                true => Split::Balanced,
                false => dice.choose(&[Split::Even, Split::Even, Split::Lopsided]),
            },
            slack: dice.up_to(attempt.slack),
            free_depth: if attempt.slack > 0 && dice.one_in(3) {
                2 + dice.up_to(3)
            } else {
                u32::MAX
            },
            forfeits: attempt.slack > 0 && !dice.one_in(3),
            asides: dice.choose(&[1, 2, 4, 4, 8]),
            hypotheses: dice.choose(&[2, 4, 8, 16]),
        };
        self.echoes.begin(&mut dice, attempt.grows);
        self.previewed = 0;
        self.granted.clear();
        (self.attempt, self.dice, self.palette, self.style) = (attempt, dice, palette, style);
        (self.partial, self.effort) = (false, Effort::new(attempt.failures, fuel));
    }

    /// The deadline of a goal in the rule of `caller`, whose own is `outer`.
    #[inline]
    pub(super) fn deadline(&mut self, caller: FrameIx, outer: u32, steps: u32, site: &Site) -> u32 {
        if !self.style.forfeits || site.cost.growth == Growth::Bounded {
            return self.divide(outer, steps, site);
        }
        // The later frames are finished, or were undone.
        self.granted.resize(caller.index() + 1, 0);
        let unspent: u32 = self.granted[caller.index()].saturating_sub(steps);
        let deadline: u32 = self.divide(outer.saturating_sub(unspent), steps, site);
        self.granted[caller.index()] = deadline;
        deadline
    }

    #[inline]
    fn divide(&mut self, outer: u32, steps: u32, site: &Site) -> u32 {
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
        match (parts, self.style.split) {
            (1, _) => total,
            (_, Split::Lopsided) if self.dice.one_in(2) => {
                total * u32::from(self.dice.one_in(u64::from(parts) + 1))
            }
            (_, Split::Balanced) => (total / parts - total / parts / 4
                + self.dice.up_to(total / parts / 2 + 1))
            .min(total),
            (2..=4, _) => (1..parts)
                .map(|_| self.dice.up_to(total))
                .min()
                .unwrap_or(total),
            _ => self.dice.up_to((total / parts * 2 + 1).min(total)),
        }
    }

    #[inline]
    fn favour(&self, frame: &Frame, candidate: &Candidate) -> Favour {
        if self.style.swarm == 0 || candidate.taken.as_hypothesis().is_some() {
            return Favour::Plain;
        }
        let rule: u64 = rule_key(frame, candidate);
        [Favour::Liked, Favour::Plain, Favour::Plain, Favour::Shunned]
            [Dice::mix(self.style.swarm, rule) as usize % 4]
    }

    pub(super) fn rank(&mut self, candidates: &mut [Candidate], frame: &Frame, steps: u32) {
        if candidates.len() < 2 {
            return;
        }
        if frame.phase == Phase::Preview {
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
        let mut can_grow: bool = false;
        for candidate in candidates.iter() {
            can_grow |= candidate.cost.growth == Growth::Recursive
                && self.favour(frame, candidate) != Favour::Shunned;
        }
        for candidate in candidates.iter_mut() {
            let (cost, favour): (Cost, Favour) = (candidate.cost, self.favour(frame, candidate));
            candidate.weight = if self.attempt.weighted || !frame.is_goal() {
                candidate.weight
            } else {
                1
            } << 12;
            candidate.weight = match favour {
                Favour::Liked => candidate.weight * 4,
                Favour::Plain => candidate.weight,
                Favour::Shunned => candidate.weight / 64,
            };
            candidate.tier = match cost.growth {
                Growth::Recursive if cost.steps > budget && self.style.thrift != 0 => {
                    (1 + cost.steps.min(1 << 20)) * 256
                        + Dice::mix(self.style.thrift, rule_key(frame, candidate)) as u32 % 256
                }
                _ if cost.steps > budget => (1 + cost.steps.min(1 << 20)) * 256,
                Growth::Recursive if favour == Favour::Shunned && can_grow => 2,
                growth if !self.attempt.grows || growth == best_growth => 0,
                _ if budget - cost.steps <= self.style.slack
                    || frame.depth > self.style.free_depth =>
                {
                    0
                }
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
}
