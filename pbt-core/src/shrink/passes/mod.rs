//! The edits that shrinking tries. Those in `in_place`, `regrow` and `text` use the solver,
//! and the others need only a [`Gate`].

mod amounts;
mod delete;
mod hoist;
mod in_place;
mod lower;
mod rearrange;
mod regrow;
mod simplify;
#[cfg(test)]
mod tests;
mod text;
mod together;

use std::rc::Rc;

pub(super) use regrow::MOST_STEPS;

use super::shrinker::Shrinker;
use crate::ablation::Pass;
use crate::sketch::{At, Key, Sketch, SketchIndex, Way};

/// Fewer things than this are edited one by one, since blocks of them would save no runs.
pub(super) const MANY: usize = 16;

/// What a pass hands its edits to.
pub(super) trait Gate {
    /// The sketch of the least failing case so far.
    fn best(&self) -> &Rc<SketchIndex>;

    /// Makes an edited sketch the best, if its case is smaller and fails.
    fn consider(&mut self, sketch: Sketch) -> bool;

    /// Whether the running pass must stop.
    fn is_spent(&mut self) -> bool;

    /// The ways worth trying for a node with this key.
    fn ways(&self, key: Key) -> Vec<Way>;
}

impl Shrinker<'_> {
    pub(super) fn run_pass(&mut self, pass: Pass) {
        let (has_sums, before): (bool, u64) = (self.has_sums, self.changes);
        let gate: &mut dyn Gate = self;
        match pass {
            Pass::ResetAllScalars => gate.reset_all_scalars(),
            Pass::HalveChains => gate.halve_chains(),
            Pass::HoistBranches => gate.hoist_branches(),
            Pass::DeleteRuns => gate.delete_runs(),
            Pass::ResetColumns => gate.reset_columns(),
            Pass::ResetScalarBlocks => gate.reset_scalar_blocks(),
            Pass::ResetSubtreeBlocks => gate.reset_subtree_blocks(),
            Pass::RenumberScalars => gate.renumber_scalars(),
            Pass::ResetSubtrees => gate.reset_subtrees(),
            Pass::MergeChains => gate.merge_chains(),
            Pass::DeleteAndDecrement => gate.delete_and_decrement(),
            Pass::DeleteUntied => gate.delete_untied(),
            Pass::LowerEquals => gate.lower_equals(),
            Pass::ShiftTogether => gate.shift_together(),
            Pass::Redistribute => {
                gate.redistribute();
                self.has_sums |= self.changes > before;
            }
            Pass::MergeAmounts if has_sums => gate.merge_amounts(),
            // The schedule runs the latter itself, with the sketch to go on from.
            Pass::MergeAmounts | Pass::Extrapolate => {}
            Pass::LowerEach => gate.lower_each(),
            Pass::DeleteInStep => gate.delete_in_step(),
            Pass::DeleteLines => gate.delete_lines(),
            Pass::HoistDescendants => gate.hoist_descendants(),
            Pass::Substitute => gate.substitute(),
            Pass::SwapRules => gate.swap_rules(),
            Pass::SwapSubtrees => gate.swap_subtrees(),
            Pass::PostponeLinks => gate.postpone_links(),
            Pass::MoveSubtrees => gate.move_subtrees(),
            Pass::SortScalars => gate.sort_scalars(),
            Pass::ProbeEach => gate.probe_each(),
            Pass::CutAndRename => gate.cut_and_rename(),
            Pass::DeleteCharacters => self.delete_characters(),
            Pass::SpellInAscii => self.spell_in_ascii(),
            Pass::RegrowCase => self.regrow_case(),
            Pass::RedrawCase => self.redraw_case(),
            Pass::LowerAndRedraw => self.lower_and_redraw(),
        }
    }
}

impl dyn Gate + '_ {
    /// Edits at each site from the top, staying where `edit` gains something.
    fn at_each_node(&mut self, mut edit: impl FnMut(&mut Self, &SketchIndex, At) -> bool) {
        let mut at: At = 1;
        while at < self.best().len() && !self.is_spent() {
            let base: Rc<SketchIndex> = self.best().clone();
            at += usize::from(!(base.is_site(at) && edit(self, &base, at)));
        }
    }

    /// Edits many of the things that `list` finds at once: halves of them from the left, then
    /// quarters, and so on. What an edit has changed must leave the list.
    fn in_blocks<T>(
        &mut self,
        list: impl Fn(&SketchIndex) -> Vec<T>,
        edit: impl Fn(&SketchIndex, &[T]) -> Sketch,
    ) {
        let mut things: Vec<T> = list(self.best());
        if things.len() < MANY {
            return;
        }
        let mut block: usize = things.len();
        while block > 1 {
            block = block.div_ceil(2);
            let mut first: usize = 0;
            while first < things.len() && !self.is_spent() {
                let end: usize = things.len().min(first + block);
                if self.consider(edit(self.best(), &things[first..end])) {
                    things = list(self.best());
                } else {
                    first = end;
                }
            }
        }
    }

    /// Edits each of the things that `list` finds, once. They are listed anew after each gain.
    fn for_each<T>(
        &mut self,
        list: impl Fn(&SketchIndex) -> Vec<T>,
        mut edit: impl FnMut(&mut Self, &SketchIndex, &T),
    ) {
        let mut base: Rc<SketchIndex> = self.best().clone();
        let mut things: Vec<T> = list(&base);
        let mut next: usize = 0;
        while next < things.len() && !self.is_spent() {
            edit(self, &base, &things[next]);
            if !Rc::ptr_eq(&base, self.best()) {
                base = self.best().clone();
                things = list(&base);
            }
            next += 1;
        }
    }
}
