//! Literals, constants, constructors and collections.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

use pbt_harness::prelude::*;

use crate::common::Tree::*;
use crate::common::*;

#[test]
fn literals_keep_their_exact_values() {
    assert_eq!(all(solve!(|n: i8| n == -128)), [i8::MIN]);
    assert_eq!(
        all(solve!(
            |n: u128| n == 0xffff_ffff_ffff_ffff_ffff_ffff_ffff_ffff
        )),
        [u128::MAX]
    );
    assert_eq!(
        all(solve!(|x: f32, y: f64| x == 0.1, y == -0.1)),
        [(0.1, -0.1)]
    );
    assert_eq!(all(solve!(|x| x == 2f32)), [2.0]);
    assert_eq!(
        all(solve!(|c, b, t| c == 'é', b == b'a', t == true)),
        [('é', b'a', true)]
    );
    assert_eq!(all(solve!(|s| s == "a\"\n")), ["a\"\n"]);
    assert_eq!(all(solve!(|s: Vec<u8>| s == b"hi")), [b"hi"]);
}

#[test]
fn constants_are_rust_values() {
    const NAME: &str = "name";
    const PAIRS: &[(&str, u8)] = &[("a", 1)];
    const EMPTY: Tree = Leaf;
    assert_eq!(all(solve!(|n| n == i64::MAX)), [i64::MAX]);
    assert!(holds!(NAME == "name", PAIRS == [("a", 1)], EMPTY == Leaf));
    assert!(!holds!(NAME == "other"));
}

#[test]
fn a_float_constant_may_be_negative() {
    use std::f64::consts::PI;
    const STEP: f32 = -0.25;
    assert!(holds!(-3.1 in -PI..=PI) && !holds!(-3.2 in -PI..=PI));
    assert_eq!(solve!(|x| x == -STEP).collect::<Vec<f32>>(), [0.25]);
    assert_eq!(solve!(|x| x == -i8::MAX).collect::<Vec<i8>>(), [-127]);
}

#[test]
fn pointers_are_invisible() {
    type Link = Option<Rc<Chain>>;
    #[derive(Debug, PartialEq, Term)]
    struct Chain(Arc<str>, Link);
    #[derive(Debug, PartialEq, Term)]
    struct Wrap<T>(T);
    spec! {
        rel last(Box<Chain>, String);
        last(Chain(name, None), name);
        last(Chain(_, Some(next)), name) :- last(next, name);

        rel tail(Chain, Option<Chain>);
        tail(Chain(_, link), link);

        rel wrapped(Wrap<Box<Tree>>);
        wrapped(Wrap(Node(_, 1, _)));
    }
    let chain = Chain("a".into(), Some(Rc::new(Chain("b".into(), None))));
    assert_eq!(all(solve!(|name| last(chain, name))), ["b"]);
    assert_eq!(
        all(solve!(|t| tail(chain, t))),
        [Some(Chain("b".into(), None))]
    );
    assert_eq!(all(solve!(|w| wrapped(w))), [Wrap(Box::new(single(1)))]);
    assert_eq!(all(solve!(|w| w == Wrap(Some(Leaf)))), [Wrap(Some(Leaf))]);
}

