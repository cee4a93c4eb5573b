//! Collections, against those of `std`.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use pbt_harness::Term;
use priority_queue::DoublePriorityQueue;
use proptest::collection::{btree_map, vec};
use proptest::prelude::{Just, Strategy, any, prop_oneof};
use serde_json::Value;

use crate::law::laws;

#[derive(Clone, Debug, Term)]
enum Op {
    Push(u8, i32),
    Change(u8, i32),
    Remove(u8),
    PopMin,
    PopMax,
}

fn op() -> impl Strategy<Value = Op> {
    prop_oneof![
        any::<(u8, i32)>().prop_map(|(item, priority)| Op::Push(item, priority)),
        any::<(u8, i32)>().prop_map(|(item, priority)| Op::Change(item, priority)),
        any::<u8>().prop_map(Op::Remove),
        Just(Op::PopMin),
        Just(Op::PopMax),
    ]
}

/// Whether the queue answers as the model does. Of equal priorities it may pop any.
fn apply(op: Op, queue: &mut DoublePriorityQueue<u8, i32>, model: &mut BTreeMap<u8, i32>) -> bool {
    let (wanted, popped): (Option<i32>, Option<(u8, i32)>) = match op {
        Op::Push(item, priority) => {
            return queue.push(item, priority) == model.insert(item, priority);
        }
        Op::Change(item, priority) => {
            let old: Option<i32> = model
                .get_mut(&item)
                .map(|old| std::mem::replace(old, priority));
            return queue.change_priority(&item, priority) == old;
        }
        Op::Remove(item) => return queue.remove(&item) == model.remove_entry(&item),
        Op::PopMin => (model.values().min().copied(), queue.pop_min()),
        Op::PopMax => (model.values().max().copied(), queue.pop_max()),
    };
    popped.map(|(_, priority)| priority) == wanted
        && popped.and_then(|(item, _)| model.remove(&item)) == wanted
}

#[derive(Clone, Debug, Term)]
enum Json {
    Null,
    Bool(bool),
    Number(i64),
    Text(String),
    Array(Vec<Json>),
    Object(BTreeMap<String, Json>),
}

impl Json {
    fn value(self) -> Value {
        match self {
            Json::Null => Value::Null,
            Json::Bool(truth) => truth.into(),
            Json::Number(number) => number.into(),
            Json::Text(text) => text.into(),
            Json::Array(items) => items.into_iter().map(Json::value).collect(),
            Json::Object(fields) => fields
                .into_iter()
                .map(|(key, it)| (key, it.value()))
                .collect(),
        }
    }
}

fn json() -> impl Strategy<Value = Json> {
    let scalar = prop_oneof![
        Just(Json::Null),
        any::<bool>().prop_map(Json::Bool),
        any::<i64>().prop_map(Json::Number),
        any::<String>().prop_map(Json::Text),
    ];
    scalar.prop_recursive(4, 64, 8, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..8).prop_map(Json::Array),
            btree_map(any::<String>(), inner, 0..8).prop_map(Json::Object),
        ]
    })
}

fn bits_and_span() -> impl Strategy<Value = (Vec<bool>, usize, usize)> {
    any::<Vec<bool>>()
        .prop_flat_map(|bits| (0..=bits.len(), 0..=bits.len(), Just(bits)))
        .prop_map(|(a, b, bits)| (bits, a.min(b), a.max(b)))
}

laws! {
    #[given(start <= end, end <= bits.len())]
    #[strategy(bits_and_span())]
    fn fixedbitset_counts_the_ones_in_a_range(bits: Vec<bool>, start: usize, end: usize) {
        let mut set: FixedBitSet = FixedBitSet::with_capacity(bits.len());
        bits.iter().enumerate().for_each(|(at, &bit)| set.set(at, bit));
        set.count_ones(start..end) == bits[start..end].iter().filter(|&&bit| bit).count()
    }

    #[given(start <= end)]
    #[strategy(any::<(BTreeMap<i32, u8>, i32, i32)>().prop_map(|(map, a, b)| (map, a.min(b), a.max(b))))]
    fn im_gives_the_entries_in_a_range(model: BTreeMap<i32, u8>, start: i32, end: i32) {
        let map: im::OrdMap<i32, u8> = model.clone().into_iter().collect();
        map.range(start..end).eq(model.range(start..end))
    }

    #[strategy((json(), json()))]
    fn json_patch_applies_its_own_diff(from: Json, to: Json) {
        let (mut from, to): (Value, Value) = (from.value(), to.value());
        let patch: json_patch::Patch = json_patch::diff(&from, &to);
        json_patch::patch(&mut from, &patch).is_ok() && from == to
    }

    #[strategy(vec(op(), 0..100))]
    fn priority_queue_follows_a_model(ops: Vec<Op>) {
        let (mut queue, mut model) = (DoublePriorityQueue::new(), BTreeMap::new());
        ops.into_iter().all(|op| apply(op, &mut queue, &mut model))
            && (0..model.len()).all(|_| apply(Op::PopMin, &mut queue, &mut model))
    }
}
