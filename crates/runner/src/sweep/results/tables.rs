//! The Parquet and CSV tables of a sweep.

use std::collections::BTreeMap;

use anyhow::Result;
use gcl_core::{RankBy, Score};
use graph_core::{ParamKind, Value};

use super::ranking::{AVERAGED, CHECKS, GraphResults, Ranking, Run, Summary};
use crate::stats::{self, Kendall, Sample};
use crate::sweep::plan::{Job, Plan, Setting};
use crate::sweep::store::{Outcome, Output};
use crate::table::Table;

type RunRow<'a> = (&'a GraphResults<'a>, &'a Ranking<'a>, &'a Run<'a>);
type SummaryRow<'a> = (&'a GraphResults<'a>, &'a Ranking<'a>, &'a Summary<'a>);

pub(super) fn write(
    plan: &Plan,
    results: &[GraphResults<'_>],
    jobs: &[Job],
    outcomes: &[Outcome],
) -> Result<Vec<Output>> {
    let rankings = || {
        results
            .iter()
            .flat_map(|graph| graph.rankings.iter().map(move |ranking| (graph, ranking)))
    };
    let runs: Vec<RunRow<'_>> = rankings()
        .flat_map(|(graph, ranking)| ranking.runs.iter().map(move |run| (graph, ranking, run)))
        .collect();
    let summaries: Vec<SummaryRow<'_>> = rankings()
        .flat_map(|(graph, ranking)| {
            ranking
                .summaries
                .iter()
                .map(move |summary| (graph, ranking, summary))
        })
        .collect();
    let layout = Layout {
        settings: &plan.settings,
        params: param_types(&plan.settings),
        rank_by: plan.rank_by,
    };
    let mut outputs = vec![
        Output::new("scores.parquet", layout.scores(&runs).parquet()?),
        Output::new("summary.csv", layout.summary(&summaries).csv()?),
        Output::new("kendall.csv", kendall(results)?),
    ];
    outputs.extend(validity(results)?.map(|csv| Output::new("validity.csv", csv)));
    outputs.extend(failures(plan, jobs, outcomes)?.map(|csv| Output::new("failures.csv", csv)));
    Ok(outputs)
}

/// Whether a parameter called `name` would clash with another column.
pub(in crate::sweep) fn is_result_column(name: &str) -> bool {
    let layout = Layout {
        settings: &[],
        params: BTreeMap::new(),
        rank_by: RankBy::Divergence,
    };
    name != "dim"
        && layout
            .scores(&[])
            .names()
            .chain(layout.summary(&[]).names())
            .any(|column| column == name)
}

/// A column takes the widest type among its values.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum ColumnType {
    Integer,
    Real,
    Text,
}

/// Every built-in parameter has a column in every sweep, so that scripts can rely on it.
fn param_types(settings: &[Setting]) -> BTreeMap<&str, ColumnType> {
    let declared = embedders::EMBEDDERS
        .iter()
        .flat_map(|embedder| embedder.params())
        .map(|param| match param.kind {
            ParamKind::Integer(..) => (param.name, ColumnType::Integer),
            ParamKind::Real(..) => (param.name, ColumnType::Real),
            _ => (param.name, ColumnType::Text),
        });
    let used =
        settings
            .iter()
            .flat_map(|setting| &setting.params)
            .map(|(name, value)| match value {
                Value::Integer(_) => (name.as_str(), ColumnType::Integer),
                Value::Real(_) => (name.as_str(), ColumnType::Real),
                _ => (name.as_str(), ColumnType::Text),
            });
    let mut types = BTreeMap::new();
    for (name, needed) in declared.chain(used).filter(|&(name, _)| name != "dim") {
        let widest = types.entry(name).or_insert(needed);
        *widest = needed.max(*widest);
    }
    types
}

struct Layout<'a> {
    settings: &'a [Setting],
    params: BTreeMap<&'a str, ColumnType>,
    rank_by: RankBy,
}

impl<'a> Layout<'a> {
    fn scores(&self, rows: &'a [RunRow<'a>]) -> Table<'a, RunRow<'a>> {
        let settings = self.settings;
        let setting = move |(_, _, run): &'a RunRow<'a>| &settings[run.job.setting];
        let mut table = Table::new(rows);
        table
            .text("graph", |(results, ..)| &results.graph.name)
            .text("algorithm", |row| &setting(row).algorithm)
            .count("dim", |(.., run)| run.record.dim);
        self.add_params(&mut table, setting);
        table
            .integer("seed", |(.., run)| run.job.seed.map(u64::cast_signed))
            .text("clusterer", |(_, ranking, _)| ranking.clusterer)
            .text("embedding", |row| setting(row).label_with(row.2.job.seed))
            .score(|(.., run)| run.score)
            .real("train_seconds", |(.., run)| run.record.train_seconds)
            .real("score_seconds", |(.., run)| run.record.score_seconds);
        for (name, measure) in CHECKS {
            table.real(name, |(.., run)| measure(run));
        }
        table
    }

    fn summary(&self, rows: &'a [SummaryRow<'a>]) -> Table<'a, SummaryRow<'a>> {
        let mut table = Table::new(rows);
        let bound = |value: &Sample, side: f64| Some(value.mean + side * value.margin()?);
        table
            .text("graph", |(results, ..)| &results.graph.name)
            .text("clusterer", |(_, ranking, _)| ranking.clusterer)
            .count("rank", |(.., summary)| summary.rank)
            .text("setting", |(.., summary)| summary.setting.label())
            .count("runs", |(.., summary)| summary.value.runs)
            .real("mean", |(.., summary)| summary.value.mean)
            .real("std", |(.., summary)| summary.value.std)
            .real("ci_low", |(.., summary)| bound(&summary.value, -1.0))
            .real("ci_high", |(.., summary)| bound(&summary.value, 1.0))
            .text("ranked_by", |_| self.rank_by)
            .flag("tied_with_best", |(.., summary)| {
                (summary.rank == 1 || summary.p_value.is_some())
                    .then(|| summary.rank == 1 || summary.is_tied_with_best())
            })
            .real("p_value", |(.., summary)| summary.p_value)
            .text("algorithm", |(.., summary)| &summary.setting.algorithm)
            .count("dim", |(.., summary)| summary.dim);
        self.add_params(&mut table, |(.., summary)| summary.setting);
        for (name, measure) in AVERAGED {
            table.real(name, |(_, ranking, summary)| ranking.mean(summary, measure));
        }
        table
    }

    fn add_params<R>(&self, table: &mut Table<'a, R>, setting: impl Fn(&'a R) -> &'a Setting) {
        for (&name, column_type) in &self.params {
            let value = |row| setting(row).params.get(name);
            match column_type {
                ColumnType::Integer => table.integer(name, |row| {
                    if let Value::Integer(number) = value(row)? {
                        Some(*number)
                    } else {
                        None
                    }
                }),
                ColumnType::Real => table.real(name, |row| match value(row)? {
                    Value::Integer(number) => Some(*number as f64),
                    Value::Real(number) => Some(*number),
                    _ => None,
                }),
                ColumnType::Text => {
                    table.optional_text(name, |row| value(row).map(Value::to_string))
                }
            };
        }
    }
}

