//! Each relation, with each choice of arguments known, finds each solution once.

use std::collections::BTreeMap;

use pbt_harness::prelude::*;
use pbt_harness::relations::*;

use crate::in_order;

type List = Vec<u8>;

spec! {
    /// The value, if it is known.
    rel given<T>(Option<T>, T);
    given(None, _);
    given(Some(x), x);

    rel digit(u8);
    digit(n) :- n in 0..3;

    rel number(u8);
    number(n) :- n in 0..7;

    rel list(List);
    list([]);
    list([a]) :- digit(a);
    list([a, b]) :- digit(a), digit(b);
    list([a, b, c]) :- digit(a), digit(b), digit(c);

    rel short(List);
    short(xs) :- list(xs), xs != [_, _, _];

    rel lists(Vec<List>);
    lists([]);
    lists([a]) :- short(a);
    lists([a, b]) :- short(a), short(b);
}

/// Every value of one of the domains above.
macro_rules! values {
    ($domain:ident) => {
        Vec::from_iter(solve!(|value| $domain(value)))
    };
}

/// Compares a goal on some variables, each with its domain, with a test in Rust.
macro_rules! agrees {
    ($name:ident($($x:ident $known:ident: $domain:ident),+): ($($goal:tt)+), $test:expr) => {
        #[test]
        fn $name() {
            // For each choice of known values, the solutions that have them.
            let mut expected: BTreeMap<_, Vec<_>> = BTreeMap::new();
            agrees!(@each $($x $known $domain)+ => {
                let solutions = expected.entry(($($known.clone(),)+)).or_default();
                solutions.extend(($test).then(|| ($($x.clone()),+)));
            });
            assert!(expected.values().any(Vec::is_empty) && !expected.values().all(Vec::is_empty));
            for (($($known,)+), solutions) in expected {
                let found = generate!("height 5", |$($x),+| ($(given($known, $x),)+ $($goal)+, $($domain($x)),+));
                assert_eq!(in_order(found), in_order(solutions), "given {:?}", ($(&$known,)+));
            }
        }
    };
    (@each => $body:block) => { $body };
    (@each $x:ident $known:ident $domain:ident $($others:ident)* => $body:block) => {
        for $x in values!($domain) {
            for $known in [None, Some($x.to_owned())] {
                agrees!(@each $($others)* => $body);
            }
        }
    };
}

fn is_subsequence(part: &[u8], whole: &[u8]) -> bool {
    let mut whole = whole.iter();
    part.iter().all(|x| whole.any(|y| x == y))
}

agrees!(lengths(xs a: list, n b: number): (length(xs, n)), xs.len() == usize::from(n));
agrees!(lens(xs a: list, n b: number): (xs.len() == n as usize), xs.len() == usize::from(n));
agrees!(members(x a: digit, xs b: list): (member(x, xs)), xs.contains(&x));
agrees!(indices(xs a: list, i b: number, x c: digit): (index(xs, i, x)), xs.get(usize::from(i)) == Some(&x));
agrees!(alls(n a: digit, xs b: list): (all(|x| x < n, xs)), xs.iter().all(|&x| x < n));
agrees!(somes(n a: digit, xs b: list): (some(|x| x < n, xs)), xs.iter().any(|&x| x < n));
agrees!(pairs(xs a: list, ys b: list): (pairwise(|x, y| x <= y, xs, ys)),
    xs.len() == ys.len() && xs.iter().zip(&ys).all(|(x, y)| x <= y));
agrees!(neighbours(xs a: list): (adjacent(|x, y| x != y, xs)), xs.windows(2).all(|it| it[0] != it[1]));
agrees!(appends(xs a: short, ys b: short, zs c: list): (append(xs, ys, zs)), [&xs[..], &ys].concat() == zs);
agrees!(concats(parts a: lists, whole b: short): (concat(parts, whole)), parts.concat() == whole);
agrees!(distincts(xs a: list): (distinct(xs)), (0..xs.len()).all(|at| !xs[..at].contains(&xs[at])));
agrees!(sorteds(xs a: list): (sorted(xs)), xs.is_sorted());
agrees!(risings(xs a: list): (rising(xs)), xs.is_sorted_by(|x, y| x < y));
agrees!(sums(xs a: list, n b: number): (sum(xs, n)), xs.iter().sum::<u8>() == n);
agrees!(permutations(xs a: list, ys b: list): (permutation(xs, ys)), in_order(&xs) == in_order(&ys));
agrees!(subsequences(xs a: list, ys b: list): (subsequence(xs, ys)), is_subsequence(&xs, &ys));
agrees!(runs(start a: digit, ops b: list): (steps(|state, op, next| (op <= state, next == state - op), start, ops)),
    ops.iter().sum::<u8>() <= start);
// 0, 1 and 2 lie on a cycle, which 3 leads into.
agrees!(paths(from a: number, to b: number): (reachable(|x, y| (x < 4, y == (x + 1) % 3), from, to)),
    from == to || (from < 4 && to < 3));

#[test]
fn sorting_follows_the_order_of_any_type() {
    let found = generate!("sze 9 _", |xs: Vec<Option<bool>>| (
        length(xs, 2),
        rising(xs),
        any(xs)
    ));
    let [none, no, yes] = [None, Some(false), Some(true)];
    assert_eq!(in_order(found), [[none, no], [none, yes], [no, yes]]);
}

#[test]
fn a_dense_graph_is_searched_once() {
    let edges = Vec::from_iter((0..30u8).flat_map(|a| (0..30u8).map(move |b| (a, b))));
    assert!(!holds!(reachable(|a, b| member((a, b), edges), 0, 30)));
    let nodes = solve!(|node| reachable(|a, b| member((a, b), edges), 7, node));
    assert_eq!(in_order(nodes), Vec::from_iter(0..30));
    // Each search has its own memory.
    let pairs = solve!(|a: u8, b: u8| (
        reachable(|x, y| (x < 2, y == x + 1), 0, a),
        reachable(|x, y| (x < 2, y == x + 1), a, b)
    ));
    assert_eq!(pairs.count(), 6);
}

#[test]
fn nodes_that_are_not_yet_known_are_not_remembered() {
    let nodes = solve!(|node: u8| reachable(|a, b| (a < b, b <= a + 2, b < 4), 0, node));
    let mut nodes = in_order(nodes);
    nodes.dedup();
    assert_eq!(nodes, [0, 1, 2, 3]);
}

#[test]
fn a_long_list_is_found_distinct_within_the_fuel() {
    let mut names: Vec<String> = (0..50_000).map(|it| format!("user{it}")).collect();
    assert!(holds!(distinct(names)));
    names.push("user123".to_owned());
    assert!(!holds!(distinct(names)));
}

#[test]
fn open_elements_that_become_one_are_not_distinct() {
    assert!(holds!(exists |x: u8, y| (distinct([(x, 1), (y, 1)]), distinct([(x, 1), (y, 1)]))));
    assert!(!holds!(exists |x: u64, y| (distinct([x, 7, y]), x == y)));
    assert!(!holds!(exists |x: u64, y| (distinct([Some(x), None, Some(y)]), x == y)));
}
