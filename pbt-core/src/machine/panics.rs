//! Telling a panic of a Rust block in the rules from one of the engine.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};

thread_local! {
    /// The blocks that have started and not returned. A block may run a query, and a search another machine.
    static BLOCKS: Cell<u32> = const { Cell::new(0) };
}

#[inline]
pub(super) fn as_block<T>(block: impl FnOnce() -> T) -> T {
    let before: u32 = BLOCKS.get();
    BLOCKS.set(before.wrapping_add(1));
    let result: T = block();
    BLOCKS.set(before);
    result
}

/// For a search that may run a block before the goal that guards it. It is `None` if a block panics. Any other panic goes on.
pub(crate) fn unless_block_panics<T>(search: impl FnOnce() -> T) -> Option<T> {
    let before: u32 = BLOCKS.get();
    match panic::catch_unwind(AssertUnwindSafe(search)) {
        Err(panic) if BLOCKS.replace(before) == before => panic::resume_unwind(panic),
        outcome => outcome.ok(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_panic_of_a_block_is_ended() {
        let after_a_query = || {
            as_block(|| ());
            panic!("in a block")
        };
        assert_eq!(unless_block_panics(|| as_block(after_a_query)), None::<()>);
        let in_engine = || unless_block_panics(|| assert_eq!(as_block(|| 1), 2));
        assert!(panic::catch_unwind(in_engine).is_err());
    }
}
