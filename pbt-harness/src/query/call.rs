//! What the three query macros share.

use std::any::TypeId;

use pbt_core::convert::{Encode, Exchange};
use pbt_core::error::{Error, ErrorKind};
use pbt_core::run::Call;
use pbt_core::term::Cell;

use crate::context::{self, Event};

/// Names a site by one of its closures, which has a type of its own for each choice of the
/// enclosing function's type arguments.
#[inline(always)]
pub fn site<Closure: 'static>(_: &Closure) -> TypeId {
    TypeId::of::<Closure>()
}

/// Lends a Rust value to a query.
#[inline(always)]
pub fn input<T: Encode<M> + ?Sized, M>(
    value: &T,
) -> impl Fn(&mut Exchange<'_>) -> Result<Cell, Error> {
    |exchange: &mut Exchange<'_>| exchange.put(value)
}

/// In a child process, links the query ahead of its first use, which is no part of the body's time. Another
/// thread does not stop the clock, since the body goes on meanwhile.
#[inline]
#[track_caller]
pub(super) fn link_untimed(call: &Call<'_>) {
    /// The clock goes on even if a constant in a rule panics.
    struct Linking;

    impl Drop for Linking {
        fn drop(&mut self) {
            context::tell(Event::LinkingEnds);
        }
    }

    if context::LISTENER.get().is_some() && context::in_property() && call.is_due_to_link() {
        context::tell(Event::LinkingBegins);
        let _linking: Linking = Linking;
        or_abort(call.prepare());
    }
}

#[track_caller]
pub(super) fn or_abort<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        // The code under test made the value, so this is a failure like any other.
        Err(error) if error.kind() == ErrorKind::BadInput => panic!("{error}"),
        Err(error) => context::abort(error),
    }
}
