//! Programs that were written for a released version still compile and pass.

// Included, so that rustfmt leaves it alone.
include!("manual_0_1_0.rs");

/// What the released manual says in words alone.
mod prose {
    use pbt_harness::prelude::*;

    #[test]
    fn auto_with_no_cap_ends_if_a_thousand_cases_are_all_there_is() {
        let triples = generate!("auto", |a: u8, b: u8, c: u8| (a in 0..9, b in 0..10, c in 0..11));
        assert_eq!(triples.take(2_000).count(), 990);
    }
}
