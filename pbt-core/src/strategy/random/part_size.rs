//! Size as the size of values, for `auto`.
//!
//! A *part* is one recursion: a list, a string, a tree. It draws a size of its own when it starts,
//! up to a *scale*. That size counts only the times that it chooses to grow. A step that the rules
//! force, or that only checks, costs nothing, so the phrasing of the rules does not matter. The
//! parts inside it get a scale of their own, which is smaller the more of them there are. What
//! the last rule of a chain makes comes after the chain, and not inside it.

mod begin;
mod divide;
mod draw;
mod inherit;

use super::Split;
use super::attempts::Attempt;
use super::balances;
use super::fringe;
use super::lengths::{self, Lengths};
use super::scale::Scale;
use super::supply;
use super::walks::{self, Habits};
use super::weights::{Choice, FALLBACK, Weights};
use crate::ablation::Heuristic;
use crate::analysis::{Branching, Growth, Recursion};
use crate::machine::{Advice, Candidate, Decision, Frame, FrameIx, LatestGoal, View};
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
    /// Its relation, if [`walks::is_guided`] holds of it.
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
        for candidate in candidates {
            match (candidate.cost.growth == Growth::Recursive, self.size > 0) {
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
        self.has_unranked_elements =
            !attempt.seed.is_multiple_of(LEAF_LIST_PERIOD) && Heuristic::Elements.is_on();
        (self.case, self.split, self.most_overdraft) = (case, split, attempt.overdraft);
        self.nested_element_odds = rng.choose(&NESTED_ELEMENT_ODDS);
        self.fringe_odds = rng.choose(&FRINGE_ODDS);
        self.has_leaves_for_roots = attempt.seed % LEAF_ROOT_PERIOD == 1
            && case.size < MIDDLING_SCALE
            && Heuristic::Elements.is_on();
        (self.free_scale, self.has_pieces) = (attempt.free_scale, false);
        (self.floor_seed, self.has_several_parts) = (!attempt.seed, attempt.has_several_parts);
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

    /// For the sides of a `||`.
    pub(super) fn rank_sides(
        &mut self,
        view: &View<'_>,
        sides: &mut [Candidate],
        weights: &Weights,
        rng: &mut Rng,
    ) {
        let frame: &Frame = view.frame(view.latest());
        let mut share: Share = *self.share(frame.advice());
        if sides.len() > 1 {
            share.weigh((Choice::of(frame), sides), false, weights);
            share.end_forest(view, sides);
            if share.guided.is_none() {
                self.fray(&mut share, sides, rng);
                share.prefer(view.fuel(), (Choice::of(frame), sides), weights);
                share.is_led &= share.size > 0;
            }
        }
        self.shares[frame.advice().index()] = share;
    }

    pub(super) fn rank_rules(
        &mut self,
        goal: &LatestGoal<'_>,
        rules: &mut [Candidate],
        weights: &Weights,
        rng: &mut Rng,
    ) {
        let (view, choice): (&View<'_>, Choice) = (goal.view, Choice::of(goal.frame));
        let mut share: Share = *self.share(goal.frame.advice());
        if let Some(branching) = fringe::branching(goal) {
            share.branching = branching;
            share.guided = walks::is_guided(goal).then(|| goal.frame.relation());
            share.is_led |= share.guided.is_some();
            if share.stage == Stage::Starting && share.guided.is_none() {
                self.start(goal, &mut share, rng);
            }
            // Winding it up would only leave all the other nodes to its last branch.
            if let Some(due) = lengths::nodes_due(goal, weights.is_low_variance()) {
                (share.size, share.least_fuel) = (due, 0);
            }
            share.salt = rng.bits();
        }
        if rules.len() > 1 {
            share.weigh((choice, rules), goal.recursion().is_class, weights);
            if share.has_swarm() && share.has_steps_ahead() {
                supply::share_out(goal, rules, weights);
            }
            share.end_forest(view, rules);
            if goal.recursion().counts_length() {
                lengths::spread_count(goal, rules);
            }
            let may_walk: bool = walks::may_walk(goal, rules);
            if may_walk
                && !share.is_walking()
                && let Some(place) = walks::draw_place(
                    goal,
                    share.size / 2,
                    self.habits_of(&share, view.fuel()),
                    rng,
                )
            {
                share.walk_to(place);
            }
            if !(may_walk && walks::weigh_branches(goal, rules)) && share.guided.is_none() {
                self.fray(&mut share, rules, rng);
                share.prefer(view.fuel(), (choice, rules), weights);
                if share.size == 0 {
                    balances::settle(goal, rules);
                    share.is_led = walks::prefer_consumers(goal, rules);
                }
            }
        }
        self.shares[goal.frame.advice().index()] = share;
    }

    /// Only a walk that is one of many has any. Once the part around it is wound up, it cuts no more short pieces.
    fn habits_of(&self, walk: &Share, fuel: u64) -> Habits {
        match fuel > self.share(walk.parent).least_fuel {
            true => self.habits_at(walk),
            false => self.habits_at(walk).without_grain(),
        }
    }

    #[inline]
    pub(super) fn habits_at(&self, walk: &Share) -> Habits {
        match walk.level.nesting {
            0 | 1 => Habits::default(),
            _ => self.habits,
        }
    }

    pub(super) fn fray(&self, share: &mut Share, candidates: &[Candidate], rng: &mut Rng) {
        if fringe::is_fringe(share.branching, candidates) {
            share.size = share.size.max(1) * u32::from(rng.happens(self.fringe_odds));
        }
    }

    /// What a chain that no counter ends would leave of its size, if the decision is to end it.
    #[inline]
    pub(super) fn size_forgone(&self, goal: &LatestGoal<'_>, decision: Decision) -> u32 {
        let share: &Share = self.share(goal.frame.advice());
        let ends: bool = decision.cost.growth != Growth::Recursive
            && (share.stage, share.branching) == (Stage::Growing, Branching::Chain)
            && (!goal.view.has_known_length(goal.frame) || goal.procedure.may_linger());
        share.size * u32::from(ends)
    }

    pub(super) fn accepts_side(&mut self, view: &View<'_>, decision: Decision) -> bool {
        let share: &mut Share = &mut self.shares[view.frame(view.latest()).advice().index()];
        // Any other side has the share of its rule, and must leave it alone.
        if decision.cost.growth != Growth::Recursive {
            return true;
        }
        share.take_rule(Growth::Recursive, false);
        share.spends = decision.was_free || share.is_walking();
        share.overdraw(decision.was_free && share.is_spent()) <= self.most_overdraft
    }

    #[inline]
    pub(super) fn accepts_rule(&mut self, goal: &LatestGoal<'_>, decision: Decision) -> bool {
        let (recursion, rule): (&Recursion, Option<usize>) =
            (goal.recursion(), decision.taken.number());
        let recurses: bool = decision.cost.growth == Growth::Recursive;
        let share: &mut Share = &mut self.shares[goal.frame.advice().index()];
        // Any other goal has the share of its rule, and must leave it alone.
        if recurses || recursion.is_recursive {
            share.take_rule(
                decision.cost.growth,
                rule.is_some_and(|it| recursion.lingers(it)),
            );
        }
        if !recurses {
            return true;
        }
        let widens: bool = rule.is_some_and(|it| recursion.widening.contains(&it));
        share.size *= u32::from(!widens || goal.view.fuel() > share.least_fuel);
        let grows: bool =
            decision.builds && (decision.was_free || widens || balances::strays(goal));
        if decision.builds && !decision.was_free && !recursion.counts_length() {
            share.leeway = share.leeway.saturating_sub(1);
        }
        // A choice to go on is free only through a value that is there. With none, nothing else ends it.
        share.spends = grows
            || share.is_walking()
            || (decision.was_free && !walks::consumes(goal, decision.taken));
        // A rule such as transitivity builds nothing itself, and yet may branch for ever.
        let idles = || {
            !(decision.builds || recursion.is_linear)
                && recursion.counters.is_empty()
                && !walks::consumes(goal, decision.taken)
        };
        // Where a counter says when it ends, the choice is only of how to grow.
        let is_past: bool = share.is_spent()
            && (grows || idles())
            && !goal.view.has_known_length(goal.frame)
            && !balances::settles(goal, decision.taken);
        share.overdraw(is_past) <= self.most_overdraft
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
