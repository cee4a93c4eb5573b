//! Deciding a `not`, `if` or `let` where it stands, in random search.
//!
//! Left to the end of a proof, a refusal would undo all the work since. So the inputs of a test get
//! their values at once, and what it refuses is drawn again on the spot: the scalars a few times
//! for each shape, and then the shapes.

use super::Machine;
use super::choice::Alternative;
use super::flow::{Break, Flow, require};
use super::frame::{Frame, FrameIx, Kind, Phase, Point};
use super::holes::Computed;
use super::stack::Work;
use super::strategy::{Draw, Occasion, Request, Subgoal};
use crate::ablation::Heuristic;
use crate::code::{Code, Rest};
use crate::constraint::{Domain, Ticket};
use crate::params::{
    BARE_SCALAR_TRIES, HELD_PARTS, INNER_SCALAR_TRIES, MOST_WANDERERS, RECENT_CONSTRAINTS,
    SCALAR_TRIES, SHAPE_TRIES, SPARE_TRIES,
};
use crate::term::{Cell, Tag, TypedTerm};
use crate::types::{Int, Scalar};

#[derive(Clone, Copy, Debug)]
pub(super) struct Redraw {
    pub(super) ticket: Ticket,
    has_shapes: bool,
    most_tries: u32,
    outermost: Passed,
}

impl Redraw {
    pub(super) fn is_last(&self, tries: u32) -> bool {
        tries + 1 == self.most_tries
    }
}

/// The choice point of the outermost redraw of a test, and the tries that it has in all.
#[derive(Clone, Copy, Debug)]
pub(super) struct Passed {
    choice: u32,
    most_tries: u32,
}

impl Machine {
    pub(super) fn test_early(&mut self, code: &Code, at: Point, ticket: Ticket) -> Flow<Point> {
        let resume: Point = self.stack[at.frame].resume;
        if self.jobs.has_started(&self.heap, ticket) {
            return Ok(resume);
        }
        let holes: Vec<TypedTerm> = self.inputs_of(code, ticket);
        let next: Point = self.wake_if_woken(code, at)?;
        if next != at {
            return Ok(next);
        }
        let variables: Vec<Cell> = holes.iter().map(|&(hole, _)| hole).collect();
        if let Some(builder) = self.best_of(&self.waiting_for(&variables)) {
            return self.set_and_lead(code, builder, (at.frame, at), Rest::NONE, None);
        }
        let has_shapes: bool = holes
            .iter()
            .any(|&(_, ty)| code.program.types.scalar(ty).is_none());
        // Where steps are counted, only an `any` may spend them on a hole.
        if holes.is_empty() || (has_shapes && !self.mode.schedule.fills_last) {
            return Ok(resume);
        }
        let is_bare = |&(read, _): &TypedTerm| self.heap.deref(read).is(Tag::Ref);
        let most_tries: u32 = match has_shapes {
            true => SHAPE_TRIES,
            false if self.reads_of(code, ticket).iter().any(is_bare) => BARE_SCALAR_TRIES,
            false => INNER_SCALAR_TRIES,
        };
        self.budget.omissions.skipped = true;
        let redraw: Redraw = Redraw {
            ticket,
            has_shapes,
            most_tries,
            outermost: Passed {
                choice: self.stack.choices.len() as u32,
                most_tries,
            },
        };
        self.stack.helper(Work::Redraw(redraw), at.frame, resume);
        self.push_choice(self.choice_mark(), Alternative::Redraw(1));
        self.draw_inputs(code, 0, holes)
    }

    /// The holes that a test waits for. One that another test computes stands for that one's own.
    pub(super) fn inputs_of(&mut self, code: &Code, own: Ticket) -> Vec<TypedTerm> {
        let mut inputs: Vec<TypedTerm> = Vec::new();
        let mut computers: Option<Computed> = None;
        let (mut others, mut searched): (Vec<Ticket>, usize) = (Vec::new(), 0);
        let mut next: Option<Ticket> = Some(own);
        while let Some(ticket) = next {
            self.scratch.holes.clear();
            self.find_read_holes(code, ticket);
            let holes: Vec<TypedTerm> = std::mem::take(&mut self.scratch.holes);
            if code.computes && !holes.is_empty() && computers.is_none() {
                let older: u32 = self
                    .store
                    .extent()
                    .constraints
                    .saturating_sub(RECENT_CONSTRAINTS);
                computers = Some(self.computed_holes(code, older, Some(own)));
            }
            for &(hole, ty) in &holes {
                match computers
                    .as_ref()
                    .and_then(|computers| computers.get(&hole))
                {
                    Some(other) if others.contains(other) => {}
                    Some(&other) => others.push(other),
                    None => inputs.push((hole, ty)),
                }
            }
            self.scratch.holes = holes;
            (next, searched) = (others.get(searched).copied(), searched + 1);
        }
        inputs
    }

    /// Draws the inputs of the latest frame's test, after so many tries.
    pub(super) fn redraw(&mut self, code: &Code, tries: u32) -> Flow<Point> {
        let redraw: Redraw = self.latest_redraw();
        require(tries < redraw.most_tries)?;
        self.push_choice(self.choice_mark(), Alternative::Redraw(tries + 1));
        let holes: Vec<TypedTerm> = self.inputs_of(code, redraw.ticket);
        self.draw_inputs(code, tries, holes)
    }

