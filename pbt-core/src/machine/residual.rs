//! Residual constraints: making sure that what still waits at the end of a proof can be satisfied,
//! by finding one way. The machine calls that *settling*.

use super::Machine;
use super::call::SETTLING_DEPTH;
use super::choice::Alternative;
use super::flow::{Break, Flow};
use super::frame::{Frame, FrameIx, Phase, Point};
use super::holes::{Computed, Wanted};
use super::label::WIDE;
use super::stack::Work;
use crate::code::Code;
use crate::constraint::{Constraint, Extent};
use crate::term::{Cell, Mark, Tag, TypedTerm};
use crate::types::Int;

#[derive(Clone, Copy, Debug)]
pub(super) struct Settling {
    /// What the store held before the goals being settled.
    start: Extent,
    /// The heap before any was.
    pub(super) mark: Mark,
    /// How far [`Machine::open_scalar`] has got.
    cursor: u32,
    /// The choice points to keep, and the count of cutoffs to go back to.
    choices: u32,
    cutoffs: u32,
}

impl Machine {
    /// Settles what has been left waiting since the store had the extent `start`.
    pub(super) fn settle(&mut self, code: &Code, at: Point, start: Extent) -> Flow<Point> {
        // With nothing unbound every test should have run, but no case may rest on that.
        let is_ground: bool = self.heap.unbound == 0 && self.jobs.waiting_tests(&self.heap) == 0;
        if is_ground || self.store.extent() == start {
            return Ok(at.next());
        }
        if self.open_scalar(start, 0).is_some() {
            let tightened: Option<()> =
                self.store
                    .tighten(&mut self.heap, &code.sums, start.constraints);
            self.checked(tightened)?;
        } else if self.store.waiting(start.constraints).next().is_none() {
            return Ok(at.next());
        }
        let settling: Settling = Settling {
            start,
            mark: self.heap.mark(),
            cursor: 0,
            choices: self.stack.choices.len() as u32,
            cutoffs: self.budget.cutoffs,
        };
        let next: Point = self.settling_frame(at.frame, at.next(), settling);
        self.wake(code, next)
    }

    fn settling_frame(&mut self, like: FrameIx, resume: Point, settling: Settling) -> Point {
        let point: Point = self.stack.helper(Work::Settle(settling), like, resume);
        self.stack[point.frame].phase = Phase::Settling;
        point
    }

    /// The next unbound scalar with a domain, and its place in two passes over the watches. Narrow
    /// domains go first, so that a failure among them is not met anew for each value of a wide one.
    pub(super) fn open_scalar(&self, start: Extent, cursor: u32) -> Option<(u32, Cell)> {
        let count: u32 = self.store.extent().watches - start.watches;
        (cursor..2 * count).find_map(|place| {
            let variable: Cell = self.store.watched_variable(start.watches + place % count);
            self.heap.raw(variable.addr()).is(Tag::Free).then_some(())?;
            let width: u128 = self.store.domain_of(&self.heap, variable)?.width();
            (width <= WIDE || place >= count).then_some((place, variable))
        })
    }

    /// Terms that goals wait for come first, since running those goals can constrain any scalar.
    pub(super) fn settle_next(
        &mut self,
        code: &Code,
        at: Point,
        mut settling: Settling,
    ) -> Flow<Point> {
        let frame: Frame = self.stack[at.frame];
        if settling.cursor == 0 {
            let waiting: Vec<Constraint> = self.store.waiting(settling.start.constraints).collect();
            self.heap
                .tick((self.store.extent().constraints - settling.start.constraints).into());
            if !waiting.is_empty() {
                return self.settle_term(code, at, settling, &waiting);
            }
        }
        let Some((place, variable)) = self.open_scalar(settling.start, settling.cursor) else {
            self.stack.cut(settling.choices as usize);
            self.budget.cutoffs = settling.cutoffs;
            return Ok(frame.resume);
        };
        settling.cursor = place + 1;
        let resume: Point = self.settling_frame(at.frame, frame.resume, settling);
        if self.store.is_compared(&self.heap, variable) {
            return Ok(self.label_one(variable, at.frame, resume));
        }
        let domain = self.store.domain_of(&self.heap, variable);
        let key: Int = domain
            .and_then(|domain| domain.simplest())
            .ok_or(Break::Fail)?;
        let value: Cell = self.heap.int(key);
        self.heap.bind(variable.addr(), value);
        self.wake(code, resume)
    }

