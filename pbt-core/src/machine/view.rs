//! Reading a search without steering it.

use std::ops::Range;

use super::Machine;
use super::budget::Budget;
use super::choice::{Alternative, Choice};
use super::context::{Context, Hypothesis};
use super::counted::has_known_length;
use super::frame::{Frame, FrameIx, Kind, Phase, Point};
use super::holes::simplify_holes;
use super::job::Jobs;
use super::label::Unlabelled;
use super::stack::{Stack, Work};
use super::strategy::Strategy;
use super::terms;
use crate::analysis::Growth;
use crate::code::{Clause, Code, Op, Pc, Routine, Slot, Template};
use crate::constraint::{Domain, Store, Successors};
use crate::error::{Error, ErrorKind};
use crate::rules::{VarIx, Variable};
use crate::term::{Addr, Cell, Heap, Mark, Scope, Tag, TypedTerm, Walk};
use crate::types::{Int, Scalar, TypeIx};
use crate::value::{ExportMemo, Pool, Value};

/// The frames and terms of a search. Reading a term may reduce it, which keeps its meaning.
pub(crate) struct View<'a> {
    code: &'a Code,
    heap: &'a mut Heap,
    store: &'a Store,
    stack: &'a Stack,
    jobs: &'a Jobs,
    budget: &'a Budget,
    fills_last: bool,
}

/// What the machine was about to fail at.
pub(crate) enum Obstacle {
    /// The instruction at that point.
    Instruction,
    /// The test of this instruction.
    Test(Pc),
    /// The goal of a `not` has a proof, which the frames after the point hold.
    Refuted,
}

#[inline]
pub(super) fn output(code: &Code, heap: &Heap, root: Addr, position: usize) -> TypedTerm {
    let query = &code.program.query;
    let variable = query.outputs[position];
    (
        heap.load(root + code.query.slot(variable).0),
        query.variables[variable].ty,
    )
}

