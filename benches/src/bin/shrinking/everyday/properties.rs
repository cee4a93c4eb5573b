//! False properties, each with its least counterexample. The relations are written as a user would.

use std::collections::{BTreeMap, BTreeSet};

use pbt_harness::prelude::*;
use pbt_harness::relations;

use super::timed;

#[derive(Debug, Term)]
struct Account {
    id: u32,
    name: String,
    is_active: bool,
}

#[derive(Clone, Copy, Debug, Term)]
enum Instruction {
    Skip,
    Load(usize),
    Xor(usize, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Term)]
enum Word {
    Low(u8),
    High(u8),
}

#[derive(Debug, Term)]
struct Processor {
    program: Vec<Instruction>,
    counter: usize,
    memory: Vec<Word>,
}
use {Instruction::*, Word::*};

spec! {
    rel long<T>(Vec<T>, usize);
    long([], 0);
    long([_, ..rest], n + 1) :- long(rest, n);

    rel every<T>(rel(T), Vec<T>);
    every(_, []);
    every(test, [x, ..rest]) :- test(x), every(test, rest);

    rel unique(Vec<u32>);
    unique([]);
    unique([x, ..rest]) :- every(|y| x != y, rest), unique(rest);

    rel rising(Vec<u32>);
    rising([]);
    rising([_]);
    rising([x, y, ..rest]) :- x < y, rising([y, ..rest]);

    rel item<T>(Vec<T>, usize, T);
    item([x, ..], 0, x);
    item([_, ..rest], i + 1, x) :- item(rest, i, x);

    rel addresses(Instruction, Vec<Word>);
    addresses(Skip, _);
    addresses(Load(a), memory) :- item(memory, a, _);
    addresses(Xor(a, b), memory) :- item(memory, a, _), item(memory, b, _);

    rel can_step(Processor);
    can_step(Processor { program, counter, memory }) :-
        item(program, counter, next), addresses(next, memory);

    rel same_low(Vec<Word>, Vec<Word>);
    same_low([], []);
    same_low([Low(x), ..left], [Low(x), ..right]) :- same_low(left, right);
    same_low([High(_), ..left], [High(_), ..right]) :- same_low(left, right);

    rel look_alike(Processor, Processor);
    look_alike(Processor { program, counter, memory: left }, Processor { program, counter, memory: right }) :-
        same_low(left, right);
}

/// Declares the properties, and lists their least counterexamples.
macro_rules! properties {
    ($($name:ident($($argument:ident: $ty:ty),+) [$($option:tt)*] $holds:block => $least:expr;)+) => {
        $(
            #[pbt_property($($option)*)]
            #[ignore = "fails, and the benchmark runs it by name"]
            fn $name($($argument: $ty),+) -> bool {
                timed($holds)
            }
        )+

        pub(super) fn smallest() -> Vec<(&'static str, String)> {
            vec![$((stringify!($name), $least.to_string())),+]
        }
    };
}

/// The text of so many zeros, and then these.
fn zeros(count: usize, last: &[u8]) -> String {
    format!("{:?}", [&vec![0; count], last].concat())
}

fn counting(end: u32) -> String {
    format!("{:?}", Vec::from_iter(0..end))
}

fn sum(bytes: &[u8]) -> u32 {
    bytes.iter().copied().map(u32::from).sum()
}

