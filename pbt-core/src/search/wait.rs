//! Goals that wait for ground terms: Rust blocks, `not`, and the sorting of sets.

use super::choice::Alternative;
use super::context::{Context, Hypothesis, Usage};
use super::frame::{Frame, FrameIx, Kind, Phase, Point};
use super::guide::Guide;
use super::machine::{Limits, Locals, Machine, Stop};
use crate::code::{Code, Op, Pc, Slot, Work};
use crate::constraint::{Constraint, Keys, Task};
use crate::convert::Exchange;
use crate::error::Error;
use crate::rules::Callee;
use crate::term::{Addr, Cell, Heap, Scope};
use crate::types::TypeIx;

/// In a negation's frame: the goal, the store's extent before it, and the number of choices.
const GOAL: Slot = Slot::argument(0);
const EXTENT: Slot = Slot::argument(1);
const CHOICES: Slot = Slot::argument(2);

impl Machine {
    /// Goes on to `next`, and pays for `wake` only if a binding woke something.
    #[inline(always)]
    pub(super) fn wake_if_woken(&mut self, code: &Code, next: Point) -> Option<Point> {
        if self.heap.woken.is_empty() {
            Some(next)
        } else {
            self.wake(code, next)
        }
    }

    /// Propagates, and puts the tasks that became ready before `next`.
    #[inline(never)]
    pub(super) fn wake(&mut self, code: &Code, mut next: Point) -> Option<Point> {
        let outcome: Option<()> = self.store.propagate(&mut self.heap, &code.sums);
        self.checked(outcome)?;
        if std::mem::take(&mut self.store.has_delayed)
            && next.pc != Pc::GUESS_NEXT
            && self.is_guided_at(next)
        {
            next = self.helper(Pc::GUESS_NEXT, next.frame, next, &[Cell::pair(0, 0)]);
        }
        while let Some(task) = self.store.ready.pop() {
            let slots: [Cell; 2] = [task.context, Cell::pair(task.site, task.base.0)];
            next = self.helper(Pc::RUN_TASK, next.frame, next, &slots);
            self.frames[next.frame].phase = Phase::Free;
        }
        Some(next)
    }

    fn is_guided_at(&self, point: Point) -> bool {
        self.frames[point.frame].phase == Phase::Certified && !matches!(self.guide, Guide::None)
    }

    /// Pushes a frame for the machine's own work, which starts at `pc` with these slots.
    pub(super) fn helper(&mut self, pc: Pc, like: FrameIx, resume: Point, slots: &[Cell]) -> Point {
        let base: Addr = self.heap.allocate(slots.len() as u32);
        for (offset, &cell) in (0..).zip(slots) {
            self.heap.init(base + offset, cell);
        }
        self.frames.push(Frame {
            resume,
            base,
            kind: Kind::Helper,
            ..self.frames[like]
        });
        Point {
            pc,
            frame: self.latest(),
        }
    }

    fn read(&self, reads: &[(Slot, TypeIx)], base: Addr) -> Vec<Cell> {
        reads
            .iter()
            .map(|(slot, _)| self.heap.load(base + slot.0))
            .collect()
    }

    pub(super) fn wait(
        &mut self,
        at: Point,
        mut context: Context,
        reads: &[(Slot, TypeIx)],
        work: &Work,
    ) -> Option<()> {
        let frame: Frame = self.frames[at.frame];
        if frame.phase == Phase::Preview {
            // Rust code may count on the premises before it.
            return Some(());
        }
        let mut terms: Vec<Cell> = self.read(reads, frame.base);
        match work {
            Work::Not(_, relevant) => {
                // The negation sees the hypotheses as they are now, whenever it runs.
                let matters = |hypothesis: &Hypothesis| {
                    hypothesis.available
                        && relevant.iter().any(|&relation| hypothesis.is_of(relation))
                };
                let kept: Vec<Hypothesis> = self.hypotheses(context).filter(matters).collect();
                context = Context {
                    scope: context.scope,
                    ..Context::default()
                };
                for hypothesis in kept.iter().rev() {
                    context = self.assume(context, hypothesis.atom, hypothesis.usage, at.frame);
                    terms.push(hypothesis.atom);
                }
            }
            // Drawing keys and sorting them is quick, but would enumerate a set once for each order.
            &Work::Collect(set, keys)
                if frame.phase != Phase::Certified || matches!(self.guide, Guide::None) =>
            {
                self.heap
                    .unify(Cell::reference(frame.slot(set)), terms[0])
                    .then_some(())?;
                return self.store.post(
                    &mut self.heap,
                    Constraint::Ascending {
                        previous: None,
                        list: terms[0],
                        keys,
                    },
                );
            }
            Work::Collect(..) | Work::Rust(..) => {}
        }
        let task: Task = Task {
            site: at.pc.0,
            base: frame.base,
            context: context.cell(),
        };
        let terms: Cell = self.heap.list(&terms);
        self.store
            .post(&mut self.heap, Constraint::Wait(terms, task))
    }

