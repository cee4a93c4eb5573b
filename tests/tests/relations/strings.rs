//! The relations on strings, but for `matches`.

use pbt_harness::prelude::*;
use pbt_harness::relations::*;

use crate::in_order;

#[test]
fn strings_are_joined_and_split() {
    let splits = solve!(|front, back| append(front, back, "aé"));
    let expected = [("", "aé"), ("a", "é"), ("aé", "")];
    assert_eq!(
        in_order(splits),
        expected.map(|(a, b)| (a.to_owned(), b.to_owned()))
    );
    assert_eq!(
        solve!(|whole| concat(["a", "", "bc"], whole))
            .next()
            .unwrap(),
        "abc"
    );
    assert_eq!(solve!(|parts| concat(parts, "ab")).next().unwrap(), ["ab"]);
    assert_eq!(solve!(|a, b| concat([a, ",", b], "1,2,3")).count(), 2);
}

#[test]
fn utf8_encodes_as_rust_does() {
    let edges = [
        0, 0x7F, 0x80, 0x7FF, 0x800, 0xD7FF, 0xE000, 0xFFFF, 0x10000, 0x10FFFF,
    ];
    for c in edges
        .into_iter()
        .chain((0..0x110000).step_by(4_099))
        .filter_map(char::from_u32)
    {
        let text = format!("{c}a{c}");
        assert_eq!(
            in_order(solve!(|bytes| utf8(text, bytes))),
            [text.as_bytes()]
        );
    }
}

#[test]
fn utf8_decodes_as_rust_does() {
    let leads = [
        0x41, 0x80, 0xC0, 0xC2, 0xDF, 0xE0, 0xED, 0xEF, 0xF0, 0xF4, 0xF5,
    ];
    let others = [0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0];
    for (lead, second) in leads.into_iter().flat_map(|a| others.map(|b| (a, b))) {
        for tail in [&[][..], &[0x80], &[0xBF, 0xBF], &[0x41]] {
            let bytes: Vec<u8> = [&[lead, second], tail].concat();
            let expected = Vec::from_iter(String::from_utf8(bytes.clone()));
            assert_eq!(
                in_order(solve!(|text| utf8(text, bytes))),
                expected,
                "{bytes:x?}"
            );
        }
    }
}

#[pbt_property(given = utf8(text, bytes), cases = 200)]
fn generated_bytes_are_the_text(text: String, bytes: Vec<u8>) -> bool {
    text.as_bytes() == bytes
}
