//! The instructions of an unfolded rule: its tests, the terms that it makes, its scalars, and then
//! its premises.

mod counters;
mod premises;
mod scalars;

pub(super) use premises::{Argument, Wanted};

use super::terms::{Bindings, Sum, Term, Unfit, Var, well_moded};
use super::unfold::{Body, Item};
use super::{Bounds, Flow, Holes, Op, Operand, Place, Register, Source, Test, Traits};
use crate::lean::{self, Each};
use crate::rules::Purpose;
use crate::term::{Addr, Cell};
use crate::types::{CtorIx, Scalar, Shape, TypeIx};

/// A rule that takes more instructions than this spells out a huge constant.
const MOST_OPS: usize = 2_048;

/// A part of the arguments that the rule must make.
#[derive(Clone)]
pub(super) struct Output {
    pub(super) term: Term,
    pub(super) ty: TypeIx,
    pub(super) register: Register,
    pub(super) flow: Flow,
}

/// What a rule does with one of its variables.
#[derive(Clone, Copy, Default)]
struct Role {
    /// How often it stands in the outputs, and in how many premises.
    writes: u32,
    premises: u32,
    /// How many of those have been emitted.
    calls: u32,
    is_noted: bool,
    holes: Holes,
    /// It is a list that no premise makes, so `any` does before they read it.
    is_laid_out: bool,
    /// It is a counter that a premise works out.
    is_awaited: bool,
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
    /// Where the counters go that are still awaited.
    late: Vec<(Place, Sum)>,
    pub(super) registers: u32,
    pub(super) guards: Vec<Test>,
    pub(super) ops: Vec<Op>,
    /// The routine that each call wants, in order.
    pub(super) wanted: Vec<Wanted<'a>>,
    pub(super) traits: Traits,
}

impl<'a, 'b> Emitter<'a, 'b> {
    pub(super) fn emit(
        body: &'b Body<'a>,
        outputs: &[Output],
        mut traits: Traits,
        is_query: bool,
    ) -> Result<Self, Unfit> {
        let bindings: &Bindings<'a> = &body.bindings;
        let role = |state: Option<(Flow, Register)>| Role {
            state,
            ..Role::default()
        };
        let resolved = |sides: &[Sum; 2]| sides.each(|side| bindings.resolve_sum(side));
        let is_wide = |var: usize| {
            bindings
                .scalar_of(Var::new(var))
                .is_some_and(Scalar::is_wide)
        };
        traits.is_wide |= (0..bindings.variables.len()).any(is_wide);
        traits.reads |= !bindings.probes.is_empty();
        let mut emitter: Self = Self {
            body,
            bindings,
            roles: bindings.variables.iter().map(|it| role(it.input)).collect(),
            orders: bindings.orders.iter().map(resolved).collect(),
            is_query,
            late: Vec::new(),
            registers: bindings.registers,
            guards: bindings.probes.clone(),
            // The guards of a later alternative may have overwritten the fields.
            ops: bindings.probes.iter().map(|&it| Op::Test(it)).collect(),
            wanted: Vec::new(),
            traits,
        };
        emitter.find_roles(outputs)?;
        emitter.reopen_scalars();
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
                if let Flow::Out(holes) = output.flow {
                    roles[var.index()].holes = roles[var.index()].holes.max(holes);
                }
            });
        }
        for term in &self.body.filled {
            bindings.each_variable(term, &mut |var| roles[var.index()].holes = Holes::Filled);
        }
        for item in &self.body.items {
            let mut seen: Vec<Var> = Vec::new();
            match item {
                Item::Premise(premise) => (premise.arguments.iter())
                    .for_each(|(term, _)| bindings.each_variable(term, &mut |var| seen.push(var))),
                Item::Note(_, term) => {
                    bindings.each_variable(term, &mut |var| roles[var.index()].is_noted = true);
                }
                Item::Skeleton(list) => {
                    roles[list.index()].is_laid_out = !self.body.has_maker(*list)
                }
                Item::Use(_) => {}
            }
            lean::sort(&mut seen);
            seen.dedup();
            seen.iter().for_each(|var| roles[var.index()].premises += 1);
        }
        for var in self.free(false) {
            // A later premise may copy it to where holes are filled, or fill them itself.
            let role: &mut Role = &mut self.roles[var.index()];
            if role.premises + u32::from(role.is_laid_out) > 1 {
                role.holes = role.holes.max(match bindings.program.query.purpose {
                    Purpose::Property => Holes::Filled,
                    Purpose::Generate | Purpose::Solve => Holes::Barred,
                });
            }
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
                && (role.writes + role.premises > 0 || role.is_laid_out || is_compared(var))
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
            *(self.roles[var.index()].home).insert(Place::at(register))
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
        if let (Flow::Counted, Term::Scalar(sum)) =
            (output.flow, self.bindings.resolve(&output.term))
        {
            well_moded(self.known(sum).is_some() || self.is_awaited(sum))?;
        }
        self.write(Place::at(output.register), &output.term, output.ty)
    }

    fn is_shared(&self, var: Var) -> bool {
        let role: &Role = &self.roles[var.index()];
        role.writes > 1 || role.premises + u32::from(role.is_laid_out) > 1
    }

    fn is_list(&self, ty: TypeIx) -> bool {
        matches!(self.bindings.program.types.shape(ty), Shape::List { .. })
    }

    fn write(&mut self, place: Place, term: &Term, ty: TypeIx) -> Result<(), Unfit> {
        well_moded(self.ops.len() < MOST_OPS)?;
        let term: Term = match self.bindings.whole(term) {
            whole @ Term::Var(_) => whole,
            other => self.bindings.open(&other)?,
        };
        let Term::Node(ctor, fields) = term else {
            if let Term::Scalar(sum) = term
                && self.is_awaited(sum)
            {
                self.late.push((place, sum));
                return Ok(());
            }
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
            self.roles[tail.index()].home = Some(Place::at(register));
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
            Some((_, register)) => Place::at(register),
            None => self.home(var),
        }
    }
}
