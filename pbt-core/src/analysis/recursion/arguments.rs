//! What one rule does with an argument.

use crate::analysis::cost::Costs;
use crate::analysis::counters::visit_recursive_calls;
use crate::rules::{Goal, Pattern, Program, RelIx, Role, Rule, VarIx};
use crate::types::{CtorIx, TypeIx};

/// Whether the rule gives this argument a constructor, in its head or by an equation.
pub(super) fn splits(rule: &Rule, at: u32) -> bool {
    let is_argument = |pattern: &Pattern| {
        matches!(pattern, Pattern::Variable(variable)
            if rule.variables[variable.index()].role == Role::Parameter(at))
    };
    let is_built = |pattern: &Pattern| matches!(pattern, Pattern::Node(..) | Pattern::Constant(_));
    let mut found: bool = is_built(&rule.head[at as usize]);
    rule.body.visit(&mut |goal| {
        if let Goal::Equal(left, right, _) = goal {
            found |=
                (is_argument(left) && is_built(right)) || (is_built(left) && is_argument(right));
        }
    });
    found
}

/// Whether the rule passes on a deeper term than it takes apart. One does that looks at the top of a stack and pushes.
pub(super) fn deepens(rule: &Rule, owner: RelIx, at: u32) -> bool {
    let (taken, mut found): (u32, bool) = (rule.head[at as usize].depth(), false);
    rule.body.visit(&mut |goal| {
        found |= matches!(goal, Goal::Atom(relation, args)
            if *relation == owner && args[at as usize].depth() > taken);
    });
    found
}

/// Whether some premise is given a term of this type that is no shallower than what the rule takes apart.
pub(super) fn keeps_up(program: &Program, (rule, at): (&Rule, u32), ty: TypeIx) -> bool {
    let (taken, mut found): (u32, bool) = (rule.head[at as usize].depth(), false);
    rule.body.visit(&mut |goal| {
        if let Goal::Atom(relation, args) = goal
            && program.relations[*relation].parameters.get(at as usize) == Some(&ty)
            && let Some(arg) = args.get(at as usize)
        {
            found |= !matches!(arg, Pattern::Variable(_)) && arg.depth() >= taken;
        }
    });
    found
}

/// The fields that lead to a variable in a pattern.
pub(super) fn path_to(variable: &Pattern, within: &Pattern) -> Option<Vec<u32>> {
    match (variable, within) {
        (Pattern::Variable(sought), Pattern::Variable(found)) => (sought == found).then(Vec::new),
        (_, Pattern::Node(_, fields)) => (0..)
            .zip(fields)
            .find_map(|(at, field)| Some([vec![at], path_to(variable, field)?].concat())),
        _ => None,
    }
}

/// The field of a subject that the rule passes on in the same place.
pub(super) fn descent(rule: &Rule, owner: RelIx, at: u32) -> Option<(CtorIx, u32)> {
    let Pattern::Node(ctor, fields) = &rule.head[at as usize] else {
        return None;
    };
    let mut found: Option<usize> = None;
    rule.body.visit(&mut |goal| {
        if let Goal::Atom(relation, args) = goal
            && *relation == owner
            && let Pattern::Variable(passed) = args[at as usize]
        {
            found = fields.iter().position(|field| field.mentions(passed));
        }
    });
    found.map(|field| (*ctor, field as u32))
}

/// Whether the rule calls its own relation, and always with this argument as it is.
pub(super) fn hands_down(rule: &Rule, owner: RelIx, at: u32) -> bool {
    let Pattern::Variable(own) = rule.head[at as usize] else {
        return false;
    };
    let (mut calls, mut is_kept): (bool, bool) = (false, true);
    rule.body.visit(&mut |goal| {
        if let Goal::Atom(relation, args) = goal
            && *relation == owner
        {
            calls = true;
            is_kept &= matches!(args[at as usize], Pattern::Variable(passed) if passed == own);
        }
    });
    calls && is_kept
}

/// Whether the rule gives this argument to another relation. One that only the last step uses is a result.
pub(super) fn consults(rule: &Rule, owner: RelIx, at: u32) -> bool {
    let Pattern::Variable(own) = rule.head[at as usize] else {
        return false;
    };
    let mut found: bool = false;
    rule.body.visit(&mut |goal| match goal {
        Goal::Atom(relation, _) if *relation == owner => {}
        Goal::Atom(..) | Goal::Call(..) => found |= goal.mentions(own),
        _ => {}
    });
    found
}

/// Whether a comparison of the rule mentions this argument.
pub(super) fn compares(rule: &Rule, at: u32) -> bool {
    let mut found: bool = false;
    if let Pattern::Variable(own) = rule.head[at as usize] {
        rule.body.visit(&mut |goal| {
            found |= matches!(
                goal,
                Goal::Equal(..) | Goal::Differ(..) | Goal::Less { .. } | Goal::Within { .. }
            ) && goal.mentions(own);
        });
    }
    found
}

/// Whether a recursive call has one of the rule's own arguments, with an element in front.
pub(super) fn extends_a_list(rule: &Rule, owner: RelIx) -> bool {
    let extends = |(passed, own): (&Pattern, &Pattern)| match (passed, own) {
        (Pattern::Node(CtorIx::CONS, fields), &Pattern::Variable(own)) => {
            matches!(fields[..], [_, Pattern::Variable(rest)] if rest == own)
        }
        _ => false,
    };
    let mut found: bool = false;
    rule.body.visit(&mut |goal| {
        found |= matches!(goal, Goal::Atom(relation, args)
            if *relation == owner && args.iter().zip(&rule.head).any(extends));
    });
    found
}

/// Whether the rule comes back to its own relation through another.
pub(super) fn calls_back(costs: &Costs<'_>, rule: &Rule, owner: RelIx) -> bool {
    let mut found: bool = false;
    visit_recursive_calls(costs, (owner, rule), &mut |callee, _| {
        found |= callee != owner
    });
    found
}

/// Whether the first of the rule's recursive premises, if it has several, goes on with the `rest` of the list at `at`.
pub(super) fn starts_with_rest(
    costs: &Costs<'_>,
    (owner, rule): (RelIx, &Rule),
    at: u32,
    rest: Option<VarIx>,
) -> bool {
    let mut first: Option<bool> = None;
    rule.body.visit(&mut |goal| match goal {
        Goal::Atom(callee, args) if *callee == owner => {
            first.get_or_insert(rest.is_some_and(|it| args[at as usize].mentions(it)));
        }
        Goal::Atom(..) | Goal::Call(..) if costs.recursive_premises(Some(owner), goal) > 0 => {
            first.get_or_insert(false);
        }
        _ => {}
    });
    first == Some(true) || costs.recursive_premises(Some(owner), &rule.body) < 2
}
