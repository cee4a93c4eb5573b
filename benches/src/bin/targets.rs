//! Prints how many cases it takes to refute a bound, with `target!` on its measure and without.

use std::collections::VecDeque;
use std::process::ExitCode;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use pbt_benches::median;
use pbt_benches::table::Table;
use pbt_benches::workloads::stlc::{Expr, typed};
use pbt_harness::__private::{Outcome, Overrides, Property, Verdict};
use pbt_harness::prelude::*;
use pbt_harness::relations::{all, distinct, length, rising, steps};
use pbt_harness::target;

const PROBLEMS: [&str; 7] = [
    "quicksort",
    "probes",
    "route",
    "treap",
    "paging",
    "fragments",
    "calls",
];
const COLUMNS: [&str; 2] = ["targeted", "blind"];
const USAGE: &str = "usage: targets [PROBLEM]... [COLUMN] [MOST CASES]";
const SEEDS: u64 = 5;
const MOST_CASES: u64 = 50_000;

static IS_TARGETED: AtomicBool = AtomicBool::new(false);

fn stays_below(measure: usize, bound: usize) -> bool {
    if IS_TARGETED.load(Ordering::Relaxed) {
        target!(measure);
    }
    measure < bound
}

/// Quicksort by the median of three, on 32 different numbers, makes under 200 comparisons.
#[pbt_property(given = (length(xs, 32), distinct(xs)))]
fn quicksort(xs: Vec<u16>) -> bool {
    stays_below(comparisons(&xs), 200)
}

fn comparisons(xs: &[u16]) -> usize {
    let [first, .., last] = *xs else {
        return 0;
    };
    let pivot: u16 = median(&[first, xs[xs.len() / 2], last]).unwrap_or(first);
    let (low, high): (Vec<u16>, Vec<u16>) =
        (xs.iter().filter(|&&x| x != pivot)).partition(|&&x| x < pivot);
    xs.len() - 1 + comparisons(&low) + comparisons(&high)
}

fn hash(key: u32) -> u32 {
    let mixed: u32 = (key ^ key >> 16).wrapping_mul(0x85eb_ca6b);
    (mixed ^ mixed >> 13).wrapping_mul(0xc2b2_ae35)
}

/// With up to 40 keys in 128 slots, linear probing passes under 24 slots for any key.
#[pbt_property(given = (n in 0..=40, length(keys, n), distinct(keys)))]
fn probes(keys: Vec<u32>) -> bool {
    let mut is_taken: [bool; 128] = [false; 128];
    let insert = |key: u32| {
        let home: usize = (hash(key) >> 25) as usize;
        let passed: usize = (home..).take_while(|slot| is_taken[slot % 128]).count();
        is_taken[(home + passed) % 128] = true;
        passed
    };
    stays_below(keys.into_iter().map(insert).max().unwrap_or(0), 24)
}

/// Among 32 towns, the shortest route from the first to any other has under 22 roads.
#[pbt_property(given = all(|road| exists |a, b| (road == (a, b), a in 0..32, b in 0..32), roads))]
fn route(roads: Vec<(u8, u8)>) -> bool {
    let mut distances: [Option<usize>; 32] = [None; 32];
    let mut pending: VecDeque<(u8, usize)> = VecDeque::from([(0, 0)]);
    while let Some((town, distance)) = pending.pop_front() {
        if distances[usize::from(town)].is_none() {
            distances[usize::from(town)] = Some(distance);
            let ways = roads.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
            pending.extend(
                ways.filter(|way| way.0 == town)
                    .map(|way| (way.1, distance + 1)),
            );
        }
    }
    stays_below(distances.into_iter().flatten().max().unwrap_or(0), 22)
}

/// A treap of up to 48 keys, whose priorities are hashes, is under 26 levels deep.
#[pbt_property(given = (n in 0..=48, length(keys, n), rising(keys)))]
fn treap(keys: Vec<u32>) -> bool {
    stays_below(depth(&keys), 26)
}

fn depth(keys: &[u32]) -> usize {
    let root: Option<usize> = (0..keys.len()).max_by_key(|&at| hash(keys[at]));
    root.map_or(0, |at| 1 + depth(&keys[..at]).max(depth(&keys[at + 1..])))
}

/// Over up to 100 uses of 6 pages, a fourth frame costs a first-in cache under 10 more faults.
#[pbt_property(given = (n in 0..=100, length(pages, n), all(|page| page < 6, pages)))]
fn paging(pages: Vec<u8>) -> bool {
    let faults = |frames: usize| {
        let mut loaded: Vec<u8> = Vec::new();
        for page in &pages {
            if !loaded[loaded.len().saturating_sub(frames)..].contains(page) {
                loaded.push(*page);
            }
        }
        loaded.len()
    };
    stays_below(faults(4).saturating_sub(faults(3)), 10)
}

#[derive(Debug, Term)]
enum Request {
    Allocate(usize),
    Free(usize),
}

spec! {
    /// The state is the number of live blocks.
    rel legal(usize, Request, usize);
    legal(live, Request::Allocate(size), live + 1) :- size in 1..=64;
    legal(live, Request::Free(nth), live - 1) :- nth < live;
}