#[test]
fn structs_take_fields_in_any_order_and_under_any_alias() {
    #[derive(Debug, PartialEq, Term)]
    struct Point {
        x: u8,
        r#type: u8,
    }
    type Alias = Point;
    let point = Point { x: 1, r#type: 2 };
    assert!(holds!(point == Point { r#type: 2, x: 1 }));
    assert!(!holds!(point == Point { r#type: 1, x: 2 }));
    assert_eq!(all(solve!(|x| point == Alias { x, .. })), [1]);
}

#[test]
fn a_renamed_constructor_is_the_one_it_was_imported_from() {
    #[derive(Debug, PartialEq, Term)]
    enum Op {
        Add(u8),
        Sub(u8),
        Left { by: u8 },
        Right { by: u8 },
        Up,
        Down,
    }
    use Op::{Add as Sub, Add as Plus, Left as Right, Right as Turn, Up as Down};
    assert_eq!(
        all(solve!(|op| op == Sub(1) || op == Plus(2))),
        [Op::Add(1), Op::Add(2)]
    );
    assert_eq!(
        all(solve!(|op| op == Right { by: 1 } || op == Turn { by: 2 })),
        [Op::Left { by: 1 }, Op::Right { by: 2 }]
    );
    assert_eq!(all(solve!(|op| op == Down)), [Op::Up]);
}

#[test]
fn rest_stands_for_the_parts_left_out() {
    let (tree, triple) = (single(4), (1, 'b', "c"));
    assert!(holds!(
        tree == Node(..),
        tree == Node(Leaf, ..),
        tree == Node(.., 4, _)
    ));
    assert!(!holds!(tree == Node(.., Node(..))));
    assert_eq!(all(solve!(|z| triple == (1, .., z))), ["c"]);
}

#[test]
fn options_and_results_are_ordinary_enums() {
    let results: Vec<Result<u8, String>> = vec![Ok(1), Err("no".into())];
    assert_eq!(all(solve!(|e| member(Err(e), results))), ["no"]);
    assert_eq!(
        all(solve!(|x| x == Option::<u8>::None || x == Some(1))),
        [None, Some(1)]
    );
}

#[test]
fn list_patterns_fit_vectors_queues_and_arrays() {
    let (queue, array) = (VecDeque::from([1, 2, 3]), [4, 5]);
    assert_eq!(
        all(solve!(|rest| queue == [1, ..rest])),
        [VecDeque::from([2, 3])]
    );
    assert_eq!(
        all(solve!(|rest| queue == [1, 2, rest @ ..])),
        [VecDeque::from([3])]
    );
    assert_eq!(all(solve!(|a, b| array == [b, a])), [(5, 4)]);
    assert!(!holds!(queue == [1, 2]));
}

#[test]
fn arithmetic_has_the_precedence_of_rust() {
    let o = 3;
    assert_eq!(all(solve!(|n: i32| n == 2 + 3 * 4 - 1 - 1)), [12]);
    assert_eq!(all(solve!(|n: i32| n == -o * (1 + 1))), [-6]);
    assert_eq!(all(solve!(|n: i32| n == 5 - o, n - o < 0)), [2]);
    assert!(!holds!(exists |n: u8| n == 255 + 1));
}

#[test]
fn built_in_relations_open_strings_sets_and_maps() {
    assert_eq!(all(solve!(|cs| chars("hé", cs))), [['h', 'é']]);
    assert_eq!(all(solve!(|s| chars(s, ['o', 'k']))), ["ok"]);
    let (set, map) = (
        HashSet::from([3, 1, 2]),
        HashMap::from([(2, 'b'), (1, 'a')]),
    );
    assert_eq!(all(solve!(|xs| elements(set, xs))), [[1, 2, 3]]);
    assert_eq!(all(solve!(|xs| entries(map, xs))), [[(1, 'a'), (2, 'b')]]);
    assert_eq!(
        all(solve!(|s: BTreeSet<u8>| elements(s, [1, 2]))),
        [BTreeSet::from([1, 2])]
    );
    assert!(!holds!(exists |s: BTreeSet<u8>| elements(s, [2, 1])));
    assert!(!holds!(exists |m: BTreeMap<u8, u8>| entries(m, [(1, 1), (1, 2)])));
}

#[test]
fn one_constructor_serves_several_type_arguments() {
    #[derive(Debug, PartialEq, Term)]
    enum Either<T> {
        Left { value: T },
        Right { value: T },
    }
    use Either::*;
    let found = solve!(
        |a, b| a == Right { value: Some(1) },
        b == Right { value: Some('b') }
    );
    assert_eq!(
        all(found),
        [(Right { value: Some(1) }, Right { value: Some('b') })]
    );
}

#[test]
fn a_long_relation_keeps_all_its_rules_in_order() {
    spec! {
        rel digit(Option<u8>);
        digit(Some(0)); digit(Some(1)); digit(Some(2)); digit(Some(3)); digit(Some(4));
        digit(Some(5)); digit(Some(6)); digit(Some(7)); digit(Some(n)) :- member(n, [8, 9]);
    }
    assert!(solve!(|n| digit(Some(n))).eq(0..10));
}
