//! Proving an atom: by a hypothesis, or by each rule that the index and the limits allow.

use super::choice::Alternative;
use super::context::Hypotheses;
use super::frame::{Frame, FrameIx, Kind, Phase, Point, Taken};
use super::machine::Machine;
use crate::code::{BLOCK, Block, Code, Cost, Pc, Procedure, Site, Slot, Template};
use crate::error::ErrorKind;
use crate::rules::RelIx;
use crate::term::{Addr, Cell, Mark, Tag};

/// The depth at which [`Phase::Settling`] stops; it starts nearer or farther to set its bound.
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
    ) -> Option<Point> {
        let caller: Addr = self.frames[at.frame].base;
        let procedure: &Procedure = code.procedure(relation);
        if self.frames[at.frame].phase == Phase::Free && procedure.is_direct && !self.recording {
            return self.call_directly(code, at, context, relation, args, site);
        }
        let base: Addr = self.heap.allocate(procedure.slots);
        self.heap.init(base + Slot::CONTEXT.0, context);
        for (position, arg) in (0..).zip(args) {
            let term: Cell = self.build(arg, caller);
            self.heap.init(base + Slot::argument(position).0, term);
        }
        self.enter(code, at, relation, base, site)
    }

    /// The atom that a goal or relation makes with further arguments.
    pub(super) fn complete_atom(
        &mut self,
        head: Cell,
        args: &[Template],
        base: Addr,
    ) -> Option<Cell> {
        let head: Cell = self.heap.resolve(head);
        if !head.is(Tag::Node) {
            let message: &str = "cannot decide: a goal or relation is used before it is known";
            return self.fail_with(ErrorKind::CannotDecide, message.to_owned());
        }
        if args.is_empty() {
            return Some(head);
        }
        let mut terms: Vec<Cell> = (0..head.arity())
            .map(|position| self.heap.arg(head, position))
            .collect();
        terms.extend(args.iter().map(|arg| self.build(arg, base)));
        Some(self.heap.node(head.ctor(), &terms))
    }

    #[inline(never)]
    pub(super) fn call_atom(
        &mut self,
        code: &Code,
        at: Point,
        context: Cell,
        atom: Cell,
        site: &Site,
    ) -> Option<Point> {
        let relation: RelIx = RelIx::of_ctor(atom.ctor());
        let base: Addr = self.heap.allocate(code.procedure(relation).slots);
        self.heap.init(base + Slot::CONTEXT.0, context);
        for position in 0..atom.arity() {
            self.heap.init(
                base + Slot::argument(position).0,
                self.heap.arg(atom, position),
            );
        }
        self.enter(code, at, relation, base, site)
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
    ) -> Option<Point> {
        if !self.heap.woken.is_empty() {
            // Building the arguments woke something. If that has work to do, the call is made anew.
            let next: Point = self.wake(code, at)?;
            if next != at {
                return Some(next);
            }
        }
        let caller: &Frame = &self.frames[at.frame];
        let mut frame: Frame = Frame {
            resume: if site.last { caller.resume } else { at.next() },
            origin: at,
            base,
            relation,
            depth: caller.depth,
            reserve: Cost::add(caller.reserve, site.rest.least_steps),
            kind: Kind::Goal,
            ..*caller
        };
        if self.guided && frame.phase == Phase::Certified {
            frame.advice = self.advise_call(at.frame, relation, site);
        }
        self.prove(code, frame)
    }

    /// Pushes the frame of a goal, and tries the first way to prove it.
    #[inline(always)]
    pub(super) fn prove(&mut self, code: &Code, mut frame: Frame) -> Option<Point> {
        let procedure: &Procedure = code.procedure(frame.relation);
        self.claim_if_due(frame.phase)?;
        frame.depth += procedure.steps;
        self.frames.push(frame);
        self.burn(code)?;
        if self.guided && frame.phase.is_guided() {
            return match frame.phase {
                Phase::Preview => self.preview_goal(code, procedure),
                _ => self.offer_rules(code, procedure),
            };
        }
        if procedure.assumable {
            return self
                .try_hypotheses(code, self.context_at(frame.slot(Slot::CONTEXT)).hypotheses);
        }
        let mask: u64 = self.rules_within(&procedure.blocks[0], &frame, procedure.steps);
        self.try_rules(code, procedure, frame.base, 0, mask)
    }

    /// The steps and height left for a goal, counting its own, if anything limits them.
    #[inline(always)]
    pub(super) fn room(&self, frame: &Frame, own_steps: u32) -> Option<(u32, u32)> {
        let above: u32 = frame.depth - own_steps;
        match frame.phase {
            Phase::Certified if self.bounded => {
                let steps: u32 = self
                    .limits
                    .steps
                    .saturating_sub(self.steps)
                    .saturating_sub(frame.reserve);
                Some((steps, self.limits.height.saturating_sub(above)))
            }
            Phase::Settling => Some((u32::MAX, SETTLING_DEPTH.saturating_sub(above))),
            _ => None,
        }
    }

    /// The rules of a block that might prove the goal within the limits.
    #[inline(always)]
    pub(super) fn rules_within(&mut self, block: &Block, frame: &Frame, own_steps: u32) -> u64 {
        let mut mask: u64 = block.all;
        for switch in &block.switches {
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
    fn note_cutoff(&mut self, phase: Phase) {
        match phase {
            Phase::Settling => self.cutoffs = self.cutoffs.wrapping_add(1),
            _ => self.pruned = true,
        }
    }

    /// Whether the limits leave the step that using a hypothesis takes.
    #[inline(always)]
    pub(super) fn may_use_hypothesis(&mut self, frame: &Frame) -> bool {
        let fits: bool = self
            .room(frame, 1)
            .is_none_or(|(steps, height)| steps > 0 && height > 0);
        if !fits {
            self.note_cutoff(frame.phase);
        }
        fits
    }

    #[inline(always)]
    pub(super) fn latest(&self) -> FrameIx {
        FrameIx::new(self.frames.len() - 1)
    }

    /// Tries the hypotheses in `list` for the latest goal, and then its rules.
    pub(super) fn try_hypotheses(&mut self, code: &Code, mut list: Hypotheses) -> Option<Point> {
        let frame: Frame = self.frames[self.latest()];
        let procedure: &Procedure = code.procedure(frame.relation);
        if !list.is_empty() && self.may_use_hypothesis(&frame) {
            let mark: Mark = self.heap.mark();
            while let Some(hypothesis) = self.next_hypothesis(&mut list) {
                if !hypothesis.available || !hypothesis.is_of(frame.relation) {
                    continue;
                }
                if self.use_hypothesis(hypothesis.addr, frame.slot(Slot::argument(0))) {
                    // The rules may all be ruled out, but asking would cost more than the choice.
                    self.push_choice(mark, Alternative::Hypotheses(list));
                    return self.commit(code, Taken::hypothesis(hypothesis.addr), 1, None);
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
    ) -> Option<Point> {
        let mark: Mark = self.heap.mark();
        loop {
            let more_blocks: bool = block as usize + 1 < procedure.blocks.len();
            while mask != 0 {
                let rule: usize = block as usize * BLOCK + mask.trailing_zeros() as usize;
                let clause = &procedure.clauses[rule];
                mask &= mask - 1;
                if self.match_head(clause, base) {
                    if mask != 0 || more_blocks {
                        self.push_choice(mark, Alternative::Rules { block, mask });
                    }
                    return self.commit(
                        code,
                        Taken::number(rule),
                        procedure.steps,
                        (self.observed || !clause.is_fact).then_some(clause.body),
                    );
                }
                self.heap.undo(mark);
            }
            more_blocks.then_some(())?;
            block += 1;
            mask = self.later_rules(procedure, block);
        }
    }

    #[cold]
    fn later_rules(&mut self, procedure: &Procedure, block: u32) -> u64 {
        let frame: Frame = self.frames[self.latest()];
        self.rules_within(&procedure.blocks[block as usize], &frame, procedure.steps)
    }

    /// Records what proves the latest goal, and goes on to its body if it has one.
    #[inline(always)]
    pub(super) fn commit(
        &mut self,
        code: &Code,
        taken: Taken,
        steps: u32,
        body: Option<Pc>,
    ) -> Option<Point> {
        let index: FrameIx = self.latest();
        let frame: &mut Frame = &mut self.frames[index];
        frame.taken = taken;
        if frame.phase == Phase::Certified {
            self.steps += steps;
        }
        let next: Point = body.map_or(frame.resume, |pc| Point { pc, frame: index });
        self.wake_if_woken(code, next)
    }
}
