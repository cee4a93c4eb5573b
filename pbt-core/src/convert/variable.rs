//! Variables as Rust sees them: de Bruijn indices or names.

use std::any::{TypeId, type_name};

use super::{Decoder, Encoder, Node, Slot};
use crate::types::{TypeIx, Types};

/// The field of a `#[term(var)]` variant. `M` keeps the two kinds of implementation apart.
#[diagnostic::on_unimplemented(
    message = "a variable cannot be a `{Self}`",
    label = "neither an index nor a name",
    note = "use an integer type for a de Bruijn index",
    note = "for a name, use `String` or another type with `AsRef<str>` and `From<String>`"
)]
pub trait Variable<M>: Sized {
    const NAMED: bool;

    /// Fills `slot` with the variable of the type `owner` that this refers to.
    fn encode_variable(&self, encoder: &mut Encoder<'_>, slot: Slot, owner: TypeId);

    fn decode_variable(decoder: &mut Decoder<'_>, variable: Node) -> Option<Self>;
}

/// A `#[term(name)]` field.
#[diagnostic::on_unimplemented(
    message = "a name cannot be a `{Self}`",
    label = "not a kind of string",
    note = "use `String`, or another type with `AsRef<str>` and `From<String>`"
)]
pub trait VariableName {
    fn text(&self) -> &str;

    fn from_text(text: String) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: AsRef<str> + From<String>> VariableName for T {
    fn text(&self) -> &str {
        self.as_ref()
    }

    fn from_text(text: String) -> Self {
        text.into()
    }
}

#[diagnostic::do_not_recommend]
impl<T: VariableName> Variable<String> for T {
    const NAMED: bool = true;

    fn encode_variable(&self, encoder: &mut Encoder<'_>, slot: Slot, owner: TypeId) {
        encoder.named_variable(slot, owner, self.text());
    }

    fn decode_variable(decoder: &mut Decoder<'_>, variable: Node) -> Option<Self> {
        decoder.variable_name(variable).map(T::from_text)
    }
}

macro_rules! indices {
    ($($integer:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Variable<usize> for $integer {
            const NAMED: bool = false;

            fn encode_variable(&self, encoder: &mut Encoder<'_>, slot: Slot, owner: TypeId) {
                encoder.indexed_variable(slot, owner, usize::try_from(*self).ok(), self);
            }

            #[cfg_attr(not(debug_assertions), inline)]
            fn decode_variable(decoder: &mut Decoder<'_>, variable: Node) -> Option<Self> {
                let index: usize = decoder.variable_index(variable)?;
                Self::try_from(index).ok().or_else(|| {
                    decoder.index_too_large(index, type_name::<Self>());
                    None
                })
            }
        }
    )*};
}

indices!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

/// The name of the variable of type `ty` whose binder lies inside `outer` others of that type.
///
/// No two binders on a path get the same name, even if their types differ, so none captures.
pub(super) fn invent_name(types: &Types, ty: TypeIx, outer: usize) -> String {
    const LETTERS: [[char; 3]; 3] = [['x', 'y', 'z'], ['a', 'b', 'c'], ['p', 'q', 'r']];
    let mut kinds = types.with_variables().iter();
    let kind: Option<usize> = kinds.position(|&(_, known)| known == ty);
    match (kind.and_then(|kind| LETTERS.get(kind)), outer / 3) {
        (Some(letters), 0) => letters[outer].to_string(),
        (Some(letters), round) => format!("{}{round}", letters[outer % 3]),
        (None, _) => format!("v{}_{outer}", ty.index()),
    }
}
