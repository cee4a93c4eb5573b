//! Drawing in one pass the scalars that only plain comparisons tie together, for random search.
//!
//! The comparisons form a graph. Once each upper limit leaves room for all the variables above it,
//! values can be drawn from the least variable up, and none can fail. So these comparisons hold by
//! construction, and are not checked again.
//!
//! Strings and tuples in order are drawn so in *layers*: their first scalars, then the next ones of
//! those that tie, and so on. Each layer is propagated, which checks it and posts the next.

use super::domain::{Domain, HIGH, LOW};
use super::store::{Constraint, ConstraintIx, Entry, Event, Store};
use super::sum::Sum;
use crate::ablation::Heuristic;
use crate::lean::Each;
use crate::params::FAIR_DRAWS;
use crate::term::{Addr, Cell, Heap, Tag, Wake, WatchIx};
use crate::types::{Int, Scalar};

/// Looking at so many variables is about the work of one tick.
const WATCHES_A_TICK: usize = 16;

/// Whether a scalar with a stated maximum and no open one above it is a *hub*, given how many lie right under it
/// and the longest chain below. A hub, such as the number of nodes that ids are below, is drawn first. Else it
/// would mostly be near its maximum, and the others would seldom be near it.
#[inline(always)]
pub(crate) fn is_hub(lessers: u32, behind: u32) -> bool {
    lessers > 2 * behind.max(1) && Heuristic::Hubs.is_on()
}

#[derive(Clone, Copy, Debug, Default)]
struct Vertex {
    /// Where its edges start; they end where the next vertex's start.
    first_edge: u32,
    /// The lesser variables that are not yet in the order.
    unplaced: u32,
    /// The longest chain of greater variables that have more than one value left.
    ahead: u32,
    /// The longest chain of lesser ones, and how many lie right below.
    behind: u32,
    lessers: u32,
    /// It is unbound and has a domain, and nothing in its component needs a search.
    is_plain: bool,
    /// It is drawn in this pass. What only lies above a layer is not, since it may have to break a tie.
    is_due: bool,
    limits: [Int; 2],
}

/// The graph of the comparisons, indexed by watch.
#[derive(Debug, Default)]
pub(super) struct Graph {
    vertices: Vec<Vertex>,
    /// The greater variable, and whether strictly so.
    edges: Vec<(WatchIx, bool)>,
    order: Vec<WatchIx>,
}

impl Graph {
    fn edges_of(&self, vertex: WatchIx) -> std::ops::Range<usize> {
        self.vertices[vertex.index()].first_edge as usize
            ..self.vertices[vertex.index() + 1].first_edge as usize
    }

    /// Orders the plain vertices from the least up, and makes each limit exact. Fails on a
    /// cycle, or if there is no solution.
    fn sort(&mut self) -> Option<()> {
        let plain = (0..self.vertices.len()).filter(|&index| self.vertices[index].is_plain);
        let sources = plain
            .clone()
            .filter(|&index| self.vertices[index].unplaced == 0);
        let count: usize = plain.count();
        self.order.clear();
        self.order.extend(sources.map(WatchIx::new));
        let mut placed: usize = 0;
        while let Some(&vertex) = self.order.get(placed) {
            placed += 1;
            for edge in self.edges_of(vertex) {
                let (greater, strict): (WatchIx, bool) = self.edges[edge];
                let Vertex { limits, behind, .. } = self.vertices[vertex.index()];
                let above: &mut Vertex = &mut self.vertices[greater.index()];
                above.limits[LOW] =
                    above.limits[LOW].max(limits[LOW].wrapping_add(Int::from(strict)));
                (above.behind, above.lessers) = (above.behind.max(behind + 1), above.lessers + 1);
                above.unplaced -= 1;
                if above.unplaced == 0 {
                    self.order.push(greater);
                }
            }
        }
        (placed == count).then_some(())?;
        self.leave_room()
    }

