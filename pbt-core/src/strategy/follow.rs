//! Finding the proof of a case that was drawn without one, by making the same choices.

use crate::machine::{Advice, Candidate, Frame, Schedule, Strategy, View};

pub(crate) struct Follow {
    /// The rules and sides that are still to be taken, the next one last.
    numbers: Vec<u32>,
}

impl Follow {
    pub(crate) fn new(mut numbers: Vec<u32>) -> Self {
        numbers.reverse();
        Self { numbers }
    }
}

impl Strategy for Follow {
    fn begin(&mut self) -> (Schedule, Advice) {
        let schedule: Schedule = Schedule {
            has_preferences: true,
            // Else it would give a hidden value a shape that the choices after it do not fit.
            fills_last: true,
            ..Schedule::default()
        };
        (schedule, Advice::default())
    }

    fn rank(&mut self, view: &View<'_>, candidates: &mut [Candidate]) {
        let (code, frame): (_, &Frame) = (view.code(), view.frame(view.latest()));
        let is_recorded: bool = !frame.is_goal()
            || (!code.is_filler(frame.relation())
                && code.procedure(frame.relation()).clauses.len() > 1);
        if is_recorded {
            let number: Option<usize> = self.numbers.pop().map(|number| number as usize);
            for candidate in candidates
                .iter_mut()
                .filter(|it| it.taken.number() != number)
            {
                candidate.tier = Candidate::OMITTED;
            }
        }
    }

    /// Only a value that no output has is left to choose, so the least will do.
    fn pick(&mut self, candidates: &[Candidate]) -> usize {
        (0..candidates.len())
            .min_by_key(|&at| candidates[at].cost.steps)
            .unwrap_or(0)
    }
}
