//! What a table knows about the Rust types behind its entries.

use std::any::{Any, TypeId, type_name};

use super::{Shape, TypeIx, Types};
use crate::error::Error;

/// The part of a [`Types`] table that conversion to and from Rust needs.
#[derive(Debug, Default)]
pub(super) struct RustSide {
    /// The types that have a `#[term(var)]` variant.
    with_variables: Vec<(TypeId, TypeIx)>,
    /// How to decode each derived type, by its index. Only `convert` can name the function's type.
    decoders: Vec<Option<Box<dyn Any + Send + Sync>>>,
    /// Why a type of the table cannot be represented.
    fault: Option<Error>,
}

impl Types {
    /// [`Types::declare`] for the Rust type `T`, under the name that its user would write.
    pub(crate) fn declare_type<T: 'static>(
        &mut self,
        shape: impl FnOnce(&mut Self) -> Shape,
    ) -> TypeIx {
        let id: TypeId = TypeId::of::<T>();
        self.find(id)
            .unwrap_or_else(|| self.declare(id, &short_name(type_name::<T>()), shape))
    }

    pub(crate) fn note_variables(&mut self, id: TypeId, ty: TypeIx) {
        self.rust.with_variables.push((id, ty));
    }

    /// The types that have a `#[term(var)]` variant, in the order of their declaration.
    #[inline]
    pub(crate) fn with_variables(&self) -> &[(TypeId, TypeIx)] {
        &self.rust.with_variables
    }

    pub(crate) fn set_decoder(&mut self, ty: TypeIx, decoder: Box<dyn Any + Send + Sync>) {
        self.rust.decoders.resize_with(self.types.len(), || None);
        self.rust.decoders[ty.index()] = Some(decoder);
    }

    pub(crate) fn decoder<F: 'static>(&self, ty: TypeIx) -> Option<&F> {
        self.rust.decoders.get(ty.index())?.as_ref()?.downcast_ref()
    }

    pub(crate) fn note_fault(&mut self, fault: Error) {
        self.rust.fault.get_or_insert(fault);
    }

    /// Fails if some type has more constructors or fields than a term can hold.
    #[inline]
    pub(crate) fn check(&self) -> Result<(), Error> {
        self.rust.fault.clone().map_or(Ok(()), Err)
    }
}

/// A result of [`type_name`] without its module paths.
pub(crate) fn short_name(full: &str) -> String {
    let in_name = |c: char| c.is_alphanumeric() || "_{}".contains(c);
    let mut short: String = String::new();
    for segment in full.split("::") {
        short.truncate(short.trim_end_matches(in_name).len());
        short.push_str(segment);
    }
    short
}
