//! The odds of the rules that suit the size.

use super::attempts::Attempt;
use super::params::*;
use crate::ablation::Heuristic;
use crate::analysis::Growth;
use crate::machine::{Candidate, Frame};
use crate::rng::Rng;

/// The tiers of candidates. Those that wind a proof up come after all of these, the cheapest first.
pub(super) const PREFERRED: u32 = 0;
pub(super) const FALLBACK: u32 = 1;
pub(super) const SUPPRESSED: u32 = 2;
/// Within one cost, this many tiers leave room for an order of the rules.
const TIERS_A_COST: u32 = 256;
/// Added to a tier, it is beyond those of every cost.
pub(super) const DETOUR: u32 = TIERS_A_COST << (u16::BITS + 1);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum SwarmBias {
    Boosted,
    Plain,
    Suppressed,
}

/// What is drawn once for a whole proof.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Weights {
    is_weighted: bool,
    /// Seeds a bias for each rule.
    swarm: Option<u64>,
    /// The odds that it suppresses a rule, in a choice among many.
    swarm_depth: u64,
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
        let swarms: bool =
            rng.one_in(SWARM_PERIOD) && attempt.is_steered() && Heuristic::Swarm.is_on();
        Self {
            is_weighted: attempt.is_weighted,
            swarm: swarms.then(|| rng.bits()),
            swarm_depth: rng.choose(&SWARM_DEPTHS),
            wind_up_order: attempt.is_low_variance.then(|| rng.bits()),
            hypothesis_quarters: attempt
                .is_steered()
                .then(|| rng.choose(&HYPOTHESIS_QUARTERS)),
        }
    }

    /// Whether each rule has just the weight that is written on it.
    #[inline(always)]
    pub(super) fn are_as_written(&self, has_swarm: bool) -> bool {
        self.is_weighted && !(has_swarm && self.swarm.is_some())
    }

    /// For a choice that a case makes once, where a bias would only blur the weights.
    pub(super) fn without_swarm(self) -> Self {
        Self {
            swarm: None,
            ..self
        }
    }

    #[inline]
    fn bias(&self, choice: Choice, candidate: &Candidate, depth: u64) -> SwarmBias {
        match choice.hash(self.swarm, candidate) {
            Some(bits) if bits % 16 < depth => SwarmBias::Suppressed,
            Some(bits) if (bits >> 4) % 3 == 0 => SwarmBias::Boosted,
            _ => SwarmBias::Plain,
        }
    }

    /// Sets the weights. A recursive rule that the swarm suppresses goes to the last tier, if
    /// another can grow the proof.
    #[inline]
    pub(super) fn weigh(&self, choice: Choice, candidates: &mut [Candidate]) {
        let (mut can_grow, mut endings, mut hypotheses): (bool, u64, u64) = (false, 0, 0);
        let is_wide: bool = candidates.len() > MANY_RULES
            && (candidates.iter().filter(|it| it.taken.number().is_some())).count() > MANY_RULES;
        let depth: u64 = if is_wide {
            self.swarm_depth
        } else {
            SWARM_DEPTHS[0]
        };
        for candidate in candidates.iter_mut() {
            let counts: bool = self.is_weighted || candidate.is_reweighed || !choice.is_of_rules();
            let weight: u64 = if counts { candidate.weight } else { 1 } * WEIGHT_UNIT;
            let (bias, recurses) = (
                self.bias(choice, candidate, depth),
                candidate.cost.growth == Growth::Recursive,
            );
            (candidate.weight, candidate.tier) = match bias {
                SwarmBias::Boosted => (weight * SWARM_BOOST, PREFERRED),
                SwarmBias::Plain => (weight, PREFERRED),
                SwarmBias::Suppressed => (
                    weight / SWARM_SUPPRESSION,
                    if recurses { SUPPRESSED } else { PREFERRED },
                ),
            };
            can_grow |= recurses && bias != SwarmBias::Suppressed;
            match candidate.taken.hypothesis() {
                Some(_) => hypotheses += 1,
                None if !recurses => endings += candidate.weight,
                None => {}
            }
        }
        if can_grow && hypotheses == 0 {
            return;
        }
        let shared: Option<u64> = (self.hypothesis_quarters.filter(|_| hypotheses > 0))
            .map(|quarters| (endings.max(WEIGHT_UNIT) * quarters / 4).div_ceil(hypotheses));
        for candidate in candidates {
            candidate.tier *= u32::from(can_grow);
            if candidate.taken.hypothesis().is_some() && !candidate.is_reweighed {
                candidate.weight = shared.unwrap_or(candidate.weight);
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
