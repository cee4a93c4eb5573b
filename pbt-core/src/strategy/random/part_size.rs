//! Size as the size of values, for `auto`.
//!
//! A *part* is one recursion: a list, a string, a tree. It draws a size of its own when it starts,
//! up to a *scale*. That size counts only the times that it chooses to grow. A step that the rules
//! force, or that only checks, costs nothing, so the phrasing of the rules does not matter. The
//! parts inside it get a scale of their own, which is smaller the more of them there are. What
//! the last rule of a chain makes comes after the chain, and not inside it.

mod begin;
mod choose;
mod divide;
mod draw;
mod inherit;

use super::Split;
use super::attempts::{Attempt, Quirk};
use super::edges::Extreme;
use super::lengths::Lengths;
use super::scale::Scale;
use super::walks::Habits;
use super::weights::{Choice, FALLBACK, Weights};
use crate::ablation::Heuristic;
use crate::analysis::{Branching, Growth};
use crate::machine::{Advice, Candidate, FrameIx, View};
use crate::params::*;
use crate::rng::Rng;
use crate::rules::RelIx;

/// Where a goal stands in its part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    /// It starts the part, whose size is not drawn yet.
    Starting,
    Growing,
    Walking,
}

#[derive(Clone, Copy, Debug)]
struct Start {
    goal: FrameIx,
    /// The share around the part. The frame above may have the advice of a replay instead.
    outer: Advice,
}

/// Where a part lies among the others.
#[derive(Clone, Copy, Debug)]
struct Level {
    scale: u32,
    /// How many parts lie around it.
    nesting: u8,
    /// The product of their sizes: about how many like it the case has.
    crowd: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Share {
    stage: Stage,
    /// While it is starting, that of the part. After that, of the parts inside.
    level: Level,
    /// That of the parts which come after it, once it `has_ended`.
    sequel: Level,
    has_ended: bool,
    /// The innermost of the parts around it, if the machine has started one.
    enclosing: Option<Start>,
    /// What it was made from.
    parent: Advice,
    /// How often it should grow, or step on in a walk. `spends` says whether its own rule does.
    pub(super) size: u32,
    pub(super) spends: bool,
    /// Seeds the division of the size between its premises.
    pub(super) salt: u64,
    pub(super) branching: Branching,
    /// The rules have left it open inside a value.
    is_hole: bool,
    /// It is an element of a list that goes on, though its own size may be spent.
    is_followed: bool,
    /// If it may make the [`Children`](crate::analysis::Children) of a node, the size of that node. They are no more, unless the rules say so.
    most_children: Option<u32>,
    /// It is an `any` that goes on with the recursion of its rule.
    has_subtrees: bool,
    /// It is an element with no size, and yet weights alone decide its first choice. Else a block would have
    /// only those statements that hold no expression.
    is_unranked: bool,
    /// It has to go on through a value that is there, so whatever else its rule builds is no overdraft.
    is_led: bool,
    /// Its relation, if [`is_guided`](super::walks::is_guided) holds of it.
    guided: Option<RelIx>,
    /// How many more times the rules may force it to grow before it has run away, unless that is
    /// by a counter which says when it ends. It then loses its swarm, which may be what keeps it from ending.
    leeway: u32,
    /// The fuel at which the part is wound up.
    pub(super) least_fuel: u64,
    /// The choices above it, and with its own, that grew the part past its size.
    overdraft_above: u16,
    overdraft: u16,
}

impl Share {
    pub(super) fn of_case(case: Scale) -> Self {
        let level: Level = Level {
            scale: case.size,
            nesting: 0,
            crowd: 1,
        };
        Self {
            stage: Stage::Growing,
            level,
            sequel: level,
            has_ended: false,
            enclosing: None,
            parent: Advice::default(),
            size: 0,
            spends: false,
            salt: 0,
            branching: Branching::Chain,
            is_hole: false,
            is_followed: false,
            is_unranked: false,
            most_children: None,
            has_subtrees: false,
            is_led: false,
            guided: None,
            leeway: case.size,
            least_fuel: 0,
            overdraft_above: 0,
            overdraft: 0,
        }
    }

