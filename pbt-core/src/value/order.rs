//! The parts of a value, and term order: the order in which sets and maps hold their elements.

use std::cmp::Ordering;

use super::pool::{Form, Pool, Value};
use crate::types::{Int, ListKind, Shape, TypeIx, Types, compare_constructors};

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
    /// Compares values of type `ty`. Equal parts have equal indices, so one path decides.
    pub(crate) fn compare(
        &self,
        mut a: Value,
        mut b: Value,
        types: &Types,
        ty: TypeIx,
    ) -> Ordering {
        // Discriminants and `Reverse` do not count under a binder.
        let mut ty: Option<TypeIx> = Some(ty).filter(|_| types.has_other_orders());
        loop {
            let (left, right): (&Form, &Form) = (self.form(a), self.form(b));
            let order: Ordering = match (left, right, ty) {
                (&Form::Node(a, _), &Form::Node(b, _), Some(ty)) => {
                    compare_constructors(types.discriminants(ty), a, b)
                }
                _ => left.rank().cmp(&right.rank()),
            };
            let mut parts = left.parts().zip(right.parts()).enumerate();
            match parts.find(|(_, (a, b))| a != b) {
                Some((at, parts)) if order.is_eq() => {
                    (a, b) = ty.map_or(parts, |ty| types.sides(ty, parts));
                    ty = match left {
                        &Form::Node(ctor, _) => ty.map(|ty| types.field_type(ty, ctor, at)),
                        _ => None,
                    };
                }
                _ => return order,
            }
        }
    }

    /// Whether the first two elements of `list`, if it has two, stand as its type demands.
    pub(crate) fn starts_in_order(&self, list: Value, types: &Types, ty: TypeIx) -> bool {
        let Shape::List {
            kind: ListKind::Set | ListKind::Map,
            ..
        } = types.shape(ty)
        else {
            return true;
        };
        let part = |value: Value, position: usize| match self.form(value) {
            Form::Node(_, args) => args.get(position).copied(),
            _ => None,
        };
        let (key_type, is_map): (TypeIx, bool) = types.keys_of(ty);
        let key = |element: Value| {
            if is_map {
                part(element, 0)
            } else {
                Some(element)
            }
        };
        let first_two: Option<(Value, Value)> =
            part(list, 0).zip(part(list, 1).and_then(|tail| part(tail, 0)));
        first_two.is_none_or(|(first, second)| {
            (key(first).zip(key(second)))
                .is_some_and(|(first, second)| self.compare(first, second, types, key_type).is_lt())
        })
    }
}
