//! One exhaustive search, split between shards or threads.

use std::collections::BTreeMap;
use std::sync::Arc;

use pbt_core::run::{Claims, Position, Prepared, Settings};
use pbt_harness::prelude::*;

use crate::rules::*;
use pbt_tests::{prepared, start};

spec! {
    rel skewed(Vec<Nat>);
    skewed(l) :- l == [] || (l == [Z] || (l == [Z, Z] || (l == [S(n), ..rest], nat(n), nats(rest))));

    rel range(u32);
    range(n) :- n in 0..2_000;

    rel triangle((u32, u32));
    triangle((a, b)) :- 0 <= a, a < b, b < 70;
}

fn searches() -> [(Prepared, &'static str); 6] {
    [
        (prepared!(|x: Vec<Nat>| nats(x)), "sze 17 _"),
        (prepared!(|x: Exp| closed(x)), "sze 8 _"),
        (prepared!(|x: Vec<Nat>| skewed(x)), "sze 16 _"),
        (prepared!(|x: u32| range(x)), "height 1"),
        (prepared!(|x: (u32, u32)| triangle(x)), "height 1"),
        (
            prepared!(|x: Vec<Nat>| nats(x)),
            "deepen h 1..=6 (height h)",
        ),
    ]
}

fn cases(prepared: &Prepared, certificate: &str, settings: Settings) -> Vec<(Position, String)> {
    let mut solver = start(prepared, certificate, settings).unwrap();
    let mut cases = Vec::new();
    while solver.advance(&[]).unwrap() {
        cases.push((solver.position(), solver.found().unwrap().values().concat()));
    }
    assert!(solver.summary().complete);
    cases
}

fn values(cases: impl IntoIterator<Item = (Position, String)>) -> Vec<String> {
    cases.into_iter().map(|case| case.1).collect()
}

#[test]
fn shards_are_disjoint_whole_and_even() {
    for (prepared, certificate) in searches() {
        let mut whole = values(cases(&prepared, certificate, Settings::default()));
        whole.sort();
        for count in [2, 5] {
            let shard = |index| {
                let settings = Settings {
                    shard: Some((index, count)),
                    ..Settings::default()
                };
                values(cases(&prepared, certificate, settings))
            };
            let shards = Vec::from_iter((0..count).map(shard));
            let mut sizes = Vec::from_iter(shards.iter().map(Vec::len));
            sizes.sort();
            assert!(
                sizes[sizes.len() - 1] <= 2 * sizes[0],
                "{certificate}: {sizes:?}"
            );
            let mut together = shards.concat();
            together.sort();
            assert!(together == whole, "{certificate}");
        }
    }
}

#[test]
fn a_case_has_one_position_on_any_number_of_threads() {
    for (prepared, certificate) in searches() {
        let on_threads = |count: usize| -> BTreeMap<Position, String> {
            let settings = Settings {
                claims: Some(Arc::new(Claims::default())),
                ..Settings::default()
            };
            let work = || cases(&prepared, certificate, settings.clone());
            let found: Vec<_> = std::thread::scope(|scope| {
                let threads = Vec::from_iter((0..count).map(|_| scope.spawn(work)));
                threads
                    .into_iter()
                    .flat_map(|it| it.join().unwrap())
                    .collect()
            });
            let positions = BTreeMap::from_iter(found.clone());
            assert_eq!(positions.len(), found.len(), "{certificate}");
            positions
        };
        let shared = on_threads(3);
        assert!(shared == on_threads(1), "{certificate}");
        let alone = cases(&prepared, certificate, Settings::default());
        assert!(values(shared) == values(alone), "{certificate}");
    }
}
