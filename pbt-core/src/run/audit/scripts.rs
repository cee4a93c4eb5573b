//! The rules that `steps` goes by. Each stands for an operation, which the user means to be tried.

use super::usage::RuleIx;
use crate::rules::{Goal, Library, Pattern, Program, RelIx, Relation, Rule};
use crate::types::TypeIx;

/// Whether only the state can keep this rule out of a script of `given`. A mode that the relation is given may
/// switch it off on purpose, and so may another goal on the operations. A script that a rule makes may meet such a goal anywhere.
pub(super) fn depends_on_state_alone(program: &Program, (relation, number): RuleIx) -> bool {
    let rule: &Rule = &program.relations[relation].rules[number];
    let is_ignored = |mode: &Pattern| matches!(*mode, Pattern::Variable(it) if !(rule.body.mentions(it) || rule.repeats(it)));
    let goals: &[Goal] = program.query.conjuncts();
    goals.iter().any(|goal| {
        if let Goal::Atom(callee, arguments) = goal
            && program.relations[*callee].library == Some(Library::Steps)
            && let [Pattern::Node(step, modes), _, Pattern::Variable(script)] = &arguments[..]
            && RelIx::of_ctor(*step) == relation
        {
            let mut choosers: u32 = 0;
            (program.query.given).visit(&mut |other| {
                choosers += u32::from(may_choose(program, other) && other.mentions(*script))
            });
            return choosers == 1 && rule.head[..modes.len()].iter().all(is_ignored);
        }
        false
    })
}

/// Whether the goal may tell one element of a list from another, as a length does not.
fn may_choose(program: &Program, goal: &Goal) -> bool {
    match *goal {
        Goal::Atom(callee, _) => {
            let callee: &Relation = &program.relations[callee];
            let is_count = |&ty: &TypeIx| program.types.scalar(ty).is_some();
            !(callee.library.is_some() && matches!(&callee.parameters[..], [_, it] if is_count(it)))
        }
        Goal::And(_) | Goal::Or(..) | Goal::Exists(..) | Goal::Measure(..) | Goal::Any(..) => false,
        _ => true,
    }
}
