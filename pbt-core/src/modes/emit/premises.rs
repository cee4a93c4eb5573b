//! The premises of a rule, and the ways in which it calls them.

use super::Emitter;
use super::counters::Awaited;
use crate::analysis::{Cost, Growth};
use crate::code::Site;
use crate::lean::Each;
use crate::modes::terms::{Sum, Term, Unfit, Var, well_moded};
use crate::modes::unfold::{Callee, Item, Premise};
use crate::modes::{
    Call, Flow, Holes, MOST_KNOWN, MOST_MOVE, Op, OpIx, Operand, Place, Register, Repetition,
    RoutineIx, Source,
};
use crate::rules::Library;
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
    /// A list to make, in the next register, and its length in the one after.
    Measured(Holes, TypeIx),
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
    awaited: Vec<Awaited>,
    /// See [`Emitter::passed_on`].
    passed_on: Vec<Var>,
    has_pending: bool,
    constructors: u32,
}

impl<'a> Emitter<'a, '_> {
    /// Makes what the rule leaves open in its outputs.
    pub(super) fn fill_holes(&mut self) -> Result<(), Unfit> {
        let collected: Option<Term> =
            (self.body.collected.as_ref()).map(|it| self.bindings.resolve(&it.0));
        for var in self.free(false) {
            let (role, ty) = (self.roles[var.index()], self.bindings.variables[var].ty);
            let has_maker: bool = role.premises > 0 && !role.is_laid_out;
            if has_maker || matches!(collected, Some(Term::Var(set)) if set == var) {
                continue;
            }
            let facts = self.body.code.facts(ty);
            let is_list: bool = role.is_laid_out || self.length_of(var).is_some();
            if role.holes == Holes::Filled || (is_list && self.body.has_scalar_elements(ty)) {
                self.roles[var.index()].holes = Holes::Filled;
                self.prove(&Premise {
                    callee: Callee::Relation(facts.filler.ok_or(Unfit::IllModed)?),
                    arguments: vec![(Term::Var(var), ty)],
                    recurses: false,
                })?;
            } else {
                well_moded(role.holes == Holes::Simplest && !is_list)?;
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
        for list in &self.body.distinct {
            let Term::Var(list) = self.bindings.resolve(list) else {
                return Err(Unfit::IllModed);
            };
            well_moded(self.bindings.flow(list) != Some(Flow::Pending))?;
            let op: Op = Op::Distinct(self.address(list));
            self.ops.push(op);
            self.traits.revisits = true;
        }
        for &(list, total) in &self.body.totals {
            let total: Option<Operand> = self.known(self.bindings.resolve_sum(total));
            let op: Op = Op::Total(self.home(list), total.ok_or(Unfit::IllModed)?);
            self.ops.push(op);
            self.traits.revisits = true;
        }
        for item in &self.body.items {
            match item {
                Item::Premise(premise) => self.prove(premise)?,
                Item::Use(taken) => self.ops.push(Op::Use(*taken)),
                Item::Skeleton(list) => {
                    let op: Op = Op::Skeleton(self.home(*list));
                    self.ops.push(op);
                }
                Item::Note(..) => {}
            }
        }
        if let Some((set, list, ty)) = &self.body.collected {
            let [Term::Var(set), Term::Var(list)] =
                [set, list].each(|it| self.bindings.resolve(it))
            else {
                return Err(Unfit::IllModed);
            };
            let op: Op = Op::Collect(self.home(set), self.home(list), *ty);
            self.ops.push(op);
            self.traits.collects = true;
        }
        Ok(())
    }

    /// Whether a recursive premise is handed a list that an earlier step has made for them all. Only
    /// the machine sizes that as a value of its own.
    fn inherits_a_list(&self, premise: &Premise<'a>) -> bool {
        let (Callee::Relation(relation), true) = (premise.callee, premise.recurses) else {
            return false;
        };
        let (code, mut inherits) = (self.body.code, false);
        for &at in &code.procedure(relation).recursion.contexts {
            self.bindings
                .each_variable(&premise.arguments[at as usize].0, &mut |var| {
                    let (role, ty) = (self.roles[var.index()], self.bindings.variables[var].ty);
                    let is_list: bool = matches!(code.program.types.shape(ty), Shape::List { .. });
                    inherits |= is_list && role.writes > 0 && role.calls > 0;
                });
        }
        inherits
    }

    fn prove(&mut self, premise: &Premise<'a>) -> Result<(), Unfit> {
        well_moded(!self.inherits_a_list(premise))?;
        let mut leaves: Leaves = Leaves {
            passed_on: self.passed_on(premise),
            ..Leaves::default()
        };
        let arguments =
            (premise.arguments.iter()).map(|(term, ty)| self.pass(term, *ty, &mut leaves));
        let arguments: Vec<Argument> = arguments.collect::<Result<_, Unfit>>()?;
        let counters: Vec<Operand> = self.lengths(premise)?;
        for var in leaves.variables.into_iter().flatten() {
            let role = &mut self.roles[var.index()];
            role.calls += 1;
            if !leaves.passed_on.contains(&var) {
                let flow: Flow = if leaves.has_pending {
                    Flow::Pending
                } else {
                    Flow::Made
                };
                role.state.get_or_insert((flow, Register::ZERO));
            }
        }
        let growth: Growth = match premise.recurses {
            true => Growth::Recursive,
            false => Growth::Bounded,
        };
        // The routine, the moves and the rest of the site are set when all routines are known.
        let call: Call = Call {
            routine: RoutineIx::default(),
            arguments: leaves.operands.into(),
            moves: Box::default(),
            shift: 0,
            counters: counters.into(),
            allowance: self.allowance(premise),
            site: Site {
                cost: Cost {
                    growth,
                    ..Cost::FREE
                },
                ..Site::FREE
            },
            next: OpIx::default(),
            leaf: None,
            again: None,
            repetition: self.repetition(premise, &arguments),
        };
        self.ops.push(Op::Call(call.into()));
        self.wanted.push(Wanted {
            callee: premise.callee,
            arguments,
        });
        (leaves.awaited.into_iter()).try_for_each(|it| self.receive(it))
    }

    fn repetition(&self, premise: &Premise<'_>, arguments: &[Argument]) -> Repetition {
        let (Callee::Relation(relation), &[Argument::Leaf(Flow::Out(_), ty), ..]) =
            (premise.callee, arguments)
        else {
            return Repetition::Never;
        };
        let (code, facts) = (self.body.code, self.body.code.facts(ty));
        let is_top: bool =
            facts.filler == Some(relation) && !premise.recurses && !facts.has_indirect_parts;
        match code.procedure(relation).library {
            Some(Library::Matches) => Repetition::Start,
            _ if code.program.relations[relation].is_of_regex() && self.is_list(ty) => {
                Repetition::Waypoint
            }
            _ if is_top && code.program.types.is_list_of_scalars(ty) => Repetition::Pieces,
            _ if is_top => Repetition::Whole,
            _ => Repetition::Never,
        }
    }

    /// The variables that a recursion only hands on, and that a later premise makes. The end of a
    /// difference list is one.
    fn passed_on(&self, premise: &Premise<'_>) -> Vec<Var> {
        let mut found: Vec<Var> = Vec::new();
        if let Callee::Relation(relation) = premise.callee {
            let recursion = &self.body.code.procedure(relation).recursion;
            for (at, (term, _)) in (0..).zip(&premise.arguments) {
                if let Term::Var(var) = self.bindings.resolve(term)
                    && let role = self.roles[var.index()]
                    && role.state.is_none()
                    && role.calls + 1 < role.premises
                    && recursion.is_recursive
                    && !recursion.inspected.contains(&at)
                    && !premise.recurses
                {
                    found.push(var);
                }
            }
        }
        found
    }

    fn pass(&mut self, term: &Term, ty: TypeIx, leaves: &mut Leaves) -> Result<Argument, Unfit> {
        let var: Var = match self.bindings.whole(term) {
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
                return self
                    .pass_known(sum, leaves)
                    .map(|()| Argument::Leaf(Flow::Known, ty));
            }
            Term::Scalar(sum) if self.is_awaited(sum) => {
                let register: Register = self.register();
                self.ops.push(Op::Allocate(register));
                let cell: Place = Place::at(register);
                leaves.operands.push(cell);
                leaves.variables.push(None);
                leaves.awaited.push(Awaited { sum, cell, ty });
                return Ok(Argument::Leaf(Flow::Counted, ty));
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
            Some((Flow::Open, register)) => (Flow::Open, Place::at(register)),
            Some((flow, _)) => (flow, self.address(var)),
            None if leaves.passed_on.contains(&var) => (Flow::Pending, self.home(var)),
            // A scalar gets a value wherever it stands.
            None if self.bindings.scalar_of(var).is_some() => {
                (Flow::Out(Holes::Filled), self.home(var))
            }
            None => (Flow::Out(role.holes), self.home(var)),
        };
        leaves.has_pending |= flow == Flow::Pending;
        leaves.operands.push(place);
        leaves.variables.push(Some(var));
        Ok(match (flow, self.length_of(var)) {
            (Flow::Out(holes), Some(length)) => {
                self.pass_known(length, leaves)?;
                Argument::Measured(holes, ty)
            }
            _ => Argument::Leaf(flow, ty),
        })
    }

    fn pass_known(&mut self, sum: Sum, leaves: &mut Leaves) -> Result<(), Unfit> {
        let Operand { register, offset } = self.known(sum).ok_or(Unfit::IllModed)?;
        well_moded(
            offset.abs()
                <= if sum.var.is_none() {
                    MOST_KNOWN
                } else {
                    MOST_MOVE
                },
        )?;
        leaves.operands.push(Place {
            register,
            offset: offset as i64,
        });
        leaves.variables.push(None);
        Ok(())
    }
}