impl Machine {
    #[inline(always)]
    pub(super) fn strategy_and_view<'a>(
        &'a mut self,
        code: &'a Code,
    ) -> (&'a mut dyn Strategy, View<'a>) {
        let view: View<'a> = View {
            code,
            heap: &mut self.heap,
            store: &self.store,
            stack: &self.stack,
            jobs: &self.jobs,
            budget: &self.budget,
            fills_last: self.mode.schedule.fills_last,
        };
        (&mut *self.strategy, view)
    }

    pub(crate) fn frames(&self) -> &[Frame] {
        self.stack.frames()
    }

    /// Lets `read` look at the search, which is afterwards as it was.
    pub(crate) fn read<T>(&mut self, code: &Code, read: impl FnOnce(&mut View<'_>) -> T) -> T {
        self.read_with_strategy(code, |_, view| read(view))
    }

    pub(crate) fn read_with_strategy<T>(
        &mut self,
        code: &Code,
        read: impl FnOnce(&dyn Strategy, &mut View<'_>) -> T,
    ) -> T {
        let mark: Mark = self.heap.mark();
        self.heap.meter.start_reading();
        let (strategy, mut view) = self.strategy_and_view(code);
        let result: T = read(strategy, &mut view);
        self.undo(mark);
        result
    }
}

impl<'a> View<'a> {
    #[inline(always)]
    pub(crate) fn code(&self) -> &'a Code {
        self.code
    }

    #[inline(always)]
    pub(crate) fn heap(&self) -> &Heap {
        self.heap
    }

    #[inline(always)]
    pub(crate) fn budget(&self) -> &Budget {
        self.budget
    }

    /// Whether `any` ran after all other goals, and not where it stands.
    pub(crate) fn fills_last(&self) -> bool {
        self.fills_last
    }

    /// Whether some test or disequation is waiting for a term.
    pub(crate) fn has_waiting_goals(&self) -> bool {
        self.store.waiting(0).next().is_some()
    }

    #[inline(always)]
    pub(crate) fn frames(&self) -> &'a [Frame] {
        self.stack.frames()
    }

    pub(crate) fn indices(&self) -> impl DoubleEndedIterator<Item = FrameIx> + use<> {
        (0..self.frames().len()).map(FrameIx::new)
    }

    #[inline(always)]
    pub(crate) fn frame(&self, index: FrameIx) -> &'a Frame {
        &self.stack[index]
    }

    #[inline(always)]
    pub(crate) fn latest(&self) -> FrameIx {
        self.stack.latest()
    }

    /// The frame of the rule in which a goal or disjunction stands.
    #[inline]
    pub(crate) fn parent(&self, index: FrameIx) -> FrameIx {
        self.owner(self.stack[index].origin.frame)
    }

    /// The frame of the rule that `index` runs. A contended body runs in a frame of its own.
    #[inline]
    fn owner(&self, index: FrameIx) -> FrameIx {
        match self.stack[index].kind {
            Kind::Body => self.stack[index].origin.frame,
            _ => index,
        }
    }

    /// The frame that `index` works for: its parent if it is a goal, and else the one it returns to.
    pub(crate) fn above(&self, index: FrameIx) -> FrameIx {
        match self.stack[index].kind {
            Kind::Goal | Kind::Body => self.parent(index),
            _ => self.stack[index].resume.frame,
        }
    }

    /// The rule, or the query, that a frame runs.
    pub(crate) fn rule_of(&self, index: FrameIx) -> Option<(&'a [Variable], &'a Clause)> {
        let (code, frame): (&'a Code, &Frame) = (self.code, &self.stack[index]);
        match frame.kind {
            Kind::Query => Some((&code.program.query.variables, &code.query)),
            Kind::Goal => frame.taken.number().map(|rule| {
                let variables: &[Variable] =
                    &code.program.relations[frame.relation].rules[rule].variables;
                (variables, &code.procedure(frame.relation).clauses[rule])
            }),
            _ => None,
        }
    }

    /// Whether the frame starts on a hole that `any` found, and not on a premise of a rule.
    pub(crate) fn fills_hole(&self, frame: &Frame) -> bool {
        frame.is_goal()
            && match self.code.instructions[frame.origin.pc].op {
                Op::Fill { .. } | Op::Wait(..) => true,
                // A setting of that premise.
                Op::Call(callee, ..) => {
                    callee != frame.relation && self.code.is_filler(frame.relation)
                }
                _ => false,
            }
    }

    /// Whether the latest frame is a goal or a `||` that speaks of a list of trees.
    pub(crate) fn is_choice_of_forest(&self) -> bool {
        let frame: &Frame = self.stack.top();
        match frame.kind {
            Kind::Goal => {
                self.code
                    .procedure(frame.relation)
                    .recursion
                    .outline
                    .has_forest
            }
            _ => matches!(
                self.code.instructions[frame.origin.pc].op,
                Op::Or {
                    has_forest: true,
                    ..
                }
            ),
        }
    }

    /// The fuel that is left, less the work that has not been paid for yet.
    pub(crate) fn fuel(&self) -> u64 {
        self.budget().fuel_after(self.heap().meter.ticks())
    }

    /// How many choice points lie above the first that could prove a step of a recursion, which has these
    /// frames, another way and go on.
    pub(crate) fn choices_since_way_of(&self, step: Range<FrameIx>) -> Option<usize> {
        let choices: &[Choice] = &self.stack.choices;
        let candidates_of = |at: usize| match choices.get(at).map(|it| it.alternative) {
            Some(Alternative::Candidates(start)) => Some(start as usize),
            _ => None,
        };
        let mut first: usize = choices.partition_point(|it| it.frame < step.start);
        if choices.get(first)?.frame == step.start {
            let end: Option<usize> = (first + 1..choices.len()).find_map(candidates_of);
            let left = &self.stack.candidates
                [candidates_of(first)?..end.unwrap_or(self.stack.candidates.len())];
            first += usize::from(left.iter().all(|it| it.cost.growth != Growth::Recursive));
        }
        (choices.get(first)?.frame < step.end).then(|| choices.len() - first - 1)
    }

    /// Whether more scalars than this have been given one of the few values in their window.
    pub(crate) fn has_samples_over(&self, count: usize) -> bool {
        let scalars: &[Unlabelled] = self.stack.unlabelled.items(self.heap);
        let mut samples = scalars.iter().filter(|it| it.has_window());
        // The others follow from these.
        let mut choices = self.frames().iter().filter(|it| it.kind == Kind::Label);
        scalars.len() > count && samples.nth(count).is_some() && choices.nth(count).is_some()
    }

    /// The greatest height in the certified part of the proof, and the most values that came before
    /// a scalar's own in its window.
    pub(crate) fn height_and_rank(&self) -> (u32, u32) {
        let certified = self.frames().iter().filter(|frame| frame.is_certified());
        certified.fold((0, 0), |(height, rank), frame| match frame.kind {
            Kind::Goal => (height.max(frame.depth), rank),
            Kind::Label => (height, rank.max(frame.taken.number().unwrap_or(0) as u32)),
            _ => (height, rank),
        })
    }

    /// The variables that got a value only to show that they have one. The case does not depend on it.
    pub(crate) fn settled(&self) -> Vec<Addr> {
        let first: Option<usize> =
            (self.frames().iter()).position(|it| it.phase == Phase::Settling);
        match first.map(|at| self.stack.work(FrameIx::new(at))) {
            Some(Work::Settle(settling)) => self.heap.changed_since(settling.mark).collect(),
            _ => Vec::new(),
        }
    }

    /// The scalars that `when` left open, if this is the frame that completes them.
    pub(crate) fn open_scalars(&self, index: FrameIx) -> Vec<TypedTerm> {
        let mut scalars: Vec<TypedTerm> = Vec::new();
        if self.stack[index].kind == Kind::Completion
            && let Work::Completion(completion) = self.stack.work(index)
        {
            let mut list: Cell = completion.scalars;
            while list != Cell::NIL {
                let rest: Cell = self.heap.arg(list, 1);
                let ty: TypeIx = TypeIx(self.heap.arg(rest, 0).small_value() as u32);
                scalars.push((self.heap.raw(list.addr()), ty));
                list = self.heap.arg(rest, 1);
            }
        }
        scalars
    }

    #[inline]
    pub(crate) fn argument(&self, goal: &Frame, position: u32) -> Cell {
        self.heap.load(goal.slot(Slot::argument(position)))
    }

    /// The least and the greatest value that a scalar may have, if anything says.
    pub(crate) fn limits(&self, term: Cell) -> Option<[Int; 2]> {
        self.store.limits_of(self.heap, term)
    }

    /// The query's output at `position`.
    pub(crate) fn output(&self, position: usize) -> TypedTerm {
        output(
            self.code,
            self.heap,
            self.stack[FrameIx::QUERY].base,
            position,
        )
    }

    /// Any variable of the query.
    pub(crate) fn variable(&self, variable: VarIx) -> TypedTerm {
        let slot: Addr = self.stack[FrameIx::QUERY].slot(self.code.query.slot(variable));
        (
            self.heap.load(slot),
            self.code.program.query.variables[variable].ty,
        )
    }

    /// Whether a dereferenced term is an unbound variable that nothing waits for.
    pub(crate) fn is_unconstrained(&self, term: Cell) -> bool {
        term.is(Tag::Ref) && self.heap.raw(term.addr()).watch().is_none()
    }

    /// The same, but tests and `!=`s may wait for it.
    pub(crate) fn is_only_vetoed(&self, term: Cell) -> bool {
        term.is(Tag::Ref) && self.store.is_only_vetoed(self.heap, term)
    }

    pub(crate) fn is_total(&self, hole: Cell) -> bool {
        (self.store).is_total(self.heap, &self.code.sums, self.heap.deref(hole))
    }

    pub(crate) fn cells_due(&self, rest: Cell) -> Option<u32> {
        self.store.cells_due(self.heap, rest)
    }

    pub(crate) fn successors(&self, hole: Cell) -> Successors {
        self.store.successors(self.heap, hole)
    }

    /// Whether the frame is a goal whose recursion is one chain, of a length that its arguments fix.
    pub(crate) fn has_known_length(&self, frame: &Frame) -> bool {
        has_known_length(self.code, self.heap, frame)
    }

    /// The domain of an unbound scalar, unless some constraint listens to it.
    pub(crate) fn lone_domain(&self, (hole, ty): TypedTerm) -> Option<Domain> {
        let scalar: Scalar = self.code.program.types.scalar(ty)?;
        let domain: Option<&Domain> = self.store.domain_of(self.heap, hole);
        (hole.is(Tag::Ref) && !self.store.has_listeners(self.heap, hole))
            .then(|| domain.copied().unwrap_or_else(|| Domain::of_type(scalar)))
    }

    /// The cell at the end of a chain of references: the identity of a variable, bound or not.
    pub(crate) fn home(&self, mut addr: Addr) -> Addr {
        while self.heap.raw(addr).is(Tag::Ref) {
            addr = self.heap.raw(addr).addr();
        }
        addr
    }

    /// The names in reach of the context in a slot.
    pub(crate) fn scope_at(&self, context: Addr) -> Scope {
        Context::of(self.heap.raw(context)).scope
    }

    fn hypotheses_at(&self, context: Addr) -> impl Iterator<Item = Hypothesis> + '_ {
        Context::of(self.heap.raw(context)).hypotheses(self.heap)
    }

    /// The atom of the innermost hypothesis of the context in a slot.
    pub(crate) fn innermost_hypothesis(&self, context: Addr) -> Option<Cell> {
        self.hypotheses_at(context)
            .next()
            .map(|hypothesis| hypothesis.atom)
    }

    /// The hypotheses of a goal's own relation, innermost first.
    pub(crate) fn hypotheses_for<'b>(&'b self, goal: &'b Frame) -> impl Iterator<Item = Addr> + 'b {
        let all = self.hypotheses_at(goal.slot(Slot::CONTEXT));
        all.filter(|hypothesis| hypothesis.is_of(goal.relation))
            .map(|hypothesis| hypothesis.addr)
    }

    /// The frame of the rule that assumed a hypothesis.
    pub(crate) fn assumed_by(&self, hypothesis: Addr) -> FrameIx {
        self.owner(Hypothesis::assumed_by(self.heap, hypothesis))
    }

    /// How many other hypotheses of the goal, from the same rule, are further in than this one.
    pub(crate) fn place_of(&self, goal: &Frame, hypothesis: Addr) -> u32 {
        let inner = self
            .hypotheses_for(goal)
            .take_while(|&other| other != hypothesis);
        inner
            .filter(|&other| self.assumed_by(other) == self.assumed_by(hypothesis))
            .count() as u32
    }

    pub(crate) fn obstacle(&self, at: Point) -> Obstacle {
        match (at.pc == Routine::Work.pc()).then(|| self.stack.work(at.frame)) {
            Some(Work::Job(ticket, _)) => Obstacle::Test(self.jobs.get(ticket).origin.pc),
            _ if at.pc == Routine::Refuted.pc() => Obstacle::Refuted,
            _ => Obstacle::Instruction,
        }
    }

    #[inline]
    pub(crate) fn resolve(&mut self, term: Cell) -> Cell {
        self.heap.resolve(term)
    }

    /// The term that a template stands for in a frame.
    pub(crate) fn build(&mut self, template: &Template, frame: &Frame) -> Cell {
        terms::build(self.heap, template, frame.base)
    }

    /// The atom that a goal or relation makes with further arguments, if it is known.
    pub(crate) fn complete_atom(
        &mut self,
        head: Cell,
        args: &[Template],
        frame: &Frame,
    ) -> Option<Cell> {
        terms::complete_atom(self.heap, head, args, frame.base)
    }

    pub(crate) fn export(
        &mut self,
        term: Cell,
        scope: Scope,
        pool: &mut Pool,
        memo: &mut ExportMemo,
    ) -> Option<Value> {
        self.heap.export(term, scope, pool, memo)
    }

    /// The value of a term. Its holes keep their simplest values for the rest of this reading.
    pub(crate) fn value(
        &mut self,
        term: TypedTerm,
        scope: Scope,
        pool: &mut Pool,
        memo: &mut ExportMemo,
    ) -> Result<Value, Error> {
        if let Some(value) = self.export(term.0, scope, pool, memo) {
            return Ok(value);
        }
        simplify_holes(self.code, self.heap, &mut Walk::default(), term)?;
        let value: Option<Value> = self.export(term.0, scope, pool, memo);
        self.check_reading()?;
        let message: &str = "cannot decide: a witness of the proof is not a value";
        value.ok_or_else(|| Error::new(ErrorKind::CannotDecide, message))
    }

    /// Fails if what has been read was too large to read whole.
    pub(crate) fn check_reading(&self) -> Result<(), Error> {
        self.heap.meter.check_reading()
    }
}
