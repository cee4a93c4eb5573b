use std::collections::BTreeMap;
use std::sync::Mutex;

use pbt_harness::prelude::*;
use pbt_harness::relations::view;

use crate::running::{Package, assert_has, assert_survives, error, failure, run};
use Tree::{Leaf, Node};

#[derive(Clone, Debug, PartialEq, Term)]
#[term(invariant = well_formed)]
struct Span {
    start: u32,
    end: u32,
    #[term(skip)]
    cache: Option<String>,
}

/// Its invariant builds `Span`s, and says nothing of theirs.
#[derive(Debug, Term)]
#[term(invariant = in_order)]
struct Cover(Vec<Span>);

#[derive(Debug, Term)]
#[term(invariant = search_tree)]
enum Tree {
    Leaf,
    Node(Box<Tree>, u8, Box<Tree>),
}

#[derive(Debug, Term)]
#[term(invariant = sensible)]
enum Shape {
    Point,
    Circle(u32),
    Group(Vec<Shape>),
}

#[derive(Debug, Term)]
#[term(invariant = differ)]
struct Pair<T>(T, T);

#[derive(Debug, Term)]
#[term(invariant = checked_in_rust)]
struct Odd(u8);

#[derive(Debug, Term)]
#[term(view = u64, from = |n| (n % 1_000_003 == 0).then_some(Self(n)), into = |it| it.0)]
#[term(invariant = by_its_factor)]
struct Multiple(u64);

mod library {
    #[derive(Debug)]
    pub struct Window {
        pub low: i8,
        pub high: i8,
        pub title: std::rc::Weak<u8>,
    }
}

spec! {
    rel well_formed(Span);
    well_formed(Span { start, end }) :- start < end;

    rel in_order(Cover);
    in_order(Cover(spans)) :- from(0, spans);

    rel from(u32, Vec<Span>);
    from(_, []);
    from(least, [Span { start, end }, ..rest]) :- least <= start, from(end, rest);

    rel search_tree(Tree);
    search_tree(tree) :- between(0, 255, tree);

    rel between(u8, u8, Tree);
    between(_, _, Leaf);
    between(low, high, Node(left, key, right)) :-
        low < key, key < high, between(low, key, left), between(key, high, right);

    rel sensible(Shape);
    sensible(Shape::Circle(radius)) :- radius > 0;
    sensible(Shape::Group([_, ..]));

    rel differ<T>(Pair<T>);
    differ(Pair(a, b)) :- a != b;

    rel checked_in_rust(Odd);
    checked_in_rust(odd) :- any(odd), if { odd.0 % 2 == 1 };

    rel by_its_factor(Multiple);
    by_its_factor(multiple) :- view(multiple, _factor * 1_000_003);

    #[term(invariant = wide)]
    extern struct library::Window { low: i8, high: i8, #[term(skip)] title: std::rc::Weak<u8> }

    rel wide(library::Window);
    wide(library::Window { low, high }) :- low + 10 <= high;

    rel late(Vec<Span>, u32);
    late([], 0);
    late([Span { start, .. }, ..rest], n + 1) :- start > 1_000, late(rest, n);
}

impl Span {
    fn length(&self) -> u32 {
        assert!(self.start < self.end && self.cache.is_none(), "{self:?}");
        self.end - self.start
    }
}

impl Tree {
    fn keys(&self) -> Vec<u8> {
        let Node(left, key, right) = self else {
            return Vec::new();
        };
        let keys = [left.keys(), vec![*key], right.keys()].concat();
        assert!(keys.is_sorted_by(|a, b| a < b), "{self:?}");
        keys
    }
}

impl Shape {
    fn circles(&self) -> usize {
        match self {
            Self::Circle(1..) => 1,
            Self::Group(shapes) if !shapes.is_empty() => shapes.iter().map(Self::circles).sum(),
            _ => panic!("{self:?}"),
        }
    }
}

survives! {
    alone: Span, |span| span.length() < 100 => "Span { start: 0, end: 100, cache: None }";
    deep: BTreeMap<bool, Option<Vec<Span>>>,
        |map| map.values().flatten().flatten().map(Span::length).all(|length| length < 100)
        => "{false: Some([Span { start: 0, end: 100, cache: None }])}";
    within_another: Cover, |cover| cover.0.iter().map(Span::length).filter(|&n| n > 0).count() < 2
        => "Cover([Span { start: 0, end: 1, cache: None }, Span { start: 1, end: 2, cache: None }])";
    recursive: Tree, |tree| tree.keys().iter().all(|&key| key < 100) => "Node(Leaf, 100, Leaf)";
    by_constructor: Shape, |shape| shape.circles() < 2 => "Group([Circle(1), Circle(1)])";
    generic: Pair<u8>, |pair| pair.0 > 100 => "Pair(0, 1)";
    in_rust: Odd, |odd| odd.0 < 100 => "Odd(101)";
    with_a_view: Multiple, |multiple| multiple.0 < 5_000_000 => "Multiple(5000015)";
    restated: library::Window, |window| window.low < 5 && window.title.upgrade().is_none()
        => "Window { low: 5, high: 15, title: (Weak) }";
}

static LONGEST: Mutex<[usize; 4]> = Mutex::new([0; 4]);

#[pbt_property(cases = 400)]
#[ignore]
fn all_parts_keep_theirs(spans: Vec<Span>, cover: Cover, tree: Tree, shape: Shape) {
    let count = |spans: &[Span]| spans.iter().filter(|span| span.length() > 0).count();
    let sizes = [
        count(&spans),
        count(&cover.0),
        tree.keys().len(),
        shape.circles(),
    ];
    for (longest, size) in LONGEST.lock().unwrap().iter_mut().zip(sizes) {
        *longest = size.max(*longest);
    }
}

#[test]
fn invariants_generate_and_do_not_filter() {
    assert_has(&run("all_parts_keep_theirs", None).report(), "passed");
    let longest = *LONGEST.lock().unwrap();
    assert!(longest.iter().all(|&size| size >= 10), "{longest:?}");
}

#[pbt_property(seed = 1, cases = 100, given = late(spans, 40))]
fn values_that_rules_build_keep_it(spans: Vec<Span>) -> bool {
    spans
        .iter()
        .all(|span| span.start > 1_000 && span.length() > 0)
}

#[pbt_property(given = (late(spans, n), n > 0))]
#[ignore]
fn built_by_rules(spans: Vec<Span>) -> bool {
    spans[0].length() < 10
}

#[test]
fn shrinking_keeps_it_where_rules_build_the_value() {
    assert_survives(
        "invariants::built_by_rules",
        &["[Span { start: 1001, end: 1011, cache: None }]"],
    );
}

#[pbt_property(seed = 1, cases = 100, given = (
    end in 0..5, let span = { Span { start: 2, end: *end, cache: None } },
), when = copy == Span { start: 3, end })]
fn values_from_rust_and_from_when_keep_it(span: Span, copy: Span) -> bool {
    (span.length(), copy.length()) == (2, 1)
}

