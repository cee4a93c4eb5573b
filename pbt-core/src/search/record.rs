//! Reading a finished proof out of the frames.

use super::frame::{Frame, FrameIx, Kind, Phase};
use super::machine::Machine;
use crate::cert::{Move, Side};
use crate::code::{Clause, Code, Slot};
use crate::error::{Error, ErrorKind};
use crate::proof::Proof;
use crate::rules::{Goal, RelIx, Role, VarIx, Variable};
use crate::term::{Addr, Cell, Mark, Scope};
use crate::types::TypeIx;
use crate::value::{ExportMemo, Pool, Value};

/// The figures of a proof of `given` that bounds are compared with.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Measure {
    pub(crate) height: u32,
    /// The most values that came before a scalar's own in its window.
    pub(crate) rank: u32,
}

/// The value of a rule's variable or of an `exists`.
pub(crate) struct Witnessed<'a> {
    pub(crate) variable: &'a Variable,
    pub(crate) value: Value,
    /// The types of the fresh constants in scope, outermost first.
    pub(crate) scope: Vec<TypeIx>,
}

/// A rule in use.
#[derive(Clone, Copy)]
struct Instance<'a> {
    variables: &'a [Variable],
    clause: &'a Clause,
    base: Addr,
    scope: Scope,
}

enum Task<'a> {
    Goal(&'a Goal, Instance<'a>),
    Binary,
}

struct Reader<'a, 'm> {
    code: &'a Code,
    machine: &'m mut Machine,
    /// The last frame read.
    cursor: usize,
    pool: Pool,
    memo: ExportMemo,
    moves: Vec<Move<Value>>,
    /// Present if they are wanted.
    witnesses: Option<Vec<Witnessed<'a>>>,
}

impl Machine {
    fn certified_frames(&self) -> impl Iterator<Item = &Frame> {
        self.frames
            .iter()
            .filter(|frame| frame.phase == Phase::Certified)
    }

    pub(crate) fn measure(&self) -> Measure {
        self.certified_frames()
            .fold(Measure::default(), |measure, frame| match frame.kind {
                Kind::Goal => Measure {
                    height: measure.height.max(frame.depth),
                    ..measure
                },
                Kind::Label => Measure {
                    rank: measure.rank.max(frame.taken.index() as u32),
                    ..measure
                },
                Kind::Branch | Kind::Helper => measure,
            })
    }

    /// The relation and rule of each step that proves `given` by a rule.
    pub(crate) fn rules_used(&self) -> impl Iterator<Item = (RelIx, usize)> {
        let by_rule = self
            .certified_frames()
            .filter(|frame| frame.is_goal() && frame.taken.as_hypothesis().is_none());
        by_rule.map(|frame| (frame.relation, frame.taken.index()))
    }

