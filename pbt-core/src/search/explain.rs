//! Why a goal has no proof: the attempt that got furthest, and the goals above it.
//!
//! The search runs twice: once to find that attempt, and once to stop just before it fails.

use super::frame::{Frame, FrameIx, Phase, Point};
use super::machine::{Limits, Locals, Machine, Stop};
use super::wait::work_at;
use crate::code::{Code, Op, Pc, Shown, Slot, Source, Template, Work};
use crate::error::Error;
use crate::proof::Line;
use crate::rules::{Operator, Place, RelIx};
use crate::term::{Addr, Cell, Scope};
use crate::text;
use crate::types::TypeIx;
use crate::value::{ExportMemo, Pool, Value};

/// The characters of one goal after which it is abridged.
const WIDTH: usize = 200;

/// Deeper chains keep this many goals at each end.
const ENDS: usize = 500;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Trace {
    /// How many instructions have been started.
    count: u64,
    /// The latest of them, and how far the proof had got; `None` inside a negation.
    current: Option<(usize, Point)>,
    /// The failure that got furthest, and its count.
    furthest: Option<((usize, Pc), u64)>,
    stop_at: Option<u64>,
}

impl Machine {
    pub(super) fn trace_step(&mut self, at: Point) -> Option<()> {
        let Some(trace) = &mut self.trace else {
            return Some(());
        };
        trace.count += 1;
        let is_outcome: bool = at.pc == Pc::RUN_TASK || at.pc == Pc::REFUTED;
        let outside_negation = |frame: FrameIx| self.frames[frame].phase == Phase::Certified;
        let counts: bool = outside_negation(if is_outcome {
            self.frames[at.frame].resume.frame
        } else {
            at.frame
        });
        trace.current = (counts || at.pc == Pc::SETTLE_NEXT).then_some((self.frames.len(), at));
        if trace.stop_at == Some(trace.count) {
            self.halt = Some(Stop::Interrupted);
            return None;
        }
        Some(())
    }

    pub(super) fn trace_failure(&mut self) {
        if let Some(trace) = &mut self.trace
            && let Some((frames, at)) = trace.current
            && trace
                .furthest
                .is_none_or(|(furthest, _)| (frames, at.pc) > furthest)
        {
            trace.furthest = Some(((frames, at.pc), trace.count));
        }
    }

    /// Explains why the loaded query, which has no proof, has none.
    pub(crate) fn explain(&mut self, code: &Code, locals: &Locals<'_>) -> Result<Vec<Line>, Error> {
        self.recording = true;
        let mut run = |trace: Trace| -> Result<Trace, Error> {
            self.trace = Some(trace);
            self.restart(code, Limits::NONE);
            self.refuel();
            let outcome: Result<Stop, Error> = self.run(code, locals);
            let trace: Trace = self.trace.take().unwrap_or_default();
            outcome.map(|_| trace)
        };
        let stop_at: Option<u64> = run(Trace::default())?.furthest.map(|(_, count)| count);
        let Some((_, at)) = run(Trace {
            stop_at,
            ..Trace::default()
        })?
        .current
        .filter(|_| stop_at.is_some()) else {
            return Ok(Vec::new());
        };
        Ok(Writer {
            code,
            machine: self,
            pool: Pool::default(),
            memo: ExportMemo::with_holes(),
        }
        .lines(at))
    }
}

struct Writer<'a> {
    code: &'a Code,
    machine: &'a mut Machine,
    pool: Pool,
    memo: ExportMemo,
}

