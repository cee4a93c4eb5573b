//! Sets of ranges, against the points that they cover.

use std::ops::RangeInclusive;

use ipnet::Ipv4Net;
use pbt_harness::relations::all;
use proptest::collection::vec;
use proptest::prelude::{Strategy, any};
use rangemap::RangeInclusiveMap;

use crate::law::laws;

/// The first and last key, and the value to insert, or `None` to remove them.
type Edit = (u8, u8, Option<bool>);

fn span() -> impl Strategy<Value = (u8, u8)> {
    any::<(u8, u8)>().prop_map(|(a, b)| (a.min(b), a.max(b)))
}

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let edit = (span(), any::<Option<bool>>());
    vec(
        edit.prop_map(|((first, last), value)| (first, last, value)),
        0..100,
    )
}

/// The longest runs of keys that have one value after the edits.
fn runs(edits: &[Edit]) -> Vec<(RangeInclusive<u8>, bool)> {
    let mut values: [Option<bool>; 256] = [None; 256];
    for &(first, last, value) in edits {
        values[first.into()..=last.into()].fill(value);
    }
    let entries: Vec<(u8, Option<bool>)> = (0..=u8::MAX).zip(values).collect();
    (entries.chunk_by(|a, b| a.1 == b.1))
        .filter_map(|run| Some((run[0].0..=run[run.len() - 1].0, run[0].1?)))
        .collect()
}

/// The addresses, as the fewest half-open ranges.
fn addresses(networks: &[Ipv4Net]) -> Vec<(u64, u64)> {
    let ends = |it: &Ipv4Net| [it.network(), it.broadcast()].map(|end| u64::from(end.to_bits()));
    let mut spans: Vec<[u64; 2]> = networks.iter().map(ends).collect();
    spans.sort_unstable();
    let mut merged: Vec<(u64, u64)> = Vec::new();
    for [first, last] in spans {
        match merged.last_mut() {
            Some((_, end)) if first <= *end => *end = (last + 1).max(*end),
            _ => merged.push((first, last + 1)),
        }
    }
    merged
}

laws! {
    #[given(all(|network: (u32, u8)| network.1 in 0..=32, networks))]
    #[strategy(vec((any::<u32>(), 0..=32u8), 0..100))]
    fn ipnet_aggregates_to_no_more_networks(networks: Vec<(u32, u8)>) {
        let network = |(address, prefix): (u32, u8)| Ipv4Net::new(address.into(), prefix).unwrap();
        let before: Vec<Ipv4Net> = networks.into_iter().map(network).collect();
        let after: Vec<Ipv4Net> = Ipv4Net::aggregate(&before);
        after.len() <= before.len() && addresses(&after) == addresses(&before)
    }

    #[given(all(|edit: Edit| edit.0 <= edit.1, edits))]
    #[strategy(edits())]
    fn rangemap_holds_the_runs_of_a_model(edits: Vec<Edit>) {
        let mut map: RangeInclusiveMap<u8, bool> = RangeInclusiveMap::new();
        for &(first, last, value) in &edits {
            match value {
                Some(value) => map.insert(first..=last, value),
                None => map.remove(first..=last),
            }
        }
        map.iter().map(|(keys, &value)| (keys.clone(), value)).eq(runs(&edits))
    }
}
