//! Claims about sequences of operations, each of which must be legal after those before it.

use std::collections::{BTreeSet, HashSet};
use std::fmt::Debug;

use pbt_harness::prelude::*;
use proptest::collection::vec;
use proptest::prelude::{Just, Strategy};
use proptest::prop_oneof;

use crate::claim::{arbitrary, claims};
use StackOp::*;

#[derive(Debug, Clone, Copy, Term)]
enum StockOp {
    /// Shelves are numbered in the order in which they are built.
    Build(u32),
    Put(u32, u64),
    Take(u32, u64),
}

#[derive(Debug, Clone, Copy, PartialEq, Term)]
enum StackOp {
    Push(u8),
    Pop,
    Swap,
    Add,
}

#[derive(Debug, Clone, Copy, Term)]
enum FileOp {
    Create(u16),
    Write(u16, u8),
    Remove(u16),
}

fn stock_after(shelves: &[u64], op: &StockOp) -> Option<Vec<u64>> {
    let mut shelves: Vec<u64> = shelves.to_vec();
    match *op {
        StockOp::Build(shelf) => (shelf as usize == shelves.len()).then(|| shelves.push(0))?,
        StockOp::Put(shelf, items) => {
            let held: &mut u64 = shelves.get_mut(shelf as usize)?;
            *held = held.checked_add(items)?;
        }
        StockOp::Take(shelf, items) => {
            let held: &mut u64 = shelves.get_mut(shelf as usize)?;
            *held = held.checked_sub(items)?;
        }
    }
    Some(shelves)
}

fn height_after(height: &u32, op: &StackOp) -> Option<u32> {
    match op {
        Push(_) => Some(height + 1),
        Pop => height.checked_sub(1),
        Swap => (*height >= 2).then_some(*height),
        Add => (*height >= 2).then(|| height - 1),
    }
}

fn files_after(files: &BTreeSet<u16>, op: &FileOp) -> Option<BTreeSet<u16>> {
    let mut files: BTreeSet<u16> = files.clone();
    let is_legal: bool = match op {
        FileOp::Create(id) => files.insert(*id),
        FileOp::Write(id, _) => files.contains(id),
        FileOp::Remove(id) => files.remove(id),
    };
    is_legal.then_some(files)
}

spec! {
    rel stocking(Vec<u64>, Vec<StockOp>);
    stocking(_, []);
    stocking(shelves, [op, ..later]) :-
        any(op), let Some(changed) = { stock_after(shelves, op) }, stocking(changed, later);

    rel effect(u32, StackOp, u32);
    effect(n, Push(_), n + 1);
    effect(n + 1, Pop, n);
    effect(n, Swap, n) :- n >= 2;
    effect(n + 2, Add, n + 1);

    rel program(u32, Vec<StackOp>);
    program(_, []);
    program(n, [op, ..ops]) :- effect(n, op, m), program(m, ops);

    rel file_script(BTreeSet<u16>, Vec<FileOp>);
    file_script(_, []);
    file_script(files, [op, ..ops]) :- let Some(next) = { files_after(files, op) }, file_script(next, ops);
}

/// Draws operations, and leaves out those that are not legal where they stand.
fn legal<State: Default, Op: Debug>(
    op: impl Strategy<Value = Op>,
    after: fn(&State, &Op) -> Option<State>,
) -> impl Strategy<Value = Vec<Op>> {
    vec(op, 0..100).prop_map(move |mut ops| {
        let mut state: State = State::default();
        ops.retain(|op| after(&state, op).map(|next| state = next).is_some());
        ops
    })
}

fn stock_op() -> impl Strategy<Value = StockOp> {
    prop_oneof![
        (0..8u32).prop_map(StockOp::Build),
        (0..8u32, arbitrary()).prop_map(|(shelf, items)| StockOp::Put(shelf, items)),
        (0..8u32, arbitrary()).prop_map(|(shelf, items)| StockOp::Take(shelf, items)),
    ]
}

fn stack_op() -> impl Strategy<Value = StackOp> {
    prop_oneof![arbitrary().prop_map(Push), Just(Pop), Just(Swap), Just(Add)]
}

fn file_op() -> impl Strategy<Value = FileOp> {
    prop_oneof![
        (0..32u16).prop_map(FileOp::Create),
        (0..32u16, arbitrary()).prop_map(|(id, byte)| FileOp::Write(id, byte)),
        (0..32u16).prop_map(FileOp::Remove),
    ]
}

claims! {
    #[given(let bare = { Vec::<u64>::new() }, stocking(bare, ops))]
    #[strategy(legal(stock_op(), |shelves: &Vec<u64>, op| stock_after(shelves, op)))]
    fn stock_is_taken_at_most_once(ops: Vec<StockOp>) {
        ops.iter().filter(|op| matches!(op, StockOp::Take(_, items) if *items > 0)).count() <= 1
    }

    #[given(program(0, ops))]
    #[strategy(legal(stack_op(), height_after))]
    fn a_program_adds_under_five_times(ops: Vec<StackOp>) {
        ops.iter().filter(|&&op| op == Add).count() < 5 || !ops.contains(&Swap)
    }

    #[given(let none = { BTreeSet::<u16>::new() }, file_script(none, ops))]
    #[strategy(legal(file_op(), files_after))]
    fn no_large_file_is_removed_and_made_again(ops: Vec<FileOp>) {
        let mut removed: HashSet<u16> = HashSet::new();
        ops.iter().all(|op| match *op {
            FileOp::Remove(id) => {
                removed.insert(id);
                true
            }
            FileOp::Write(id, _) => id < 10 || !removed.contains(&id),
            FileOp::Create(_) => true,
        })
    }
}
