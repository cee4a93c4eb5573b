//! Claims that only a particular number or character refutes.

use proptest::prelude::Strategy;

use crate::claim::{arbitrary, claims};
use crate::lists::*;

fn aligned() -> impl Strategy<Value = u64> {
    (0..=u64::MAX / 4096).prop_map(|page| page * 4096)
}

claims! {
    #[given(each(|start| exists |page| start == page * 4096, [code, data, heap, stack]))]
    #[strategy((aligned(), aligned(), aligned(), aligned()))]
    fn some_segment_starts_at_zero(code: u64, data: u64, heap: u64, stack: u64) { code.min(data).min(heap).min(stack) == 0 }

    #[given(exists |k| offset == k * 512 + 7, offset < 1_000_000)]
    #[strategy((0..1_954u32).prop_map(|k| k * 512 + 7))]
    fn an_offset_is_in_the_lower_half(offset: u32) { offset < 500_000 }

    #[strategy(arbitrary())]
    fn never_just_past_a_u32(n: u64) { n != u64::from(u32::MAX) + 1 }

    #[strategy(arbitrary())]
    fn never_just_below_a_power(n: i64) { n != -(1 << 47) - 1 }

    #[strategy(arbitrary())]
    fn trimming_removes_only_ascii(text: String) {
        let start: usize = text.len() - text.trim_start().len();
        text[..start].is_ascii() && text[text.trim_end().len()..].is_ascii()
    }

    #[strategy(arbitrary())]
    fn lowering_can_be_done_in_place(text: String) { text.len() == text.to_lowercase().len() }

    #[strategy(arbitrary())]
    fn upper_case_keeps_the_character_count(s: String) { s.to_uppercase().chars().count() == s.chars().count() }

    #[strategy(arbitrary())]
    fn no_line_ends_as_on_windows(text: String) { !text.contains("\r\n") }

    #[strategy(arbitrary())]
    fn no_quote_is_escaped(s: String) { !s.contains("\\\"") }

    #[strategy(arbitrary())]
    fn no_mark_combines_with_a_letter(s: String) {
        let cs: Vec<char> = s.chars().collect();
        !cs.windows(2).any(|pair| pair[0].is_alphabetic() && ('\u{300}'..='\u{36f}').contains(&pair[1]))
    }
}
