//! Links terms, against the types that their places demand.

mod computed;
mod conjoin;
mod length;
mod matches;

use super::Linker;
use super::lower::Lowering;
use super::variant::Samples;
use crate::error::Error;
use crate::rules::program::{Operator, Pattern, RelIx, Role, VarIx};
use crate::rules::record::VariantTest;
use crate::rules::source::{RelationNo, Term, VariableNo};
use crate::types::{Constructor, CtorIx, Field, ListKind, Scalar, Shape, TypeIx};

impl Lowering<'_> {
    pub(super) fn term(&mut self, term: &Term, ty: TypeIx) -> Result<Pattern, Error> {
        match (term, self.linker.types.shape(ty).clone()) {
            (&Term::Variable(number), _) if self.ty(number) == ty => {
                Ok(Pattern::Variable(self.variable(number)))
            }
            (&Term::Lone(number), _) if self.ty(number) == ty => {
                let variable: VarIx = self.variable(number);
                Ok(self.frame.lone(variable, Some(number)))
            }
            (Term::Wildcard, _) => {
                let variable: VarIx = self.frame.wildcard(ty);
                Ok(self.frame.lone(variable, None))
            }
            (&Term::Constant(number), _) => self.constant(number, ty),
            (&Term::Atom(number, first), Shape::Relation(_)) => {
                let (relation, arguments): (RelIx, Vec<Pattern>) = self.atom(number, first)?;
                Ok(Pattern::Node(relation.as_ctor(), arguments))
            }
            (_, Shape::Relation(lacking)) => {
                let (relation, shared): (RelIx, Vec<VarIx>) =
                    self.lift("goal", &[], &lacking, |inner, last| {
                        inner.complete(|inner| inner.saturate(term, last))
                    })?;
                let arguments: Vec<Pattern> = shared.into_iter().map(Pattern::Variable).collect();
                Ok(Pattern::Node(relation.as_ctor(), arguments))
            }
            (&Term::Apply(function, arguments), _) => self.application(function, arguments, ty),
            (&Term::Lambda(number, body), Shape::Function { parameter, result })
                if self.ty(number) == parameter =>
            {
                let bound: VarIx = self.introduce(number, Role::Bound);
                self.frame.lambdas.push(bound);
                let body: Pattern = self.term(body, result)?;
                self.frame.lambdas.pop();
                Ok(Pattern::Lambda(bound, Box::new(body)))
            }
            (&Term::Arithmetic(operator, left, right), Shape::Scalar(Scalar::Integer { .. })) => {
                self.operation(operator, left, (right, ty), ty)
            }
            (
                &Term::Arithmetic(Operator::Subtract, Term::Natural(0), &Term::Constant(number)),
                Shape::Scalar(scalar @ (Scalar::F32 | Scalar::F64)),
            ) => self.negated_float(number, scalar, ty),
            (&Term::Shift(operator, left, right, of), Shape::Scalar(Scalar::Integer { .. })) => {
                self.operation(operator, left, (right, self.ty(of)), ty)
            }
            (&Term::Convert(operand, from), _) => self.conversion(operand, self.ty(from), ty),
            (&Term::Length(subject, of), _) => self.length(subject, self.ty(of), ty),
            (&Term::Field(subject, of, name), _) => self.field(subject, self.ty(of), name, ty),
            (
                Term::Text(text),
                Shape::List {
                    kind: ListKind::Text,
                    ..
                },
            ) => Ok(self.text(text)),
            (
                &Term::List(first, others),
                Shape::List {
                    element,
                    kind: ListKind::Sequence,
                },
            ) => {
                let first: Vec<Pattern> = self.terms(first, &vec![element; first.len()])?;
                let others: Pattern = match others {
                    Some(others) => self.term(others, ty)?,
                    None => Pattern::Node(CtorIx::FIRST, Vec::new()),
                };
                let cons =
                    |tail: Pattern, head: Pattern| Pattern::Node(CtorIx::CONS, vec![head, tail]);
                Ok(first.into_iter().rev().fold(others, cons))
            }
            (&Term::Tuple(parts) | &Term::List(parts, None), Shape::Tuple { fields, .. }) => Ok(
                Pattern::Node(CtorIx::FIRST, self.parts(parts, &fields, ty)?),
            ),
            (&Term::Positional(number, parts), Shape::Data { constructors, .. }) => {
                let name: String = last_segment(self.recording.constructors[number as usize]);
                let ctor: CtorIx =
                    find(&name, &constructors).ok_or_else(|| self.no_constructor(&name, ty))?;
                let types: Vec<TypeIx> = constructors[ctor].fields.iter().map(|f| f.ty).collect();
                Ok(Pattern::Node(ctor, self.parts(parts, &types, ty)?))
            }
            (
                &Term::Named {
                    variant,
                    constructor,
                    fields,
                    has_rest,
                },
                Shape::Data { constructors, .. },
            ) => {
                let Linker { types, samples, .. } = &mut *self.linker;
                // The test may be for other type arguments, which have the same constructors.
                let (tested, test): &(TypeIx, Box<VariantTest>) =
                    &self.recording.variants[variant as usize];
                let ctor: CtorIx = (samples.get_or_insert_with(|| Samples::new(types)))
                    .constructor(types, *tested, find(constructor, &constructors), test)
                    .ok_or_else(|| self.no_constructor(constructor, ty))?;
                let parts: Vec<Pattern> = self.named(fields, has_rest, &constructors[ctor])?;
                Ok(Pattern::Node(ctor, parts))
            }
            _ => self.scalar(term, ty),
        }
    }

    /// Links as many terms as there are, which may be fewer than the types.
    pub(super) fn terms(
        &mut self,
        terms: &[Term],
        types: &[TypeIx],
    ) -> Result<Vec<Pattern>, Error> {
        let typed = terms.iter().zip(types);
        typed.map(|(term, &ty)| self.term(term, ty)).collect()
    }

    pub(super) fn atom(
        &mut self,
        number: RelationNo,
        arguments: &[Term],
    ) -> Result<(RelIx, Vec<Pattern>), Error> {
        let relation: RelIx = self.recording.relations[number as usize];
        let types: Vec<TypeIx> = self.linker.relations[relation].parameters.clone();
        let arguments: Vec<Pattern> = self.terms(arguments, &types)?;

        let relation: RelIx = self.with_regex(relation, &arguments)?;
        Ok((relation, arguments))
    }

    fn application(
        &mut self,
        function: VariableNo,
        arguments: &[Term],
        expected: TypeIx,
    ) -> Result<Pattern, Error> {
        let mut applied: Pattern = Pattern::Variable(self.variable(function));
        let mut ty: TypeIx = self.ty(function);
        for argument in arguments {
            let Shape::Function { parameter, result } = *self.linker.types.shape(ty) else {
                return Err(self.mismatch(expected));
            };
            let argument: Pattern = self.term(argument, parameter)?;
            applied = Pattern::Apply(Box::new(applied), Box::new(argument), parameter);
            ty = result;
        }
        match ty == expected {
            true => Ok(applied),
            false => Err(self.mismatch(expected)),
        }
    }

    fn require_fields(&self, ty: TypeIx) -> Result<(), Error> {
        let name: &str = self.linker.types.name(ty);
        self.linker.types.view(ty).map_or(Ok(()), |_| {
            Err(self.error(format_args!(
                "`{name}` has a view, so rules do not see its fields; write `view(value, parts)`"
            )))
        })
    }

    fn no_constructor(&self, name: &str, ty: TypeIx) -> Error {
        if let Err(error) = self.require_fields(ty) {
            return error;
        }
        let ty: &str = self.linker.types.name(ty);
        self.error(format_args!(
            "`{name}` is no constructor of `{ty}` that rules can use"
        ))
    }

    /// The positional fields of a value of type `whole`; a `..` stands for those left out.
    fn parts(
        &mut self,
        parts: &[Term],
        types: &[TypeIx],
        whole: TypeIx,
    ) -> Result<Vec<Pattern>, Error> {
        let mut written: Vec<&Term> = parts.iter().collect();
        if let Some(rest) = parts.iter().position(|part| matches!(part, Term::Rest)) {
            let omitted: usize = types.len().saturating_sub(parts.len() - 1);
            written.splice(rest..=rest, std::iter::repeat_n(&Term::Wildcard, omitted));
        }
        if written.len() != types.len() {
            return Err(self.mismatch(whole));
        }
        let typed = written.into_iter().zip(types);
        typed.map(|(part, &ty)| self.term(part, ty)).collect()
    }

    fn named(
        &mut self,
        written: &[(&str, Term)],
        has_rest: bool,
        constructor: &Constructor,
    ) -> Result<Vec<Pattern>, Error> {
        let names: Vec<&str> = constructor.fields.iter().map(|field| field.name).collect();
        let owner: &str = constructor.name;
        let is_unknown = |(name, _): &&(&str, Term)| !names.iter().any(|known| known == name);
        if let Some((name, _)) = written.iter().find(is_unknown) {
            return Err(self.error(format_args!("rules see no field `{name}` in `{owner}`")));
        }
        let link = |(field, name): (&Field, &&str)| match written
            .iter()
            .find(|(given, _)| given == name)
        {
            Some((_, term)) => self.term(term, field.ty),
            None if has_rest => self.term(&Term::Wildcard, field.ty),
            None => Err(self.error(format_args!(
                "`{owner}` lacks its field `{name}`; add it, or `..`"
            ))),
        };
        constructor.fields.iter().zip(&names).map(link).collect()
    }
}

