//! `any`: proving, for each hole of a term, the filler of its type.

use super::context::{Context, Usage};
use super::frame::{Frame, FrameIx, Kind, Phase, Point};
use super::holes::{TypedTerm, Wanted};
use super::machine::Machine;
use crate::code::{Code, Pc, Site, Slot};
use crate::rules::RelIx;
use crate::term::{Addr, Cell, Scope};
use crate::types::TypeIx;

impl Machine {
    pub(super) fn fill(
        &mut self,
        code: &Code,
        at: Point,
        slots: &[(Slot, TypeIx)],
        site: &Site,
        outputs: bool,
        forced: bool,
    ) -> Option<Point> {
        let caller: Frame = self.frames[at.frame];
        let wanted: Wanted = if outputs {
            Wanted::Compounds
        } else {
            Wanted::Both
        };
        self.holes_to_complete(code, slots, caller.base, wanted, outputs, forced);
        let (list, count): (Addr, u32) = self.list_holes(code, Addr(0), 0);
        if count == 0 {
            return self.wake(code, at.next());
        }
        let advice: u32 = self.advise_fill(code, at.frame, site, outputs);
        let next: Point = self.helper(
            Pc::FILL_NEXT,
            at.frame,
            at.next(),
            &[Cell::pair(list.0, count)],
        );
        let frame: &mut Frame = &mut self.frames[next.frame];
        (frame.origin, frame.advice) = (at, advice);
        frame.reserve = crate::code::Cost::add(caller.reserve, site.rest.least_steps);
        self.wake(code, next)
    }

    /// Puts `self.holes` in front of a list of `count` others. An entry is a hole, then its type
    /// and the next entry. Scalars get a domain instead, and their values later.
    fn list_holes(&mut self, code: &Code, mut list: Addr, mut count: u32) -> (Addr, u32) {
        while let Some((hole, ty)) = self.holes.pop() {
            if let Some(scalar) = code.program.types.scalar(ty) {
                self.store.give_domain(&mut self.heap, hole, scalar);
            } else if code.facts(ty).filler.is_some() {
                let entry: Addr = self.heap.allocate(2);
                self.heap.init(entry, hole);
                self.heap.init(entry + 1, Cell::pair(ty.0, list.0));
                (list, count) = (entry, count + 1);
            }
        }
        (list, count)
    }

    pub(super) fn fill_next(&mut self, code: &Code, at: Point) -> Option<Point> {
        let frame: Frame = self.frames[at.frame];
        let (entry, count): (u32, u32) = self.heap.raw(frame.base).halves();
        if count == 0 {
            return Some(frame.resume);
        }
        let hole: Cell = self.heap.resolve(self.heap.raw(Addr(entry)));
        let (ty, rest): (u32, u32) = self.heap.raw(Addr(entry) + 1).halves();
        let still_open: bool = self.heap.woken.is_empty() && self.heap.hole_scope(hole).is_some();
        // Filling an earlier hole may have bound this one, to a term with holes of its own.
        self.holes.clear();
        if !still_open {
            self.find_holes(code, (hole, TypeIx(ty)), Wanted::Both);
        }
        let (rest, left): (Addr, u32) = self.list_holes(code, Addr(rest), count - 1);
        let resume: Point = self.helper(
            Pc::FILL_NEXT,
            at.frame,
            frame.resume,
            &[Cell::pair(rest.0, left)],
        );
        if !still_open {
            return self.wake(code, resume);
        }
        let mut goal: Frame =
            self.filler_goal(code, (hole, TypeIx(ty)), Frame { resume, ..frame })?;
        if goal.phase == Phase::Certified {
            goal.advice = self.advise_hole(code, &frame, &goal, count);
        }
        self.prove(code, goal)
    }

    /// The goal that fills a hole, with a hypothesis for each name that the hole may mention.
    pub(super) fn filler_goal(
        &mut self,
        code: &Code,
        (hole, ty): TypedTerm,
        like: Frame,
    ) -> Option<Frame> {
        let relation: RelIx = code.facts(ty).filler?;
        let scope: Scope = self.heap.hole_scope(hole)?;
        let mut context: Context = Context {
            scope,
            ..Context::default()
        };
        for name in self
            .heap
            .names(scope)
            .collect::<Vec<Cell>>()
            .into_iter()
            .rev()
        {
            let name_type: TypeIx = self.heap.name_type(name);
            if code.program.types.has_variables(name_type) {
                let atom: Cell = self
                    .heap
                    .node(code.facts(name_type).filler?.as_ctor(), &[name]);
                context = self.assume(context, atom, Usage::Unlimited, FrameIx(0));
            }
        }
        let base: Addr = self.heap.allocate(code.procedure(relation).slots);
        self.heap.init(base + Slot::CONTEXT.0, context.cell());
        self.heap.init(base + Slot::argument(0).0, hole);
        Some(Frame {
            base,
            relation,
            kind: Kind::Goal,
            ..like
        })
    }
}
