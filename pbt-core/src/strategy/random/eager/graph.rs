//! The open scalars of an eager draw, and the comparisons between them. They get their values as in
//! `constraint/sample.rs`: from the least up, once each upper limit leaves room for those above.

mod hubs;
mod lists;

use super::pile::Pile;
use crate::hash::QuickSet;
use crate::machine::Sampler;
use crate::modes::Bounds;
use crate::params::MOST_LIMIT_LEVELS;
use crate::strategy::random::scalars::Scalars;
use crate::term::{Addr, Cell, Heap, Tag};
use crate::types::{Interval, Ordinal, Scalar, Word};

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    /// Once it is drawn, the low end is its value.
    within: Interval,
    confined: [bool; 2],
    pub(super) home: Addr,
    /// The latest edge to a lesser one.
    last_edge: u32,
    /// The greater ones that are not yet in the order.
    unplaced: u32,
    /// The longest chain of greater ones.
    ahead: u32,
    /// The longest chain of lesser ones, once hubs have been looked for, and how many lie right below.
    behind: u32,
    lessers: u32,
    /// The list of distinct scalars that it is in.
    list: u32,
}

#[derive(Clone, Copy)]
struct Edge {
    lesser: u32,
    greater: u32,
    /// The edge before it from the same vertex.
    previous: u32,
    gap: u64,
}

#[derive(Default)]
pub(super) struct Graph {
    pub(super) vertices: Pile<Vertex>,
    edges: Pile<Edge>,
    /// Those that are not free, each after all that are greater.
    order: Pile<u32>,
    /// Those that nothing but their type limits.
    free: Pile<u32>,
    /// How many scalars with no constraint have been drawn on the spot.
    pub(super) drawn_free: usize,
    /// The lists whose scalars must all differ, and the values that each has so far.
    pub(super) distinct: Vec<Addr>,
    taken: QuickSet<(u32, Ordinal)>,
    /// The lists whose integers must have these sums.
    pub(super) totals: Vec<(Addr, i128)>,
}

impl Graph {
    pub(super) fn clear(&mut self) {
        (self.vertices.len, self.edges.len, self.drawn_free) = (0, 0, 0);
        self.distinct.clear();
        self.totals.clear();
    }

    #[inline(always)]
    pub(super) fn add(&mut self, heap: &mut Heap, home: Addr, bounds: &Bounds) -> usize {
        let Bounds { within, confined } = bounds;
        // Until it has a value, a scalar's cell names its vertex.
        heap.init(
            home,
            Cell::pointer(Tag::Name, Addr(self.vertices.len as u32)),
        );
        self.vertices.push_with(|| Vertex {
            within: *within,
            confined: *confined,
            home,
            last_edge: NONE,
            unplaced: 0,
            ahead: 0,
            behind: 0,
            lessers: 0,
            list: NONE,
        });
        self.vertices.len - 1
    }

    /// The vertex of the scalar at `place`. One that has its value gets a vertex with just that.
    pub(super) fn find(&mut self, heap: &mut Heap, place: Addr, bounds: &Bounds) -> usize {
        let scalar: Cell = heap.load(place);
        let Some(key) = heap.int_value(scalar) else {
            return scalar.addr().index();
        };
        let (value, home): (Ordinal, Addr) =
            (bounds.within.ordinal(key.as_i128()), heap.allocate(1));
        let within: Interval = Interval {
            low: value,
            high: value,
            ..bounds.within
        };
        self.add(
            heap,
            home,
            &Bounds {
                within,
                confined: [true; 2],
            },
        )
    }

    #[inline(always)]
    pub(super) fn order(&mut self, lesser: usize, greater: usize, gap: u64) {
        self.vertices.items[lesser].unplaced += 1;
        let above: &mut Vertex = &mut self.vertices.items[greater];
        let previous: u32 = above.last_edge;
        above.last_edge = self.edges.len as u32;
        above.lessers += 1;
        self.edges.push_with(|| Edge {
            lesser: lesser as u32,
            greater: greater as u32,
            previous,
            gap,
        });
    }

