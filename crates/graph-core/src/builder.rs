//! Turns edges as users list them into a simple [`Graph`].

use std::sync::Arc;

use foldhash::HashMap;
use rayon::slice::ParallelSliceMut;

use crate::adjacency::Adjacency;
use crate::graph::Graph;
use crate::ids::VertexIds;

/// Relative weights are raised to this, so that they stay positive as `f32`.
const SMALLEST_WEIGHT: f64 = 1e-30;
/// Ids that are plain integers below this are found in a table instead of by hashing.
const TABLE_IDS: u32 = 1 << 24;

/// An edge weight that is negative, infinite or NaN.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
#[error("the weight {0} is not a finite number of at least 0")]
pub struct InvalidWeight(f64);

/// What was dropped or merged to make a graph simple.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Cleanup {
    /// Edges from a vertex to itself, dropped.
    pub loops: usize,
    /// Edges of weight 0, dropped.
    pub zero_weights: usize,
    /// Listings of an edge after its first, in either direction if the graph is undirected.
    pub repeats: usize,
    /// Whether repeats had their weights added. They do if any edge is listed with two different
    /// weights; otherwise they are copies and count once.
    pub repeats_added: bool,
    /// Vertices left without an edge.
    pub isolated: usize,
}

/// Collects vertices and edges by id. Their order has no effect on the graph.
#[derive(Debug, Clone, Default)]
pub struct GraphBuilder {
    directed: bool,
    names: Vec<Box<str>>,
    /// For each small integer id, its vertex plus one.
    by_number: Vec<u32>,
    /// Short ids are their own key, which spares a cache miss on every look-up.
    by_short_name: HashMap<[u8; 16], u32>,
    by_name: HashMap<Box<str>, u32>,
    edges: EdgeList,
}

impl GraphBuilder {
    /// Starts a graph whose edges have no direction.
    pub fn undirected() -> Self {
        Self::default()
    }

    /// Starts a graph whose edges lead from source to target.
    pub fn directed() -> Self {
        Self {
            directed: true,
            ..Self::default()
        }
    }

    /// The number of distinct ids so far.
    pub fn vertex_count(&self) -> usize {
        self.names.len()
    }

    /// Adds a vertex, if it is new, whether or not an edge will touch it.
    pub fn add_vertex(&mut self, id: &str) {
        self.intern(id);
    }

    /// Adds an edge and its endpoints. An unweighted edge has weight 1.
    #[inline]
    pub fn add_edge(
        &mut self,
        source: &str,
        target: &str,
        weight: f64,
    ) -> Result<(), InvalidWeight> {
        check_weight(weight)?;
        let (source, target) = (self.intern(source), self.intern(target));
        self.edges.push(source, target, weight);
        Ok(())
    }

    /// Adds a batch of `(source, target, weight)` whose ids are plain integers: the same as
    /// [`add_edge`](Self::add_edge) for each, but faster.
    pub fn add_numbered_edges(&mut self, edges: &[(u32, u32, f64)]) -> Result<(), InvalidWeight> {
        // In a loop of their own, the look-ups wait for memory together.
        let known = |number: u32| self.by_number.get(number as usize).copied().unwrap_or(0);
        let entries: Vec<_> = edges
            .iter()
            .map(|edge| [known(edge.0), known(edge.1)])
            .collect();
        for (&(source, target, weight), entries) in edges.iter().zip(entries) {
            check_weight(weight)?;
            let mut vertex = |entry: u32, number: u32| {
                entry
                    .checked_sub(1)
                    .unwrap_or_else(|| self.intern(&number.to_string()))
            };
            let (source, target) = (vertex(entries[0], source), vertex(entries[1], target));
            self.edges.push(source, target, weight);
        }
        Ok(())
    }

    /// Sorts the vertices by id, drops loops and edges of weight 0, and merges repeated edges.
    pub fn build(mut self) -> (Graph, Cleanup) {
        let (ids, positions) = VertexIds::sort(self.names);
        for (source, target) in &mut self.edges.ends {
            (*source, *target) = (positions[*source as usize], positions[*target as usize]);
        }
        self.edges
            .into_graph(Arc::new(ids), self.directed, Repeats::AddUnlessCopies)
    }

    #[inline]
    fn intern(&mut self, id: &str) -> u32 {
        let next = self.names.len() as u32;
        if let Some(number) = small_integer(id) {
            if number >= self.by_number.len() {
                self.by_number.resize(number + 1, 0);
            }
            if self.by_number[number] != 0 {
                return self.by_number[number] - 1;
            }
            self.by_number[number] = next + 1;
        } else if let Some(key) = short_name(id) {
            let vertex = *self.by_short_name.entry(key).or_insert(next);
            if vertex != next {
                return vertex;
            }
        } else if let Some(&vertex) = self.by_name.get(id) {
            return vertex;
        } else {
            self.by_name.insert(id.into(), next);
        }
        self.names.push(id.into());
        next
    }
}

