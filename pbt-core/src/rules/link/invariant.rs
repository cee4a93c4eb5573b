//! Invariants, as rules.
//!
//! `any` makes a value through its invariant. Where other rules may have begun one, it *walks* to it
//! and proves the invariant of it too. That only spares the search its dead ends. What holds every
//! value to its invariant, however it came about, is a *guard*: the negation of a relation that
//! finds a broken part.

use super::Linker;
use super::draft::{Draft, all, some};
use super::uses::Uses;
use crate::lean::SortedMap;
use crate::rules::program::{Goal, Pattern, Purpose, Query, RelIx, Role, Rule, VarIx, Variable};
use crate::rules::validity::{Drawing, Invariant};
use crate::types::{Accepts, CtorIx, Shape, Trial, TypeIx};

/// The relation that finds a broken part, for each type that can have one.
type Finders = SortedMap<TypeIx, RelIx>;

/// The types that have an invariant, each with its relation.
pub(super) type Invariants = SortedMap<TypeIx, (Invariant, RelIx)>;

impl Uses {
    pub(super) fn of_invariants(invariants: &Invariants) -> Self {
        Self::calling(
            invariants
                .entries()
                .iter()
                .map(|&(_, (_, relation))| relation),
        )
    }
}

impl Linker {
    pub(super) fn link_invariants(&mut self, invariants: &Invariants, query: &mut Query) {
        if query.purpose != Purpose::Property {
            self.await_outputs(invariants, query);
        }
        if invariants.is_empty() {
            return;
        }
        let holders: Vec<bool> = self.types.holders(|ty| invariants.contains_key(&ty));
        let mut finders: Finders = Finders::default();
        for ty in self.types.all().filter(|ty| holders[ty.index()]) {
            finders.insert(ty, self.declare("breaks_an_invariant", vec![ty], true));
        }
        self.plan_walks(invariants, query);
        self.guard_each_any(invariants, &finders, query);
        for &(ty, finder) in finders.entries() {
            let rule: Rule = self.finding(ty, invariants.get(&ty), &finders);
            self.relations[finder].rules.push(rule);
        }
        for &(ty, (invariant, relation)) in invariants.entries() {
            let drawing: Vec<Drawing> = self.drawing(ty, invariant, relation);
            let satisfiable: RelIx = self.satisfiable(ty, relation);
            let uses: Uses = self.spread(Uses::calling([relation].into_iter()), |_, _| true);
            let condition = self.validity.conditions.entry(ty, Default::default());
            condition.filters = uses.has_rust || !uses.negated.is_empty();
            condition.satisfiable = Some(satisfiable);
            (condition.invariant, condition.drawing) = (Some(relation), drawing);
        }
        if query.purpose == Purpose::Property {
            self.guard_outputs(&finders, query);
        }
    }

    /// The rules by which `any` makes a value of `ty`: first the invariant, then what it left open.
    fn drawing(&mut self, ty: TypeIx, invariant: Invariant, relation: RelIx) -> Vec<Drawing> {
        let attempt: Goal = self.test(invariant.note_try, Vec::new(), "true");
        let rule = |draft: Draft, head: Pattern, accepted: Vec<Goal>, parts: Vec<VarIx>| {
            let proof: Vec<Goal> = vec![attempt.clone(), Goal::Atom(relation, vec![head.clone()])];
            Drawing {
                rule: draft.finish(vec![head], Goal::And([accepted, proof].concat())),
                parts,
                builds: true,
            }
        };
        // The invariant chooses the constructor, with its own weights, if it is sure to choose one.
        // Otherwise an `any` of its argument would come back here.
        let builds = |rule: &Rule| matches!(rule.head[0], Pattern::Node(..) | Pattern::Constant(_));
        let constructors: Vec<Vec<TypeIx>> = self.types.constructors(ty);
        if constructors.len() > 1
            && !self.validity.walked.contains(&ty)
            && self.relations[relation].rules.iter().all(builds)
        {
            let mut draft: Draft = Draft::default();
            let value: VarIx = draft.variable(ty, Role::Parameter(0));
            return vec![rule(
                draft,
                Pattern::Variable(value),
                Vec::new(),
                vec![value],
            )];
        }
        let of_constructor = |(ctor, fields): (usize, Vec<TypeIx>)| {
            let mut draft: Draft = Draft::default();
            let (head, parts): (Pattern, Vec<VarIx>) = draft.node(CtorIx::new(ctor), &fields);
            let accepted: Vec<Goal> = (parts.first())
                .map(|&view| self.acceptance(ty, &mut draft, view, Trial::Drawn))
                .unwrap_or_default();
            rule(draft, head, accepted, parts)
        };
        (constructors.into_iter().enumerate().map(of_constructor)).collect()
    }