#[test]
fn any_keeps_it_in_a_query() {
    let small = generate!("height 1", |s| exists |start, end| (
        s == Span { start, end }, start in 0..4, end in 0..4, any(s)
    ));
    assert_eq!(small.map(|span| span.length()).sum::<u32>(), 10);
}

#[test]
fn other_queries_may_speak_of_a_value_that_breaks_it() {
    let broken = Span {
        start: 2,
        end: 1,
        cache: None,
    };
    assert!(holds!(not(well_formed(broken))));
    assert!(!holds!(any(Some(broken))));
    assert_eq!(solve!(|copy| copy == broken).next(), Some(broken.clone()));
    assert_eq!(solve!(|open: Span| true).next().unwrap().length(), 1);
}

#[test]
fn text_cannot_break_it() {
    let certificate = failure("deep::fails", None).1;
    let report = error(
        "deep::fails",
        Some(&certificate.replace("start: 0", "start: 100")),
    );
    assert_has(&report, "breaks `well_formed`, the invariant of `Span`");
    let package = Package::new();
    package.run("invariants::built_by_rules");
    package.edit("1011", "7");
    let report = package.run("invariants::built_by_rules");
    assert_has(
        &report,
        "`Span { start: 1001, end: 7 }` breaks `well_formed`",
    );
    assert!(!report.contains("replayed from"), "{report}");
}

#[derive(Debug, Term)]
#[term(invariant = contradictory)]
struct Contradictory(u32, u32);

#[derive(Debug, Term)]
#[term(invariant = endless)]
struct Endless(Vec<u8>);

#[derive(Debug, Term)]
#[term(invariant = filtered)]
struct Filtered(u64);

spec! {
    rel contradictory(Contradictory);
    contradictory(Contradictory(a, b)) :- a < b, b < a;

    rel endless(Endless);
    endless(Endless([_, ..rest])) :- endless(Endless(rest));

    rel filtered(Filtered);
    filtered(Filtered(n)) :- if { *n == 0x1234_5678_9abc };
}

#[pbt_property]
#[ignore]
fn of_contradictory(_all: Vec<Contradictory>) {}

#[pbt_property]
#[ignore]
fn of_endless(_one: Option<Endless>) {}

#[pbt_property(cases = 100)]
#[ignore]
fn of_filtered(_all: Vec<Filtered>) {}

#[pbt_property(fuel = 100_000)]
#[ignore]
fn of_one_filtered(_one: Filtered) {}

#[test]
fn an_invariant_with_no_proof_is_named() {
    let report = error("of_contradictory", None);
    assert_has(&report, "the invariant `contradictory`");
    assert_has(&report, "of `Contradictory` has no proof");
    assert_has(&error("of_endless", None), "of `Endless` has no proof");
    for name in ["of_filtered", "of_one_filtered"] {
        assert_has(&error(name, None), "of `Filtered` came to nothing");
    }
}

#[pbt_property(cert = "height 3", given = if { *n == 0x1234_5678 })]
#[ignore]
fn beside_a_filter(n: u32, span: Span) -> bool {
    n > span.length()
}

#[test]
fn an_invariant_is_not_blamed_for_another_goal() {
    let report = error("beside_a_filter", None);
    assert_has(&report, "nothing was tested");
    assert!(!report.contains("well_formed"), "{report}");
}
