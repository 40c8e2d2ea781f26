//! From stored records to what users open: tables, the best embeddings, figures and the page.

mod advice;
mod manifest;
mod page;
mod ranking;
mod tables;
mod terminal;

use std::path::Path;

use anyhow::{Context, Result, bail};
use graph_core::Embedding;

pub(super) use tables::is_result_column;

use super::execute::Bench;
use super::plan::{Job, Origin, Plan};
use super::store::{Output, Store, Tally};
use crate::console;
use crate::progress::Progress;
use advice::Advice;
use ranking::GraphResults;

/// The outputs that every sweep writes.
pub(super) const FIXED_NAMES: &[&str] = &[
    "scores.parquet",
    "summary.csv",
    "kendall.csv",
    "manifest.json",
    "report.html",
];

/// What a sweep found for one graph.
struct Finding<'a> {
    results: &'a GraphResults<'a>,
    advice: Advice,
    /// The best embedding, ready to use, unless it could not be had.
    best: Option<Output>,
}

impl Finding<'_> {
    fn best_file(&self) -> Option<&str> {
        self.best.as_ref().map(|output| output.path.as_str())
    }
}

/// Writes every output of `plan` from the jobs that are done, and prints the recommendations.
pub(super) fn publish(plan: &Plan, store: &Store) -> Result<()> {
    let jobs = plan.jobs();
    let outcomes = store.outcomes(&jobs);
    let tally = Tally::of(&outcomes);
    let results = ranking::arrange(plan, &jobs, &outcomes);
    let mut outputs = tables::write(plan, &results, &jobs, &outcomes)?;

    let mut notices = plan.left_out.clone();
    if tally.done < jobs.len() {
        notices.push(format!(
            "Not every job has a score: {tally}. The tables hold the finished ones."
        ));
    }
    let (mut findings, mut sections) = (Vec::new(), Vec::new());
    for results in &results {
        let mut finding = Finding {
            results,
            advice: Advice::new(plan, results),
            best: None,
        };
        let mut pictures = page::Pictures::default();
        // The scores are worth having even if the graph or its embeddings are gone.
        if let Err(error) = illustrate(plan, store, &mut finding, &mut pictures, &mut notices) {
            notices.push(format!(
                "{} lacks some of its files and figures: {error:#}",
                results.graph.name
            ));
        }
        sections.push(page::section(&finding, pictures));
        findings.push(finding);
    }
    let page = page::render(plan, sections, &notices);
    outputs.push(manifest::write(plan, tally, &findings, &notices)?);
    for finding in findings {
        let best_file = finding.best_file().map(|path| store.folder().join(path));
        console::show(terminal::describe(
            plan,
            finding.results,
            &finding.advice,
            best_file.as_deref(),
        ))?;
        outputs.extend(finding.best);
    }
    let rendered = page.map(|files| outputs.extend(files));
    store.publish(&outputs)?;
    rendered.context("the tables are written, but the figures could not be drawn")?;
    notices.iter().for_each(console::warn);
    console::show(format_args!(
        "Jobs: {tally}. The report is {}",
        store.folder().join("report.html").display()
    ))
}

/// Adds what needs the graph and its best and worst embeddings, as far as it gets.
fn illustrate(
    plan: &Plan,
    store: &Store,
    finding: &mut Finding<'_>,
    pictures: &mut page::Pictures,
    notices: &mut Vec<String>,
) -> Result<()> {
    let (graph, ranking) = (finding.results.graph, finding.results.deciding());
    let bench = Bench::new(plan, graph, store)?;
    notices.extend(bench.omissions(&graph.name));

    let best = recover(plan, store, &bench, ranking.best().job)?;
    let (path, mut contents) = (format!("best/{}.embedding", graph.stem), Vec::new());
    formats::write_embedding(
        &mut contents,
        Path::new(&path),
        bench.subject.graph.ids(),
        &best,
    )?;
    finding.best = Some(Output::new(path, contents));

    let worst = (ranking.runs.len() > 1)
        .then(|| recover(plan, store, &bench, ranking.worst().job).ok())
        .flatten();
    pictures.draw(plan, &bench, ranking, best, worst)
}

/// An embedding from the store, or made again: training is repeatable. Programs are never run for this.
fn recover(plan: &Plan, store: &Store, bench: &Bench<'_>, job: &Job) -> Result<Embedding> {
    if let Some(trained) = store.trained(&job.embedding) {
        return Ok(trained.embedding);
    }
    if let Origin::Command { .. } = plan.settings[job.setting].origin {
        bail!(
            "{} was not kept, and a report runs no programs; sweep into a new folder with --keep all",
            plan.label(job)
        );
    }
    let trained = bench.make(job, &Progress::new())?;
    store.put_trained(&job.embedding, &trained)?;
    Ok(trained.embedding)
}
