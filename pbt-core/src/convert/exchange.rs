//! Where Rust code meets the heap.

use crate::term::{Cell, Heap, Scope};
use crate::types::Types;

/// Terms on their way to Rust, and the place for Rust values on their way back.
pub struct Exchange<'a> {
    heap: &'a mut Heap,
    types: &'a Types,
    /// The fresh constants in reach, which Rust sees as free variables.
    scope: Scope,
    args: &'a [Cell],
}

impl<'a> Exchange<'a> {
    pub(crate) fn new(
        heap: &'a mut Heap,
        types: &'a Types,
        scope: Scope,
        args: &'a [Cell],
    ) -> Self {
        Self {
            heap,
            types,
            scope,
            args,
        }
    }
}