fn find(name: &str, among: &[Constructor]) -> Option<CtorIx> {
    let name: &str = name.strip_prefix("r#").unwrap_or(name);
    among
        .iter()
        .position(|each| each.name == name)
        .map(CtorIx::new)
}

/// The name that ends a path as `type_name` prints it, without type arguments.
fn last_segment(path: &str) -> String {
    let mut depth: u32 = 0;
    let is_outside = |character: &char| {
        depth += u32::from(*character == '<');
        let outside: bool = depth == 0;
        depth = depth.saturating_sub(u32::from(*character == '>'));
        outside
    };
    let plain: String = path.chars().filter(is_outside).collect();
    let is_name = |segment: &&str| !segment.is_empty() && !segment.starts_with('{');
    plain.rsplit("::").find(is_name).unwrap_or(path).to_owned()
}

#[cfg(test)]
mod tests {
    use super::last_segment;

    #[test]
    fn constructor_functions_give_their_declared_names() {
        use std::any::type_name_of_val;
        use std::ops::Bound::Included as Renamed;

        assert_eq!(last_segment(type_name_of_val(&Some::<Vec<u8>>)), "Some");
        assert_eq!(last_segment(type_name_of_val(&Renamed::<u8>)), "Included");
        let reverse = type_name_of_val(&std::cmp::Reverse::<Option<u8>>);
        assert_eq!(last_segment(reverse), "Reverse");
    }
}
