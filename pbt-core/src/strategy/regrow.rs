//! Following a sketch, and drawing at random wherever it says nothing or no longer fits.
//!
//! A goal has the advice of one of two strategies, and that one answers for it.

use super::random::{Attempt, Random};
use super::replay::{Replay, ReplayMode};
use crate::analysis::Growth;
use crate::code::Site;
use crate::machine::{
    Advice, Candidate, Decision, Draw, FailureKind, Recovery, Request, Schedule, Strategy, Subgoal,
    View,
};
use crate::rng::Rng;
use crate::sketch::{Leaf, Node, Sketch, Way};
use crate::term::{Addr, TypedTerm};

/// After this many, another edit is a better bet than more repair.
const DEAD_ENDS: u32 = 32;
/// One new scalar in this many repeats one of the sketch, as one in a draw may repeat an earlier one.
const REPEAT_PERIOD: u64 = 4;

pub(crate) struct Regrow {
    replay: Replay,
    random: Random,
    /// The advice that random search gives to the query.
    root: Advice,
    rng: Rng,
}

impl Regrow {
    /// Each recursion in a gap of the sketch grows up to `size` times.
    pub(crate) fn new(sketch: Sketch, seed: u64, size: u32) -> Self {
        let mut rng: Rng = Rng::new(seed);
        let mut random: Random = Random::default();
        random.aim_at(Attempt::at_gaps(rng.bits(), size));
        let mode: ReplayMode = ReplayMode::Repair {
            dead_ends: DEAD_ENDS,
        };
        Self {
            replay: Replay::new(sketch, mode),
            random,
            root: Advice::default(),
            rng,
        }
    }

    pub(crate) fn labelled(&self) -> Vec<Addr> {
        self.replay.labelled()
    }

    fn latest_node(&self, view: &View<'_>) -> Option<(Advice, Node)> {
        let advice: Advice = view.frame(view.latest()).advice();
        Some((advice, *self.replay.node(advice)?))
    }
}

impl Strategy for Regrow {
    fn begin(&mut self) -> (Schedule, Advice) {
        self.root = self.random.begin().1;
        // A replay finds its way by the order of the goals, so none may wait for another.
        let (schedule, advice): (Schedule, Advice) = self.replay.begin();
        let schedule: Schedule = Schedule {
            is_random: true,
            ..schedule
        };
        (schedule, advice)
    }

    fn advise(&mut self, view: &View<'_>, parent: Advice, subgoal: Subgoal<'_>) -> Advice {
        let sketched: Advice = self.replay.advise(view, parent, subgoal);
        if self.replay.node(sketched).is_some() {
            return sketched;
        } else if self.replay.node(parent).is_none() {
            return self.random.advise(view, parent, subgoal);
        }
        // The sketch has no size to share out, so even a recursive call starts a part of its own.
        let subgoal: Subgoal<'_> = match subgoal {
            Subgoal::Premise {
                relation, may_wait, ..
            } => Subgoal::Premise {
                relation,
                site: &Site::FREE,
                may_wait,
            },
            other => other,
        };
        self.random.advise(view, self.root, subgoal)
    }

    fn rank(&mut self, view: &View<'_>, candidates: &mut [Candidate]) {
        match self.latest_node(view) {
            None => self.random.rank(view, candidates),
            Some((advice, node)) if node.way == Way::Open => {
                // Only a recursive rule has a place for a sub-proof like the node itself.
                let nodes: &[Node] = &self.replay.sketch().nodes;
                let recurses: bool =
                    (self.replay.children(advice)).any(|child| nodes[child].key == node.key);
                for candidate in candidates {
                    candidate.tier =
                        (recurses && candidate.cost.growth != Growth::Recursive).into();
                }
            }
            Some(_) => self.replay.rank(view, candidates),
        }
    }

    fn pick(&mut self, candidates: &[Candidate]) -> usize {
        self.random.pick(candidates)
    }

    fn accepts(&mut self, view: &View<'_>, decision: Decision) -> bool {
        self.latest_node(view).is_some() || self.random.accepts(view, decision)
    }

    fn choose(&mut self, count: usize) -> usize {
        self.random.choose(count)
    }

    fn survey(&mut self, view: &mut View<'_>, is_for_scalars: bool) {
        self.replay.survey(view, is_for_scalars);
    }

    /// New scalars come last, so that they fit in between the old ones and do not push them aside.
    fn order_labels(&mut self, view: &View<'_>, holes: &mut [TypedTerm], factors: usize) {
        self.replay.order_labels(view, holes, factors);
    }

    fn value(&mut self, request: Request<'_>) -> Draw {
        if self.replay.has_hint(request.hole) {
            return self.replay.value(request);
        }
        let leaves: &[Leaf] = &self.replay.sketch().leaves;
        if request.tried == 0 && !leaves.is_empty() && self.rng.one_in(REPEAT_PERIOD) {
            let leaf: Leaf = self.rng.choose(leaves);
            if leaf.scalar == request.domain.scalar {
                return Draw::Value(leaf.value);
            }
        }
        self.random.value(request)
    }

    fn recover(&mut self, failure: FailureKind, steps: u32) -> Recovery {
        self.replay.recover(failure, steps)
    }
}