    fn leave_room(&mut self) -> Option<()> {
        for &watch in self.order.iter().rev() {
            let mut vertex: Vertex = self.vertices[watch.index()];
            vertex.ahead = 0;
            for &(greater, strict) in &self.edges[self.edges_of(watch)] {
                let above: &Vertex = &self.vertices[greater.index()];
                vertex.limits[HIGH] =
                    vertex.limits[HIGH].min(above.limits[HIGH].wrapping_sub(Int::from(strict)));
                vertex.is_due |= above.is_due;
                vertex.ahead = vertex
                    .ahead
                    .max(above.ahead + u32::from(above.limits[LOW] < above.limits[HIGH]));
            }
            (vertex.limits[LOW] <= vertex.limits[HIGH]).then_some(())?;
            self.vertices[watch.index()] = vertex;
        }
        Some(())
    }
}

impl Store {
    /// Binds the variables of each component that has only plain comparisons, from the least up, to
    /// what `choose` picks from a domain in which every value works. It also learns how many
    /// variables must fit above. Returns whether any was bound.
    pub(crate) fn sample_comparisons(
        &mut self,
        heap: &mut Heap,
        choose: &mut dyn FnMut(&Domain, u32) -> Int,
    ) -> bool {
        let has_bound: bool = self.sample_graph(heap, None, choose);
        heap.woken.retain(|wake| match *wake {
            Wake::Bound(watch) => self.listeners(watch, Event::Bound).next().is_some(),
            Wake::Equation(..) => true,
        });
        has_bound
    }

    /// The same for one layer. Propagation must follow, and may fail.
    pub(crate) fn sample_layer(
        &mut self,
        (heap, sums): (&mut Heap, &[Sum]),
        choose: &mut dyn FnMut(&Domain, u32) -> Int,
    ) -> bool {
        heap.tick((self.watches.len() / WATCHES_A_TICK) as u64);
        self.sample_graph(heap, Some(sums), choose)
    }

    /// A layer is checked afterwards, so it may take in the `!=` among its `sums`.
    fn sample_graph(
        &mut self,
        heap: &mut Heap,
        layer: Option<&[Sum]>,
        choose: &mut dyn FnMut(&Domain, u32) -> Int,
    ) -> bool {
        let mut graph: Graph = std::mem::take(&mut self.graph);
        let is_layer: bool = layer.is_some();
        let hard: Vec<WatchIx> = self.draw_graph(heap, &mut graph, layer);
        self.exclude_components(heap, &mut graph, hard);
        if graph.sort().is_none() {
            graph.order.clear();
        }
        let mut has_hubs: bool = false;
        for &watch in graph.order.iter().filter(|_| !is_layer) {
            let vertex: &mut Vertex = &mut graph.vertices[watch.index()];
            if let Some(domain) = &self.watches[watch.index()].domain
                && (vertex.ahead == 0 && domain.has_stated_maximum())
                && is_hub(vertex.lessers, vertex.behind)
            {
                let limits: [Int; 2] = vertex.limits;
                (vertex.limits, has_hubs) = ([choose(&Domain { limits, ..*domain }, 0); 2], true);
            }
        }
        if has_hubs && graph.leave_room().is_none() {
            graph.order.clear();
        }
        (graph.order).retain(|it| graph.vertices[it.index()].is_due);
        for place in 0..graph.order.len() {
            let watch: WatchIx = graph.order[place];
            let (record, vertex) = (&self.watches[watch.index()], &graph.vertices[watch.index()]);
            if let Some(domain) = &record.domain {
                let limits: [Int; 2] = vertex.limits;
                let domain: Domain = Domain { limits, ..*domain };
                if is_layer && domain.interval().is_empty() {
                    graph.order.truncate(place);
                    break;
                }
                let mut key: Int = choose(&domain, vertex.ahead);
                for _ in 0..FAIR_DRAWS {
                    match layer.is_some_and(|sums| self.must_differ(heap, sums, watch, key)) {
                        true => key = choose(&domain, vertex.ahead),
                        false => break,
                    }
                }
                for edge in graph.edges_of(watch) {
                    let (greater, strict): (WatchIx, bool) = graph.edges[edge];
                    let low: &mut Int = &mut graph.vertices[greater.index()].limits[LOW];
                    *low = key.wrapping_add(Int::from(strict)).max(*low);
                }
                let value: Cell = heap.int(key);
                heap.bind(record.variable, value);
            }
        }
        let has_bound: bool = !graph.order.is_empty();
        self.graph = graph;
        has_bound
    }

