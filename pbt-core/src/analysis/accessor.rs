//! Relations that read a signed field of a tree, and give a constant for a leaf: `height(Leaf, 0); height(Node(_, h, _), h);`
//!
//! Such a field is mostly a cached measure, which is never less than that of a leaf. No rule says so, and
//! a search that is asked for a tree of height -1 descends for ever.

use super::cost::{Costs, Growth};
use crate::rules::{Goal, Pattern, Program, RelIx, Relation, Rule};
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
        let of_leaf: Int = relation.rules.iter().find_map(constant)?;
        let mut rules = program.relations.iter().flat_map(|it| &it.rules);
        (reads && of_leaf.abs() <= 1 && rules.any(|it| counts_on(it, index, at))).then_some(())?;
        Some(Self {
            at: at as u32,
            scalar,
            of_leaf,
        })
    }
}

/// Whether the rule computes with what the accessor reads. A key is only compared.
fn counts_on(rule: &Rule, accessor: RelIx, at: usize) -> bool {
    let (mut fields, mut sides): (Vec<Pattern>, Vec<Pattern>) = (Vec::new(), rule.head.clone());
    rule.body.visit(&mut |goal| match goal {
        Goal::Atom(relation, args) if *relation == accessor => fields.push(args[at].clone()),
        Goal::Equal(left, right, _) | Goal::Less { left, right, .. } => {
            sides.extend([left.clone(), right.clone()])
        }
        _ => {}
    });
    fields.iter().any(|field| match *field {
        Pattern::Variable(field) => sides.iter().any(|it| it.computes_with(field)),
        _ => matches!(field, Pattern::Arithmetic(..)),
    })
}
