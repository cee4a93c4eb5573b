//! Random search. An *attempt* is one try at a proof, and depends only on its [`Attempt`].
//!
//! | File | Decides |
//! |---|---|
//! | `attempts`, `scale`, `size_search` | what each attempt at a case aims for |
//! | `part_size`, `step_budget` | where a proof grows: by values under `auto`, else by steps |
//! | `lengths` | how long the rules make a list, whatever size it draws |
//! | `fringe` | which nodes of a level tree are left to a coin |
//! | `walks` | where a recursion stops in a value that is there |
//! | `weights`, `supply`, `orders` | which of the rules that suit the size is taken |
//! | `scalars`, `flavour`, `characters`, `edges`, `lookups`, `repeats` | the values |
//! | `backjump`, `loops`, `persistence` | what to do at a dead end, and when a recursion is one |
//! | `eager` | nothing: it makes the same decisions without the machine, where the rules allow |

mod attempts;
mod backjump;
mod balances;
mod characters;
mod eager;
mod edges;
mod flavour;
mod fringe;
mod lengths;
mod lookups;
mod loops;
mod orders;
mod part_size;
mod persistence;
mod repeats;
mod scalars;
mod scale;
mod size_search;
mod step_budget;
mod supply;
mod walks;
mod weights;

pub(crate) use attempts::{Attempt, Attempts, Miss};
pub(crate) use eager::{Eager, Means};

use attempts::{Quirk, Sizing};
use backjump::BackjumpPolicy;
use part_size::PartSizes;
use persistence::Persistence;
use repeats::Repeats;
use scalars::Scalars;
use step_budget::StepBudgets;
use weights::Weights;

use crate::ablation::Heuristic;
use crate::analysis::Counter;
use crate::constraint::{Domain, Neighbours};
use crate::lean;
use crate::machine::{
    Advice, Candidate, Decision, Draw, FailureKind, Occasion, Recovery, Repeat, Request, Sampler,
    Schedule, Strategy, Stride, Subgoal, View,
};
use crate::params;
use crate::rng::Rng;
use crate::rules::Library;
use crate::term::TypedTerm;
use crate::types::Int;

/// How the siblings of a recursion share its size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Split {
    /// Every division is as likely as every other.
    #[default]
    Even,
    /// Nearly equally.
    Balanced,
    /// Often all to one.
    Lopsided,
}

#[derive(Default)]
pub(crate) struct Random {
    attempt: Attempt,
    rng: Rng,
    parts: PartSizes,
    steps: StepBudgets,
    weights: Weights,
    scalars: Scalars,
    repeats: Repeats,
    backjump: BackjumpPolicy,
    persistence: Persistence,
}

impl Random {
    /// Takes effect at the machine's next restart.
    pub(crate) fn aim_at(&mut self, attempt: Attempt) {
        self.attempt = attempt;
    }

    pub(crate) fn has_overflowed(&self) -> bool {
        self.backjump.has_overflowed()
    }

    /// By the size of its part or, if it says nothing of size, as any other scalar.
    fn draw_counter(&mut self, counter: (Counter, Stride), part: Advice, domain: &Domain) -> Int {
        (self
            .parts
            .draw_counter(counter, self.parts.share(part), domain, &mut self.rng))
        .unwrap_or_else(|| self.scalars.sample(domain, 0))
    }
}

impl Strategy for Random {
    fn begin(&mut self) -> (Schedule, Advice) {
        let attempt: Attempt = self.attempt;
        let mut rng: Rng = Rng::new(attempt.seed);
        let is_balanced: bool = attempt.is_low_variance || rng.one_in(params::BALANCED_PERIOD);
        let split: Split = match rng.one_in(params::LOPSIDED_PERIOD) {
            _ if !Heuristic::UnevenSplits.is_on() => Split::Even,
            _ if is_balanced => Split::Balanced,
            true => Split::Lopsided,
            false => Split::Even,
        };
        self.scalars.begin(&attempt, Rng::new(rng.bits()));
        self.weights = Weights::draw(&attempt, &mut rng);
        self.repeats.begin(&attempt, &mut rng);
        self.backjump = BackjumpPolicy::new(attempt.dead_ends);
        self.persistence =
            Persistence::new(!attempt.is_low_variance && !attempt.has(Quirk::Yielding));
        let advice: Advice = match attempt.sizing {
            Sizing::Parts(scale) => self.parts.begin(scale, split, &attempt, &mut rng),
            Sizing::Steps(aim) => self.steps.begin(aim, split, attempt.overdraft, &mut rng),
        };
        self.rng = rng;
        (attempt.schedule(), advice)
    }

    fn advise(&mut self, view: &View<'_>, parent: Advice, subgoal: Subgoal<'_>) -> Advice {
        if let Subgoal::Inputs { .. } = subgoal {
            self.repeats.are_sought =
                self.rng.one_in(params::SEEKING_PERIOD) && Heuristic::RepeatedValues.is_on();
        }
        match self.attempt.sizing {
            Sizing::Parts(_) => self.parts.advise(view, parent, subgoal),
            Sizing::Steps(_) => self.steps.advise(view, parent, subgoal, &mut self.rng),
        }
    }

