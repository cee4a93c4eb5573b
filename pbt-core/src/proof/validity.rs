//! Whether terms are values: the kernel trusts that of its witnesses, and text may say anything.

use std::collections::HashMap;

use super::derivation::WIDTH;
use crate::error::Error;
use crate::kernel::Oracle;
use crate::rules::{Program, RelIx};
use crate::text;
use crate::types::{Accepts, Shape, TypeIx};
use crate::value::{Form, Pool, Value};

/// What a term is to a query.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Use {
    /// An argument of a property, which keeps every invariant too.
    Argument,
    /// It need only have views that `from` accepts. The simplest term of a type passes anyway,
    /// since it is what a proof gives for a variable that nothing reads.
    Witness,
}

/// Why one of the terms cannot be used, if one cannot. A part with free variables is passed over.
pub(crate) fn objection(
    program: &Program,
    pool: &mut Pool,
    (terms, usage): (Vec<(Value, TypeIx)>, Use),
    oracle: &mut dyn Oracle,
) -> Result<Option<String>, Error> {
    let (types, conditions) = (&program.types, &program.validity.conditions);
    if conditions.is_empty() {
        return Ok(None);
    }
    // Whether each term that has been checked has only the simplest scalars.
    let mut is_blank: HashMap<(Value, TypeIx), bool> = HashMap::new();
    let mut pending: Vec<(Value, TypeIx)> = terms;
    while let Some(&(value, ty)) = pending.last() {
        let parts: Vec<(Value, TypeIx)> = parts(program, pool, value, ty);
        let waiting: usize = pending.len();
        // The parts come first, since `from` and an invariant's Rust blocks are given them.
        pending.extend(parts.iter().filter(|part| !is_blank.contains_key(part)));
        if pending.len() > waiting {
            continue;
        }
        pending.pop();
        let blank: bool = match (pool.form(value), types.scalar(ty)) {
            (Form::Scalar(key), Some(scalar)) => *key == scalar.origin(),
            _ if matches!(types.accepts(ty), Some(Accepts::NonZero)) => true,
            _ => parts.iter().all(|part| is_blank[part]),
        };
        let is_new: bool = is_blank.insert((value, ty), blank).is_none();
        let is_excused: bool =
            usage == Use::Witness && blank && matches!(types.accepts(ty), Some(Accepts::Rust(_)));
        let Some(condition) = conditions.get(&ty) else {
            continue;
        };
        if !is_new || is_excused || !pool.is_closed(value) {
            continue;
        }
        let mut fails = |relation: RelIx, args: &[Value]| {
            let atom: Value = pool.intern(Form::Node(relation.as_ctor(), args.into()));
            oracle.refutes(pool, atom, &[], &[])
        };
        let name: &str = types.name(ty);
        let fault: String = if let Some(view) = condition.view
            && fails(view, &[value, parts[0].0])?
        {
            format!("is the view of no `{name}`: its `from` refuses it")
        } else if let (Some(invariant), Use::Argument) = (condition.invariant, usage)
            && fails(invariant, &[value])?
        {
            let invariant: &str = &program.relations[invariant].name;
            format!("breaks `{invariant}`, the invariant of `{name}`")
        } else {
            continue;
        };
        let term: String = text::print(program, pool, value, ty, &[], Some(WIDTH));
        return Ok(Some(format!("`{term}` {fault}")));
    }
    Ok(None)
}

fn parts(program: &Program, pool: &Pool, value: Value, ty: TypeIx) -> Vec<(Value, TypeIx)> {
    match (pool.form(value), program.types.shape(ty)) {
        (Form::Node(ctor, args), _) => (args.iter().enumerate())
            .map(|(position, &arg)| (arg, program.field_type(ty, *ctor, position)))
            .collect(),
        (&Form::Lambda(body), &Shape::Function { result, .. }) => vec![(body, result)],
        _ => Vec::new(),
    }
}