    #[inline(always)]
    pub(super) fn has_swarm(&self) -> bool {
        self.level.nesting > 0 && self.leeway > 0
    }

    #[inline(always)]
    fn has_steps_ahead(&self) -> bool {
        self.size > 1 || self.is_followed
    }

    #[inline(always)]
    pub(super) fn is_unranked(&self) -> bool {
        self.is_unranked
    }

    #[inline(always)]
    pub(super) fn is_walking(&self) -> bool {
        matches!(self.stage, Stage::Walking)
    }

    /// Whether it lies so deep that nothing may grow. A recursion through a closure ends there.
    #[inline(always)]
    pub(super) fn is_at_bottom(&self) -> bool {
        self.level.scale == 0 && self.level.nesting > MOST_NESTING
    }

    /// Whether its like are too many for each to cover a range of lengths. A few always do.
    fn is_crowded(&self, width: u128, rng: &mut Rng) -> bool {
        let elements: u64 = u64::from(self.level.crowd) * width.min(EVEN_LENGTHS) as u64;
        self.level.nesting >= CROWDED_NESTING && rng.below(elements) >= CROWDED_ELEMENTS
    }

    /// The recursion itself has taken a rule of this growth.
    #[inline(always)]
    pub(super) fn take_rule(&mut self, growth: Growth, lingers: bool) {
        if lingers && self.size == 0 {
            self.leeway = self.leeway.saturating_sub(1);
        }
        self.has_ended = growth != Growth::Recursive && self.branching == Branching::Chain;
    }

    /// Whether it has no size left, and no value that is there to lead it on.
    #[inline(always)]
    fn is_spent(&self) -> bool {
        self.size == 0 && !self.is_walking() && !self.is_led
    }

    /// Notes whether its own choice grows it past its size, and returns how many have.
    #[inline(always)]
    fn overdraw(&mut self, is_past: bool) -> u16 {
        self.overdraft = self.overdraft_above.saturating_add(is_past.into());
        self.overdraft
    }

    /// For a premise that does not recurse. A sequel whose scale is used up counts as nested, so
    /// that a recursion which comes round through a closure ends.
    #[inline(always)]
    pub(super) fn leave_ended_part(&mut self) {
        if std::mem::take(&mut self.has_ended) && self.sequel.scale > 0 {
            self.level = self.sequel;
        }
    }

    /// It goes through a value that is there, and stops after so many steps.
    pub(super) fn walk_to(&mut self, place: u32) {
        (self.stage, self.size) = (Stage::Walking, place);
    }

    pub(super) fn weigh(
        &self,
        (choice, candidates): (Choice, &mut [Candidate]),
        is_class: bool,
        weights: &Weights,
    ) {
        match is_class || self.has_swarm() {
            false => weights.without_swarm().weigh(choice, candidates),
            true => (weights.with_steps_ahead(self.has_steps_ahead())).weigh(choice, candidates),
        }
    }

    /// A node that is to have no children takes the rules that make none.
    #[inline]
    fn end_forest(&self, view: &View<'_>, candidates: &mut [Candidate]) {
        if self.most_children == Some(0) && view.is_choice_of_forest() {
            prefer_bounded(candidates);
        }
    }