#[inline]
fn check_weight(weight: f64) -> Result<(), InvalidWeight> {
    if weight.is_finite() && weight >= 0.0 {
        Ok(())
    } else {
        Err(InvalidWeight(weight))
    }
}

/// The value of `id` if it is the one plain spelling of a number below [`TABLE_IDS`].
#[inline]
fn small_integer(id: &str) -> Option<usize> {
    match id.as_bytes() {
        [b'0'] => Some(0),
        [b'1'..=b'9', ..] => id
            .parse::<u32>()
            .ok()
            .filter(|&number| number < TABLE_IDS)
            .map(|number| number as usize),
        _ => None,
    }
}

/// `id`, padded with a byte that UTF-8 never has.
#[inline]
fn short_name(id: &str) -> Option<[u8; 16]> {
    let mut key = [0xff; 16];
    key.get_mut(..id.len())?.copy_from_slice(id.as_bytes());
    Some(key)
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Repeats {
    Add,
    AddUnlessCopies,
}

/// Numbered edges, not yet merged.
#[derive(Debug, Clone, Default)]
pub(crate) struct EdgeList {
    ends: Vec<(u32, u32)>,
    /// Empty while every weight is 1.
    weights: Vec<f64>,
    cleanup: Cleanup,
}

impl EdgeList {
    #[inline]
    pub(crate) fn push(&mut self, source: u32, target: u32, weight: f64) {
        if source == target {
            self.cleanup.loops += 1;
        } else if weight == 0.0 {
            self.cleanup.zero_weights += 1;
        } else {
            if weight != 1.0 || !self.weights.is_empty() {
                self.weights.resize(self.ends.len(), 1.0);
                self.weights.push(weight);
            }
            self.ends.push((source, target));
        }
    }

    pub(crate) fn into_graph(
        mut self,
        ids: Arc<VertexIds>,
        directed: bool,
        repeats: Repeats,
    ) -> (Graph, Cleanup) {
        if !directed {
            self.ends
                .iter_mut()
                .for_each(|ends| *ends = (ends.0.min(ends.1), ends.0.max(ends.1)));
        }
        let listed = self.ends.len();
        let scale = self.merge(repeats);
        self.cleanup.repeats = listed - self.ends.len();

        let weighted = self.weights.iter().any(|&weight| weight != self.weights[0]);
        let mean = match self.weights.len() {
            0 => 1.0,
            count => self.weights.iter().sum::<f64>() / count as f64,
        };
        let arcs = self
            .ends
            .iter()
            .enumerate()
            .map(|(edge, &(source, target))| {
                let weight = if weighted {
                    (self.weights[edge] / mean).max(SMALLEST_WEIGHT)
                } else {
                    1.0
                };
                (source, target, weight as f32)
            });
        let reversed = arcs
            .clone()
            .map(|(source, target, weight)| (target, source, weight));
        let count = ids.len();
        let (outgoing, incoming) = if directed {
            let incoming = Adjacency::from_arcs(count, reversed, weighted);
            (Adjacency::from_arcs(count, arcs, weighted), Some(incoming))
        } else {
            // The reversed arcs lead to smaller vertices, so they come first in each row.
            (
                Adjacency::from_arcs(count, reversed.chain(arcs), weighted),
                None,
            )
        };
        let graph = Graph {
            ids,
            outgoing,
            incoming,
            weight_unit: mean * scale,
        };
        self.cleanup.isolated = graph
            .vertices()
            .filter(|&vertex| graph.is_isolated(vertex))
            .count();
        (graph, self.cleanup)
    }

    /// Sorts and merges the edges. Returns the factor taken out of the weights against overflow.
    fn merge(&mut self, repeats: Repeats) -> f64 {
        let packed = |(source, target): (u32, u32)| u64::from(source) << 32 | u64::from(target);
        if self.weights.is_empty() {
            self.ends.par_sort_unstable_by_key(|&ends| packed(ends));
            if repeats == Repeats::AddUnlessCopies
                || self.ends.windows(2).all(|pair| pair[0] != pair[1])
            {
                self.ends.dedup();
                return 1.0;
            }
            self.weights.resize(self.ends.len(), 1.0);
        }
        let largest = self.weights.iter().copied().fold(0.0, f64::max);
        let mut edges: Vec<((u32, u32), f64)> =
            self.ends.drain(..).zip(self.weights.drain(..)).collect();
        edges.par_sort_unstable_by_key(|&(ends, weight)| (packed(ends), weight.to_bits()));
        let differ = |pair: &[((u32, u32), f64)]| pair[0].0 == pair[1].0 && pair[0].1 != pair[1].1;
        let add = repeats == Repeats::Add || edges.windows(2).any(differ);
        for listings in edges.chunk_by(|a, b| a.0 == b.0) {
            let counted = if add { listings } else { &listings[..1] };
            self.ends.push(listings[0].0);
            self.weights
                .push(counted.iter().map(|&(_, weight)| weight / largest).sum());
        }
        self.cleanup.repeats_added = add;
        largest
    }
}
