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
    /// Where those are aimed, the next first.
    places: [usize; FEW],
}

impl Lookups {
    /// For `count` scalars that follow `among` others, unless they are to be drawn as any other.
    pub(super) fn draw(count: usize, among: usize, rng: &mut Rng) -> Option<Self> {
        let are_lookups: bool =
            among >= FEW && (1..=FEW).contains(&count) && rng.happens(LOOKUP_ODDS);
        (are_lookups && Heuristic::Lookups.is_on()).then(|| Self {
            among,
            // Mostly one of them or none, as when a key is added and another is removed.
            misses: match rng.happens(ALL_MISS_ODDS) {
                true => u8::MAX,
                false => (1 << rng.below(count as u64 + 1)) >> 1,
            },
            places: places(count, among, rng),
        })
    }

    pub(super) fn next(&mut self, drawn: &[(Scalar, Ordinal)], rng: &mut Rng) -> (Scalar, Ordinal) {
        let ([at, second, third], misses) = (self.places, self.misses & 1 == 1);
        (self.places, self.misses) = ([second, third, at], self.misses >> 1);
        match misses {
            true => beside(drawn[at], rng.choose(&NEAR_OFFSETS), &drawn[..self.among]),
            false => drawn[at],
        }
    }
}

/// Scalars that were drawn in a row are neighbours in their list, or in their order. Which look-up
/// leads the others is left to chance, so that the order of the arguments does not matter.
fn places(count: usize, among: usize, rng: &mut Rng) -> [usize; FEW] {
    let mut places: [usize; FEW] = [0; FEW];
    for nth in 0..count {
        places[nth] = if nth > 0 && rng.happens(NEIGHBOUR_ODDS) {
            (places[nth - 1] as isize + rng.choose(&NEIGHBOURS)).rem_euclid(among as isize) as usize
        } else if rng.happens(OUTERMOST_ODDS) {
            rng.choose(&[0, among - 1])
        } else {
            rng.below(among as u64) as usize
        };
    }
    rng.shuffle(&mut places[..count]);
    places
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
