//! The goal that a strategy is asked about.

use super::frame::Frame;
use super::view::View;
use crate::analysis::Recursion;
use crate::code::Procedure;
use crate::term::Cell;
use crate::types::TypeIx;

/// The latest frame, if it is an atom, with what is known of its relation.
#[derive(Clone, Copy)]
pub(crate) struct LatestGoal<'a> {
    pub(crate) view: &'a View<'a>,
    pub(crate) frame: &'a Frame,
    pub(crate) procedure: &'a Procedure,
}

impl View<'_> {
    /// `None` at a `||`.
    #[inline(always)]
    pub(crate) fn latest_goal(&self) -> Option<LatestGoal<'_>> {
        let frame: &Frame = self.frame(self.latest());
        if !frame.is_goal() {
            return None;
        }
        Some(LatestGoal {
            view: self,
            frame,
            procedure: self.code().procedure(frame.relation()),
        })
    }
}

impl<'a> LatestGoal<'a> {
    #[inline(always)]
    pub(crate) fn recursion(&self) -> &'a Recursion {
        &self.procedure.recursion
    }

    #[inline(always)]
    pub(crate) fn argument(&self, position: u32) -> Cell {
        self.view.argument(self.frame, position)
    }

    pub(crate) fn parameter(&self, position: u32) -> TypeIx {
        self.view.code().program.relations[self.frame.relation()].parameters[position as usize]
    }

    /// The goal of the same relation that this one is a premise of.
    pub(crate) fn step_before(&self) -> Option<&'a Frame> {
        let above: &Frame = self.view.frame(self.view.parent(self.view.latest()));
        (above.is_goal() && above.relation() == self.frame.relation()).then_some(above)
    }
}
