//! The order of a type's constructors, which is that of their discriminants, as under `#[derive(Ord)]`.

use std::cmp::Ordering;

use super::{CtorIx, Int, TypeIx, Types};

impl Types {
    /// One for each constructor. A missing one follows that before it, as in Rust.
    pub(crate) fn set_discriminants(&mut self, ty: TypeIx, written: &[Option<Int>]) {
        let mut next: Int = Int::ZERO;
        let mut all: Vec<Int> = Vec::new();
        for discriminant in written {
            all.push(discriminant.unwrap_or(next));
            next = all[all.len() - 1] + 1;
        }
        if !all.is_sorted() {
            self.discriminants.insert(ty, all);
        }
    }

    /// Whether any type has another order than that of its declaration.
    #[inline]
    pub(crate) fn has_discriminants(&self) -> bool {
        !self.discriminants.is_empty()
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
        Some(all) => (all[a.index()], a).cmp(&(all[b.index()], b)),
        None => a.cmp(&b),
    }
}
