//! Where Rust code meets the heap.

use super::{Decoder, Encode, Encoder, Part, Slot, Term};
use crate::error::Error;
use crate::term::{Cell, Heap, Scope, Tag};
use crate::types::Types;

/// Terms on their way to Rust, and the place for Rust values on their way back.
pub struct Exchange<'a> {
    pub(super) heap: &'a mut Heap,
    pub(crate) types: &'a Types,
    /// The fresh constants in reach, which Rust sees as free variables.
    scope: Scope,
    pub(super) args: &'a [Cell],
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

    /// The heap, and the terms in it.
    pub(crate) fn terms(self) -> (&'a mut Heap, &'a [Cell]) {
        (self.heap, self.args)
    }

    /// The argument at `position`, as a Rust value.
    #[inline]
    pub fn get<T: Term<M>, M>(&mut self, position: usize) -> Result<T, Error> {
        self.read(self.args[position])
    }

    #[inline]
    pub(super) fn read<T: Term<M>, M>(&mut self, term: Cell) -> Result<T, Error> {
        if term.is(Tag::Small)
            && let Some(scalar) = T::decode_key(term.small_value())
        {
            return Ok(scalar);
        }
        let mut value: Option<T> = None;
        self.decode(term, &mut |decoder, root| {
            value = T::decode_term(decoder, root)
        })?;
        Ok(value.expect("decoding stops only after recording why"))
    }

    /// The term for a Rust value.
    #[inline]
    pub fn put<T: Encode<M> + ?Sized, M>(&mut self, value: &T) -> Result<Cell, Error> {
        let mut encoder: Encoder<'_> = Encoder::new(self.heap, self.types, self.scope);
        let root: Slot = encoder.begin()?;
        value.encode_term(&mut encoder, root);
        encoder.finish(root)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(
        &mut self,
        term: Cell,
        read: &mut dyn FnMut(&mut Decoder<'_>, Part),
    ) -> Result<(), Error> {
        let mut decoder: Decoder<'_> = Decoder::new(self.heap, self.types, self.scope);
        decoder.begin()?;
        read(&mut decoder, Part::root(term));
        decoder.finish()
    }
}
