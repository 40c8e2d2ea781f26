//! `runner completions`.

use anyhow::Result;
use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::console;

/// Print a shell's completion script
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  runner completions bash > runner.bash")]
pub(crate) struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(self) -> Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(
            self.shell,
            &mut super::Cli::command(),
            "runner",
            &mut script,
        );
        console::print(&script)
    }
}
