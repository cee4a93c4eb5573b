//! What the three query macros share.

use std::any::TypeId;

use pbt_core::convert::{Encode, Exchange};
use pbt_core::error::{Error, ErrorKind};
use pbt_core::term::Cell;

use crate::context;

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

#[track_caller]
pub(super) fn or_abort<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        // The code under test made the value, so this is a failure like any other.
        Err(error) if error.kind() == ErrorKind::BadInput => panic!("{error}"),
        Err(error) => context::abort(error),
    }
}
