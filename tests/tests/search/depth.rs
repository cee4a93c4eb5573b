//! Deep proofs need no deep stack, and no more than linear time.

use pbt_harness::prelude::*;

use pbt_tests::on_stack;

const DEPTH: u32 = 100_000;

spec! {
    rel length(Vec<i64>, u32);
    length([], 0);
    length([_, ..rest], n) :- n > 0, length(rest, n - 1);

    rel rising(Vec<i64>);
    rising([]);
    rising([_]);
    rising([a, b, ..rest]) :- rising([b, ..rest]), a < b;

    rel copy(Vec<i64>, Vec<i64>);
    copy([], []);
    copy([x, ..xs], [x, ..ys]) :- forall |_name: bool| copy(xs, ys);
}

#[test]
fn checking() {
    on_stack(2 << 20, || {
        let mut list = Vec::from_iter(0..i64::from(DEPTH));
        assert!(holds!(length(list, DEPTH), rising(list)));
        assert!(solve!(|other| copy(list, other)).eq([list.clone()]));
        list[0] = 1;
        assert!(!holds!(rising(list)));
    });
}

#[test]
fn generating_and_certifying() {
    on_stack(2 << 20, || {
        let mut lists = generate!("height 100001", |list| (length(list, DEPTH), rising(list)));
        let list = lists.next().unwrap();
        assert!(list.len() == DEPTH as usize && list.is_sorted_by(|a, b| a < b));
        assert!(lists.certificate().unwrap().len() > DEPTH as usize);
    });
}
