//! The constants of the code under test: what it compares many cases with, and none of them holds.
//!
//! One input shows few of them, since later comparisons overwrite earlier ones, and one of strings
//! shows no more letters than the shorter has.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use pbt_core::mutate::Constants;

/// What has been heard only once is most likely computed from the case.
const LEAST_HEARINGS: u32 = 2;
/// So many numbers, and as many texts, are offered.
const MOST_OFFERED: usize = 64;
/// Past so many, all counts are halved, which also makes room for the constants of deeper code.
const MOST_COUNTED: usize = 4_096;
/// The lengths and counters up to this are in nearly every hearing.
const MOST_SMALL: u128 = 32;

#[derive(Default)]
pub(super) struct Lore {
    numbers: Tally<i128>,
    texts: Tally<Vec<u8>>,
    pub(super) constants: Rc<Constants>,
}

impl Lore {
    /// Takes what was compared on the input whose text is `case`.
    pub(super) fn learn(&mut self, case: &[u8], numbers: &[i128], texts: &[Vec<u8>]) {
        let holds = |text: &[u8]| case.windows(text.len().max(1)).any(|part| part == text);
        let is_foreign = |number: &&i128| {
            let size: u128 = number.unsigned_abs();
            size > MOST_SMALL && !holds(size.to_string().as_bytes())
        };
        self.numbers.add(numbers.iter().filter(is_foreign));
        self.texts.add(texts.iter().filter(|text| !holds(text)));
        self.constants = Constants::new(self.numbers.commonest(), self.texts.commonest()).into();
    }
}

#[derive(Default)]
struct Tally<T>(BTreeMap<T, u32>);

impl<T: Clone + Ord> Tally<T> {
    fn add<'a>(&mut self, items: impl Iterator<Item = &'a T>)
    where
        T: 'a,
    {
        for item in items.collect::<BTreeSet<&T>>() {
            let count: &mut u32 = self.0.entry(item.clone()).or_default();
            *count = count.saturating_add(1);
        }
        if self.0.len() > MOST_COUNTED {
            self.0.values_mut().for_each(|count| *count /= 2);
            self.0.retain(|_, count| *count > 0);
        }
    }

    fn commonest(&self) -> Vec<T> {
        let mut common: Vec<(&T, &u32)> = self.0.iter().collect();
        common.retain(|&(_, &count)| count >= LEAST_HEARINGS);
        common.sort_by_key(|&(_, count)| Reverse(count));
        let offered = common.into_iter().take(MOST_OFFERED);
        offered.map(|(item, _)| item.clone()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_recurs_and_is_in_no_case_is_a_constant() {
        let mut lore = Lore::default();
        for (own, computed) in [(777, 1_001), (777, 2_002)] {
            let case = format!(r#"case {{ n = {own}; name = "abc" }}"#);
            let numbers = [own, computed, computed, 86_400, 3];
            lore.learn(case.as_bytes(), &numbers, &["ab", "GET"].map(Vec::from));
        }
        assert_eq!(lore.numbers.commonest(), [86_400]);
        assert_eq!(lore.texts.commonest(), [b"GET"]);
    }

    #[test]
    fn a_flood_of_computed_numbers_is_forgotten() {
        let mut lore = Lore::default();
        for round in 0..20 {
            let numbers: Vec<i128> = (0..1_000).map(|n| 100_000 + 1_000 * round + n).collect();
            lore.learn(b"", &[&numbers[..], &[86_400]].concat(), &[]);
        }
        assert!(lore.numbers.0.len() <= MOST_COUNTED);
        assert_eq!(lore.numbers.commonest(), [86_400]);
    }
}
