//! The ranking that `runner score` prints, and its per-vertex table.

use std::collections::BTreeSet;

use anyhow::Result;
use clap::ValueEnum;
use gcl_core::{RankBy, Score, ScoreOptions, VertexFit};
use graph_core::{Graph, Partition};
use serde_json::{Value, json};

use super::Candidate;
use crate::console;
use crate::table::Table;

#[derive(Debug, Clone, Copy, ValueEnum)]
pub(super) enum Format {
    Table,
    Json,
    Csv,
}

pub(super) struct Ranked<'a> {
    pub(super) candidate: &'a Candidate,
    pub(super) score: &'a Score,
    rank: usize,
}

impl Ranked<'_> {
    fn name(&self) -> String {
        self.candidate.path.to_string_lossy().into_owned()
    }
}

/// Best first.
pub(super) fn rank<'a>(scored: &[(&'a Candidate, &'a Score)], rank_by: RankBy) -> Vec<Ranked<'a>> {
    let scores: Vec<&Score> = scored.iter().map(|&(_, score)| score).collect();
    gcl_core::ranking_order(&scores, rank_by)
        .into_iter()
        .zip(1..)
        .map(|(index, rank)| Ranked {
            candidate: scored[index].0,
            score: scores[index],
            rank,
        })
        .collect()
}

/// Says once what holds for all embeddings, and otherwise names the file.
pub(super) fn warn(ranking: &[Ranked<'_>], options: &ScoreOptions) {
    let warnings = |ranked: &Ranked<'_>| -> Vec<String> {
        let at_limit = ranked
            .score
            .alpha_at_limit
            .then(|| options.alpha_max.limit_advice());
        ranked
            .score
            .warnings
            .iter()
            .map(ToString::to_string)
            .chain(at_limit)
            .collect()
    };
    let all: Vec<Vec<String>> = ranking.iter().map(warnings).collect();
    for warning in all.iter().flatten().collect::<BTreeSet<_>>() {
        let concerned = ranking
            .iter()
            .zip(&all)
            .filter(|(_, own)| own.contains(warning));
        let names: Vec<String> = concerned.map(|(ranked, _)| ranked.name()).collect();
        match names.len() {
            count if count == ranking.len() => console::warn(warning),
            1..=3 => console::warn(format_args!("{}: {warning}", names.join(", "))),
            count => console::warn(format_args!(
                "{} and {} more: {warning}",
                names[0],
                count - 1
            )),
        }
    }
}

pub(super) fn print(ranking: &[Ranked<'_>], format: Format) -> Result<()> {
    match format {
        Format::Table if ranking.is_empty() => Ok(()),
        Format::Table => console::show(table(ranking)),
        Format::Json => {
            let objects: Vec<Value> = ranking.iter().map(object).collect::<Result<_>>()?;
            console::print(format!("{}\n", serde_json::to_string_pretty(&objects)?).as_bytes())
        }
        Format::Csv => {
            let mut table = Table::new(ranking);
            table
                .text("embedding", Ranked::name)
                .score(|ranked| ranked.score)
                .count("rank", |ranked| ranked.rank);
            console::print(&table.csv()?)
        }
    }
}

fn object(ranked: &Ranked<'_>) -> Result<Value> {
    let mut object = json!({ "embedding": ranked.name(), "rank": ranked.rank });
    if let Value::Object(fields) = serde_json::to_value(ranked.score)? {
        fields
            .into_iter()
            .for_each(|(name, value)| object[name] = value);
    }
    object["warnings"] = ranked
        .score
        .warnings
        .iter()
        .map(ToString::to_string)
        .collect();
    Ok(object)
}

fn table(ranking: &[Ranked<'_>]) -> String {
    let with_error = |value: String, error: Option<f64>| match error {
        Some(error) => format!("{value} ± {error:.1e}"),
        None => value,
    };
    let row = |ranked: &Ranked<'_>| {
        let score = ranked.score;
        vec![
            ranked.rank.to_string(),
            with_error(format!("{:.4e}", score.divergence), score.standard_error),
            format!(
                "{}{}",
                score.alpha,
                if score.alpha_at_limit { " (limit)" } else { "" }
            ),
            format!("{:.3e}", score.internal),
            format!("{:.3e}", score.external),
            format!("{:.4e}", score.joint),
            with_error(format!("{:.4}", score.local), score.local_standard_error),
            format!("{:.3e}", score.baseline),
            ranked.name(),
        ]
    };
    let header = [
        "rank",
        "divergence",
        "alpha",
        "internal",
        "external",
        "joint",
        "local",
        "baseline",
        "embedding",
    ];
    console::columns(&header, ranking.iter().map(row))
}

pub(super) fn per_vertex(
    graph: &Graph,
    partition: &Partition,
    fits: &[VertexFit],
) -> Result<Vec<u8>> {
    let name = |community: u32| {
        let given = partition.names().get(community as usize).cloned();
        given.unwrap_or_else(|| community.to_string())
    };
    let mut table = Table::new(fits);
    table
        .text("vertex", |fit| graph.ids().name(fit.vertex))
        .text("community", |fit| {
            name(partition.labels()[fit.vertex as usize])
        })
        .real("entropy", |fit| fit.entropy)
        .real("gap", |fit| fit.gap);
    let connected = graph
        .vertices()
        .filter(|&vertex| !graph.is_isolated(vertex));
    for community in connected
        .map(|vertex| partition.labels()[vertex as usize])
        .collect::<BTreeSet<_>>()
    {
        table.real(&format!("share_{}", name(community)), |fit| {
            fit.expected_shares[community as usize]
        });
    }
    table.csv()
}
