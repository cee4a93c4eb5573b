//! The scalars that are drawn before those below them: see [`is_hub`].

use super::{Edge, Graph, NONE, Vertex};
use crate::constraint::is_hub;
use crate::strategy::random::scalars::Scalars;
use crate::types::{Ordinal, Word};

impl Vertex {
    #[inline(always)]
    fn is_hub(&self) -> bool {
        is_hub(self.lessers, self.behind) && self.confined[1] && self.list == NONE
    }
}

#[inline(always)]
fn has_hub(vertices: &[Vertex], mut among: &[u32]) -> bool {
    while let [at, rest @ ..] = among {
        if vertices[*at as usize].is_hub() {
            return true;
        }
        among = rest;
    }
    false
}

impl Graph {
    /// Fixes each hub among the first so many of the order, which have none above them.
    #[inline]
    pub(super) fn draw_hubs<W: Word>(&mut self, greatest: usize, scalars: &mut Scalars) {
        let (vertices, edges): (&mut [Vertex], &[Edge]) =
            (&mut self.vertices.items, &self.edges.items);
        let order: &[u32] = self.order.as_slice();
        if !has_hub(vertices, &order[..greatest]) {
            return;
        }
        for &at in order.iter().rev() {
            let (mut low, mut behind): (W, u32) = (W::of(vertices[at as usize].within.low), 0);
            let mut next: u32 = vertices[at as usize].last_edge;
            while next != NONE {
                let edge: &Edge = &edges[next as usize];
                let below: &Vertex = &vertices[edge.lesser as usize];
                low = low.greater(W::of(below.within.low + edge.gap.ordinal()));
                (behind, next) = (behind.max(below.behind + 1), edge.previous);
            }
            let vertex: &mut Vertex = &mut vertices[at as usize];
            (vertex.within.low, vertex.behind) = (low.ordinal(), behind);
        }
        // Now the chains below them are known.
        if !has_hub(vertices, &order[..greatest]) {
            return;
        }
        for vertex in vertices[..self.vertices.len].iter_mut() {
            vertex.ahead = 0;
        }
        for (place, &at) in order.iter().enumerate() {
            let vertex: &mut Vertex = &mut vertices[at as usize];
            if place < greatest && vertex.is_hub() {
                let value: Ordinal = scalars.draw(&vertex.bounds().within, 0);
                (vertex.within.low, vertex.within.high) = (value, value);
            }
            let ((low, top), mut next): ((W, W), u32) = (vertex.within.ends(), vertex.last_edge);
            let ahead: u32 = vertex.ahead + u32::from(low < top);
            while next != NONE {
                let edge: &Edge = &edges[next as usize];
                let below: &mut Vertex = &mut vertices[edge.lesser as usize];
                let high: W = W::of(below.within.high).lesser(top - W::of(edge.gap.ordinal()));
                below.within.high = high.ordinal();
                (below.ahead, next) = (below.ahead.max(ahead), edge.previous);
            }
        }
    }
}
