//! A few lone scalars beside many others are likely to be looked up among them, as keys are.
//! So each is one of those, or just misses.

use crate::ablation::Heuristic;
use crate::params::*;
use crate::rng::Rng;
use crate::types::{Ordinal, Scalar};

#[derive(Clone, Copy, Debug)]
pub(super) struct Lookups {
    /// How many scalars they are looked up among.
    among: usize,
    /// One bit for each that is still to come, from the lowest up: whether it misses.
    misses: u8,
    /// Where the latest was aimed.
    latest: Option<usize>,
}

impl Lookups {
    /// For `count` scalars that follow `among` others, unless they are to be drawn as any other.
    pub(super) fn draw(count: usize, among: usize, rng: &mut Rng) -> Option<Self> {
        let are_lookups: bool = among >= FEW && count <= FEW && rng.happens(LOOKUP_ODDS);
        (are_lookups && Heuristic::Lookups.is_on()).then(|| Self {
            among,
            // Mostly one of them or none, as when a key is added and another is removed.
            misses: match rng.happens(ALL_MISS_ODDS) {
                true => u8::MAX,
                false => (1 << rng.below(count as u64 + 1)) >> 1,
            },
            latest: None,
        })
    }

    /// Scalars that were drawn in a row are neighbours in their list, or in their order.
    pub(super) fn next(&mut self, drawn: &[(Scalar, Ordinal)], rng: &mut Rng) -> (Scalar, Ordinal) {
        let at: usize = match self.latest {
            Some(latest) if rng.happens(NEIGHBOUR_ODDS) => {
                (latest as isize + rng.choose(&NEIGHBOURS)).rem_euclid(self.among as isize) as usize
            }
            _ if rng.happens(OUTERMOST_ODDS) => rng.choose(&[0, self.among - 1]),
            _ => rng.below(self.among as u64) as usize,
        };
        let misses: bool = self.misses & 1 == 1;
        (self.latest, self.misses) = (Some(at), self.misses >> 1);
        match misses {
            true => beside(drawn[at], rng.choose(&NEAR_OFFSETS), &drawn[..self.among]),
            false => drawn[at],
        }
    }
}

/// The value that is so far off, or the next one on that side which is not `taken`.
fn beside(
    (scalar, value): (Scalar, Ordinal),
    offset: i32,
    taken: &[(Scalar, Ordinal)],
) -> (Scalar, Ordinal) {
    let (start, side): (Ordinal, i128) = (
        value.wrapping_add_signed(offset.into()),
        offset.signum().into(),
    );
    // One bit for each distance from the start.
    let mut occupied: u64 = 0;
    for &(other, key) in taken {
        let distance: u128 = (key.wrapping_sub(start) as i128).wrapping_mul(side) as u128;
        if other == scalar && distance < u64::BITS as u128 {
            occupied |= 1 << distance;
        }
    }
    let further: i128 = side * i128::from(occupied.trailing_ones());
    (scalar, start.wrapping_add_signed(further))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_lookups_hit_and_miss_in_every_way_even_among_keys_with_no_gap() {
        let keys: Vec<_> = (100..120).map(|key| (Scalar::Char, key)).collect();
        let mut seen = [[0; 2]; 2];
        for seed in 0..1000 {
            let rng = &mut Rng::new(seed);
            if let Some(mut lookups) = Lookups::draw(2, keys.len(), rng) {
                let [first, second] = [lookups.next(&keys, rng), lookups.next(&keys, rng)];
                assert!((96..124).contains(&first.1) && (96..124).contains(&second.1));
                seen[keys.contains(&first) as usize][keys.contains(&second) as usize] += 1;
            }
        }
        let [[neither, second], [first, both]] = seen;
        assert!(
            neither > 30 && first.min(second).min(both) > 210,
            "{seen:?}"
        );
    }
}
