//! Recursion through a closure, as in `json(Array(items)) :- all(json(..), items)`.
//!
//! Such a goal gets a copy of `all` for its own, which is known to lead back. So the tree is one
//! recursion with one size, as it would be with a relation written for the list.

use crate::rules::{Goal, Program, RelIx, Relation};

/// A goal of `callee` in a rule of `owner`, which passes it `closure`.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Passing {
    owner: RelIx,
    callee: RelIx,
    closure: RelIx,
}

pub(crate) fn specialise_closures(program: &mut Program) {
    let mut passings: Vec<Passing> = Vec::new();
    for owner in (0..program.relations.len()).map(RelIx::new) {
        for rule in &program.relations[owner].rules {
            rule.body.visit(&mut |goal| {
                passings.extend(passing(program, owner, goal).filter(|it| !passings.contains(it)));
            });
        }
    }
    if passings.is_empty() {
        return;
    }
    let reaches: Vec<Vec<bool>> = program.reaches();
    for it in passings {
        let leads_back: bool = reaches[it.closure.index()][it.owner.index()];
        if leads_back && may_be_copied(program, it.callee) {
            specialise(program, it);
        }
    }
}

fn passing(program: &Program, owner: RelIx, goal: &Goal) -> Option<Passing> {
    let &Goal::Atom(callee, ref arguments) = goal else {
        return None;
    };
    let mut closures: Vec<RelIx> = Vec::new();
    program.passed(
        arguments,
        &program.relations[callee].parameters,
        &mut closures,
    );
    let closure: RelIx = *closures.first()?;
    (callee != owner).then_some(Passing {
        owner,
        callee,
        closure,
    })
}

/// It must call a closure itself. And a hypothesis of it would not prove a goal of the copy.
fn may_be_copied(program: &Program, callee: RelIx) -> bool {
    let (mut calls, mut is_assumed): (bool, bool) = (false, false);
    for rule in &program.relations[callee].rules {
        (rule.body).visit(&mut |goal| calls |= matches!(goal, Goal::Call(..)));
    }
    for body in program.bodies() {
        body.visit(&mut |goal| {
            is_assumed |= matches!(goal, Goal::Assume { hypothesis, .. }
                if !matches!(**hypothesis, Goal::Atom(other, _) if other != callee));
        });
    }
    calls && !is_assumed && program.relations[callee].closure.is_none()
}

fn specialise(program: &mut Program, it: Passing) {
    let copy: RelIx = RelIx::new(program.relations.len());
    let mut relation: Relation = program.relations[it.callee].clone();
    relation.closure = Some(it.closure);
    let mut rules = program.relations[it.owner].rules.clone();
    for rule in &mut relation.rules {
        rule.body.edit(&mut |goal| match goal {
            Goal::Atom(callee, _) if *callee == it.callee => *callee = copy,
            _ => {}
        });
    }
    program.relations.push(relation);
    for rule in &mut rules {
        rule.body.edit(&mut |goal| {
            if passing(program, it.owner, goal) == Some(it)
                && let Goal::Atom(callee, _) = goal
            {
                *callee = copy;
            }
        });
    }
    program.relations[it.owner].rules = rules;
}
