//! Each recipe, with what makes a case valid, what shows its bug, and the smallest such case.

use std::collections::{BTreeMap, BTreeSet};

use pbt_harness::prelude::*;
use pbt_harness::relations::*;

use super::{Judgement, Recipe};

macro_rules! recipes {
    ($($name:ident($($argument:ident: $ty:ty),+) given $given:tt $judge:block)+) => {
        pub static RECIPES: &[Recipe] = &[$(Recipe { name: stringify!($name), given: stringify!($given) }),+];
        $(
            #[pbt_property(given = $given)]
            fn $name($($argument: $ty),+) -> bool {
                let (is_valid, shows_the_bug, is_smallest): (bool, bool, bool) = $judge;
                Judgement { is_valid, shows_the_bug, is_smallest }.passes()
            }
        )+
    };
}

#[derive(Debug, Term)]
struct Order {
    user: u32,
    cents: u64,
}

#[derive(Debug, Term)]
enum Op {
    Deposit(u32),
    Withdraw(u32),
}

#[derive(Debug, Default, Term)]
struct Account {
    balance: u32,
}

impl Account {
    fn after(&self, op: &Op) -> Option<Self> {
        let balance: u32 = match *op {
            Op::Deposit(amount) => self.balance.checked_add(amount)?,
            Op::Withdraw(amount) => self.balance.checked_sub(amount)?,
        };
        Some(Self { balance })
    }
}

spec! {
    rel spanning(usize, Vec<(usize, usize)>);
    spanning(1, []);
    spanning(n + 1, [(old, n), ..edges]) :- old < n, spanning(n, edges);

    rel days(u32, u32, u32);
    days(_, month, 30 + (month + month / 8) % 2) :- month != 2;
    days(year, 2, 29) :- year % 4 == 0, (year % 100 != 0 || year % 400 == 0);
    days(year, 2, 28) :- not(days(year, 2, 29));

    rel frame(Vec<u8>);
    frame([size, ..payload]) :- size in 0..=255, length(payload, size);

    rel legal(Account, Op, Account);
    legal(account, op, next) :- any(op), let Some(next) = { account.after(op) };
}

