//! Going through a term with the type of each part.

use super::cell::{Cell, Tag};
use super::heap::Heap;
use crate::types::{CtorIx, Shape, TypeIx, Types};

/// A term and its type.
pub(crate) type TypedTerm = (Cell, TypeIx);

/// Knows the types of fields. A program also knows those of a relation's arguments.
pub(crate) trait Signature {
    fn types(&self) -> &Types;

    fn fields(&self, ty: TypeIx, ctor: CtorIx) -> &[TypeIx];
}

/// A walk in prefix order. It enters a part only when told to.
#[derive(Debug, Default)]
pub(crate) struct Walk {
    /// Each with the number of lambdas around it.
    pending: Vec<(TypedTerm, u32)>,
    binders: u32,
}

impl Walk {
    /// Makes `term` the next to be met.
    #[inline]
    pub(crate) fn push(&mut self, term: TypedTerm) {
        self.pending.push((term, 0));
    }

    pub(crate) fn clear(&mut self) {
        self.pending.clear();
    }

    /// The next part, resolved. It ends early if the meter is exhausted.
    #[inline]
    pub(crate) fn next(&mut self, heap: &mut Heap) -> Option<TypedTerm> {
        let ((term, ty), binders): (TypedTerm, u32) = self.pending.pop()?;
        if !heap.tick(1) {
            self.clear();
            return None;
        }
        self.binders = binders;
        Some((heap.resolve(term), ty))
    }

    /// How many lambdas enclose the part last met.
    pub(crate) fn binders(&self) -> u32 {
        self.binders
    }

    /// Goes on into the part last met: a node's fields, a lambda's body, or the arguments of an
    /// application.
    pub(crate) fn enter(&mut self, heap: &Heap, signature: &impl Signature, part: TypedTerm) {
        self.enter_where(heap, signature, part, |_, _| true, |_| true);
    }

    /// The same, but only into the fields that are wanted at their position, and of a type that is.
    #[inline(always)]
    pub(crate) fn enter_where(
        &mut self,
        heap: &Heap,
        signature: &impl Signature,
        (term, ty): TypedTerm,
        is_wanted: impl Fn(Cell, u32) -> bool,
        is_wanted_type: impl Fn(TypeIx) -> bool,
    ) {
        let binders: u32 = self.binders;
        if term.is(Tag::Node) {
            let mut fields: &[TypeIx] = match term.arity() {
                0 => return,
                arity => &signature.fields(ty, term.ctor())[..arity as usize],
            };
            while let &[ref before @ .., field] = fields {
                fields = before;
                let at: u32 = before.len() as u32;
                if is_wanted_type(field)
                    && let part = heap.arg(term, at)
                    && is_wanted(part, at)
                {
                    self.pending.push(((part, field), binders));
                }
            }
            return;
        }
        match term.tag() {
            Tag::Lambda => {
                if let Shape::Function { result, .. } = *signature.types().shape(ty) {
                    self.pending
                        .push(((heap.arg(term, 1), result), binders + 1));
                }
            }
            Tag::Apply => {
                let arguments = heap.spine(term).into_iter().rev();
                self.pending.extend(arguments.map(|part| (part, binders)));
            }
            _ => {}
        }
    }
}
