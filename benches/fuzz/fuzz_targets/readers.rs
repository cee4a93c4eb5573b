//! Raw bytes as a regression file and as a corpus file. Nothing may panic, a file that is read must
//! write back as itself, and what is taken for a case must be valid, as must its mutant.

#![no_main]

// The readers are private to the harness, so their source is compiled again here.
#[allow(dead_code)]
#[path = "../../../pbt-harness/src/regressions/entry.rs"]
mod entry;
#[allow(dead_code)]
#[rustfmt::skip]
#[path = "../../../pbt-harness/src/regressions/format.rs"]
mod format;

use std::collections::{BTreeMap, BTreeSet};
use std::net::IpAddr;
use std::sync::LazyLock;
use std::time::Duration;

use pbt_core::mutate::{Material, Mutator};
use pbt_core::run::{Found, Prepared, Recalled, Settings};
use pbt_fuzz_benches::{formulas, sessions, terms, trees};
use pbt_harness::__private::Property;
use pbt_harness::{Term, pbt_property};

use entry::Entry;
use format::Document;

const FUEL: Option<u64> = Some(20_000);

#[derive(Debug, Term)]
struct Record {
    id: i128,
    tags: BTreeMap<String, Option<f64>>,
    marks: BTreeSet<char>,
    rest: Result<[u8; 3], (Duration, IpAddr)>,
}

#[pbt_property]
fn records(_record: Record) {}

type Check = fn(&Found) -> bool;

fn first<T: pbt_core::convert::Term<M>, M>(case: &Found) -> T {
    case.with_outputs(|outputs| outputs.get::<T, _>(0).expect("a case is a Rust value"))
}

/// Each with the name of its first argument.
static QUERIES: LazyLock<[(&str, Prepared, Check); 5]> = LazyLock::new(|| {
    let checks: [(&str, Check); 5] = [
        ("shortcuts_change_nothing", |it| terms::is_valid(&first(it))),
        ("removal_keeps_the_rest", |it| trees::is_valid(&first(it))),
        ("the_server_agrees_with_the_model", |it| {
            sessions::is_valid(&first::<Vec<sessions::Message>, _>(it))
        }),
        ("the_calculators_agree", |it| {
            formulas::is_valid(&first::<String, _>(it))
        }),
        ("records", |it| {
            first::<Record, _>(it);
            true
        }),
    ];
    checks.map(|(name, check)| {
        let property: &Property = Property::find(name).unwrap();
        let prepared: Prepared = Prepared::new((property.link)().unwrap());
        (property.arguments[0], prepared, check)
    })
});

fn recall(entry: &Entry) {
    let texts: Vec<&str> = entry.arguments.iter().map(|it| it.1.as_str()).collect();
    let is_named =
        |query: &&(&str, Prepared, Check)| entry.arguments.iter().any(|it| it.0 == query.0);
    for (_, prepared, is_valid) in QUERIES.iter().filter(is_named) {
        let Ok(values) = prepared.read(&texts) else {
            continue;
        };
        let hinted: Option<Found> = (entry.proof.as_ref()).and_then(|it| values.prove_by(it, FUEL));
        assert!(hinted.as_ref().is_none_or(is_valid));
        let Ok(Recalled::Fits(found)) = values.prove(FUEL, None) else {
            continue;
        };
        assert!(is_valid(&found));
        let mut mutator: Mutator = Mutator::new(prepared, &Settings::default(), None).unwrap();
        if let Some(parent) = mutator.adopt(&found).then(|| mutator.specimen()).flatten() {
            let material: Material<'_> = Material {
                parent: &parent,
                donor: None,
                constants: None,
                most_steps: 100,
            };
            if mutator.mutate(material, entry.draws.unwrap_or(0), &mut |_| true) {
                assert!(is_valid(&mutator.solver().values().unwrap()));
            }
        }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(document) = Document::parse(bytes) {
        let again: Document = Document::parse(document.text().as_bytes()).unwrap();
        assert!(document.entries().eq(again.entries()));
        document
            .entries()
            .take(2)
            .for_each(|(_, entry)| recall(entry));
    } else if let Ok(entry) = format::lone_case(bytes) {
        recall(&entry);
    }
});