    pub(super) fn run_task(
        &mut self,
        code: &Code,
        locals: &Locals<'_>,
        at: Point,
    ) -> Option<Point> {
        let frame: Frame = self.frames[at.frame];
        let context: Context = self.context_at(frame.slot(Slot::CONTEXT));
        let (site, base): (u32, u32) = self.heap.raw(frame.slot(Slot::argument(0))).halves();
        if Pc(site) == Pc::RUN_TASK {
            return self.resume_preview(code, frame, Addr(base));
        }
        let (reads, work) = work_at(code, site);
        let args: Vec<Cell> = self.read(reads, Addr(base));
        let (slot, result): (Slot, Cell) = match *work {
            Work::Not(relation, _) => {
                let goal: Cell = self.heap.node(relation.as_ctor(), &args);
                return Some(self.helper(
                    Pc::NEGATE,
                    at.frame,
                    frame.resume,
                    &[context.cell(), goal, Cell::NIL, Cell::NIL],
                ));
            }
            Work::Collect(slot, keys) => (slot, self.collect(args[0], keys)),
            Work::Rust(callee, slot, _) => {
                match self.call_rust(code, locals, callee, context.scope, &args) {
                    Ok(result) => (slot, result),
                    Err(error) => {
                        self.error = Some(error);
                        return None;
                    }
                }
            }
        };
        self.heap
            .unify(Cell::reference(Addr(base) + slot.0), result)
            .then_some(())?;
        self.wake(code, frame.resume)
    }

    pub(crate) fn call_rust(
        &mut self,
        code: &Code,
        locals: &Locals<'_>,
        callee: Callee,
        scope: Scope,
        args: &[Cell],
    ) -> Result<Cell, Error> {
        let mut exchange: Exchange<'_> =
            Exchange::new(&mut self.heap, &code.program.types, scope, args);
        match callee {
            Callee::Static(hook) => hook(&mut exchange),
            Callee::Local(index) => locals[index as usize](&mut exchange),
        }
    }

    /// The set or map of a ground list's elements; of equal keys, the first.
    fn collect(&mut self, mut list: Cell, keys: Keys) -> Cell {
        let mut entries: Vec<(Cell, Cell)> = Vec::new();
        while self.heap.resolve(list) != Cell::NIL {
            list = self.heap.resolve(list);
            let element: Cell = self.heap.resolve_arg(list, 0);
            entries.push((
                if keys.paired {
                    self.heap.arg(element, 0)
                } else {
                    element
                },
                element,
            ));
            list = self.heap.arg(list, 1);
        }
        entries.sort_by(|a, b| self.heap.compare(a.0, b.0));
        entries.dedup_by(|a, b| self.heap.compare(a.0, b.0).is_eq());
        self.heap
            .list(&entries.iter().map(|entry| entry.1).collect::<Vec<Cell>>())
    }

    /// Starts on a negated goal, leaving the way on as the last thing to try.
    pub(super) fn negate(&mut self, at: Point) -> Option<Point> {
        let frame: Frame = self.frames[at.frame];
        let extent = self.store.extent();
        self.heap.init(
            frame.slot(EXTENT),
            Cell::pair(extent.watches, extent.constraints),
        );
        self.heap.init(
            frame.slot(CHOICES),
            Cell::pair(0, self.choices.len() as u32),
        );
        self.push_choice(self.heap.mark(), Alternative::Resume(frame.resume));
        Some(at.next())
    }

    pub(super) fn refuted(&mut self, at: Point) -> Option<Point> {
        self.cut(
            self.heap
                .raw(self.frames[at.frame].slot(CHOICES))
                .halves()
                .1 as usize,
        );
        None
    }

    /// Whether a ground atom has no proof from these hypotheses, outermost first and marked if
    /// linear. `build` makes them on this machine's heap.
    pub(crate) fn refutes(
        &mut self,
        code: &Code,
        locals: &Locals<'_>,
        build: impl FnOnce(&mut Heap) -> (Scope, Cell, Vec<(Cell, bool)>),
    ) -> Result<bool, Error> {
        self.clear(Limits::NONE);
        self.refuel();
        self.frames[0].phase = Phase::Free;
        let (scope, atom, hypotheses) = build(&mut self.heap);
        let mut context: Context = Context {
            scope,
            ..Context::default()
        };
        for (hypothesis, linear) in hypotheses {
            context = self.assume(context, hypothesis, Usage::of(linear), FrameIx(0));
        }
        let mut slots: [Cell; 4] = [context.cell(); 4];
        slots[GOAL.index()] = atom;
        let done: Point = Point {
            pc: Pc::SOLUTION,
            frame: FrameIx(0),
        };
        self.point = Some(self.helper(Pc::NEGATE, done.frame, done, &slots));
        Ok(self.run(code, locals)? == Stop::Solution)
    }
}

/// What the task numbered `site` reads and does.
pub(super) fn work_at(code: &Code, site: u32) -> (&[(Slot, TypeIx)], &Work) {
    match &code.instructions[Pc(site)].op {
        Op::Wait(reads, work) => (reads, work),
        _ => unreachable!("a task is numbered by its instruction"),
    }
}
