//! When a score is sampled, and the memory that it then takes.

use graph_core::Graph;

use super::effort::Effort;
use super::layout::PATCH;
use crate::cells::Cells;
use crate::plan::Route;
use crate::{Method, Plan, ScoreOptions};

/// [`Method::Auto`] samples a graph with more vertices than this. The dimension has no say, so
/// that the embeddings of one graph get the same method.
const MOST_EXACT_VERTICES: usize = 50_000;
/// For each edge, if all of them are ties.
const TIE_BYTES: u64 = 28;

/// Why a score is sampled.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reason {
    Asked,
    Size,
    Memory,
}

impl Reason {
    pub(crate) fn explanation(self) -> &'static str {
        match self {
            Self::Asked => "sampled, as asked",
            Self::Size => "sampled: over 50,000 vertices, the exact score is many times slower",
            Self::Memory => "sampled: the exact score exceeds the memory budget",
        }
    }
}

/// The `exact` plan, or a sampled one if the options call for that. `vertices` counts those with
/// an edge.
pub(crate) fn reconsider(
    exact: Plan,
    graph: &Graph,
    vertices: usize,
    dim: usize,
    communities: usize,
    options: &ScoreOptions,
) -> Plan {
    let cells = Cells::count(communities, graph.is_directed());
    let rounds = *Effort::new(vertices).rounds(cells).end();
    // Points in `f64`, in `f32` and in hands; weights at the nodes, and then at every α.
    let per_weight = 150 + 8 * options.grid().len();
    let per_vertex = 18 * dim + 100 + (1 + usize::from(graph.is_directed())) * per_weight;
    let bytes = vertices as u64 * per_vertex as u64
        + TIE_BYTES * graph.edge_count() as u64
        + cells as u64 * (48 + 32 * rounds as u64);
    let saves_memory = (bytes..exact.bytes).contains(&options.memory_budget);
    let reason = match options.method {
        Method::Exact => return exact,
        // The smallest sample would hold every vertex, so the estimate is the exact score.
        Method::Sampled if vertices <= PATCH => {
            return Plan {
                method: Method::Sampled,
                ..exact
            };
        }
        Method::Sampled => Reason::Asked,
        Method::Auto if vertices > MOST_EXACT_VERTICES => Reason::Size,
        Method::Auto if saves_memory && vertices > PATCH => Reason::Memory,
        Method::Auto => return exact,
    };
    Plan {
        method: Method::Sampled,
        bytes,
        route: Route::Sampled(reason),
    }
}
