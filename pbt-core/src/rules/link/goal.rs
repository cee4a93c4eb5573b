//! Links goals.

use std::mem::{replace, take};

use super::frame::Frame;
use super::lower::Lowering;
use crate::error::Error;
use crate::lean::Each;
use crate::rules::program::{Callee, Goal, Pattern, RelIx, Role, RustCall, VarIx};
use crate::rules::source::{self, Term, TypeNo, VariableNo};
use crate::types::{ListKind, Scalar, Shape, TypeIx, Types};

/// There is at least one goal.
pub(super) fn conjunction(goals: Vec<Goal>) -> Goal {
    <[Goal; 1]>::try_from(goals).map_or_else(Goal::And, |[only]| only)
}

impl Lowering<'_> {
    pub(super) fn goal(&mut self, goal: &source::Goal) -> Result<Goal, Error> {
        self.complete(|this| this.bare_goal(goal))
    }

    /// The goal that `build` gives, among those that its terms need and under its wildcards.
    pub(super) fn complete(
        &mut self,
        build: impl FnOnce(&mut Self) -> Result<Goal, Error>,
    ) -> Result<Goal, Error> {
        let [first, last]: [Vec<Goal>; 2] = self.premises(build)?;
        Ok(conjunction(first.into_iter().chain(last).collect()))
    }

    /// The same as premises: those that stand in its place, and those that can follow all others.
    fn premises(
        &mut self,
        build: impl FnOnce(&mut Self) -> Result<Goal, Error>,
    ) -> Result<[Vec<Goal>; 2], Error> {
        let Frame {
            unbound,
            before,
            after,
            ..
        } = &mut self.frame;
        let outer: (Vec<VarIx>, Vec<Goal>, Vec<Goal>) = (take(unbound), take(before), take(after));
        let linked: Goal = build(self)?;
        let wildcards: Vec<VarIx> = replace(&mut self.frame.unbound, outer.0);
        let mut first: Vec<Goal> = replace(&mut self.frame.before, outer.1);
        let mut last: Vec<Goal> = replace(&mut self.frame.after, outer.2);
        first.push(linked);
        for &wildcard in wildcards.iter().rev() {
            first.append(&mut last);
            first = vec![Goal::Exists(wildcard, conjunction(first).into())];
        }
        Ok([first, last])
    }

    fn bare_goal(&mut self, goal: &source::Goal) -> Result<Goal, Error> {
        use source::Goal as Written;
        Ok(match *goal {
            Written::Term(ref term) => self.saturate(term, &[])?,
            Written::And(goals) => {
                let [mut first, mut last]: [Vec<Goal>; 2] = Default::default();
                for goal in goals {
                    let [own, later]: [Vec<Goal>; 2] =
                        self.premises(|this| this.bare_goal(goal))?;
                    first.extend(own);
                    last.extend(later);
                }
                first.append(&mut last);
                self.linker
                    .conjoin_regexes(&mut first, self.frame.variables.len());
                conjunction(first)
            }
            Written::Or(left, right) => Goal::Or(self.boxed(left)?, self.boxed(right)?),
            Written::Equal(ref left, ref right, ty) => {
                let ty: TypeIx = self.ty(ty);
                Goal::Equal(self.term(left, ty)?, self.term(right, ty)?, ty)
            }
            Written::Differ(ref left, ref right, ty) => self.differ([left, right], self.ty(ty))?,
            Written::Less(ref left, ref right, ty) | Written::AtMost(ref left, ref right, ty) => {
                let ty: TypeIx = self.ordered(ty)?;
                Goal::Less {
                    left: self.term(left, ty)?,
                    right: self.term(right, ty)?,
                    or_equal: matches!(goal, Written::AtMost(..)),
                    ty,
                }
            }
            Written::Within {
                ref subject,
                ref low,
                ref high,
                inclusive,
                ty,
            } => {
                let ty: TypeIx = self.ordered(ty)?;
                Goal::Within {
                    subject: self.term(subject, ty)?,
                    low: low.as_ref().map(|end| self.term(end, ty)).transpose()?,
                    high: high.as_ref().map(|end| self.term(end, ty)).transpose()?,
                    inclusive,
                    ty,
                }
            }
            Written::SameItems(collection, items) => self.same_items(collection, items),
            Written::Distinct(list) => {
                Goal::Distinct(Pattern::Variable(self.variable(list)), self.ty(list))
            }
            Written::Any(ref term, ty) => Goal::Any(self.term(term, self.ty(ty))?, self.ty(ty)),
            Written::Exists(number, body) => {
                Goal::Exists(self.introduce(number, Role::Bound), self.boxed(body)?)
            }
            Written::Forall(number, body) => {
                let constant: VarIx = self.introduce(number, Role::Bound);
                self.frame.foralls += 1;
                let body: Box<Goal> = self.boxed(body)?;
                self.frame.foralls -= 1;
                Goal::Forall(constant, body)
            }
            Written::Assume {
                ref hypothesis,
                linear,
                body,
            } => Goal::Assume {
                hypothesis: Box::new(self.hypothesis(hypothesis)?),
                linear,
                body: self.boxed(body)?,
            },
            Written::Bang(body) => Goal::Bang(self.boxed(body)?),
            Written::Absorb => Goal::Absorb,
            Written::Not(own, body) => {
                let (relation, shared): (RelIx, Vec<VarIx>) =
                    self.lift("negated", own, &[], |inner, _| inner.goal(body))?;
                Goal::Not(relation, shared)
            }
            Written::Rust {
                hook,
                reads,
                fields,
                ref result,
                ty,
                source,
            } => Goal::Rust(RustCall {
                callee: match self.has_local_hooks {
                    true => Callee::Local(hook),
                    false => Callee::Static(self.inferred.hooks[hook as usize]),
                },
                reads: self.variables(reads),
                fields: (fields.iter())
                    .map(|&(it, names)| (self.variables(&[it])[0], names))
                    .collect(),
                result: self.term(result, self.ty(ty))?,
                result_type: self.ty(ty),
                source,
            }),
        })
    }

    /// The sides do not match, whatever their wildcards stand for.
    fn differ(&mut self, [left, right]: [&Term; 2], ty: TypeIx) -> Result<Goal, Error> {
        self.frame.unmatched = Some(Vec::new());
        let sides: [Pattern; 2] = [self.term(left, ty)?, self.term(right, ty)?];
        let (wildcards, named): (Vec<VarIx>, Vec<Option<VariableNo>>) =
            self.frame.unmatched.take().into_iter().flatten().unzip();
        for &wildcard in &wildcards {
            self.frame.variables[wildcard].is_wildcard = true;
        }
        let is_buried = |&wildcard: &VarIx| sides.iter().any(|side| side.computes_with(wildcard));
        if !wildcards.iter().any(is_buried) {
            let [left, right]: [Pattern; 2] = sides;
            return Ok(Goal::Differ(left, right, ty));
        }
        // Only a search can tell whether arithmetic or a function has some value that matches.
        let own: Vec<VariableNo> = named.into_iter().flatten().collect();
        let (relation, shared): (RelIx, Vec<VarIx>) =
            self.lift("negated", &own, &[], |inner, _| {
                let equal =
                    |it: &mut Self| Ok(Goal::Equal(it.term(left, ty)?, it.term(right, ty)?, ty));
                inner.complete(equal)
            })?;
        Ok(Goal::Not(relation, shared))
    }

    /// The goal that a term of a relation type is, given the `last` arguments that it lacks.
    pub(super) fn saturate(&mut self, term: &Term, last: &[VarIx]) -> Result<Goal, Error> {
        let lacking = last.iter().copied().map(Pattern::Variable);
        match (term, last) {
            (Term::Truth(true), []) => Ok(Goal::True),
            (Term::Truth(false), []) => Ok(Goal::False),
            (Term::Goal(goal), []) => self.goal(goal),
            (&Term::Lambda(number, body), [first, others @ ..]) => {
                self.frame.alias(number, *first);
                self.saturate(body, others)
            }
            (&Term::Atom(number, first), _) => {
                let (relation, mut arguments): (RelIx, Vec<Pattern>) = self.atom(number, first)?;
                arguments.extend(lacking);
                Ok(Goal::Atom(relation, arguments))
            }
            (&Term::Variable(number) | &Term::Lone(number), _) => {
                Ok(Goal::Call(self.variable(number), lacking.collect()))
            }
            (&Term::Apply(number, first), _) => {
                let Shape::Relation(types) = self.linker.types.shape(self.ty(number)).clone()
                else {
                    return Err(self.mismatch(self.ty(number)));
                };
                let callee: VarIx = self.variable(number);
                let mut arguments: Vec<Pattern> = self.terms(first, &types)?;
                arguments.extend(lacking);
                Ok(Goal::Call(callee, arguments))
            }
            _ => Err(self.error("the body of this closure must be a goal")),
        }
    }

    fn hypothesis(&mut self, term: &Term) -> Result<Goal, Error> {
        match self.saturate(term, &[])? {
            Goal::Atom(relation, _) if !self.linker.relations[relation].is_the_users() => {
                let name: &str = &self.linker.relations[relation].name;
                Err(self.error(format_args!("`{name}` is built in, and cannot be assumed")))
            }
            hypothesis => Ok(hypothesis),
        }
    }

    fn boxed(&mut self, goal: &source::Goal) -> Result<Box<Goal>, Error> {
        self.goal(goal).map(Box::new)
    }

    /// The type of a comparison, if it is a scalar or `#[derive(Ord)]` would give it an order.
    fn ordered(&mut self, number: TypeNo) -> Result<TypeIx, Error> {
        let ty: TypeIx = self.ty(number);
        let types: &Types = &self.linker.types;
        if types.scalar(ty).is_some() {
            return Ok(ty);
        }
        let mut parts: Vec<TypeIx> = vec![ty];
        for at in 0.. {
            let Some(&part) = parts.get(at) else { break };
            let is_opaque: bool = matches!(
                types.shape(part),
                Shape::Function { .. } | Shape::Relation(_)
            );
            if is_opaque
                || types.has_variables(part)
                || types.scalar(part).is_some_and(Scalar::is_float)
            {
                let [whole, part]: [String; 2] = [ty, part].each(|it| types.name(it).to_owned());
                return Err(self.error(format_args!(
                    "values of `{whole}` cannot be compared, since `{part}` has no total order; \
                     compare their parts, or call Rust with `if {{ .. }}`"
                )));
            }
            for field in types.constructors(part).concat() {
                parts.extend(Some(field).filter(|field| !parts.contains(field)));
            }
        }
        self.linker.prepare_comparison(ty);
        Ok(ty)
    }

    fn same_items(&mut self, collection: VariableNo, items: VariableNo) -> Goal {
        let ty: TypeIx = self.ty(collection);
        let [collection, items]: [Pattern; 2] =
            [collection, items].each(|number| Pattern::Variable(self.variable(number)));
        let equal: Goal = Goal::Equal(collection.clone(), items, ty);
        match self.linker.types.shape(ty) {
            Shape::List {
                kind: ListKind::Set | ListKind::Map,
                ..
            } => Goal::And(vec![equal, Goal::Ascending(collection, ty)]),
            _ => equal,
        }
    }
}
