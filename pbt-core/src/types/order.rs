//! Where Rust's order is not that of a declaration: in an enum with discriminants, and under `Reverse`.

use std::cmp::Ordering;

use super::{CtorIx, Int, TypeIx, Types};

impl Types {
    /// One for each constructor.
    pub(crate) fn set_discriminants(&mut self, ty: TypeIx, all: Vec<Int>) {
        if !all.is_sorted() {
            self.discriminants.insert(ty, all);
        }
    }

    pub(crate) fn set_reversed(&mut self, ty: TypeIx) {
        self.reversed.insert(ty);
    }

    /// The fields of two nodes of this type, in the order in which they are compared.
    pub(crate) fn sides<T>(&self, ty: TypeIx, (a, b): (T, T)) -> (T, T) {
        if self.reversed.contains(&ty) {
            (b, a)
        } else {
            (a, b)
        }
    }

    /// Whether any type has another order than that of its declaration.
    #[inline]
    pub(crate) fn has_other_orders(&self) -> bool {
        !(self.discriminants.is_empty() && self.reversed.is_empty())
    }

    /// `None` if the type's order is that of its declaration.
    pub(crate) fn discriminants(&self, ty: TypeIx) -> Option<&[Int]> {
        self.discriminants.get(&ty).map(Vec::as_slice)
    }
}

pub(crate) fn compare_constructors(
    discriminants: Option<&[Int]>,
    a: CtorIx,
    b: CtorIx,
) -> Ordering {
    match discriminants {
        Some(all) => all[a.index()].cmp(&all[b.index()]).then(a.cmp(&b)),
        None => a.cmp(&b),
    }
}
