//! What a sweep consists of and how far it has come: `runner status` and `--dry-run`.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;
use indicatif::HumanDuration;

use super::plan::{Job, Plan, Planned, PlannedGraph};
use super::shard::Shard;
use super::store::{Outcome, Store, Tally};
use crate::console::{self, count};

const CAUSES_SHOWN: usize = 10;

pub(crate) fn status(folder: &Path) -> Result<()> {
    let store = Store::open(folder);
    let plan = Plan::current(&store)?;
    let jobs = plan.jobs();
    let outcomes = store.outcomes(&jobs);
    console::show(format_args!("{}: {}\n", plan.name, Tally::of(&outcomes)))?;

    let mut tallies = vec![Tally::default(); plan.graphs.len()];
    jobs.iter()
        .zip(&outcomes)
        .for_each(|(job, outcome)| tallies[job.graph].add(outcome));
    let row = |(graph, tally): (&PlannedGraph, Tally)| {
        vec![
            graph.name.clone(),
            tally.done.to_string(),
            tally.failed.to_string(),
            tally.left.to_string(),
        ]
    };
    console::show(console::columns(
        &["graph", "done", "failed", "left"],
        plan.graphs.iter().zip(tallies).map(row),
    ))?;

    let mut causes: BTreeMap<&str, Vec<&Job>> = BTreeMap::new();
    for (job, outcome) in jobs.iter().zip(&outcomes) {
        if let Outcome::Failed(cause) = outcome {
            causes.entry(cause).or_default().push(job);
        }
    }
    for (cause, failed) in causes.iter().take(CAUSES_SHOWN) {
        let others = if failed.len() > 1 {
            format!(" and {} more", failed.len() - 1)
        } else {
            String::new()
        };
        console::show(format_args!("\n{}{others}: {cause}", plan.title(failed[0])))?;
    }
    if causes.len() > CAUSES_SHOWN {
        console::show(format_args!(
            "\n`{}` writes every cause to failures.csv",
            super::command("report", &store)
        ))?;
    }
    plan.left_out
        .iter()
        .try_for_each(|notice| console::show(format_args!("\n{notice}")))
}

pub(crate) fn preview(
    planned: &Planned,
    folder: &Path,
    shard: Option<Shard>,
    generated: Option<&str>,
) -> Result<()> {
    let plan = &planned.plan;
    generated.iter().try_for_each(console::show)?;
    let jobs = plan.share(shard);
    let outcomes = Store::open(folder).outcomes(&jobs);
    let pending = jobs
        .iter()
        .zip(&outcomes)
        .filter(|(_, outcome)| outcome.record().is_none());
    let seconds: f64 = pending.map(|(job, _)| job.cost.seconds()).sum();
    let time = std::time::Duration::from_secs_f64(
        (seconds / rayon::current_num_threads() as f64).clamp(1.0, 1e12),
    );
    let whose = shard.map_or(String::new(), |shard| format!("shard {shard} of "));
    let tally = Tally::of(&outcomes);
    console::show(format_args!(
        "{}\n\n{whose}{}: {tally}; roughly {} on this machine",
        describe(plan),
        folder.display(),
        HumanDuration(time)
    ))
}

/// The plan in a few lines.
pub(super) fn describe(plan: &Plan) -> String {
    const GRAPHS_SHOWN: usize = 20;
    let clusterers: Vec<&str> = plan
        .clusterers
        .iter()
        .map(|clusterer| clusterer.name.as_str())
        .collect();
    let jobs: usize = plan.graphs.iter().map(|graph| plan.job_count(graph)).sum();
    let mut text = format!(
        "{}: {} ({}), scored under {}; keeping {}",
        plan.name,
        count(jobs, "job"),
        count(plan.seeds.len(), "seed"),
        clusterers.join(", "),
        if plan.keep_all {
            "all embeddings"
        } else {
            "the best embeddings"
        },
    );
    for graph in plan.graphs.iter().take(GRAPHS_SHOWN) {
        let mut settings: BTreeMap<&str, usize> = BTreeMap::new();
        graph.tasks.iter().for_each(|task| {
            *settings
                .entry(&plan.settings[task.setting].algorithm)
                .or_default() += 1
        });
        let settings: Vec<String> = settings
            .iter()
            .map(|(algorithm, &number)| format!("{} of {algorithm}", count(number, "setting")))
            .collect();
        text += &format!(
            "\n  {} ({}; {} score): {}",
            graph.name,
            graph.description,
            graph.method,
            settings.join(", ")
        );
    }
    if plan.graphs.len() > GRAPHS_SHOWN {
        text += &format!("\n  and {} more", plan.graphs.len() - GRAPHS_SHOWN);
    }
    text
}
