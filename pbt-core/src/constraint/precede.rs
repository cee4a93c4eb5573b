//! The order of compound terms, decided as early as their known parts allow.

use std::cmp::Ordering;

use super::order::Order;
use super::store::{Constraint, Store};
use crate::lean::Each;
use crate::term::{Cell, Heap, Tag};
use crate::types::{CtorIx, Int, Scalar, Shape, TypeIx, Types, compare_constructors};

/// What comparing needs to know of a type.
#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub(super) scalar: Option<Scalar>,
    /// Its fresh constants are values like any other, and have their place in the order.
    has_variables: bool,
    /// The field types of each constructor.
    pub(super) fields: Vec<Vec<TypeIx>>,
    discriminants: Option<Vec<Int>>,
    /// No list of different values of it is longer. See [`count_values`].
    pub(super) capacity: u32,
    /// Which of two nodes has its fields compared first.
    sides: (usize, usize),
}

impl Layout {
    /// The type of the field that decides first, unless the order is reversed.
    pub(super) fn leading_field(&self, ctor: CtorIx) -> Option<TypeIx> {
        self.fields[ctor.index()]
            .first()
            .copied()
            .filter(|_| self.sides == (0, 1))
    }

    /// Whether no value of the type comes after this term.
    fn is_greatest(&self, term: Cell) -> bool {
        let is_not_above = |other: usize| {
            compare_constructors(
                self.discriminants.as_deref(),
                CtorIx::new(other),
                term.ctor(),
            )
            .is_le()
        };
        term.is(Tag::Node)
            && term.arity() == 0
            && !self.has_variables
            && (0..self.fields.len()).all(is_not_above)
    }

    pub(super) fn of_all(types: &Types) -> Vec<Self> {
        let layout = |ty: TypeIx| Self {
            scalar: types.scalar(ty),
            has_variables: types.has_variables(ty),
            fields: types.constructors(ty),
            discriminants: types.discriminants(ty).map(Vec::from),
            sides: types.sides(ty, (0, 1)),
            capacity: count_values(types, ty, MOST_COUNTED_DEPTH),
        };
        types.all().map(layout).collect()
    }
}

/// Enough for an option of a pair of enums. Any deeper type is taken to have no end of values.
pub(super) const MOST_COUNTED_DEPTH: u32 = 3;

/// How many values a type has that is made of enums, tuples and `bool`s, and else `u32::MAX`. Other scalars have their domains.
fn count_values(types: &Types, ty: TypeIx, depth: u32) -> u32 {
    match types.shape(ty) {
        Shape::Scalar(Scalar::Bool) => 2,
        Shape::Data { .. } | Shape::Tuple { .. } if depth > 0 && !types.has_variables(ty) => {
            let mut sum: u32 = 0;
            for fields in types.constructors(ty) {
                let mut product: u32 = 1;
                for field in fields {
                    product = product.saturating_mul(count_values(types, field, depth - 1));
                    if product == u32::MAX {
                        return product;
                    }
                }
                sum = sum.saturating_add(product);
            }
            sum
        }
        _ => u32::MAX,
    }
}

impl Store {
    /// Makes `first` come before `second` in term order.
    pub(super) fn precede(
        &mut self,
        heap: &mut Heap,
        first: Cell,
        second: Cell,
        ty: TypeIx,
    ) -> Option<()> {
        let constraint: Constraint = Constraint::Precedes(first, second, ty);
        let mut pending: Vec<(Cell, Cell, TypeIx)> = vec![(first, second, ty)];
        while let Some((left, right, ty)) = pending.pop() {
            heap.tick(1).then_some(())?;
            let (left, right): (Cell, Cell) = (heap.resolve(left), heap.resolve(right));
            let layout: &Layout = &self.layouts[ty.index()];
            if left.is(Tag::Node) && right.has_functor_of(left) {
                let (left, right): (Cell, Cell) =
                    ([left, right][layout.sides.0], [left, right][layout.sides.1]);
                let fields = layout.fields[left.ctor().index()].iter().enumerate().rev();
                pending.extend(
                    fields.map(|(at, &ty)| {
                        (heap.arg(left, at as u32), heap.arg(right, at as u32), ty)
                    }),
                );
                continue;
            } else if left.is(Tag::Node) && right.is(Tag::Node) {
                let discriminants: Option<&[Int]> = layout.discriminants.as_deref();
                return compare_constructors(discriminants, left.ctor(), right.ctor())
                    .is_lt()
                    .then_some(());
            } else if left == right {
                continue;
            } else if !layout.has_variables && (left.is(Tag::Name) || right.is(Tag::Name)) {
                return self.give_up("a term bound by `forall` has no value to compare");
            }
            let both: Cell = heap.list(&[left, right]);
            let Some((unknown, _)) = heap.first_unknown(both) else {
                match heap.compare(left, right) {
                    Ordering::Equal => continue,
                    ordering => return ordering.is_lt().then_some(()),
                }
            };
            let is_least = |term: Cell, ty: TypeIx| {
                term == Cell::NIL && self.layouts[ty.index()].discriminants.is_none()
            };
            // Whether what follows could still put the first key first, were these two equal.
            let can_tie: bool = pending.iter().any(|&(left, right, ty)| {
                let right: Cell = heap.deref(right);
                heap.deref(left) != right && !is_least(right, ty)
            });
            if let Some(scalar) = layout.scalar.filter(|scalar| !scalar.is_float()) {
                self.post_order(
                    heap,
                    Order {
                        lesser: left,
                        greater: right,
                        strict: !can_tie,
                        scalar,
                    },
                )?;
            } else if !can_tie && (is_least(right, ty) || layout.is_greatest(left)) {
                return None;
            }
            let mut awaited: Vec<Cell> =
                [left, right, unknown].each(|term| heap.deref(term)).into();
            awaited.retain(|term| term.is(Tag::Ref));
            if awaited.is_empty() {
                // The comparison has fixed both sides.
                pending.push((left, right, ty));
                continue;
            }
            return self.suspend(heap, constraint, &awaited);
        }
        None
    }
}
