//! Compiles equations and comparisons; those with arithmetic become polynomials.

mod named;
mod operators;
mod polynomial;

pub(super) use self::named::Named;
use self::operators::{Calculation, Expression};
use self::polynomial::Polynomial;
use super::body::Compiler;
use super::instruction::{Op, Shown, Slot, Source, Template};
use crate::constraint::{Comparison, Keys, WILDCARD};
use crate::fpc::Connective;
use crate::lean::Each;
use crate::rules::{Operator, Pattern, VarIx};
use crate::term::{Addr, Cell};
use crate::types::{CtorIx, Int, Scalar, Shape, TypeIx};

fn is_arithmetic(pattern: &Pattern) -> bool {
    matches!(pattern, Pattern::Arithmetic(..))
}

fn pair(ctor: CtorIx, first: Template, second: Template) -> Template {
    Template::Node(Cell::node(ctor, 2, Addr(0)), [first, second].into())
}

impl Compiler<'_> {
    pub(super) fn equation(&mut self, left: &Pattern, right: &Pattern, ty: TypeIx, equal: bool) {
        let (symbol, comparison) = if equal {
            ("==", Comparison::Zero)
        } else {
            ("!=", Comparison::NotZero)
        };
        if equal {
            self.passes(Connective::Equal);
        }
        if let (true, Pattern::Variable(_), Pattern::Node(ctor, parts)) = (equal, left, right) {
            for (at, part) in parts.iter().enumerate() {
                if let Pattern::Variable(variable) = *part
                    && self.variables[variable.index()].name == "_"
                {
                    self.fields.push((variable, left.clone(), (*ctor, at)));
                }
            }
        }
        let numeric: bool = !equal && self.program.types.scalar(ty).is_some();
        let is_open: bool = !equal && (self.is_wildcard(left) || self.is_wildcard(right));
        if !is_open && (numeric || is_arithmetic(left) || is_arithmetic(right)) {
            let sides: [Expression; 2] = [left, right].each(|side| self.expression(side, ty));
            return self.compare(sides, symbol, comparison, 0, ty);
        }
        let [left, right]: [Template; 2] = self.sides([left, right], symbol, ty);
        self.emit(if equal {
            Op::Unify(left, right)
        } else {
            Op::Differ(self.opened(left), self.opened(right), ty)
        });
    }

    fn is_wildcard(&self, pattern: &Pattern) -> bool {
        matches!(pattern, Pattern::Variable(it) if self.variables[it.index()].is_wildcard)
    }

    /// A side of a `!=`, with its wildcards in place of their variables.
    fn opened(&self, side: Template) -> Template {
        let mut placed = self.slots.iter().zip(self.variables);
        match side {
            Template::Slot(slot) if placed.any(|(&at, it)| at == slot && it.is_wildcard) => {
                Template::Constant(WILDCARD)
            }
            Template::Node(functor, parts) => {
                let parts = parts.into_iter().map(|part| self.opened(part));
                Template::Node(functor, parts.collect())
            }
            _ => side,
        }
    }

    /// The terms that the next instruction compares.
    fn sides(&mut self, sides: [&Pattern; 2], symbol: &'static str, ty: TypeIx) -> [Template; 2] {
        let sides: [Template; 2] = sides.each(|side| self.template(side, ty));
        let [left, right]: [Shown; 2] = sides.clone().each(|side| Shown::Term(side, ty));
        self.notes.source = Source::Infix(left, symbol, right);
        sides
    }

    pub(super) fn less(&mut self, left: &Pattern, right: &Pattern, strict: bool, ty: TypeIx) {
        let symbol: &str = if strict { "<" } else { "<=" };
        if is_arithmetic(left) || is_arithmetic(right) {
            if self.less_by_name([left, right], (symbol, strict), ty) {
                return;
            }
            let sides: [Expression; 2] = [left, right].each(|side| self.expression(side, ty));
            return self.compare(sides, symbol, Comparison::AtMostZero, strict.into(), ty);
        }
        if self.program.types.scalar(ty).is_none() {
            // A later part is compared only after a tie, but it is to take each of its values too.
            for (at, variable) in self.variables.iter().enumerate() {
                let is_part = |side: &Pattern| side.mentions(VarIx::new(at));
                if let Some(scalar) = self.program.types.scalar(variable.ty)
                    && (is_part(left) || is_part(right))
                {
                    self.emit(Op::Domain(Template::Slot(self.slots[at]), scalar));
                }
            }
        }
        let [lesser, greater]: [Template; 2] = self.sides([left, right], symbol, ty);
        let op: Op = match self.program.types.scalar(ty) {
            Some(scalar) => Op::Order {
                lesser,
                greater,
                strict,
                scalar,
            },
            None => self.precedes(lesser, greater, strict, ty),
        };
        self.emit(op);
    }

    /// Compound terms are compared as the two keys of a set would be. `a <= b` is
    /// `(a, false) < (b, true)`, whose type the linker has added.
    fn precedes(&mut self, lesser: Template, greater: Template, strict: bool, ty: TypeIx) -> Op {
        let types = &self.program.types;
        let is_flagged = |&other: &TypeIx| {
            matches!(types.shape(other), Shape::Tuple { fields, .. }
                if matches!(**fields, [first, flag] if first == ty && types.scalar(flag) == Some(Scalar::Bool)))
        };
        let key_type: TypeIx = match strict {
            true => ty,
            false => types.all().find(is_flagged).expect("the linker adds it"),
        };
        let mut key = |term: Template, flag: Int| match strict {
            true => term,
            false => pair(
                CtorIx::FIRST,
                term,
                Template::Constant(self.image.int(flag)),
            ),
        };
        let last: Template = pair(
            CtorIx::CONS,
            key(greater, Int::ONE),
            Template::Constant(Cell::NIL),
        );
        let keys: Keys = Keys {
            // The list is whole, so nothing waits for it or asks for its type.
            list_type: key_type,
            key_type,
            scalar: None,
            paired: false,
        };
        Op::Ascending(pair(CtorIx::CONS, key(lesser, Int::ZERO), last), keys)
    }

    /// Whether two terms are written alike. Each `span.end` has a variable of its own.
    fn is_same(&self, left: &Pattern, right: &Pattern) -> bool {
        let field = |variable: &VarIx| self.fields.iter().find(|it| it.0 == *variable);
        match (left, right) {
            (Pattern::Variable(left), Pattern::Variable(right)) => {
                match (field(left), field(right)) {
                    (Some((_, a, ours)), Some((_, b, theirs))) => {
                        ours == theirs && self.is_same(a, b)
                    }
                    _ => left == right,
                }
            }
            (Pattern::Constant(left), Pattern::Constant(right)) => left == right,
            (Pattern::Arithmetic(ours, a, b, ty), Pattern::Arithmetic(theirs, c, d, other)) => {
                (ours, ty) == (theirs, other) && self.is_same(a, c) && self.is_same(b, d)
            }
            _ => false,
        }
    }

    /// Tells the goals after this one of arithmetic that lies between two constants.
    pub(super) fn note_range(&mut self, subject: &Pattern, ends: [&Pattern; 2], inclusive: bool) {
        let key = |end: &Pattern| self.program.key_of(end);
        if let (true, [Some(low), Some(high)]) = (is_arithmetic(subject), ends.each(key)) {
            let high: Int = low.max(high - Int::from(!inclusive));
            self.ranged.push((subject.clone(), [low, high]));
        }
    }

    /// Makes `slot` the value of `arithmetic`, which must then lie in its type.
    pub(super) fn equate(&mut self, slot: Slot, arithmetic: &Pattern, ty: TypeIx) {
        let sides: [Expression; 2] = [
            Expression::Leaf(Template::Slot(slot), ty),
            self.expression(arithmetic, ty),
        ];
        self.compare(sides, "==", Comparison::Zero, 0, ty);
    }

    /// `ty` is the type of the place, which a shift's amount and what is converted need not have.
    fn expression(&mut self, pattern: &Pattern, ty: TypeIx) -> Expression {
        let ty: TypeIx = self.type_of(pattern).unwrap_or(ty);
        match pattern {
            Pattern::Arithmetic(operator, left, right, _) => {
                let operands: [Expression; 2] = [left, right].each(|it| self.expression(it, ty));
                let operation: Expression = Expression::Operation(*operator, operands.into(), ty);
                match self
                    .ranged
                    .iter()
                    .rfind(|(it, _)| self.is_same(it, pattern))
                {
                    Some(&(_, limits)) => Expression::Ranged(operation.into(), limits),
                    None => operation,
                }
            }
            Pattern::Constant(_) => Expression::Leaf(self.template(pattern, ty), ty),
            _ => Expression::Leaf(Template::Slot(self.in_slot(pattern, ty)), ty),
        }
    }

    fn type_of(&self, pattern: &Pattern) -> Option<TypeIx> {
        match pattern {
            Pattern::Variable(variable) => Some(self.variables[variable.index()].ty),
            Pattern::Arithmetic(.., ty) => Some(*ty),
            Pattern::Apply(function, ..) => {
                match *self.program.types.shape(self.type_of(function)?) {
                    Shape::Function { result, .. } => Some(result),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// Compares `left - right + gap` with zero.
    fn compare(
        &mut self,
        [left, right]: [Expression; 2],
        symbol: &'static str,
        comparison: Comparison,
        gap: i32,
        ty: TypeIx,
    ) {
        let source: Source = Source::Infix(shown(&left), symbol, shown(&right));
        let mut calculation: Calculation<'_, '_> = Calculation::new(self, source, ty);
        let [left, right]: [Polynomial; 2] = [left, right].each(|side| calculation.value(&side));
        calculation.require(left - right + Polynomial::constant(gap), comparison);
    }
}

fn shown(expression: &Expression) -> Shown {
    match expression {
        Expression::Leaf(term, ty) => Shown::Term(term.clone(), *ty),
        Expression::Ranged(inner, _) => shown(inner),
        Expression::Operation(Operator::Convert, operands, _) => shown(&operands[0]),
        Expression::Operation(operator, operands, _) => {
            Shown::Arithmetic(*operator, operands.each_ref().each(shown).into())
        }
    }
}
