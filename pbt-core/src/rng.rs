//! Random numbers that are the same on every platform.
//!
//! Only the generator comes from `rand`. Its seeding and range sampling may change between
//! releases and with features that another crate turns on, so those are done here.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng as _, SeedableRng};

#[derive(Clone, Debug)]
pub(crate) struct Rng(Xoshiro256PlusPlus);

impl Default for Rng {
    fn default() -> Self {
        Self::new(0)
    }
}

impl Rng {
    pub(crate) fn new(seed: u64) -> Self {
        let mut bytes: [u8; 32] = [0; 32];
        for (index, chunk) in (0..).zip(bytes.chunks_mut(8)) {
            chunk.copy_from_slice(&Self::mix(seed, index).to_le_bytes());
        }
        Self(Xoshiro256PlusPlus::from_seed(bytes))
    }

    /// A hash of two numbers, by SplitMix64's finaliser.
    #[inline]
    pub(crate) fn mix(seed: u64, index: u64) -> u64 {
        let mut bits: u64 =
            seed.wrapping_add(index.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^ (bits >> 31)
    }

    #[inline]
    pub(crate) fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number below `bound`, or zero if that is.
    #[inline]
    pub(crate) fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.bits()) * u128::from(bound)) >> 64) as u64
    }

    #[inline]
    pub(crate) fn up_to(&mut self, greatest: u32) -> u32 {
        self.below(u64::from(greatest) + 1) as u32
    }

    #[inline]
    pub(crate) fn up_to_wide(&mut self, greatest: u128) -> u128 {
        if greatest < 1 << 56 {
            return self.below(greatest as u64 + 1).into();
        }
        loop {
            let high: u64 = if greatest >> 64 == 0 { 0 } else { self.bits() };
            let drawn: u128 = (u128::from(high) << 64 | u128::from(self.bits()))
                & (u128::MAX >> greatest.leading_zeros());
            if drawn <= greatest {
                return drawn;
            }
        }
    }

    /// A number up to `greatest`, with each count of binary digits as likely as each other.
    pub(crate) fn up_to_any_magnitude(&mut self, greatest: u128) -> u128 {
        let dropped: u64 = self.below(u64::from(greatest.max(1).ilog2()) + 1);
        self.up_to_wide(greatest >> dropped)
    }

    /// A number from zero up to, but not including, one.
    pub(crate) fn fraction(&mut self) -> f64 {
        (self.bits() >> (u64::BITS - f64::MANTISSA_DIGITS)) as f64
            / (1u64 << f64::MANTISSA_DIGITS) as f64
    }

    /// True with odds in sixteenths.
    #[inline]
    pub(crate) fn happens(&mut self, odds: u64) -> bool {
        self.bits() >> 60 < odds
    }

    #[inline]
    pub(crate) fn one_in(&mut self, odds: u64) -> bool {
        self.below(odds) == 0
    }

    #[inline]
    pub(crate) fn choose<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len() as u64) as usize]
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last as u64 + 1) as usize);
        }
    }
}
