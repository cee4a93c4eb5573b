//! A tree with no rule for a leaf, as in `node(Node { kids }) :- kids.len() <= 4, all(node(..), kids)`.
//!
//! It ends where a list of children is empty. So the other goals on that list are what makes it grow, and must mind its size.

use super::cost::{Costs, Growth};
use super::counters::visit_recursive_calls;
use crate::rules::{Goal, Overlap, Pattern, Program, RelIx, Rule, VarIx};

/// The variables of a rule that stand for the lists which its recursive premises go through, or hold them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Children(Vec<VarIx>);

fn lists_of_trees(costs: &Costs<'_>, rule: &Rule, args: &[Pattern]) -> Vec<VarIx> {
    let list = |arg: &Pattern| match *arg {
        Pattern::Variable(it) if costs.is_list_of_trees(rule.variables[it].ty) => Some(it),
        _ => None,
    };
    args.iter().filter_map(list).collect()
}

impl Children {
    /// None, if the relation has a rule that ends it.
    pub(crate) fn of(program: &Program, costs: &Costs<'_>, owner: RelIx, rule: &Rule) -> Self {
        let recurses = |it: &Rule| costs.rule(owner, it).growth == Growth::Recursive;
        if !program.relations[owner].rules.iter().all(recurses) {
            return Self::default();
        }
        let mut lists: Vec<VarIx> = Vec::new();
        visit_recursive_calls(costs, (owner, rule), &mut |_, args| {
            lists.extend(lists_of_trees(costs, rule, args))
        });
        rule.body.visit(&mut |goal| match goal {
            Goal::Any(term, _) if costs.recursive_premises(Some(owner), goal) > 0 => {
                lists.extend(lists_of_trees(costs, rule, std::slice::from_ref(term)))
            }
            _ => {}
        });
        // As `entries` does, a goal may tie another list to them.
        rule.body.visit(&mut |goal| match goal {
            Goal::Atom(_, args) if lists.iter().any(|&it| goal.mentions(it)) => {
                lists.extend(lists_of_trees(costs, rule, args))
            }
            _ => {}
        });
        let overlap: Overlap = Overlap::of(&rule.body, rule.variables.len());
        let lists: Vec<VarIx> = lists.iter().flat_map(|&it| overlap.with(it)).collect();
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
