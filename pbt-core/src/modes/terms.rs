//! Terms as far as they are known before a draw, and their unification.

use super::{Flow, MOST_CONSTANT, Register, Test};
use crate::index::index_type;
use crate::rules::{Operator, Pattern, Program};
use crate::term::{Addr, Cell};
use crate::types::{CtorIx, Int, ListKind, Scalar, Shape, TypeIx};
use crate::value::{Form, Value};

/// Why a rule gives no alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unfit {
    /// It has no proof, as it is called here.
    Clash,
    /// It needs the machine, and so does the whole query.
    IllModed,
}

pub(super) fn well_moded(holds: bool) -> Result<(), Unfit> {
    holds.then_some(()).ok_or(Unfit::IllModed)
}

pub(super) fn possible(holds: bool) -> Result<(), Unfit> {
    holds.then_some(()).ok_or(Unfit::Clash)
}

index_type!(pub(super) Var for Variable);

/// A scalar: a constant, or a variable plus one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Sum {
    pub(super) var: Option<Var>,
    pub(super) offset: i128,
}

impl Sum {
    pub(super) fn constant(offset: i128) -> Self {
        Self { var: None, offset }
    }

    pub(super) fn plus(self, more: i128) -> Self {
        let offset: i128 = self.offset + more;
        Self { offset, ..self }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Term {
    /// One that is no scalar.
    Var(Var),
    Scalar(Sum),
    Node(CtorIx, Vec<Term>),
    /// One that is no scalar. It is taken apart only as far as needed.
    Constant(Value),
}

#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub(super) ty: TypeIx,
    /// How it comes in, if it does. Otherwise it is free.
    pub(super) input: Option<(Flow, Register)>,
    /// How long it must be, if it is a list that is still to be made.
    pub(super) length: Option<Sum>,
    value: Option<Term>,
}

/// What the goals of one rule have said of its variables so far.
#[derive(Clone)]
pub(super) struct Bindings<'a> {
    pub(super) program: &'a Program,
    pub(super) variables: Vec<Variable>,
    /// The first of each is at most the second.
    pub(super) orders: Vec<[Sum; 2]>,
    /// Each must be a value of the type.
    pub(super) typed: Vec<(Sum, Scalar)>,
    /// They take apart what earlier goals have made, from the outside in.
    pub(super) probes: Vec<Test>,
    /// Those of the arguments and of the probes.
    pub(super) registers: u32,
}

