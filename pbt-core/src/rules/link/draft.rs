//! Rules that the linker writes itself.

use super::Linker;
use super::frame::Frame;
use crate::rules::program::{Goal, Pattern, Place, Role, Rule, VarIx};
use crate::types::{CtorIx, Int, TypeIx};
use crate::value::Form;

/// A rule in the making.
#[derive(Default)]
pub(super) struct Draft(Frame);

impl Draft {
    pub(super) fn variable(&mut self, ty: TypeIx, role: Role) -> VarIx {
        self.0.add("_", ty, role)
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

pub(super) fn at_most(left: Pattern, right: Pattern, ty: TypeIx) -> Goal {
    Goal::Less {
        left,
        right,
        or_equal: true,
        ty,
    }
}

impl Linker {
    pub(super) fn integer(&mut self, key: impl Into<Int>) -> Pattern {
        Pattern::Constant(self.constants.intern(Form::Scalar(key.into())))
    }
}
