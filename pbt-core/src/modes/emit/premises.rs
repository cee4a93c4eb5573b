//! The premises of a rule, and the ways in which it calls them.

use super::Emitter;
use crate::analysis::{Cost, Growth};
use crate::code::Site;
use crate::modes::terms::{Sum, Term, Unfit, Var, well_moded};
use crate::modes::unfold::{Callee, Item, Premise};
use crate::modes::{
    Call, Flow, MOST_KNOWN, MOST_MOVE, Op, Operand, Place, Register, RoutineIx, Source,
};
use crate::types::{CtorIx, Shape, TypeIx};
use crate::value::Value;

/// Arguments with more constructors than this come of an accumulator, which would grow for ever.
const MOST_CONSTRUCTORS: u32 = 48;

/// What is known of an argument before a draw.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::modes) enum Argument {
    Node(CtorIx, Vec<Argument>),
    Constant(Value),
    /// A scalar that is too large for a register.
    Huge(i128),
    /// It takes the next register.
    Leaf(Flow, TypeIx),
    /// The same variable as an earlier leaf.
    Same(Register),
}

/// A routine that a rule calls.
#[derive(Clone)]
pub(in crate::modes) struct Wanted<'a> {
    pub(in crate::modes) callee: Callee<'a>,
    pub(in crate::modes) arguments: Vec<Argument>,
}

/// The leaves of a premise's arguments so far.
#[derive(Default)]
struct Leaves {
    operands: Vec<Place>,
    variables: Vec<Option<Var>>,
    constructors: u32,
}

impl<'a> Emitter<'a, '_> {
    /// Makes what the rule leaves open in its outputs.
    pub(super) fn fill_holes(&mut self) -> Result<(), Unfit> {
        let collected: Option<Term> =
            (self.body.collected.as_ref()).map(|it| self.bindings.resolve(&it.0));
        for var in self.free(false) {
            let (role, ty) = (self.roles[var.index()], self.bindings.variables[var].ty);
            if role.premises > 0 || matches!(collected, Some(Term::Var(set)) if set == var) {
                continue;
            }
            let facts = self.body.code.facts(ty);
            if role.fills {
                self.prove(&Premise {
                    callee: Callee::Relation(facts.filler.ok_or(Unfit::IllModed)?),
                    arguments: vec![(Term::Var(var), ty)],
                    recurses: false,
                })?;
            } else {
                let (home, simplest) = (self.home(var), facts.simplest.ok_or(Unfit::IllModed)?);
                self.ops.push(Op::Put(home, Source::Cell(simplest)));
            }
        }
        Ok(())
    }

    pub(super) fn prove_items(&mut self) -> Result<(), Unfit> {
        // Notes go first, so that a last premise stays last.
        for item in &self.body.items {
            if let Item::Note(ranged, term) = item {
                let source: Source = self.source(&self.bindings.resolve(term))?;
                self.ops.push(Op::Note(*ranged, source));
            }
        }
        for item in &self.body.items {
            match item {
                Item::Premise(premise) => self.prove(premise)?,
                Item::Use(taken) => self.ops.push(Op::Use(*taken)),
                Item::Note(..) => {}
            }
        }
        if let Some((set, list, is_map)) = &self.body.collected {
            let [Term::Var(set), Term::Var(list)] = [set, list].map(|it| self.bindings.resolve(it))
            else {
                return Err(Unfit::IllModed);
            };
            let op: Op = Op::Collect(self.home(set), self.home(list), *is_map);
            self.ops.push(op);
            self.traits.collects = true;
        }
        Ok(())
    }

    fn prove(&mut self, premise: &Premise<'a>) -> Result<(), Unfit> {
        let mut leaves: Leaves = Leaves::default();
        let arguments =
            (premise.arguments.iter()).map(|(term, ty)| self.pass(term, *ty, &mut leaves));
        let arguments: Vec<Argument> = arguments.collect::<Result<_, Unfit>>()?;
        for var in leaves.variables.into_iter().flatten() {
            let state = &mut self.roles[var.index()].state;
            state.get_or_insert((Flow::Made, Register::ZERO));
        }
        let counters = (self.counters(premise)?.into_iter())
            .chain(self.spelled_length(premise))
            .map(|it| self.known(it));
        let may_repeat: bool = match (premise.callee, &arguments[..]) {
            (Callee::Relation(relation), &[Argument::Leaf(Flow::Out { .. }, ty)]) => {
                let facts = self.body.code.facts(ty);
                facts.filler == Some(relation) && !facts.has_indirect_parts && !premise.recurses
            }
            _ => false,
        };
        let growth: Growth = match premise.recurses {
            true => Growth::Recursive,
            false => Growth::Bounded,
        };
        // The routine and the rest of the site are set when all routines are known.
        let call: Call = Call {
            routine: RoutineIx::default(),
            arguments: leaves.operands.into(),
            counters: counters.collect::<Option<_>>().ok_or(Unfit::IllModed)?,
            site: Site {
                cost: Cost {
                    growth,
                    ..Cost::FREE
                },
                ..Site::FREE
            },
            may_repeat,
        };
        self.ops.push(Op::Call(call));
        self.wanted.push(Wanted {
            callee: premise.callee,
            arguments,
        });
        Ok(())
    }

    fn pass(&mut self, term: &Term, ty: TypeIx, leaves: &mut Leaves) -> Result<Argument, Unfit> {
        let var: Var = match self.bindings.resolve(term) {
            Term::Constant(value) => return Ok(Argument::Constant(value)),
            Term::Node(ctor, fields) => {
                leaves.constructors += 1;
                well_moded(leaves.constructors <= MOST_CONSTRUCTORS)?;
                let program = self.bindings.program;
                let fields = (fields.iter().enumerate())
                    .map(|(at, field)| self.pass(field, program.field_type(ty, ctor, at), leaves));
                return Ok(Argument::Node(ctor, fields.collect::<Result<_, Unfit>>()?));
            }
            Term::Scalar(Sum { var: None, offset }) if offset.abs() > MOST_KNOWN => {
                return Ok(Argument::Huge(offset));
            }
            Term::Scalar(sum) if self.known(sum).is_some() => {
                let Operand { register, offset } = self.known(sum).ok_or(Unfit::IllModed)?;
                well_moded(sum.var.is_none() || offset.abs() <= MOST_MOVE)?;
                leaves.operands.push(Place {
                    register,
                    offset: offset as i64,
                });
                leaves.variables.push(None);
                return Ok(Argument::Leaf(Flow::Known, ty));
            }
            Term::Var(var)
            | Term::Scalar(Sum {
                var: Some(var),
                offset: 0,
            }) => var,
            Term::Scalar(_) => return Err(Unfit::IllModed),
        };
        well_moded(!matches!(
            self.bindings.program.types.shape(ty),
            Shape::Relation(_)
        ))?;
        if let Some(earlier) = leaves.variables.iter().position(|&it| it == Some(var)) {
            return Ok(Argument::Same(Register::new(earlier)));
        }
        let role = self.roles[var.index()];
        let (flow, place): (Flow, Place) = match role.state {
            Some((Flow::Open, register)) => (
                Flow::Open,
                Place {
                    register,
                    offset: 0,
                },
            ),
            Some(_) => (Flow::Made, self.address(var)),
            None => {
                // A scalar gets a value wherever it stands.
                let fills: bool = role.fills || self.bindings.scalar_of(var).is_some();
                (Flow::Out { fills }, self.home(var))
            }
        };
        leaves.operands.push(place);
        leaves.variables.push(Some(var));
        Ok(Argument::Leaf(flow, ty))
    }
}