    fn latest_redraw(&self) -> Redraw {
        match self.stack.work(self.stack.latest()) {
            Work::Redraw(redraw) => redraw,
            _ => unreachable!("only a redraw leaves this choice"),
        }
    }

    fn draw_inputs(&mut self, code: &Code, tries: u32, holes: Vec<TypedTerm>) -> Flow<Point> {
        let (index, redraw) = (self.stack.latest(), self.latest_redraw());
        let frame: Frame = self.stack[index];
        if redraw.has_shapes {
            let job = *self.jobs.get(redraw.ticket);
            let like: Frame = Frame {
                resume: self.stack.helper(Work::Shaped(redraw), index, frame.resume),
                depth: self.stack[job.origin.frame].depth,
                advice: self.advise(code, job.advice, Subgoal::Inputs { refusals: tries }),
                ..frame
            };
            self.scratch.holes = holes;
            return self.fill_holes(code, job.origin, like);
        }
        let may_wander: bool = tries > 0 || self.may_be_gauged(code, redraw.ticket);
        let held: Vec<(Scalar, Int)> = match may_wander || redraw.most_tries == SCALAR_TRIES {
            true => self.held_by(code, redraw.ticket),
            false => Vec::new(),
        };
        // What a test holds, such as a state, mostly decides which few values it accepts.
        if may_wander
            && held.is_empty()
            && (1..=MOST_WANDERERS).contains(&holes.len())
            && Heuristic::Wandering.is_on()
        {
            return Ok((self.stack).helper(Work::Wander(redraw, tries), index, frame.resume));
        }
        let holes: Vec<TypedTerm> = self.scalars_among(code, holes)?;
        self.draw_scalars(code, &holes, (redraw.ticket, tries), &held)?;
        self.await_verdict(code, index, redraw)
    }

    /// In the order in which to draw them.
    pub(super) fn scalars_among(
        &mut self,
        code: &Code,
        mut holes: Vec<TypedTerm>,
    ) -> Flow<Vec<TypedTerm>> {
        holes.retain(|&(_, ty)| code.program.types.scalar(ty).is_some());
        self.put_factors_first(code, &mut holes)?;
        Ok(holes)
    }

    pub(super) fn draw_scalars(
        &mut self,
        code: &Code,
        holes: &[TypedTerm],
        (ticket, tries): (Ticket, u32),
        held: &[(Scalar, Int)],
    ) -> Flow<()> {
        for &(hole, ty) in holes {
            let hole: Cell = self.heap.resolve_scalar(hole);
            if hole.is(Tag::Ref) {
                let domain: Domain = self.domain(code, hole, ty);
                let request: Request<'_> = Request {
                    hole,
                    domain: &domain,
                    tried: tries.into(),
                    neighbours: self.store.neighbours(&self.heap, &code.sums, hole),
                    occasion: Occasion::Test(held, self.jobs.get(ticket).advice),
                };
                match self.strategy.value(request) {
                    Draw::Value(key) if domain.contains(key) => self.assign(code, hole, key)?,
                    _ => return Err(Break::Fail),
                }
            }
        }
        Ok(())
    }

    /// Lets the test run, now that its inputs have values.
    pub(super) fn await_verdict(
        &mut self,
        code: &Code,
        frame: FrameIx,
        redraw: Redraw,
    ) -> Flow<Point> {
        let resume: Point = self.stack[frame].resume;
        let next: Point = (self.stack).helper(Work::Passed(redraw.outermost), frame, resume);
        self.wake(code, next)
    }

    /// The scalars that are already in what a test reads.
    fn held_by(&mut self, code: &Code, ticket: Ticket) -> Vec<(Scalar, Int)> {
        let mut held: Vec<(Scalar, Int)> = Vec::new();
        for read in self.reads_of(code, ticket) {
            let walk = &mut self.scratch.walk;
            walk.push(read);
            for _ in 0..HELD_PARTS {
                let Some((term, ty)) = walk.next(&mut self.heap) else {
                    break;
                };
                held.extend(code.program.types.scalar(ty).zip(self.heap.int_value(term)));
                walk.enter(&self.heap, code, (term, ty));
            }
            walk.clear();
        }
        held
    }

    pub(super) fn shaped(&mut self, code: &Code, at: Point, redraw: Redraw) -> Flow<Point> {
        let frame: Frame = self.stack[at.frame];
        if self.jobs.has_started(&self.heap, redraw.ticket) {
            return Ok(self.passed(at, redraw.outermost));
        }
        self.skip_choices(redraw.outermost.choice as usize + 1);
        let scalars: Redraw = Redraw {
            has_shapes: false,
            most_tries: SCALAR_TRIES,
            ..redraw
        };
        let like: Frame = Frame {
            kind: Kind::Helper,
            phase: Phase::Certified,
            ..frame
        };
        self.stack.push_work(like, Work::Redraw(scalars));
        self.redraw(code, 0)
    }

    pub(super) fn passed(&mut self, at: Point, Passed { choice, most_tries }: Passed) -> Point {
        self.skip_choices(choice as usize + 1);
        // A backjump may have dropped it.
        if let Some(kept) = self.stack.choices.get_mut(choice as usize)
            && let Alternative::Redraw(tries) = &mut kept.alternative
        {
            *tries = most_tries.saturating_sub(SPARE_TRIES).max(*tries);
        }
        self.stack[at.frame].resume
    }
}
