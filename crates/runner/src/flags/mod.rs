//! Groups of flags that several commands share. Configs take the same groups as keys.

mod params;
mod reading;
mod scoring;

pub(crate) use params::{Clusterers, Embedders, Lfr, ParamFlags};
pub(crate) use reading::{CommunityFlags, EmbeddingFlags, GraphFlags, GraphInput, TextFlags};
pub(crate) use scoring::{MemoryFlag, MetricFlag, ScoreFlags, parse_size, size};

/// A mistake on the command line that clap cannot see. It ends the program with status 2.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct WrongCall(String);

impl WrongCall {
    pub(crate) fn new(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct SeedFlag {
    /// Seed of every random choice
    #[arg(long, default_value_t = 0, value_name = "N")]
    seed: u64,
}

impl SeedFlag {
    pub(crate) fn get(&self) -> graph_core::Seed {
        graph_core::Seed::new(self.seed)
    }
}
