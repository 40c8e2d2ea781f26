//! `runner task`, which Slurm scripts call.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::flags::MemoryFlag;
use crate::key::Key;
use crate::sweep::{self, RunOptions, Shard};

/// Run one share of a submitted sweep, as it was planned at submission
#[derive(Debug, Args)]
pub(crate) struct Task {
    folder: PathBuf,
    #[arg(long, value_parser = |text: &str| Key::try_from(text.to_owned()))]
    plan: Key,
    #[arg(long)]
    shard: Shard,
    #[arg(long)]
    fail_fast: bool,
    #[command(flatten)]
    memory: MemoryFlag,
}

impl Task {
    pub(crate) fn run(self) -> Result<()> {
        let options = RunOptions {
            shard: Some(self.shard),
            fail_fast: self.fail_fast,
            memory: self.memory.budget(),
        };
        sweep::task(&self.folder, &self.plan, &options)
    }
}