    fn settle_term(
        &mut self,
        code: &Code,
        at: Point,
        settling: Settling,
        waiting: &[Constraint],
    ) -> Flow<Point> {
        let frame: Frame = self.stack[at.frame];
        let computed: Computed = match code.computes {
            true => self.computed_holes(code, settling.start.constraints, None),
            false => Computed::default(),
        };
        let (hole, ty): TypedTerm = self.awaited_hole(code, waiting, &computed)?;
        let resume: Point = self.settling_frame(at.frame, frame.resume, settling);
        self.burn(code)?;
        // Finding the hole may have woken something, which may fill it.
        let next: Point = self.wake(code, resume)?;
        let hole: Cell = self.heap.resolve(hole);
        if next != resume || !self.heap.woken.is_empty() || self.heap.hole_scope(hole).is_none() {
            return self.wake(code, next);
        }
        let Some(scalar) = code.program.types.scalar(ty) else {
            self.stack
                .helper(Work::Deepen((hole, ty)), at.frame, resume);
            return self.deepen(code, 1);
        };
        self.store.give_domain(&mut self.heap, hole, scalar);
        let next: Point = self.label_one(hole, at.frame, resume);
        self.wake(code, next)
    }

    /// A hole that holds up some constraint; if possible, one that no Rust code will compute.
    fn awaited_hole(
        &mut self,
        code: &Code,
        waiting: &[Constraint],
        computed: &Computed,
    ) -> Flow<TypedTerm> {
        let mut fallback: Option<TypedTerm> = None;
        for &constraint in waiting {
            self.scratch.holes.clear();
            self.find_awaited_holes(code, constraint, Wanted::Both);
            let holes: &mut Vec<TypedTerm> = &mut self.scratch.holes;
            holes.retain(|&(_, ty)| {
                code.facts(ty).filler.is_some() || code.program.types.scalar(ty).is_some()
            });
            if let Some(&free) = holes.iter().find(|(hole, _)| !computed.contains_key(hole)) {
                return Ok(free);
            }
            fallback = fallback.or(holes.first().copied());
        }
        if let Some(hole) = fallback {
            return Ok(hole);
        }
        if self.mode.schedule.is_random
            && !self.stack.is_in_negation()
            && self.stack.start_of_when().is_none()
        {
            // Another draw may do better.
            self.budget.omissions.skipped = true;
            return Err(Break::Fail);
        }
        self.cannot_decide(match waiting[0] {
            Constraint::Equal(..) => {
                "an equation outside the pattern fragment never resolved: an unknown function \
                 is applied to something other than distinct `forall` variables"
            }
            _ => "a goal waits for a goal or relation that stays unknown",
        })
    }

    /// Fills the hole of the latest frame with each value of at most this height.
    pub(super) fn deepen(&mut self, code: &Code, height: u32) -> Flow<Point> {
        let Work::Deepen(hole) = self.stack.work(self.stack.latest()) else {
            unreachable!("only a residual search leaves this choice");
        };
        let like: Frame = Frame {
            depth: SETTLING_DEPTH.saturating_sub(height),
            ..*self.stack.top()
        };
        let cutoffs: u32 = self.budget.cutoffs;
        self.push_choice(self.choice_mark(), Alternative::Deepen { height, cutoffs });
        let goal: Frame = self.filler_goal(code, hole, like)?;
        self.prove(code, goal)
    }
}
