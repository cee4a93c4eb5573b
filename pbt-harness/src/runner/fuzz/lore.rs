//! The constants of the code under test: what it compares many cases with, and none of them holds.
//!
//! One input shows few of them, since later comparisons overwrite earlier ones, and one of strings
//! shows no more letters than the shorter has.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use pbt_core::mutate::Constants;

use super::words::Hearing;

/// What has been heard only once is most likely computed from the case.
const LEAST_HEARINGS: u32 = 2;
/// A number is a *lead* until it has been heard this often. Deep code is seldom reached, and what it
/// wants is best tried in the very case that reached it.
const MOST_LEAD_HEARINGS: u32 = 12;
/// Of one hearing. Each costs many mutants, and the most often heard are the likeliest to be constants.
const MOST_LEADS: usize = 4;
/// An edit chooses among the commonest so many numbers, and as many texts.
const TIERS: [usize; 3] = [3, 8, 48];
/// Past so many, all counts are halved, which also makes room for the constants of deeper code.
const MOST_COUNTED: usize = 4_096;
/// Counters pass through the numbers below this in case after case.
const LEAST_NUMBER: u128 = 256;

#[derive(Default)]
pub(super) struct Lore {
    numbers: Tally<Vec<i128>>,
    texts: Tally<Vec<u8>>,
    tiers: [Constants; TIERS.len()],
}

impl Lore {
    pub(super) fn constants(&self, dice: u32) -> &Constants {
        &self.tiers[dice as usize % TIERS.len()]
    }

    /// Takes what was compared on the input whose text is `case`.
    pub(super) fn learn(&mut self, case: &[u8], hearing: &Hearing) {
        let holds = |text: &[u8]| case.windows(text.len().max(1)).any(|part| part == text);
        let is_dull =
            |it: &i128| it.unsigned_abs() < LEAST_NUMBER || holds(it.to_string().as_bytes());
        (self.numbers).add(
            hearing
                .numbers
                .iter()
                .filter(|forms| !forms.iter().any(is_dull)),
        );
        (self.texts).add(hearing.texts.iter().filter(|text| !holds(text)));
        let (numbers, texts) = (self.numbers.commonest(), self.whole_texts());
        self.tiers = TIERS.map(|count| {
            let tier: Hearing = Hearing {
                numbers: numbers.iter().take(count).cloned().collect(),
                texts: texts.iter().take(count).cloned().collect(),
            };
            tier.constants()
        });
    }

    /// Those of a hearing that has been learnt.
    pub(super) fn leads(&self, hearing: &Hearing) -> Vec<Constants> {
        let mut leads: Vec<(u32, &Vec<i128>)> = Vec::new();
        for forms in &hearing.numbers {
            if let Some(&count @ LEAST_HEARINGS..=MOST_LEAD_HEARINGS) = self.numbers.0.get(forms) {
                leads.push((count, forms));
            }
        }
        leads.sort_by_key(|&(count, _)| Reverse(count));
        let alone = |(_, forms): (u32, &Vec<i128>)| Constants::lead(forms.clone());
        leads.into_iter().take(MOST_LEADS).map(alone).collect()
    }

    /// The common texts, each replaced by the longest that begins with it.
    fn whole_texts(&self) -> Vec<Vec<u8>> {
        let (common, mut wholes): (Vec<Vec<u8>>, Vec<Vec<u8>>) =
            (self.texts.commonest(), Vec::new());
        for text in &common {
            let longer = common.iter().filter(|it| it.starts_with(text));
            let whole: &Vec<u8> = longer.min_by_key(|it| Reverse(it.len())).unwrap_or(text);
            if !wholes.contains(whole) {
                wholes.push(whole.clone());
            }
        }
        wholes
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

    /// Twice as many as are offered, since several texts may come to one.
    fn commonest(&self) -> Vec<T> {
        let mut common: Vec<(&T, &u32)> = self.0.iter().collect();
        common.retain(|&(_, &count)| count >= LEAST_HEARINGS);
        common.sort_by_key(|&(_, count)| Reverse(count));
        let offered = common.into_iter().take(2 * TIERS[TIERS.len() - 1]);
        offered.map(|(item, _)| item.clone()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hearing(numbers: impl IntoIterator<Item = i128>, texts: &[&str]) -> Hearing {
        Hearing {
            numbers: numbers.into_iter().map(|number| vec![number]).collect(),
            texts: texts.iter().map(|&text| text.into()).collect(),
        }
    }

    #[test]
    fn only_what_recurs_and_is_in_no_case_is_a_constant() {
        let mut lore = Lore::default();
        for computed in [1_001, 2_002] {
            let hearing = hearing([777, computed, computed, 86_400, 99], &["ab", "GE", "GET"]);
            lore.learn(br#"case { n = 777; name = "abc" }"#, &hearing);
        }
        assert_eq!(lore.numbers.commonest(), [[86_400]]);
        assert_eq!(lore.whole_texts(), [b"GET"]);
    }

    #[test]
    fn a_number_is_a_lead_from_its_second_hearing_until_it_is_common() {
        let (mut lore, heard) = (Lore::default(), hearing([86_400], &[]));
        let mut leads = |_| {
            lore.learn(b"", &heard);
            lore.leads(&heard).len()
        };
        assert_eq!(
            Vec::from_iter((0..13).map(&mut leads)),
            [0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0]
        );
    }

    #[test]
    fn a_flood_of_computed_numbers_is_forgotten() {
        let mut lore = Lore::default();
        for round in 100..120 {
            let numbers = (1_000 * round..1_000 * (round + 1)).chain([86_400]);
            lore.learn(b"", &hearing(numbers, &[]));
        }
        assert!(lore.numbers.0.len() <= MOST_COUNTED);
        assert_eq!(lore.numbers.commonest(), [[86_400]]);
    }
}
