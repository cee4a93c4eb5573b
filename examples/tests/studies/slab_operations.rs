//! Valid sequences of operations, from a state-transition relation, against `slab`.

use pbt_harness::prelude::*;
use pbt_harness::relations::{append, member, steps};
use slab::Slab;

/// Values are known by their number in order of insertion.
#[derive(Debug, Clone, Copy, Term)]
enum Op {
    Insert(u8),
    Get(usize),
    Remove(usize),
}
use Op::*;

#[derive(Debug, Term)]
struct State {
    inserted: usize,
    live: Vec<usize>,
}

spec! {
    /// Only a value that is still there may be read or removed.
    rel step(State, Op, State);
    step(State { inserted, live }, Insert(_), State { inserted: inserted + 1, live: [inserted, ..live] });
    step(state, Get(number), state) :- member(number, state.live);
    step(State { inserted, live }, Remove(number), State { inserted, live: left }) :-
        append(newer, [number, ..older], live), append(newer, older, left);

    rel valid(Vec<Op>);
    valid(ops) :- steps(step(..), State { inserted: 0, live: [] }, ops);
}

/// A slab that remembers its last lookup.
#[derive(Default)]
struct Cached {
    slab: Slab<u8>,
    last: Option<(usize, u8)>,
    /// The planted bug: `Slab` reuses the key of a removed value, so the cache goes stale.
    keeps_cache_on_remove: bool,
}

impl Cached {
    fn get(&mut self, key: usize) -> u8 {
        let hit = self.last.filter(|&(last, _)| last == key);
        self.last.insert(hit.unwrap_or((key, self.slab[key]))).1
    }

    fn remove(&mut self, key: usize) -> u8 {
        self.last = self.last.filter(|_| self.keeps_cache_on_remove);
        self.slab.remove(key)
    }

    fn agrees_with_a_model(mut self, ops: &[Op]) -> bool {
        let mut model: Vec<(usize, u8)> = Vec::new();
        ops.iter().all(|&op| match op {
            Insert(value) => {
                model.push((self.slab.insert(value), value));
                true
            }
            Get(number) => self.get(model[number].0) == model[number].1,
            Remove(number) => self.remove(model[number].0) == model[number].1,
        })
    }
}

#[pbt_property(given = valid(ops))]
fn the_slab_agrees_with_a_model(ops: Vec<Op>) -> bool {
    Cached::default().agrees_with_a_model(&ops)
}

#[pbt_property(given = valid(ops))]
#[should_panic(expected = "ops = [Insert(0), Get(0), Remove(0), Insert(1), Get(1)]")]
fn a_stale_cache_agrees_with_a_model(ops: Vec<Op>) -> bool {
    Cached {
        keeps_cache_on_remove: true,
        ..Cached::default()
    }
    .agrees_with_a_model(&ops)
}
