use super::*;
use crate::constraint::{Domain, Monomial, SumIx};
use crate::term::{Addr, Scope};
use crate::types::{Scalar, Types};

const I32: Scalar = Scalar::Integer {
    signed: true,
    bits: 32,
};

/// A store with three variables.
struct Bench {
    heap: Heap,
    store: Store,
    sums: Vec<Sum>,
    base: Addr,
}

impl Bench {
    fn new() -> Self {
        let mut heap = Heap::default();
        let variables = [(); 3].map(|()| heap.variable(Scope::ROOT));
        let base = heap.allocate(3);
        (0..)
            .zip(variables)
            .for_each(|(at, it)| heap.init(base + at, it));
        Self {
            heap,
            store: Store::new(&Types::default()),
            sums: Vec::new(),
            base,
        }
    }

    /// Each term is a coefficient, and the variables that it multiplies.
    fn post(&mut self, terms: &[(i64, &[u32])], comparison: Comparison) {
        let monomials = terms.iter().map(|&(coefficient, factors)| Monomial {
            coefficient: coefficient.into(),
            factors: factors.to_vec(),
        });
        let index = SumIx::new(self.sums.len());
        (self.sums).push(Sum::new(monomials.collect(), comparison, I32, None));
        let posted = (self.store).post_sum(&mut self.heap, &self.sums, index, self.base);
        posted.expect("intervals alone find no contradiction");
        // Propagation would do some of the work that is under test.
        self.store.drop_pending();
    }

    fn variable(&self, at: u32) -> Cell {
        self.heap.load(self.base + at)
    }

    fn order(&mut self, lesser: u32, greater: u32, strict: bool, scalar: Scalar) {
        let order = Order {
            lesser: self.variable(lesser),
            greater: self.variable(greater),
            strict,
            scalar,
        };
        self.store.post_order(&mut self.heap, order).unwrap();
    }

    fn is_refuted(&mut self) -> bool {
        let is_refuted = self.store.check(&mut self.heap, &self.sums).is_none();
        assert_eq!(self.store.was_refuted(), is_refuted);
        is_refuted
    }

    /// The domain of the first variable after `project` or `confine`.
    fn after(&mut self, narrow: fn(&mut Store, &mut Heap, &[Sum], Cell) -> Option<()>) -> Domain {
        let variable = self.variable(0);
        narrow(&mut self.store, &mut self.heap, &self.sums, variable).unwrap();
        *self.store.domain_of(&self.heap, self.variable(0)).unwrap()
    }

    /// `x + y` and `x - y` both lie in the range.
    fn diamond(low: i64, high: i64) -> Self {
        let mut bench = Self::new();
        for sign in [1, -1] {
            bench.post(
                &[(1, &[0]), (sign, &[1]), (-high, &[])],
                Comparison::AtMostZero,
            );
            bench.post(
                &[(-1, &[0]), (-sign, &[1]), (low, &[])],
                Comparison::AtMostZero,
            );
        }
        bench
    }
}

#[test]
fn comparisons_and_sums_are_refuted_together() {
    for strict in [false, true] {
        let mut bench = Bench::new();
        bench.order(0, 1, strict, I32);
        bench.order(1, 2, false, I32);
        bench.post(&[(2, &[2]), (-1, &[0]), (-1, &[1])], Comparison::AtMostZero);
        assert_eq!(bench.is_refuted(), strict);
    }
}

#[test]
fn a_product_is_one_unknown_in_whatever_order_it_is_written() {
    for (factors, is_same) in [([1, 0], true), ([1, 1], false)] {
        let mut bench = Bench::new();
        bench.post(
            &[(1, &[0, 1]), (-1, &[2]), (1, &[])],
            Comparison::AtMostZero,
        );
        bench.post(&[(-1, &factors), (1, &[2])], Comparison::AtMostZero);
        assert_eq!(bench.is_refuted(), is_same);
    }
}

#[test]
fn of_floats_only_a_strict_cycle_is_refuted() {
    for strict in [false, true] {
        let mut bench = Bench::new();
        bench.order(0, 1, strict, Scalar::F64);
        bench.order(1, 0, false, Scalar::F64);
        assert_eq!(bench.is_refuted(), strict);
    }
}

#[test]
fn limits_that_the_rules_set_together_count_as_stated() {
    let domain = Bench::diamond(2, 9).after(Store::confine);
    assert_eq!(domain.limits, [2, 9].map(Int::from));
    assert!(domain.is_stated());
}

#[test]
fn the_limits_of_a_type_confine_nothing() {
    let mut bench = Bench::new();
    bench.post(&[(1, &[0]), (-1, &[1]), (5, &[])], Comparison::Zero);
    assert_eq!(bench.after(Store::confine).confined, [false; 2]);
}

#[test]
fn projection_narrows_a_variable_but_never_binds_it() {
    let limits = |low, high| Bench::diamond(low, high).after(Store::project).limits;
    assert_eq!(limits(2, 9), [2, 9].map(Int::from));
    assert_eq!(limits(4, 4), [4, 5].map(Int::from));
}
