//! Proving an atom: by a hypothesis, or by each rule that the index and the limits allow. This is
//! the paper's backchaining, with `height` and `sze` compiled to masks of rules.

use super::Machine;
use super::choice::Alternative;
use super::context::Hypotheses;
use super::flow::{Break, Flow, require};
use super::frame::{Frame, FrameIx, Kind, Phase, Point, Taken};
use super::terms;
use crate::analysis::Cost;
use crate::code::{BLOCK, Block, Code, Pc, Procedure, Site, Slot, Switch, Template};
use crate::rules::RelIx;
use crate::term::{Addr, Cell, Mark};

/// The depth at which [`Phase::Settling`] stops. To allow a height, it starts that far above.
pub(super) const SETTLING_DEPTH: u32 = 1 << 20;

impl Machine {
    #[inline(always)]
    pub(super) fn call(
        &mut self,
        code: &Code,
        at: Point,
        context: Cell,
        relation: RelIx,
        args: &[Template],
        site: &Site,
    ) -> Flow<Point> {
        let caller: Addr = self.stack[at.frame].base;
        let procedure: &Procedure = code.procedure(relation);
        if self.stack[at.frame].phase == Phase::Free
            && procedure.is_direct
            && !self.mode.keeps_frames
        {
            return self.call_directly(code, at, context, relation, args, site);
        }
        let base: Addr = self.heap.allocate(procedure.slots);
        self.heap.init(base + Slot::CONTEXT.0, context);
        let mut position: u32 = 0;
        while (position as usize) < args.len() {
            let term: Cell = self.build(&args[position as usize], caller);
            self.heap.init(base + Slot::argument(position).0, term);
            position += 1;
        }
        self.enter(code, at, relation, base, site)
    }

    pub(super) fn complete_atom(
        &mut self,
        head: Cell,
        args: &[Template],
        base: Addr,
    ) -> Flow<Cell> {
        match terms::complete_atom(&mut self.heap, head, args, base) {
            Some(atom) => Ok(atom),
            None => self.cannot_decide("a goal or relation is used before it is known"),
        }
    }

    #[inline(never)]
    pub(super) fn call_term(
        &mut self,
        code: &Code,
        at: Point,
        context: Cell,
        (head, args): (Cell, &[Template]),
        site: &Site,
    ) -> Flow<Point> {
        let caller: Addr = self.stack[at.frame].base;
        let head: Cell = self.complete_atom(head, &[], caller)?;
        let relation: RelIx = RelIx::of_ctor(head.ctor());
        let base: Addr = self.heap.allocate(code.procedure(relation).slots);
        self.heap.init(base + Slot::CONTEXT.0, context);
        for position in 0..head.arity() + args.len() as u32 {
            let argument: Cell = match position.checked_sub(head.arity()) {
                None => self.heap.arg(head, position),
                Some(further) => self.build(&args[further as usize], caller),
            };
            self.heap.init(base + Slot::argument(position).0, argument);
        }
        self.enter(code, at, relation, base, site)
    }

    /// New slots for a goal whose arguments stand in a row at `args`.
    pub(super) fn lay_out(&mut self, procedure: &Procedure, context: Cell, args: Addr) -> Addr {
        let base: Addr = self.heap.allocate(procedure.slots);
        self.heap.init(base + Slot::CONTEXT.0, context);
        for position in 0..procedure.arity {
            let argument: Cell = self.heap.load(args + position);
            self.heap.init(base + Slot::argument(position).0, argument);
        }
        base
    }

    /// Starts on the goal that the instruction at `at` has laid out at `base`.
    #[inline(always)]
    pub(super) fn enter(
        &mut self,
        code: &Code,
        at: Point,
        relation: RelIx,
        base: Addr,
        site: &Site,
    ) -> Flow<Point> {
        if !self.heap.woken.is_empty() {
            // Building the arguments woke something. If that has work to do, the call is made anew.
            let next: Point = self.wake(code, at)?;
            if next != at {
                return Ok(next);
            }
        }
        let caller: &Frame = &self.stack[at.frame];
        let frame: Frame = Frame {
            resume: if site.last { caller.resume } else { at.next() },
            origin: at,
            base,
            relation,
            reserve: Cost::add(caller.reserve, site.rest.least_steps),
            kind: Kind::Goal,
            ..*caller
        };
        if self.mode.is_guided && frame.phase == Phase::Certified {
            return self.enter_guided(code, frame, site);
        }
        self.prove_in_order(code, frame)
    }

    /// Pushes the frame of a goal that has its advice, and tries the first way to prove it.
    pub(super) fn prove(&mut self, code: &Code, frame: Frame) -> Flow<Point> {
        if self.mode.is_guided && frame.phase == Phase::Certified {
            self.push_goal(code, frame)?;
            return self.offer_rules(code);
        }
        self.prove_in_order(code, frame)
    }

    #[inline(always)]
    pub(super) fn push_goal(&mut self, code: &Code, mut frame: Frame) -> Flow<Frame> {
        self.claim_if_due(frame.phase)?;
        frame.depth += code.procedure(frame.relation).steps;
        self.stack.push(frame);
        self.burn(code)?;
        Ok(frame)
    }

    #[inline(always)]
    fn prove_in_order(&mut self, code: &Code, frame: Frame) -> Flow<Point> {
        let procedure: &Procedure = code.procedure(frame.relation);
        let frame: Frame = self.push_goal(code, frame)?;
        if procedure.assumable {
            let hypotheses: Hypotheses = self.context_at(frame.slot(Slot::CONTEXT)).hypotheses;
            return self.try_hypotheses(code, hypotheses);
        }
        let mask: u64 = self.rules_within(&procedure.blocks[0], &frame, procedure.steps);
        self.try_rules(code, procedure, frame.base, 0, mask)
    }

