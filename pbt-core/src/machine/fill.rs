//! `any`: proving, for each hole of a term, the filler of its type.

use super::context::{Context, Usage};
use super::flow::{Break, Flow};
use super::frame::{Frame, FrameIx, Kind, Phase, Point};
use super::holes::Wanted;
use super::job::Postponed;
use super::stack::Work;
use super::strategy::{Advice, Subgoal};
use super::{Machine, Scratch};
use crate::analysis::Cost;
use crate::code::{Code, Op, Rest, Site, Slot};
use crate::constraint::Extent;
use crate::rules::RelIx;
use crate::term::{Addr, Cell, Mark, Scope, Tag, TypedTerm};
use crate::types::TypeIx;

/// With fewer steps left than this, the holes of the outputs are counted before any is filled, since most
/// proofs near a bound have no room for them. Each is compared with all before it.
const FEW_STEPS: u32 = 32;

/// A hole in a linked list of them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Unfilled {
    hole: TypedTerm,
    copies: u32,
    next: u32,
}

/// The holes that one `any` has yet to fill.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Filling {
    first: u32,
    left: u32,
    /// Each counts as often as it occurs.
    total: u32,
}

impl Machine {
    /// Runs an `any` that the rules state, or postpones it.
    pub(super) fn any(&mut self, code: &Code, at: Point, site: &Site) -> Flow<Point> {
        let caller: Frame = self.stack[at.frame];
        let mut like: Frame = Frame {
            resume: at.next(),
            reserve: Cost::add(caller.reserve, site.rest.least_steps),
            ..caller
        };
        if self.mode.is_guided && caller.phase == Phase::Certified {
            let agenda = self.jobs.last_agenda(&self.heap).or(caller.agenda);
            let premise: Subgoal<'_> = Subgoal::Premise {
                relation: None,
                site,
                may_wait: agenda.is_some(),
            };
            like.advice = self.advise(code, caller.advice, premise);
            if agenda.is_some() {
                (self.jobs).add(&mut self.heap, Postponed::Any, (at, like.advice), agenda);
                return Ok(at.next());
            }
        }
        self.fill_term(code, at, like)
    }

    /// Runs the next `any` or side condition that has waited for all other goals, and comes back for more.
    pub(super) fn fill_postponed(&mut self, code: &Code, at: Point) -> Flow<Point> {
        let Some(agenda) = self.jobs.last_agenda(&self.heap) else {
            return Ok(at.next());
        };
        let Some(ticket) = self.jobs.next(&mut self.heap, agenda) else {
            self.jobs.close_last_agenda(&mut self.heap);
            return Ok(at.next());
        };
        self.survey(code, false);
        match self.jobs.get(ticket).what {
            Postponed::Any => self.lead(code, ticket, (at.frame, at), Rest::NONE),
            _ => self.take_up(code, at, ticket, Rest::NONE),
        }
    }

    pub(super) fn survey(&mut self, code: &Code, is_for_scalars: bool) {
        let (strategy, mut view) = self.strategy_and_view(code);
        strategy.survey(&mut view, is_for_scalars);
    }

    /// Fills the term of the `any` at `origin`, in frames that are like `like`.
    pub(super) fn fill_term(&mut self, code: &Code, origin: Point, like: Frame) -> Flow<Point> {
        let Op::Fill { slots, .. } = &code.instructions[origin.pc].op else {
            unreachable!("an `any` is a fill");
        };
        self.holes_to_complete(code, slots, like.base, Wanted::Both, false, false);
        self.fill_holes(code, origin, like)
    }

    pub(super) fn fill_outputs(
        &mut self,
        code: &Code,
        at: Point,
        slots: &[(Slot, TypeIx)],
        forced: bool,
    ) -> Flow<Point> {
        let like: Frame = Frame {
            resume: at.next(),
            ..self.stack[at.frame]
        };
        let is_plain: bool =
            !(self.mode.is_guided || code.computes) && self.store.extent() == Extent::default();
        match self.room(&like, 0) {
            Some((steps @ ..FEW_STEPS, _)) if is_plain => {
                if !self.find_holes_within(code, (slots, like.base), steps) {
                    self.note_cutoff(like.phase);
                    return Err(Break::Fail);
                }
            }
            _ => self.holes_to_complete(code, slots, like.base, Wanted::Compounds, true, forced),
        }
        if !self.scratch.holes.is_empty() {
            self.survey(code, false);
        }
        self.fill_holes(code, at, like)
    }

    /// Fills the holes that have just been found.
    pub(super) fn fill_holes(&mut self, code: &Code, origin: Point, like: Frame) -> Flow<Point> {
        let filling: Filling = self.list_holes(code, Filling::default(), like.phase);
        if filling.left == 0 {
            return self.wake(code, like.resume);
        }
        let frame: Frame = Frame {
            origin,
            agenda: None,
            kind: Kind::Helper,
            ..like
        };
        let next: Point = self.stack.push_work(frame, Work::Fill(filling));
        self.wake(code, next)
    }

    /// Puts the holes just found in front of a list of others. Scalars get their values later.
    fn list_holes(&mut self, code: &Code, mut filling: Filling, phase: Phase) -> Filling {
        let (listed, mut place): (u32, u32) = (filling.left, self.stack.unfilled.begin(&self.heap));
        self.merge_repeated_holes(code);
        while let Some((hole, ty)) = self.scratch.holes.pop() {
            let copies: u32 = self.scratch.copies.pop().unwrap_or(1);
            if code.facts(ty).filler.is_some() {
                self.stack.unfilled.push_more(Unfilled {
                    hole: (hole, ty),
                    copies,
                    next: filling.first,
                });
                filling = Filling {
                    first: place,
                    left: filling.left + 1,
                    total: filling.total + copies,
                };
                place += 1;
            } else if phase != Phase::Certified
                && let Some(scalar) = code.program.types.scalar(ty)
            {
                self.store.give_domain(&mut self.heap, hole, scalar);
            }
        }
        if filling.left > listed {
            self.stack.unfilled.seal(&mut self.heap);
        }
        filling
    }

    /// Leaves the first occurrence of each compound hole just found, and counts the occurrences of all.
    fn merge_repeated_holes(&mut self, code: &Code) {
        let (Scratch { holes, copies, .. }, heap) = (&mut self.scratch, &mut self.heap);
        if holes.len() < 2 || !heap.woken.is_empty() {
            return;
        }
        let mark: Mark = heap.mark();
        holes.retain(|&(hole, ty)| {
            if hole.is(Tag::Ref) && code.facts(ty).filler.is_some() {
                // For the moment, a hole that has been met holds its place: a number, which none of its type can.
                let cell: Cell = heap.raw(hole.addr());
                if cell.is(Tag::Small) {
                    copies[cell.small_value() as usize] += 1;
                    return false;
                } else if cell.is(Tag::Free) {
                    heap.assign(hole.addr(), Cell::of_packed(copies.len() as i32));
                }
            }
            copies.push(1);
            true
        });
        heap.undo(mark);
    }

    pub(super) fn fill_next(&mut self, code: &Code, at: Point, filling: Filling) -> Flow<Point> {
        let frame: Frame = self.stack[at.frame];
        let Unfilled {
            hole: (hole, ty),
            copies,
            next,
        } = *self.stack.unfilled.at(filling.first);
        let hole: Cell = self.heap.resolve(hole);
        let is_open: bool = self.heap.woken.is_empty() && self.heap.hole_scope(hole).is_some();
        // Filling an earlier hole may have bound this one, to a term with holes of its own.
        self.scratch.holes.clear();
        if !is_open {
            self.find_holes(code, (hole, ty), Wanted::Both);
        }
        let others: Filling = Filling {
            first: next,
            left: filling.left - 1,
            ..filling
        };
        let resume: Point = match self.list_holes(code, others, frame.phase) {
            Filling { left: 0, .. } => frame.resume,
            rest => self.stack.helper(Work::Fill(rest), at.frame, frame.resume),
        };
        if !is_open {
            return self.wake(code, resume);
        }
        let mut goal: Frame = self.filler_goal(code, (hole, ty), Frame { resume, ..frame })?;
        if self.mode.is_guided && goal.phase == Phase::Certified {
            let output = |it: &Slot| self.heap.load(self.stack[FrameIx::QUERY].slot(*it));
            let subgoal: Subgoal<'_> = Subgoal::Hole {
                is_argument: code.output_slots.iter().any(|it| output(it) == hole),
                filler: goal.relation,
                hole,
                copies,
                left: filling.left,
                total: filling.total,
                is_left_open: matches!(
                    code.instructions[frame.origin.pc].op,
                    Op::Fill { outputs: true, .. }
                ),
            };
            let advice: Advice = self.advise(code, frame.advice, subgoal);
            goal.advice = advice;
        }
        self.prove(code, goal)
    }

    /// The goal that fills a hole, with a hypothesis for each name that the hole may mention.
    pub(super) fn filler_goal(
        &mut self,
        code: &Code,
        (hole, ty): TypedTerm,
        like: Frame,
    ) -> Flow<Frame> {
        let relation: RelIx = code.facts(ty).filler.ok_or(Break::Fail)?;
        let scope: Scope = self.heap.hole_scope(hole).ok_or(Break::Fail)?;
        let mut context: Context = Context {
            scope,
            ..Context::default()
        };
        let names: Vec<Cell> = self.heap.names(scope).collect();
        for name in names.into_iter().rev() {
            let name_type: TypeIx = self.heap.name_type(name);
            if let (true, Some(filler)) = (
                code.program.types.has_variables(name_type),
                code.facts(name_type).filler,
            ) {
                let atom: Cell = self.heap.node(filler.as_ctor(), &[name]);
                context = self.assume(context, atom, Usage::Unlimited, FrameIx::QUERY);
            }
        }
        let base: Addr = self.heap.allocate(code.procedure(relation).slots);
        self.heap.init(base + Slot::CONTEXT.0, context.cell());
        self.heap.init(base + Slot::argument(0).0, hole);
        Ok(Frame {
            base,
            relation,
            kind: Kind::Goal,
            ..like
        })
    }
}
