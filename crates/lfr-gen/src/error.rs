//! Why there is no graph.

use graph_core::{Cancelled, ParamError};

use crate::Realised;

/// Why no graph was generated.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum LfrError {
    /// The parameters are not those of [`PARAMS`](crate::PARAMS).
    #[error(transparent)]
    Params(#[from] ParamError),
    /// A parameter without a default was not given.
    #[error("an LFR graph needs `{0}`; give both `n` and `mu`, for example 1000 and 0.3")]
    Missing(&'static str),
    /// The parameters contradict each other.
    #[error("{reason}; {remedy}")]
    #[non_exhaustive]
    Impossible {
        /// What cannot be.
        reason: String,
        /// What to change.
        remedy: String,
    },
    /// Every draw missed the request.
    #[error(
        "none of {attempts} draws met `mu` and `avg_degree` with an edge at every vertex (the \
         closest had {closest}); leave more room: raise `n`, lower `max_degree`, or allow \
         community sizes well above `max_degree` and well below half of `n`"
    )]
    #[non_exhaustive]
    NotMet {
        /// The number of draws.
        attempts: u32,
        /// The best of them.
        closest: Realised,
    },
    /// The monitor asked to stop.
    #[error("interrupted")]
    Cancelled,
}

impl From<Cancelled> for LfrError {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}
