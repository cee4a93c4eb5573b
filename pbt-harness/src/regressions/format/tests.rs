use super::*;
use crate::hash;

const VERSION_1: &str = include_str!("version1.txt");
const VERSION_2: &str = include_str!("version2.txt");

fn entry(stage: Stage, arguments: &[(&str, &str)]) -> Entry {
    let arguments = arguments
        .iter()
        .map(|&(name, value)| (name.into(), value.into()))
        .collect();
    Entry {
        stage,
        arguments,
        draws: None,
        proof: None,
    }
}

fn entries(bytes: impl AsRef<[u8]>) -> Vec<Entry> {
    let document = Document::parse(bytes.as_ref()).unwrap();
    document.entries().map(|(_, entry)| entry.clone()).collect()
}

fn assert_damage(bytes: impl AsRef<[u8]>, line: usize, fault: &str) {
    let damage = Document::parse(bytes.as_ref()).unwrap_err();
    assert!(
        damage.line == line && damage.fault.contains(fault),
        "{damage:?}"
    );
}

#[test]
fn version_1_is_read() {
    let text = r#""a; \"b\" } # c\n\u{1b}[2J é""#;
    let expected = [
        entry(Stage::Shrunk, &[("t", "Node(Leaf, 1, Leaf)"), ("k", "-1")]),
        entry(
            Stage::Shrunk,
            &[
                ("text", text),
                ("c", r"'\''"),
                ("p", "Point { x: 1, y: 2 }"),
            ],
        ),
        entry(
            Stage::Unshrunk,
            &[("xs", "[Some(1.5), None]"), ("pair", "(true, ())")],
        ),
    ];
    assert_eq!(entries(VERSION_1), expected);
}

