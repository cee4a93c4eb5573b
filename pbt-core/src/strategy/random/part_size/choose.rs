//! Which rules suit the size of a part, and what taking one spends.

use super::{PartSizes, Share, Stage};
use crate::analysis::{Branching, Growth, Recursion};
use crate::machine::{Candidate, Decision, Frame, LatestGoal, View};
use crate::rng::Rng;
use crate::strategy::random::walks::{self, Habits};
use crate::strategy::random::weights::{Choice, Weights};
use crate::strategy::random::{balances, fringe, lengths, supply};

impl PartSizes {
    /// For the sides of a `||`.
    pub(in crate::strategy::random) fn rank_sides(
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

    pub(in crate::strategy::random) fn rank_rules(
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
    pub(in crate::strategy::random) fn habits_at(&self, walk: &Share) -> Habits {
        match walk.level.nesting {
            0 | 1 => Habits::default(),
            _ => self.habits,
        }
    }

    pub(in crate::strategy::random) fn fray(
        &self,
        share: &mut Share,
        candidates: &[Candidate],
        rng: &mut Rng,
    ) {
        if fringe::is_fringe(share.branching, candidates) {
            share.size = share.size.max(1) * u32::from(rng.happens(self.fringe_odds));
        }
    }

    /// What a chain that no counter ends would leave of its size, if the decision is to end it.
    #[inline]
    pub(in crate::strategy::random) fn size_forgone(
        &self,
        goal: &LatestGoal<'_>,
        decision: Decision,
    ) -> u32 {
        let share: &Share = self.share(goal.frame.advice());
        let ends: bool = decision.cost.growth != Growth::Recursive
            && (share.stage, share.branching) == (Stage::Growing, Branching::Chain)
            && (!goal.view.has_known_length(goal.frame) || goal.procedure.may_linger());
        share.size * u32::from(ends)
    }

    pub(in crate::strategy::random) fn accepts_side(
        &mut self,
        view: &View<'_>,
        decision: Decision,
    ) -> bool {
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
    pub(in crate::strategy::random) fn accepts_rule(
        &mut self,
        goal: &LatestGoal<'_>,
        decision: Decision,
    ) -> bool {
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