properties! {
    array_byte(page: [u8; 4096]) [cert = "random"] { page.iter().all(|&byte| byte < 200) }
        => zeros(4095, &[200]);
    array_fields(page: [u8; 4096]) [cert = "random"] { page[100] < 7 || page[3000] <= page[100] }
        => format!("{:?}", Vec::from_iter((0..4096).map(|at| match at { 100 => 7, 3000 => 8, _ => 0 })));
    array_sum(page: [u8; 4096]) [cert = "random"] { sum(&page) < 100 * 255 + 9 }
        => zeros(3995, &[&[9], &[255; 100][..]].concat());
    vector_bytes(page: Vec<u8>) [cert = "random", given = long(page, 4096)] {
        page.iter().filter(|&&byte| byte >= 100).count() < 3
    } => zeros(4093, &[100; 3]);
    payload_length(payload: Vec<u8>) [given = (n in 0..=65_535, long(payload, n))] { payload.len() < 32_768 }
        => zeros(32_768, &[]);
    payload_byte(payload: Vec<u8>, n: usize) [given = (n in 0..=65_535, long(payload, n))] {
        n < 20_000 || payload[n / 2] < 5
    } => format!("{:?}, 20000", Vec::from_iter((0..20_000).map(|at| if at == 10_000 { 5 } else { 0 })));
    bare_length(bytes: Vec<u8>) [] { bytes.len() < 256 } => zeros(256, &[]);
    unique_ids(ids: Vec<u32>) [given = unique(ids)] { ids.len() < 30 } => counting(30);
    distinct_ids(ids: Vec<u32>) [given = relations::distinct(ids)] { ids.len() < 30 } => counting(30);
    set_of_ids(ids: BTreeSet<u32>) [] { ids.len() < 30 } => format!("{:?}", BTreeSet::from_iter(0..30));
    many_names(names: Vec<String>) [given = (n in 0..=600, long(names, n))] {
        names.len() < 300 || names.iter().all(|name| name.chars().count() < 3)
    } => format!("{:?}", [&[""; 299][..], &["aaa"]].concat());
    two_accounts(accounts: Vec<Account>) [cert = "sized 3000..=4000"] {
        let is_odd = |it: &&Account| it.is_active && it.id > 9 && !it.name.is_empty();
        accounts.iter().filter(is_odd).count() < 2
    } => format!("[{0}, {0}]", r#"Account { id: 10, name: "a", is_active: true }"#);
    many_accounts(accounts: Vec<Account>) [given = long(accounts, 600)] {
        !accounts.iter().any(|it| it.is_active && it.id > 9 && !it.name.is_empty())
    } => format!(
        r#"[{}Account {{ id: 10, name: "a", is_active: true }}]"#,
        r#"Account { id: 0, name: "", is_active: false }, "#.repeat(599)
    );
    map_entries(map: BTreeMap<u16, String>) [] { map.len() < 17 }
        => format!("{:?}", BTreeMap::from_iter((0..17).map(|key| (key, ""))));
    matrix(rows: Vec<Vec<u8>>) [given = (h in 1..=12, w in 1..=12, long(rows, h), every(|row| long(row, w), rows))] {
        rows.len() < 3 || rows[0].len() < 2 || rows.iter().flatten().all(|&cell| cell < 50)
    } => "[[0, 0], [0, 0], [0, 50]]";
    leak(a: Processor, b: Processor) [given = (can_step(a), can_step(b), look_alike(a, b))] {
        match a.program[a.counter] {
            Xor(x, y) => a.memory[x] == b.memory[x] || matches!(a.memory[y], High(_)),
            _ => true,
        }
    } => [0, 1].map(|secret| format!(
        "Processor {{ program: [Xor(1, 0)], counter: 0, memory: [Low(0), High({secret})] }}"
    )).join(", ");
    sorted_item(keys: Vec<u32>, i: usize) [given = (item(keys, i, _), rising(keys))] {
        i < 5 || keys.len() - i <= 5
    } => format!("{}, 5", counting(11));
    two_columns(ids: Vec<u16>, names: Vec<String>, i: usize) [
        cert = "sized 200..=400", given = (long(ids, n), long(names, n), item(ids, i, _), item(names, i, _))
    ] { ids[i] < 10 || names[i].is_empty() } => r#"[10], ["a"], 0"#;
    bounded_index(bytes: Vec<u8>, i: usize) [given = (long(bytes, n), n in 1..=2000, i < n), cert = "sized 1000..=2000"] {
        bytes[i] < 100
    } => "[100], 0";
    slice(bytes: Vec<u8>, start: usize, count: usize) [
        cert = "sized 300..=600", given = (long(bytes, n), start + count <= n)
    ] { bytes[start..start + count].iter().filter(|&&byte| byte >= 100).count() < 2 } => "[100, 100], 0, 2";
    edges(nodes: Vec<u8>, edges: Vec<(usize, usize)>) [
        cert = "sized 200..=400", given = (long(nodes, n), every(|edge| exists |a, b| (edge == (a, b), a < n, b < n), edges))
    ] { edges.iter().all(|&(from, to)| nodes[from] < 100 || nodes[to] != 0) } => "[0, 100], [(1, 0)]";
}
