//! Relations that read a signed field of a tree, and give a constant for a leaf: `height(Leaf, 0); height(Node(_, h, _), h);`
//!
//! Such a field is mostly a cached measure, which is never less than that of a leaf. No rule says so, and
//! a search that is asked for a tree of height -1 descends for ever.

use super::cost::{Costs, Growth};
use crate::rules::{Program, RelIx, Relation, Rule};
use crate::types::{Int, Scalar, TypeIx};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Accessor {
    /// The argument that gets the field.
    pub(crate) at: u32,
    pub(crate) scalar: Scalar,
    pub(crate) of_leaf: Int,
}

impl Accessor {
    pub(crate) fn of(program: &Program, costs: &Costs<'_>, index: RelIx) -> Option<Self> {
        let relation: &Relation = &program.relations[index];
        let types: [TypeIx; 2] = relation.parameters[..].try_into().ok()?;
        let at: usize = 1 - types.iter().position(|&it| costs.is_recursive_type(it))?;
        let scalar: Scalar = program.types.scalar(types[at])?;
        let constant = |rule: &Rule| program.key_of(&rule.head[at]);
        let reads: bool = matches!(scalar, Scalar::Integer { signed: true, .. })
            && costs.relation(index).growth == Growth::Bounded
            && relation.rules.iter().any(|it| constant(it).is_none());
        Some(Self {
            at: at as u32,
            scalar,
            of_leaf: relation.rules.iter().find_map(constant).filter(|_| reads)?,
        })
    }
}
