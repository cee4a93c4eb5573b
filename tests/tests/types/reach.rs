//! A view or an invariant keeps neither large values nor the ends of a range from a default run.

use std::collections::{BTreeSet, BinaryHeap};
use std::num::NonZeroU32;
use std::time::Duration;

use pbt_harness::__private::{Overrides, Property};
use pbt_harness::prelude::*;
use pbt_harness::relations::{all, length, view};

#[derive(Debug, Term)]
#[term(view = u8, from = |n| (n <= 100).then_some(Self(n)), into = |it| it.0)]
struct Percent(u8);

#[derive(Clone, Debug, Term)]
#[term(view = Vec<Self>, from = |kids| (kids.len() != 1).then_some(Self(kids)))]
#[term(into = |it| it.0.clone())]
struct Rose(Vec<Rose>);

#[derive(Debug, Term)]
#[term(invariant = rises)]
struct Span {
    start: u32,
    end: u32,
}

#[derive(Debug, Term)]
#[term(invariant = counted)]
struct Index {
    keys: BTreeSet<u16>,
    count: usize,
    label: String,
}

#[derive(Debug, Term)]
#[term(invariant = divides_safely)]
enum Sum {
    Number(i8),
    Add(Box<Sum>, Box<Sum>, Box<Sum>),
    Divide(Box<Sum>, i8),
}

#[derive(Debug, Term)]
enum Exp {
    #[term(var)]
    Var(usize),
    Lam(#[term(binds)] Box<Exp>),
    At(Span, Percent, Box<Exp>),
}

spec! {
    rel rises(Span);
    rises(Span { start, end }) :- start < end;

    rel counted(Index);
    counted(Index { keys, count, label }) :-
        any(keys), let count = { keys.len() }, let label = { format!("{count} keys") };

    rel divides_safely(Sum);
    divides_safely(Sum::Number(_));
    divides_safely(Sum::Add(..));
    divides_safely(Sum::Divide(_, by)) :- by != 0;
}

impl Rose {
    fn size(&self) -> usize {
        assert_ne!(self.0.len(), 1);
        1 + self.0.iter().map(Self::size).sum::<usize>()
    }
}

impl Sum {
    fn size(&self) -> usize {
        match self {
            Self::Number(_) => 1,
            Self::Add(a, b, c) => a.size() + b.size() + c.size(),
            Self::Divide(sum, by) => {
                sum.size() + usize::from(by.unsigned_abs() / by.unsigned_abs())
            }
        }
    }
}

impl Exp {
    fn places_under_a_binder(&self, is_under: bool) -> usize {
        match self {
            Self::Var(_) => 0,
            Self::Lam(body) => body.places_under_a_binder(true),
            Self::At(span, share, inner) => {
                assert!(span.start < span.end && share.0 <= 100);
                usize::from(is_under) + inner.places_under_a_binder(is_under)
            }
        }
    }
}

/// Properties that fail only on a case of an ordinary size, and the test that each does.
macro_rules! refuted {
    ($($([$($option:tt)*])? $name:ident($value:ident: $ty:ty) $holds:block)*) => {$(
        mod $name {
            use super::*;

            #[pbt_property($($($option)*)?)]
            #[ignore]
            fn fails($value: $ty) -> bool $holds

            #[test]
            fn is_refuted() {
                let property = Property::find(concat!(module_path!(), "::fails")).unwrap();
                for seed in 1..=2 {
                    let outcome = property.run(&Overrides {
                        seed: Some(seed),
                        shrink_time: Some(Duration::from_millis(1)),
                        ..Overrides::default()
                    });
                    let report = outcome.report();
                    assert!(outcome.counterexample().is_some(), "{report}");
                    crate::running::assert_has(&report, "returned false");
                }
            }
        }
    )*};
}

refuted! {
    many_views(shares: Vec<Percent>) { shares.len() < 50 }
    the_last_view(share: Percent) { share.0 < 100 }
    many_constrained(lengths: Vec<(Duration, NonZeroU32)>) { lengths.len() < 50 }
    the_last_nanosecond(length: Duration) { length.subsec_nanos() < 999_999_999 }
    a_large_heap(heap: BinaryHeap<u32>) { heap.iter().collect::<BTreeSet<_>>().len() < 30 }
    a_heap_of_tuples(heap: BinaryHeap<(u8, String)>) { heap.len() < 15 }
    a_recursive_view(rose: Rose) { rose.size() < 15 }
    many_invariants(spans: Vec<Span>) { spans.len() < 50 }
    a_computed_field(index: Index) {
        assert_eq!(index.label, format!("{} keys", index.keys.len()));
        index.count < 20
    }
    a_recursive_invariant(sum: Sum) { sum.size() < 30 }
    under_a_binder(exp: Exp) { exp.places_under_a_binder(false) < 3 }
    [given = (length(spans, 40), all(|s: Span| s.start > 1_000, spans))]
    through_a_field(spans: Vec<Span>) {
        assert!(spans.iter().all(|span| (1_001..span.end).contains(&span.start)));
        spans.iter().all(|span| span.end - span.start < 1_000)
    }
    [given = (view(share, n), n % 50 == 49)]
    a_constraint_after_the_view(share: Percent) { share.0 < 99 }
}
