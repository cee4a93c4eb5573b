//! A quick hash for keys that the engine made itself. Each edit hashes a whole sketch, and each value
//! that is kept is looked up part by part, so the standard one would take most of their time.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, Hash, Hasher};

pub(crate) type QuickMap<K, V> = HashMap<K, V, BuildHasherDefault<QuickHasher>>;
pub(crate) type QuickSet<K> = HashSet<K, BuildHasherDefault<QuickHasher>>;

/// The same on every run.
pub(crate) fn fingerprint(value: impl Hash) -> u64 {
    BuildHasherDefault::<QuickHasher>::default().hash_one(value)
}

/// Adds a word to a hash, by one folded multiplication.
#[inline(always)]
pub(crate) fn fold(hash: u64, word: u64) -> u64 {
    // Digits of pi and of the golden ratio. The first keeps a run of zeros from hashing as none.
    let product: u128 = (hash ^ word ^ 0x243f_6a88_85a3_08d3) as u128 * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

#[derive(Default)]
pub(crate) struct QuickHasher(u64);

impl Hasher for QuickHasher {
    fn write(&mut self, bytes: &[u8]) {
        let (words, rest): (&[[u8; 8]], &[u8]) = bytes.as_chunks();
        for &word in words {
            self.write_u64(u64::from_le_bytes(word));
        }
        for &byte in rest {
            self.write_u64(byte.into());
        }
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    fn write_u64(&mut self, word: u64) {
        self.0 = fold(self.0, word);
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
