//! The TOML config of a sweep, checked whole before any work starts. `docs/config.md` lists the keys.

mod clusterers;
mod embeddings;
mod generated;
mod graphs;
mod grid;
mod reader;
mod tables;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::ValueEnum;
use formats::{Input, TextOptions};
use gcl_core::{RankBy, ScoreOptions};
use graph_core::Seed;
use serde::Serialize;

pub(crate) use clusterers::{ClustererConfig, GIVEN};
pub(crate) use embeddings::{EmbeddingConfig, Maker};
pub(crate) use generated::{generate, own_folder};
pub(crate) use graphs::{GraphConfig, GraphSource};
pub(crate) use grid::{Point, params};
pub(crate) use tables::{Checks, SlurmConfig};

use super::plan::Scoring;
use crate::flags::{ScoreFlags, parse_size};
use crate::{console, files};
use reader::{Document, Item, Section};

pub(crate) const MOST_JOBS: usize = 1_000_000;
const LONGEST_CONFIG: usize = 16 << 20;

#[derive(Debug, Serialize)]
pub(crate) struct Config {
    pub(crate) name: String,
    pub(crate) seed: u32,
    pub(crate) seeds: Vec<u64>,
    pub(crate) keep: Keep,
    pub(crate) memory: Option<u64>,
    pub(crate) clusterers: Vec<ClustererConfig>,
    pub(crate) score: Scoring,
    pub(crate) rank_by: RankBy,
    pub(crate) checks: Checks,
    pub(crate) slurm: SlurmConfig,
    #[serde(rename = "graph")]
    pub(crate) graphs: Vec<GraphConfig>,
    #[serde(rename = "embedding")]
    pub(crate) embeddings: Vec<EmbeddingConfig>,
}

#[derive(Debug, Clone, Copy, PartialEq, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Keep {
    /// All of them if they take less than 256 MiB together, else the best
    Auto,
    /// Every embedding, so that other clusterers or score options retrain nothing
    All,
    /// The best of each graph, and the worst for the figures
    Best,
}

/// What the command line says instead of the config.
#[derive(Debug)]
pub(crate) struct Overrides {
    pub(crate) seed: Option<u32>,
    pub(crate) keep: Option<Keep>,
    pub(crate) memory: Option<u64>,
    pub(crate) scoring: ScoreFlags,
}

impl Config {
    pub(crate) fn read(path: &Path, overrides: &Overrides) -> Result<Self> {
        let text = console::relay(formats::decode_text(
            &Input::open(path)?,
            &TextOptions::default(),
        )?);
        ensure!(
            text.len() <= LONGEST_CONFIG,
            "{} is too long for a config (over 16 MiB); for a graph, use --graph",
            path.display()
        );
        let is_toml = path
            .extension()
            .is_some_and(|extension| extension == "toml");
        ensure!(
            is_toml || text.contains("[[") || text.parse::<toml::Table>().is_ok(),
            "{} is not a TOML config; for a graph, use --graph",
            path.display()
        );
        Self::parse(
            &text,
            &path.to_string_lossy(),
            files::folder_of(path),
            overrides,
        )
    }

    /// Reads the text of `file`, whose paths are relative to `base`.
    pub(crate) fn parse(
        text: &str,
        file: &str,
        base: &Path,
        overrides: &Overrides,
    ) -> Result<Self> {
        let mut root = Document { name: file, text }.root()?;
        let name = root
            .get("name", Item::text)?
            .unwrap_or_else(|| files::plain_name(Path::new(file)));
        let seed = overrides
            .seed
            .or(root.get("seed", |item| item.integer(0..=u32::MAX))?)
            .unwrap_or(0);
        let seeds = root
            .get("seeds", |item| read_seeds(item, seed))?
            .unwrap_or_else(|| vec![seed.into()]);
        let keep = root.get("keep", |item| {
            Keep::from_str(&item.text()?, false).map_err(|_| item.must_be("auto, all or best"))
        })?;
        let memory = root.get("memory", |item| {
            parse_size(&item.text()?).map_err(|cause| item.error(cause))
        })?;
        let memory = overrides.memory.or(memory);
        let [clusterers, score, checks, slurm, graphs, embeddings] = [
            "clusterers",
            "score",
            "checks",
            "slurm",
            "graph",
            "embedding",
        ]
        .map(|key| root.take(key));
        root.finish()?;

        let (mut options, rank_by) = read_score(score, overrides, Seed::new(seed.into()))?;
        options.memory_budget = memory.unwrap_or(options.memory_budget);
        let clusterers = clusterers::read(clusterers, seed)?;
        let graphs = graphs.ok_or_else(|| {
            root.missing(
                "[[graph]]",
                "add one, for example with dataset = \"football\"",
            )
        })?;
        let graphs = graphs::read(&graphs, base, seed, clusterers[0].algorithm == GIVEN)?;
        let embeddings = embeddings.ok_or_else(|| {
            root.missing(
                "[[embedding]]",
                "add one, for example with algorithm = \"node2vec\"",
            )
        })?;
        let embeddings = embeddings::read(&embeddings, base, &graphs, seeds.len())?;
        Ok(Self {
            name,
            seed,
            seeds,
            keep: overrides.keep.or(keep).unwrap_or(Keep::Auto),
            memory,
            clusterers,
            score: Scoring::from(&options),
            rank_by,
            checks: Checks::read(checks)?,
            slurm: SlurmConfig::read(slurm)?,
            graphs,
            embeddings,
        })
    }
}

fn read_seeds(item: &Item<'_>, first: u32) -> Result<Vec<u64>> {
    if !item.is_list() {
        return Ok((u64::from(first)..)
            .take(item.integer(1..=MOST_JOBS as u32)? as usize)
            .collect());
    }
    let mut seen = HashSet::new();
    let read = |entry: &Item<'_>| {
        let seed = entry.integer(0..=u32::MAX)?;
        if seen.insert(seed) {
            Ok(seed.into())
        } else {
            Err(entry.error("this seed is listed twice; remove one"))
        }
    };
    item.list()?.iter().map(read).collect()
}

fn read_score(
    item: Option<Item<'_>>,
    overrides: &Overrides,
    seed: Seed,
) -> Result<(ScoreOptions, RankBy)> {
    let mut own = ScoreFlags::default();
    if let Some(item) = item {
        let mut section = item.section("[score]")?;
        own = section.flags()?;
        section.finish()?;
        own.options(seed).map_err(|cause| section.error(cause))?;
    }
    let flags = overrides.scoring.or(&own);
    Ok((
        flags.options(seed).map_err(crate::flags::WrongCall::new)?,
        flags.rank_by(),
    ))
}

/// Takes `key`, a path that must exist, relative to `base`.
fn existing_path(section: &mut Section<'_>, key: &str, base: &Path) -> Result<Option<PathBuf>> {
    section.get(key, |item| {
        let path = if base == Path::new(".") {
            item.text()?.into()
        } else {
            base.join(item.text()?)
        };
        match path.metadata() {
            Ok(_) => Ok(path),
            Err(error) => Err(item.error(format_args!(
                "cannot read {}: {error}; a path is relative to the config",
                path.display()
            ))),
        }
    })
}