impl Writer<'_> {
    fn lines(mut self, at: Point) -> Vec<Line> {
        let mut chain: Vec<FrameIx> = Vec::new();
        let mut index: FrameIx = at.frame;
        while index != FrameIx(0) {
            let frame: &Frame = &self.machine.frames[index];
            chain.extend(
                (frame.is_goal() && self.code.procedure(frame.relation).steps > 0).then_some(index),
            );
            index = if frame.is_goal() {
                frame.origin.frame
            } else {
                frame.resume.frame
            };
        }
        chain.reverse();
        let omitted: usize = chain.len().saturating_sub(2 * ENDS);
        chain.drain(chain.len().min(ENDS)..chain.len().min(ENDS) + omitted);
        let mut texts: Vec<(String, Option<Place>)> = chain
            .into_iter()
            .map(|index| self.ancestor(index))
            .collect();
        if omitted > 0 {
            texts.insert(ENDS, (format!("… {omitted} more goals"), None));
        }
        if let Some((root, _)) = texts.first_mut() {
            root.push_str(" has no proof");
        }
        texts.push((self.failure(at), None));
        (0..)
            .zip(texts)
            .map(|(depth, (text, place))| Line { depth, text, place })
            .collect()
    }

    fn ancestor(&mut self, index: FrameIx) -> (String, Option<Place>) {
        let frame: Frame = self.machine.frames[index];
        let relation = &self.code.program.relations[frame.relation];
        let args = (0..relation.parameters.len() as u32)
            .map(|position| Cell::reference(frame.slot(Slot::argument(position))));
        let scope: Scope = self.machine.context_at(frame.slot(Slot::CONTEXT)).scope;
        (
            self.atom(frame.relation, args.collect(), scope),
            relation
                .rules
                .get(frame.taken.index())
                .map(|rule| rule.place),
        )
    }

    fn failure(&mut self, at: Point) -> String {
        let frame: Frame = self.machine.frames[at.frame];
        let instruction = &self.code.instructions[at.pc];
        let scope = |machine: &Machine| machine.context_at(frame.slot(instruction.context)).scope;
        match (&instruction.op, &instruction.notes.source) {
            (Op::Call(relation, args, _), _) => {
                let args: Vec<Cell> = args
                    .iter()
                    .map(|arg| self.machine.build(arg, frame.base))
                    .collect();
                format!(
                    "{} matches no rule",
                    self.atom(*relation, args, scope(self.machine))
                )
            }
            (Op::CallTerm(callee, args, _), _) => {
                let head: Cell = self.machine.heap.load(frame.slot(*callee));
                let atom: Cell = self
                    .machine
                    .complete_atom(head, args, frame.base)
                    .unwrap_or(head);
                format!(
                    "{} matches no rule",
                    self.term(atom, self.code.goal_type, scope(self.machine))
                )
            }
            (Op::RunTask, _) => {
                let site: u32 = self
                    .machine
                    .heap
                    .raw(frame.slot(Slot::argument(0)))
                    .halves()
                    .0;
                match (
                    work_at(self.code, site).1,
                    &self.code.instructions[Pc(site)].notes.source,
                ) {
                    (Work::Rust(..), Source::Text(source)) => format!("{source} is false"),
                    _ => "the keys of a set or map do not fit".to_owned(),
                }
            }
            (Op::Refuted, _) => {
                let is_step = |frame: &Frame| {
                    frame.is_goal() && self.code.procedure(frame.relation).steps > 0
                };
                match self.machine.frames[at.frame.index()..]
                    .iter()
                    .position(is_step)
                {
                    Some(offset) => format!(
                        "not(..) is false: {} has a proof",
                        self.ancestor(FrameIx::new(at.frame.index() + offset)).0
                    ),
                    None => "not(..) is false".to_owned(),
                }
            }
            (Op::Spent, _) => {
                let context = self.machine.context_at(frame.slot(instruction.context));
                let atom: Cell = self
                    .machine
                    .hypotheses(context)
                    .next()
                    .map_or(Cell::NIL, |hypothesis| hypothesis.atom);
                format!(
                    "the linear hypothesis {} is never used",
                    self.term(atom, self.code.goal_type, context.scope)
                )
            }
            (_, Source::Infix(left, symbol, right)) => {
                let [left, right] = [left, right]
                    .map(|side| self.shown(side, frame.base, scope(self.machine), false));
                format!("{left} {symbol} {right} is false")
            }
            (Op::Fail, _) => "the goal `false` is reached".to_owned(),
            (Op::Ascending(..), _) => "the keys are not in rising order".to_owned(),
            (Op::Unify(..), _) => "the rule's head does not match".to_owned(),
            _ => "the constraints have no solution".to_owned(),
        }
    }

    fn shown(&mut self, shown: &Shown, base: Addr, scope: Scope, nested: bool) -> String {
        let (operator, sides): (Operator, &[Shown; 2]) = match shown {
            Shown::Arithmetic(operator, sides) => (*operator, sides),
            Shown::Term(template, ty) => return self.template(template, *ty, base, scope),
        };
        let [left, right] = sides
            .each_ref()
            .map(|side| self.shown(side, base, scope, true));
        let symbol: &str = operator.symbol();
        if nested {
            format!("({left} {symbol} {right})")
        } else {
            format!("{left} {symbol} {right}")
        }
    }

    fn template(&mut self, template: &Template, ty: TypeIx, base: Addr, scope: Scope) -> String {
        let term: Cell = self.machine.build(template, base);
        self.term(term, ty, scope)
    }

    fn export(&mut self, terms: Vec<Cell>, scope: Scope) -> (Vec<Value>, Vec<TypeIx>) {
        let heap = &mut self.machine.heap;
        let values: Vec<Value> = terms
            .into_iter()
            .filter_map(|term| heap.export(term, scope, &mut self.pool, &mut self.memo))
            .collect();
        (values, heap.scope_types(scope))
    }

    fn term(&mut self, term: Cell, ty: TypeIx, scope: Scope) -> String {
        let (values, scope) = self.export(vec![term], scope);
        text::print(
            &self.code.program,
            &self.pool,
            values[0],
            ty,
            &scope,
            Some(WIDTH),
        )
    }

    fn atom(&mut self, relation: RelIx, args: Vec<Cell>, scope: Scope) -> String {
        let (values, scope) = self.export(args, scope);
        text::print_atom(
            &self.code.program,
            &self.pool,
            relation,
            &values,
            &scope,
            Some(WIDTH),
        )
    }
}