    fn repeat(&mut self, view: &View<'_>) -> Option<Repeat> {
        self.repeats.source(view, &mut self.rng)
    }

    fn survey(&mut self, _: &mut View<'_>, _: bool) {
        self.repeats.are_sought = false;
    }

    fn rank(&mut self, view: &View<'_>, candidates: &mut [Candidate]) {
        let (goal, weights, rng) = (view.latest_goal(), &self.weights, &mut self.rng);
        match (self.attempt.sizing, &goal) {
            (Sizing::Parts(_), Some(goal)) => self.parts.rank_rules(goal, candidates, weights, rng),
            (Sizing::Parts(_), None) => self.parts.rank_sides(view, candidates, weights, rng),
            (Sizing::Steps(_), _) => self.steps.rank(view, candidates, weights, rng),
        }
        let Some(goal) = &goal else { return };
        orders::leave_room(goal, candidates, rng);
        if goal.procedure.library == Some(Library::Bytes) && self.attempt.prefers_ascii() {
            characters::prefer_ascii(candidates);
        }
    }

    fn pick(&mut self, candidates: &[Candidate]) -> usize {
        weights::pick(candidates, &mut self.rng)
    }

    fn accepts(&mut self, view: &View<'_>, decision: Decision) -> bool {
        let is_in_size: bool = match (self.attempt.sizing, &view.latest_goal()) {
            (_, Some(goal)) if loops::repeats_for_ever(goal, decision) => return false,
            (Sizing::Steps(_), _) => return self.steps.accepts(view, decision),
            (_, Some(goal)) if self.persistence.refuses(goal, decision, &self.parts) => {
                return false;
            }
            (_, Some(goal)) => self.parts.accepts_rule(goal, decision),
            (_, None) => self.parts.accepts_side(view, decision),
        };
        if !is_in_size {
            self.backjump.lose_patience();
        }
        is_in_size
    }

    fn choose(&mut self, count: usize) -> usize {
        self.rng.below(count as u64) as usize
    }

    fn order_labels(&mut self, view: &View<'_>, holes: &mut [TypedTerm], factors: usize) {
        let holes: &mut [TypedTerm] = &mut holes[factors..];
        match (view.has_waiting_goals(), self.rng.below(4)) {
            // What waits for the rest of a term can then object to each value as it is drawn.
            (true, 0 | 1) => holes.reverse(),
            (true, 2) => {}
            // In a chain of comparisons, values drawn in order would crowd at its far end.
            _ => self.rng.shuffle(holes),
        }
        if holes.len() > params::FEW && self.attempt.leaves_totals_last() {
            lean::sort_by_key(holes, |it| view.is_total(it.0));
        }
    }

    fn sampler(&mut self, count: usize) -> Option<&mut dyn Sampler> {
        self.scalars.expect(count);
        Heuristic::Sampling
            .is_on()
            .then_some(&mut self.scalars as &mut dyn Sampler)
    }

    fn value(&mut self, request: Request<'_>) -> Draw {
        match request.occasion {
            Occasion::Counter(..) if request.tried >= params::COUNTER_DRAWS => Draw::Later,
            // A total that may be next to nothing is mostly met only when it is, which would keep the whole part tiny.
            Occasion::Counter(Counter::Amount, ..)
                if (!request.domain.is_stated() || request.domain.contains(Int::ONE))
                    && (self.attempt.is_thrifty || self.rng.happens(params::OPEN_TOTAL_ODDS)) =>
            {
                Draw::Later
            }
            Occasion::Counter(Counter::Floor, advice, stride) => {
                let domain: &Domain = request.domain;
                match self.parts.draws_floor(stride, domain, &mut self.rng) {
                    // A floor may be a multiple itself.
                    true => Draw::AtMost(self.draw_counter(
                        (Counter::Floor, Stride::ONE),
                        advice,
                        domain,
                    )),
                    false => Draw::Later,
                }
            }
            Occasion::Counter(counter, advice, stride) => {
                let key: Int = self.draw_counter((counter, stride), advice, request.domain);
                match stride {
                    Stride::ONE => Draw::Value(key),
                    _ if self.parts.rounds_up(stride, request.domain, &mut self.rng) => {
                        Draw::AtLeast(key)
                    }
                    _ => Draw::AtMost(key),
                }
            }
            // The steps that are still to come may each have a scalar that starts from this one.
            Occasion::Test(_, advice) if request.neighbours == Neighbours::default() => {
                let ahead: u32 = match self.attempt.sizing {
                    Sizing::Parts(_) => self.parts.share(advice).size,
                    Sizing::Steps(_) => 0,
                };
                let neighbours: Neighbours = self.scalars.neighbours_to_come(request.domain, ahead);
                self.scalars.value(Request {
                    neighbours,
                    ..request
                })
            }
            _ => self.scalars.value(request),
        }
    }

    fn recover(&mut self, failure: FailureKind, steps: u32) -> Recovery {
        match self.persistence.take_jump() {
            Some(count) => Recovery::Backjump(count),
            None => self.backjump.after(failure, steps),
        }
    }
}
