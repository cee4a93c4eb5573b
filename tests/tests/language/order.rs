//! `<` and its kin on compound types.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use pbt_harness::prelude::*;
use pbt_tests::panic_message;

use crate::common::{all, sorted};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Term)]
enum Shape {
    Dot,
    Line { bold: bool, dashes: Vec<bool> },
    Pair(Box<Shape>, Option<bool>),
}

fn shapes() -> Vec<Shape> {
    sorted(generate!("height 3", |shape: Shape| any(shape)))
}

#[test]
fn known_values_compare_as_derive_would_have_it() {
    let shapes = shapes();
    assert!(shapes.len() > 15);
    for (a, b) in shapes
        .iter()
        .flat_map(|a| shapes.iter().map(move |b| (a, b)))
    {
        let found = [holds!(a < b), holds!(a <= b), holds!(a > b), holds!(a >= b)];
        assert_eq!(found, [a < b, a <= b, a > b, a >= b], "{a:?} {b:?}");
    }
    assert!(holds!(("" < "a", "a" < "ab", "ab" < "b", "z" < "é", "k" in "a".."m")));
    let (small, large) = (BTreeSet::from([1, 9]), BTreeSet::from([2]));
    assert!(holds!((small < large, (1, 'z') < (2, 'a'))));
}

#[test]
fn a_comparison_is_a_constraint_with_one_proof() {
    let shapes = shapes();
    for limit in &shapes {
        let below = generate!("height 3", |shape| (shape < limit, any(shape)));
        assert_eq!(
            sorted(below),
            all(shapes.iter().filter(|&it| it < limit).cloned())
        );
        let from = generate!("height 3", |shape| (any(shape), limit <= shape));
        assert_eq!(
            sorted(from),
            all(shapes.iter().filter(|&it| limit <= it).cloned())
        );
    }
    let between = solve!(|a: u8, b: u8| ((3, 254) <= (a, b), (a, b) < (4, 1)));
    assert_eq!(all(between), [(3, 254), (3, 255), (4, 0)]);
    assert!(!holds!(exists |text: String| text < ""));
}

#[test]
fn what_has_no_order_is_an_error() {
    let message = panic_message(|| holds!((1, 0.5) < (2, 0.5)));
    assert!(message.contains("`f64` has no total order"), "{message}");
    let message = panic_message(|| holds!(forall |text: String| "" < text));
    assert!(message.contains("cannot decide"), "{message}");
}

#[pbt_property(given = (low < high, high <= "m"))]
fn generated_strings_are_in_order(low: String, high: String) -> bool {
    low < high && high.as_str() <= "m"
}

const LOUD: u8 = 30;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Term)]
#[repr(u8)]
enum Level {
    Error = LOUD + 10,
    Fatal,
    Custom(bool) = b' ',
    Info = 0,
    Warn = LOUD,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Foreign {
    Late = 7,
    Early = -1,
}

spec! { extern enum Foreign { Late = 7, Early = -1 } }

#[test]
fn an_enum_has_the_order_of_its_discriminants() {
    type Key = (Option<Level>, Foreign);
    let keys: Vec<Key> = generate!("height 3", |key| any(key)).collect();
    assert_eq!(keys.len(), 14);
    let mut expected = BTreeSet::new();
    for (&a, &b) in keys.iter().flat_map(|a| keys.iter().map(move |b| (a, b))) {
        assert_eq!(holds!(a < b), a < b, "{a:?} {b:?}");
        expected.extend((a < b).then_some((a, b)));
    }
    let pairs = generate!("height 3", |a: Key, b: Key| (a < b, any(a), any(b)));
    assert_eq!(expected, pairs.collect());
}

#[pbt_property(given = pbt_harness::relations::entries(map, list))]
fn a_map_lists_its_keys_by_their_discriminants(
    map: std::collections::BTreeMap<(Foreign, Level), u8>,
    list: Vec<((Foreign, Level), u8)>,
    set: BTreeSet<Level>,
    heap: std::collections::BinaryHeap<Level>,
) -> bool {
    use pbt_harness::relations::{elements, view};
    let (listed, sorted) = (Vec::from_iter(set.clone()), heap.clone().into_sorted_vec());
    map.into_iter().eq(list) && holds!((elements(set, listed), view(heap, sorted)))
}

#[pbt_property(given = (level > Level::Warn, pbt_harness::relations::elements(set, [Level::Info, level])))]
#[should_panic(expected = "set = {Info, Error}")]
fn the_kernel_knows_discriminants(level: Level, set: BTreeSet<Level>) -> bool {
    level != Level::Error || set.is_empty()
}

#[derive(Debug, Term)]
enum Plain {
    Late = 1 << 4,
    Early = -(Self::Late as isize),
}

#[derive(Debug, Term)]
#[repr(u128)]
enum Wide {
    Late = u128::MAX,
    Early = 0,
}

#[test]
fn discriminants_may_be_of_any_integer_type() {
    assert!(holds!((
        Plain::Early < Plain::Late,
        Wide::Early < Wide::Late
    )));
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Term)]
struct Job(bool, Reverse<(bool, Option<bool>)>);

#[test]
fn reverse_reverses() {
    let jobs: Vec<Job> = generate!("height 4", |job| any(job)).collect();
    let pairs = generate!("height 4", |a: Job, b: Job| (a <= b, any(a), any(b)));
    let all = jobs.iter().flat_map(|&a| jobs.iter().map(move |&b| (a, b)));
    assert_eq!(
        BTreeSet::from_iter(pairs),
        all.filter(|(a, b)| a <= b).collect()
    );
    assert_eq!(jobs.len(), 12);
}

#[pbt_property(given = (a < b, pbt_harness::relations::elements(set, [a, b])))]
#[should_panic(expected = "set = {Reverse(1), Reverse(0)}")]
fn the_kernel_knows_reverse(a: Reverse<u8>, b: Reverse<u8>, set: BTreeSet<Reverse<u8>>) -> bool {
    !(a < b && holds!(pbt_harness::relations::elements(set, [a, b])))
}

#[derive(Debug, PartialEq, Eq, Hash, Term)]
#[allow(overflowing_literals)]
#[repr(i32)]
enum Coded {
    Last = 9,
    #[term(var)]
    Variable(usize) = 0,
    Second,
    First = 0x8000_4005,
}

#[derive(Debug)]
#[repr(i32)]
enum Signed {
    Least = i32::MIN,
    Negative = -1,
}

spec! { extern enum Signed { Least = i32::MIN, Negative = -1 } }

#[test]
fn discriminants_are_counted_as_in_rust() {
    let set = std::collections::HashSet::from([Coded::Last, Coded::First, Coded::Second]);
    assert!(holds!(pbt_harness::relations::elements(
        set,
        [Coded::First, Coded::Second, Coded::Last]
    )));
    assert!(holds!(Signed::Least < Signed::Negative));
}