    /// As [`Graph::order`]. If the latest edges of both come from one vertex, as when a key of a search
    /// tree splits a range, the longer edge follows from the others, and gives its place to the new one.
    #[inline(always)]
    pub(super) fn between(&mut self, middle: usize, greater: usize, gap: u64) {
        let (vertices, edges): (&mut [Vertex], &mut [Edge]) =
            (&mut self.vertices.items, &mut self.edges.items);
        let (below, longer): (Edge, u32) = (
            edges[vertices[middle].last_edge as usize],
            vertices[greater].last_edge,
        );
        if longer != NONE
            && let longer = &mut edges[longer as usize]
            && longer.lesser == below.lesser
            && (longer.gap <= gap || longer.gap - gap <= below.gap)
        {
            (longer.lesser, longer.gap) = (middle as u32, gap);
            vertices[below.lesser as usize].unplaced -= 1;
            vertices[middle].unplaced += 1;
        } else {
            self.order(middle, greater, gap);
        }
    }

    /// What one end at `key` would leave of a vertex, if anything.
    #[inline(always)]
    pub(super) fn limited(&self, vertex: usize, is_high: bool, key: i128) -> Option<Interval> {
        let mut within: Interval = self.vertices.items[vertex].within;
        if key < 0 && key.unsigned_abs() > within.zero {
            return if is_high { None } else { Some(within) };
        }
        let end: Ordinal = within.ordinal(key);
        if is_high && end < within.high {
            within.high = end;
        } else if !is_high && end > within.low {
            within.low = end;
        }
        if within.is_empty() {
            None
        } else {
            Some(within)
        }
    }

    #[inline(always)]
    pub(super) fn limit(&mut self, vertex: usize, is_high: bool, key: i128) -> bool {
        let Some(within) = self.limited(vertex, is_high, key) else {
            return false;
        };
        let vertex: &mut Vertex = &mut self.vertices.items[vertex];
        (vertex.within.low, vertex.within.high) = (within.low, within.high);
        vertex.confined[is_high as usize] = true;
        true
    }

    /// The bounds of a vertex, with the upper limit that the nearest greater ones give it.
    pub(super) fn bounds(&self, vertex: usize) -> Bounds {
        self.bounds_within(vertex, MOST_LIMIT_LEVELS)
    }

    fn bounds_within(&self, vertex: usize, levels: u32) -> Bounds {
        let own: &Vertex = &self.vertices.items[vertex];
        let Bounds {
            mut within,
            mut confined,
        } = own.bounds();
        let edges = self.edges.as_slice().iter().rev();
        let count: u32 = own.unplaced.min(levels);
        for edge in edges
            .filter(|it| it.lesser as usize == vertex)
            .take(count as usize)
        {
            let above: Bounds = self.bounds_within(edge.greater as usize, levels - 1);
            let top: Ordinal = above.within.high.saturating_sub(edge.gap.into());
            within.high = top.lesser(within.high).greater(within.low);
            confined[1] |= above.confined[1];
        }
        within.is_stated = confined == [true; 2];
        Bounds { within, confined }
    }

    /// Gives every vertex a value. Fails on a cycle, or if there is no solution.
    #[inline(never)]
    pub(super) fn label<W: Word>(&mut self, scalars: &mut Scalars, heap: &mut Heap) -> bool {
        let count: usize = self.vertices.len;
        scalars.expect(count);
        let has_lists: bool = !(self.distinct.is_empty() && self.totals.is_empty());
        if has_lists
            && (self
                .find_distinct(heap)
                .and_then(|()| self.share_totals(scalars, heap)))
            .is_none()
        {
            return false;
        }
        while self.order.items.len() <= count {
            self.order.grow(0);
        }
        let (mut at, mut counted): (usize, usize) = (0, self.drawn_free);
        (self.order.len, self.free.len) = (0, 0);
        while at < count {
            let vertex: &Vertex = &self.vertices.items[at];
            let is_bool: bool = matches!(vertex.within.scalar, Scalar::Bool);
            if vertex.unplaced > 0 {
            } else if vertex.last_edge == NONE
                && (is_bool || !(vertex.confined[0] || vertex.confined[1]))
            {
                self.free.push(at as u32);
                counted += !is_bool as usize;
            } else {
                self.order.push(at as u32);
            }
            at += 1;
        }
        let greatest: usize = self.order.len;
        if !(self.leave_room::<W>() && self.order.len == count - self.free.len) {
            return false;
        }
        self.draw_hubs::<W>(greatest, scalars);
        if !self.draw_in_order::<W>(scalars, heap) {
            return false;
        }
        scalars.begin_free(counted);
        at = 0;
        while at < self.free.len {
            let vertex: &Vertex = &self.vertices.items[self.free.items[at] as usize];
            if vertex.draw::<W>(scalars, heap, &mut self.taken).is_none() {
                return false;
            }
            at += 1;
        }
        true
    }

