//! Functions on strings.

use heck::{ShoutySnakeCase, SnakeCase};
use pbt_harness::relations::{all, matches};
use proptest::collection::vec;
use proptest::prelude::any;

use crate::law::laws;

const SNAKE: &str = "[a-z][a-z0-9]{0,7}(_[a-z][a-z0-9]{0,7}){0,3}";
const WORD: &str = "[a-z]{1,10}";

fn is_one_only_for_equals(similarity: fn(&str, &str) -> f64, a: &str, b: &str) -> bool {
    similarity(a, a) == 1.0 && (similarity(a, b) == 1.0) == (a == b)
}

laws! {
    #[given(matches(name, SNAKE))]
    #[strategy(SNAKE)]
    fn heck_converts_there_and_back(name: String) {
        name.to_shouty_snake_case().to_snake_case() == name
    }

    #[strategy(any::<(String, String)>())]
    fn strsim_jaro_is_one_only_for_equals(a: String, b: String) {
        is_one_only_for_equals(strsim9::jaro, &a, &b)
    }

    #[strategy(any::<(String, String)>())]
    fn strsim_jaro_winkler_is_one_only_for_equals(a: String, b: String) {
        is_one_only_for_equals(strsim10::jaro_winkler, &a, &b)
    }

    #[given(all(|word| matches(word, WORD), words), width in 10..=80)]
    #[strategy((vec(WORD, 0..100), 10..=80usize))]
    fn textwrap_keeps_words_whole_and_lines_short(words: Vec<String>, width: usize) {
        let text: String = textwrap::fill(&words.join(" "), width);
        text.split_whitespace().eq(&words) && text.lines().all(|line| line.len() <= width)
    }
}