impl<'a> Bindings<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        Self {
            program,
            variables: Vec::new(),
            orders: Vec::new(),
            typed: Vec::new(),
            probes: Vec::new(),
            registers: 0,
        }
    }

    pub(super) fn variable(&mut self, ty: TypeIx, input: Option<(Flow, Register)>) -> Term {
        let var: Var = Var::new(self.variables.len());
        self.variables.push(Variable {
            ty,
            input,
            length: None,
            value: None,
        });
        let sum: Sum = Sum {
            var: Some(var),
            offset: 0,
        };
        match self.scalar_of(var) {
            Some(scalar) => {
                self.typed.push((sum, scalar));
                Term::Scalar(sum)
            }
            None => Term::Var(var),
        }
    }

    /// A variable that takes the next register. Unless it is to be made, that is how it comes in.
    pub(super) fn in_register(&mut self, ty: TypeIx, flow: Flow) -> (Term, Register) {
        let register: Register = Register(self.registers);
        self.registers += 1;
        let is_input: bool = !matches!(flow, Flow::Out(_) | Flow::Counted);
        (
            self.variable(ty, is_input.then_some((flow, register))),
            register,
        )
    }

    pub(super) fn scalar_of(&self, var: Var) -> Option<Scalar> {
        self.program.types.scalar(self.variables[var].ty)
    }

    pub(super) fn flow(&self, var: Var) -> Option<Flow> {
        self.variables[var].input.map(|(flow, _)| flow)
    }

    /// The term that a pattern of a rule stands for, given those of the rule's variables.
    pub(super) fn term(&mut self, pattern: &Pattern, scope: &[Term]) -> Result<Term, Unfit> {
        Ok(match pattern {
            Pattern::Variable(variable) => scope[variable.index()].clone(),
            Pattern::Constant(value) => self.constant(*value)?,
            Pattern::Node(ctor, fields) => Term::Node(*ctor, self.terms(fields, scope)?),
            Pattern::Arithmetic(.., ty) => {
                let sum: Sum = self.number(pattern, scope)?;
                self.require_type(sum, *ty)?;
                Term::Scalar(sum)
            }
            Pattern::Lambda(..) | Pattern::Apply(..) => return Err(Unfit::IllModed),
        })
    }

    pub(super) fn terms(
        &mut self,
        patterns: &[Pattern],
        scope: &[Term],
    ) -> Result<Vec<Term>, Unfit> {
        patterns.iter().map(|it| self.term(it, scope)).collect()
    }

    fn require_type(&mut self, sum: Sum, ty: TypeIx) -> Result<(), Unfit> {
        let scalar: Scalar = self.program.types.scalar(ty).ok_or(Unfit::IllModed)?;
        self.typed.push((sum, scalar));
        Ok(())
    }

    /// An operand of arithmetic or a side of a comparison, which may be any integer.
    pub(super) fn number(&mut self, pattern: &Pattern, scope: &[Term]) -> Result<Sum, Unfit> {
        let Pattern::Arithmetic(operator, left, right, ty) = pattern else {
            return match self.term(pattern, scope)? {
                Term::Scalar(sum) => Ok(self.resolve_sum(sum)),
                _ => Err(Unfit::IllModed),
            };
        };
        let (left, right): (Sum, Sum) = (self.number(left, scope)?, self.number(right, scope)?);
        let folded = |value: Option<i128>| value.map(Sum::constant).ok_or(Unfit::IllModed);
        let sum: Sum = match (operator, left.var, right.var) {
            (Operator::Add, _, None) => left.plus(right.offset),
            (Operator::Add, None, _) => right.plus(left.offset),
            (Operator::Subtract, _, None) => left.plus(-right.offset),
            (Operator::Multiply, None, None) => folded(left.offset.checked_mul(right.offset))?,
            (Operator::ShiftLeft, None, None) => {
                let power = (right.offset.try_into().ok()).and_then(|it| 2_i128.checked_pow(it));
                let product = power.and_then(|power| left.offset.checked_mul(power));
                let scalar: Option<Scalar> = self.program.types.scalar(*ty);
                let stays = |&it: &i128| it > 0 && scalar.is_some_and(|ty| ty.contains(it.into()));
                folded(product.filter(stays))?
            }
            (Operator::Convert, ..) => {
                self.require_type(left, *ty)?;
                left
            }
            _ => return Err(Unfit::IllModed),
        };
        well_moded(sum.offset.unsigned_abs() <= MOST_CONSTANT as u128)?;
        Ok(sum)
    }

    fn constant(&self, value: Value) -> Result<Term, Unfit> {
        match self.program.constants.form(value) {
            Form::Scalar(key) if key.abs() <= Int::from(MOST_CONSTANT) => {
                Ok(Term::Scalar(Sum::constant(key.as_i128())))
            }
            Form::Node(..) => Ok(Term::Constant(value)),
            _ => Err(Unfit::IllModed),
        }
    }

    pub(super) fn resolve_sum(&self, sum: Sum) -> Sum {
        match sum.var.and_then(|var| self.variables[var].value.as_ref()) {
            Some(&Term::Scalar(value)) => self.resolve_sum(value.plus(sum.offset)),
            _ => sum,
        }
    }

    /// The term, past the variables that are bound.
    pub(super) fn resolve(&self, term: &Term) -> Term {
        match term {
            Term::Scalar(sum) => Term::Scalar(self.resolve_sum(*sum)),
            Term::Var(var) => match &self.variables[*var].value {
                Some(value) => self.resolve(value),
                None => term.clone(),
            },
            Term::Node(..) | Term::Constant(_) => term.clone(),
        }
    }

    /// As [`Bindings::resolve`], but what has been taken apart is whole again.
    pub(super) fn whole(&self, term: &Term) -> Term {
        match *term {
            Term::Var(var) if self.flow(var).is_some() => term.clone(),
            Term::Var(var) => {
                (self.variables[var].value.as_ref()).map_or(term.clone(), |it| self.whole(it))
            }
            _ => self.resolve(term),
        }
    }

    /// As [`Bindings::resolve`], but a constant shows its constructor.
    pub(super) fn open(&self, term: &Term) -> Result<Term, Unfit> {
        let term: Term = self.resolve(term);
        let Term::Constant(value) = term else {
            return Ok(term);
        };
        let Form::Node(ctor, fields) = self.program.constants.form(value) else {
            return Err(Unfit::IllModed);
        };
        let fields = fields.iter().map(|&field| self.constant(field));
        Ok(Term::Node(*ctor, fields.collect::<Result<_, Unfit>>()?))
    }

    /// Calls `visit` on each occurrence of an unbound variable.
    pub(super) fn each_variable(&self, term: &Term, visit: &mut dyn FnMut(Var)) {
        match self.resolve(term) {
            Term::Var(var) | Term::Scalar(Sum { var: Some(var), .. }) => visit(var),
            Term::Node(_, fields) => (fields.iter()).for_each(|it| self.each_variable(it, visit)),
            Term::Scalar(_) | Term::Constant(_) => {}
        }
    }

    pub(super) fn unify(&mut self, left: &Term, right: &Term) -> Result<(), Unfit> {
        let is_free = |var: &Var| self.flow(*var).is_none();
        match (self.resolve(left), self.resolve(right)) {
            (Term::Scalar(left), Term::Scalar(right)) => self.equate(left, right),
            (Term::Var(left), Term::Var(right)) if left == right => Ok(()),
            (Term::Constant(left), Term::Constant(right)) => possible(left == right),
            (other, Term::Var(var)) if is_free(&var) => self.bind(var, other),
            (Term::Var(var), other) if is_free(&var) => self.bind(var, other),
            (Term::Var(var), other) | (other, Term::Var(var)) => {
                self.read(var, &other)?;
                self.unify(&Term::Var(var), &other)
            }
            (left, right) => match (self.open(&left)?, self.open(&right)?) {
                (Term::Node(ours, left), Term::Node(theirs, right)) => {
                    possible(ours == theirs && left.len() == right.len())?;
                    (left.iter().zip(&right)).try_for_each(|(left, right)| self.unify(left, right))
                }
                _ => Err(Unfit::IllModed),
            },
        }
    }

    fn bind(&mut self, var: Var, term: Term) -> Result<(), Unfit> {
        let mut occurs: bool = false;
        self.each_variable(&term, &mut |other| occurs |= other == var);
        possible(!occurs)?;
        self.variables[var].value = Some(term.clone());
        (self.variables[var].length).map_or(Ok(()), |length| self.measure(&term, length))
    }

    /// Takes apart a term that an earlier goal has made, as far as the top of `pattern`. A choice of
    /// constructors would be a test, which that goal should have heard of.
    fn read(&mut self, var: Var, pattern: &Term) -> Result<(), Unfit> {
        let (
            Term::Node(ctor, parts),
            Variable {
                ty,
                input: Some((Flow::Made, source)),
                ..
            },
        ) = (self.open(pattern)?, self.variables[var].clone())
        else {
            return Err(Unfit::IllModed);
        };
        well_moded(match self.program.types.shape(ty) {
            Shape::List { kind, .. } => matches!(kind, ListKind::Sequence | ListKind::Text),
            Shape::Relation(_) => false,
            _ => self.program.types.constructors(ty).len() == 1,
        })?;
        let functor: Cell = Cell::node(ctor, parts.len() as u32, Addr(0));
        (self.probes).push(Test::Opens(source, functor, Register(self.registers)));
        let program: &Program = self.program;
        let field = |at: usize| {
            self.in_register(program.field_type(ty, ctor, at), Flow::Made)
                .0
        };
        let fields: Vec<Term> = (0..parts.len()).map(field).collect();
        self.variables[var].value = Some(Term::Node(ctor, fields));
        Ok(())
    }

    /// Says how long a list is that is still to be made.
    pub(super) fn measure(&mut self, list: &Term, length: Sum) -> Result<(), Unfit> {
        let length: Sum = self.resolve_sum(length);
        match self.open(list)? {
            Term::Node(CtorIx::CONS, fields) => {
                self.orders.push([Sum::constant(1), length]);
                self.measure(&fields[1], length.plus(-1))
            }
            Term::Node(..) => self.equate(length, Sum::constant(0)),
            Term::Var(var) if self.flow(var).is_none() => {
                match self.variables[var].length.replace(length) {
                    Some(other) => self.equate(length, self.resolve_sum(other)),
                    None => Ok(()),
                }
            }
            _ => Err(Unfit::IllModed),
        }
    }

    /// The two must be resolved.
    pub(super) fn equate(&mut self, left: Sum, right: Sum) -> Result<(), Unfit> {
        if left.var == right.var {
            return possible(left.offset == right.offset);
        }
        for (side, other) in [(right, left), (left, right)] {
            if let Some(var) = side.var.filter(|&var| self.flow(var).is_none()) {
                self.variables[var].value = Some(Term::Scalar(other.plus(-side.offset)));
                return Ok(());
            }
        }
        let is_open = |sum: Sum| sum.var.and_then(|var| self.flow(var)) == Some(Flow::Open);
        well_moded(!(is_open(left) && is_open(right)))?;
        self.orders.extend([[left, right], [right, left]]);
        Ok(())
    }
}
