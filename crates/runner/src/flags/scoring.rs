//! Flags that say how to score.

use clap::Args;
use gcl_core::{AlphaMax, Method, Metric, RankBy, ScoreOptions};
use graph_core::Seed;
use serde::Serialize;

use crate::workers;

const HEADING: &str = "Scoring";

/// Absent flags stay `None`, so that those on the command line can override a config's.
#[derive(Debug, Clone, Default, Args, Serialize)]
pub(crate) struct ScoreFlags {
    /// First α of the grid [default: 0]
    #[arg(long, value_name = "A", allow_negative_numbers = true, help_heading = HEADING)]
    alpha_min: Option<f64>,
    /// Last α of the grid; `auto` widens the grid until the minimum is inside it [default: 10]
    #[arg(long, value_name = "A|auto", allow_negative_numbers = true, help_heading = HEADING)]
    alpha_max: Option<AlphaMax>,
    /// Spacing of the grid [default: 0.25]
    #[arg(long, value_name = "STEP", allow_negative_numbers = true, help_heading = HEADING)]
    alpha_step: Option<f64>,
    /// Edges added to every pair of communities; 0 is the formula as printed [default: 1]
    #[arg(long, value_name = "EDGES", allow_negative_numbers = true, help_heading = HEADING)]
    prior: Option<f64>,
    #[command(flatten)]
    #[serde(flatten)]
    metric: MetricFlag,
    /// Visit all pairs of vertices, or a sample of them [default: auto]
    #[arg(long, value_name = "auto|exact|sampled", help_heading = HEADING)]
    method: Option<Method>,
    /// What orders the embeddings [default: divergence]
    #[arg(long, value_name = "divergence|joint|local|combined", help_heading = HEADING)]
    rank_by: Option<RankBy>,
}

impl ScoreFlags {
    /// These flags, with the absent ones taken from `fallback`.
    pub(crate) fn or(&self, fallback: &Self) -> Self {
        Self {
            alpha_min: self.alpha_min.or(fallback.alpha_min),
            alpha_max: self.alpha_max.or(fallback.alpha_max),
            alpha_step: self.alpha_step.or(fallback.alpha_step),
            prior: self.prior.or(fallback.prior),
            metric: MetricFlag {
                metric: self.metric.metric.or(fallback.metric.metric),
            },
            method: self.method.or(fallback.method),
            rank_by: self.rank_by.or(fallback.rank_by),
        }
    }

    pub(crate) fn options(&self, seed: Seed) -> Result<ScoreOptions, String> {
        let mut options = self.metric.options();
        options.alpha_min = self.alpha_min.unwrap_or(options.alpha_min);
        options.alpha_max = self.alpha_max.unwrap_or(options.alpha_max);
        options.alpha_step = self.alpha_step.unwrap_or(options.alpha_step);
        options.prior = self.prior.unwrap_or(options.prior);
        options.method = self.method.unwrap_or(options.method);
        options.seed = seed;
        options.validate().map_err(|error| error.to_string())?;
        Ok(options)
    }

    pub(crate) fn rank_by(&self) -> RankBy {
        self.rank_by.unwrap_or(RankBy::Divergence)
    }
}

#[derive(Debug, Clone, Default, Args, Serialize)]
pub(crate) struct MetricFlag {
    /// Distance between vectors [default: euclidean]
    #[arg(long, value_name = "euclidean|cosine", help_heading = HEADING)]
    metric: Option<Metric>,
}

impl MetricFlag {
    pub(crate) fn options(&self) -> ScoreOptions {
        let mut options = ScoreOptions::default();
        options.metric = self.metric.unwrap_or(options.metric);
        options
    }
}

#[derive(Debug, Clone, Default, Args)]
pub(crate) struct MemoryFlag {
    /// Memory for all jobs together, such as 500M or 8G [default: half of the machine's]
    #[arg(long, value_name = "SIZE", value_parser = parse_size, help_heading = HEADING)]
    pub(crate) memory: Option<u64>,
}

impl MemoryFlag {
    pub(crate) fn budget(&self) -> u64 {
        self.memory.unwrap_or_else(workers::default_budget)
    }
}

/// Reads `500M`, `1.5 GB` or `2GiB`; units are powers of 1024.
pub(crate) fn parse_size(text: &str) -> Result<u64, String> {
    let upper = text.trim().to_ascii_uppercase();
    let bare = upper.trim_end_matches('B').trim_end_matches('I');
    let in_bytes = |(unit, shift): (char, i32)| {
        Some(bare.strip_suffix(unit)?.trim().parse::<f64>().ok()? * 2f64.powi(shift))
    };
    match [('K', 10), ('M', 20), ('G', 30), ('T', 40)]
        .into_iter()
        .find_map(in_bytes)
    {
        Some(bytes) if (1.0..1e18).contains(&bytes) => Ok(bytes as u64),
        _ => Err("expected a size with a unit, such as 500M or 8G".to_owned()),
    }
}

pub(crate) fn size(bytes: u64) -> String {
    indicatif::HumanBytes(bytes).to_string()
}

#[cfg(test)]
mod tests {
    use super::parse_size;

    #[test]
    fn sizes_need_a_unit() {
        assert_eq!(
            [parse_size("500M"), parse_size("1.5 gb"), parse_size("2GiB")],
            [Ok(500 << 20), Ok(3 << 29), Ok(2 << 30)]
        );
        assert!(
            ["8", "-1G", "0M", "nanG", "G"]
                .iter()
                .all(|text| parse_size(text).is_err())
        );
    }
}
