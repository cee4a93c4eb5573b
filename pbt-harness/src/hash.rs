//! A hash that is the same on every platform and in every release, for seeds and file names.

/// 64-bit FNV-1a.
pub(crate) fn of_text(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0000_0100_0000_01b3)
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn text_hashes_are_those_published_for_fnv_1a() {
        assert_eq!(super::of_text("a"), 0xaf63_dc4c_8601_ec8c);
        assert_eq!(super::of_text("foobar"), 0x8594_4171_f739_67e8);
    }
}
