//! The gcl-lab command line: tells which embedding of a graph is best, without labels.

mod commands;
mod console;
mod datasets;
mod files;
mod flags;
mod key;
mod progress;
mod stats;
mod sweep;
mod table;
mod workers;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    let Err(error) = commands::Cli::parse().run() else {
        return ExitCode::SUCCESS;
    };
    console::error(format_args!("{error:#}"));
    let is_wrong_call = error.is::<flags::WrongCall>()
        || matches!(error.downcast_ref(), Some(formats::Error::Option { .. }));
    ExitCode::from(if is_wrong_call { 2 } else { 1 })
}
