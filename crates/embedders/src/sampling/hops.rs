//! Steps of a plain random walk.

use graph_core::Graph;

use super::alias::{self, Column};
use super::bits::{MAX_WORDS, RandomBits, below};

/// The number of entries in all lists of (out-)neighbours.
pub(crate) fn arc_count(graph: &Graph) -> usize {
    graph.edge_count() * if graph.is_directed() { 1 } else { 2 }
}

/// Picks a neighbour in proportion to the edge's weight, in constant time. A dead end is its own
/// only neighbour, so a walk that reaches one stays there.
pub(crate) struct Hops {
    /// For each vertex, where its neighbours start in `targets` and how many there are.
    spans: Vec<(u32, u32)>,
    targets: Vec<u32>,
    /// Parallel to `targets`, or empty if the graph is unweighted.
    columns: Vec<Column>,
}

impl Hops {
    pub(crate) fn along(graph: &Graph) -> Self {
        Self::new(graph, |vertex| graph.arcs(vertex))
    }

    pub(crate) fn against(graph: &Graph) -> Self {
        Self::new(graph, |vertex| graph.in_arcs(vertex))
    }

    fn new<Arcs>(graph: &Graph, arcs_of: impl Fn(u32) -> Arcs) -> Self
    where
        Arcs: Iterator<Item = (u32, f32)> + Clone,
    {
        let slots = arc_count(graph) + graph.vertex_count();
        let mut hops = Self {
            spans: Vec::with_capacity(graph.vertex_count()),
            targets: Vec::with_capacity(slots),
            columns: Vec::with_capacity(if graph.is_weighted() { slots } else { 0 }),
        };
        for vertex in graph.vertices() {
            let stay = arcs_of(vertex).next().is_none().then_some((vertex, 1.0));
            let arcs = arcs_of(vertex).chain(stay);
            let start = hops.targets.len() as u32;
            hops.targets.extend(arcs.clone().map(|(target, _)| target));
            hops.spans.push((start, hops.targets.len() as u32 - start));
            if graph.is_weighted() {
                alias::append_columns(&mut hops.columns, arcs.map(|(_, weight)| weight.into()));
            }
        }
        hops
    }

    /// A bound on the bytes that building and keeping the tables takes.
    pub(crate) fn memory(graph: &Graph) -> u64 {
        let (vertices, arcs) = (graph.vertex_count() as u64, arc_count(graph) as u64);
        8 * vertices
            + 4 * (arcs + vertices)
            + u64::from(graph.is_weighted()) * (8 * arcs + 28 * vertices)
    }

    /// The rough time of a hop, which grows as the tables outgrow the caches.
    pub(crate) fn seconds(graph: &Graph) -> f64 {
        1e-9 * (1.0 + (Self::memory(graph) as f64 / 1e6).sqrt().min(10.0))
    }

    /// The neighbour of `vertex` that a random `word` picks.
    #[inline]
    pub(super) fn hop(&self, vertex: u32, word: u32) -> u32 {
        let (start, count) = self.spans[vertex as usize];
        let slot = if self.columns.is_empty() {
            start + below(count, word)
        } else {
            alias::draw(&self.columns, start, count, word)
        };
        self.targets[slot as usize]
    }

    /// Moves every walker one step. The steps are independent, so their cache misses overlap.
    pub(crate) fn advance(&self, walkers: &mut [u32], bits: &mut RandomBits) {
        for walkers in walkers.chunks_mut(MAX_WORDS) {
            for (&word, walker) in bits.words(walkers.len()).iter().zip(walkers) {
                *walker = self.hop(*walker, word);
            }
        }
    }
}
