//! A *state* is a list, or a record with one, that some rules add to and others take from: a stack, say.

use crate::rules::{Goal, Pattern, Program, RelIx, Relation, Rule, VarIx};
use crate::types::{CtorIx, Shape};

/// Only a relation has one in which some rule takes several elements, and so is seldom on offer.
#[derive(Clone, Debug)]
pub(crate) struct State {
    pub(crate) at: u32,
    /// The argument that is the state on the other side of a step, unless that goes to a recursive premise.
    pub(crate) other: Option<u32>,
    /// For each rule, the elements that it names on either side, in front of a common rest.
    pub(crate) elements: Box<[[u32; 2]]>,
}

impl State {
    pub(super) fn of(program: &Program, owner: RelIx) -> Option<Self> {
        let relation: &Relation = &program.relations[owner];
        let arity: usize = relation.parameters.len();
        for at in (0..arity).filter(|&at| relation.rules.iter().any(|it| it.head[at].depth() > 1)) {
            for other in (0..arity).filter(|&it| relation.parameters[it] == relation.parameters[at])
            {
                let elements: Box<[[u32; 2]]> = (relation.rules.iter())
                    .map(|rule| elements(program, (owner, rule), [at, other]))
                    .collect();
                let takes_several = |&[before, after]: &[u32; 2]| before > 1 && before >= after;
                if elements.iter().any(takes_several) && elements.iter().any(|it| it[0] < it[1]) {
                    return Some(Self {
                        at: at as u32,
                        other: (other != at).then_some(other as u32),
                        elements,
                    });
                }
            }
        }
        None
    }
}

fn elements(program: &Program, (owner, rule): (RelIx, &Rule), [at, other]: [usize; 2]) -> [u32; 2] {
    let mut found: [u32; 2] = [0; 2];
    let mut compare = |after: &Pattern| {
        for (number, variable) in rule.variables.iter().enumerate() {
            let rest: VarIx = VarIx::new(number);
            if let Shape::List { .. } = program.types.shape(variable.ty)
                && let Some((before, _)) = elements_before(&rule.head[at], rest)
                && let Some((after, _)) = elements_before(after, rest)
            {
                found = found.max([before, after]);
            }
        }
    };
    match other == at {
        false => compare(&rule.head[other]),
        true => rule.body.visit(&mut |goal| match goal {
            Goal::Atom(relation, args) if *relation == owner => compare(&args[at]),
            _ => {}
        }),
    }
    found
}

/// How many stand in front of `rest`, and whether their list is the whole pattern.
fn elements_before(pattern: &Pattern, rest: VarIx) -> Option<(u32, bool)> {
    match pattern {
        Pattern::Variable(it) if *it == rest => Some((0, true)),
        Pattern::Node(ctor, fields) => (fields.iter().enumerate()).find_map(|(at, field)| {
            let (count, is_whole): (u32, bool) = elements_before(field, rest)?;
            let is_cell: bool = is_whole && *ctor == CtorIx::CONS && at == 1;
            Some((count + u32::from(is_cell), is_cell))
        }),
        _ => None,
    }
}
