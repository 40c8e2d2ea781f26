//! `runner report`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use gcl_core::RankBy;

use crate::sweep;

/// Write a sweep's tables, figures and page again, from its stored scores
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  runner report results/quickstart --rank-by local")]
pub(crate) struct Report {
    /// The sweep's result folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// What orders the embeddings [default: as in the sweep]
    #[arg(long, value_name = "divergence|joint|local|combined")]
    rank_by: Option<RankBy>,
}

impl Report {
    pub(crate) fn run(self) -> Result<()> {
        sweep::report(&self.folder, self.rank_by)
    }
}
