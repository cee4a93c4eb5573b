//! Size as steps, for `sized`, `random` and `noweight`.
//!
//! Each goal gets a *budget*: the step count by which it should be proved. What it leaves unspent
//! passes to the goals after it.

use super::Split;
use super::fringe;
use super::walks::{self, Habits};
use super::weights::{Choice, FALLBACK, Weights};
use crate::analysis::{Branching, Cost, Growth};
use crate::code::Site;
use crate::machine::{Advice, Candidate, Decision, Frame, LatestGoal, Subgoal, View};
use crate::params::*;
use crate::rng::Rng;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Aim {
    /// The size to reach if it `grows`; else the size after which the proof is wound up.
    pub(super) steps: u32,
    pub(super) grows: bool,
}

#[derive(Clone, Copy, Debug)]
struct Budget {
    until: u32,
    /// The choices above it, and with its own, that were made with nothing left to spend.
    overdraft_above: u16,
    overdraft: u16,
    /// In a walk, how many more times it steps on.
    walk: Option<u32>,
}

#[derive(Debug, Default)]
pub(super) struct StepBudgets {
    aim: Aim,
    split: Split,
    element_quarters: u32,
    fringe_odds: u64,
    most_overdraft: u16,
    /// By advice.
    budgets: Vec<Budget>,
}

impl StepBudgets {
    pub(super) fn begin(
        &mut self,
        aim: Aim,
        split: Split,
        most_overdraft: u16,
        rng: &mut Rng,
    ) -> Advice {
        (self.aim, self.split, self.most_overdraft) = (aim, split, most_overdraft);
        self.element_quarters = rng.choose(&ELEMENT_QUARTERS);
        self.fringe_odds = rng.choose(&STEP_FRINGE_ODDS);
        self.budgets.clear();
        self.add(aim.steps, 0, None)
    }

    #[inline]
    fn add(&mut self, until: u32, overdraft: u16, walk: Option<u32>) -> Advice {
        self.budgets.push(Budget {
            until,
            overdraft_above: overdraft,
            overdraft,
            walk,
        });
        Advice::new(self.budgets.len() - 1)
    }

    #[inline]
    pub(super) fn advise(
        &mut self,
        view: &View<'_>,
        parent: Advice,
        subgoal: Subgoal<'_>,
        rng: &mut Rng,
    ) -> Advice {
        let (
            Budget {
                until,
                overdraft,
                walk,
                ..
            },
            steps,
        ) = (self.budgets[parent.index()], view.budget().steps());
        let until: u32 = match subgoal {
            // Goals that run together spend together, so the division waits until one of them leads.
            Subgoal::Premise { may_wait: true, .. } | Subgoal::Inputs { .. } => until,
            Subgoal::Premise { site, .. } | Subgoal::Resumed { site } => {
                self.divide(until, steps, site, rng)
            }
            Subgoal::Branch { rest } => until.saturating_sub(rest.least_steps),
            Subgoal::Completion => until.max(steps.saturating_add(self.aim.steps / 2)),
            Subgoal::Hole { filler, left, .. } => {
                self.for_hole(until, steps, view.code().procedure(filler).cost, left, rng)
            }
        };
        let goes_on: bool = matches!(subgoal, Subgoal::Premise { site, .. } if site.cost.growth == Growth::Recursive);
        self.add(
            until,
            overdraft,
            walk.filter(|_| goes_on)
                .and_then(|left| left.checked_sub(1)),
        )
    }

    /// The budget of a goal in a rule whose own is `outer`.
    #[inline]
    pub(super) fn divide(&self, outer: u32, steps: u32, site: &Site, rng: &mut Rng) -> u32 {
        let latest: u32 = outer.saturating_sub(site.rest.least_steps);
        let earliest: u32 = steps.saturating_add(site.cost.steps);
        if !self.aim.grows || latest <= earliest {
            return latest;
        }
        let spare: u32 = latest - earliest;
        let share: u32 = match site.cost.growth {
            Growth::Bounded => spare,
            Growth::Unbounded if site.rest.recursive > 0 => self.element_share(spare, rng),
            Growth::Unbounded => self.first_share(spare, site.rest.unbounded + 1, rng),
            Growth::Recursive if site.rest.unbounded == 0 => {
                self.first_share(spare, site.rest.recursive + 1, rng)
            }
            Growth::Recursive => {
                let kept: u32 = (0..site.rest.unbounded)
                    .fold(spare, |kept, _| kept - self.element_share(kept, rng));
                self.first_share(kept, site.rest.recursive + 1, rng)
            }
        };
        earliest + share
    }

    /// The budget of the first of `count` holes. Each gets a little even if nothing is left.
    fn for_hole(&self, outer: u32, steps: u32, cost: Cost, count: u32, rng: &mut Rng) -> u32 {
        if !self.aim.grows {
            return outer;
        }
        let earliest: u32 = steps.saturating_add(cost.steps);
        let share: u32 = self.first_share(outer.saturating_sub(earliest), count, rng);
        earliest.saturating_add(share.max(self.element_share(SPARE_STEPS, rng)))
    }

    /// The share of a part that must leave most to a recursion, such as a list's element.
    fn element_share(&self, spare: u32, rng: &mut Rng) -> u32 {
        rng.up_to(
            (spare.isqrt() * self.element_quarters)
                .div_ceil(4)
                .min(spare),
        )
    }

