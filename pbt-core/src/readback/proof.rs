//! Reading a finished proof out of the frames, as the moves of the paper's `max` certificate.

use crate::cert::{Move, Side};
use crate::code::{Clause, Code, Pc, Slot};
use crate::error::Error;
use crate::lean;
use crate::machine::{Frame, FrameIx, Kind, View};
use crate::proof::Proof;
use crate::rules::{Goal, RelIx, Role, VarIx, Variable};
use crate::term::{Addr, Cell, Scope, TypedTerm};
use crate::types::TypeIx;
use crate::value::{ExportMemo, Pool, Value};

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
    frame: FrameIx,
    scope: Scope,
}

enum Pending<'a> {
    Goal(&'a Goal, Instance<'a>),
    Binary,
}

/// The frames of the atoms and disjunctions of each rule, in the order written. The search may have
/// proved them in another.
struct Premises {
    sorted: Vec<(FrameIx, Pc, FrameIx)>,
    /// For each frame, where its next premise lies in `sorted`.
    next: Vec<u32>,
}

impl Premises {
    /// What `any` chooses shows only in the witnesses, so its goals are left out.
    fn of(view: &View<'_>) -> Self {
        let is_premise = |frame: &Frame| {
            frame.kind() == Kind::Branch
                || (frame.is_goal() && !view.code().is_filler(frame.relation()))
        };
        let premises = view
            .indices()
            .filter(|&index| is_premise(view.frame(index)));
        let mut sorted: Vec<(FrameIx, Pc, FrameIx)> =
            (premises.map(|index| (view.parent(index), view.frame(index).site(), index))).collect();
        lean::sort(&mut sorted);
        let mut next: Vec<u32> = vec![0; view.frames().len()];
        for (position, &(parent, ..)) in sorted.iter().enumerate().rev() {
            next[parent.index()] = position as u32;
        }
        Self { sorted, next }
    }

    fn take(&mut self, rule: FrameIx) -> FrameIx {
        let next: &mut u32 = &mut self.next[rule.index()];
        let (parent, _, premise): (FrameIx, Pc, FrameIx) = self.sorted[*next as usize];
        assert_eq!(
            parent, rule,
            "each atom and disjunction of a proof has a frame"
        );
        *next += 1;
        premise
    }
}

struct Reader<'a, 'v, 'm> {
    code: &'a Code,
    view: &'v mut View<'m>,
    premises: Premises,
    pool: Pool,
    memo: ExportMemo,
    moves: Vec<Move<Value>>,
    /// Present if they are wanted.
    witnesses: Option<Vec<Witnessed<'a>>>,
}

/// The relation and rule of each certified step that a rule proves.
pub(crate) fn rules_used(frames: &[Frame]) -> impl Iterator<Item = (RelIx, usize)> + '_ {
    let goals = frames
        .iter()
        .filter(|frame| frame.is_goal() && frame.is_certified());
    goals.filter_map(|frame| Some((frame.relation(), frame.taken().number()?)))
}

/// The values of the query's parameters.
pub(crate) fn inputs(view: &mut View<'_>, pool: &mut Pool) -> Result<Vec<Value>, Error> {
    let (query, mut memo) = (&view.code().program.query, ExportMemo::default());
    let parameters = query
        .variables
        .iter()
        .filter_map(|variable| match variable.role {
            Role::Parameter(position) => Some((position, variable.ty)),
            _ => None,
        });
    let value = |(position, ty): (u32, TypeIx)| {
        let term: Cell = view.argument(view.frame(FrameIx::QUERY), position);
        view.value((term, ty), Scope::ROOT, pool, &mut memo)
    };
    parameters.map(value).collect()
}

/// The values of the query's outputs.
fn outputs(
    view: &mut View<'_>,
    pool: &mut Pool,
    memo: &mut ExportMemo,
) -> Result<Vec<Value>, Error> {
    (0..view.code().program.query.outputs.len())
        .map(|position| view.value(view.output(position), Scope::ROOT, pool, memo))
        .collect()
}

/// The proof of the whole query, and the values of its outputs.
pub(crate) fn proof(code: &Code, view: &mut View<'_>) -> Result<(Proof, Vec<Value>), Error> {
    let (mut reader, instance, outputs) = Reader::start(code, view)?;
    let query = &code.program.query;
    for conjunct in query.conjuncts() {
        reader.moves.push(Move::Binary);
        reader.goal(conjunct, instance)?;
    }
    reader.rule_witnesses(instance)?;
    reader.goal(query.when.as_ref().unwrap_or(&Goal::True), instance)?;
    let proof: Proof = Proof {
        inputs: inputs(reader.view, &mut reader.pool)?,
        pool: reader.pool,
        moves: reader.moves,
    };
    Ok((proof, outputs))
}

/// The witnesses of the proof of `given`, and then those of the constructors that `any` chose.
pub(crate) fn witnesses<'a>(
    code: &'a Code,
    view: &mut View<'_>,
) -> Result<(Pool, Vec<Witnessed<'a>>), Error> {
    let (mut reader, instance, _) = Reader::start(code, view)?;
    reader.witnesses = Some(Vec::new());
    reader.goal(&code.program.query.given, instance)?;
    for index in reader.view.indices() {
        let frame: &Frame = reader.view.frame(index);
        let is_choice: bool = frame.is_goal()
            && frame.is_certified()
            && code.is_filler(frame.relation())
            && code.procedure(frame.relation()).steps > 0;
        if let Some(filler) = is_choice.then(|| reader.instance(index)).flatten() {
            reader.rule_witnesses(filler)?;
        }
    }
    Ok((reader.pool, reader.witnesses.unwrap_or_default()))
}