/// A first-fit heap stays under 275% of the most bytes that were ever live.
#[pbt_property(given = steps(legal(..), 0, requests))]
fn fragments(requests: Vec<Request>) -> bool {
    // The start and end of each live block, in order.
    let mut blocks: Vec<(usize, usize)> = Vec::new();
    let (mut top, mut peak): (usize, usize) = (0, 1);
    for request in requests {
        match request {
            Request::Free(nth) => _ = blocks.remove(nth),
            Request::Allocate(size) => {
                let start = |at: usize| at.checked_sub(1).map_or(0, |before| blocks[before].1);
                let gap: Option<usize> =
                    (0..blocks.len()).find(|&at| start(at) + size <= blocks[at].0);
                let at: usize = gap.unwrap_or(blocks.len());
                blocks.insert(at, (start(at), start(at) + size));
                top = top.max(blocks[at].1);
                peak = peak.max(blocks.iter().map(|block| block.1 - block.0).sum());
            }
        }
    }
    stays_below(100 * top / peak, 275)
}

/// A simply typed program of up to 60 nodes makes under 40 calls.
#[pbt_property(given = typed(program, _))]
fn calls(program: Expr) -> bool {
    let mut count: usize = 0;
    if size(&program) <= 60 {
        evaluate(&program, &[], &mut count);
    }
    stays_below(count, 40)
}

fn size(expr: &Expr) -> usize {
    match expr {
        Expr::Var(_) | Expr::Bool(_) => 1,
        Expr::Abs(_, body) => 1 + size(body),
        Expr::App(function, argument) => 1 + size(function) + size(argument),
    }
}

/// A value, and the scope that it was made in.
struct Closure<'a>(&'a Expr, Vec<Rc<Closure<'a>>>);

fn evaluate<'a>(expr: &'a Expr, scope: &[Rc<Closure<'a>>], calls: &mut usize) -> Rc<Closure<'a>> {
    match expr {
        Expr::Var(index) => Rc::clone(&scope[scope.len() - 1 - *index as usize]),
        Expr::Bool(_) | Expr::Abs(..) => Rc::new(Closure(expr, scope.to_vec())),
        Expr::App(function, argument) => {
            let [function, argument] = [function, argument].map(|it| evaluate(it, scope, calls));
            *calls += 1;
            match &*function {
                // Past any bound that is claimed, the count no longer matters.
                _ if *calls > 1_000 => argument,
                Closure(Expr::Abs(_, body), scope) => {
                    evaluate(body, &[scope, &[argument][..]].concat(), calls)
                }
                _ => unreachable!("the program is well typed"),
            }
        }
    }
}

/// The cases up to a failure, or `u64::MAX` if there is none.
fn cases(name: &str, seed: u64, most: u64) -> u64 {
    let property: &Property = Property::find(name).expect("each problem is a property");
    let outcome: Outcome = property.run(&Overrides {
        seed: Some(seed),
        cases: Some(most),
        shrink_time: Some(Duration::ZERO),
        ..Overrides::default()
    });
    match outcome.verdict {
        Verdict::Counterexample(_) => outcome.counts.cases,
        Verdict::Passed(_) => {
            eprintln!("{}", outcome.report());
            u64::MAX
        }
        Verdict::Error(_) => panic!("{}", outcome.report()),
    }
}

fn cell(name: &str, most: u64) -> String {
    let counts: Vec<u64> = (1..=SEEDS).map(|seed| cases(name, seed, most)).collect();
    let show = |&count: &u64| match count {
        u64::MAX => "miss".to_owned(),
        _ => count.to_string(),
    };
    let each: Vec<String> = counts.iter().map(show).collect();
    let middle: u64 = median(&counts).unwrap_or(u64::MAX);
    format!("{} ({})", show(&middle), each.join(" "))
}

fn main() -> ExitCode {
    let (mut words, mut most): (Vec<String>, Option<u64>) = (Vec::new(), None);
    for word in std::env::args().skip(1) {
        match word.parse() {
            Ok(number @ 1..) => most = Some(number),
            _ if PROBLEMS.contains(&&*word) || COLUMNS.contains(&&*word) => words.push(word),
            _ => {
                eprintln!("`{word}` is none of {PROBLEMS:?} or {COLUMNS:?}\n{USAGE}");
                return ExitCode::from(2);
            }
        }
    }
    let chosen = |all: &[&'static str]| -> Vec<&'static str> {
        let mut named: Vec<&str> = all.to_vec();
        named.retain(|name| words.iter().any(|word| word == name));
        if named.is_empty() {
            all.to_vec()
        } else {
            named
        }
    };
    let columns: Vec<&str> = chosen(&COLUMNS);
    let mut table: Table = Table::new(["cases: median (each seed)"].iter().chain(&columns));
    for name in chosen(&PROBLEMS) {
        let cells = columns.iter().map(|&column| {
            IS_TARGETED.store(column == COLUMNS[0], Ordering::Relaxed);
            cell(name, most.unwrap_or(MOST_CASES))
        });
        table.row([name.to_owned()].into_iter().chain(cells));
    }
    println!("{table}");
    ExitCode::SUCCESS
}
