//! The odds of the rules that suit the size.

use super::attempts::Attempt;
use crate::ablation::Heuristic;
use crate::analysis::Growth;
use crate::machine::{Candidate, Frame};
use crate::params::*;
use crate::rng::Rng;

/// The tier of the candidates that do not suit the size. Those that wind a proof up come after this, the cheapest first.
pub(super) const FALLBACK: u32 = 1;
/// Within one cost, this many tiers leave room for an order of the rules.
const TIERS_A_COST: u32 = 256;
/// Added to a tier, it is beyond those of every cost.
pub(super) const DETOUR: u32 = TIERS_A_COST << (u16::BITS + 1);

/// What is drawn once for a whole proof.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Weights {
    is_weighted: bool,
    /// Seeds a factor for each rule.
    swarm: u64,
    /// See [`SWARM_SPREADS`].
    spreads: [u8; 2],
    /// The recursion around the choice has further steps to take.
    is_early: bool,
    /// Seeds an order of the rules to wind a proof up by; without one they are drawn by weight.
    /// Costs cannot tell which of two recursive rules brings the end nearer, but some order does.
    wind_up_order: Option<u64>,
    /// See [`HYPOTHESIS_QUARTERS`]. Without it, a hypothesis weighs as much as a rule.
    hypothesis_quarters: Option<u64>,
}

/// Tells the rules of one relation, or the sides of one disjunction, from all others.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice(pub(super) u32);

impl Choice {
    /// The numbers of disjunctions count down from the top.
    #[inline]
    pub(super) fn of(frame: &Frame) -> Self {
        Self(if frame.is_goal() {
            frame.relation().0
        } else {
            !frame.site().0
        })
    }

    #[inline(always)]
    fn is_of_rules(self) -> bool {
        self.0 < 1 << 31
    }

    /// A hash of one candidate, unless it is a hypothesis.
    #[inline]
    fn hash(self, seed: Option<u64>, candidate: &Candidate) -> Option<u64> {
        Some(Rng::mix(
            seed?,
            u64::from(self.0) << 32 | candidate.taken.number()? as u64,
        ))
    }
}

impl Weights {
    pub(super) fn draw(attempt: &Attempt, rng: &mut Rng) -> Self {
        let swarms: bool = attempt.is_steered() && Heuristic::Swarm.is_on();
        Self {
            is_weighted: attempt.is_weighted,
            swarm: rng.bits(),
            spreads: if swarms {
                rng.choose(&SWARM_SPREADS)
            } else {
                [0; 2]
            },
            is_early: false,
            wind_up_order: attempt.is_low_variance.then(|| rng.bits()),
            hypothesis_quarters: attempt
                .is_steered()
                .then(|| rng.choose(&HYPOTHESIS_QUARTERS)),
        }
    }

    /// Whether each of so many rules has just the weight that is written on it.
    #[inline(always)]
    pub(super) fn are_as_written(&self, has_swarm: bool, rules: usize) -> bool {
        self.is_weighted && !(has_swarm && self.spreads[(rules > MANY_RULES) as usize] > 0)
    }

    /// Whether earlier attempts have failed.
    pub(super) fn is_low_variance(&self) -> bool {
        self.wind_up_order.is_some()
    }

    /// Whether a part that is past its size may leave the cheapest way to wind up.
    pub(super) fn may_waver(&self) -> bool {
        !(self.wind_up_order).is_some_and(|it| it.is_multiple_of(STEADY_PERIOD))
            && Heuristic::Wavering.is_on()
    }

    /// For a choice that a case makes once, where a swarm would only blur the weights.
    pub(super) fn without_swarm(self) -> Self {
        Self {
            spreads: [0; 2],
            ..self
        }
    }

    pub(super) fn with_steps_ahead(self, is_early: bool) -> Self {
        Self { is_early, ..self }
    }

