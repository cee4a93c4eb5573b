//! Solving a store of plain integer comparisons in one pass, for random search.

use super::domain::{Domain, HIGH, LOW};
use super::store::{Constraint, Event, Store};
use crate::term::{Cell, Heap, Tag, WatchIx};
use crate::types::{Int, Scalar};

#[derive(Clone, Copy, Debug, Default)]
struct Vertex {
    /// Where its edges start; they end where the next vertex's start.
    first_edge: u32,
    /// The lesser variables that are not yet in the order.
    unplaced: u32,
    /// The longest chain of greater variables.
    ahead: u32,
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
}

impl Store {
    /// Binds every variable that has a domain, from the least up, to what `choose` picks from a
    /// domain in which every value works; it also learns how many variables must fit above.
    /// Returns `false`, with nothing changed, if there is any other constraint or no solution.
    pub(crate) fn spread(
        &mut self,
        heap: &mut Heap,
        mut choose: impl FnMut(&Domain, u32) -> Int,
    ) -> bool {
        let mut graph: Graph = std::mem::take(&mut self.graph);
        let solvable: bool = self.draw_graph(heap, &mut graph).is_some();
        for place in 0..if solvable { graph.order.len() } else { 0 } {
            let watch: WatchIx = graph.order[place];
            let (record, vertex) = (&self.watches[watch.index()], &graph.vertices[watch.index()]);
            if let Some(domain) = &record.domain {
                let key: Int = choose(
                    &Domain {
                        limits: vertex.limits,
                        ..*domain
                    },
                    vertex.ahead,
                );
                for edge in graph.edges_of(watch) {
                    let (greater, strict): (WatchIx, bool) = graph.edges[edge];
                    let low: &mut Int = &mut graph.vertices[greater.index()].limits[LOW];
                    *low = key.wrapping_add(Int::from(strict)).max(*low);
                }
                let value: Cell = heap.int(key);
                heap.bind(record.variable, value);
            }
        }
        if solvable {
            heap.woken.clear();
        }
        self.graph = graph;
        solvable
    }

    /// Sorts the variables, and makes each upper limit exact.
    fn draw_graph(&self, heap: &Heap, graph: &mut Graph) -> Option<()> {
        graph.vertices.clear();
        graph
            .vertices
            .resize(self.watches.len() + 1, Vertex::default());
        graph.edges.clear();
        graph.order.clear();
        let open = || {
            (1..self.watches.len())
                .filter(|&index| heap.raw(self.watches[index].variable).is(Tag::Free))
        };
        for index in 1..self.watches.len() {
            let (watch, record) = (WatchIx::new(index), &self.watches[index]);
            if heap.raw(record.variable).is(Tag::Free) {
                let domain: &Domain = record.domain.as_ref()?;
                let is_plain: bool =
                    matches!(domain.scalar, Scalar::Integer { .. }) || !self.is_constrained(watch);
                (is_plain && self.listeners(watch, Event::Bound).next().is_none()).then_some(())?;
                graph.vertices[index].limits = domain.limits;
                for constraint in self.listeners(watch, Event::LowRises) {
                    let Constraint::Order(order) = self.entries[constraint].constraint else {
                        return None;
                    };
                    let greater: Cell = heap.deref(order.greater);
                    (!greater.is(Tag::Apply)).then_some(())?;
                    if let Some(greater) = Self::watch_of(heap, greater) {
                        graph.edges.push((greater, order.strict));
                        graph.vertices[greater.index()].unplaced += 1;
                    }
                }
            }
            graph.vertices[index + 1].first_edge = graph.edges.len() as u32;
        }
        graph.order.extend(
            open()
                .filter(|&index| graph.vertices[index].unplaced == 0)
                .map(WatchIx::new),
        );
        let mut placed: usize = 0;
        while let Some(&vertex) = graph.order.get(placed) {
            placed += 1;
            for edge in graph.edges_of(vertex) {
                let greater: WatchIx = graph.edges[edge].0;
                graph.vertices[greater.index()].unplaced -= 1;
                if graph.vertices[greater.index()].unplaced == 0 {
                    graph.order.push(greater);
                }
            }
        }
        (placed == open().count()).then_some(())?;
        for &watch in graph.order.iter().rev() {
            let mut vertex: Vertex = graph.vertices[watch.index()];
            for &(greater, strict) in &graph.edges[graph.edges_of(watch)] {
                let above: &Vertex = &graph.vertices[greater.index()];
                vertex.limits[HIGH] =
                    vertex.limits[HIGH].min(above.limits[HIGH].wrapping_sub(Int::from(strict)));
                vertex.ahead = vertex.ahead.max(above.ahead + 1);
            }
            (vertex.limits[LOW] <= vertex.limits[HIGH]).then_some(())?;
            graph.vertices[watch.index()] = vertex;
        }
        Some(())
    }
}
