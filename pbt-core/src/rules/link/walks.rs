//! Which types `any` walks: it proves their rules of a term that is there, and not only of a hole.

use super::Linker;
use super::invariant::Invariants;
use super::uses::Uses;
use crate::lean::SortedSet;
use crate::rules::program::{Goal, Query, RelIx, VarIx};
use crate::types::{ListKind, Shape, TypeIx};

impl Linker {
    pub(super) fn plan_walks(&mut self, invariants: &Invariants, query: &Query) {
        let without = |avoided: Option<RelIx>| {
            let mut uses: Uses = Uses::of_invariants(invariants);
            self.note_goal(&query.given, &query.variables, &mut uses);
            self.spread(uses, |it, is_negated| !is_negated && Some(it) != avoided)
        };
        // A walk would make up what a Rust block is yet to compute.
        let mut computed: SortedSet<TypeIx> = without(None).computed;
        computed.retain(|&ty| self.types.scalar(ty).is_none());
        let holds_computed: Vec<bool> = self.types.holders(|ty| computed.contains(&ty));
        let can_be_walked = |ty: &TypeIx| match *self.types.shape(*ty) {
            _ if computed.contains(ty) => false,
            // `any` does not build these constructor by constructor.
            Shape::List { kind, .. } => kind == ListKind::Sequence,
            Shape::Function { .. } => false,
            _ => true,
        };

        let is_safe = |ty: &TypeIx| !(invariants.contains_key(ty) && holds_computed[ty.index()]);
        let is_begun = |ty: TypeIx| {
            let built = |&(_, relation): &(_, RelIx)| without(Some(relation)).built.contains(&ty);
            is_safe(&ty) && invariants.get(&ty).is_some_and(built)
        };
        let holders: Vec<bool> = self.types.holders(is_begun);
        let on_the_way = self.types.all().filter(|ty| holders[ty.index()]);
        let begun: SortedSet<TypeIx> = on_the_way.filter(is_safe).filter(can_be_walked).collect();

        // The search bounds the size of a recursion only if it is one of rules, and not of holes.
        let cycles = (invariants.entries().iter())
            .filter(|&&(ty, (_, relation))| !self.recurses_through(relation, ty))
            .flat_map(|&(ty, _)| self.cycle(ty));
        let walked = cycles.filter(can_be_walked).chain(begun.iter().copied());
        (self.validity.walked, self.validity.begun) = (walked.collect(), begun);
    }

    /// Whether the invariant has a recursion of its own that sees to the parts of a value of `ty`. One that it starts below
    /// the top, as in "all keys on the left are less", is taken to serve only the condition on the top.
    fn recurses_through(&self, invariant: RelIx, ty: TypeIx) -> bool {
        let below = |relation: RelIx| {
            let mut uses: Uses = Uses::default();
            self.note_rules(relation, &mut uses);
            self.spread(uses, |_, is_negated| !is_negated)
        };
        let mut recursions: SortedSet<RelIx> = below(invariant).called;
        recursions.retain(|&relation| {
            let uses: Uses = below(relation);
            uses.called.contains(&relation) && uses.built.contains(&ty)
        });
        let recurses = |relation: RelIx| recursions.contains(&relation);
        let top: Uses = self.spread(Uses::calling([invariant].into_iter()), |it, is_negated| {
            !is_negated && !recurses(it)
        });
        let helpers: Vec<RelIx> = top
            .called
            .iter()
            .copied()
            .filter(|&it| it != invariant)
            .collect();
        match helpers[..] {
            [only] if recurses(only) && self.ties_its_branches(only) => true,
            _ => !top.built.contains(&ty) && top.called.iter().any(|&it| recurses(it)),
        }
    }

    /// Whether a rule gives two of its recursive premises one measure, as `level(.., h + 1) :- level(l, h), level(r, h)` does.
    /// Such a relation states a shape throughout.
    fn ties_its_branches(&self, relation: RelIx) -> bool {
        self.relations[relation].rules.iter().any(|rule| {
            let is_shared = |variable: VarIx| {
                let mut premises: u32 = 0;
                rule.body.visit(&mut |goal| {
                    premises += u32::from(
                        matches!(goal, Goal::Atom(it, _) if *it == relation)
                            && goal.mentions(variable),
                    )
                });
                premises > 1 && rule.head.iter().any(|it| it.computes_with(variable))
            };
            (0..rule.variables.len()).map(VarIx::new).any(is_shared)
        })
    }

    /// The types that lie between a value of `ty` and another inside it.
    fn cycle(&self, ty: TypeIx) -> Vec<TypeIx> {
        let holders: Vec<bool> = self.types.holders(|other| other == ty);
        let mut found: SortedSet<TypeIx> = SortedSet::default();
        let mut pending: Vec<TypeIx> = self.types.parts(ty);
        while let Some(part) = pending.pop() {
            if holders[part.index()] && found.insert(part) {
                pending.extend(self.types.parts(part));
            }
        }
        found.iter().copied().collect()
    }
}
