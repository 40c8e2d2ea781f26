//! Edges counted by pair of communities, and the divergence between two such counts.

use graph_core::{Graph, Partition};
use rayon::prelude::*;

use crate::CurvePoint;

/// Cells summed by one task. Fixed, so that sums do not depend on the number of threads.
const CHUNK: usize = 1 << 13;

/// A number for each pair of communities, ordered if the graph is directed.
#[derive(Debug, Clone)]
pub(crate) struct Cells {
    communities: usize,
    directed: bool,
    /// The internal cells, then the external ones.
    pub(crate) values: Vec<f64>,
}

impl Cells {
    pub(crate) fn count(communities: usize, directed: bool) -> usize {
        if directed {
            communities * communities
        } else {
            communities * (communities + 1) / 2
        }
    }

    pub(crate) fn zeros(communities: usize, directed: bool) -> Self {
        Self {
            communities,
            directed,
            values: vec![0.0; Self::count(communities, directed)],
        }
    }

    /// The weight of the edges of `graph` in each cell.
    pub(crate) fn observed(graph: &Graph, labels: &[u32], communities: usize) -> Self {
        let mut cells = Self::zeros(communities, graph.is_directed());
        for (source, target, weight) in graph.edges() {
            cells.add(
                labels[source as usize],
                labels[target as usize],
                weight.into(),
            );
        }
        cells
    }

    /// Where in `values` the edges from community `from` to community `to` are.
    #[inline]
    pub(crate) fn index(&self, from: u32, to: u32) -> usize {
        let (low, high) = (from.min(to) as usize, from.max(to) as usize);
        if low == high {
            return low;
        }
        let pair = low * (2 * self.communities - low - 1) / 2 + high - low - 1;
        self.communities
            + if self.directed {
                2 * pair + usize::from(from > to)
            } else {
                pair
            }
    }

    #[inline]
    pub(crate) fn add(&mut self, from: u32, to: u32, amount: f64) {
        let index = self.index(from, to);
        self.values[index] += amount;
    }

    pub(crate) fn communities(&self) -> usize {
        self.communities
    }

    pub(crate) fn is_directed(&self) -> bool {
        self.directed
    }

    /// Calls `visit(index, from, to)` for every cell, in the order of `values`.
    #[inline]
    pub(crate) fn for_each_index(
        communities: usize,
        directed: bool,
        mut visit: impl FnMut(usize, usize, usize),
    ) {
        (0..communities).for_each(|community| visit(community, community, community));
        let mut index = communities;
        for low in 0..communities {
            for high in low + 1..communities {
                visit(index, low, high);
                if directed {
                    visit(index + 1, high, low);
                }
                index += 1 + usize::from(directed);
            }
        }
    }

    /// The full table, row after row; symmetric if the graph is undirected.
    pub(crate) fn to_matrix(&self) -> Vec<f64> {
        let all = 0..self.communities as u32;
        let row = |from| all.clone().map(move |to| self.values[self.index(from, to)]);
        all.clone().flat_map(row).collect()
    }
}

/// A partition with its observed cells: what a model's expected cells are held against.
#[derive(Debug)]
pub(crate) struct Yardstick {
    pub(crate) partition: Partition,
    pub(crate) observed: Cells,
    pub(crate) prior: f64,
}

impl Yardstick {
    pub(crate) fn new(graph: &Graph, partition: Partition, prior: f64) -> Self {
        Self {
            observed: Cells::observed(graph, partition.labels(), partition.community_count()),
            partition,
            prior,
        }
    }

    /// The divergences of the cells that the model expects at `alpha`.
    pub(crate) fn measure(&self, alpha: f64, expected: &Cells) -> CurvePoint {
        let (split, end) = (expected.communities, expected.values.len());
        let [internal, external, joint] = [0..split, split..end, 0..end].map(|part| {
            jensen_shannon(
                &self.observed.values[part.clone()],
                &expected.values[part],
                self.prior,
            )
        });
        CurvePoint::new(alpha, internal, external, joint)
    }
}

/// The Jensen-Shannon divergence, in nats, of two counts after adding `prior` to every cell.
pub(crate) fn jensen_shannon(observed: &[f64], expected: &[f64], prior: f64) -> f64 {
    let (observed_share, expected_share) = (share_of(observed, prior), share_of(expected, prior));
    let chunks = observed.par_chunks(CHUNK).zip(expected.par_chunks(CHUNK));
    let sum_chunk = |(observed, expected): (&[f64], &[f64])| {
        let cells = observed.iter().zip(expected);
        cells
            .map(|(&c, &b)| cell_divergence(observed_share(c), expected_share(b)))
            .sum()
    };
    let sums: Vec<f64> = chunks.map(sum_chunk).collect();
    sums.iter().sum::<f64>().max(0.0)
}

/// Turns a count into its share of `counts`. All zeros give equal shares, as with any prior.
fn share_of(counts: &[f64], prior: f64) -> impl Fn(f64) -> f64 + use<> {
    let total: f64 = counts.iter().sum();
    let prior = if total < 1e-200 { 1.0 } else { prior };
    let scale = 1.0 / (total + prior * counts.len() as f64);
    move |count| (count + prior) * scale
}

#[inline]
fn cell_divergence(p: f64, q: f64) -> f64 {
    let mean = (p + q) / 2.0;
    if (p - q).abs() < 0.2 * mean {
        // Most cells are here. The series is faster than logarithms, and nothing in it cancels.
        let square = ((p - mean) / mean).powi(2);
        let coefficients = [1.0 / 90.0, 1.0 / 56.0, 1.0 / 30.0, 1.0 / 12.0, 0.5];
        return mean
            * coefficients
                .iter()
                .fold(0.0, |sum, term| (sum + term) * square);
    }
    let part = |share: f64| {
        if share > 1e-300 {
            share * (share / mean).ln()
        } else {
            0.0
        }
    };
    (part(p) + part(q)) / 2.0
}
