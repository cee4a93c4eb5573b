//! Editing a string and proving it afresh. Each character of a regex's proof is in a state of its
//! own, so no link of that proof can go without changing all that follow.

use super::Gate;
use crate::machine::{Exhaustive, Limits};
use crate::rules::Program;
use crate::run::Found;
use crate::shrink::order::Rank;
use crate::shrink::shrinker::Shrinker;
use crate::types::{ListKind, Shape, TypeIx};
use crate::value::{Form, Pool, Value};

/// A larger case is left to the other passes, since each try proves all of it.
const MOST_PARTS: usize = 1_024;

/// A part of a case.
struct Part {
    value: Value,
    ty: TypeIx,
    /// The part that it is a field of, unless it is an output, and its position there.
    parent: Option<usize>,
    position: usize,
}

/// Level by level. It leaves out what a change could make invalid: views, sets, maps and binders.
fn parts(found: &Found) -> Option<Vec<Part>> {
    let program: &Program = &found.prepared.0.program;
    let output = |(position, (value, ty)): (usize, (Value, TypeIx))| Part {
        value,
        ty,
        parent: None,
        position,
    };
    let outputs = found.typed_outputs().into_iter();
    let (mut parts, mut at): (Vec<Part>, usize) = (outputs.enumerate().map(output).collect(), 0);
    while let Some(&Part { value, ty, .. }) = parts.get(at) {
        let is_sorted: bool = matches!(
            program.types.shape(ty),
            Shape::List {
                kind: ListKind::Set | ListKind::Map,
                ..
            }
        );
        if let Form::Node(ctor, fields) = found.pool().form(value)
            && !is_sorted
            && program.types.view(ty).is_none()
        {
            parts.extend(fields.iter().enumerate().map(|(position, &value)| Part {
                value,
                ty: program.field_type(ty, *ctor, position),
                parent: Some(at),
                position,
            }));
        }
        at += 1;
        (parts.len() <= MOST_PARTS).then_some(())?;
    }
    Some(parts)
}

/// The outputs without their `nth` character, and a pool that has them.
fn without_character(found: &Found, nth: usize) -> Option<(Pool, Vec<Value>)> {
    let (parts, types) = (parts(found)?, &found.prepared.0.program.types);
    let mut cells = parts.iter().filter_map(|part| {
        match (types.shape(part.ty), found.pool().form(part.value)) {
            (Shape::List { kind, .. }, Form::Node(_, fields)) if *kind == ListKind::Text => {
                Some((part, *fields.get(1)?))
            }
            _ => None,
        }
    });
    let (mut part, mut edited): (&Part, Value) = cells.nth(nth)?;
    let mut pool: Pool = found.pool().clone();
    while let Some(parent) = part.parent.map(|at| &parts[at]) {
        let mut form: Form = pool.form(parent.value).clone();
        if let Form::Node(_, fields) = &mut form {
            fields[part.position] = edited;
        }
        (part, edited) = (parent, pool.intern(form));
    }
    let outputs = parts.iter().take_while(|it| it.parent.is_none());
    let mut outputs: Vec<Value> = outputs.map(|it| it.value).collect();
    outputs[part.position] = edited;
    Some((pool, outputs))
}

impl Shrinker<'_> {
    pub(super) fn delete_characters(&mut self) {
        let mut nth: usize = 0;
        while !self.is_spent()
            && let Some((pool, outputs)) = without_character(&self.result.best, nth)
        {
            let limits: Limits = Limits {
                steps: self.size,
                ..Limits::NONE
            };
            self.solver.search_plainly(Exhaustive, limits);
            self.solver.bind_outputs(&pool, &outputs);
            // Rules that cannot be run backwards, such as a `let`, would stall on every character.
            let Ok(is_proved) = self.solver.advance(&[]) else {
                return;
            };
            let rank: Option<Rank> = is_proved.then(|| self.current_rank());
            if rank.is_some_and(|rank| self.judge(rank)) {
                _ = self.retrace(self.best.sketch.clone()) || self.complete_sketch();
            } else {
                nth += 1;
            }
        }
    }
}
