//! How long the rules make a list, whatever size its part draws.
//!
//! The elements of a list share its scale, so those of a list that must be short may be large. Its
//! length may be fixed by another goal, as in `xs.len() <= 3, all(p, xs)`, which goes cell by cell.

use crate::ablation::Heuristic;
use crate::analysis::{Allowance, Growth, Rate, Recursion};
use crate::machine::{Advice, Candidate, Frame, FrameIx, LatestGoal, View};
use crate::params::{COUNTED_LIST_LOOKS, MOST_MEASURED_CELLS, WEIGHT_UNIT};
use crate::term::Cell;
use crate::types::Int;

#[derive(Clone, Copy, Debug)]
pub(super) enum Length {
    Exactly(u32),
    AtLeast(u32),
    AtMost(u32),
}

/// A goal that counts a list to its end.
#[derive(Clone, Copy, Debug)]
struct Counting {
    frame: FrameIx,
    /// Tells it from a goal that has taken its frame since.
    advice: Advice,
    length: u32,
}

#[derive(Debug, Default)]
pub(super) struct Lengths {
    countings: Vec<Counting>,
}

/// For each list that the goal takes apart, what follows its cells, and how many those are.
fn lists<'a>(view: &'a View<'_>, goal: &'a Frame) -> impl Iterator<Item = (Cell, u32)> + 'a {
    let recursion: &Recursion = &view.code().procedure(goal.relation()).recursion;
    (recursion.lists.iter()).map(move |&(at, _)| {
        view.heap()
            .rest_of_list(view.argument(goal, at), MOST_MEASURED_CELLS)
    })
}

/// The nodes that the latest goal has to make, if it counts those of a tree and its counters are known.
/// A wrong guess that it does would keep every tree tiny, so that is for an attempt that `may_guess`.
#[inline]
pub(super) fn nodes_due(goal: &LatestGoal<'_>, may_guess: bool) -> Option<u32> {
    let recursion: &Recursion = Some(goal.recursion()).filter(|it| it.counts_nodes)?;
    let rate: Rate = recursion.rate.or(may_guess.then_some(Rate::ONE_A_RULE))?;
    let value = |at: u32| goal.view.heap().int_value(goal.argument(at));
    let due: Int = match recursion.counters[..] {
        [(total, _)] => value(total)?,
        [(before, _), (after, _)] => value(after)? - value(before)?,
        _ => return None,
    };
    rate.rules_for(due.abs()).try_into().ok()
}

/// If the latest goal counts some of the elements of a list, and both numbers are known, weighs its rules so
/// that each place is as likely to count. Else the count is spent at the front.
pub(super) fn spread_count(goal: &LatestGoal<'_>, candidates: &mut [Candidate]) -> Option<()> {
    let (view, recursion) = (goal.view, goal.recursion());
    let [(at, _)] = recursion.counters[..] else {
        return None;
    };
    let side = |it: &Candidate| {
        let rule: usize = it
            .taken
            .number()
            .filter(|_| it.cost.growth == Growth::Recursive)?;
        Some(usize::from(recursion.lingers(rule)))
    };
    let mut totals: [f64; 2] = [0.0; 2];
    for candidate in candidates.iter() {
        side(candidate).inspect(|&side| totals[side] += candidate.weight as f64);
    }
    (!totals.contains(&0.0) && Heuristic::FairTotals.is_on()).then_some(())?;
    let count: u32 = view.heap().int_value(goal.argument(at))?.try_into().ok()?;
    let places: u32 = lists(view, goal.frame).find_map(|(end, cells)| match end {
        Cell::NIL => Some(cells),
        _ => Some(cells + view.cells_due(end)?),
    })?;
    let due: [u32; 2] = [count, places.checked_sub(count)?];
    for candidate in candidates {
        if let Some(side) = side(candidate) {
            let share: f64 = candidate.weight as f64 / totals[side] * f64::from(due[side]);
            candidate.weight = (share * WEIGHT_UNIT as f64) as u64 + 1;
        }
    }
    Some(())
}

impl Lengths {
    pub(super) fn clear(&mut self) {
        self.countings.clear();
    }

    /// The length of the part that the latest goal starts.
    pub(super) fn of(&mut self, latest: &LatestGoal<'_>) -> Length {
        let (view, goal, recursion) = (latest.view, latest.frame, latest.recursion());
        let counted: Option<u32> = (recursion.counters.iter())
            .filter(|_| recursion.counts_length())
            .filter_map(|&(at, _)| view.heap().int_value(view.argument(goal, at)))
            .filter_map(|count| count.try_into().ok())
            .max();
        let mut least: u32 = counted.unwrap_or(0);
        for (end, cells) in lists(view, goal) {
            least = least.max(cells);
            // With several recursive premises, the size also goes to what is nested in the list.
            if !recursion.is_linear || recursion.may_stop_early {
                continue;
            } else if end == Cell::NIL {
                return Length::Exactly(cells);
            } else if let Some(length) = counted {
                self.countings.push(Counting {
                    frame: view.latest(),
                    advice: goal.advice(),
                    length,
                });
                return Length::Exactly(length.max(cells));
            } else if cells > 0
                && let Some(length) = self.counted_by_another(view, end)
            {
                return Length::Exactly(length.max(cells));
            }
        }
        let allowed = |it: &Allowance| it.steps_from(view.limits(view.argument(goal, it.at))?);
        match recursion.allowance.as_ref().and_then(allowed) {
            Some(most) if least == 0 => Length::AtMost(most),
            _ => Length::AtLeast(least),
        }
    }

    /// The length of the list that goes on with the variable `end`, if a goal is counting it.
    fn counted_by_another(&self, view: &View<'_>, end: Cell) -> Option<u32> {
        let mut recent = self.countings.iter().rev().take(COUNTED_LIST_LOOKS);
        let counts_it = |counting: &&Counting| {
            let goal: Option<&Frame> =
                (counting.frame < view.latest()).then(|| view.frame(counting.frame));
            goal.filter(|goal| goal.is_goal() && goal.advice() == counting.advice)
                .is_some_and(|goal| lists(view, goal).any(|(other, _)| other == end))
        };
        recent.find(counts_it).map(|counting| counting.length)
    }
}