recipes! {
    // The 21st id spills out of an inline array.
    distinct_ids(ids: Vec<u32>)
    given (distinct(ids), all(|id| id in 1..10_000, ids)) {
        let set: BTreeSet<u32> = ids.iter().copied().collect();
        let is_valid: bool = set.len() == ids.len() && set.iter().all(|id| (1..10_000).contains(id));
        (is_valid, ids.len() > 20, set.into_iter().eq(1..=21))
    }

    // A third order is lost, for any user but the first five.
    foreign_keys(users: Vec<u32>, orders: Vec<Order>)
    given (distinct(users), all(|order| member(order.user, users), orders)) {
        let count = |user: &u32| orders.iter().filter(|order| order.user == *user).count();
        let is_valid: bool = BTreeSet::from_iter(&users).len() == users.len()
            && orders.iter().all(|order| users.contains(&order.user));
        let is_smallest: bool = users.iter().max() == Some(&5)
            && orders.len() == 3
            && orders.iter().all(|order| order.cents == 0);
        (is_valid, users.iter().skip(5).any(|user| count(user) >= 3), is_smallest)
    }

    // A scheduler gives up on a chain of four dependencies.
    dag(n: usize, edges: Vec<(usize, usize)>)
    given (n in 1..=30, all(|edge| (edge.0 < edge.1, edge.1 < n), edges)) {
        let mut depths: [usize; 30] = [0; 30];
        for (from, to) in BTreeSet::from_iter(edges.iter().copied()) {
            depths[to] = depths[to].max(depths[from] + 1);
        }
        let is_valid: bool = n <= 30 && edges.iter().all(|&(from, to)| from < to && to < n);
        (is_valid, depths.iter().any(|&depth| depth >= 4), (n, edges.len()) == (5, 4))
    }

    // A broadcast from node 0 dies after four hops.
    connected_graph(n: usize, edges: Vec<(usize, usize)>)
    given (n in 1..=30, spanning(n, tree), all(|edge| (edge.0 < n, edge.1 < n), more), append(tree, more, edges)) {
        let (reached, hops): (usize, usize) = flood(&edges);
        (reached == n && edges.iter().all(|&(a, b)| a.max(b) < n), hops > 4, (n, edges.len()) == (6, 5))
    }

    // A diff overflows when eight positions differ.
    a_permutation(before: Vec<u32>, after: Vec<u32>)
    given (permutation(before, after)) {
        let [mut first, mut second]: [Vec<u32>; 2] = [before.clone(), after.clone()];
        first.sort_unstable();
        second.sort_unstable();
        let moved: usize = before.iter().zip(&after).filter(|(a, b)| a != b).count();
        (first == second, moved >= 8, first == [0, 0, 0, 0, 1, 1, 1, 1])
    }

    // A blocked transpose forgets the corner beyond 8 rows and 12 columns.
    matrix(rows: Vec<Vec<i32>>)
    given (rows.len() in 1..=20, width in 1..=20, all(|row| length(row, width), rows)) {
        let is_valid: bool = (1..=20).contains(&rows.len())
            && (1..=20).contains(&rows[0].len())
            && rows.iter().all(|row| row.len() == rows[0].len());
        let is_lost: bool = rows.iter().skip(8).flat_map(|row| row.iter().skip(12)).any(|&cell| cell != 0);
        let cells: Vec<i32> = rows.concat();
        (is_valid, is_lost, cells.split_last() == Some((&1, &[0; 9 * 13 - 1])))
    }

    // Touching intervals are merged, once there are six.
    disjoint_intervals(spans: Vec<(u32, u32)>)
    given (all(|span| span.0 < span.1, spans), adjacent(|a, b| a.1 <= b.0, spans)) {
        let ends = spans.iter().flat_map(|&(start, end)| [start, end]);
        let is_valid: bool = ends.is_sorted() && spans.iter().all(|(start, end)| start != end);
        let touches: bool = spans.windows(2).any(|pair| pair[0].1 == pair[1].0);
        (is_valid, spans.len() >= 6 && touches, spans.iter().copied().eq((0..6).zip(1..)))
    }

    // Rounding loses a cent among seven shares or more, if none has a majority.
    amounts_with_a_total(shares: Vec<u32>)
    given (all(|share| share > 0, shares), sum(shares, 10_000)) {
        let is_valid: bool = !shares.contains(&0) && shares.iter().map(|&it| u64::from(it)).sum::<u64>() == 10_000;
        let is_smallest: bool = shares.len() == 7 && shares.iter().filter(|&&share| share == 1).count() == 5;
        (is_valid, shares.len() >= 7 && shares.iter().all(|&share| share <= 5_000), is_smallest)
    }

    // A table of leap years ends in 2100.
    calendar_date(year: u32, month: u32, day: u32)
    given (year in 1600..=2400, month in 1..=12, days(year, month, last), day in 1..=last) {
        let is_leap: bool = year.is_multiple_of(if year.is_multiple_of(100) { 400 } else { 4 });
        let lengths: [u32; 12] = [31, 28 + u32::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
        let is_valid: bool = (1600..=2400).contains(&year) && (1..=lengths[month as usize - 1]).contains(&day);
        (is_valid, year > 2100 && (month, day) == (2, 29), year == 2104)
    }

    // A page number is kept in 32 bits.
    page_address(address: u64)
    given (address % 4096 == 0) {
        (address.trailing_zeros() >= 12, address >> 44 != 0, address == 1 << 44)
    }

    // For large alignments an address is kept in 32 bits.
    aligned_address(align: u64, address: u64)
    given (shift in 0..=12, align == 1 << shift, address % align == 0) {
        let is_valid: bool = align.is_power_of_two() && align <= 4096 && address.is_multiple_of(align);
        (is_valid, align >= 64 && address >> 32 != 0, (align, address) == (64, 1 << 32))
    }

    // After the first frame, a length is read as signed.
    length_prefixed_frames(stream: Vec<u8>)
    given (all(frame(..), frames), concat(frames, stream)) {
        let (mut at, mut is_misread): (usize, bool) = (0, false);
        while let Some(&length) = stream.get(at) {
            is_misread |= at > 0 && length >= 128;
            at += 1 + usize::from(length);
        }
        (at == stream.len(), is_misread, stream == [&[0, 128][..], &[0; 128]].concat())
    }

    // A tag is cut off a long name, at a subdomain.
    email_address(address: String)
    given (matches(address, r"[a-z0-9._+]{1,20}@[a-z]{1,12}(\.[a-z]{2,6}){1,3}")) {
        let (name, host): (&str, &str) = address.split_once('@').unwrap_or_default();
        let labels: Vec<&str> = host.split('.').collect();
        let is_valid: bool = (1..=20).contains(&name.len())
            && name.chars().all(|c| matches!(c, 'a'..='z' | '0'..='9' | '.' | '_' | '+'))
            && (2..=4).contains(&labels.len())
            && is_word(labels[0], 1, 12)
            && labels[1..].iter().all(|label| is_word(label, 2, 6));
        let is_smallest: bool = address.replacen('+', "", 1) == "aaaaaaaaaaaa@a.aa.aa";
        (is_valid, name.len() > 12 && name.contains('+') && labels.len() > 2, is_smallest)
    }

    // A key three levels deep is dropped from a map of five or more.
    config_map(config: BTreeMap<String, u16>)
    given (all(|pair: (String, u16)| matches(pair.0, r"[a-z]{1,8}(\.[a-z]{1,8}){0,3}"), pairs), let config = { BTreeMap::from_iter(pairs.clone()) }) {
        let depths = config.keys().map(|key| key.split('.').count());
        let is_valid: bool = depths.clone().all(|depth| depth <= 4)
            && config.keys().flat_map(|key| key.split('.')).all(|part| is_word(part, 1, 8));
        let is_smallest: bool = config.keys().map(String::len).sum::<usize>() == 9 && config.values().all(|&it| it == 0);
        (is_valid, config.len() >= 5 && depths.max() >= Some(3), is_smallest)
    }

    // The fourth withdrawal of any money is charged twice.
    operations_on_a_model(ops: Vec<Op>)
    given (let empty = { Account::default() }, steps(legal(..), empty, ops)) {
        let changes = ops.iter().map(|op| match *op {
            Op::Deposit(amount) => i64::from(amount),
            Op::Withdraw(amount) => -i64::from(amount),
        });
        let mut balance: i64 = 0;
        let is_valid: bool = changes.clone().all(|change| {
            balance += change;
            u32::try_from(balance).is_ok()
        });
        (is_valid, changes.clone().filter(|&change| change < 0).count() >= 4, changes.eq([4, -1, -1, -1, -1]))
    }
}

fn is_word(text: &str, least: usize, most: usize) -> bool {
    (least..=most).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_lowercase())
}

/// How many of at most 64 nodes can be reached from node 0, and the hops to the farthest.
fn flood(edges: &[(usize, usize)]) -> (usize, usize) {
    let (mut reached, mut hops): (u64, usize) = (1, 0);
    loop {
        let ends = edges.iter().map(|&(a, b)| (1 << a) | (1 << b));
        let next: u64 = ends
            .filter(|ends| ends & reached != 0)
            .fold(reached, |all, ends: u64| all | ends);
        if next == reached {
            return (reached.count_ones() as usize, hops);
        }
        (reached, hops) = (next, hops + 1);
    }
}
