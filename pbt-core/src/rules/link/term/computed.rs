//! Links the terms that stand for a function of other terms: operators, `as` and fields.

use crate::error::Error;
use crate::lean::Each;
use crate::rules::link::lower::Lowering;
use crate::rules::program::{Goal, Operator, Pattern, VarIx};
use crate::rules::source::Term;
use crate::types::{CtorIx, Scalar, Shape, TypeIx};
use crate::value::Form;

impl Lowering<'_> {
    pub(super) fn operation(
        &mut self,
        operator: Operator,
        left: &Term,
        (right, right_type): (&Term, TypeIx),
        ty: TypeIx,
    ) -> Result<Pattern, Error> {
        let [left, right]: [Box<Pattern>; 2] =
            [self.term(left, ty)?, self.term(right, right_type)?].each(Box::new);
        Ok(Pattern::Arithmetic(operator, left, right, ty))
    }

    pub(super) fn conversion(
        &mut self,
        operand: &Term,
        from: TypeIx,
        to: TypeIx,
    ) -> Result<Pattern, Error> {
        let is_number =
            |ty: TypeIx| (self.linker.types.scalar(ty)).is_some_and(|it| !it.is_float());
        if !is_number(from) || !is_number(to) || self.linker.types.scalar(to) == Some(Scalar::Bool)
        {
            return Err(self.mismatch(to));
        }
        let operand: Pattern = self.term(operand, from)?;
        let stays: bool = match (&operand, self.linker.types.scalar(to)) {
            (Pattern::Constant(value), Some(scalar)) => {
                matches!(self.linker.constants.form(*value), Form::Scalar(key) if scalar.contains(*key))
            }
            _ => from == to && !matches!(operand, Pattern::Arithmetic(..)),
        };
        if stays {
            return Ok(operand);
        }
        let zero: Pattern = self.linker.integer(0);
        Ok(Pattern::Arithmetic(
            Operator::Convert,
            operand.into(),
            zero.into(),
            to,
        ))
    }

    /// A new variable, which an equation before the goal makes that field of the subject.
    pub(super) fn field(
        &mut self,
        subject: &Term,
        of: TypeIx,
        name: &str,
        ty: TypeIx,
    ) -> Result<Pattern, Error> {
        let position: Option<usize> = match self.linker.types.shape(of) {
            Shape::Tuple { .. } => name.parse().ok(),
            Shape::Data { constructors, .. } => match constructors.as_slice() {
                [only] => only.fields.iter().position(|it| it.name == name),
                _ => None,
            },
            _ => None,
        };
        let fields: Vec<TypeIx> = self.linker.types.constructors(of).concat();
        self.require_fields(of)?;
        let Some(position) = position.filter(|&at| fields.get(at) == Some(&ty)) else {
            let (owner, ty): (&str, &str) =
                (self.linker.types.name(of), self.linker.types.name(ty));
            return Err(self.error(format_args!(
                "rules see no field `{name}` of type `{ty}` in `{owner}`"
            )));
        };
        let subject: Pattern = self.subject(subject, of)?;
        let part = |&field: &TypeIx| Pattern::Variable(self.frame.wildcard(field));
        let parts: Vec<Pattern> = fields.iter().map(part).collect();
        let field: Pattern = parts[position].clone();
        (self.frame.before).push(Goal::Equal(
            subject,
            Pattern::Node(CtorIx::FIRST, parts),
            of,
        ));
        Ok(field)
    }

    /// A term that a goal of its own will take apart.
    pub(super) fn subject(&mut self, subject: &Term, ty: TypeIx) -> Result<Pattern, Error> {
        let unmatched = self.frame.unmatched.take();
        let subject: Pattern = self.term(subject, ty)?;
        self.frame.unmatched = unmatched;
        let is_mentioned = |bound: &&VarIx| subject.mentions(**bound);
        match self.frame.lambdas.iter().find(is_mentioned) {
            Some(&bound) => Err(self.error(format_args!(
                "`{}` is bound by a lambda, so it has no value to take apart",
                self.frame.variables[bound].name
            ))),
            None => Ok(subject),
        }
    }
}