    fn satisfiable(&mut self, ty: TypeIx, invariant: RelIx) -> RelIx {
        let relation: RelIx = self.declare("satisfiable", Vec::new(), true);
        let mut draft: Draft = Draft::default();
        let value: Pattern = Pattern::Variable(draft.variable(ty, Role::Witness));
        let rule: Rule = draft.finish(Vec::new(), Goal::Atom(invariant, vec![value]));
        self.relations[relation].rules.push(rule);
        relation
    }

    /// The rule that holds of a ground value of `ty` if it or a part of it breaks an invariant.
    fn finding(&mut self, ty: TypeIx, own: Option<&(Invariant, RelIx)>, finders: &Finders) -> Rule {
        let mut draft: Draft = Draft::default();
        let variable: VarIx = draft.variable(ty, Role::Parameter(0));
        let value = || Pattern::Variable(variable);
        let mut ways: Vec<Goal> = Vec::new();
        if let Some(&(invariant, relation)) = own {
            ways.push(Goal::Not(relation, vec![variable]));
            ways.push(self.test(invariant.note_success, Vec::new(), "false"));
        }
        if let Shape::Function { parameter, result } = *self.types.shape(ty) {
            let bound: VarIx = draft.variable(parameter, Role::Bound);
            let body = Pattern::Apply(value().into(), Pattern::Variable(bound).into(), parameter);
            let inside: Goal = Goal::Atom(finders[&result], vec![body]);
            ways.push(Goal::Forall(bound, inside.into()));
        }
        for (ctor, fields) in self.types.constructors(ty).into_iter().enumerate() {
            if fields.iter().any(|field| finders.contains_key(field)) {
                let (node, parts): (Pattern, Vec<VarIx>) = draft.node(CtorIx::new(ctor), &fields);
                let look = |(part, ty): (VarIx, TypeIx)| {
                    Some(Goal::Atom(
                        *finders.get(&ty)?,
                        vec![Pattern::Variable(part)],
                    ))
                };
                let inside: Goal = some(parts.into_iter().zip(fields).filter_map(look).collect());
                ways.push(Goal::And(vec![Goal::Equal(value(), node, ty), inside]));
            }
        }
        draft.finish(vec![value()], some(ways))
    }

    /// The rules of an invariant go without, since its guard would ask them again.
    fn guard_each_any(&mut self, invariants: &Invariants, finders: &Finders, query: &mut Query) {
        let roots: Uses = Uses::of_invariants(invariants);
        let Uses {
            called, negated, ..
        } = self.spread(roots, |_, _| true);
        for (index, relation) in self.relations.iter_mut().enumerate() {
            if !(called.contains(&RelIx::new(index)) || negated.contains(&RelIx::new(index))) {
                for rule in &mut relation.rules {
                    guard_any(&mut rule.body, &mut rule.variables, finders);
                }
            }
        }
        for goal in [&mut query.given].into_iter().chain(&mut query.when) {
            guard_any(goal, &mut query.variables, finders);
        }
    }

    fn guard_outputs(&mut self, finders: &Finders, query: &Query) {
        for &output in &query.outputs {
            if let Some(&finder) = finders.get(&query.variables[output].ty) {
                let is_late: bool = query.when.iter().any(|when| when.mentions(output));
                self.validity.guards[usize::from(is_late)].push(Goal::Not(finder, vec![output]));
            }
        }
    }

    /// A hole of an output takes the simplest value of its shape, which may be none of its type.
    /// But if a goal waits for the output, the search fills it as `any` would.
    fn await_outputs(&mut self, invariants: &Invariants, query: &Query) {
        let holders: Vec<bool> = self.types.holders(|ty| {
            invariants.contains_key(&ty) || matches!(self.types.accepts(ty), Some(Accepts::Rust(_)))
        });
        for &output in &query.outputs {
            let ty: TypeIx = query.variables[output].ty;
            if holders[ty.index()] {
                let never: RelIx = self.declare("false", vec![ty], true);
                let mut draft: Draft = Draft::default();
                let head: Pattern = Pattern::Variable(draft.variable(ty, Role::Parameter(0)));
                (self.relations[never].rules).push(draft.finish(vec![head], Goal::False));
                self.validity.guards[0].push(Goal::Not(never, vec![output]));
            }
        }
    }
}

/// Follows each `any` in `goal` with the guard of its type.
fn guard_any(goal: &mut Goal, variables: &mut Vec<Variable>, finders: &Finders) {
    goal.edit(&mut |goal| match goal {
        Goal::Any(term, ty) if finders.contains_key(ty) => {
            let guarded = |value: VarIx| {
                let any: Goal = Goal::Any(Pattern::Variable(value), *ty);
                vec![any, Goal::Not(finders[ty], vec![value])]
            };
            *goal = match *term {
                Pattern::Variable(value) => Goal::And(guarded(value)),
                _ => {
                    let value: VarIx = Draft::add_to(variables, *ty, Role::Bound);
                    let named: Goal = Goal::Equal(Pattern::Variable(value), term.clone(), *ty);
                    Goal::Exists(value, all([vec![named], guarded(value)].concat()).into())
                }
            };
        }
        _ => {}
    });
}
