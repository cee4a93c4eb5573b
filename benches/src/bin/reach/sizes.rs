//! Claims that only a long collection refutes, or a long one inside or beside another.

use std::collections::{BTreeMap, HashMap, VecDeque};

use pbt_harness::prelude::*;
use proptest::collection::vec;
use proptest::prelude::{Just, Strategy};
use proptest::prop_oneof;

use crate::claim::{arbitrary, claims};
use crate::lists::*;

#[derive(Debug, Clone, Term)]
struct Packet {
    header: Vec<u8>,
    payload: Vec<u8>,
    trailer: String,
}

#[derive(Debug, Clone, Term)]
enum Json {
    Null,
    Number(i64),
    Text(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

fn has_wide_object(json: &Json, depth: usize) -> bool {
    match json {
        Json::Array(items) => items.iter().any(|item| has_wide_object(item, depth + 1)),
        Json::Object(fields) => {
            (depth >= 2 && fields.len() >= 5)
                || (fields.iter()).any(|field| has_wide_object(&field.1, depth + 1))
        }
        _ => false,
    }
}

/// With the sizes of the example in proptest's book.
fn json() -> impl Strategy<Value = Json> {
    let leaf = prop_oneof![
        Just(Json::Null),
        arbitrary().prop_map(Json::Number),
        arbitrary().prop_map(Json::Text),
    ];
    leaf.prop_recursive(8, 256, 10, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..10).prop_map(Json::Array),
            vec((arbitrary(), inner), 0..10).prop_map(Json::Object),
        ]
    })
}

fn packet() -> impl Strategy<Value = Packet> {
    (vec(arbitrary(), 512), arbitrary(), arbitrary()).prop_map(|(header, payload, trailer)| {
        Packet {
            header,
            payload,
            trailer,
        }
    })
}

spec! {
    rel checked();
    checked();

    /// Most of its steps add nothing to the value.
    rel strand(Vec<u8>);
    strand([]);
    strand([base, ..tail]) :-
        base in 0..4, checked(), checked(), checked(), checked(), checked(), checked(), strand(tail);

    rel word(String);
    word(w) :- chars(w, cs), count(n, cs), n in 1..=40, each(|c| c in 'a'..='z', cs);
}

claims! {
    #[given(cells in 300..=400, size(frame, cells))]
    #[strategy(vec(arbitrary(), 300..=400))]
    fn a_length_keeps_to_the_lower_half(frame: Vec<u8>) { frame.len() < 350 }

    #[given(cells in 0..=65_535, size(datagram, cells))]
    #[strategy(vec(arbitrary(), 0..=65_535))]
    fn a_datagram_length_fits_an_i16(datagram: Vec<u8>) { i16::try_from(datagram.len()).is_ok() }

    #[given(count(n, v), n in 1000..=2000)]
    #[strategy(vec(arbitrary(), 1000..=2000))]
    fn a_length_misses_the_top_of_its_range(v: Vec<u8>) { v.len() != 2000 }

    #[given(count(n, v), n <= 5000)]
    #[strategy(vec(arbitrary(), 0..=5000))]
    fn a_length_misses_the_middle_of_its_range(v: Vec<bool>) { !(1000..4000).contains(&v.len()) }

    #[strategy(arbitrary())]
    fn a_free_length_fits_a_u8(bytes: Vec<u8>) { u8::try_from(bytes.len()).is_ok() }

    #[strategy(arbitrary())]
    fn a_queue_holds_under_300(q: VecDeque<u16>) { q.len() < 300 }

    #[strategy(arbitrary())]
    fn the_last_argument_is_short(a: Vec<u8>, b: Vec<u8>, c: Vec<u8>, d: String) {
        a.len().min(b.len()).min(c.len()).min(d.chars().count()) < 20
    }

    #[given(size(_sector, 200))]
    #[strategy((vec(arbitrary(), 200), arbitrary()))]
    fn a_label_beside_a_sector_is_empty(_sector: Vec<u8>, label: String) { label.is_empty() }

    #[given(p == Packet { header, .. }, count(512, header))]
    #[strategy(packet())]
    fn a_fixed_header_starves_the_other_fields(p: Packet) { p.payload.len() < 16 || p.trailer.len() < 16 }

    #[strategy(arbitrary())]
    fn no_line_has_32_characters(lines: Vec<String>) { !lines.iter().any(|line| line.chars().count() >= 32) }

    #[given(count(300, names))]
    #[strategy(vec(arbitrary(), 300))]
    fn names_in_a_long_list_are_tiny(names: Vec<String>) { names.iter().filter(|name| name.len() > 4).count() < 30 }

    #[strategy(arbitrary())]
    fn there_are_at_most_16_headers(headers: HashMap<String, String>) { headers.len() <= 16 }

    #[strategy(arbitrary())]
    fn several_headers_have_short_names(headers: HashMap<String, String>) {
        !(headers.len() >= 3 && headers.keys().any(|name| name.chars().count() > 16))
    }

    #[strategy(arbitrary())]
    fn nested_maps_are_small(map: BTreeMap<u8, Vec<String>>) {
        map.len() < 5 || map.values().all(|names| names.len() < 5 || names.iter().all(|name| name.len() < 5))
    }

    #[strategy(json())]
    fn deep_objects_are_narrow(j: Json) { !has_wide_object(&j, 0) }

    #[given(height in 1..=10, width in 1..=10, size(grid, height), each(|line| size(line, width), grid))]
    #[strategy((1..=10usize, 1..=10usize).prop_flat_map(|(height, width)| vec(vec(arbitrary(), width), height)))]
    fn a_grid_never_has_one_shape(grid: Vec<Vec<i32>>) { grid.len() != 8 || grid[0].len() != 9 }

    #[given(each(strand(..), strands))]
    #[strategy(vec(vec(0..4u8, 0..100), 0..100))]
    fn much_checked_strands_are_short(strands: Vec<Vec<u8>>) { !strands.iter().any(|strand| strand.len() >= 4) }

    #[given(word(first), word(second))]
    #[strategy(("[a-z]{1,40}", "[a-z]{1,40}"))]
    fn two_words_are_not_both_long(first: String, second: String) { first.len() + second.len() < 70 }
}