    /// The steps and height left for a goal, counting its own, if anything limits them.
    #[inline(always)]
    pub(super) fn room(&self, frame: &Frame, own_steps: u32) -> Option<(u32, u32)> {
        let above: u32 = frame.depth - own_steps;
        let budget = &self.budget;
        match frame.phase {
            Phase::Certified if budget.is_bounded => {
                let steps: u32 = budget.limits.steps.saturating_sub(budget.steps);
                Some((
                    steps.saturating_sub(frame.reserve),
                    budget.limits.height.saturating_sub(above),
                ))
            }
            Phase::Settling => Some((u32::MAX, SETTLING_DEPTH.saturating_sub(above))),
            _ => None,
        }
    }

    /// The rules of a block that might prove the goal within the limits.
    #[inline(always)]
    pub(super) fn rules_within(&mut self, block: &Block, frame: &Frame, own_steps: u32) -> u64 {
        let mut mask: u64 = block.all;
        let mut switches: &[Switch] = &block.switches;
        while let [switch, rest @ ..] = switches {
            switches = rest;
            mask &= switch.allows(self.heap.raw(frame.slot(switch.slot)));
        }
        if let Some((steps, height)) = self.room(frame, own_steps) {
            let fitting: u64 = mask & block.within(steps, height);
            if fitting != mask & block.possible {
                self.note_cutoff(frame.phase);
            }
            return fitting;
        }
        mask
    }

    #[inline(always)]
    pub(super) fn note_cutoff(&mut self, phase: Phase) {
        match phase {
            Phase::Settling => self.budget.cutoffs = self.budget.cutoffs.wrapping_add(1),
            _ => self.budget.omissions.pruned = true,
        }
    }

    /// Whether the limits leave the step that using a hypothesis takes.
    #[inline(always)]
    pub(super) fn may_use_hypothesis(&mut self, frame: &Frame) -> bool {
        let fits: bool =
            (self.room(frame, 1)).is_none_or(|(steps, height)| steps > 0 && height > 0);
        if !fits {
            self.note_cutoff(frame.phase);
        }
        fits
    }

    /// Tries the hypotheses in `list` for the latest goal, and then its rules.
    pub(super) fn try_hypotheses(&mut self, code: &Code, mut list: Hypotheses) -> Flow<Point> {
        let frame: Frame = *self.stack.top();
        let procedure: &Procedure = code.procedure(frame.relation);
        if !list.is_empty() && self.may_use_hypothesis(&frame) {
            let mark: Mark = self.choice_mark();
            while let Some(hypothesis) = list.pop(&self.heap) {
                if !hypothesis.available || !hypothesis.is_of(frame.relation) {
                    continue;
                }
                if self.use_hypothesis(hypothesis.addr, frame.slot(Slot::argument(0))) {
                    // The rules may all be ruled out, but asking would cost more than the choice.
                    self.push_choice(mark, Alternative::Hypotheses(list));
                    return self.commit(code, Taken::assumed(hypothesis.addr), 1, None);
                }
                self.heap.undo(mark);
            }
        }
        let mask: u64 = self.rules_within(&procedure.blocks[0], &frame, procedure.steps);
        self.try_rules(code, procedure, frame.base, 0, mask)
    }

    /// Tries the rules in `mask` for the latest goal, and then those of the later blocks.
    #[inline(always)]
    pub(super) fn try_rules(
        &mut self,
        code: &Code,
        procedure: &Procedure,
        base: Addr,
        mut block: u32,
        mut mask: u64,
    ) -> Flow<Point> {
        let mark: Mark = self.choice_mark();
        loop {
            let more_blocks: bool = block as usize + 1 < procedure.blocks.len();
            while mask != 0 {
                let rule: usize = block as usize * BLOCK + mask.trailing_zeros() as usize;
                let clause = &procedure.clauses[rule];
                mask &= mask - 1;
                if self.match_head(clause, base)
                    && let Some(steps) = self.price(procedure, clause, mark)
                {
                    if mask != 0 || more_blocks {
                        self.push_choice(mark, Alternative::Rules { block, mask });
                    }
                    let body: Option<Pc> =
                        (self.mode.is_observed || !clause.is_fact).then_some(clause.body);
                    return self.commit(code, Taken::numbered(rule), steps, body);
                }
                self.heap.undo(mark);
            }
            require(more_blocks)?;
            block += 1;
            mask = self.later_rules(procedure, block);
        }
    }

    #[cold]
    fn later_rules(&mut self, procedure: &Procedure, block: u32) -> u64 {
        let frame: Frame = *self.stack.top();
        self.rules_within(&procedure.blocks[block as usize], &frame, procedure.steps)
    }

    /// Records what proves the latest goal, and goes on to its body if it has one.
    #[inline(always)]
    fn commit(
        &mut self,
        code: &Code,
        taken: Taken,
        steps: u32,
        body: Option<Pc>,
    ) -> Result<Point, Break> {
        let next: Point = self.record_step(taken, steps, body);
        self.wake_if_woken(code, next)
    }

    /// As [`Machine::commit`], but leaves waking to the caller.
    #[inline(always)]
    pub(super) fn record_step(&mut self, taken: Taken, steps: u32, body: Option<Pc>) -> Point {
        let index: FrameIx = self.stack.latest();
        let frame: &mut Frame = &mut self.stack[index];
        frame.taken = taken;
        if frame.phase == Phase::Certified {
            self.budget.steps += steps;
        }
        body.map_or(frame.resume, |pc| Point { pc, frame: index })
    }
}
