//! The parts of a value, and term order: the order in which sets and maps hold their elements.

use std::cmp::Ordering;

use super::pool::{Form, Pool, Value};
use crate::types::{Int, ListKind};

impl Form {
    /// The values directly below this one, from the left.
    pub(crate) fn parts(&self) -> impl Iterator<Item = Value> {
        let (first, rest): (Option<Value>, &[Value]) = match self {
            Self::Node(_, args) => (None, args),
            Self::Lambda(body) => (Some(*body), &[]),
            Self::Apply(function, argument) => (Some(*function), std::slice::from_ref(argument)),
            Self::Scalar(_) | Self::Bound(_) | Self::Fresh(_) | Self::Hole(_) => (None, &[]),
        };
        first.into_iter().chain(rest.iter().copied())
    }

    /// What orders values before their parts do.
    fn rank(&self) -> (u8, Int) {
        match self {
            Self::Scalar(key) => (0, *key),
            Self::Node(ctor, _) => (1, ctor.0.into()),
            // Outermost first, so that binding a fresh constant leaves a set in order.
            Self::Fresh(level) => (2, level.0.into()),
            Self::Bound(index) => (3, -Int::from(index.0)),
            Self::Lambda(_) => (4, Int::ZERO),
            Self::Apply(..) => (5, Int::ZERO),
            Self::Hole(number) => (6, (*number).into()),
        }
    }
}

impl Pool {
    /// Compares values of one type. Equal parts have equal indices, so one path decides.
    pub(crate) fn compare(&self, mut a: Value, mut b: Value) -> Ordering {
        loop {
            let (left, right): (&Form, &Form) = (self.form(a), self.form(b));
            let order: Ordering = left.rank().cmp(&right.rank());
            match left.parts().zip(right.parts()).find(|(a, b)| a != b) {
                Some(parts) if order.is_eq() => (a, b) = parts,
                _ => return order,
            }
        }
    }

    /// Whether the first two elements of `list`, if it has two, stand as a list of `kind` demands.
    pub(crate) fn starts_in_order(&self, list: Value, kind: ListKind) -> bool {
        let part = |value: Value, position: usize| match self.form(value) {
            Form::Node(_, args) => args.get(position).copied(),
            _ => None,
        };
        let first_two: Option<(Value, Value)> =
            part(list, 0).zip(part(list, 1).and_then(|tail| part(tail, 0)));
        first_two.is_none_or(|(first, second)| match kind {
            ListKind::Sequence | ListKind::Text => true,
            ListKind::Set => self.compare(first, second).is_lt(),
            ListKind::Map => (part(first, 0).zip(part(second, 0)))
                .is_some_and(|(first, second)| self.compare(first, second).is_lt()),
        })
    }
}
