//! Fields, positions and `.len()`.

use std::collections::{BTreeMap, BTreeSet};

use pbt_harness::prelude::*;
use pbt_harness::relations::{all as every, append, member};

use crate::common::{all, sorted};

#[derive(Clone, Debug, PartialEq, Term)]
struct Span {
    start: u8,
    end: Box<u8>,
}

#[derive(Clone, Debug, PartialEq, Term)]
struct Track(String, Vec<Span>);

const ORIGIN: (u8, u8) = (1, 2);

spec! {
    rel extent(Span, u8);
    extent(span, span.end - span.start);

    rel tidy(Vec<Track>);
    tidy(tracks) :- every(|track| every(|span| span.start < span.end, track.1), tracks);

    rel starts(u8, Track);
    starts(span.start, track) :- member(span, track.1);

    rel frame(Vec<u8>);
    frame([payload.len() as u8, ..payload]);
}

fn span(start: u8, end: u8) -> Span {
    Span {
        start,
        end: Box::new(end),
    }
}

#[test]
fn a_field_is_read_and_solved_for() {
    assert_eq!(all(solve!(|n| extent({ span(2, 7) }, n))), [5]);
    assert_eq!(all(solve!(|s| (extent(s, 3), s.start == 4))), [span(4, 7)]);
    let nested = solve!(|p: (bool, (u8, u8))| (p.1.0 == 3, p.1.1 == p.1.0 + 1, p.0 != false));
    assert_eq!(all(nested), [(true, (3, 4))]);
    assert!(holds!(exists |p: (u8, u8)| (p.0 == 1, not(p.0 == 2), p.1 == ORIGIN.1)));
}

#[test]
fn the_type_of_a_subject_may_come_from_a_later_goal() {
    let track = Track("a".into(), vec![span(1, 2), span(5, 9)]);
    assert!(holds!(tidy([track])) && !holds!(tidy([Track("b", [{ span(2, 2) }])])));
    assert_eq!(all(solve!(|n| starts(n, track))), [1, 5]);
}

#[test]
fn in_a_query_the_field_of_a_rust_value_is_still_rust() {
    struct Opaque {
        items: Vec<std::time::Instant>,
        limit: usize,
    }
    let opaque = Opaque {
        items: Vec::new(),
        limit: 2,
    };
    assert_eq!(
        all(solve!(|n| n in opaque.items.len()..opaque.limit)),
        [0, 1]
    );
}

#[test]
fn len_is_rusts() {
    let (text, map) = (String::from("aé€😀"), BTreeMap::from([(1, 'a'), (2, 'b')]));
    assert_eq!(
        all(solve!(|n| exists |s: String| (s == text, n == s.len()))),
        [10]
    );
    assert!(holds!(exists | m | (m == map, m.len() == 2)));
    assert!(holds!(exists |a: [bool; 3]| a.len() == 3));
    assert!(holds!(frame([2, 7, 7])) && !holds!(frame([2, 7])));
}

#[test]
fn len_is_solved_for() {
    assert_eq!(
        all(solve!(|xs: Vec<u8>| xs.len() in 1..3)),
        [vec![0], vec![0, 0]]
    );
    let sets = solve!(|set: BTreeSet<bool>| (set.len() in 1..5));
    assert_eq!(sorted(sets.map(|set| set.len())), [1, 2]);
    let texts = generate!("height 3", |text: String| text.len() == 3);
    assert!(texts.take(2_000).all(|text| text.len() == 3));
    assert!(!holds!(exists |xs: Vec<u8>| (xs.len() < 3, xs.len() > 5)));
}

#[test]
fn a_length_that_the_steps_cannot_reach_is_given_up_at_once() {
    // There are 4⁴⁰ ways to begin such a string.
    assert_eq!(
        generate!("sze 40 _", |text: String| text.len() in 161..200).count(),
        0
    );
    let mut widest = generate!("sze 40 _", |text: String| text.len() in 160..200);
    assert_eq!(widest.next().unwrap().chars().count(), 40);
    assert_eq!(
        generate!("sze 3 _", |bits: Vec<bool>| bits.len() >= 3).count(),
        8
    );
}

#[test]
fn where_a_length_stands_does_not_matter() {
    assert_eq!(
        solve!(|xs| (xs.len() > 1, append(xs, _, [1, 2, 3]))).count(),
        2
    );
    assert_eq!(
        solve!(|xs: Vec<u8>| (xs.len() == 3, every(|x| x < 2, xs))).count(),
        8
    );
}

#[pbt_property(given = (text.len() in 5..=8, xs.len() == text.len() / 2))]
fn generated_lengths_are_as_stated(text: String, xs: Vec<Option<u8>>) -> bool {
    (5..=8).contains(&text.len()) && xs.len() == text.len() / 2
}
