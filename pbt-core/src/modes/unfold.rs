//! A rule with its equations solved, and with each premise that has no choice to make replaced by
//! its own body.

use super::terms::{Bindings, Sum, Term, Unfit, Var, possible, well_moded};
use super::{Flow, Ranged, Use};
use crate::analysis::{Costs, Growth};
use crate::code::{Clause, Code, Procedure};
use crate::lean::Each;
use crate::rules::{Goal, Library, Pattern, RelIx, Relation, Rule, VarIx, Variable};
use crate::types::{Shape, TypeIx};

/// Only a closure that is given itself unfolds further than this.
const MOST_UNFOLDED: u32 = 24;

/// A limit of a counter that is further from zero than this is the end of its type, which is tested anyway.
const NEAR: i128 = 1 << 30;

/// What a routine proves.
#[derive(Clone, Copy)]
pub(super) enum Callee<'a> {
    Query,
    Relation(RelIx),
    /// A disjunction, and the variables of its rule. Its arguments are those that it mentions.
    Disjunction(&'a Goal, &'a [Variable]),
}

#[derive(Clone)]
pub(super) struct Premise<'a> {
    pub(super) callee: Callee<'a>,
    pub(super) arguments: Vec<(Term, TypeIx)>,
    pub(super) recurses: bool,
}

/// What is left of a body, in the order written.
#[derive(Clone)]
pub(super) enum Item<'a> {
    Premise(Premise<'a>),
    Use(Use),
    Note(Ranged, Term),
    /// In place of a premise that only lays out this list.
    Skeleton(Var),
}

#[derive(Clone)]
pub(super) struct Body<'a> {
    pub(super) code: &'a Code,
    costs: &'a Costs<'a>,
    pub(super) bindings: Bindings<'a>,
    pub(super) items: Vec<Item<'a>>,
    pub(super) differences: Vec<[Sum; 2]>,
    /// The lists of scalars that must all differ.
    pub(super) distinct: Vec<Term>,
    /// The lists of integers that must have these sums.
    pub(super) totals: Vec<(Var, Sum)>,
    /// The terms of its `any`s.
    pub(super) filled: Vec<Term>,
    /// In the rule of `any` for a set or map: that, its list, and its type.
    pub(super) collected: Option<(Term, Term, TypeIx)>,
    pub(super) steps: u32,
    depth: u32,
}

/// The rule that a goal stands in.
#[derive(Clone, Copy)]
pub(super) struct Context<'a, 's> {
    pub(super) variables: &'a [Variable],
    pub(super) scope: &'s [Term],
    /// Its relation, unless it was unfolded into another's rule.
    pub(super) owner: Option<RelIx>,
    /// What its stated ranges are noted under, if they are.
    pub(super) noted: Option<Option<(RelIx, usize)>>,
}

/// The variables that a disjunction takes as its arguments.
pub(super) fn shared(goal: &Goal, variables: &[Variable]) -> Vec<VarIx> {
    let all = (0..variables.len()).map(VarIx::new);
    all.filter(|&variable| goal.mentions(variable)).collect()
}

pub(super) fn use_of(code: &Code, index: RelIx, number: usize) -> Use {
    let relation: &Relation = &code.program.relations[index];
    let kinds: u8 = (Use::USERS * u8::from(relation.is_the_users()))
        | (Use::CHOICE * u8::from(relation.rules.len() > 1));
    Use {
        relation: Some(index),
        number: number as u32,
        kinds: kinds * u8::from(!code.is_filler(index)),
    }
}

impl<'a> Body<'a> {
    pub(super) fn new(code: &'a Code, costs: &'a Costs<'a>) -> Self {
        Self {
            code,
            costs,
            bindings: Bindings::new(&code.program),
            items: Vec::new(),
            differences: Vec::new(),
            distinct: Vec::new(),
            totals: Vec::new(),
            filled: Vec::new(),
            collected: None,
            steps: 0,
            depth: 0,
        }
    }

    pub(super) fn fresh(&mut self, variables: &[Variable]) -> Vec<Term> {
        let fresh = |variable: &Variable| self.bindings.variable(variable.ty, None);
        variables.iter().map(fresh).collect()
    }

    /// Takes a rule for a goal with these arguments.
    pub(super) fn take(
        &mut self,
        (relation, number): (RelIx, usize),
        arguments: &[Term],
    ) -> Result<(), Unfit> {
        let definition: &'a Relation = &self.code.program.relations[relation];
        let rule: &'a Rule = &definition.rules[number];
        let scope: Vec<Term> = self.match_head((relation, number), arguments)?;
        self.look_ahead((relation, number), arguments);
        let context: Context<'a, '_> = Context {
            variables: &rule.variables,
            scope: &scope,
            owner: (self.depth == 0).then_some(relation),
            noted: (definition.is_the_users()).then_some(Some((relation, number))),
        };
        self.goal(&rule.body, context)
    }

