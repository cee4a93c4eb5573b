//! Rules that the linker writes itself.

use super::Linker;
use super::frame::Frame;
use crate::convert::Describe;
use crate::rules::program::{
    Callee, Goal, Hook, Pattern, Place, Role, Rule, RustCall, VarIx, Variable,
};
use crate::types::{CtorIx, Int, Shape, TypeIx, Types};
use crate::value::Form;

/// A rule in the making.
#[derive(Default)]
pub(super) struct Draft(Frame);

impl Draft {
    pub(super) fn variable(&mut self, ty: TypeIx, role: Role) -> VarIx {
        self.0.add("_", ty, role)
    }

    /// Gives a finished rule one more variable.
    pub(super) fn add_to(variables: &mut Vec<Variable>, ty: TypeIx, role: Role) -> VarIx {
        let mut draft: Self = Self::default();
        draft.variable(ty, role);
        variables.append(&mut draft.0.variables);
        VarIx::new(variables.len() - 1)
    }

    /// A constructor with a new variable for each field, and those variables.
    pub(super) fn node(&mut self, ctor: CtorIx, fields: &[TypeIx]) -> (Pattern, Vec<VarIx>) {
        let add = |&field: &TypeIx| self.variable(field, Role::Witness);
        let variables: Vec<VarIx> = fields.iter().map(add).collect();
        let parts = variables.iter().copied().map(Pattern::Variable);
        (Pattern::Node(ctor, parts.collect()), variables)
    }

    pub(super) fn finish(self, head: Vec<Pattern>, body: Goal) -> Rule {
        Rule {
            variables: self.0.variables,
            head,
            body,
            weight: 1,
            place: Place {
                file: "<built in>",
                line: 1,
            },
        }
    }
}

pub(super) fn all(mut goals: Vec<Goal>) -> Goal {
    match goals.len() {
        0 | 1 => goals.pop().unwrap_or(Goal::True),
        _ => Goal::And(goals),
    }
}

/// A balanced tree, since an array may have thousands of fields.
pub(super) fn some(mut goals: Vec<Goal>) -> Goal {
    if goals.len() < 2 {
        return goals.pop().unwrap_or(Goal::False);
    }
    let right: Vec<Goal> = goals.split_off(goals.len() / 2);
    Goal::Or(Box::new(some(goals)), Box::new(some(right)))
}

pub(super) fn empty_list() -> Pattern {
    Pattern::Node(CtorIx::FIRST, Vec::new())
}

pub(super) fn at_most(left: Pattern, right: Pattern, ty: TypeIx) -> Goal {
    Goal::Less {
        left,
        right,
        or_equal: true,
        ty,
    }
}

impl Linker {
    /// Adds the type `(ty, bool)`. The search compares such pairs for `<=` on a compound type.
    pub(super) fn prepare_comparison(&mut self, ty: TypeIx) {
        let types: &mut Types = &mut self.types;
        let fields: Vec<TypeIx> = vec![ty, <bool as Describe<()>>::describe_term(types)];
        let is_pair = |other| matches!(types.shape(other), Shape::Tuple { fields: its, .. } if *its == fields);
        if !types.all().any(is_pair) {
            let name: String = format!("({}, bool)", types.name(ty));
            types.add(
                &name,
                Shape::Tuple {
                    fields,
                    array: false,
                },
            );
        }
    }

    pub(super) fn integer(&mut self, key: impl Into<Int>) -> Pattern {
        Pattern::Constant(self.constants.intern(Form::Scalar(key.into())))
    }

    /// `if { .. }`, where reports call the block `source`.
    pub(super) fn test(&mut self, hook: Hook, reads: Vec<VarIx>, source: &'static str) -> Goal {
        Goal::Rust(RustCall {
            callee: Callee::Static(hook),
            reads,
            fields: Vec::new(),
            result: self.integer(true),
            result_type: <bool as Describe<()>>::describe_term(&mut self.types),
            source,
        })
    }
}
