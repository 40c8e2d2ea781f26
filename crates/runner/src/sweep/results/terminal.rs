//! What a sweep prints when it ends.

use std::path::Path;

use gcl_core::RankBy;

use super::advice::Advice;
use super::ranking::{GraphResults, Summary};
use crate::console;
use crate::sweep::plan::Plan;

const SETTINGS_SHOWN: usize = 8;

pub(super) fn describe(
    plan: &Plan,
    results: &GraphResults<'_>,
    advice: &Advice,
    best_file: Option<&Path>,
) -> String {
    let ranking = results.deciding();
    let communities = ranking.runs[0].score.communities;
    let mut text = format!(
        "{}: {}; {communities} communities by {}\n\n",
        results.graph.name, results.graph.description, ranking.clusterer
    );

    let number = |value: f64, digits: usize| match plan.rank_by {
        RankBy::Combined => format!("{value:.1}"),
        _ => format!("{value:.digits$e}"),
    };
    let row = |summary: &Summary<'_>| {
        vec![
            format!(
                "{}{}",
                summary.rank,
                if summary.is_tied_with_best() {
                    " ~"
                } else {
                    ""
                }
            ),
            summary.setting.label(),
            number(summary.value.mean, 3),
            summary
                .value
                .std
                .map_or("-".to_owned(), |std| number(std, 1)),
            summary.value.runs.to_string(),
        ]
    };
    let header = ["rank", "setting", &plan.rank_by.to_string(), "std", "runs"];
    text += &console::columns(
        &header,
        ranking.summaries.iter().take(SETTINGS_SHOWN).map(row),
    );

    if !results.agreements.is_empty() {
        text += &format!("\n\n{}", tau_table(results));
    }
    let criterion = match plan.rank_by {
        RankBy::Divergence => String::new(),
        other => format!(" by {other}"),
    };
    let ratio = advice.baseline / advice.divergence;
    let ratio = if ratio.is_finite() {
        format!(" ({ratio:.1} times as much)")
    } else {
        String::new()
    };
    text += &format!(
        "\n\nBest setting{criterion}: {}, with divergence {:.3e}; the baseline is {:.3e}{ratio}.\n",
        advice.setting, advice.divergence, advice.baseline
    );
    text.extend(advice.remarks.iter().map(|remark| format!("  {remark}\n")));
    text.extend(best_file.map(|path| format!("  It is saved as {}\n", path.display())));
    text.extend(
        advice
            .cautions
            .iter()
            .map(|caution| format!("  Caution: {caution}\n")),
    );
    text
}

/// The lower triangle, as in the paper's Table 1.
fn tau_table(results: &GraphResults<'_>) -> String {
    const CLUSTERERS_SHOWN: usize = 6;
    let names: Vec<&str> = results
        .rankings
        .iter()
        .take(CLUSTERERS_SHOWN)
        .map(|ranking| ranking.clusterer)
        .collect();
    let (columns, rows) = (&names[..names.len() - 1], &names[1..]);
    let cell = |a: &str, b: &str| match results
        .agreements
        .iter()
        .find(|pair| pair.clusterers == [a, b])
    {
        Some(pair) => pair
            .kendall
            .map_or("-".to_owned(), |kendall| format!("{:.2}", kendall.tau)),
        None => String::new(),
    };
    let row = |&b: &&str| {
        std::iter::once(b.to_owned())
            .chain(columns.iter().map(|a| cell(a, b)))
            .collect()
    };
    console::columns(&[&["Kendall τ"], columns].concat(), rows.iter().map(row))
}
