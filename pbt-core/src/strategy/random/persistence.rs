//! A chain may take a step after which no other fits, as a script does that closes its connection. With
//! such a rule nearly all chains would be short. So one that has size left takes again the last step that had another way.

use super::part_size::PartSizes;
use crate::ablation::Heuristic;
use crate::machine::{Decision, Frame, FrameIx, LatestGoal, View};
use crate::params::{MOST_RETAKES, RETAKE_LOOKS};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Persistence {
    is_on: bool,
    /// The size that was left at the latest retake, and how many there have been with that much.
    retakes: (u32, u32),
    /// The choice points to drop, once the ending has been refused.
    jump: Option<usize>,
}

impl Persistence {
    pub(super) fn new(is_on: bool) -> Self {
        Self {
            is_on: is_on && Heuristic::Persistence.is_on(),
            ..Self::default()
        }
    }

    /// Whether a chain should go on that has so much size left. Its last step may be one that ends it.
    #[inline(always)]
    pub(super) fn is_due(&self, left: u32) -> bool {
        self.is_on && left > 1
    }

    /// Whether to refuse the decision, because it ends a chain that has size left.
    #[inline]
    pub(super) fn refuses(
        &mut self,
        goal: &LatestGoal<'_>,
        decision: Decision,
        parts: &PartSizes,
    ) -> bool {
        let is_forced: bool = decision.builds && !decision.has_alternative;
        if !(is_forced && self.is_on) {
            return false;
        }
        let left: u32 = parts.size_forgone(goal, decision);
        if !self.is_due(left) || self.retakes == (left, MOST_RETAKES) {
            return false;
        }
        let (view, mut step): (&View<'_>, FrameIx) = (goal.view, goal.view.latest());
        for _ in 0..RETAKE_LOOKS {
            let next: FrameIx = step;
            step = view.parent(next);
            let before: &Frame = view.frame(step);
            if self.jump.is_some()
                || !before.is_goal()
                || before.relation() != goal.frame.relation()
            {
                break;
            }
            self.jump = view.choices_since_way_of(step..next);
        }
        if self.jump.is_some() {
            self.retakes = (left, 1 + self.retakes.1 * u32::from(self.retakes.0 == left));
        }
        self.jump.is_some()
    }

    pub(super) fn take_jump(&mut self) -> Option<usize> {
        self.jump.take()
    }
}
