//! Why a report could not be made.

use graph_core::Cancelled;

/// Why a report could not be made.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ReportError {
    /// The parts of a [`GraphReport`](crate::GraphReport) do not fit together.
    #[error("cannot report on graph {graph:?}: {problem}")]
    Invalid {
        /// The graph's name.
        graph: String,
        /// What does not fit.
        problem: String,
    },
    /// The page's template failed, which is a fault of this crate.
    #[error("cannot write the page: {0}")]
    Page(String),
    /// The monitor asked to stop.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}
