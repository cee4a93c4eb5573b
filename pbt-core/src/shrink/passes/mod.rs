//! The edits that shrinking tries, and the order in which it tries them.

mod delete;
mod hoist;
mod lower;
mod rearrange;
mod regrow;
mod simplify;
mod together;

use std::rc::Rc;

use super::shrinker::{Patience, Shrinker};
use crate::sketch::{At, SketchIndex};

/// Passes that run one after another.
struct Stage<'a> {
    patience: Patience,
    passes: &'a [fn(&mut Shrinker<'a>)],
}

/// For passes that try a few edits at each node, and for those that try dozens.
const QUICK: Patience = Patience {
    least: 3,
    reach: 40_000,
};
const THOROUGH: Patience = Patience {
    least: 2,
    reach: 10_000,
};

impl<'a> Shrinker<'a> {
    /// Those that gain most for their tries come first.
    const STAGES: [Stage<'a>; 8] = [
        Stage {
            patience: QUICK,
            passes: &[
                Self::reset_all_scalars,
                Self::halve_chains,
                Self::hoist_juniors,
                Self::delete_runs,
                Self::reset_scalar_blocks,
                Self::renumber_scalars,
                Self::reset_subtrees,
                Self::merge_chains,
            ],
        },
        Stage {
            patience: QUICK,
            passes: &[
                Self::delete_and_decrement,
                Self::lower_equals,
                Self::shift_together,
                Self::redistribute,
                Self::lower_each,
            ],
        },
        Stage {
            patience: THOROUGH,
            passes: &[
                Self::delete_in_step,
                Self::hoist_descendants,
                Self::substitute,
                Self::swap_rules,
                Self::swap_subtrees,
                Self::swap_links,
                Self::move_subtrees,
                Self::sort_scalars,
            ],
        },
        Stage {
            patience: THOROUGH,
            passes: &[Self::probe_each],
        },
        Stage {
            patience: THOROUGH,
            passes: &[Self::search_witnesses],
        },
        Stage {
            patience: THOROUGH,
            passes: &[Self::regrow_subtrees],
        },
        Stage {
            patience: THOROUGH,
            passes: &[Self::regrow_case],
        },
        Stage {
            patience: THOROUGH,
            passes: &[Self::redraw_case],
        },
    ];

    /// Goes back to the first stage after any that gains something, until none does.
    pub(super) fn run_passes(&mut self) {
        let mut next: usize = 0;
        while !self.is_late()
            && let Some(stage) = Self::STAGES.get(next)
        {
            let before: u64 = self.changes;
            for pass in stage.passes {
                self.begin_pass(stage.patience);
                pass(self);
            }
            next = if self.changes == before { next + 1 } else { 0 };
        }
    }

    /// Edits at each node from the top, staying where `edit` gains something.
    fn at_each_node(&mut self, mut edit: impl FnMut(&mut Self, &SketchIndex, At) -> bool) {
        let mut at: At = 1;
        while at < self.best.len() && !self.is_spent() {
            let base: Rc<SketchIndex> = self.best.clone();
            at += usize::from(!edit(self, &base, at));
        }
    }

    /// Edits each of the things that `list` finds, once. They are listed anew after each gain.
    fn for_each<T>(
        &mut self,
        list: impl Fn(&SketchIndex) -> Vec<T>,
        mut edit: impl FnMut(&mut Self, &SketchIndex, &T),
    ) {
        let mut base: Rc<SketchIndex> = self.best.clone();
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
