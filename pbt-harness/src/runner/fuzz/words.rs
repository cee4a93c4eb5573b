//! From the words that libFuzzer would try back to what the body compared.
//!
//! It gives each side of a comparison of numbers in both byte orders, and one above and below. A
//! side of `memcmp`, or a word of `-dict`, comes as it is.

use std::collections::BTreeSet;

/// The widths, in bytes, in which it gives numbers.
const WIDTHS: [usize; 3] = [2, 4, 8];

#[derive(Default)]
pub(super) struct Words {
    /// For each width, the words of that length as numbers.
    numbers: [Vec<u64>; WIDTHS.len()],
    others: BTreeSet<Vec<u8>>,
}

/// libFuzzer also makes up runs of one byte.
fn is_run(word: &[u8]) -> bool {
    word.get(1..).is_none_or(|rest| word.starts_with(rest))
}

/// A number is far likelier to have bytes of zeros at its high end than at its low end, unless it
/// is a size. `spare` bits lie above the word.
fn is_swapped(word: u64, spare: usize) -> bool {
    let (low, high): (u32, u32) = (word.trailing_zeros(), (word << spare).leading_zeros());
    low / 8 > high / 8 && !(word.is_power_of_two() && high >= 8)
}

impl Words {
    pub(super) fn add(&mut self, word: &[u8]) {
        if let Some(at) = WIDTHS.iter().position(|&width| width == word.len()) {
            let mut bytes: [u8; 8] = [0; 8];
            bytes[..word.len()].copy_from_slice(word);
            self.numbers[at].push(u64::from_le_bytes(bytes));
        } else if !is_run(word) && !self.others.contains(word) {
            self.others.insert(word.to_vec());
        }
    }

    /// The numbers and the texts.
    pub(super) fn sorted_out(self) -> (Vec<i128>, Vec<Vec<u8>>) {
        let mut numbers: Vec<i128> = Vec::new();
        let mut texts: Vec<Vec<u8>> = self.others.into_iter().collect();
        for (width, mut words) in WIDTHS.into_iter().zip(self.numbers) {
            words.sort_unstable();
            words.dedup();
            let spare: usize = 64 - 8 * width;
            for &word in &words {
                let neighbours = [word.wrapping_sub(1), word.wrapping_add(1)].into_iter();
                let is_there =
                    |other: &u64| words.binary_search(&(other << spare >> spare)).is_ok();
                let neighbours: usize = neighbours.filter(is_there).count();
                if neighbours == 2 && !is_swapped(word, spare) {
                    numbers.extend([word.into(), i128::from((word << spare) as i64 >> spare)]);
                }
                let text: &[u8] = &word.to_le_bytes()[..width];
                // The compiler may compare a short string as a number.
                let is_packed: bool = neighbours == 2 && text.iter().all(u8::is_ascii_graphic);
                if (neighbours == 0 || is_packed) && !is_run(text) {
                    texts.push(text.to_vec());
                }
            }
        }
        (numbers, texts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_texts_are_told_from_their_variants_and_from_noise() {
        let mut words = Words::default();
        for number in [1_460, 86_400, 1 << 20, -2i32 as u32] {
            for variant in [number, number.swap_bytes()] {
                (variant - 1..=variant + 1).for_each(|it| words.add(&it.to_le_bytes()));
            }
        }
        for text in ["median", "GET ", "x", "zzzzz", "zzzz"] {
            words.add(text.as_bytes());
        }
        let (numbers, texts) = words.sorted_out();
        assert_eq!(texts, [&b"median"[..], b"GET "]);
        assert!(
            [1_460, 86_400, 1 << 20, -2, 0xFFFF_FFFE]
                .iter()
                .all(|it| numbers.contains(it))
        );
        assert!(
            ![1_459, 1_461, 0xB405_0000, 0x8051_0100]
                .iter()
                .any(|it| numbers.contains(it))
        );
    }
}
