//! The instructions of an unfolded rule: its tests, the terms that it makes, its scalars, and then
//! its premises.

mod premises;
mod scalars;

pub(super) use premises::{Argument, Wanted};

use super::terms::{Bindings, Sum, Term, Unfit, Var, well_moded};
use super::unfold::{Body, Item};
use super::{Bounds, Flow, Op, Operand, Place, Register, Source, Test, Traits};
use crate::rules::Purpose;
use crate::term::{Addr, Cell};
use crate::types::{CtorIx, Shape, TypeIx};

/// A rule that takes more instructions than this spells out a huge constant.
const MOST_OPS: usize = 2_048;

/// A part of the arguments that the rule must make.
#[derive(Clone)]
pub(super) struct Output {
    pub(super) term: Term,
    pub(super) ty: TypeIx,
    pub(super) register: Register,
    pub(super) fills: bool,
}

/// What a rule does with one of its variables.
#[derive(Clone, Copy, Default)]
struct Role {
    /// How often it stands in the outputs, and in how many premises.
    writes: u32,
    premises: u32,
    is_noted: bool,
    fills: bool,
    /// Its cell.
    home: Option<Place>,
    /// Where it is, once it is not free any more.
    state: Option<(Flow, Register)>,
}

pub(super) struct Emitter<'a, 'b> {
    body: &'b Body<'a>,
    bindings: &'b Bindings<'a>,
    roles: Vec<Role>,
    /// The comparisons, resolved.
    orders: Vec<[Sum; 2]>,
    /// It is the query, whose scalars are drawn last, as they may be keys into the rest.
    is_query: bool,
    pub(super) registers: u32,
    pub(super) guards: Vec<Test>,
    pub(super) ops: Vec<Op>,
    /// The routine that each call wants, in order.
    pub(super) wanted: Vec<Wanted<'a>>,
    pub(super) traits: Traits,
}

impl<'a, 'b> Emitter<'a, 'b> {
    /// The first `registers` hold the arguments.
    pub(super) fn emit(
        body: &'b Body<'a>,
        outputs: &[Output],
        (registers, traits): (u32, Traits),
        is_query: bool,
    ) -> Result<Self, Unfit> {
        let bindings: &Bindings<'a> = &body.bindings;
        let role = |state: Option<(Flow, Register)>| Role {
            state,
            ..Role::default()
        };
        let resolved = |sides: &[Sum; 2]| sides.map(|side| bindings.resolve_sum(side));
        let mut emitter: Self = Self {
            body,
            bindings,
            roles: bindings.variables.iter().map(|it| role(it.input)).collect(),
            orders: bindings.orders.iter().map(resolved).collect(),
            is_query,
            registers,
            guards: Vec::new(),
            ops: Vec::new(),
            wanted: Vec::new(),
            traits,
        };
        emitter.find_roles(outputs)?;
        emitter.draw_counters()?;
        emitter.test_known()?;
        for output in outputs {
            emitter.write_output(output)?;
        }
        emitter.make_scalars()?;
        emitter.fill_holes()?;
        emitter.prove_items()?;
        emitter.ops.push(Op::Return);
        Ok(emitter)
    }

    fn find_roles(&mut self, outputs: &[Output]) -> Result<(), Unfit> {
        let (bindings, roles) = (self.bindings, &mut self.roles);
        for output in outputs {
            bindings.each_variable(&output.term, &mut |var| {
                roles[var.index()].writes += 1;
                roles[var.index()].fills |= output.fills;
            });
        }
        for term in &self.body.filled {
            bindings.each_variable(term, &mut |var| roles[var.index()].fills = true);
        }
        for item in &self.body.items {
            let mut seen: Vec<Var> = Vec::new();
            match item {
                Item::Premise(premise) => (premise.arguments.iter())
                    .for_each(|(term, _)| bindings.each_variable(term, &mut |var| seen.push(var))),
                Item::Note(_, term) => {
                    bindings.each_variable(term, &mut |var| roles[var.index()].is_noted = true);
                }
                Item::Use(_) => {}
            }
            seen.sort_unstable();
            seen.dedup();
            seen.iter().for_each(|var| roles[var.index()].premises += 1);
        }
        for var in self.free(false) {
            // A later premise may copy it to where holes are filled, or fill them itself.
            let role: &mut Role = &mut self.roles[var.index()];
            role.fills |= role.premises > 1 && bindings.program.query.purpose == Purpose::Property;
            well_moded(role.premises <= 1 || role.fills)?;
        }
        Ok(())
    }

    /// The unbound variables that are still free: the scalars, or the others.
    fn free(&self, scalars: bool) -> Vec<Var> {
        let is_compared = |var: Var| self.orders.iter().flatten().any(|it| it.var == Some(var));
        let is_wanted = |&var: &Var| {
            let role: &Role = &self.roles[var.index()];
            role.state.is_none()
                && self.bindings.scalar_of(var).is_some() == scalars
                && (role.writes + role.premises > 0 || is_compared(var))
        };
        (0..self.roles.len())
            .map(Var::new)
            .filter(is_wanted)
            .collect()
    }

