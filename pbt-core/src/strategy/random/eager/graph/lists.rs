//! What holds of all the open scalars of a list together: that they differ, or have a sum.

use super::{Graph, NONE, Vertex};
use crate::strategy::random::scalars::Scalars;
use crate::term::{Addr, Cell, Heap, Tag};
use crate::types::{Int, Interval, Ordinal};

/// The vertices of a list. `None` if an element has its value already.
fn vertices_of(heap: &Heap, list: Addr) -> Option<Vec<usize>> {
    let (mut found, mut rest): (Vec<usize>, Cell) = (Vec::new(), heap.load(list));
    while rest != Cell::NIL {
        let element: Cell = heap.arg(rest, 0);
        found.push(element.is(Tag::Name).then(|| element.addr().index())?);
        rest = heap.arg(rest, 1);
    }
    Some(found)
}

impl Vertex {
    fn keys(&self) -> [Int; 2] {
        let within: &Interval = &self.within;
        [within.key(within.low), within.key(within.high)]
    }
}

impl Graph {
    /// Tells each vertex which list of distinct scalars it is in. Fails if one is in two places.
    pub(super) fn find_distinct(&mut self, heap: &Heap) -> Option<()> {
        self.taken.clear();
        for (number, &list) in (0..).zip(&self.distinct) {
            for at in vertices_of(heap, list)? {
                let other: u32 = std::mem::replace(&mut self.vertices.items[at].list, number);
                (other == NONE).then_some(())?;
            }
        }
        Some(())
    }

    /// Leaves each integer of a list with a sum just one value. They are drawn in any order, each
    /// from what the others can still make up.
    pub(super) fn share_totals(&mut self, scalars: &mut Scalars, heap: &Heap) -> Option<()> {
        for &(list, total) in &self.totals {
            let mut shares: Vec<usize> = vertices_of(heap, list)?;
            scalars.shuffle(&mut shares);
            // What is left for the next share if all after it take their most, or their least.
            let [mut least, mut most]: [Int; 2] = [total.into(); 2];
            for &at in &shares {
                let [low, high]: [Int; 2] = self.vertices.items[at].keys();
                (least, most) = (least - high, most - low);
            }
            let is_fair: bool = scalars.shares_fairly();
            for (rest, &at) in (0..shares.len() as u32).rev().zip(&shares) {
                let vertex: &mut Vertex = &mut self.vertices.items[at];
                let ([low, high], whole): ([Int; 2], Interval) =
                    (vertex.keys(), vertex.bounds().within);
                let ends: [Int; 2] = [low.max(least + high), high.min(most + low)];
                (ends[0] <= ends[1]).then_some(())?;
                let within: Interval = Interval {
                    low: whole.ordinal(ends[0].as_i128()),
                    high: whole.ordinal(ends[1].as_i128()),
                    is_stated: whole.is_stated || ends[1] < high,
                    ..whole
                };
                let value: Ordinal = scalars.draw(&within, rest * u32::from(is_fair));
                (vertex.within.low, vertex.within.high) = (value, value);
                let share: Int = whole.key(value);
                (least, most) = (least + high - share, most + low - share);
            }
            // A list that is empty, or has one scalar twice, may still be off.
            let sum: Int = shares
                .iter()
                .map(|&at| self.vertices.items[at].keys()[0])
                .sum();
            (sum == total).then_some(())?;
        }
        Some(())
    }
}
