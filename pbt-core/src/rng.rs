//! Random numbers that are the same on every platform.
//!
//! The generator is SplitMix64 (Steele, Lea and Flood, 2014). Each case starts several, which for
//! this one costs nothing. It is also the hash that numbers the cases, so it needs no dependency.

/// The golden ratio, by which the state moves on.
const GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Clone, Debug, Default)]
pub(crate) struct Rng(u64);

impl Rng {
    /// The seed is hashed, so that this shares no numbers with [`Rng::mix`] of the same seed.
    pub(crate) fn new(seed: u64) -> Self {
        Self(Self(!seed).bits())
    }

    /// A hash of two numbers: what the generator with this seed gives after `index` others.
    #[inline]
    pub(crate) fn mix(seed: u64, index: u64) -> u64 {
        Self(seed.wrapping_add(index.wrapping_mul(GAMMA))).bits()
    }

    #[inline(always)]
    pub(crate) fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(GAMMA);
        let mut bits: u64 = self.0;
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^ (bits >> 31)
    }

    /// A number below `bound`, or zero if that is.
    #[inline(always)]
    pub(crate) fn below(&mut self, bound: u64) -> u64 {
        ((self.bits() as u128).wrapping_mul(bound as u128) >> 64) as u64
    }

    #[inline]
    pub(crate) fn up_to(&mut self, greatest: u32) -> u32 {
        self.below(greatest as u64 + 1) as u32
    }

    #[inline(always)]
    pub(crate) fn up_to_wide(&mut self, greatest: u128) -> u128 {
        if greatest < 1 << 56 {
            return self.below(greatest as u64 + 1) as u128;
        }
        self.up_to_huge(greatest)
    }

    fn up_to_huge(&mut self, greatest: u128) -> u128 {
        let mask: u128 = u128::MAX >> greatest.leading_zeros();
        loop {
            let high: u64 = if greatest >> 64 == 0 { 0 } else { self.bits() };
            let drawn: u128 = ((high as u128) << 64 | self.bits() as u128) & mask;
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