    /// Reads with every hole at its simplest value, and leaves the holes as they were.
    fn read_proof<'a, T>(
        &mut self,
        code: &'a Code,
        read: impl FnOnce(Reader<'a, '_>, Instance<'a>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mark: Mark = self.heap.mark();
        let query: Instance<'a> = Instance {
            variables: &code.program.query.variables,
            clause: &code.query,
            base: self.root,
            scope: Scope::ROOT,
        };
        let pool: Pool = code.program.constants.clone();
        let outcome: Result<T, Error> = self.simplify_outputs(code).and_then(|()| {
            read(
                Reader {
                    code,
                    machine: self,
                    cursor: 0,
                    pool,
                    memo: ExportMemo::default(),
                    moves: Vec::new(),
                    witnesses: None,
                },
                query,
            )
        });
        self.undo(mark);
        outcome
    }

    /// The proof of the whole query, and the values of its outputs.
    pub(crate) fn proof(&mut self, code: &Code) -> Result<(Proof, Vec<Value>), Error> {
        self.read_proof(code, |mut reader, instance| {
            let query = &code.program.query;
            for conjunct in query.conjuncts() {
                reader.moves.push(Move::Binary);
                reader.goal(conjunct, instance)?;
            }
            reader.rule_witnesses(instance)?;
            reader.goal(query.when.as_ref().unwrap_or(&Goal::True), instance)?;
            let inputs: Vec<Value> = reader.machine.inputs(code, &mut reader.pool)?;
            let outputs: Result<Vec<Value>, Error> = query
                .outputs
                .iter()
                .map(|&output| reader.value(output, instance))
                .collect();
            Ok((
                Proof {
                    pool: reader.pool,
                    inputs,
                    moves: reader.moves,
                },
                outputs?,
            ))
        })
    }

    /// The values of the query's parameters.
    pub(crate) fn inputs(&mut self, code: &Code, pool: &mut Pool) -> Result<Vec<Value>, Error> {
        let mut memo: ExportMemo = ExportMemo::default();
        let inputs: Option<Vec<Value>> = (0..code.program.query.input_count())
            .map(|position| {
                self.heap.export(
                    Cell::reference(self.root + Slot::argument(position).0),
                    Scope::ROOT,
                    pool,
                    &mut memo,
                )
            })
            .collect();
        inputs.ok_or_else(escaped)
    }

    /// The witnesses of the proof of `given`, and then those of the constructors that `any` chose.
    pub(crate) fn witnesses<'a>(
        &mut self,
        code: &'a Code,
    ) -> Result<(Pool, Vec<Witnessed<'a>>), Error> {
        self.read_proof(code, |mut reader, instance| {
            reader.witnesses = Some(Vec::new());
            reader.goal(&code.program.query.given, instance)?;
            for index in (0..reader.machine.frames.len()).map(FrameIx::new) {
                let frame: &Frame = &reader.machine.frames[index];
                let is_choice: bool = frame.is_goal()
                    && code.is_filler(frame.relation)
                    && code.procedure(frame.relation).steps > 0;
                if let (true, Some(filler)) = (
                    is_choice && frame.phase == Phase::Certified,
                    reader.instance(index),
                ) {
                    reader.rule_witnesses(filler)?;
                }
            }
            Ok((reader.pool, reader.witnesses.unwrap_or_default()))
        })
    }
}

fn escaped() -> Error {
    Error::new(
        ErrorKind::CannotDecide,
        "cannot decide: a witness of the proof is not a value",
    )
}

