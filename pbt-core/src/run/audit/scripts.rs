//! The rules that `steps` goes by. Each stands for an operation, which the user means to be tried.

use super::usage::RuleIx;
use crate::rules::{Goal, Library, Pattern, Program, RelIx, Rule};
use crate::types::{Shape, TypeIx};

/// Whether only the state can keep this rule out of some script. A mode that the relation is given may
/// switch it off on purpose, and so may another goal on the operations.
pub(super) fn depends_on_state_alone(program: &Program, (relation, number): RuleIx) -> bool {
    let rule: &Rule = &program.relations[relation].rules[number];
    let is_ignored =
        |mode: &Pattern| matches!(*mode, Pattern::Variable(it) if !rule.body.mentions(it));
    let mut found: bool = false;
    for body in program.bodies() {
        body.visit(&mut |goal| {
            if let Goal::Atom(callee, arguments) = goal
                && program.relations[*callee].library == Some(Library::Steps)
                && let [Pattern::Node(step, modes), _, Pattern::Variable(script)] = &arguments[..]
                && RelIx::of_ctor(*step) == relation
                && rule.head[..modes.len()].iter().all(is_ignored)
            {
                let mut choosers: u32 = 0;
                body.visit(&mut |other| {
                    choosers += u32::from(may_choose(program, other) && other.mentions(*script))
                });
                found |= choosers == 1;
            }
        });
    }
    found
}

/// Whether the goal may tell one element of a list from another, as a length does not.
fn may_choose(program: &Program, goal: &Goal) -> bool {
    let is_closure = |&ty: &TypeIx| matches!(program.types.shape(ty), Shape::Relation(_));
    match *goal {
        Goal::Atom(callee, _) => {
            let callee = &program.relations[callee];
            callee.library.is_none() || callee.parameters.iter().any(is_closure)
        }
        Goal::Call(..) | Goal::Equal(..) | Goal::Not(..) | Goal::Rust(_) => true,
        _ => false,
    }
}
