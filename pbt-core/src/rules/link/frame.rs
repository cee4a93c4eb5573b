//! The variables of the rule being built.

use std::collections::HashMap;

use crate::rules::program::{Goal, Pattern, Role, VarIx, Variable};
use crate::rules::source::VariableNo;
use crate::types::TypeIx;

/// A written rule gives one frame, and another for each goal that is lifted out of it.
#[derive(Default)]
pub(super) struct Frame {
    pub(super) variables: Vec<Variable>,
    numbers: HashMap<VariableNo, VarIx>,
    /// In a lifted goal, the variables that are its own. `None` in the written rule: all are.
    own: Option<Vec<VariableNo>>,
    /// The variables that a lifted goal takes from around it, as known outside and inside.
    pub(super) shared: Vec<(VariableNo, VarIx)>,
    /// How many `forall`s enclose the goal being built.
    pub(super) foralls: u32,
    /// The wildcards under a `forall` that have no `exists` yet.
    pub(super) unbound: Vec<VarIx>,
    /// The variables of the lambdas around the term being built.
    pub(super) lambdas: Vec<VarIx>,
    /// The goals that give the terms of the goal being built their values, to stand around it.
    pub(super) before: Vec<Goal>,
    pub(super) after: Vec<Goal>,
    /// While the sides of a `!=` are being built: their wildcards, with the numbers of named ones.
    pub(super) unmatched: Option<Vec<(VarIx, Option<VariableNo>)>>,
}

impl Frame {
    pub(super) fn lifted(own: &[VariableNo]) -> Self {
        Self {
            own: Some(own.to_vec()),
            ..Self::default()
        }
    }

    pub(super) fn add(&mut self, name: &'static str, ty: TypeIx, role: Role) -> VarIx {
        self.variables.push(Variable {
            name,
            ty,
            role,
            is_wildcard: false,
        });
        VarIx::new(self.variables.len() - 1)
    }

    pub(super) fn find(&self, number: VariableNo) -> Option<VarIx> {
        self.numbers.get(&number).copied()
    }

    pub(super) fn alias(&mut self, number: VariableNo, variable: VarIx) {
        self.numbers.insert(number, variable);
    }

    /// A variable that nothing binds: a witness, unless it is shared with the enclosing frame.
    pub(super) fn implicit(&mut self, number: VariableNo, name: &'static str, ty: TypeIx) -> VarIx {
        let variable: VarIx = self.add(name, ty, Role::Witness);
        self.alias(number, variable);
        if self.own.as_ref().is_some_and(|own| !own.contains(&number)) {
            self.shared.push((number, variable));
        }
        variable
    }

    /// The term for a variable that is used nowhere else, which in a `!=` matches anything.
    pub(super) fn lone(&mut self, variable: VarIx, number: Option<VariableNo>) -> Pattern {
        if let Some(unmatched) = &mut self.unmatched {
            unmatched.push((variable, number));
        }
        Pattern::Variable(variable)
    }

    /// A variable of the whole rule could not mention the constant of an enclosing `forall`.
    pub(super) fn wildcard(&mut self, ty: TypeIx) -> VarIx {
        if self.foralls == 0 {
            return self.add("_", ty, Role::Witness);
        }
        let variable: VarIx = self.add("_", ty, Role::Bound);
        self.unbound.push(variable);
        variable
    }
}
