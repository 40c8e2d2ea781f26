//! `runner sweep`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{ArgGroup, Args, ValueEnum};

use crate::files;
use crate::flags::{GraphFlags, GraphInput, MemoryFlag, ScoreFlags, TextFlags, WrongCall};
use crate::sweep::config::{self, Config, Keep, Overrides};
use crate::sweep::{self, Planned, RunOptions, Shard};

const EXAMPLES: &str = "Examples:
  runner sweep configs/quickstart.toml
  runner sweep --graph my.csv
  runner sweep configs/slurm.toml --executor slurm --dry-run

Running a sweep again resumes it. Flags override the config.";

/// Train, score and rank a grid of embeddings, and write tables and a report
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES, group = ArgGroup::new("source").args(["config", "graph"]).required(true))]
pub(crate) struct Sweep {
    /// A TOML config
    #[arg(value_name = "CONFIG.toml")]
    config: Option<PathBuf>,
    /// Instead of a config: a graph file or dataset, for which a grid is chosen and saved
    #[arg(long, value_name = "FILE")]
    graph: Option<PathBuf>,
    /// The result folder [default: results/NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Show the plan, or Slurm's scripts, and write nothing
    #[arg(long)]
    dry_run: bool,
    /// Stop at the first job that fails
    #[arg(long)]
    fail_fast: bool,
    /// Run only the I-th of N shares of equal cost, counting from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Where the jobs run
    #[arg(long, default_value = "local")]
    executor: Executor,
    /// Seed of clustering and LFR graphs, and the first of a count of `seeds` [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u32>,
    /// Which embeddings to keep [default: auto]
    #[arg(long)]
    keep: Option<Keep>,
    #[command(flatten)]
    scoring: ScoreFlags,
    #[command(flatten)]
    memory: MemoryFlag,
    #[command(flatten)]
    graph_flags: GraphFlags,
    #[command(flatten)]
    text: TextFlags,
}

#[derive(Debug, Clone, Copy, PartialEq, ValueEnum)]
enum Executor {
    Local,
    Slurm,
}

impl Sweep {
    pub(crate) fn run(self) -> Result<()> {
        if self.shard.is_some() && self.executor == Executor::Slurm {
            return Err(
                WrongCall::new("--executor slurm makes its own shards; leave out --shard").into(),
            );
        }
        let overrides = Overrides {
            seed: self.seed,
            keep: self.keep,
            memory: self.memory.memory,
            scoring: self.scoring.clone(),
        };
        let (config, generated) = match &self.graph {
            Some(graph) => {
                let text = self.generate_config(graph, &overrides)?;
                (
                    Config::parse(&text, "the generated config", Path::new("."), &overrides)?,
                    Some(text),
                )
            }
            None => (self.read_config(&overrides)?, None),
        };
        let folder = self
            .out
            .clone()
            .unwrap_or_else(|| self.default_folder(&config, generated.as_deref()));
        let planned = Planned::new(&config, !self.dry_run)?;
        let memory = MemoryFlag {
            memory: config.memory,
        }
        .budget();
        let options = RunOptions {
            shard: self.shard,
            fail_fast: self.fail_fast,
            memory,
        };

        if self.dry_run {
            return match self.executor {
                Executor::Local => {
                    sweep::preview(&planned, &folder, self.shard, generated.as_deref())
                }
                Executor::Slurm => sweep::preview_slurm(&planned, &folder, &config, self.fail_fast),
            };
        }
        let store = sweep::prepare(&folder, generated.as_deref())?;
        match self.executor {
            Executor::Local => sweep::run(planned, &store, &options),
            Executor::Slurm => sweep::submit(planned, &store, &config, self.fail_fast),
        }
    }

    fn default_folder(&self, config: &Config, generated: Option<&str>) -> PathBuf {
        let named = Path::new("results").join(files::safe_stem(&config.name));
        match (generated, &self.config) {
            (Some(generated), _) => config::own_folder(&named, generated),
            (_, Some(path)) if sweep::is_saved_config(path) => files::folder_of(path).to_owned(),
            _ => named,
        }
    }

    fn read_config(&self, overrides: &Overrides) -> Result<Config> {
        if let Some((key, _)) = self.reading_keys()?.first() {
            let flag = key.replace('_', "-");
            return Err(WrongCall::new(format!(
                "--{flag} goes with --graph; in a config, set `{key}` under [[graph]]"
            ))
            .into());
        }
        Config::read(self.config.as_deref().unwrap_or(Path::new("-")), overrides)
    }

    fn generate_config(&self, path: &Path, overrides: &Overrides) -> Result<String> {
        if path == Path::new("-") {
            return Err(WrongCall::new(
                "a sweep reads its graph again when it resumes, so --graph needs a file",
            )
            .into());
        }
        // A bad flag is the caller's, not a fault of the config that it is written into.
        self.scoring
            .options(Default::default())
            .map_err(WrongCall::new)?;
        let graph = formats::read_graph(
            &GraphInput::open(path)?,
            &self.graph_flags.options(&self.text),
        )?
        .value;
        config::generate(path, &graph, &self.reading_keys()?, overrides)
    }

    /// The flags on how to read the graph that were given, as config keys.
    fn reading_keys(&self) -> Result<Vec<(String, toml::Value)>> {
        let keys = toml::Table::try_from(&self.graph_flags)?
            .into_iter()
            .chain(toml::Table::try_from(&self.text)?);
        // A switch that is off was not given; `header` is no switch.
        Ok(keys
            .filter(|(key, value)| key == "header" || value.as_bool() != Some(false))
            .collect())
    }
}