fn kendall(results: &[GraphResults<'_>]) -> Result<Vec<u8>> {
    let rows: Vec<_> = results
        .iter()
        .flat_map(|graph| graph.agreements.iter().map(move |pair| (graph.graph, pair)))
        .collect();
    Table::new(&rows)
        .text("graph", |(graph, _)| &graph.name)
        .text("clusterer_a", |(_, pair)| pair.clusterers[0])
        .text("clusterer_b", |(_, pair)| pair.clusterers[1])
        .real("tau", |(_, pair)| pair.kendall.map(|kendall| kendall.tau))
        .real("p_value", |(_, pair)| {
            pair.kendall.map(|kendall| kendall.p_value)
        })
        .count("embeddings", |(_, pair)| pair.embeddings)
        .csv()
}

/// How well one way of ranking predicts one downstream task.
struct Validity<'a> {
    graph: &'a str,
    clusterer: &'a str,
    ranked_by: RankBy,
    task: &'a str,
    kendall: Option<Kendall>,
    /// The task's error for the ranking's first pick, for the task's own best, and on average.
    errors: [f64; 3],
    embeddings: usize,
}

fn validity(results: &[GraphResults<'_>]) -> Result<Option<Vec<u8>>> {
    let mut rows = Vec::new();
    for (graph, ranking) in results.iter().flat_map(|results| {
        results
            .rankings
            .iter()
            .map(move |ranking| (results.graph, ranking))
    }) {
        let scores: Vec<&Score> = ranking.runs.iter().map(|run| run.score).collect();
        for (task, measure) in CHECKS {
            let Some(errors) = ranking
                .runs
                .iter()
                .map(measure)
                .collect::<Option<Vec<f64>>>()
            else {
                continue;
            };
            let (least, mean) = (
                errors.iter().copied().fold(f64::INFINITY, f64::min),
                Sample::of(errors.iter().copied()).mean,
            );
            for ranked_by in [
                RankBy::Divergence,
                RankBy::Joint,
                RankBy::Local,
                RankBy::Combined,
            ] {
                let values = gcl_core::ranking_values(&scores, ranked_by);
                let pick = (0..values.len())
                    .min_by(|&a, &b| values[a].total_cmp(&values[b]))
                    .unwrap_or(0);
                let (kendall, embeddings) = (stats::kendall(&values, &errors), errors.len());
                rows.push(Validity {
                    graph: &graph.name,
                    clusterer: ranking.clusterer,
                    ranked_by,
                    task,
                    kendall,
                    errors: [errors[pick], least, mean],
                    embeddings,
                });
            }
        }
    }
    let mut table = Table::new(&rows);
    table
        .text("graph", |row| row.graph)
        .text("clusterer", |row| row.clusterer)
        .text("task", |row| row.task)
        .text("ranked_by", |row| row.ranked_by)
        .real("tau", |row| row.kendall.map(|kendall| kendall.tau))
        .real("p_value", |row| row.kendall.map(|kendall| kendall.p_value))
        .real("loss", |row| row.errors[0] - row.errors[1])
        .real("pick_error", |row| row.errors[0])
        .real("best_error", |row| row.errors[1])
        .real("mean_error", |row| row.errors[2])
        .count("embeddings", |row| row.embeddings);
    (!rows.is_empty()).then(|| table.csv()).transpose()
}

fn failures<'a>(plan: &Plan, jobs: &'a [Job], outcomes: &'a [Outcome]) -> Result<Option<Vec<u8>>> {
    let failure = |(job, outcome): (&'a Job, &'a Outcome)| {
        if let Outcome::Failed(cause) = outcome {
            Some((job, cause))
        } else {
            None
        }
    };
    let rows: Vec<(&Job, &String)> = jobs.iter().zip(outcomes).filter_map(failure).collect();
    let mut table = Table::new(&rows);
    table
        .text("graph", |(job, _)| &plan.graphs[job.graph].name)
        .text("embedding", |(job, _)| plan.label(job))
        .text("cause", |(_, cause)| cause);
    (!rows.is_empty()).then(|| table.csv()).transpose()
}
