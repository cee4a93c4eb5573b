//! Why a goal has no proof: the attempt that got furthest, and the goals above it.

use crate::code::{Code, Op, Shown, Slot, Source, Template, Test};
use crate::lean::Each;
use crate::machine::{Frame, FrameIx, Obstacle, Point, View};
use crate::proof::Line;
use crate::rules::{Operator, Place, RelIx};
use crate::term::{Cell, Scope};
use crate::text;
use crate::types::TypeIx;
use crate::value::{ExportMemo, Pool, Value};

/// The characters of one goal after which it is abridged.
const WIDTH: usize = 200;

/// Deeper chains keep this many goals at each end.
const ENDS: usize = 500;

/// For a search that has stopped just before it fails at `at`.
pub(crate) fn explain(view: &mut View<'_>, at: Point) -> Vec<Line> {
    let writer: Writer<'_, '_> = Writer {
        code: view.code(),
        view,
        pool: Pool::default(),
        memo: ExportMemo::with_holes(),
    };
    writer.lines(at)
}

struct Writer<'v, 'a> {
    code: &'a Code,
    view: &'v mut View<'a>,
    pool: Pool,
    memo: ExportMemo,
}

impl Writer<'_, '_> {
    fn is_step(&self, index: FrameIx) -> bool {
        let frame: &Frame = self.view.frame(index);
        frame.is_goal() && !self.code.program.relations[frame.relation()].transparent
    }

    fn is_library(&self, goal: FrameIx) -> bool {
        (self
            .code
            .procedure(self.view.frame(goal).relation())
            .library)
            .is_some()
    }

    fn lines(mut self, at: Point) -> Vec<Line> {
        let above = std::iter::successors(Some(at.frame), |&index| Some(self.view.above(index)));
        let inner = above.take_while(|&index| index != FrameIx::QUERY);
        let mut chain: Vec<FrameIx> = inner.filter(|&index| self.is_step(index)).collect();
        chain.reverse();
        // How a relation of the library works is none of the user's concern.
        chain.dedup_by(|inner, outer| self.is_library(*inner) && self.is_library(*outer));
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
        let frame: &Frame = self.view.frame(index);
        let relation = &self.code.program.relations[frame.relation()];
        let args = (0..relation.parameters.len() as u32)
            .map(|position| self.view.argument(frame, position));
        let scope: Scope = self.view.scope_at(frame.slot(Slot::CONTEXT));
        let rule = frame
            .taken()
            .number()
            .and_then(|rule| relation.rules.get(rule))
            .filter(|_| relation.library.is_none());
        (
            self.atom(frame.relation(), args.collect(), scope),
            rule.map(|rule| rule.place),
        )
    }

    fn failure(&mut self, at: Point) -> String {
        match self.view.obstacle(at) {
            Obstacle::Instruction => self.failed_instruction(at),
            Obstacle::Test(site) => match (
                &self.code.instructions[site].op,
                &self.code.instructions[site].notes.source,
            ) {
                (Op::Wait(_, Test::Rust(..)), Source::Text(source)) => format!("{source} is false"),
                _ => "the keys of a set or map do not fit".to_owned(),
            },
            Obstacle::Refuted => match self
                .view
                .indices()
                .skip(at.frame.index())
                .find(|&index| self.is_step(index))
            {
                Some(index) => format!("not(..) is false: {} has a proof", self.ancestor(index).0),
                None => "not(..) is false".to_owned(),
            },
        }
    }

    fn failed_instruction(&mut self, at: Point) -> String {
        let frame: &Frame = self.view.frame(at.frame);
        let instruction = &self.code.instructions[at.pc];
        let context = frame.slot(instruction.context);
        let scope: Scope = self.view.scope_at(context);
        match (&instruction.op, &instruction.notes.source) {
            (Op::Call(relation, args, _), _) => {
                let args: Vec<Cell> = args.iter().map(|arg| self.view.build(arg, frame)).collect();
                format!("{} matches no rule", self.atom(*relation, args, scope))
            }
            (Op::CallTerm(callee, args, _), _) => {
                let head: Cell = self.view.heap().load(frame.slot(*callee));
                let atom: Cell = self.view.complete_atom(head, args, frame).unwrap_or(head);
                format!(
                    "{} matches no rule",
                    self.term(atom, self.code.goal_type, scope)
                )
            }
            (Op::Spent, _) => {
                let atom: Cell = self.view.innermost_hypothesis(context).unwrap_or(Cell::NIL);
                format!(
                    "the linear hypothesis {} is never used",
                    self.term(atom, self.code.goal_type, scope)
                )
            }
            (_, Source::Infix(left, symbol, right)) => {
                let [left, right] =
                    [left, right].each(|side| self.shown(side, frame, scope, false));
                format!("{left} {symbol} {right} is false")
            }
            (Op::Fail, _) => "the goal `false` is reached".to_owned(),
            (Op::Distinct(..), _) => "two elements are equal".to_owned(),
            (Op::Ascending(..), _) => "the keys are not in rising order".to_owned(),
            (Op::Unify(..), _) => "the rule's head does not match".to_owned(),
            _ => "the constraints have no solution".to_owned(),
        }
    }

    fn shown(&mut self, shown: &Shown, frame: &Frame, scope: Scope, nested: bool) -> String {
        let (operator, sides): (Operator, &[Shown; 2]) = match shown {
            Shown::Arithmetic(operator, sides) => (*operator, sides),
            Shown::Term(template, ty) => return self.template(template, *ty, frame, scope),
        };
        let [left, right] = sides
            .each_ref()
            .each(|side| self.shown(side, frame, scope, true));
        let symbol: &str = operator.symbol();
        if nested {
            format!("({left} {symbol} {right})")
        } else {
            format!("{left} {symbol} {right}")
        }
    }

    fn template(&mut self, template: &Template, ty: TypeIx, frame: &Frame, scope: Scope) -> String {
        let term: Cell = self.view.build(template, frame);
        self.term(term, ty, scope)
    }

    /// `None` if a term is too large to read out.
    fn export(&mut self, terms: Vec<Cell>, scope: Scope) -> Option<(Vec<Value>, Vec<TypeIx>)> {
        let values = terms.into_iter().map(|term| {
            self.view
                .export(term, scope, &mut self.pool, &mut self.memo)
        });
        Some((
            values.collect::<Option<Vec<Value>>>()?,
            self.view.heap().scope_types(scope),
        ))
    }

    fn term(&mut self, term: Cell, ty: TypeIx, scope: Scope) -> String {
        let Some((values, scope)) = self.export(vec![term], scope) else {
            return "…".to_owned();
        };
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
        let Some((values, scope)) = self.export(args, scope) else {
            return "…".to_owned();
        };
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
