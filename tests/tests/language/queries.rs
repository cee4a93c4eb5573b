//! `holds!`, `solve!` and `generate!`.

use pbt_harness::Unboxed;
use pbt_harness::prelude::*;
use pbt_tests::panic_message;

use crate::common::*;

#[test]
fn rust_values_are_only_borrowed() {
    let (tree, boxed, list) = (single(1), Box::new(single(2)), vec![1u8, 2]);
    let (slice, reference, text) = (&list[1..], &&tree, "text");
    assert!(holds!(
        bst(0, 3, tree),
        bst(0, 3, boxed),
        bst(0, 3, reference),
        bst(0, 3, &tree)
    ));
    assert!(holds!(append([1], slice, list), text == "text"));
    assert_eq!((tree, *boxed, list), (single(1), single(2), vec![1, 2]));
}

#[test]
fn an_integer_takes_the_type_that_its_place_demands() {
    spec! {
        rel wide(u64);
        wide(n) :- n > 1;
    }
    let (plain, boxed) = (2, Box::new(3));
    assert!(holds!(wide(plain), wide(boxed)));
    assert!([4, 5].iter().all(|n| holds!(wide(n))));
}

#[test]
fn fields_calls_and_blocks_are_values() {
    struct Case {
        trees: Vec<Tree>,
        bounds: (i32, i32),
    }
    impl Case {
        fn check(&self) -> bool {
            holds!(
                bst(self.bounds.0, self.bounds.1, self.trees[0]),
                self.trees.len() == 1
            )
        }
    }
    let case = Case {
        trees: vec![single(1)],
        bounds: (0, 2),
    };
    assert!(case.check());
    assert!(holds!(
        member({ single(1) }, { case.trees }),
        member(1, vec![1])
    ));
    assert!(case.check());
}

#[test]
fn a_query_in_a_generic_function_is_linked_for_each_type() {
    fn prefixes<T: Unboxed<M>, M>(whole: &[T]) -> usize {
        solve!(|first| append(first, _, whole)).count()
    }
    fn copy<T: Unboxed<M>, M>(value: &T) -> Option<T> {
        solve!(|copy: T| copy == value).next()
    }
    assert_eq!((prefixes(&[1, 2]), prefixes(&['a'])), (3, 2));
    assert_eq!((copy(&7), copy(&single(1))), (Some(7), Some(single(1))));
}

#[test]
fn parameters_may_carry_types() {
    assert_eq!(
        all(solve!(|t: Box<Tree>| bst(0, 1, t))),
        [Box::new(Tree::Leaf)]
    );
    assert_eq!(all(solve!(|xs: Vec<_>| xs == [1u8])), [[1]]);
    assert_eq!(all(solve!(|| true || true)), [(), ()]);
}

#[test]
fn iterators_of_one_site_are_independent_and_outlive_their_inputs() {
    let [mut low, mut high] = [1, 5].map(|n| solve!(|x| member(x, [n, n + 1])));
    let interleaved = [low.next(), high.next(), low.next(), high.next(), low.next()];
    assert_eq!(interleaved, [Some(1), Some(5), Some(2), Some(6), None]);
    assert_eq!(low.next(), None);
}

#[test]
fn solutions_are_lazy() {
    let lists = solve!(|xs: Vec<u8>| append(xs, [], _));
    assert_eq!(all(lists.take(3).map(|xs| xs.len())), [0, 1, 2]);
}

#[test]
fn count_agrees_with_the_items() {
    let trees = || generate!("height 4", |t| bst(0, 4, t));
    assert_eq!((trees().count(), all(trees()).len()), (15, 15));
    let mut begun = trees();
    begun.next();
    assert_eq!(begun.count(), 14);
}

#[test]
fn a_seed_fixes_a_random_search() {
    let high = 9;
    let trees = |seed| all(generate!("random", |t| bst(0, high, t)).seed(seed).take(20));
    assert_eq!(trees(1), trees(1));
    assert_ne!(trees(1), trees(2));
}

#[test]
fn a_random_search_has_no_end() {
    assert_eq!(
        generate!("random", |b: bool| any(b)).take(5000).count(),
        5000
    );
}

#[test]
fn a_certificate_gives_its_item_again() {
    let mut members = generate!("height 9", |x: u8| x == 4 || x == 5);
    assert_eq!(members.certificate(), None);
    assert_eq!(members.nth(1), Some(5));
    let certificate = members.certificate().unwrap();
    assert_eq!(
        certificate,
        "max (binary (choose right empty) (term 5 empty))"
    );
    let again = generate!(
        "max (binary (choose right empty) (term 5 empty))",
        |x: u8| x == 4 || x == 5
    );
    assert_eq!(all(again), [5]);
}

#[test]
fn running_out_of_fuel_is_no_answer() {
    spec! {
        rel looping(u8);
        looping(n) :- looping(n);
    }
    for message in [
        panic_message(|| holds!(looping(1))),
        panic_message(|| solve!(|n| looping(n)).fuel(50).next()),
        panic_message(|| solve!(|n| looping(n)).fuel(50).count()),
    ] {
        assert!(
            message.contains("fuel") && message.contains("looping"),
            "{message}"
        );
    }
    let long = vec![0u8; 100];
    assert_eq!(solve!(|xs| append(long, [], xs)).fuel(1000).count(), 1);
    assert!(panic_message(|| solve!(|xs| append(long, [], xs)).fuel(10).count()).contains("fuel"));
}
