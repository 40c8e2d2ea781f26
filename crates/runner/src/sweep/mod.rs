//! Sweeps: `config -> plan -> execute -> results`, with the `store` between the steps.
//!
//! A plan and the store hold all that later steps need, so these can run in another process, on
//! another machine, or after the inputs have moved.

pub(crate) mod config;
mod execute;
mod external;
mod interrupt;
mod plan;
mod results;
mod shard;
mod slurm;
mod status;
mod store;

use std::path::Path;

use anyhow::{Result, ensure};
use gcl_core::RankBy;

pub(crate) use execute::RunOptions;
pub(crate) use plan::Planned;
pub(crate) use shard::Shard;
pub(crate) use slurm::{preview as preview_slurm, submit};
pub(crate) use status::{preview, status};

use crate::key::Key;
use crate::{console, files};
use plan::Plan;
use store::Store;

/// Readies `folder` for a sweep, and saves the config there if it was `generated`.
pub(crate) fn prepare(folder: &Path, generated: Option<&str>) -> Result<Store> {
    let store = Store::create(folder)?;
    store.check_outputs(results::FIXED_NAMES)?;
    if let Some(text) = generated {
        console::note(format_args!(
            "the config is saved as {}, for you to edit",
            store.save_config(text)?.display()
        ));
    }
    Ok(store)
}

/// Whether `path` is a config that [`prepare`] saved in a result folder.
pub(crate) fn is_saved_config(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with("config") && Store::open(files::folder_of(path)).current_plan().is_ok()
}

/// Runs what is left of a sweep, or of one shard, in this process.
pub(crate) fn run(planned: Planned, store: &Store, options: &RunOptions) -> Result<()> {
    interrupt::install(store);
    let _turn = store.take_turn(options.shard)?;
    let (plan, _) = planned.save(store)?;
    console::note(status::describe(&plan));
    let failed = execute::run(&plan, store, options)?;
    match options.shard {
        None => results::publish(&plan, store)?,
        Some(shard) => console::note(format_args!(
            "shard {shard} has ended; after the last one, run `{}`",
            command("report", store)
        )),
    }
    check_failures(failed, store)
}

/// Runs one shard of a plan that was stored when it was submitted.
pub(crate) fn task(folder: &Path, plan: &Key, options: &RunOptions) -> Result<()> {
    let store = Store::create(folder)?;
    interrupt::install(&store);
    let _turn = store.take_turn(options.shard)?;
    let plan = Plan::load(&store, plan)?;
    ensure!(
        plan.program_version == env!("CARGO_PKG_VERSION"),
        "this sweep was submitted by another version; submit it again"
    );
    check_failures(execute::run(&plan, &store, options)?, &store)
}

/// Writes the tables and the report of the latest sweep in `folder`.
pub(crate) fn report(folder: &Path, rank_by: Option<RankBy>) -> Result<()> {
    let mut plan = Plan::current(&Store::open(folder))?;
    plan.rank_by = rank_by.unwrap_or(plan.rank_by);
    let store = Store::create(folder)?;
    interrupt::install(&store);
    results::publish(&plan, &store)
}

fn check_failures(failed: usize, store: &Store) -> Result<()> {
    let jobs = console::count(failed, "job");
    ensure!(
        failed == 0,
        "{jobs} failed; `{}` gives the causes, and running the sweep again retries them",
        command("status", store)
    );
    Ok(())
}

/// The command `name` on this result folder, as the user would type it.
fn command(name: &str, store: &Store) -> String {
    format!(
        "runner {name} {}",
        console::shell_word(&store.folder().to_string_lossy())
    )
}