impl<'a, 'v, 'm> Reader<'a, 'v, 'm> {
    /// The outputs are read first, so that their holes take the values that Rust sees.
    fn start(
        code: &'a Code,
        view: &'v mut View<'m>,
    ) -> Result<(Self, Instance<'a>, Vec<Value>), Error> {
        let (mut pool, mut memo) = (code.program.constants.clone(), ExportMemo::default());
        let outputs: Vec<Value> = outputs(view, &mut pool, &mut memo)?;
        let query: Instance<'a> = Instance {
            variables: &code.program.query.variables,
            clause: &code.query,
            frame: FrameIx::QUERY,
            scope: Scope::ROOT,
        };
        let reader: Self = Self {
            code,
            premises: Premises::of(view),
            view,
            pool,
            memo,
            moves: Vec::new(),
            witnesses: None,
        };
        Ok((reader, query, outputs))
    }

    fn instance(&self, index: FrameIx) -> Option<Instance<'a>> {
        let frame: &Frame = self.view.frame(index);
        let rule: usize = frame.taken().number()?;
        Some(Instance {
            variables: &self.code.program.relations[frame.relation()].rules[rule].variables,
            clause: &self.code.procedure(frame.relation()).clauses[rule],
            frame: index,
            scope: self.view.scope_at(frame.slot(Slot::CONTEXT)),
        })
    }

    fn slot(&self, variable: VarIx, instance: Instance<'a>) -> Addr {
        self.view
            .frame(instance.frame)
            .slot(instance.clause.slot(variable))
    }

    fn witness(&mut self, index: VarIx, instance: Instance<'a>) -> Result<(), Error> {
        let variable: &'a Variable = &instance.variables[index.index()];
        let term: TypedTerm = (Cell::reference(self.slot(index, instance)), variable.ty);
        let value: Value =
            (self.view).value(term, instance.scope, &mut self.pool, &mut self.memo)?;
        self.moves.push(Move::Term(value));
        if let (Some(witnesses), false) = (&mut self.witnesses, variable.is_wildcard) {
            let scope: Vec<TypeIx> = self.view.heap().scope_types(instance.scope);
            witnesses.push(Witnessed {
                variable,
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
        let mut pending: Vec<Pending<'a>> = vec![Pending::Goal(goal, instance)];
        while let Some(next) = pending.pop() {
            let Pending::Goal(goal, instance) = next else {
                self.moves.push(Move::Binary);
                continue;
            };
            match goal {
                Goal::Atom(..) | Goal::Call(..) => pending.extend(self.atom(instance.frame)?),
                Goal::And(goals) => {
                    for (from_last, goal) in goals.iter().rev().enumerate() {
                        pending.push(Pending::Goal(goal, instance));
                        pending.extend((from_last > 0).then_some(Pending::Binary));
                    }
                }
                Goal::Or(left, right) => {
                    let index: FrameIx = self.premises.take(instance.frame);
                    let side: usize = self.view.frame(index).taken().number().unwrap_or(0);
                    self.moves
                        .push(Move::Choose([Side::Left, Side::Right][side]));
                    pending.push(Pending::Goal([left, right][side], instance));
                }
                Goal::Exists(variable, body) => {
                    self.witness(*variable, instance)?;
                    pending.push(Pending::Goal(body, instance));
                }
                Goal::Forall(variable, body) => {
                    let scope: Scope = self.view.heap().raw(self.slot(*variable, instance)).scope();
                    self.moves.push(Move::Ab);
                    pending.push(Pending::Goal(body, Instance { scope, ..instance }));
                }
                Goal::Assume { body, .. } | Goal::Bang(body) => {
                    pending.push(Pending::Goal(body, instance))
                }
                _ => self.moves.push(Move::Empty),
            }
        }
        Ok(())
    }

    /// Reads the choice among an atom's hypotheses and rules, and returns the body if there is one.
    fn atom(&mut self, rule: FrameIx) -> Result<Option<Pending<'a>>, Error> {
        let index: FrameIx = self.premises.take(rule);
        let frame: &Frame = self.view.frame(index);
        let rules = &self.code.program.relations[frame.relation()].rules;
        let hypotheses: Vec<Addr> = match self.code.procedure(frame.relation()).assumable {
            true => self.view.hypotheses_for(frame).collect(),
            false => Vec::new(),
        };
        let used: Option<usize> =
            (hypotheses.iter()).position(|&it| Some(it) == frame.taken().hypothesis());
        let rule: usize = frame.taken().number().unwrap_or(0);
        let chosen: usize = used.unwrap_or(hypotheses.len() + rule);
        self.moves
            .extend(std::iter::repeat_n(Move::Choose(Side::Right), chosen));
        (self.moves).extend(
            (chosen + 1 < hypotheses.len() + rules.len()).then_some(Move::Choose(Side::Left)),
        );
        let Some(instance) = self.instance(index) else {
            self.moves.push(Move::Empty);
            return Ok(None);
        };
        self.rule_witnesses(instance)?;
        Ok(Some(Pending::Goal(&rules[rule].body, instance)))
    }
}
