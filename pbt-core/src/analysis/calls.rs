//! Which relations lead to which.

use crate::rules::{Goal, Pattern, Program, RelIx, Relation, Variable};
use crate::types::{Shape, TypeIx};

impl Program {
    /// `reaches[a][b]`: a proof of `a` may contain one of `b`, below its root.
    pub(super) fn reaches(&self) -> Vec<Vec<bool>> {
        let relations = self.relations.iter();
        let callees: Vec<Vec<RelIx>> = relations.map(|it| self.callees(it)).collect();
        callees
            .iter()
            .map(|first| reached(first, &callees))
            .collect()
    }

    /// The relations that a rule's body calls, negates or passes as terms.
    pub(super) fn mentioned(&self, variables: &[Variable], body: &Goal) -> Vec<RelIx> {
        let mut found: Vec<RelIx> = Vec::new();
        body.visit(&mut |goal| match goal {
            Goal::Atom(relation, args) => {
                found.push(*relation);
                self.passed(args, &self.relations[*relation].parameters, &mut found);
            }
            Goal::Not(relation, _) => found.push(*relation),
            Goal::Call(callee, args) => {
                if let Shape::Relation(types) = self.types.shape(variables[callee.index()].ty) {
                    self.passed(args, types, &mut found);
                }
            }
            Goal::Equal(left, right, ty) => self.passed([left, right], &[*ty; 2], &mut found),
            _ => {}
        });
        found
    }

    fn callees(&self, relation: &Relation) -> Vec<RelIx> {
        let mut found: Vec<RelIx> = Vec::from_iter(relation.closure);
        for rule in &relation.rules {
            self.passed(&rule.head, &relation.parameters, &mut found);
            found.extend(self.mentioned(&rule.variables, &rule.body));
        }
        found
    }

    fn is_relation(&self, ty: TypeIx) -> bool {
        matches!(self.types.shape(ty), Shape::Relation(_))
    }

    /// Adds the relations that these arguments are closures of.
    pub(super) fn passed<'p>(
        &self,
        args: impl IntoIterator<Item = &'p Pattern>,
        types: &[TypeIx],
        found: &mut Vec<RelIx>,
    ) {
        for (arg, &ty) in args.into_iter().zip(types) {
            if let (Pattern::Node(ctor, args), true) = (arg, self.is_relation(ty)) {
                let relation: RelIx = RelIx::of_ctor(*ctor);
                found.push(relation);
                self.passed(args, &self.relations[relation].parameters, found);
            }
        }
    }
}

fn reached(first: &[RelIx], callees: &[Vec<RelIx>]) -> Vec<bool> {
    let mut reached: Vec<bool> = vec![false; callees.len()];
    let mut pending: Vec<RelIx> = first.to_vec();
    while let Some(relation) = pending.pop() {
        if !std::mem::replace(&mut reached[relation.index()], true) {
            pending.extend(&callees[relation.index()]);
        }
    }
    reached
}