    /// Lookahead: a rule goes on with a known counter only if that can still come to its end.
    fn look_ahead(&mut self, (relation, number): (RelIx, usize), arguments: &[Term]) {
        let procedure: &Procedure = self.code.procedure(relation);
        let clause: &Clause = &procedure.clauses[number];
        for &(at, limits) in &clause.ranges {
            if let Term::Scalar(sum) = self.bindings.resolve(&arguments[at as usize])
                && sum.var.and_then(|it| self.bindings.flow(it)) == Some(Flow::Known)
                && clause.cost.growth == Growth::Recursive
                && procedure.recursion.counters.iter().any(|it| it.0 == at)
            {
                let [low, high]: [Option<Sum>; 2] =
                    limits.each(|it| (it.abs() < NEAR).then(|| Sum::constant(it.as_i128())));
                self.bindings.orders.extend(low.map(|low| [low, sum]));
                self.bindings.orders.extend(high.map(|high| [sum, high]));
            }
        }
    }

    /// Returns the terms of the rule's variables.
    fn match_head(
        &mut self,
        (relation, number): (RelIx, usize),
        arguments: &[Term],
    ) -> Result<Vec<Term>, Unfit> {
        let procedure = self.code.procedure(relation);
        let rule: &Rule = &self.code.program.relations[relation].rules[number];
        let pays_by_cell: bool = matches!(
            procedure.library,
            Some(Library::Lists | Library::Skeleton | Library::Bytes)
        );
        match procedure.library {
            _ if pays_by_cell => {}
            None | Some(Library::Scratch | Library::Matches) => {}
            Some(Library::Either) => possible(number == 0)?,
            Some(_) => return Err(Unfit::IllModed),
        }
        self.steps += procedure.steps;
        let scope: Vec<Term> = self.fresh(&rule.variables);
        for (pattern, argument) in rule.head.iter().zip(arguments) {
            if pays_by_cell {
                self.steps += self.cells_made(pattern, Some(argument));
            }
            let head: Term = self.bindings.term(pattern, &scope)?;
            self.bindings.unify(argument, &head)?;
        }
        Ok(scope)
    }

    /// The price of a library's head: the nodes of it that the argument lacks.
    fn cells_made(&self, pattern: &Pattern, argument: Option<&Term>) -> u32 {
        let Pattern::Node(_, fields) = pattern else {
            return 0;
        };
        let known: Vec<Term> = match argument.map(|it| self.bindings.open(it)) {
            Some(Ok(Term::Node(_, known))) => known,
            Some(Ok(Term::Var(var))) if self.bindings.flow(var).is_some() => return 0,
            _ => Vec::new(),
        };
        let inner = (fields.iter().enumerate()).map(|(at, it)| self.cells_made(it, known.get(at)));
        u32::from(known.is_empty() && !fields.is_empty()) + inner.sum::<u32>()
    }

    pub(super) fn goal(&mut self, goal: &'a Goal, context: Context<'a, '_>) -> Result<(), Unfit> {
        let scope: &[Term] = context.scope;
        let recurses = || self.costs.goal(context.owner, goal).growth == Growth::Recursive;
        match goal {
            Goal::True | Goal::Measure(..) => {}
            // The query's own run when all else is made.
            Goal::Rust(_) if context.noted == Some(None) => {}
            Goal::False => return Err(Unfit::Clash),
            Goal::And(goals) => goals.iter().try_for_each(|it| self.goal(it, context))?,
            Goal::Exists(_, body) => self.goal(body, context)?,
            Goal::Atom(relation, arguments) => {
                let recurses: bool = recurses();
                self.keep_gap(*relation, arguments, scope)?;
                let arguments: Vec<Term> = self.bindings.terms(arguments, scope)?;
                self.premise(*relation, arguments, recurses)?;
            }
            Goal::Call(callee, rest) => {
                let recurses: bool = recurses();
                let Term::Node(ctor, mut arguments) = self.bindings.open(&scope[callee.index()])?
                else {
                    return Err(Unfit::IllModed);
                };
                arguments.extend(self.bindings.terms(rest, scope)?);
                self.premise(RelIx::of_ctor(ctor), arguments, recurses)?;
            }
            Goal::Or(..) => {
                well_moded(!recurses())?;
                let typed =
                    |it: VarIx| (scope[it.index()].clone(), context.variables[it.index()].ty);
                let arguments = shared(goal, context.variables).into_iter().map(typed);
                self.items.push(Item::Premise(Premise {
                    callee: Callee::Disjunction(goal, context.variables),
                    arguments: arguments.collect(),
                    recurses: false,
                }));
            }
            Goal::Equal(left, right, ty) if self.code.program.types.scalar(*ty).is_some() => {
                let [left, right]: [Sum; 2] = self.numbers([left, right], scope)?;
                self.bindings.equate(left, right)?;
            }
            Goal::Equal(left, right, _) => {
                let left: Term = self.bindings.term(left, scope)?;
                let right: Term = self.bindings.term(right, scope)?;
                self.bindings.unify(&left, &right)?;
            }
            Goal::Differ(left, right, _) => {
                let sides: [Sum; 2] = self.numbers([left, right], scope)?;
                self.differences.push(sides);
            }
            Goal::Less {
                left,
                right,
                or_equal,
                ty,
            } => {
                self.order([left, right], !or_equal, *ty, scope)?;
            }
            Goal::Within {
                subject,
                low,
                high,
                inclusive,
                ty,
            } => {
                (low.iter()).try_for_each(|low| self.order([low, subject], false, *ty, scope))?;
                (high.iter())
                    .try_for_each(|it| self.order([subject, it], !inclusive, *ty, scope))?;
                well_moded(low.is_some() || high.is_some())?;
                if let (Some(rule), &Pattern::Variable(variable), Some(_), Some(_)) =
                    (context.noted, subject, low, high)
                {
                    let term: Term = scope[variable.index()].clone();
                    self.items.push(Item::Note(Ranged { rule, variable }, term));
                }
            }
            Goal::Distinct(list, ty) => {
                well_moded(self.has_scalar_elements(*ty))?;
                let list: Term = self.bindings.term(list, scope)?;
                self.distinct.push(list);
            }
            Goal::Any(term, _) => {
                let term: Term = self.bindings.term(term, scope)?;
                self.filled.push(term);
            }
            Goal::Ascending(_, ty) if context.owner.is_some_and(|it| self.code.is_filler(it)) => {
                self.collected = Some((scope[0].clone(), scope[1].clone(), *ty));
            }
            _ => return Err(Unfit::IllModed),
        }
        Ok(())
    }

