//! Lets an `extern` restatement of a built-in type stand, and do nothing. With two implementations
//! for one type, no marker could be inferred.
//!
//! A name does not tell which type is meant, so rustc is asked.

use std::marker::PhantomData;

/// The built-in types that users could restate, or give a view.
pub trait BuiltIn {}

/// `Probe::<T>::BUILT_IN` says whether `T` is, if [`Foreign`] is in scope.
pub struct Probe<T>(PhantomData<T>);

impl<T: BuiltIn> Probe<T> {
    pub const BUILT_IN: bool = true;
}

/// What a [`Probe`] falls back on.
pub trait Foreign {
    const BUILT_IN: bool = false;
}

impl<T> Foreign for Probe<T> {}

/// The condition of a restatement's implementations. rustc refuses a bound that is plainly false,
/// unless it has a lifetime to range over.
pub trait Needed<'a> {}
