//! Hash-consed values, so that equality up to renaming is equality of indices.

use crate::hash::{QuickMap, fingerprint};
use crate::index::index_type;
use crate::types::{CtorIx, Int};

index_type!(
    /// A value in a [`Pool`]. Its parts have smaller indices.
    pub(crate) Value
);

index_type!(
    /// A de Bruijn index: how many lambdas lie between a variable and its own.
    pub(crate) BinderIx
);

index_type!(
    /// A de Bruijn level: how many `forall`s enclose the one that made a fresh constant.
    pub(crate) Level
);

/// The top of a value. Values are in beta-normal form.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    Scalar(Int),
    Node(CtorIx, Box<[Value]>),
    Bound(BinderIx),
    Fresh(Level),
    Lambda(Value),
    /// An application whose head is a bound variable or fresh constant.
    Apply(Value, Value),
    /// An unsolved variable, for reports only. It is in no scope, so no value with one is closed.
    Hole(u32),
}

#[derive(Clone, Debug)]
struct Entry {
    form: Form,
    loose: u32,
    levels: u32,
    /// The value before it whose form has the same hash.
    rival: Option<Value>,
}

/// A set of values, each stored once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pool {
    entries: Vec<Entry>,
    /// By the hash of its form, the latest such value. No form is stored twice.
    known: QuickMap<u32, Value>,
}

impl Pool {
    /// The keys of a list of characters or bytes.
    pub(crate) fn letters(&self, mut list: Value) -> Vec<u32> {
        let mut letters: Vec<u32> = Vec::new();
        while let Form::Node(_, fields) = self.form(list)
            && let [head, tail] = **fields
            && let Form::Scalar(key) = self.form(head)
        {
            letters.push(key.as_u32());
            list = tail;
        }
        letters
    }

    pub(crate) fn string(&mut self, letters: &[u32]) -> Value {
        let mut list: Value = self.intern(Form::Node(CtorIx::FIRST, Box::default()));
        for &letter in letters.iter().rev() {
            let head: Value = self.intern(Form::Scalar(letter.into()));
            list = self.intern(Form::Node(CtorIx::CONS, [head, list].into()));
        }
        list
    }

    pub(crate) fn intern(&mut self, form: Form) -> Value {
        let hash: u32 = fingerprint(&form) as u32;
        let rival: Option<Value> = self.known.get(&hash).copied();
        let mut next: Option<Value> = rival;
        while let Some(value) = next {
            if *self.form(value) == form {
                return value;
            }
            next = self.entries[value.index()].rival;
        }
        let widest = |parts: &[Value]| {
            parts
                .iter()
                .fold((0, 0), |(loose, levels): (u32, u32), &part| {
                    (loose.max(self.loose(part)), levels.max(self.levels(part)))
                })
        };
        let (loose, levels): (u32, u32) = match &form {
            Form::Scalar(_) => (0, 0),
            Form::Node(_, args) => widest(args),
            Form::Bound(index) => (index.0 + 1, 0),
            Form::Fresh(level) => (0, level.0 + 1),
            Form::Lambda(body) => (self.loose(*body).saturating_sub(1), self.levels(*body)),
            Form::Apply(function, argument) => widest(&[*function, *argument]),
            Form::Hole(_) => (0, u32::MAX),
        };
        let value: Value = Value::new(self.entries.len());
        self.known.insert(hash, value);
        self.entries.push(Entry {
            form,
            loose,
            levels,
            rival,
        });
        value
    }

    pub(crate) fn form(&self, value: Value) -> &Form {
        &self.entries[value.index()].form
    }

    /// How many lambdas must enclose the value to bind all its variables.
    pub(crate) fn loose(&self, value: Value) -> u32 {
        self.entries[value.index()].loose
    }

    /// How many `forall`s must enclose the value for all its fresh constants to be in scope.
    pub(crate) fn levels(&self, value: Value) -> u32 {
        self.entries[value.index()].levels
    }

    pub(crate) fn is_closed(&self, value: Value) -> bool {
        self.loose(value) == 0 && self.levels(value) == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn forms_with_one_hash_are_told_apart() {
        const COUNT: u32 = 200_000;
        let mut pool = Pool::default();
        for key in (0..COUNT).chain(0..COUNT) {
            assert_eq!(pool.intern(Form::Scalar(key.into())), Value(key));
        }
        assert!(pool.entries.iter().any(|entry| entry.rival.is_some()));
    }
}
