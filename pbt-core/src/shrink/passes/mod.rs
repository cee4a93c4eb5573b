//! The edits that shrinking tries, and the order in which it tries them.

mod delete;
mod hoist;
mod lower;
mod rearrange;
mod regrow;
mod simplify;
mod together;

use std::rc::Rc;

use super::outline::{At, Outline};
use super::shrinker::Shrinker;

/// How often in a row a pass may miss on a case of any size.
const PATIENCE: u64 = 3;

type Pass<'a> = fn(&mut Shrinker<'a>);

impl<'a> Shrinker<'a> {
    /// Those that gain most for their tries come first.
    const STAGES: [&'a [Pass<'a>]; 4] = [
        &[
            Self::reset_all_scalars,
            Self::halve_chains,
            Self::hoist_juniors,
            Self::delete_runs,
            Self::reset_scalar_blocks,
            Self::renumber_scalars,
            Self::reset_subtrees,
            Self::merge_chains,
        ],
        &[
            Self::delete_and_decrement,
            Self::lower_equals,
            Self::shift_together,
            Self::redistribute,
            Self::lower_each,
        ],
        &[
            Self::hoist_descendants,
            Self::substitute,
            Self::swap_rules,
            Self::swap_subtrees,
            Self::swap_links,
            Self::move_subtrees,
            Self::sort_scalars,
            Self::probe_each,
        ],
        &[
            Self::search_witnesses,
            Self::regrow_subtrees,
            Self::regrow_case,
            Self::redraw_case,
        ],
    ];

    /// Goes back to the first stage after any that gains something, until none does.
    pub(super) fn run_passes(&mut self) {
        let mut stage: usize = 0;
        while stage < Self::STAGES.len() && !self.is_late() {
            let before: u64 = self.changes;
            for pass in Self::STAGES[stage] {
                self.begin_pass(PATIENCE);
                pass(self);
            }
            stage = if self.changes == before { stage + 1 } else { 0 };
        }
    }

    /// Edits at each node from the top, staying where `edit` gains something.
    fn at_each_node(&mut self, mut edit: impl FnMut(&mut Self, &Outline, At) -> bool) {
        let mut at: At = 1;
        while at < self.best.len() && !self.is_spent() {
            let base: Rc<Outline> = self.best.clone();
            at += usize::from(!edit(self, &base, at));
        }
    }

    /// Edits each of the things that `list` finds, once. They are listed anew after each gain.
    fn for_each<T>(
        &mut self,
        list: impl Fn(&Outline) -> Vec<T>,
        mut edit: impl FnMut(&mut Self, &Outline, &T),
    ) {
        let mut base: Rc<Outline> = self.best.clone();
        let mut things: Vec<T> = list(&base);
        let mut next: usize = 0;
        while next < things.len() && !self.is_spent() {
            edit(self, &base, &things[next]);
            if !Rc::ptr_eq(&base, &self.best) {
                base = self.best.clone();
                things = list(&base);
            }
            next += 1;
        }
    }
}