    /// Extends the order from its greatest vertices, and makes each upper limit exact on the way.
    /// Returns whether all have some value left.
    #[inline(never)]
    fn leave_room<W: Word>(&mut self) -> bool {
        let (vertices, edges): (&mut [Vertex], &[Edge]) =
            (&mut self.vertices.items, &self.edges.items);
        let (order, mut length, mut placed): (&mut [u32], usize, usize) =
            (&mut self.order.items, self.order.len, 0);
        while placed < length {
            let above: &Vertex = &vertices[order[placed] as usize];
            let (top, ahead, is_confined): (W, u32, bool) =
                (W::of(above.within.high), above.ahead + 1, above.confined[1]);
            let mut next: u32 = above.last_edge;
            while next != NONE {
                let edge: &Edge = &edges[next as usize];
                let below: &mut Vertex = &mut vertices[edge.lesser as usize];
                let ((low, high), gap): ((W, W), W) =
                    (below.within.ends(), W::of(edge.gap.ordinal()));
                if top < low || top - low < gap {
                    return false;
                }
                below.within.high = high.lesser(top - gap).ordinal();
                below.ahead = if ahead > below.ahead {
                    ahead
                } else {
                    below.ahead
                };
                below.confined[1] |= is_confined;
                below.unplaced -= 1;
                // It stays only if this was its last edge. A branch would often be mispredicted.
                order[length] = edge.lesser;
                length += (below.unplaced == 0) as usize;
                next = edge.previous;
            }
            placed += 1;
        }
        self.order.len = length;
        true
    }

    #[inline(never)]
    fn draw_in_order<W: Word>(&mut self, scalars: &mut Scalars, heap: &mut Heap) -> bool {
        let (vertices, mut left): (&mut [Vertex], usize) =
            (&mut self.vertices.items, self.order.len);
        while left > 0 {
            left -= 1;
            let at: usize = self.order.items[left] as usize;
            let vertex: &Vertex = &vertices[at];
            let (mut low, mut is_confined): (W, bool) =
                (W::of(vertex.within.low), vertex.confined[0]);
            let mut next: u32 = vertex.last_edge;
            while next != NONE {
                let edge: &Edge = &self.edges.items[next as usize];
                let below: &Vertex = &vertices[edge.lesser as usize];
                low = low.greater(W::of(below.within.low + edge.gap.ordinal()));
                is_confined |= below.confined[0];
                next = edge.previous;
            }
            let vertex: &mut Vertex = &mut vertices[at];
            (vertex.within.low, vertex.confined[0]) = (low.ordinal(), is_confined);
            vertex.within.is_stated = is_confined & vertex.confined[1];
            let Some(value) = vertex.draw::<W>(scalars, heap, &mut self.taken) else {
                return false;
            };
            vertex.within.low = value.ordinal();
        }
        true
    }
}

impl Vertex {
    /// Draws its value, and puts it in its cell.
    #[inline(always)]
    fn draw<W: Word>(
        &self,
        scalars: &mut Scalars,
        heap: &mut Heap,
        taken: &mut QuickSet<(u32, Ordinal)>,
    ) -> Option<W> {
        let mut value: W = scalars.draw(&self.within, self.ahead);
        if self.list != NONE {
            let is_new = &mut |it| taken.insert((self.list, it));
            value = W::of(scalars.until_accepted(value.ordinal(), &self.within, is_new)?);
        }
        put(heap, self.home, &self.within, value);
        Some(value)
    }

    fn bounds(&self) -> Bounds {
        Bounds {
            within: Interval {
                is_stated: self.confined[0] && self.confined[1],
                ..self.within
            },
            confined: self.confined,
        }
    }
}

#[inline(always)]
pub(super) fn put<W: Word>(heap: &mut Heap, home: Addr, within: &Interval, value: W) {
    let zero: W = W::of(within.zero);
    let key: i128 = value.ordinal().wrapping_sub(zero.ordinal()) as i128;
    let fits: bool = size_of::<W>() == size_of::<i64>() || key as i64 as i128 == key;
    let cell: Cell = match Cell::small(key as i64) {
        Some(small) if fits && (key as i64 >= 0 || zero > W::of(0)) => small,
        _ => heap.big(-((value < zero) as i128), key),
    };
    heap.init(home, cell);
}
