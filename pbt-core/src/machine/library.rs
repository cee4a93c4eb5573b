//! What the library's relations need beyond their rules: a price by the cell, and for `reachable`
//! a memory that outlasts backtracking.

use std::collections::HashSet;

use super::Machine;
use super::context::Context;
use super::frame::{Frame, FrameIx, Phase};
use crate::code::{Clause, Match, Procedure, Slot};
use crate::constraint::Extent;
use crate::lean::Each;
use crate::rules::Library;
use crate::term::{Addr, Cell, Mark};
use crate::types::Int;
use crate::value::{ExportMemo, Pool, Value};

/// One search by `reachable`.
pub(super) struct Tour {
    /// The slots of its first goal. It is over once the heap is cut back that far.
    base: Addr,
    start: Extent,
    pool: Pool,
    /// `None` once what can be reached from a node may depend on the way there.
    visited: Option<HashSet<Value>>,
}

impl Machine {
    /// The steps that the latest goal takes by a rule whose head has been matched since `mark`.
    /// `None` if the limits do not leave them.
    #[inline(always)]
    pub(super) fn price(
        &mut self,
        procedure: &Procedure,
        clause: &Clause,
        mark: Mark,
    ) -> Option<u32> {
        match procedure.library {
            None => Some(procedure.steps),
            Some(Library::Either) if !self.takes(std::ptr::eq(clause, &procedure.clauses[0])) => {
                None
            }
            Some(library) => self.library_price(procedure, library, clause, mark),
        }
    }

    /// Whether the latest goal takes this rule of a [`Library::Either`]. A replay takes both.
    fn takes(&self, is_first: bool) -> bool {
        let is_certified: bool = self.stack.top().phase == Phase::Certified;
        match is_first {
            true => is_certified && self.mode.schedule.has_preferences,
            false => !(is_certified && self.mode.schedule.is_random),
        }
    }

    #[inline(never)]
    fn library_price(
        &mut self,
        procedure: &Procedure,
        library: Library,
        clause: &Clause,
        mark: Mark,
    ) -> Option<u32> {
        let index: FrameIx = self.stack.latest();
        let mut frame: Frame = self.stack[index];
        if frame.phase == Phase::Free {
            return Some(0);
        }
        let is_made = |step: &&Match| matches!(step, Match::Node { source, .. } if !mark.includes(self.heap.load(frame.slot(*source)).addr()));
        let steps: u32 = match library {
            Library::Scratch | Library::Either | Library::Arrival => 0,
            Library::Paths => 1,
            Library::Lists
            | Library::Skeleton
            | Library::Bytes
            | Library::Total
            | Library::Steps
            | Library::Matches => clause.head.iter().filter(is_made).count() as u32,
        };
        // A rule that was tried before this one may have had another price.
        frame.depth = self.stack[frame.origin.frame].depth;
        if steps > 0
            && let Some((left, height)) = self.room(&frame, 0)
            && (left < steps || height == 0 || u64::from(left) < self.cells_due(procedure, &frame))
        {
            self.note_cutoff(frame.phase);
            return None;
        }
        self.stack[index].depth = frame.depth + steps.min(1);
        Some(steps)
    }

    /// Lookahead: the fewest cells that a goal which counts an open list has yet to make.
    fn cells_due(&self, procedure: &Procedure, goal: &Frame) -> u64 {
        let widest: usize = match procedure.library {
            // A goal that it wakes may make several in one step.
            _ if self.mode.schedule.cooperates => return 0,
            Some(Library::Skeleton) => 1,
            Some(Library::Bytes) => char::MAX.len_utf8(),
            _ => return 0,
        };
        let [(seen, _), (whole, _)] = procedure.recursion.counters[..] else {
            return 0;
        };
        let [seen, whole]: [Cell; 2] =
            [seen, whole].each(|at| self.heap.load(goal.slot(Slot::argument(at))));
        let least: Option<Int> = (self.heap.int_value(whole))
            .or_else(|| Some(self.store.domain_of(&self.heap, whole)?.limits[0]));
        least
            .zip(self.heap.int_value(seen))
            .map_or(0, |(least, seen)| {
                let missing: usize = least.as_usize().saturating_sub(seen.as_usize());
                missing.div_ceil(widest) as u64
            })
    }

    /// Whether `arrive(tour, edge, node)` holds. It always does under a certificate. Outside one it
    /// fails for a node that the tour has been to, since every way on from there is tried already.
    /// So a dense graph does not take a search of all its paths.
    pub(super) fn arrives(&mut self, frame: FrameIx, context: Context) -> bool {
        let frame: Frame = self.stack[frame];
        if frame.phase != Phase::Free {
            return true;
        }
        let [tour, edge, node]: [Cell; 3] =
            [0, 1, 2].each(|at| self.heap.load(frame.slot(Slot::argument(at))));
        let number: usize = match self.heap.int_value(tour) {
            Some(number) => number.as_usize(),
            None => {
                let live: usize = self.tours.partition_point(|tour| tour.base < frame.base);
                let is_fixed: bool =
                    context.hypotheses.is_empty() && self.heap.unknowns(&[edge]).is_empty();
                self.tours.truncate(live);
                self.tours.push(Tour {
                    base: frame.base,
                    start: self.store.extent(),
                    pool: Pool::default(),
                    visited: is_fixed.then(HashSet::new),
                });
                let number: Cell = self.heap.int(Int::from(live as u64));
                self.heap.bind(tour.addr(), number);
                live
            }
        };
        let Tour {
            start,
            visited: Some(_),
            ..
        } = self.tours[number]
        else {
            return true;
        };
        let is_settled: bool = self.heap.unknowns(&[node]).is_empty()
            && self.store.waiting(start.constraints).next().is_none()
            && self.open_scalar(start, 0).is_none();
        let Tour { pool, visited, .. } = &mut self.tours[number];
        let export = || {
            self.heap
                .export(node, context.scope, pool, &mut ExportMemo::default())
        };
        match (is_settled.then(export).flatten(), visited.as_mut()) {
            (Some(node), Some(visited)) => visited.insert(node),
            _ => {
                *visited = None;
                true
            }
        }
    }
}
