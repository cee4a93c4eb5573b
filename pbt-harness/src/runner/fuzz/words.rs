//! From the words that libFuzzer would try back to what the body compared.
//!
//! It gives each side of a comparison of numbers in six *ways*: in both byte orders, and one above
//! and below each. A side of `memcmp`, or a word of `-dict`, comes as it is.

use std::collections::BTreeSet;

use pbt_core::mutate::Constants;

/// The widths, in bytes, in which it gives numbers.
const WIDTHS: [usize; 3] = [2, 4, 8];
/// A sample misses some ways. No neighbour of a number shares as many as this with it.
const LEAST_WAYS: usize = 3;
/// The numbers up to this are in every sample, since they are what clears libFuzzer's table.
const MOST_SMALL: u8 = 32;
/// A collection compares its capacity with `isize::MAX` over the size of an element, up to this.
const LARGEST_ELEMENT: u64 = 4_096;

#[derive(Default)]
pub(super) struct Words {
    /// For each width, the words of that length as numbers.
    numbers: [Vec<u64>; WIDTHS.len()],
    others: BTreeSet<Vec<u8>>,
}

/// The sides of the comparisons in one run of a body.
#[derive(Default)]
pub(super) struct Hearing {
    /// Each as all that it may be: in either byte order, and signed or not.
    pub(super) numbers: Vec<Vec<i128>>,
    pub(super) texts: Vec<Vec<u8>>,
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

    pub(super) fn sorted_out(self) -> Hearing {
        let mut hearing: Hearing = Hearing::default();
        hearing.texts.extend(self.others);
        for (bytes, words) in WIDTHS.into_iter().zip(self.numbers) {
            hearing.add(Width(bytes), words);
        }
        hearing
    }
}

impl Hearing {
    /// Any small number may have been compared.
    pub(super) fn constants(self) -> Constants {
        let numbers = self.numbers.into_iter().flatten();
        Constants::new(numbers.chain(0..=MOST_SMALL.into()).collect(), self.texts)
    }

    fn add(&mut self, width: Width, mut words: Vec<u64>) {
        words.sort_unstable();
        words.dedup();
        let small: BTreeSet<u64> = (0..=MOST_SMALL.into())
            .flat_map(|it| width.ways(it))
            .collect();
        words.retain(|word| !small.contains(word) && !is_run(&width.text(*word)));
        let support = |number: u64| {
            let mut ways: Vec<u64> = width.ways(number).to_vec();
            ways.sort_unstable();
            ways.dedup();
            (ways.iter().filter(|way| words.binary_search(way).is_ok())).count()
        };
        let mut numbers: BTreeSet<u64> = BTreeSet::new();
        for &word in &words {
            let near: [(usize, u64); 3] = width.around(word).map(|it| (support(it), it));
            let sure = near.iter().filter(|it| it.0 >= LEAST_WAYS);
            numbers.extend(sure.map(|it| it.1.min(width.swap(it.1))));
            if near.iter().all(|it| it.0 <= 1) && !width.is_narrow(word) {
                self.texts.push(width.text(word));
            }
        }
        for number in numbers {
            let orders: [u64; 2] = [number, width.swap(number)];
            if orders.into_iter().any(is_capacity_limit) {
                continue;
            }
            // The compiler may compare a short string as a number.
            let texts = orders.into_iter().map(|it| width.text(it));
            (self.texts).extend(texts.filter(|text| text.iter().all(u8::is_ascii_graphic)));
            let likely = orders.into_iter().filter(|&it| !width.is_swapped(it));
            (self.numbers).push(
                likely
                    .flat_map(|it| [it.into(), width.signed(it)])
                    .collect(),
            );
        }
    }
}

/// libFuzzer also makes up runs of one byte.
fn is_run(word: &[u8]) -> bool {
    word.get(1..).is_none_or(|rest| word.starts_with(rest))
}

fn is_capacity_limit(number: u64) -> bool {
    let most: u64 = i64::MAX as u64;
    most / number.max(1) <= LARGEST_ELEMENT && most % number <= LARGEST_ELEMENT
}

/// In bytes.
#[derive(Clone, Copy)]
struct Width(usize);

impl Width {
    /// The bits of a `u64` above a word.
    fn spare(self) -> usize {
        64 - 8 * self.0
    }

    fn text(self, word: u64) -> Vec<u8> {
        word.to_le_bytes()[..self.0].to_vec()
    }

    fn signed(self, word: u64) -> i128 {
        ((word << self.spare()) as i64 >> self.spare()).into()
    }

    fn swap(self, word: u64) -> u64 {
        word.swap_bytes() >> self.spare()
    }

    fn around(self, word: u64) -> [u64; 3] {
        [-1, 0, 1].map(|step| word.wrapping_add_signed(step) << self.spare() >> self.spare())
    }

    fn ways(self, number: u64) -> [u64; 6] {
        let ([a, b, c], [d, e, f]) = (self.around(number), self.around(self.swap(number)));
        [a, b, c, d, e, f]
    }

    /// Whether the word is likelier a stray way of a number that fills half its width than a text.
    fn is_narrow(self, word: u64) -> bool {
        let orders = self
            .around(word)
            .into_iter()
            .flat_map(|it| [it, self.swap(it)]);
        orders.min().is_some_and(|least| least >> (4 * self.0) == 0)
    }

    /// A number is far likelier to have bytes of zeros at its high end than at its low end, unless
    /// it is a size.
    fn is_swapped(self, word: u64) -> bool {
        let (low, high): (u32, u32) = (
            word.trailing_zeros(),
            (word << self.spare()).leading_zeros(),
        );
        low / 8 > high / 8 && !(word.is_power_of_two() && high >= 8)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_texts_are_told_from_their_ways_and_from_noise() {
        let mut words = Words::default();
        let numbers = (0..32).chain([1_460, 86_400, 1 << 20, -300i32 as u32]);
        for (nth, number) in numbers.enumerate() {
            let mut ways = Width(4).ways(number.into());
            // Each lacks two of its ways.
            ways.rotate_left(nth % 6);
            (ways[2..].iter()).for_each(|way| words.add(&way.to_le_bytes()[..4]));
        }
        for way in Width(8).ways(i64::MAX as u64 / 24) {
            words.add(&way.to_le_bytes());
        }
        for text in ["median", "GET ", "x", "zzzzz", "zzzz"] {
            words.add(text.as_bytes());
        }
        let hearing = words.sorted_out();
        assert_eq!(hearing.texts, [&b"median"[..], b"GET "]);
        assert_eq!(hearing.numbers.len(), 4);
        let numbers = hearing.numbers.concat();
        for number in [1_460, 86_400, 1 << 20, -300, 0xFFFF_FED4] {
            assert!(numbers.contains(&number), "{number}");
        }
        for number in [1_459, 1_461, 0xB405_0000, 0x8051_0100] {
            assert!(!numbers.contains(&number), "{number}");
        }
    }
}