#[test]
fn version_2_is_read() {
    let proof = r#"max (binary (term 2038 (term 1 (binary empty empty))) (term "2038-01" empty))"#;
    let tree = "Node( Box::new(Leaf),  i64::MAX, Leaf, )";
    let expected = [
        Entry {
            proof: Some(proof.into()),
            ..entry(Stage::Shrunk, &[("s", r#""2038-01""#)])
        },
        Entry {
            draws: Some(u64::MAX),
            ..entry(Stage::Unshrunk, &[("n", "0")])
        },
        Entry {
            draws: Some(7),
            proof: Some("max empty".into()),
            ..entry(Stage::Shrunk, &[("t", tree), ("bytes", "[0; 3]")])
        },
    ];
    assert_eq!(entries(VERSION_2), expected);
    assert_eq!(entries(VERSION_2.replace('\n', "\r\n")), expected);
    let document = Document::parse(VERSION_2.as_bytes()).unwrap();
    assert!(document.entries().map(|(line, _)| line).eq([3, 4, 6]));
    assert_eq!(document.text(), VERSION_2);
}

#[test]
fn a_file_has_the_earliest_version_that_holds_its_cases() {
    let mut document = Document::parse(VERSION_1.as_bytes()).unwrap();
    let plain = entry(Stage::Shrunk, &[("x", "1")]);
    assert!(document.record("p", plain.clone(), None));
    assert!(document.text().starts_with(VERSION_1));
    assert!(document.record(
        "p",
        Entry {
            draws: Some(5),
            ..plain
        },
        None
    ));
    let expected = VERSION_1.replace("regressions 1", "regressions 2")
        + "case { x = 1 }\ncase { x = 1 } with { draws = 5 }\n";
    assert_eq!(document.text(), expected);
}

#[test]
fn layout_and_encoding_make_no_difference() {
    let plain = unify_endings(VERSION_1);
    let marked = format!("\u{feff}{plain}");
    let variants: [Vec<u8>; 8] = [
        plain.replace('\n', "\r\n").into(),
        plain.replace('\n', "\r").into(),
        plain.replace('\n', " \t\n\n  # note\n\t").into(),
        plain.trim_end().into(),
        format!("# above\n\n{plain}pbt-regressions 1\n").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
    ];
    for variant in variants {
        assert_eq!(entries(variant), entries(VERSION_1));
    }
}

#[test]
fn damage_is_placed_on_its_line() {
    assert_damage("pbt-regressions 1\n<<<<<<< HEAD\n", 2, "merge");
    assert_damage("<<<<<<< HEAD\npbt-regressions 1\n", 1, "merge");
    assert_damage("\npbt-regressions 3\nanything", 2, "version 3");
    assert_damage("pbt-regressions 1\ncase {\nx = 1\n=======\n}", 4, "merge");
    assert_damage(
        "pbt-regressions 1\ncase { x = 1\ncase { x = 2 }\n",
        2,
        "cut off",
    );
    assert_damage(
        "pbt-regressions 2\ncase { } with { draws = x }",
        2,
        "`draws`",
    );
    assert_damage(
        "pbt-regressions 2\ncase { } with { seed = 1 }",
        2,
        "not `seed`",
    );
    assert_damage("pbt-regressions\n", 1, "expected a version");
    assert_damage("case { x = 1 }\n", 1, "pbt-regressions 1");
    assert_damage(
        "pbt-regressions 1\r\n\r\ncase { x = (1 }\r\n",
        3,
        "`x` is malformed",
    );
    assert_damage(
        "pbt-regressions 1\ncase { x = 1 } case { x = 2 }",
        2,
        "may follow",
    );
    assert_damage(b"pbt-regressions 1\n\n# caf\xe9\n", 3, "UTF-8");
    assert_damage(b"p\0b\0t\0", 1, "UTF-8");
    assert_damage(b"\xff\xfe#\0\n\0#", 2, "UTF-16");
}

#[test]
fn a_case_cut_off_anywhere_is_noticed() {
    for (_, entry) in Document::parse(VERSION_1.as_bytes()).unwrap().entries() {
        let line = entry.to_string();
        for (end, _) in line.char_indices().skip(1) {
            assert_damage(format!("pbt-regressions 1\n{}", &line[..end]), 2, "cut off");
        }
    }
}

#[test]
fn limits_are_enforced() {
    let full = "pbt-regressions 1\n".to_owned() + &"case { x = 1 }\n".repeat(MOST_ENTRIES);
    assert_eq!(entries(&full).len(), MOST_ENTRIES);
    assert_damage(full + "case { x = 1 }", MOST_ENTRIES + 2, "more than 10000");
    assert_damage(vec![b'\n'; MOST_BYTES + 1], 1, "larger than 16 MiB");
}

#[test]
fn a_shrunk_case_takes_the_place_of_its_origin_and_all_else_stays() {
    let before = "# mine\r\npbt-regressions 1\r\nunshrunk { x = 9 }\r\ncase {x=7} # why\r\n";
    let mut document = Document::parse(before.as_bytes()).unwrap();
    let [one, seven, nine] = ["1", "7", "9"].map(|x| entry(Stage::Shrunk, &[("x", x)]));
    assert!(document.record("p", one.clone(), Some(&nine.arguments)));
    assert_eq!(
        document.text(),
        before.replace("unshrunk { x = 9", "case { x = 1")
    );
    assert!(!document.record("p", one, Some(&seven.arguments)));
    assert_eq!(document.entries().count(), 2);
}

/// Mutates the fixture at random. Set `FUZZ_ROUNDS` for a longer run.
#[test]
fn mutated_files_are_refused_or_survive_a_rewrite() {
    let rounds: u64 = std::env::var("FUZZ_ROUNDS").map_or(20_000, |text| text.parse().unwrap());
    let pieces = [
        "{", "}", ";", "\"", "'", "\\", "\n", "\r", "#", "=", "(", "[", "\u{feff}", "é", "\\u{",
        "case {", "-", "|", ".",
    ];
    let mut accepted = 0;
    for round in 0..rounds {
        let mut state = round;
        let mut below = |bound: usize| {
            state = hash::of_text(&state.to_string());
            (state >> 16) as usize % bound
        };
        let mut bytes = [VERSION_1, VERSION_2][below(2)].as_bytes().to_vec();
        for _ in 0..=below(4) {
            let start = below(bytes.len() + 1);
            let end = (start + below(12)).min(bytes.len());
            let insert = match below(4) {
                0 => Vec::new(),
                1 => vec![below(256) as u8],
                2 => bytes[start..end].repeat(below(5)),
                _ => [pieces[below(pieces.len())].as_bytes(), &bytes[start..end]].concat(),
            };
            bytes.splice(start..end, insert);
        }
        match Document::parse(&bytes) {
            Err(damage) => {
                let breaks = bytes.iter().filter(|byte| b"\r\n".contains(byte)).count();
                assert!((1..=breaks + 1).contains(&damage.line), "round {round}");
            }
            Ok(mut document) => {
                accepted += 1;
                let mut expected = entries(&bytes);
                for entry in &expected {
                    let again = entries(format!("pbt-regressions 2\n{entry}"));
                    assert_eq!(again, std::slice::from_ref(entry), "round {round}");
                }
                expected.push(entry(Stage::Shrunk, &[("added", "1")]));
                document.record("p", expected.last().unwrap().clone(), None);
                assert_eq!(entries(document.text()), expected, "round {round}");
            }
        }
    }
    assert!(
        (rounds / 20..rounds).contains(&accepted),
        "{accepted} accepted"
    );
}

#[test]
fn a_corpus_file_is_one_case_with_or_without_a_header() {
    for text in [
        "case { x = 1 }",
        "pbt-regressions 1\r\n# kept\r\ncase {\r\n x = 1\r\n}\r\n",
    ] {
        assert_eq!(
            lone_case(text.as_bytes()).unwrap().to_string(),
            "case { x = 1 }"
        );
    }
    for (bytes, fault) in [
        (&b"# none"[..], "it has 0 cases"),
        (b"case { x = 1 }\ncase { x = 2 }", "it has 2 cases"),
        (b"case { x = 1", "line 1: the line is cut off"),
        (b"\n\x80", "line 2: this line is not valid UTF-8"),
    ] {
        assert!(lone_case(bytes).unwrap_err().starts_with(fault), "{fault}");
    }
}

#[test]
fn a_case_that_is_replaced_leaves_its_comments() {
    let text = "pbt-regressions 1\nunshrunk { # one\n n = 57# two\n} # three\ncase { n = 1 }\n";
    let mut document = Document::parse(text.as_bytes()).unwrap();
    let origin = entry(Stage::Unshrunk, &[("n", "57")]).arguments;
    assert!(document.record("p", entry(Stage::Shrunk, &[("n", "5")]), Some(&origin)));
    assert_eq!(
        document.text(),
        "pbt-regressions 1\n# one\n# two\n# three\ncase { n = 5 }\ncase { n = 1 }\n"
    );
}
