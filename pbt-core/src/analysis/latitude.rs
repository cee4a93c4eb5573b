//! What the head of a rule leaves open, which a swarm weighs it by.

use crate::rules::{Pattern, Program, Relation, Rule};
use crate::types::{Shape, TypeIx, Types};

/// More would only crowd the other rules out.
const MOST_FORMS: u8 = 16;
/// A scalar is at least zero, small, large or at an edge.
const SCALAR_FORMS: u8 = 4;
/// Enums are written out this far down. One that goes deeper is a part with a size of its own.
const MOST_DEPTH: u32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Latitude {
    /// The rules that it would come to if the open fields in its head were written out.
    /// `Binary(_, a, b)` has as many forms as there are operators.
    pub(crate) forms: u8,
    /// A bit for each argument of which it says nothing, though most of the other rules do.
    pub(crate) ignored: u8,
}

impl Latitude {
    pub(crate) const NONE: Self = Self {
        forms: 1,
        ignored: 0,
    };

    /// One for each rule.
    pub(crate) fn of_rules(program: &Program, relation: &Relation) -> Vec<Self> {
        let rules: &[Rule] = &relation.rules;
        let is_seldom_ignored =
            |&at: &usize| 2 * rules.iter().filter(|it| ignores(it, at)).count() < rules.len();
        let telling: Vec<usize> = (0..relation.parameters.len().min(u8::BITS as usize))
            .filter(is_seldom_ignored)
            .collect();
        let of_rule = |rule: &Rule| Self {
            forms: forms(program, relation, rule),
            ignored: (telling.iter()).fold(0, |bits, &at| bits | u8::from(ignores(rule, at)) << at),
        };
        rules.iter().map(of_rule).collect()
    }
}

fn ignores(rule: &Rule, at: usize) -> bool {
    matches!(rule.head[at], Pattern::Variable(it) if !rule.repeats(it) && !rule.body.mentions(it))
}

fn forms(program: &Program, relation: &Relation, rule: &Rule) -> u8 {
    let (types, mut forms): (&Types, u8) = (&program.types, 1);
    let mut pending: Vec<(&Pattern, TypeIx)> = Vec::new();
    pending.extend(rule.head.iter().zip(relation.parameters.iter().copied()));
    while let Some((pattern, ty)) = pending.pop() {
        let Pattern::Node(ctor, fields) = pattern else {
            continue;
        };
        for (at, field) in fields.iter().enumerate() {
            let field_type: TypeIx = program.field_type(ty, *ctor, at);
            pending.push((field, field_type));
            if let (&Pattern::Variable(it), Shape::Data { .. }) = (field, types.shape(ty))
                && !rule.repeats(it)
            {
                forms = forms.saturating_mul(of_type(types, field_type, MOST_DEPTH).unwrap_or(1));
            }
        }
    }
    forms.clamp(1, MOST_FORMS)
}

/// `None` if the type is deeper than this.
fn of_type(types: &Types, ty: TypeIx, depth: u32) -> Option<u8> {
    let constructors = match types.shape(ty) {
        Shape::Scalar(_) => return Some(SCALAR_FORMS),
        Shape::Data { constructors, .. } => constructors,
        _ => return Some(1),
    };
    let mut sum: u8 = 0;
    for constructor in constructors {
        let mut most: u8 = 1;
        for field in &constructor.fields {
            most = most.max(of_type(types, field.ty, depth.checked_sub(1)?)?);
        }
        sum = sum.saturating_add(most);
    }
    Some(sum)
}
