//! Stored records, arranged by graph and clusterer and summarised over seeds.

use std::ops::Range;

use gcl_core::Score;

use crate::stats::{self, Kendall, Sample};
use crate::sweep::plan::{Job, Plan, PlannedGraph, Setting};
use crate::sweep::store::{Outcome, Record};

/// The chance of calling any setting worse than the best when it is not.
pub(super) const SIGNIFICANCE: f64 = 0.05;
/// Stands in for 0 under a logarithm.
const TINY: f64 = 1e-12;

/// One embedding under one clusterer.
pub(super) struct Run<'a> {
    pub(super) job: &'a Job,
    pub(super) record: &'a Record,
    pub(super) score: &'a Score,
    /// What the sweep ranks by; lower is better.
    pub(super) value: f64,
}

/// The runs of one setting.
pub(super) struct Summary<'a> {
    pub(super) setting: &'a Setting,
    pub(super) dim: usize,
    runs: Range<usize>,
    pub(super) value: Sample,
    pub(super) rank: usize,
    /// Adjusted, for being worse than the best; `None` for the best, and without several seeds.
    pub(super) p_value: Option<f64>,
}

impl Summary<'_> {
    pub(super) fn is_tied_with_best(&self) -> bool {
        self.p_value.is_some_and(|p_value| p_value >= SIGNIFICANCE)
    }
}

/// The embeddings of one graph under one clusterer.
pub(super) struct Ranking<'a> {
    pub(super) clusterer: &'a str,
    /// In the order of the jobs; not empty.
    pub(super) runs: Vec<Run<'a>>,
    /// Best first.
    pub(super) summaries: Vec<Summary<'a>>,
}

pub(super) struct Agreement<'a> {
    pub(super) clusterers: [&'a str; 2],
    pub(super) kendall: Option<Kendall>,
    pub(super) embeddings: usize,
}

pub(super) struct GraphResults<'a> {
    pub(super) graph: &'a PlannedGraph,
    /// The first one decides; not empty.
    pub(super) rankings: Vec<Ranking<'a>>,
    pub(super) agreements: Vec<Agreement<'a>>,
}

/// The graphs that have scores under the first clusterer.
pub(super) fn arrange<'a>(
    plan: &'a Plan,
    jobs: &'a [Job],
    outcomes: &'a [Outcome],
) -> Vec<GraphResults<'a>> {
    let done: Vec<(&Job, &Record)> = jobs
        .iter()
        .zip(outcomes)
        .filter_map(|(job, outcome)| Some((job, outcome.record()?)))
        .collect();
    done.chunk_by(|a, b| a.0.graph == b.0.graph)
        .filter_map(|done| GraphResults::new(plan, done))
        .collect()
}

impl<'a> GraphResults<'a> {
    fn new(plan: &'a Plan, done: &[(&'a Job, &'a Record)]) -> Option<Self> {
        let graph = &plan.graphs[done[0].0.graph];
        let mut rankings = plan.clusterers.iter().map(|clusterer| {
            let key = graph.partition_key(clusterer)?;
            let scores: Vec<&Score> = done
                .iter()
                .map(|(_, record)| record.scores.get(&key))
                .collect::<Option<_>>()?;
            let values = gcl_core::ranking_values(&scores, plan.rank_by);
            let runs =
                done.iter()
                    .zip(scores)
                    .zip(values)
                    .map(|((&(job, record), score), value)| Run {
                        job,
                        record,
                        score,
                        value,
                    });
            Some(Ranking::new(plan, &clusterer.name, runs.collect()))
        });
        let rankings: Vec<Ranking<'_>> = std::iter::once(rankings.next()??)
            .chain(rankings.flatten())
            .collect();
        let mut agreements = Vec::new();
        for (position, a) in rankings.iter().enumerate() {
            agreements.extend(rankings[position + 1..].iter().map(|b| Agreement {
                clusterers: [a.clusterer, b.clusterer],
                kendall: stats::kendall(&a.values(), &b.values()),
                embeddings: done.len(),
            }));
        }
        Some(Self {
            graph,
            rankings,
            agreements,
        })
    }

    pub(super) fn deciding(&self) -> &Ranking<'a> {
        &self.rankings[0]
    }
}

impl<'a> Ranking<'a> {
    fn new(plan: &'a Plan, clusterer: &'a str, runs: Vec<Run<'a>>) -> Self {
        let mut summaries: Vec<Summary<'_>> = Vec::new();
        for group in runs.chunk_by(|a, b| a.job.setting == b.job.setting) {
            let start = summaries.last().map_or(0, |last| last.runs.end);
            summaries.push(Summary {
                setting: &plan.settings[group[0].job.setting],
                dim: group[0].record.dim,
                runs: start..start + group.len(),
                value: Sample::of(group.iter().map(|run| run.value)),
                rank: 0,
                p_value: None,
            });
        }
        summaries.sort_by(|a, b| a.value.mean.total_cmp(&b.value.mean));

        // Scores spread in proportion to their size, so their logarithms are compared.
        let logs = |summary: &Summary<'_>| {
            Sample::of(
                runs[summary.runs.clone()]
                    .iter()
                    .map(|run| run.value.max(TINY).ln()),
            )
        };
        let best = logs(&summaries[0]);
        let others = summaries[1..]
            .iter()
            .map(|summary| stats::welch(&logs(summary), &best));
        let p_values = stats::holm(&std::iter::once(None).chain(others).collect::<Vec<_>>());
        for ((summary, p_value), rank) in summaries.iter_mut().zip(p_values).zip(1..) {
            (summary.p_value, summary.rank) = (p_value, rank);
        }
        Self {
            clusterer,
            runs,
            summaries,
        }
    }

    pub(super) fn runs_of(&self, summary: &Summary<'_>) -> &[Run<'a>] {
        &self.runs[summary.runs.clone()]
    }

    /// The mean of `measure` over a setting's runs, if they all have it.
    pub(super) fn mean(&self, summary: &Summary<'_>, measure: Measure) -> Option<f64> {
        Some(
            self.runs_of(summary)
                .iter()
                .map(measure)
                .sum::<Option<f64>>()?
                / summary.value.runs as f64,
        )
    }

    /// The best single embedding; the first of equals.
    pub(super) fn best(&self) -> &Run<'a> {
        self.runs.iter().fold(&self.runs[0], |best, run| {
            if run.value < best.value { run } else { best }
        })
    }

    /// The worst single embedding; the last of equals.
    pub(super) fn worst(&self) -> &Run<'a> {
        self.runs.iter().fold(&self.runs[0], |worst, run| {
            if run.value >= worst.value { run } else { worst }
        })
    }

    fn values(&self) -> Vec<f64> {
        self.runs.iter().map(|run| run.value).collect()
    }
}

pub(super) type Measure = fn(&Run<'_>) -> Option<f64>;

/// The downstream checks, by column name.
pub(super) const CHECKS: [(&str, Measure); 2] = [
    ("knn_error", |run| run.record.knn_error),
    ("link_error", |run| run.record.link_error),
];

/// What summaries average, by column name.
pub(super) const AVERAGED: [(&str, Measure); 8] = [
    ("divergence", |run| Some(run.score.divergence)),
    ("joint", |run| Some(run.score.joint)),
    ("local", |run| Some(run.score.local)),
    ("alpha", |run| Some(run.score.alpha)),
    ("baseline", |run| Some(run.score.baseline)),
    CHECKS[0],
    CHECKS[1],
    ("train_seconds", |run| Some(run.record.train_seconds)),
];
