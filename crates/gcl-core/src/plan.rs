//! Chooses how to compute a score, from sizes alone.

use std::fmt;

use graph_core::Graph;

use crate::cells::Cells;
use crate::{Method, ScoreOptions};

/// How [`score`](crate::score) will go about a graph. Its `Display` tells a user, with the reason.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// [`Method::Exact`] or [`Method::Sampled`].
    pub method: Method,
    /// An estimate of the peak memory, beside the graph and the embedding themselves.
    pub bytes: u64,
    pub(crate) route: Route,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Route {
    Stored,
    Recomputed,
}

/// The plan for an embedding of `dim` dimensions and partitions of up to `communities` parts.
pub fn plan(graph: &Graph, dim: usize, communities: usize, options: &ScoreOptions) -> Plan {
    let connected = graph.vertices().filter(|&v| !graph.is_isolated(v)).count() as u64;
    let sides = 1 + u64::from(graph.is_directed());
    let cells = Cells::count(communities, graph.is_directed()) as u64;
    let working = connected * (16 * dim as u64 + sides * 2000) + 8 * 12 * cells;
    let stored = working + 2 * connected * connected;
    let (route, bytes) = if stored <= options.memory_budget {
        (Route::Stored, stored)
    } else {
        (Route::Recomputed, working)
    };
    Plan {
        method: Method::Exact,
        bytes,
        route,
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let how = match self.route {
            Route::Stored => "exact, distances stored: they fit in the memory budget",
            Route::Recomputed => "exact, distances recomputed: they exceed the memory budget",
        };
        write!(
            formatter,
            "{how} (about {} MB)",
            self.bytes.div_ceil(1_000_000)
        )
    }
}
