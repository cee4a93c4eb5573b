//! Running the previews that [`crate::code::Cue`] describes. A goal of a preview takes no step, and
//! may always be dropped.

use super::Guide;
use crate::code::{Code, Cue, Growth, Pc, Procedure, Slot};
use crate::constraint::Task;
use crate::rules::{Pattern, RelIx, Relation};
use crate::search::frame::{Frame, FrameIx, Kind, Phase, Point};
use crate::search::machine::Machine;
use crate::term::{Addr, Cell, Tag};
use crate::types::TypeIx;

/// The goals that the previews of an attempt may meet, for each failure that it is allowed.
const GOALS_A_FAILURE: u64 = 32;

impl Machine {
    /// Puts the preview of the rule that `frame` runs before `next`, if this attempt wants it.
    #[inline]
    pub(in crate::search) fn with_preview(
        &mut self,
        preview: Option<Pc>,
        frame: FrameIx,
        next: Point,
    ) -> Point {
        let (Some(pc), Guide::Random(random)) = (preview, &mut self.guide) else {
            return next;
        };
        if !random.attempt.previews || self.frames[frame].phase != Phase::Certified {
            return next;
        }
        random.partial = true;
        self.frames.push(Frame {
            resume: next,
            kind: Kind::Helper,
            phase: Phase::Preview,
            ..self.frames[frame]
        });
        Point {
            pc,
            frame: self.latest(),
        }
    }

    /// As [`Machine::with_preview`], for a query that has just been restarted.
    pub(crate) fn preview_query(&mut self, code: &Code) {
        let start: Option<Point> = self.point;
        self.point = start.map(|start| self.with_preview(code.query.preview, start.frame, start));
    }

    /// Proves the latest goal now, leaves it waiting for its cue, or drops it.
    #[inline(never)]
    pub(in crate::search) fn preview_goal(
        &mut self,
        code: &Code,
        procedure: &Procedure,
    ) -> Option<Point> {
        let frame: Frame = self.frames[self.latest()];
        let Guide::Random(random) = &mut self.guide else {
            return Some(frame.resume);
        };
        random.previewed += 1;
        let position: u32 = match procedure.cue {
            _ if random.previewed > random.attempt.failures * GOALS_A_FAILURE => {
                return Some(frame.resume);
            }
            Cue::Never => return Some(frame.resume),
            Cue::AtOnce => return self.offer_rules(code, procedure),
            Cue::Argument(position) => position,
        };
        let argument: Cell = self.heap.load(frame.slot(Slot::argument(position)));
        let relation: &Relation = &code.program.relations[frame.relation];
        let awaited: Option<Cell> = relation.rules.iter().find_map(|rule| {
            let at: usize = position as usize;
            self.unbuilt_part(code, argument, &rule.head[at], relation.parameters[at])
        });
        let origin: &Frame = &self.frames[frame.origin.frame];
        match awaited {
            Some(part) if part.is(Tag::Ref) => {
                let task: Task = Task {
                    site: Pc::RUN_TASK.0,
                    base: frame.base,
                    context: Cell::pair(0, frame.relation.0),
                };
                self.store.post_until_bound(&mut self.heap, part, task)?;
                self.wake(code, frame.resume)
            }
            // A term that is built before its preview starts has nothing left to steer.
            None if (origin.kind, origin.phase) != (Kind::Helper, Phase::Preview) => {
                self.offer_rules(code, procedure)
            }
            _ => Some(frame.resume),
        }
    }

    /// A part of a recursive type that matching the pattern would have to build.
    fn unbuilt_part(&self, code: &Code, term: Cell, pattern: &Pattern, ty: TypeIx) -> Option<Cell> {
        let Pattern::Node(ctor, args) = pattern else {
            return None;
        };
        let filler: RelIx = code.facts(ty).filler?;
        let term: Cell = self.heap.deref(term);
        if !term.is(Tag::Node) {
            return (code.procedure(filler).cost.growth != Growth::Bounded).then_some(term);
        }
        (0..)
            .zip(args)
            .filter(|_| term.ctor() == *ctor)
            .find_map(|(at, arg): (u32, &Pattern)| {
                let field: TypeIx = code.program.field_type(ty, *ctor, at as usize);
                self.unbuilt_part(code, self.heap.arg(term, at), arg, field)
            })
    }

    /// Takes up a goal whose cue has come; `task` is the frame of the work.
    pub(in crate::search) fn resume_preview(
        &mut self,
        code: &Code,
        task: Frame,
        goal: Addr,
    ) -> Option<Point> {
        let relation: RelIx = RelIx(self.heap.raw(task.slot(Slot::CONTEXT)).halves().1);
        // Matching a head writes to the slots, and backtracking does not restore the old goal's.
        let base: Addr = self.heap.allocate(code.procedure(relation).slots);
        self.heap.init(
            base + Slot::CONTEXT.0,
            self.heap.raw(goal + Slot::CONTEXT.0),
        );
        for slot in
            (0..code.program.relations[relation].parameters.len() as u32).map(Slot::argument)
        {
            self.heap.init(base + slot.0, self.heap.load(goal + slot.0));
        }
        let frame: Frame = Frame {
            base,
            relation,
            kind: Kind::Goal,
            phase: Phase::Preview,
            origin: Point::default(),
            ..task
        };
        self.prove(code, frame)
    }
}
