//! The terms of the running case, within reach of macros anywhere under the body. Copying them
//! for every case would cost more than most bodies do.

use std::cell::Cell;
use std::ptr;

use pbt_core::convert::Exchange;

thread_local! {
    /// An `Exchange`, or null.
    static LENT: Cell<*mut ()> = const { Cell::new(ptr::null_mut()) };
}

/// Puts back what was lent before, also after a panic.
struct Restore(*mut ());

impl Drop for Restore {
    #[inline]
    fn drop(&mut self) {
        replace(self.0);
    }
}

#[inline]
fn replace(pointer: *mut ()) -> *mut () {
    LENT.replace(pointer)
}

/// Runs the body, which can meanwhile `borrow` the case.
#[inline(always)]
pub(crate) fn lend<R>(case: &mut Exchange<'_>, body: impl FnOnce() -> R) -> R {
    let _restore: Restore = Restore(replace(ptr::from_mut(case).cast()));
    #[cfg(feature = "libfuzzer")]
    let body = || super::libfuzzer::observed(body);
    body()
}

/// `None` outside a body.
pub(crate) fn borrow<R>(use_it: impl FnOnce(&mut Exchange<'_>) -> R) -> Option<R> {
    let taken: Restore = Restore(replace(ptr::null_mut()));
    // SAFETY: the pointer is null, or comes from a `lend` further up this thread's stack, which
    // holds the only other reference and does not use it. While it is taken, no nested call gets
    // it. `use_it` accepts any lifetimes, so it can neither keep the reference nor swap its target.
    unsafe { taken.0.cast::<Exchange<'_>>().as_mut() }.map(use_it)
}