    fn register(&mut self) -> Register {
        self.registers += 1;
        Register(self.registers - 1)
    }

    fn home(&mut self, var: Var) -> Place {
        self.roles[var.index()].home.unwrap_or_else(|| {
            let register: Register = self.register();
            self.ops.push(Op::Allocate(register));
            *(self.roles[var.index()].home).insert(Place {
                register,
                offset: 0,
            })
        })
    }

    fn known(&self, sum: Sum) -> Option<Operand> {
        let register: Register = match sum.var.map(|var| self.roles[var.index()].state) {
            None => Register::ZERO,
            Some(Some((Flow::Known, register))) => register,
            Some(_) => return None,
        };
        Some(Operand {
            register,
            offset: sum.offset,
        })
    }

    fn write_output(&mut self, output: &Output) -> Result<(), Unfit> {
        if let Term::Var(var) = self.bindings.resolve(&output.term)
            && self.is_shared(var)
            && self.is_list(output.ty)
        {
            self.ops.push(Op::EndRun);
        }
        let register: Register = output.register;
        self.write(
            Place {
                register,
                offset: 0,
            },
            &output.term,
            output.ty,
        )
    }

    fn is_shared(&self, var: Var) -> bool {
        let role: &Role = &self.roles[var.index()];
        role.writes > 1 || role.premises > 1
    }

    fn is_list(&self, ty: TypeIx) -> bool {
        matches!(self.bindings.program.types.shape(ty), Shape::List { .. })
    }

    fn write(&mut self, place: Place, term: &Term, ty: TypeIx) -> Result<(), Unfit> {
        well_moded(self.ops.len() < MOST_OPS)?;
        let term: Term = self.bindings.open(term)?;
        let Term::Node(ctor, fields) = term else {
            if let Term::Var(var) | Term::Scalar(Sum { var: Some(var), .. }) = term
                && let role @ Role {
                    home: None,
                    state: None,
                    ..
                } = &mut self.roles[var.index()]
            {
                role.home = Some(place);
                return Ok(());
            }
            self.traits.shares |= matches!(term, Term::Var(_));
            let source: Source = self.source(&term)?;
            self.ops.push(Op::Put(place, source));
            return Ok(());
        };
        if fields.is_empty() {
            self.ops
                .push(Op::Put(place, Source::Cell(Cell::leaf(ctor))));
            return Ok(());
        }
        let register: Register = self.register();
        if let Some((bounds, head, tail)) = self.packable(ctor, &fields, ty)? {
            self.ops.push(Op::Append(place, bounds, register));
            self.roles[head.index()] = Role::default();
            self.orders
                .retain(|sides| sides.iter().all(|side| side.var != Some(head)));
            self.roles[tail.index()].home = Some(Place {
                register,
                offset: 0,
            });
            return Ok(());
        }
        let functor: Cell = Cell::node(ctor, fields.len() as u32, Addr(0));
        self.ops.push(Op::Node(place, functor, register));
        (0..).zip(&fields).try_for_each(|(offset, field)| {
            let ty: TypeIx = self.bindings.program.field_type(ty, ctor, offset as usize);
            self.write(Place { register, offset }, field, ty)
        })
    }

    /// The head and tail of a list cell, if nothing else needs a cell for either.
    fn packable(
        &self,
        ctor: CtorIx,
        fields: &[Term],
        ty: TypeIx,
    ) -> Result<Option<(Bounds, Var, Var)>, Unfit> {
        let resolved: Vec<Term> = fields.iter().map(|it| self.bindings.resolve(it)).collect();
        let [
            Term::Scalar(Sum {
                var: Some(head), ..
            }),
            Term::Var(tail),
        ] = resolved[..]
        else {
            return Ok(None);
        };
        let is_lone = |var: Var| self.roles[var.index()].state.is_none() && !self.is_shared(var);
        let is_packed: bool = ctor == CtorIx::CONS
            && self.is_list(ty)
            && is_lone(head)
            && is_lone(tail)
            && self.is_independent(head)
            && !self.roles[head.index()].is_noted
            && self
                .bindings
                .scalar_of(head)
                .is_some_and(|it| it.fits_a_run());
        Ok(match is_packed {
            true => Some((self.bounds(head)?, head, tail)),
            false => None,
        })
    }

    /// For a resolved term that is no node.
    fn source(&mut self, term: &Term) -> Result<Source, Unfit> {
        let var: Var = match *term {
            Term::Scalar(sum) if self.known(sum).is_some() => {
                return self.known(sum).map(Source::Known).ok_or(Unfit::IllModed);
            }
            Term::Var(var)
            | Term::Scalar(Sum {
                var: Some(var),
                offset: 0,
            }) => var,
            _ => return Err(Unfit::IllModed),
        };
        Ok(match self.roles[var.index()].state {
            Some((Flow::Open, register)) => Source::Open(register),
            _ => Source::Copy(self.address(var)),
        })
    }

    /// Of a variable that is not a known or open scalar.
    fn address(&mut self, var: Var) -> Place {
        match self.bindings.variables[var].input {
            Some((_, register)) => Place {
                register,
                offset: 0,
            },
            None => self.home(var),
        }
    }
}
