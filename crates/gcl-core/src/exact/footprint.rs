//! The memory that an exact score takes, and whether it stores its distances.

use graph_core::Graph;

use super::CELLS_PER_PASS;
use crate::ScoreOptions;
use crate::cells::Cells;

/// Up to this dimension, measuring a tile again costs no more than keeping it in memory does.
const CHEAP_DIMENSION: usize = 32;
/// Distances of up to this many bytes stay in the processor's cache, and are always worth keeping.
const CACHE: u64 = 16 << 20;
/// The α that are usually solved at once.
const KNOTS: u64 = 11;
/// The vectors of `f64` that the solver and a pass hold for each of them.
const VECTORS_PER_KNOT: u64 = 18;

/// Whether distances are kept from pass to pass, and if not, why.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Distances {
    Stored,
    OverBudget,
    Cheap,
}

/// Estimates, in bytes.
pub(crate) struct Footprint {
    dim: usize,
    working: u64,
    distances: u64,
}

impl Footprint {
    /// `vertices` counts those with an edge.
    pub(crate) fn new(
        graph: &Graph,
        vertices: usize,
        dim: usize,
        communities: usize,
        options: &ScoreOptions,
    ) -> Self {
        let count = vertices as u64;
        let weights = count * (1 + u64::from(graph.is_directed()));
        let alphas = options.grid().len() as u64;
        let cells = Cells::count(communities, graph.is_directed()) as u64;
        let expected_cells = (KNOTS * cells).min(CELLS_PER_PASS as u64).max(cells);
        // Once in `f64`, and in `f32` in two orders.
        let points = 16 * count * dim as u64;
        Self {
            dim,
            working: points
                + 8 * weights * (alphas + KNOTS * VECTORS_PER_KNOT)
                + 8 * cells
                + 12 * expected_cells,
            distances: count.saturating_mul(2 * (count + 128)),
        }
    }

    /// What to do under `budget`, and the peak memory then.
    pub(crate) fn choose(&self, budget: u64) -> (Distances, u64) {
        let with_distances = self.working.saturating_add(self.distances);
        if with_distances > budget {
            (Distances::OverBudget, self.working)
        } else if self.dim <= CHEAP_DIMENSION && self.distances > CACHE {
            (Distances::Cheap, self.working)
        } else {
            (Distances::Stored, with_distances)
        }
    }
}
