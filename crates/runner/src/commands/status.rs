//! `runner status`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::sweep;

/// Count a sweep's jobs: done, failed and left
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  runner status results/quickstart")]
pub(crate) struct Status {
    /// The sweep's result folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

impl Status {
    pub(crate) fn run(self) -> Result<()> {
        sweep::status(&self.folder)
    }
}
