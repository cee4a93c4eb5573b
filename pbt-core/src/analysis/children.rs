//! A tree with no rule for a leaf, as in `node(Node { kids }) :- kids.len() <= 4, all(node(..), kids)`.
//!
//! It ends where a list of children is empty. So the other goals on that list are what makes it grow, and must mind its size.

use super::cost::{Costs, Growth};
use crate::rules::{Goal, Overlap, Pattern, Program, RelIx, Rule, VarIx};
use crate::types::{CtorIx, Shape};

/// The variables of a rule that stand for the lists which its recursive premises go through.
#[derive(Clone, Debug, Default)]
pub(crate) struct Children(Vec<VarIx>);

impl Children {
    /// None, if the relation has a rule that ends it.
    pub(crate) fn of(program: &Program, costs: &Costs<'_>, owner: RelIx, rule: &Rule) -> Self {
        let recurses = |it: &Rule| costs.rule(owner, it).growth == Growth::Recursive;
        if !program.relations[owner].rules.iter().all(recurses) {
            return Self::default();
        }
        let mut overlap: Overlap = Overlap::new(rule.variables.len());
        rule.body.visit(&mut |goal| overlap.note(goal));
        let mut lists: Vec<VarIx> = Vec::new();
        super::counters::visit_recursive_calls(costs, (owner, rule), &mut |callee, args| {
            for (at, arg) in args.iter().enumerate() {
                let splits = |it: &Rule| matches!(it.head[at], Pattern::Node(CtorIx::CONS, _));
                if let Pattern::Variable(list) = *arg
                    && let Shape::List { .. } = program.types.shape(rule.variables[list].ty)
                    && program.relations[callee].rules.iter().any(splits)
                {
                    let all = (0..rule.variables.len()).map(VarIx::new);
                    lists.extend(all.filter(|&it| overlap.are_equal(it, list)));
                }
            }
        });
        Self(lists)
    }

    /// Whether a goal that does not recurse itself has a say in them.
    pub(crate) fn are_made_by(&self, costs: &Costs<'_>, owner: Option<RelIx>, goal: &Goal) -> bool {
        self.0.iter().any(|&it| goal.mentions(it))
            && costs.goal(owner, goal).growth == Growth::Unbounded
    }

    /// Whether some goal of the rule does.
    pub(crate) fn are_made_in(&self, costs: &Costs<'_>, owner: RelIx, rule: &Rule) -> bool {
        let mut found: bool = false;
        rule.body
            .visit(&mut |goal| found |= self.are_made_by(costs, Some(owner), goal));
        found
    }
}
