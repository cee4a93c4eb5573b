//! Which relations and constructors each relation writes.

use super::Linker;
use crate::lean::SortedSet;
use crate::rules::program::{Goal, Pattern, RelIx, Relation, VarIx, Variable};
use crate::types::{Shape, TypeIx};

/// What some rules write.
#[derive(Default)]
pub(super) struct Uses {
    /// Called, or passed as an argument.
    pub(super) called: SortedSet<RelIx>,
    pub(super) negated: SortedSet<RelIx>,
    /// The types of the constructors, where they can build a term.
    pub(super) built: SortedSet<TypeIx>,
    /// The types of the variables that a `let` computes.
    pub(super) computed: SortedSet<TypeIx>,
    pub(super) has_rust: bool,
}

impl Uses {
    pub(super) fn calling(relations: impl Iterator<Item = RelIx>) -> Self {
        Self {
            called: relations.collect(),
            ..Self::default()
        }
    }
}

impl Linker {
    /// `uses`, with those of every relation that they lead to and that `enters` admits. It is told
    /// whether the way there is a `not`.
    pub(super) fn spread(&self, mut uses: Uses, enters: impl Fn(RelIx, bool) -> bool) -> Uses {
        let mut seen: SortedSet<RelIx> = SortedSet::default();
        loop {
            let called = uses.called.iter().filter(|&&it| enters(it, false));
            let negated = uses.negated.iter().filter(|&&it| enters(it, true));
            let mut next: Vec<RelIx> = called.chain(negated).copied().collect();
            next.retain(|&relation| seen.insert(relation));
            if next.is_empty() {
                return uses;
            }
            (next.into_iter()).for_each(|relation| self.note_rules(relation, &mut uses));
        }
    }

    pub(super) fn note_rules(&self, relation: RelIx, uses: &mut Uses) {
        let relation: &Relation = &self.relations[relation];
        for rule in &relation.rules {
            self.note_terms(&rule.head, &relation.parameters, uses);
            self.note_goal(&rule.body, &rule.variables, uses);
        }
    }

    pub(super) fn note_goal(&self, goal: &Goal, variables: &[Variable], uses: &mut Uses) {
        goal.visit(&mut |goal| match goal {
            Goal::Atom(relation, args) => {
                uses.called.insert(*relation);
                self.note_terms(args, &self.relations[*relation].parameters, uses);
            }
            Goal::Call(callee, args) => {
                if let Shape::Relation(types) = self.types.shape(variables[callee.index()].ty) {
                    self.note_terms(args, types, uses);
                }
            }
            Goal::Equal(left, right, ty) => {
                self.note_term(left, *ty, uses);
                self.note_term(right, *ty, uses);
            }
            Goal::Any(term, ty) => self.note_term(term, *ty, uses),
            Goal::Not(relation, _) => _ = uses.negated.insert(*relation),
            Goal::Rust(call) => {
                uses.has_rust = true;
                let indexed = variables.iter().enumerate();
                let results = indexed.filter(|&(at, _)| call.result.mentions(VarIx::new(at)));
                (uses.computed).extend(results.map(|(_, variable)| variable.ty));
            }
            _ => {}
        });
    }

    fn note_terms(&self, terms: &[Pattern], types: &[TypeIx], uses: &mut Uses) {
        (terms.iter().zip(types)).for_each(|(term, &ty)| self.note_term(term, ty, uses));
    }

    fn note_term(&self, term: &Pattern, ty: TypeIx, uses: &mut Uses) {
        match (term, self.types.shape(ty)) {
            (Pattern::Node(ctor, args), Shape::Relation(_)) => {
                let relation: RelIx = RelIx::of_ctor(*ctor);
                uses.called.insert(relation);
                self.note_terms(args, &self.relations[relation].parameters, uses);
            }
            (Pattern::Node(ctor, args), _) => {
                uses.built.insert(ty);
                for (position, arg) in args.iter().enumerate() {
                    self.note_term(arg, self.types.field_type(ty, *ctor, position), uses);
                }
            }
            (Pattern::Lambda(_, body), &Shape::Function { result, .. }) => {
                self.note_term(body, result, uses);
            }
            _ => {}
        }
    }
}