impl<'a> Reader<'a, '_> {
    fn instance(&self, index: FrameIx) -> Option<Instance<'a>> {
        let (variables, clause) = self.machine.rule_of(self.code, index)?;
        let base: Addr = self.machine.frames[index].base;
        Some(Instance {
            variables,
            clause,
            base,
            scope: self.machine.context_at(base + Slot::CONTEXT.0).scope,
        })
    }

    /// The next frame that is part of the proof. What `any` chooses shows only in the witnesses.
    fn next_frame(&mut self) -> FrameIx {
        let is_proof = |frame: &Frame| {
            let is_declared: bool = frame.is_goal() && !self.code.is_filler(frame.relation);
            frame.phase != Phase::Preview && (frame.kind == Kind::Branch || is_declared)
        };
        let skipped: Option<usize> = self.machine.frames[self.cursor + 1..]
            .iter()
            .position(is_proof);
        self.cursor += 1 + skipped.expect("each atom and disjunction of a proof has a frame");
        FrameIx::new(self.cursor)
    }

    fn value(&mut self, variable: VarIx, instance: Instance<'a>) -> Result<Value, Error> {
        let term: Cell = Cell::reference(instance.base + instance.clause.slot(variable).0);
        if let Some(value) =
            self.machine
                .heap
                .export(term, instance.scope, &mut self.pool, &mut self.memo)
        {
            return Ok(value);
        }
        self.machine
            .simplify_holes(self.code, (term, instance.variables[variable.index()].ty))?;
        self.machine
            .heap
            .export(term, instance.scope, &mut self.pool, &mut self.memo)
            .ok_or_else(escaped)
    }

    fn witness(&mut self, variable: VarIx, instance: Instance<'a>) -> Result<(), Error> {
        let value: Value = self.value(variable, instance)?;
        self.moves.push(Move::Term(value));
        if let Some(witnesses) = &mut self.witnesses {
            let scope: Vec<TypeIx> = self.machine.heap.scope_types(instance.scope);
            witnesses.push(Witnessed {
                variable: &instance.variables[variable.index()],
                value,
                scope,
            });
        }
        Ok(())
    }

    fn rule_witnesses(&mut self, instance: Instance<'a>) -> Result<(), Error> {
        let mut witnesses = (0..instance.variables.len())
            .filter(|&index| instance.variables[index].role == Role::Witness);
        witnesses.try_for_each(|index| self.witness(VarIx::new(index), instance))
    }

    fn goal(&mut self, goal: &'a Goal, instance: Instance<'a>) -> Result<(), Error> {
        let mut tasks: Vec<Task<'a>> = vec![Task::Goal(goal, instance)];
        while let Some(task) = tasks.pop() {
            let Task::Goal(goal, instance) = task else {
                self.moves.push(Move::Binary);
                continue;
            };
            match goal {
                Goal::Atom(..) | Goal::Call(..) => tasks.extend(self.atom()?),
                Goal::And(goals) => {
                    for (from_last, goal) in goals.iter().rev().enumerate() {
                        tasks.push(Task::Goal(goal, instance));
                        tasks.extend((from_last > 0).then_some(Task::Binary));
                    }
                }
                Goal::Or(left, right) => {
                    let index: FrameIx = self.next_frame();
                    let side: usize = self.machine.frames[index].taken.index();
                    self.moves
                        .push(Move::Choose([Side::Left, Side::Right][side]));
                    tasks.push(Task::Goal([left, right][side], instance));
                }
                Goal::Exists(variable, body) => {
                    self.witness(*variable, instance)?;
                    tasks.push(Task::Goal(body, instance));
                }
                Goal::Forall(variable, body) => {
                    let scope: Scope = self
                        .machine
                        .heap
                        .raw(instance.base + instance.clause.slot(*variable).0)
                        .scope();
                    self.moves.push(Move::Ab);
                    tasks.push(Task::Goal(body, Instance { scope, ..instance }));
                }
                Goal::Assume { body, .. } | Goal::Bang(body) => {
                    tasks.push(Task::Goal(body, instance))
                }
                _ => self.moves.push(Move::Empty),
            }
        }
        Ok(())
    }

    /// Reads the choice among an atom's hypotheses and rules, and returns the body if there is one.
    fn atom(&mut self) -> Result<Option<Task<'a>>, Error> {
        let index: FrameIx = self.next_frame();
        let frame: Frame = self.machine.frames[index];
        let rules = &self.code.program.relations[frame.relation].rules;
        let mut hypotheses: Vec<Addr> = Vec::new();
        if self.code.procedure(frame.relation).assumable {
            let all = self
                .machine
                .hypotheses(self.machine.context_at(frame.slot(Slot::CONTEXT)));
            hypotheses.extend(
                all.filter(|hypothesis| hypothesis.is_of(frame.relation))
                    .map(|hypothesis| hypothesis.addr),
            );
        }
        let used: Option<usize> = hypotheses
            .iter()
            .position(|&hypothesis| Some(hypothesis) == frame.taken.as_hypothesis());
        let chosen: usize = used.unwrap_or_else(|| hypotheses.len() + frame.taken.index());
        self.moves
            .extend(std::iter::repeat_n(Move::Choose(Side::Right), chosen));
        self.moves.extend(
            (chosen + 1 < hypotheses.len() + rules.len()).then_some(Move::Choose(Side::Left)),
        );
        let Some(instance) = self.instance(index) else {
            self.moves.push(Move::Empty);
            return Ok(None);
        };
        self.rule_witnesses(instance)?;
        Ok(Some(Task::Goal(&rules[frame.taken.index()].body, instance)))
    }
}
