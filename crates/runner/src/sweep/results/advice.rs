//! The recommendation that a sweep ends with.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use gcl_core::RankBy;

use super::ranking::{GraphResults, Ranking, SIGNIFICANCE, Summary};
use crate::console::count;
use crate::stats::Sample;
use crate::sweep::plan::Plan;

/// A setting clearly beats the baseline if each of its runs is below this share of it.
const CLEARLY_BELOW: f64 = 0.75;
/// Below this τ, two clusterers order a fifth of all pairs of embeddings differently.
const AGREEING_TAU: f64 = 0.6;
/// A tie with a setting this many times worse shows too few seeds, not equal quality.
const SUSPECT_RATIO: f64 = 2.0;
/// Two communities have a warning of their own.
const FEW_COMMUNITIES: RangeInclusive<usize> = 3..=4;
const NAMES_SHOWN: usize = 8;

pub(super) struct Advice {
    pub(super) setting: String,
    /// The best setting's mean.
    pub(super) divergence: f64,
    pub(super) baseline: f64,
    pub(super) remarks: Vec<String>,
    pub(super) cautions: Vec<String>,
}

impl Advice {
    pub(super) fn new(plan: &Plan, results: &GraphResults<'_>) -> Self {
        let ranking = results.deciding();
        let best = &ranking.summaries[0];
        let runs = ranking.runs_of(best);
        let mut advice = Self {
            setting: best.setting.label(),
            divergence: Sample::of(runs.iter().map(|run| run.score.divergence)).mean,
            baseline: runs[0].score.baseline,
            remarks: Vec::new(),
            cautions: Vec::new(),
        };
        advice.compare_settings(ranking, plan.rank_by);
        advice.remarks.push(format!(
            "The best single embedding is {}.",
            plan.label(ranking.best().job)
        ));

        let beats_baseline = |summary| {
            ranking
                .runs_of(summary)
                .iter()
                .all(|run| run.score.divergence < CLEARLY_BELOW * run.score.baseline)
        };
        if !beats_baseline(best) {
            let subject = if ranking.summaries.iter().any(beats_baseline) {
                "The best setting does not clearly beat"
            } else {
                "Nothing clearly beats"
            };
            advice.cautions.push(format!(
                "{subject} the baseline, which the degrees alone achieve (clearly: by {:.0}% in every run). Try more training, other dimensions or another metric.",
                100.0 * (1.0 - CLEARLY_BELOW)
            ));
        }
        let at_limit = ranking
            .runs
            .iter()
            .filter(|run| run.score.alpha_at_limit)
            .count();
        if runs.iter().any(|run| run.score.alpha_at_limit)
            || ranking.best().score.alpha_at_limit
            || 2 * at_limit > ranking.runs.len()
        {
            let limit = plan.scoring.options(None).alpha_max.limit_advice();
            advice.cautions.push(format!(
                "For {at_limit} of {} {limit}.",
                count(ranking.runs.len(), "embedding")
            ));
        }
        advice.compare_clusterers(results);
        let communities = runs[0].score.communities;
        if FEW_COMMUNITIES.contains(&communities) && plan.rank_by == RankBy::Divergence {
            advice.cautions.push(format!(
                "With only {communities} communities the divergence rests on a handful of counts, which a poor embedding can match by luck; compare with --rank-by combined."
            ));
        }
        let warnings: BTreeSet<String> = runs
            .iter()
            .flat_map(|run| &run.score.warnings)
            .map(ToString::to_string)
            .collect();
        advice.cautions.extend(
            warnings
                .iter()
                .map(|warning| format!("Under {}: {warning}.", ranking.clusterer)),
        );
        advice
    }

    fn compare_settings(&mut self, ranking: &Ranking<'_>, rank_by: RankBy) {
        let (best, others) = (&ranking.summaries[0], &ranking.summaries[1..]);
        let tested = others
            .iter()
            .filter(|summary| summary.p_value.is_some())
            .count();
        if others.is_empty() {
            return self.remarks.push("It is the only setting.".to_owned());
        } else if tested == 0 {
            return self.remarks.push("With a single seed no difference can be called significant; settings that the sweep trains are tested if `seeds` is 2 or more.".to_owned());
        }
        let tied: Vec<&Summary<'_>> = others
            .iter()
            .filter(|summary| summary.is_tied_with_best())
            .collect();
        self.remarks.push(match tied.len() {
            0 => "Every other setting that was tested is significantly worse.".to_owned(),
            number => format!(
                "{} cannot be told from it: {}.",
                count(number, "setting"),
                listed(&tied)
            ),
        });
        let smallest = tied.iter().fold(best, |smallest, summary| {
            if summary.dim < smallest.dim {
                summary
            } else {
                smallest
            }
        });
        let ratio = smallest.value.mean / best.value.mean;
        let mean = if rank_by == RankBy::Combined {
            "mean rank"
        } else {
            "mean"
        };
        if smallest.rank > 1 {
            self.remarks.push(format!(
                "The smallest dimension among them is {}: {}, at {ratio:.2} times the best {mean}.",
                smallest.dim,
                smallest.setting.label()
            ));
        } else if !tied.is_empty() {
            self.remarks.push(format!(
                "The smallest dimension among them is the best setting's own, {}.",
                best.dim
            ));
        }
        if ratio > SUSPECT_RATIO {
            self.cautions.push(format!("{} are too few to tell the best setting even from a far worse one; add seeds before you settle for a smaller dimension.", count(best.value.runs, "seed")));
        }
        let untested = match others.len() - tested {
            0 => String::new(),
            number => format!(
                " {} with a single run could not be tested.",
                count(number, "setting")
            ),
        };
        self.remarks.push(format!(
            "Test: Welch's one-sided t-test on log scores across seeds, with Holm's correction for {}, at the {:.0}% level.{untested}",
            count(tested, "comparison"),
            100.0 * SIGNIFICANCE
        ));
    }

    fn compare_clusterers(&mut self, results: &GraphResults<'_>) {
        let taus = results
            .agreements
            .iter()
            .filter_map(|agreement| Some((agreement.kendall?.tau, agreement.clusterers)));
        if let Some((tau, [a, b])) = taus
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .filter(|&(tau, _)| tau < AGREEING_TAU)
        {
            self.cautions.push(format!("The clusterers disagree: {a} and {b} rank with τ = {tau:.2}, so the order depends on the communities."));
        }
        let best = results.deciding().summaries[0].setting;
        let rejects_best = |ranking: &&Ranking<'_>| {
            ranking.summaries.iter().any(|summary| {
                std::ptr::eq(summary.setting, best)
                    && summary.p_value.is_some()
                    && !summary.is_tied_with_best()
            })
        };
        if let Some(other) = results.rankings.iter().find(rejects_best) {
            let choice = other.summaries[0].setting.label();
            self.cautions.push(format!("The clusterers disagree on the winner: under {}, {choice} is significantly better.", other.clusterer));
        }
    }
}

fn listed(summaries: &[&Summary<'_>]) -> String {
    let names: Vec<String> = summaries
        .iter()
        .take(NAMES_SHOWN)
        .map(|summary| summary.setting.label())
        .collect();
    match summaries.len() - names.len() {
        0 => names.join("; "),
        more => format!(
            "{}; and {more} more, marked in summary.csv",
            names.join("; ")
        ),
    }
}
