//! Repeats of whole values, so that equal strings, tuples and lists come up as equal numbers do.

use super::Guide;
use super::dice::Dice;
use crate::code::{Code, Slot};
use crate::search::context::Context;
use crate::search::frame::{Frame, FrameIx, Phase};
use crate::search::machine::Machine;
use crate::term::{Cell, Mark, Scope, Tag};

/// How many earlier values are looked at for one of the right type.
const LOOKS: usize = 8;

#[derive(Debug, Default)]
pub(super) struct Echoes {
    /// In sixteenths.
    odds: u64,
    /// The goals at which `any` began a value. Backtracking may have replaced them since.
    sources: Vec<FrameIx>,
}

impl Echoes {
    pub(super) fn begin(&mut self, dice: &mut Dice, wanted: bool) {
        self.odds = if wanted {
            dice.choose(&[0, 0, 0, 2, 6])
        } else {
            0
        };
        self.sources.clear();
    }
}

impl Machine {
    /// Now and then makes the hole that the latest goal fills equal to an earlier value.
    #[inline]
    pub(in crate::search) fn echo(&mut self, code: &Code) {
        let index: FrameIx = self.latest();
        let (Guide::Random(random), goal) = (&mut self.guide, &self.frames[index]) else {
            return;
        };
        let is_alike = |other: &Frame| {
            other.is_goal()
                && other.phase == Phase::Certified
                && other.relation == goal.relation
                && Context::of(self.heap.raw(other.slot(Slot::CONTEXT))).scope == Scope::ROOT
        };
        // The rest of a list is no value of its own.
        if random.echoes.odds == 0 || !is_alike(goal) || is_alike(&self.frames[goal.origin.frame]) {
            return;
        }
        if code
            .facts(code.program.relations[goal.relation].parameters[0])
            .has_indirect_parts
        {
            return;
        }
        let hole: Cell = self.heap.load(goal.slot(Slot::argument(0)));
        let is_free: bool = hole.is(Tag::Ref) && self.heap.raw(hole.addr()).watch().is_none();
        let sources: &mut Vec<FrameIx> = &mut random.echoes.sources;
        let looks: usize =
            match is_free && !sources.is_empty() && random.dice.below(16) < random.echoes.odds {
                true => LOOKS,
                false => 0,
            };
        let source: Option<FrameIx> = (0..looks)
            .map(|_| random.dice.choose(sources))
            .find(|&source| source.index() < index.index() && is_alike(&self.frames[source]));
        let Some(source) = source else {
            return sources.push(index);
        };
        random.partial = true;
        let (earlier, mark): (Cell, Mark) = (
            self.heap.load(self.frames[source].slot(Slot::argument(0))),
            self.heap.mark(),
        );
        // It fails if the earlier value is still being made, around this hole.
        if !self.heap.unify(hole, earlier) {
            self.heap.undo(mark);
        }
    }
}