    /// Puts first the weighed candidates that recurse while there is size left, and else the others.
    pub(super) fn prefer(
        &mut self,
        fuel: u64,
        (choice, candidates): (Choice, &mut [Candidate]),
        weights: &Weights,
    ) {
        if !(candidates.iter()).any(|it| it.cost.growth == Growth::Recursive) {
            if self.is_at_bottom() {
                prefer_bounded(candidates);
            }
            return;
        }
        self.size *= u32::from(self.stage == Stage::Walking || fuel > self.least_fuel);
        if std::mem::take(&mut self.is_unranked) {
            return;
        }
        // The cheapest rule has not ended it, and may never: a type abstraction brings no variable.
        let wavers: bool = self.overdraft_above > 0 && self.salt & 1 == 0 && weights.may_waver();
        for candidate in candidates {
            match (candidate.cost.growth == Growth::Recursive, self.size > 0) {
                (true, false) if wavers => candidate.tier = FALLBACK + 1,
                (true, false) => candidate.tier = weights.winding_up(choice, candidate),
                (false, true) => candidate.tier = FALLBACK,
                _ => {}
            }
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct PartSizes {
    case: Scale,
    /// Decides whether the factors of a floor are drawn.
    floor_seed: u64,
    habits: Habits,
    extreme: Option<Extreme>,
    /// See [`Attempt::has_several_parts`].
    has_several_parts: bool,
    /// See [`Attempt::free_scale`].
    free_scale: u32,
    split: Split,
    nested_element_odds: u64,
    has_unranked_elements: bool,
    has_leaves_for_roots: bool,
    /// A list has been made up to some element, so any part from now on may be its rest.
    has_pieces: bool,
    fringe_odds: u64,
    most_overdraft: u16,
    /// By advice. A goal that does not recurse has that of its rule.
    shares: Vec<Share>,
    lengths: Lengths,
}

fn prefer_bounded(candidates: &mut [Candidate]) {
    for candidate in candidates {
        candidate.tier = FALLBACK * u32::from(candidate.cost.growth != Growth::Bounded);
    }
}

/// The scale of each of `count` parts that lie side by side in one of this scale.
fn inner_scale(scale: u32, count: u32, nesting: u8) -> u32 {
    let fair: u32 = scale.saturating_mul(INNER_SCALE_FACTOR) / count.max(1);
    match nesting < MOST_NESTING {
        true => {
            let affordable: u32 = (MOST_CROWD_ELEMENTS / count.max(1)).max(LEAST_INNER_SCALE);
            fair.max(affordable.min(scale.isqrt() + 1)).min(scale)
        }
        false => fair.min(scale) / 2,
    }
}

impl PartSizes {
    pub(super) fn begin(
        &mut self,
        case: Scale,
        split: Split,
        attempt: &Attempt,
        rng: &mut Rng,
    ) -> Advice {
        self.has_unranked_elements = !attempt.has(Quirk::LeafLists) && Heuristic::Elements.is_on();
        (self.case, self.split, self.most_overdraft) = (case, split, attempt.overdraft);
        self.nested_element_odds = rng.choose(&NESTED_ELEMENT_ODDS);
        self.fringe_odds = rng.choose(&FRINGE_ODDS);
        self.has_leaves_for_roots = attempt.has(Quirk::LeafRoots)
            && case.size < MIDDLING_SCALE
            && Heuristic::Elements.is_on();
        (self.free_scale, self.has_pieces) = (attempt.free_scale, false);
        (self.floor_seed, self.has_several_parts) = (!attempt.seed, attempt.has_several_parts);
        self.extreme = attempt.extreme();
        self.habits = match attempt.is_low_variance {
            true => Habits::default(),
            false => Habits::draw(attempt.seed.rotate_left(u32::BITS)),
        };
        self.shares.clear();
        self.lengths.clear();
        self.add(Share::of_case(case))
    }

    pub(super) fn share(&self, advice: Advice) -> &Share {
        &self.shares[advice.index()]
    }

    #[inline]
    fn add(&mut self, share: Share) -> Advice {
        self.shares.push(share);
        Advice::new(self.shares.len() - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    pub(super) fn sizes(case: Scale, split: Split) -> PartSizes {
        let mut sizes = PartSizes::default();
        sizes.begin(case, split, &Attempt::default(), &mut Rng::new(1));
        sizes
    }

    #[test]
    fn a_long_part_does_not_starve_those_inside_it() {
        assert_eq!(inner_scale(40, 2, 0), 40);
        assert!(inner_scale(40, 10_000, 0) >= 6);
        assert_eq!(inner_scale(600, 300_000, 0), 2);
        assert_eq!(
            (0..20).fold(600, |scale, nesting| inner_scale(scale, 1, nesting)),
            0
        );
    }
}
