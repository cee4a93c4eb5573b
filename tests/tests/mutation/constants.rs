//! Given constants, which must reach scalars and strings and still keep to the rules.

use std::fmt::Debug;

use pbt_core::convert::Term;
use pbt_core::mutate::{Constants, Material};
use pbt_core::run::Prepared;
use pbt_harness::relations::{matches, rising};
use pbt_tests::prepared;

use crate::{material, recalled, value};

fn mutants<T: Term<M> + Debug, M>(query: Prepared, parent: &str, constants: Constants) -> Vec<T> {
    let (mut mutator, parent) = recalled(&query, parent);
    let material = Material {
        constants: Some(&constants),
        ..material(&parent)
    };
    let mutant = |seed| {
        assert!(mutator.mutate(material, seed, &mut |_| true));
        value(&mutator.specimen().unwrap())
    };
    (0..300).map(mutant).collect()
}

#[test]
fn a_number_goes_where_the_other_side_was_and_its_neighbours_give_way() {
    let query = prepared!(|xs: Vec<u32>| rising(xs));
    let constants = Constants::new(vec![20, 0xC0FFEE, -7, 1 << 40], Vec::new());
    let lists: Vec<Vec<u32>> = mutants(query, "[10, 20, 30]", constants);
    assert!(lists.iter().all(|xs| xs.is_sorted_by(|a, b| a < b)));
    let hits = lists.iter().filter(|xs| **xs == [10, 0xC0FFEE, 0xC0FFEF]);
    assert!(hits.count() > 20);
}

#[test]
fn a_number_becomes_the_distance_that_was_compared() {
    let query = prepared!(|span: (u32, u32)| any(span));
    let constants = Constants::new(vec![250, 86_400], Vec::new());
    let spans: Vec<(u32, u32)> = mutants(query, "(1000, 1250)", constants);
    assert!(
        spans
            .iter()
            .filter(|&&span| span == (1_000, 87_400))
            .count()
            > 5
    );
}

#[test]
fn words_and_digits_go_into_a_grammar_only_where_they_fit() {
    let query = prepared!(|text| matches(text, "[a-z]+=[0-9]+"));
    let words = ["timeout", "NOT A KEY"].map(Into::into).to_vec();
    let texts: Vec<String> = mutants(query, r#""ab=12""#, Constants::new(vec![86_400], words));
    let regex = regex::Regex::new("^[a-z]+=[0-9]+$").unwrap();
    assert!(texts.iter().all(|text| regex.is_match(text)));
    assert!(texts.contains(&"timeout=12".to_owned()) && texts.contains(&"ab=86400".to_owned()));
}

#[test]
fn bytes_that_are_no_text_reach_a_list_of_bytes_deep_in_a_value() {
    type Packets = Vec<(bool, Option<Vec<u8>>, String)>;
    let query = prepared!(|packets: Packets| any(packets));
    let constants = Constants::new(Vec::new(), vec![b"\x89PNG".to_vec()]);
    let cases: Vec<Packets> = mutants(query, r#"[(true, Some([1, 2]), "a")]"#, constants);
    assert!(cases.contains(&vec![(true, Some(b"\x89PNG".to_vec()), "a".to_owned())]));
}

#[test]
fn a_block_that_panics_before_its_guard_only_spoils_the_edit() {
    pbt_harness::spec! {
        rel numeral(String);
        numeral(s) :- if { s.parse::<u32>().unwrap() > 0 }, matches(s, "[1-9][0-9]{0,3}");
    }
    let query = prepared!(|s: String| numeral(s));
    let (mut mutator, parent) = recalled(&query, "\"12\"");
    let constants = Constants::new(Vec::new(), vec![b"timeout".to_vec()]);
    let material = Material {
        constants: Some(&constants),
        ..material(&parent)
    };
    let mutants = (0..50).filter(|&seed| mutator.mutate(material, seed, &mut |_| true));
    assert!(mutants.count() > 10);
}
