//! Where Rust code meets the heap.

use super::{Decoder, Encode, Encoder, Part, Term};
use crate::error::Error;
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

    /// The argument at `position`, as a Rust value.
    #[inline]
    pub fn get<T: Term<M>, M>(&mut self, position: usize) -> Result<T, Error> {
        let (mut decoder, root) = self.decoder(position);
        let value: Option<T> = T::decode(&mut decoder, root);
        match (value, decoder.finish()) {
            (Some(value), None) => Ok(value),
            (_, Some(error)) => Err(error),
            (None, None) => unreachable!("decoding stops only after recording why"),
        }
    }

    /// The term for a Rust value.
    #[inline]
    pub fn put<T: Encode<M> + ?Sized, M>(&mut self, value: &T) -> Result<Cell, Error> {
        let (mut encoder, root) = Encoder::new(self.heap, self.types, self.scope);
        value.encode(&mut encoder, root);
        encoder.finish(root)
    }

    #[cfg_attr(not(debug_assertions), inline)]
    fn decoder(&mut self, position: usize) -> (Decoder<'_>, Part) {
        let decoder: Decoder<'_> = Decoder::new(self.heap, self.types, self.scope);
        (decoder, Part::root(self.args[position]))
    }
}
