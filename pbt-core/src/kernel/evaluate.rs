//! The values of patterns, and the goals that only compare them.

use std::cmp::Ordering;
use std::collections::HashSet;

use super::arithmetic::{add, calculate};
use super::{Fault, lambda};
use crate::rules::{Goal, Pattern, RelIx, VarIx, Variable};
use crate::types::{Int, Scalar, Shape, TypeIx, Types, compare_constructors};
use crate::value::{BinderIx, Form, Pool, Value};

pub(super) struct Evaluator<'a> {
    pub(super) types: &'a Types,
    pub(super) pool: &'a mut Pool,
    /// The variables of every rule used so far; those of the current one start at `base`.
    pub(super) slots: Vec<Option<Value>>,
    pub(super) base: usize,
    pub(super) memory: Memory,
}

#[derive(Default)]
pub(super) struct Memory {
    /// The variables of the lambdas around the current pattern, innermost last.
    lambdas: Vec<VarIx>,
    eta_short: Vec<Value>,
    ascending: HashSet<(Value, TypeIx)>,
}

impl Evaluator<'_> {
    pub(super) fn variable(&mut self, variable: VarIx) -> Result<Value, Fault> {
        match self
            .memory
            .lambdas
            .iter()
            .rev()
            .position(|&it| it == variable)
        {
            Some(index) => Ok(self.pool.intern(Form::Bound(BinderIx::new(index)))),
            None => Ok(self.slots[self.base + variable.index()].ok_or("a variable has no value")?),
        }
    }

    pub(super) fn value(&mut self, pattern: &Pattern) -> Result<Value, Fault> {
        let value: Value = self.operand(pattern)?;
        if let Pattern::Arithmetic(.., ty) = *pattern
            && !(self.types.scalar(ty).zip(self.key(value).ok()))
                .is_some_and(|(it, key)| it.contains(key))
        {
            return Err(Fault::Value(value, ty, "lies outside its type"));
        }
        Ok(value)
    }

    /// As `value`, but arithmetic may give any integer.
    fn operand(&mut self, pattern: &Pattern) -> Result<Value, Fault> {
        let form: Form = match pattern {
            Pattern::Variable(variable) => return self.variable(*variable),
            Pattern::Constant(value) => return Ok(*value),
            Pattern::Node(ctor, args) => Form::Node(*ctor, self.values(args)?.into()),
            Pattern::Lambda(variable, body) => {
                self.memory.lambdas.push(*variable);
                let body: Value = self.value(body)?;
                self.memory.lambdas.pop();
                Form::Lambda(body)
            }
            Pattern::Apply(function, argument, _) => {
                let (function, argument): (Value, Value) =
                    (self.value(function)?, self.value(argument)?);
                return Ok(lambda::apply(self.pool, function, argument));
            }
            Pattern::Arithmetic(operator, left, right, ty) => {
                let (left, right): (Value, Value) = (self.operand(left)?, self.operand(right)?);
                let scalar: Option<Scalar> = self.types.scalar(*ty).filter(|it| !it.is_float());
                let scalar: Scalar = scalar.ok_or("arithmetic is for integers only")?;
                Form::Scalar(calculate(
                    *operator,
                    self.key(left)?,
                    self.key(right)?,
                    scalar,
                )?)
            }
        };
        Ok(self.pool.intern(form))
    }

    fn values(&mut self, patterns: &[Pattern]) -> Result<Vec<Value>, Fault> {
        patterns.iter().map(|pattern| self.value(pattern)).collect()
    }

    fn key(&self, value: Value) -> Result<Int, Fault> {
        match self.pool.form(value) {
            Form::Scalar(key) => Ok(*key),
            _ => Err("a bound variable stands where a number is needed".into()),
        }
    }

    /// The relation and all the arguments of an `Atom` or a `Call`.
    pub(super) fn atom(&mut self, goal: &Goal) -> Result<(RelIx, Vec<Value>), Fault> {
        match goal {
            Goal::Atom(relation, args) => Ok((*relation, self.values(args)?)),
            Goal::Call(variable, args) => {
                let (held, args): (Value, Vec<Value>) =
                    (self.variable(*variable)?, self.values(args)?);
                match self.pool.form(held) {
                    Form::Node(ctor, given) => {
                        Ok((RelIx::of_ctor(*ctor), [given, &*args].concat()))
                    }
                    _ => Err("a bound variable stands where a relation is needed".into()),
                }
            }
            _ => Err("only an atom can be assumed".into()),
        }
    }

    pub(super) fn equal(&mut self, a: Value, b: Value) -> bool {
        lambda::equal(self.pool, &mut self.memory.eta_short, a, b)
    }

    /// Makes a hole of each wildcard of the current rule, whatever value the certificate gave it.
    pub(super) fn open_wildcards(&mut self, variables: &[Variable]) {
        for (slot, variable) in self.slots[self.base..].iter_mut().zip(variables) {
            if variable.is_wildcard {
                *slot = Some(self.pool.intern(Form::Hole(0)));
            }
        }
    }

    /// Whether the values are equal outside their holes, which lie no deeper than a rule's text.
    fn matches(&mut self, a: Value, b: Value) -> bool {
        let has_hole: bool = self.pool.levels(a).max(self.pool.levels(b)) == u32::MAX;
        match (self.pool.form(a).clone(), self.pool.form(b).clone()) {
            (Form::Hole(_), _) | (_, Form::Hole(_)) => true,
            (Form::Node(ours, left), Form::Node(theirs, right)) if has_hole => {
                ours == theirs && left.iter().zip(&right).all(|(&a, &b)| self.matches(a, b))
            }
            _ => !has_hole && self.equal(a, b),
        }
    }

    /// Checks `left sign right`, for the signs `==`, `!=`, `<` and `<=`.
    pub(super) fn compare(
        &mut self,
        [left, right]: [&Pattern; 2],
        sign: &'static str,
        ty: TypeIx,
    ) -> Result<(), Fault> {
        let (left, right): (Value, Value) = (self.operand(left)?, self.operand(right)?);
        if let (Form::Scalar(a), Form::Scalar(b)) = (self.pool.form(left), self.pool.form(right)) {
            add(*a, b.saturating_neg())?;
        }
        let holds: bool = match sign {
            "==" => self.equal(left, right),
            "!=" => !self.matches(left, right),
            _ => {
                let order: Option<Ordering> = self.order(left, right, ty)?;
                order.is_some_and(|order| order.is_lt() || (order.is_eq() && sign == "<="))
            }
        };
        holds
            .then_some(())
            .ok_or(Fault::False(left, sign, right, ty))
    }

    fn order(&self, left: Value, right: Value, ty: TypeIx) -> Result<Option<Ordering>, Fault> {
        let Some(scalar) = self.types.scalar(ty) else {
            let (mut a, mut b, mut ty): (Value, Value, TypeIx) = (left, right, ty);
            // The first parts that differ decide.
            while a != b {
                (a, b, ty) = match (self.pool.form(a), self.pool.form(b)) {
                    (&Form::Node(ours, ref left), &Form::Node(theirs, ref right)) => {
                        match left.iter().zip(right).position(|(a, b)| a != b) {
                            Some(at) if ours == theirs => {
                                let (a, b): (Value, Value) =
                                    self.types.sides(ty, (left[at], right[at]));
                                (a, b, self.types.field_type(ty, ours, at))
                            }
                            _ => {
                                let discriminants: Option<&[Int]> = self.types.discriminants(ty);
                                return Ok(Some(compare_constructors(discriminants, ours, theirs)));
                            }
                        }
                    }
                    _ => return Ok(Some(self.key(a)?.cmp(&self.key(b)?))),
                };
            }
            return Ok(Some(Ordering::Equal));
        };
        let (a, b): (Int, Int) = (self.key(left)?, self.key(right)?);
        Ok(match scalar.is_float() {
            true => scalar.float_value(a).partial_cmp(&scalar.float_value(b)),
            false => Some(a.cmp(&b)),
        })
    }

    pub(super) fn distinct(&mut self, pattern: &Pattern, ty: TypeIx) -> Result<(), Fault> {
        let (list, mut seen): (Value, Vec<Value>) = (self.value(pattern)?, Vec::new());
        let mut rest: Value = list;
        while let Form::Node(_, cell) = self.pool.form(rest) {
            let [element, others] = **cell else {
                return Ok(());
            };
            if seen.iter().any(|&earlier| self.equal(earlier, element)) {
                return Err(Fault::Value(list, ty, "repeats an element"));
            }
            seen.push(element);
            rest = others;
        }
        Err("a bound variable stands where a list is needed".into())
    }

    pub(super) fn ascending(&mut self, pattern: &Pattern, ty: TypeIx) -> Result<(), Fault> {
        let mut rest: Option<Value> = Some(self.value(pattern)?);
        while let Some(list) = rest.filter(|&list| self.memory.ascending.insert((list, ty))) {
            rest = match (self.pool.form(list), self.types.shape(ty)) {
                (Form::Node(_, args), Shape::List { .. })
                    if self.pool.starts_in_order(list, self.types, ty) =>
                {
                    args.last().copied()
                }
                _ => return Err(Fault::Value(list, ty, "is not in rising order")),
            };
        }
        Ok(())
    }
}
