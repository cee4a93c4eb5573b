//! Stable sorts that share one copy of their code.
//!
//! The standard sort may panic if its comparison is no order, as one is that runs out of fuel halfway.
//! These then only leave the items in some order.

use std::cmp::Ordering;

/// Up to this many items are sorted by insertion, which allocates nothing.
const FEW: usize = 12;

pub fn sort<T: Ord>(items: &mut [T]) {
    sort_by(items, &mut T::cmp);
}

pub fn sort_by_key<T, K: Ord>(items: &mut [T], mut key: impl FnMut(&T) -> K) {
    sort_by(items, &mut |left, right| key(left).cmp(&key(right)));
}

pub fn sort_by<T>(items: &mut [T], compare: &mut dyn FnMut(&T, &T) -> Ordering) {
    if items.len() > FEW {
        let sources: Vec<usize> = sorted_positions(items.len(), &mut |left, right| {
            compare(&items[left], &items[right])
        });
        return permute(sources, &mut |left, right| items.swap(left, right));
    }
    for mut at in 1..items.len() {
        while at > 0 && compare(&items[at], &items[at - 1]).is_lt() {
            items.swap(at, at - 1);
            at -= 1;
        }
    }
}

/// Merges runs of one item, then of two, and so on.
fn sorted_positions(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let (mut positions, mut front): (Vec<usize>, Vec<usize>) = ((0..count).collect(), Vec::new());
    let mut run: usize = 1;
    while run < count {
        for pair in positions.chunks_mut(2 * run) {
            if pair.len() <= run || compare(pair[run], pair[run - 1]).is_ge() {
                continue;
            }
            front.clear();
            front.extend_from_slice(&pair[..run]);
            let (mut to, mut back): (usize, usize) = (0, run);
            for &item in &front {
                while back < pair.len() && compare(pair[back], item).is_lt() {
                    (pair[to], to, back) = (pair[back], to + 1, back + 1);
                }
                (pair[to], to) = (item, to + 1);
            }
        }
        run *= 2;
    }
    positions
}

/// Brings to each position the item from its source, cycle by cycle.
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut at: usize = start;
        loop {
            let source: usize = std::mem::replace(&mut sources[at], at);
            if source == start {
                break;
            }
            swap(at, source);
            at = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rng::Rng;

    #[test]
    fn a_comparison_that_is_no_order_loses_no_item() {
        let rng = &mut Rng::new(1);
        let mut items: Vec<u32> = (0..500).collect();
        sort_by(&mut items, &mut |_, _| rng.below(3).cmp(&1));
        sort(&mut items);
        assert!(items.into_iter().eq(0..500));
    }

    #[test]
    fn items_with_equal_keys_keep_their_order() {
        let rng = &mut Rng::new(1);
        for length in 0..10 * FEW {
            let keys: Vec<u64> = (0..length).map(|_| rng.below(9)).collect();
            let mut items: Vec<(u64, usize)> = keys.iter().copied().zip(0..).collect();
            sort_by_key(&mut items, |&(key, _)| key);
            assert!(items.is_sorted_by(|left, right| left < right), "{items:?}");
            assert!(items.iter().all(|&(key, at)| keys[at] == key));
        }
    }
}
