//! The variables in reach at a place in a value.

use std::collections::HashMap;

use crate::index::index_type;
use crate::types::TypeIx;
use crate::value::{BinderIx, Form, Level, Pool, Value};

index_type!(
    /// Stands for a sequence of variables' types and kinds. The default is the empty one.
    pub(super) ContextKey
);

/// The types of the fresh constants, then of the lambdas' variables, outermost first.
#[derive(Default)]
pub(crate) struct Context {
    types: Vec<TypeIx>,
    fresh: usize,
    /// The keys of the first few prefixes of `types`; the others are found when needed.
    keys: Vec<ContextKey>,
    known: HashMap<(ContextKey, TypeIx, bool), ContextKey>,
}

impl Context {
    pub(super) fn new(scope: &[TypeIx]) -> Self {
        Self {
            types: scope.to_vec(),
            fresh: scope.len(),
            ..Self::default()
        }
    }

    /// Adds a fresh constant, between values.
    pub(crate) fn enter(&mut self, ty: TypeIx) {
        self.types.push(ty);
        self.fresh = self.types.len();
    }

    /// Drops the last fresh constant.
    pub(crate) fn leave(&mut self) {
        self.fresh = self.fresh.saturating_sub(1);
        self.unbind_all();
    }

    /// Adds a lambda's variable, and gives its position.
    pub(super) fn bind(&mut self, ty: TypeIx) -> usize {
        self.types.push(ty);
        self.types.len() - 1
    }

    pub(super) fn unbind(&mut self) {
        self.types.pop();
        self.keys.truncate(self.types.len());
    }

    pub(super) fn unbind_all(&mut self) {
        self.types.truncate(self.fresh);
        self.keys.truncate(self.fresh);
    }

    pub(super) fn is_fresh(&self, position: usize) -> bool {
        position < self.fresh
    }

    pub(super) fn type_at(&self, position: usize) -> Option<TypeIx> {
        self.types.get(position).copied()
    }

    pub(super) fn variable_at(&self, position: usize) -> Form {
        if self.is_fresh(position) {
            Form::Fresh(Level::new(position))
        } else {
            Form::Bound(BinderIx::new(self.types.len() - 1 - position))
        }
    }

    pub(super) fn position_of(&self, variable: &Form) -> Option<usize> {
        match variable {
            Form::Fresh(level) => Some(level.index()),
            Form::Bound(index) => self.types.len().checked_sub(index.index() + 1),
            _ => None,
        }
    }

    /// Where this is the same, so are the text of `value` and the types of its variables.
    pub(super) fn key(&mut self, pool: &Pool, value: Value) -> ContextKey {
        let needed: usize = match pool.loose(value) {
            0 => self.types.len().min(pool.levels(value) as usize),
            _ => self.types.len(),
        };
        for position in self.keys.len()..needed {
            let before: ContextKey = self.keys.last().copied().unwrap_or_default();
            let unused: ContextKey = ContextKey::new(self.known.len() + 1);
            let entry: (ContextKey, TypeIx, bool) =
                (before, self.types[position], self.is_fresh(position));
            self.keys.push(*self.known.entry(entry).or_insert(unused));
        }
        self.keys[..needed].last().copied().unwrap_or_default()
    }
}