    /// Keeps a user's accumulator from passing the result that it has to meet. The library's see to that themselves.
    fn keep_gap(
        &mut self,
        callee: RelIx,
        arguments: &[Pattern],
        scope: &[Term],
    ) -> Result<(), Unfit> {
        let relation: &Relation = &self.code.program.relations[callee];
        match self.code.procedure(callee).recursion.gap {
            Some(gap) if relation.is_the_users() => {
                let sides: [&Pattern; 2] = gap.each(|at| &arguments[at as usize]);
                self.order(sides, false, relation.parameters[gap[0] as usize], scope)
            }
            _ => Ok(()),
        }
    }

    pub(super) fn has_scalar_elements(&self, list: TypeIx) -> bool {
        let types = &self.code.program.types;
        matches!(*types.shape(list), Shape::List { element, .. } if types.scalar(element).is_some())
    }

    fn numbers(&mut self, [left, right]: [&Pattern; 2], scope: &[Term]) -> Result<[Sum; 2], Unfit> {
        Ok([
            self.bindings.number(left, scope)?,
            self.bindings.number(right, scope)?,
        ])
    }

    fn order(
        &mut self,
        sides: [&Pattern; 2],
        is_strict: bool,
        ty: TypeIx,
        scope: &[Term],
    ) -> Result<(), Unfit> {
        // Floats do not compare as their keys do.
        well_moded((self.code.program.types.scalar(ty)).is_some_and(|it| !it.is_float()))?;
        let [lesser, greater]: [Sum; 2] = self.numbers(sides, scope)?;
        self.bindings
            .orders
            .push([lesser.plus(is_strict.into()), greater]);
        Ok(())
    }

    fn premise(
        &mut self,
        relation: RelIx,
        arguments: Vec<Term>,
        recurses: bool,
    ) -> Result<(), Unfit> {
        let definition: &Relation = &self.code.program.relations[relation];
        // A value of `any` or of a regex stays a goal of its own, so that it can be repeated.
        let may_repeat: bool =
            self.code.is_filler(relation) || definition.library == Some(Library::Matches);
        if !(may_repeat || self.code.procedure(relation).recursion.is_recursive) {
            let may_fit = |&number: &usize| {
                self.clone()
                    .match_head((relation, number), &arguments)
                    .err()
                    != Some(Unfit::Clash)
            };
            let fitting: Vec<usize> = (0..definition.rules.len())
                .filter(may_fit)
                .take(2)
                .collect();
            possible(!fitting.is_empty())?;
            if let [only] = fitting[..] {
                return self.unfold((relation, only), &arguments);
            }
        }
        self.items.push(Item::Premise(Premise {
            callee: Callee::Relation(relation),
            arguments: (arguments
                .into_iter()
                .zip(definition.parameters.iter().copied()))
            .collect(),
            recurses,
        }));
        Ok(())
    }

    fn unfold(&mut self, rule: (RelIx, usize), arguments: &[Term]) -> Result<(), Unfit> {
        well_moded(self.depth < MOST_UNFOLDED)?;
        let taken: Use = use_of(self.code, rule.0, rule.1);
        self.items
            .extend((taken.kinds != 0).then_some(Item::Use(taken)));
        self.depth += 1;
        self.take(rule, arguments)?;
        self.depth -= 1;
        Ok(())
    }
}
