//! A rule that looks a variable up in its context is a leaf, though the look-up may lead back to check a definition.

use super::cost::{Cost, Costs, Growth};
use super::counters::visit_recursive_calls;
use super::recursion::Recursion;
use crate::rules::{Pattern, Program, RelIx, Rule, VarIx};
use crate::types::TypeIx;

/// The cost of the rule as one of the choices for a value.
pub(crate) fn cost_of_choice(
    (program, costs): (&Program, &Costs<'_>),
    recursions: &[Recursion],
    (owner, rule): (RelIx, &Rule),
) -> Cost {
    let own: &Recursion = &recursions[owner.index()];
    let has_subterm = |&at: &u32| {
        let ty: TypeIx = program.relations[owner].parameters[at as usize];
        let head: &Pattern = &rule.head[at as usize];
        (rule.variables.iter().enumerate())
            .any(|(it, variable)| head.mentions(VarIx::new(it)) && costs.may_hold(variable.ty, ty))
    };
    let mut cost: Cost = costs.rule(owner, rule);
    let mut only_looks_up: bool =
        own.extends_context && !own.subjects.is_empty() && !own.subjects.iter().any(has_subterm);
    visit_recursive_calls(costs, (owner, rule), &mut |callee, _| {
        let theirs: &Recursion = &recursions[callee.index()];
        only_looks_up &= theirs.is_linear && !theirs.lists.is_empty();
    });
    if only_looks_up {
        cost.growth = cost.growth.min(Growth::Unbounded);
    }
    cost
}
