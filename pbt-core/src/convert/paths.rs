//! Keys with paths in them. Rust takes `a/` and `a` for one key, though their views differ.

use std::any::TypeId;
use std::collections::HashSet;
use std::path::PathBuf;

use super::Exchange;
use crate::error::Error;
use crate::term::{Cell, Tag};
use crate::types::{CtorIx, Int, ListKind, Shape, TypeIx, Types};

/// A node of a key.
#[derive(PartialEq, Eq, Hash)]
enum Symbol {
    Path(PathBuf),
    Constructor(CtorIx),
    /// A scalar, or with no key a variable.
    Other(Option<Int>),
}

fn key_type(types: &Types, ty: TypeIx) -> Option<TypeIx> {
    let Shape::List { element, kind } = *types.shape(ty) else {
        return None;
    };
    match kind {
        ListKind::Set => Some(element),
        ListKind::Map => Some(types.parts(element)[0]),
        ListKind::Sequence | ListKind::Text => None,
    }
}

/// The sets and maps whose keys may hold a path.
pub(crate) fn keyed_by_paths(types: &Types) -> Vec<TypeIx> {
    let Some(path) = types.find(TypeId::of::<PathBuf>()) else {
        return Vec::new();
    };
    let holders: Vec<bool> = types.holders(|ty| ty == path);
    let is_keyed = |&ty: &TypeIx| key_type(types, ty).is_some_and(|key| holders[key.index()]);
    types.all().filter(is_keyed).collect()
}

impl Exchange<'_> {
    /// Whether Rust tells all the keys of the first argument apart, which has the type `ty`.
    pub(crate) fn has_distinct_keys(&mut self, ty: TypeIx) -> Result<bool, Error> {
        let element: TypeIx = self.types.field_type(ty, CtorIx::CONS, 0);
        let key: TypeIx = key_type(self.types, ty).expect("it is a set or map");
        let mut seen: HashSet<Vec<Symbol>> = HashSet::new();
        let mut list: Cell = self.heap.resolve(self.args[0]);
        while list != Cell::NIL {
            let head: Cell = self.heap.resolve_arg(list, 0);
            let term: Cell = if key == element {
                head
            } else {
                self.heap.arg(head, 0)
            };
            if !seen.insert(self.spell(term, key)?) {
                return Ok(false);
            }
            list = self.heap.resolve_arg(list, 1);
        }
        Ok(true)
    }

    /// The nodes of a ground term, in some fixed order.
    fn spell(&mut self, term: Cell, ty: TypeIx) -> Result<Vec<Symbol>, Error> {
        let path: Option<TypeIx> = self.types.find(TypeId::of::<PathBuf>());
        let mut symbols: Vec<Symbol> = Vec::new();
        let mut pending: Vec<(Cell, TypeIx)> = vec![(term, ty)];
        while let Some((term, ty)) = pending.pop() {
            let term: Cell = self.heap.resolve(term);
            if let Shape::Function { result, .. } = *self.types.shape(ty) {
                pending.extend(
                    term.is(Tag::Lambda)
                        .then(|| (self.heap.arg(term, 1), result)),
                );
                continue;
            }
            symbols.push(if Some(ty) == path {
                Symbol::Path(self.read(term)?)
            } else if term.is(Tag::Node) {
                pending.extend((0..term.arity()).map(|position| {
                    let field: TypeIx = self.types.field_type(ty, term.ctor(), position as usize);
                    (self.heap.arg(term, position), field)
                }));
                Symbol::Constructor(term.ctor())
            } else {
                Symbol::Other(self.heap.int_value(term))
            });
        }
        Ok(symbols)
    }
}