    /// Returns the variables that have some other constraint than a plain comparison.
    fn draw_graph(&self, heap: &Heap, graph: &mut Graph, layer: Option<&[Sum]>) -> Vec<WatchIx> {
        let mut hard: Vec<WatchIx> = Vec::new();
        graph.vertices.clear();
        graph
            .vertices
            .resize(self.watches.len() + 1, Vertex::default());
        graph.edges.clear();
        for index in 1..self.watches.len() {
            let (watch, record) = (WatchIx::new(index), &self.watches[index]);
            if let (true, Some(domain)) = (heap.raw(record.variable).is(Tag::Free), &record.domain)
            {
                // The keys of a `char` have a gap, and those of a float two zeros.
                let is_dense: bool = matches!(domain.scalar, Scalar::Integer { .. });
                let mut is_plain: bool = match layer {
                    Some(_) => !domain.scalar.is_float(),
                    None => is_dense || !self.is_compared(heap, Cell::reference(record.variable)),
                };
                graph.vertices[index].is_due = layer.is_none() || self.decides_order(watch);
                for constraint in self.listeners(watch, Event::LowRises) {
                    let Constraint::Order(order) = self.entries[constraint].constraint else {
                        is_plain &= layer
                            .is_some_and(|sums| self.unequal_sides(sums, constraint).is_some());
                        continue;
                    };
                    let greater: Cell = heap.deref(order.greater);
                    is_plain &= !greater.is(Tag::Apply);
                    if let Some(greater) = Self::watch_of(heap, greater) {
                        graph.edges.push((greater, order.strict));
                        graph.vertices[greater.index()].unplaced += 1;
                    }
                }
                (graph.vertices[index].limits, graph.vertices[index].is_plain) =
                    (domain.limits, is_plain);
                hard.extend((!is_plain).then_some(watch));
            }
            graph.vertices[index + 1].first_edge = graph.edges.len() as u32;
        }
        hard
    }

    /// Where the two sides are, if the constraint is a `!=` of two scalars.
    fn unequal_sides(&self, sums: &[Sum], index: ConstraintIx) -> Option<[Addr; 2]> {
        match self.entries[index].constraint {
            Constraint::Sum(sum, base) => Some(sums[sum.index()].unequal?.each(|it| base + it)),
            _ => None,
        }
    }

    /// Whether a `!=` keeps the variable from this key.
    fn must_differ(&self, heap: &Heap, sums: &[Sum], watch: WatchIx, key: Int) -> bool {
        let mut sides =
            (self.listeners(watch, Event::LowRises)).filter_map(|it| self.unequal_sides(sums, it));
        sides.any(|it| {
            it.iter()
                .any(|&side| heap.int_value(heap.load(side)) == Some(key))
        })
    }

    /// Whether the variable is the next scalar of a compound term that must be in order.
    fn decides_order(&self, watch: WatchIx) -> bool {
        let is_order = |index: ConstraintIx| {
            matches!(
                self.entries[index],
                Entry {
                    constraint: Constraint::Precedes(..),
                    retired: false,
                    ..
                }
            )
        };
        self.listeners(watch, Event::Bound).any(is_order)
    }

    /// Leaves to the search all that comparisons tie to the `hard` variables.
    fn exclude_components(&self, heap: &Heap, graph: &mut Graph, mut hard: Vec<WatchIx>) {
        while let Some(watch) = hard.pop() {
            let events = [Event::LowRises, Event::HighFalls].into_iter();
            for constraint in events.flat_map(|event| self.listeners(watch, event)) {
                if let Constraint::Order(order) = self.entries[constraint].constraint {
                    let sides = [order.lesser, order.greater].into_iter();
                    let watches = sides.filter_map(|side| Self::watch_of(heap, heap.deref(side)));
                    hard.extend(
                        watches.filter(|side| {
                            std::mem::take(&mut graph.vertices[side.index()].is_plain)
                        }),
                    );
                }
            }
        }
    }
}
