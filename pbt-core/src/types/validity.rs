//! Types that have fewer values than their shapes: those with a view, or with an invariant.

use std::any::Any;

use super::{CtorIx, Tally, Trial, TypeIx, Types};
use crate::lean::SortedMap;

/// Code of the user's, whose type only `rules` can name.
pub(crate) type Erased = Box<dyn Any + Send + Sync>;

/// The values that one integer of a view may take. A side with no limit is its type's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) least: Option<i64>,
    pub(crate) greatest: Option<i64>,
    /// Each is a multiple of this.
    pub(crate) unit: u32,
}

/// Views that code treats apart, and that would seldom come up by chance.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Favourites {
    /// The first and last of some ranges of an integer.
    Blocks(&'static [[u128; 2]]),
    /// Strings with many of these.
    Separators(&'static [char]),
}

/// Which views stand for a value.
#[derive(Debug)]
pub(crate) enum Accepts {
    All,
    AllFavouring(Favourites),
    NonZero,
    /// The view is a tuple of integers.
    Within(&'static [Limits]),
    /// The view is a list, in which no element is less than the one before it.
    Sorted,
    /// Whatever the user's `from` does.
    Rust(Erased),
}

/// The part of a [`Types`] table that says which terms are values.
#[derive(Debug, Default)]
pub(super) struct Validity {
    views: SortedMap<TypeIx, Accepts>,
    /// In the order of declaration, so that a linker can take up those it has not seen.
    invariants: Vec<(TypeIx, Erased)>,
    /// One for each [`Trial`].
    tallies: SortedMap<TypeIx, [Tally; 3]>,
}

impl Types {
    /// Says that `ty` has one nameless constructor, whose only field is its view.
    pub(crate) fn set_view(&mut self, ty: TypeIx, accepts: Accepts) {
        self.validity.views.entry(ty, accepts);
        self.validity.tallies.entry(ty, Default::default());
    }

    /// What `ty` accepts, if it has a view.
    pub(crate) fn accepts(&self, ty: TypeIx) -> Option<&Accepts> {
        self.validity.views.get(&ty)
    }

    /// The type of the view of `ty`, if it has one.
    pub(crate) fn view(&self, ty: TypeIx) -> Option<TypeIx> {
        let field = |_| self.field_type(ty, CtorIx::FIRST, 0);
        self.accepts(ty).map(field)
    }

    pub(crate) fn set_invariant(&mut self, ty: TypeIx, invariant: Erased) {
        if self.invariants().iter().all(|(known, _)| *known != ty) {
            self.validity.invariants.push((ty, invariant));
            self.validity.tallies.entry(ty, Default::default());
        }
    }

    pub(crate) fn invariants(&self) -> &[(TypeIx, Erased)] {
        &self.validity.invariants
    }

    /// `ty` must have a view or an invariant.
    pub(crate) fn tally(&self, ty: TypeIx, trial: Trial) -> &Tally {
        &self.validity.tallies[&ty][trial as usize]
    }
}
