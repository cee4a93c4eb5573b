//! Choices in which the strategy or the user's certificate has a say.

use super::Machine;
use super::agenda::Floors;
use super::choice::Alternative;
use super::context::Hypotheses;
use super::counted::counts_down;
use super::flow::{Break, Flow};
use super::frame::{Frame, FrameIx, Kind, Phase, Point, Taken};
use super::strategy::{Advice, Candidate, Decision, Repeat, Subgoal};
use crate::ablation::Heuristic;
use crate::analysis::{Accessor, Cost, Growth, Latitude};
use crate::cert::Side;
use crate::code::{BLOCK, Block, Clause, Code, Op, Pc, Probe, Procedure, Rest, Site, Slot};
use crate::fpc::{self, Inference, Step};
use crate::lean::Each;
use crate::rules::Library;
use crate::term::{Addr, Cell, Mark, Scope, Tag};
use crate::types::Int;

impl Machine {
    pub(super) fn advise(&mut self, code: &Code, parent: Advice, subgoal: Subgoal<'_>) -> Advice {
        let (strategy, view) = self.strategy_and_view(code);
        strategy.advise(&view, parent, subgoal)
    }

    /// Starts on a premise, whose frame still has the advice of its rule.
    #[inline(never)]
    pub(super) fn enter_guided(
        &mut self,
        code: &Code,
        mut frame: Frame,
        site: &Site,
    ) -> Flow<Point> {
        let procedure: &Procedure = code.procedure(frame.relation);
        if let Some(accessor) = &procedure.accessor
            && self.mode.schedule.guesses_measures
            && Heuristic::Accessors.is_on()
        {
            // If that wakes other work, the call is made anew after it.
            let next: Point = self.keep_above_leaf(code, accessor, &frame)?;
            if next != frame.origin {
                return Ok(next);
            }
        }
        let starts: bool = site.cost.growth != Growth::Recursive;
        if self.mode.schedule.defers_conditions && procedure.is_side_condition && starts {
            frame.agenda = self.jobs.last_agenda(&self.heap).or(frame.agenda);
        }
        let premise: Subgoal<'_> = Subgoal::Premise {
            relation: Some(frame.relation),
            site,
            may_wait: frame.agenda.is_some(),
        };
        frame.advice = self.advise(code, frame.advice, premise);
        self.push_goal(code, frame)?;
        if let Some(Library::Matches) = procedure.library {
            self.repeat_earlier_value(code);
        }
        let has_draws_due = || {
            self.may_have_settings(code, &frame)
                || self.open_counter(code, &frame, Floors::Due).is_some()
        };
        if frame.agenda.is_some() || (starts && has_draws_due()) {
            return self.offer_or_postpone(code, None);
        }
        self.offer_rules(code)
    }

    fn keep_above_leaf(&mut self, code: &Code, accessor: &Accessor, goal: &Frame) -> Flow<Point> {
        let field: Cell = self.heap.load(goal.slot(Slot::argument(accessor.at)));
        if !(field.is(Tag::Ref) || field.is(Tag::Small)) {
            return Ok(goal.origin);
        }
        self.budget.omissions.skipped = true;
        let limits: [Int; 2] = [accessor.of_leaf, accessor.scalar.range().1];
        let confined: Option<()> =
            (self.store).confine_to(&mut self.heap, field, accessor.scalar, limits);
        self.checked(confined)?;
        self.wake(code, goal.origin)
    }

    pub(super) fn branch(
        &mut self,
        code: &Code,
        at: Point,
        right: Pc,
        (costs, disjuncts): ([Cost; 2], [u32; 2]),
        rest: Rest,
    ) -> Flow<Point> {
        let mut frame: Frame = Frame {
            origin: at,
            kind: Kind::Branch,
            taken: Taken::numbered(0),
            ..self.stack[at.frame]
        };
        self.claim_if_due(frame.phase)?;
        self.burn(code)?;
        if !self.mode.is_guided || frame.phase != Phase::Certified {
            self.stack.push(frame);
            self.push_choice(self.choice_mark(), Alternative::Right(right));
            return Ok(at.next());
        }
        frame.advice = self.advise(code, frame.advice, Subgoal::Branch { rest });
        self.stack.push(frame);
        let start: usize = self.stack.candidates.len();
        let side =
            |side: usize| Candidate::new(Taken::numbered(side), costs[side], disjuncts[side]);
        self.stack.candidates.extend([0, 1].each(side));
        self.choose_candidate(code, start)
    }

    /// Lists the ways to prove the latest goal, and tries the one that the strategy likes best.
    pub(super) fn offer_rules(&mut self, code: &Code) -> Flow<Point> {
        if code.is_filler(self.stack.top().relation) {
            self.repeat_earlier_value(code);
        }
        let start: usize = self.list_candidates(code);
        self.choose_candidate(code, start)
    }

    fn repeat_earlier_value(&mut self, code: &Code) {
        let (strategy, view) = self.strategy_and_view(code);
        let Some(Repeat { source, excerpt }) = strategy.repeat(&view) else {
            return;
        };
        self.budget.omissions.skipped = true;
        let [hole, earlier]: [Cell; 2] = [self.stack.latest(), source]
            .each(|index| self.heap.load(self.stack[index].slot(Slot::argument(0))));
        let mark: Mark = self.heap.mark();
        let earlier: Cell = excerpt.map_or(earlier, |excerpt| {
            let home: Addr = self.heap.allocate(1);
            if let Some(end) = excerpt.write(&mut self.heap, earlier, home) {
                let rest: Cell = self.heap.variable(Scope::ROOT);
                self.heap.init(end, rest);
            }
            self.heap.load(home)
        });
        // It fails if the earlier value is still being made, around this hole.
        let is_repeated: bool =
            self.may_equal(code, hole, earlier) && self.heap.unify(hole, earlier);
        match self.heap.deref(earlier) {
            _ if is_repeated && self.heap.woken.is_empty() => {}
            // A test that it has woken is heard only after the goal's own step, so that must be no
            // choice. The index sees only what is in the slot itself.
            value if is_repeated && value.is(Tag::Node) => {
                (self.heap).init(self.stack.top().slot(Slot::argument(0)), value)
            }
            _ => self.heap.undo(mark),
        }
    }

    /// Whether no constraint objects at once, as a `!=` between the two would.
    fn may_equal(&mut self, code: &Code, hole: Cell, value: Cell) -> bool {
        if !hole.is(Tag::Ref) || self.heap.raw(hole.addr()).watch().is_none() {
            return true;
        }
        let mark: Mark = self.choice_mark();
        let holds: bool = self.heap.unify(hole, value)
            && self.store.propagate(&mut self.heap, &code.sums).is_some();
        // An error only spares this value, and a test that it woke must not run.
        self.store.abandon();
        self.undo(mark);
        holds
    }

    /// Adds the candidates for the latest goal, and returns where they start.
    pub(super) fn list_candidates(&mut self, code: &Code) -> usize {
        let frame: Frame = *self.stack.top();
        let procedure: &Procedure = code.procedure(frame.relation);
        let start: usize = self.stack.candidates.len();
        let mut list: Hypotheses = self.context_at(frame.slot(Slot::CONTEXT)).hypotheses;
        if procedure.assumable && !list.is_empty() && self.may_use_hypothesis(&frame) {
            while let Some(hypothesis) = list.pop(&self.heap) {
                self.heap.tick(1);
                if hypothesis.available
                    && hypothesis.is_of(frame.relation)
                    && !(self.mode.schedule.is_random && self.clashes(hypothesis.atom, &frame))
                {
                    let taken: Taken = Taken::assumed(hypothesis.addr);
                    (self.stack.candidates).push(Candidate::new(taken, Cost::HYPOTHESIS, 1));
                }
            }
        }
        if self.mode.schedule.is_random && self.has_passed_its_end(procedure, &frame) {
            self.budget.omissions.skipped = true;
            return start;
        }
        let (mut blocks, mut first): (&[Block], usize) = (&procedure.blocks, 0);
        while let [block, rest @ ..] = blocks {
            let mut mask: u64 = self.rules_within(block, &frame, procedure.steps) & block.possible;
            let is_alone: bool =
                mask & mask.wrapping_sub(1) == 0 && self.stack.candidates.len() == start;
            // Only sizes by value, and goals that may wait, need to know if there is a real choice.
            let tries_head: bool = !is_alone
                && (self.mode.schedule.counts_first || frame.agenda.is_some())
                && self.heap.woken.is_empty();
            while mask != 0 {
                let rule: usize = first + mask.trailing_zeros() as usize;
                let clause: &Clause = &procedure.clauses[rule];
                mask &= mask - 1;
                if !self.mode.schedule.is_random || self.may_fit(clause, &frame, tries_head) {
                    let taken: Taken = Taken::numbered(rule);
                    let Latitude { forms, ignored } = clause.latitude;
                    let is_vague: bool = ignored != 0 && self.has_open_argument(&frame, ignored);
                    self.stack.candidates.push(Candidate {
                        forms,
                        is_vague,
                        ..Candidate::new(taken, clause.cost, clause.weight)
                    });
                }
            }
            (blocks, first) = (rest, first + BLOCK);
        }
        start
    }

    /// Whether any of the arguments that have a bit is unknown.
    fn has_open_argument(&self, goal: &Frame, bits: u8) -> bool {
        let is_open = |at: u32| self.heap.load(goal.slot(Slot::argument(at))).is(Tag::Ref);
        (0..u8::BITS).any(|at| bits >> at & 1 == 1 && is_open(at))
    }

    /// Lookahead: whether the tops of its arguments tell an atom from the goal. Deep under binders
    /// most hypotheses are told so, and drawing them one by one would take quadratic time.
    #[inline]
    fn clashes(&self, atom: Cell, goal: &Frame) -> bool {
        (0..atom.arity()).any(|at| {
            let wanted: Cell = self.heap.load(goal.slot(Slot::argument(at)));
            self.heap.arg(atom, at).clashes_with(wanted)
        })
    }

    /// The least and the greatest value that a scalar argument may have, if anything says.
    #[inline]
    fn limits_of(&self, goal: &Frame, position: u32) -> Option<[Int; 2]> {
        let argument: Cell = self.heap.load(goal.slot(Slot::argument(position)));
        self.store.limits_of(&self.heap, argument)
    }

    /// Lookahead: whether an accumulator is beyond the result that it has to meet.
    #[inline]
    fn has_passed_its_end(&self, procedure: &Procedure, goal: &Frame) -> bool {
        procedure.recursion.gap.is_some_and(|[rising, falling]| {
            let limits = self
                .limits_of(goal, rising)
                .zip(self.limits_of(goal, falling));
            limits.is_some_and(|([least, _], [_, greatest])| least > greatest)
        })
    }

    /// Lookahead: whether the rule's ranges and head allow the goal. A choice among rules of which
    /// only one fits is no choice, and a rule whose ranges do not fit might descend for ever.
    #[inline]
    fn may_fit(&mut self, clause: &Clause, goal: &Frame, tries_head: bool) -> bool {
        let overlaps = |&(position, [least, greatest]): &(u32, [Int; 2])| {
            (self.limits_of(goal, position))
                .is_none_or(|[low, high]| least <= high && low <= greatest)
        };
        if !(matches!(*clause.ranges, []) || clause.ranges.iter().all(overlaps)) {
            return false;
        }
        let mut probes: &[Probe] = if tries_head { &clause.probes } else { &[] };
        while let [probe, rest @ ..] = probes {
            if !probe.passes(&mut self.heap, goal.base) {
                return false;
            }
            probes = rest;
        }
        true
    }

    /// Has the candidates from `start` on ranked, and tries the first.
    pub(super) fn choose_candidate(&mut self, code: &Code, start: usize) -> Flow<Point> {
        if self.observer.has_custom() {
            self.apply_preferences(code, start);
        }
        let offered: usize = self.stack.candidates.len();
        let mut candidates: Vec<Candidate> = std::mem::take(&mut self.stack.candidates);
        let (strategy, view) = self.strategy_and_view(code);
        let mut unchecked: &mut [Candidate] = &mut candidates[start..];
        strategy.rank(&view, unchecked);
        while let [first, rest @ ..] = unchecked {
            if first.tier == Candidate::OMITTED {
                (candidates.extract_if(start.., |it| it.tier == Candidate::OMITTED)).count();
                self.budget.omissions.skipped = true;
                break;
            }
            unchecked = rest;
        }
        self.stack.candidates = candidates;
        self.try_candidates(code, start, offered > start + 1)
    }

    /// Lets the user's certificate rank and weigh the candidates. A weight of zero is a refusal.
    fn apply_preferences(&mut self, code: &Code, start: usize) {
        let frame: Frame = *self.stack.top();
        let Some(custom) = self.observer.custom(&self.heap) else {
            return;
        };
        for candidate in &mut self.stack.candidates[start..] {
            if let Some(alternative) = describe(code, &frame, candidate.taken) {
                let (rank, weight): (i32, Option<u32>) = custom.preference(&alternative);
                (candidate.rank, candidate.is_reweighed) = (rank, weight.is_some());
                candidate.weight = weight.map_or(candidate.weight, u64::from);
            }
        }
        (self
            .stack
            .candidates
            .extract_if(start.., |it| it.weight == 0))
        .count();
    }

    pub(super) fn try_candidates(
        &mut self,
        code: &Code,
        start: usize,
        was_free: bool,
    ) -> Flow<Point> {
        let frame: Frame = *self.stack.top();
        let mark: Mark = match self.stack.candidates.len() > start + 1 {
            true => self.choice_mark(),
            false => self.heap.mark(),
        };
        while self.stack.candidates.len() > start {
            let last: usize = self.stack.candidates.len() - 1;
            let has_alternative: bool = last > start;
            let picked: usize = match has_alternative {
                true => start + self.strategy.pick(&self.stack.candidates[start..]),
                false => start,
            };
            let candidates: &mut [Candidate] = &mut self.stack.candidates;
            let Candidate { taken, cost, .. } = candidates[picked];
            match self.mode.schedule.is_random {
                true => candidates[picked] = candidates[last],
                false => candidates.copy_within(picked + 1.., picked),
            }
            self.stack.candidates.truncate(last);
            if let Some(steps) = self.matches(code, &frame, taken, mark) {
                let decision: Decision = Decision {
                    taken,
                    cost,
                    was_free,
                    has_alternative,
                    builds: matches!(frame.kind, Kind::Branch) || self.heap.has_changed_since(mark),
                };
                let is_counted: bool =
                    decision.builds && counts_down(code, &self.heap, &frame, taken);
                if self.is_admitted(code, &frame, taken, decision)
                    && (!is_counted || self.affords_counted_step(code, &frame))
                {
                    if has_alternative {
                        self.push_choice(mark, Alternative::Candidates(start as u32));
                    }
                    return self.take(code, &frame, taken, steps);
                }
            }
            self.heap.undo(mark);
        }
        Err(Break::Fail)
    }

    /// The steps that the candidate takes, if it fits. `mark` is the heap as it is now.
    fn matches(&mut self, code: &Code, frame: &Frame, taken: Taken, mark: Mark) -> Option<u32> {
        match (taken.hypothesis(), taken.number()) {
            (Some(hypothesis), _) => self
                .use_hypothesis(hypothesis, frame.slot(Slot::argument(0)))
                .then_some(1),
            (_, Some(rule)) if frame.is_goal() => {
                let procedure: &Procedure = code.procedure(frame.relation);
                match self.match_head(&procedure.clauses[rule], frame.base) {
                    true => self.price(procedure, &procedure.clauses[rule], mark),
                    false => None,
                }
            }
            _ => Some(0),
        }
    }

    fn is_admitted(
        &mut self,
        code: &Code,
        frame: &Frame,
        taken: Taken,
        decision: Decision,
    ) -> bool {
        if self.observer.has_custom()
            && let Some(alternative) = describe(code, frame, taken)
            && !self.consult(Inference::Chosen(alternative))
        {
            return false;
        }
        let (strategy, view) = self.strategy_and_view(code);
        let is_accepted: bool = strategy.accepts(&view, decision);
        self.budget.omissions.skipped |= !is_accepted;
        is_accepted
    }

    /// Goes on with a candidate that has been matched.
    fn take(&mut self, code: &Code, frame: &Frame, taken: Taken, steps: u32) -> Flow<Point> {
        let index: FrameIx = self.stack.latest();
        let Some(number) = taken.number() else {
            let next: Point = self.record_step(taken, steps, None);
            return self.wake_if_woken(code, next);
        };
        if let Kind::Branch = frame.kind
            && let Op::Or { right, .. } = &code.instructions[frame.origin.pc].op
        {
            self.stack[index].taken = taken;
            return Ok([frame.origin.next(), frame.origin.at(*right)][number]);
        }
        let procedure: &Procedure = code.procedure(frame.relation);
        let clause: &Clause = &procedure.clauses[number];
        let body: Option<Pc> = (self.mode.is_observed || !clause.is_fact).then_some(clause.body);
        let mut next: Point = self.record_step(taken, steps, body);
        if clause.is_contended && self.mode.schedule.cooperates && frame.agenda.is_none() {
            next.frame = self.open_agenda(index);
        }
        self.wake_if_woken(code, next)
    }
}

/// A candidate as the user's certificate sees it. It does not see the rules that are no step.
fn describe<'a>(code: &'a Code, frame: &Frame, taken: Taken) -> Option<fpc::Alternative<'a>> {
    if frame.kind == Kind::Branch {
        return Some(fpc::Alternative::Side(
            [Side::Left, Side::Right][taken.number()?],
        ));
    }
    (code.procedure(frame.relation).steps > 0).then(|| {
        fpc::Alternative::Step(Step {
            relation: &code.program.relations[frame.relation].name,
            rule: taken.number(),
            depth: frame.depth as usize - 1,
        })
    })
}
