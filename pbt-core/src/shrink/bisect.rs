//! Finding how far an edit can go in few tries. What counts is what the tries achieve on the way.

use crate::lean::Each;
use crate::types::Int;

/// Ends that differ in length by more bits than this are far apart. Halving the length first finds a
/// small answer sooner, and costs a large one a try or two.
const FAR_BITS: u32 = 4;

/// Narrows the gap between a number that does not work and one that does, and returns the one
/// that works nearest to the former.
pub(super) fn bisect(mut bad: Int, mut good: Int, mut works: impl FnMut(Int) -> bool) -> Int {
    while (good - bad).abs() > 1 {
        let (low, high): (Int, Int) = (bad.min(good), bad.max(good));
        // Far apart, it is the number of digits that is halved.
        let middle: Int = if low >= 0 && high >> FAR_BITS > low + 1 {
            Int::ONE << (digits(low) + digits(high)).div_euclid(2)
        } else {
            (low + high) >> 1
        };
        *(if works(middle) { &mut good } else { &mut bad }) = middle;
    }
    good
}

fn digits(number: Int) -> u32 {
    Int::BITS - number.leading_zeros()
}

/// Tries 1, 2, 4, … up to `most`, bisects after the first that does not work, and returns the
/// greatest that did. Finding that none works costs one try.
pub(super) fn gallop(most: usize, mut works: impl FnMut(usize) -> bool) -> usize {
    let mut good: usize = 0;
    while good < most {
        let next: usize = (2 * good).clamp(1, most);
        if !works(next) {
            let ends: [Int; 2] = [next, good].each(|end| Int::from(end as u64));
            return bisect(ends[0], ends[1], |count| works(count.as_usize())).as_usize();
        }
        good = next;
    }
    good
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bisecting_finds_a_threshold_in_few_tries() {
        let top = Int::from(u128::MAX);
        for (threshold, most_tries) in [(Int::ONE, 10), (Int::from(900), 20), (top, 140)] {
            let mut tries = 0;
            let found = bisect(Int::ZERO, top, |number| {
                tries += 1;
                number >= threshold
            });
            assert_eq!(found, threshold);
            assert!(tries <= most_tries, "{tries} tries for {threshold}");
        }
    }

    #[test]
    fn galloping_finds_the_greatest_count() {
        for most in 0..40 {
            for limit in 0..40 {
                assert_eq!(gallop(most, |count| count <= limit), most.min(limit));
            }
        }
    }
}