    /// What the swarm makes of a weight. The factor is about `u^(spread / forms)` for an even `u` below one,
    /// scaled to a mean of `forms`. So a rule fares as the sum of its forms would, if each were a rule.
    #[inline]
    fn swarmed(weight: u64, bits: u64, spread: u32, forms: u32) -> u64 {
        let zeros: u32 = (bits | 1).leading_zeros();
        let sixteenths: u32 = 16 * zeros + (!(bits << zeros) >> 59) as u32;
        let halvings: u32 = (spread * sixteenths / (16 * forms)).min(MOST_SWARM_HALVINGS);
        (weight * u64::from(spread + forms)) >> halvings
    }

    /// The weight of a candidate in a choice among so many rules.
    #[inline(always)]
    pub(super) fn of(&self, choice: Choice, candidate: &Candidate, rules: usize) -> u64 {
        let is_wide: bool = rules > MANY_RULES;
        let spread: u32 = self.spreads[is_wide as usize] as u32;
        let counts: bool = self.is_weighted || candidate.is_reweighed || !choice.is_of_rules();
        let weight: u64 = if counts { candidate.weight } else { 1 } * WEIGHT_UNIT;
        let swarm: Option<u64> = if spread > 0 { Some(self.swarm) } else { None };
        let Some(bits) = choice.hash(swarm, candidate) else {
            return weight;
        };
        let (weight, forms): (u64, u8) = match (candidate.is_vague, self.is_early) {
            (true, true) => (weight / EARLY_VAGUENESS, 1),
            (true, false) => (weight * LATE_VAGUENESS, 1),
            (false, _) => (weight, if is_wide { candidate.forms } else { 1 }),
        };
        Self::swarmed(weight, bits, spread, forms.into())
    }

    /// Sets the weights.
    #[inline]
    pub(super) fn weigh(&self, choice: Choice, candidates: &mut [Candidate]) {
        let (mut endings, mut hypotheses): (u64, u64) = (0, 0);
        let rules: usize = match candidates.len() {
            few @ ..=MANY_RULES => few,
            _ => (candidates.iter().filter(|it| it.taken.number().is_some())).count(),
        };
        for candidate in candidates.iter_mut() {
            candidate.weight = self.of(choice, candidate, rules);
            match candidate.taken.hypothesis() {
                Some(_) => hypotheses += 1,
                None if candidate.cost.growth != Growth::Recursive => endings += candidate.weight,
                None => {}
            }
        }
        if let Some(quarters) = self.hypothesis_quarters.filter(|_| hypotheses > 0) {
            let shared: u64 = (endings.max(WEIGHT_UNIT) * quarters / 4).div_ceil(hypotheses);
            for candidate in candidates {
                if candidate.taken.hypothesis().is_some() && !candidate.is_reweighed {
                    candidate.weight = shared;
                }
            }
        }
    }

    /// The tier of a candidate that is too large for what is left.
    #[inline]
    pub(super) fn winding_up(&self, choice: Choice, candidate: &Candidate) -> u32 {
        let order = self
            .wind_up_order
            .filter(|_| candidate.cost.growth == Growth::Recursive);
        let place: u64 = choice.hash(order, candidate).unwrap_or(0);
        (1 + candidate.cost.steps.min(u16::MAX.into())) * TIERS_A_COST + place as u32 % TIERS_A_COST
    }
}

/// Draws by weight among the candidates of the lowest rank and tier.
#[inline]
pub(super) fn pick(candidates: &[Candidate], rng: &mut Rng) -> usize {
    let standing = |it: &Candidate| (it.rank as i64) << u32::BITS | it.tier as i64;
    let (mut least, mut total, mut at): (i64, u64, usize) = (i64::MAX, 0, 0);
    while at < candidates.len() {
        let own: i64 = standing(&candidates[at]);
        if own < least {
            (least, total) = (own, 0);
        }
        total += if own == least {
            candidates[at].weight
        } else {
            0
        };
        at += 1;
    }
    let mut point: u64 = rng.below(total);
    at = 0;
    while at < candidates.len() {
        if standing(&candidates[at]) == least {
            if point < candidates[at].weight {
                return at;
            }
            point -= candidates[at].weight;
        }
        at += 1;
    }
    0
}