    /// The first of `parts` shares of `total`, each as likely to be large as the others.
    #[inline]
    fn first_share(&self, total: u32, parts: u32, rng: &mut Rng) -> u32 {
        if parts == 1 {
            return total;
        }
        let mean: u32 = total / parts;
        match (parts, self.split) {
            (_, Split::Lopsided) if rng.one_in(2) => {
                total * u32::from(rng.one_in(u64::from(parts) + 1))
            }
            (_, Split::Balanced) => (mean - mean / 4 + rng.up_to(mean / 2 + 1)).min(total),
            (2, _) => rng.up_to(total),
            (3..=4, _) => (1..parts).map(|_| rng.up_to(total)).min().unwrap_or(total),
            _ => rng.up_to((mean * 2 + 1).min(total)),
        }
    }

    pub(super) fn rank(
        &mut self,
        view: &View<'_>,
        candidates: &mut [Candidate],
        weights: &Weights,
        rng: &mut Rng,
    ) {
        if candidates.len() < 2 {
            return;
        }
        let frame: &Frame = view.frame(view.latest());
        let budget: u32 = self.budgets[frame.advice().index()]
            .until
            .saturating_sub(view.budget().steps());
        weights.weigh(Choice::of(frame), candidates);
        let goal: Option<LatestGoal<'_>> = view.latest_goal();
        if let Some(goal) = &goal
            && self.aim.grows
            && walks::may_walk(goal, candidates)
        {
            let walk: &mut Option<u32> = &mut self.budgets[frame.advice().index()].walk;
            *walk = walk.or_else(|| walks::draw_place(goal, 0, Habits::default(), rng));
            if let Some(left) = *walk {
                for candidate in candidates {
                    let recurses: bool = candidate.cost.growth == Growth::Recursive;
                    candidate.tier = FALLBACK * u32::from(recurses != (left > 0));
                }
                return;
            } else if walks::weigh_branches(goal, candidates) {
                return;
            }
        }
        let branching: Branching = goal
            .as_ref()
            .and_then(fringe::branching)
            .unwrap_or_default();
        let budget: u32 = self.frayed(budget, (branching, candidates), rng);
        self.prefer(budget, (Choice::of(frame), candidates), weights);
        if let Some(goal) = &goal {
            walks::prefer_consumers(goal, candidates);
        }
    }

    #[inline]
    pub(super) fn frayed(
        &self,
        budget: u32,
        (branching, candidates): (Branching, &[Candidate]),
        rng: &mut Rng,
    ) -> u32 {
        let is_fringe: bool = self.aim.grows && fringe::is_fringe(branching, candidates);
        budget * u32::from(!is_fringe || rng.happens(self.fringe_odds))
    }

    /// Puts first the weighed candidates that can spend the budget.
    #[inline]
    pub(super) fn prefer(
        &self,
        budget: u32,
        (choice, candidates): (Choice, &mut [Candidate]),
        weights: &Weights,
    ) {
        let fitting = candidates.iter().filter(|it| it.cost.steps <= budget);
        let best_growth: Option<Growth> = fitting.map(|it| it.cost.growth).max();
        for candidate in candidates {
            let cost: Cost = candidate.cost;
            if cost.steps > budget {
                candidate.tier = weights.winding_up(choice, candidate);
            } else if !self.aim.grows || Some(cost.growth) == best_growth || cost.steps == budget {
                continue;
            } else if cost.growth == Growth::Bounded {
                candidate.tier = FALLBACK;
            } else {
                let weight: u64 = candidate.weight * SIDE_GROWTH_STEPS
                    / (u64::from(budget) + SIDE_GROWTH_STEPS - 1);
                candidate.weight = weight.max(1);
            }
        }
    }

    #[inline]
    pub(super) fn accepts(&mut self, view: &View<'_>, decision: Decision) -> bool {
        let frame: &Frame = view.frame(view.latest());
        let budget: &mut Budget = &mut self.budgets[frame.advice().index()];
        let is_past: bool = frame.is_goal()
            && decision.has_alternative
            && decision.builds
            && budget.walk.is_none()
            && budget.until <= view.budget().steps();
        budget.overdraft = budget.overdraft_above.saturating_add(is_past.into());
        budget.overdraft <= self.most_overdraft
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::Rest;

    fn budgets(split: Split) -> StepBudgets {
        let mut budgets = StepBudgets::default();
        budgets.begin(
            Aim {
                steps: 100,
                grows: true,
            },
            split,
            0,
            &mut Rng::new(1),
        );
        budgets
    }

    fn site(growth: Growth, rest: Rest) -> Site {
        Site {
            cost: Cost {
                growth,
                ..Cost::HYPOTHESIS
            },
            rest,
            ..Site::FREE
        }
    }

    #[test]
    fn the_first_of_two_siblings_gets_half_on_average_and_leaves_the_other_its_least() {
        let rest = Rest {
            least_steps: 10,
            recursive: 1,
            unbounded: 0,
        };
        for split in [Split::Even, Split::Balanced] {
            let (budgets, rng) = (budgets(split), &mut Rng::new(2));
            let shares: Vec<u32> = (0..1000)
                .map(|_| budgets.divide(111, 0, &site(Growth::Recursive, rest), rng))
                .collect();
            assert!(shares.iter().all(|share| (1..=101).contains(share)));
            assert!((47_000..55_000).contains(&shares.iter().sum::<u32>()));
        }
    }

    #[test]
    fn an_element_leaves_most_to_its_list_and_the_last_goal_takes_all() {
        let (budgets, rng) = (budgets(Split::Even), &mut Rng::new(3));
        let rest = Rest {
            recursive: 1,
            ..Rest::NONE
        };
        assert!(
            (0..100).all(|_| budgets.divide(10_001, 0, &site(Growth::Unbounded, rest), rng) <= 201)
        );
        assert_eq!(
            budgets.divide(10_001, 0, &site(Growth::Recursive, Rest::NONE), rng),
            10_001
        );
    }
}
