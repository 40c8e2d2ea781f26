//! The plan of a sweep: its config resolved against the content of its inputs, and its jobs.

mod build;
mod graphs;
mod settings;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use formats::Input;
use gcl_core::{AlphaMax, Method, Metric, RankBy, ScoreOptions};
use graph_core::{Embedding, Graph, Seed};
use serde::{Deserialize, Serialize};

pub(crate) use build::Planned;

use super::config::{Checks, ClustererConfig, GIVEN, Point};
use super::external::Program;
use super::shard::{self, Shard};
use super::store::{Encoded, Shelf, Store};
use crate::console;
use crate::flags::{EmbeddingFlags, TextFlags};
use crate::key::Key;

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Plan {
    pub(super) name: String,
    pub(super) program_version: String,
    /// The resolved config, for the manifest.
    pub(super) config: serde_json::Value,
    /// The SHA-256 of each file that was read.
    pub(super) inputs: BTreeMap<String, Key>,
    /// A sentence for each graph that could not be had.
    pub(super) left_out: Vec<String>,
    pub(super) seeds: Vec<u64>,
    pub(super) keep_all: bool,
    pub(super) scoring: Scoring,
    pub(super) rank_by: RankBy,
    pub(super) checks: Checks,
    pub(super) checks_version: u32,
    /// The first one ranks.
    pub(super) clusterers: Vec<ClustererConfig>,
    pub(super) settings: Vec<Setting>,
    pub(super) graphs: Vec<PlannedGraph>,
}

/// The options of the score, as stored.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Scoring {
    pub(super) version: u32,
    alpha_min: f64,
    /// `None` widens the grid as needed.
    alpha_max: Option<f64>,
    alpha_step: f64,
    prior: f64,
    metric: Metric,
    method: Method,
    pub(super) seed: u64,
    memory_budget: u64,
}

/// An algorithm with one value for each parameter.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Setting {
    pub(super) algorithm: String,
    pub(super) params: Point,
    /// The parameters that tell it from the other settings of its algorithm.
    pub(super) varied: Vec<String>,
    pub(super) origin: Origin,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) enum Origin {
    BuiltIn {
        version: u32,
    },
    Command {
        program: Program,
        named_files: Vec<Key>,
    },
    File {
        path: PathBuf,
        content: Key,
        reading: Reading,
    },
}

/// How to read an embedding that was made elsewhere.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Reading {
    #[serde(flatten)]
    pub(super) flags: EmbeddingFlags,
    #[serde(flatten)]
    pub(super) text: TextFlags,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct PlannedGraph {
    pub(super) name: String,
    /// Its name in file names; no other graph has the same.
    pub(super) stem: String,
    pub(super) description: String,
    /// Of the stored graph with all that is known about it.
    pub(super) subject: Key,
    /// Of its vertices and edges alone.
    pub(super) content: Key,
    pub(super) truth: Option<Key>,
    /// One for all its embeddings, so that their scores compare.
    pub(super) method: Method,
    pub(super) tasks: Vec<Task>,
}

/// A setting to run on a graph, once for each seed.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Task {
    pub(super) setting: usize,
    pub(super) cost: Cost,
}

/// Estimates for one job on one thread.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(super) struct Cost {
    pub(super) train_micros: u64,
    pub(super) score_micros: u64,
    pub(super) bytes: u64,
}

/// One embedding to make and to score under every clusterer.
#[derive(Debug)]
pub(super) struct Job {
    /// Its place among all the plan's jobs, which breaks ties and nothing else.
    pub(super) index: usize,
    pub(super) graph: usize,
    pub(super) setting: usize,
    /// `None` for a ready embedding.
    pub(super) seed: Option<u64>,
    pub(super) cost: Cost,
    /// Of all that determines the embedding.
    pub(super) embedding: Key,
    /// Of all that determines the job's record.
    pub(super) key: Key,
}

impl Plan {
    pub(super) fn current(store: &Store) -> Result<Self> {
        Self::load(store, &store.current_plan()?)
    }

    pub(super) fn load(store: &Store, key: &Key) -> Result<Self> {
        let stored = store.get(Shelf::Plans, key).map(|(plan, _)| plan);
        stored.with_context(|| format!("the plan in {} is missing or damaged; run the sweep again, which keeps its finished jobs", store.folder().display()))
    }

    pub(super) fn key(&self) -> Key {
        Encoded::json(self).key()
    }

    /// By graph, then setting, then seed.
    pub(super) fn jobs(&self) -> Vec<Job> {
        let identities: Vec<Key> = self.settings.iter().map(Setting::identity).collect();
        let mut jobs = Vec::new();
        for (position, graph) in self.graphs.iter().enumerate() {
            let measurement = self.measurement(graph);
            for &Task { setting, cost } in &graph.tasks {
                for seed in self.seeds_of(setting) {
                    let embedding = Key::of(&(&graph.content, &identities[setting], seed));
                    let key = Key::of(&(&embedding, &measurement));
                    jobs.push(Job {
                        index: jobs.len(),
                        graph: position,
                        setting,
                        seed,
                        cost,
                        embedding,
                        key,
                    });
                }
            }
        }
        jobs
    }

    /// The jobs of `shard`, or all of them.
    pub(super) fn share(&self, shard: Option<Shard>) -> Vec<Job> {
        let mut jobs = self.jobs();
        if let Some(shard) = shard {
            let costs: Vec<u64> = jobs.iter().map(|job| job.cost.units()).collect();
            let shards = shard::assign(&costs, shard.count);
            jobs.retain(|job| shards[job.index] == shard.index);
        }
        jobs
    }

    pub(super) fn job_count(&self, graph: &PlannedGraph) -> usize {
        graph
            .tasks
            .iter()
            .map(|task| self.seeds_of(task.setting).len())
            .sum()
    }

    /// What tables call a job's embedding.
    pub(super) fn label(&self, job: &Job) -> String {
        self.settings[job.setting].label_with(job.seed)
    }

    /// What messages call a job.
    pub(super) fn title(&self, job: &Job) -> String {
        format!("{} on {}", self.label(job), self.graphs[job.graph].name)
    }

    fn seeds_of(&self, setting: usize) -> Vec<Option<u64>> {
        match self.settings[setting].origin {
            Origin::File { .. } => vec![None],
            _ => self.seeds.iter().copied().map(Some).collect(),
        }
    }

    /// The key of all that, beside the embedding, determines a record on `graph`.
    fn measurement(&self, graph: &PlannedGraph) -> Key {
        let Scoring {
            version,
            alpha_min,
            alpha_max,
            alpha_step,
            prior,
            metric,
            seed,
            ..
        } = self.scoring;
        let partitions: BTreeSet<Key> = self
            .clusterers
            .iter()
            .filter_map(|clusterer| graph.partition_key(clusterer))
            .collect();
        let has_checks = self.checks.knn.is_some() || self.checks.link_holdout.is_some();
        let checks = has_checks.then_some((self.checks.knn, self.checks_version, &graph.subject));
        Key::of(&(
            (
                version, alpha_min, alpha_max, alpha_step, prior, metric, seed,
            ),
            graph.method,
            partitions,
            checks,
        ))
    }
}

impl From<&ScoreOptions> for Scoring {
    fn from(options: &ScoreOptions) -> Self {
        Self {
            version: gcl_core::VERSION,
            alpha_min: options.alpha_min,
            alpha_max: if let AlphaMax::Fixed(alpha) = options.alpha_max {
                Some(alpha)
            } else {
                None
            },
            alpha_step: options.alpha_step,
            prior: options.prior,
            metric: options.metric,
            method: options.method,
            seed: options.seed.value(),
            memory_budget: options.memory_budget,
        }
    }
}

impl Scoring {
    pub(super) fn options(&self, method: Option<Method>) -> ScoreOptions {
        let mut options = ScoreOptions::default();
        options.alpha_min = self.alpha_min;
        options.alpha_max = self.alpha_max.map_or(AlphaMax::Auto, AlphaMax::Fixed);
        options.alpha_step = self.alpha_step;
        options.prior = self.prior;
        options.metric = self.metric;
        options.method = method.unwrap_or(self.method);
        options.seed = Seed::new(self.seed);
        options.memory_budget = self.memory_budget;
        options
    }
}

impl Setting {
    pub(super) fn label(&self) -> String {
        let values = self
            .varied
            .iter()
            .filter_map(|name| Some(format!(" {name}={}", self.params.get(name)?)));
        self.algorithm.clone() + &values.collect::<String>()
    }

    pub(super) fn label_with(&self, seed: Option<u64>) -> String {
        self.label() + &seed.map_or(String::new(), |seed| format!(" seed={seed}"))
    }

    /// Leaves out what cannot change the embedding: where files are, and the timeout.
    fn identity(&self) -> Key {
        let origin = match &self.origin {
            Origin::BuiltIn { version } => Key::of(version),
            Origin::Command {
                program,
                named_files,
            } => Key::of(&(
                &program.command,
                &program.extension,
                program.reading.key(),
                named_files,
            )),
            Origin::File {
                content, reading, ..
            } => Key::of(&(content, reading.key())),
        };
        Key::of(&(&self.algorithm, &self.params, origin))
    }
}

impl Reading {
    pub(super) fn read(&self, path: &Path, graph: &Graph) -> Result<Embedding> {
        Ok(console::relay(formats::read_embedding(
            &Input::open(path)?,
            graph,
            &self.flags.options(&self.text),
        )?)
        .embedding)
    }

    /// TOML has no null, so an option that is added later does not change the keys of old jobs.
    fn key(&self) -> Key {
        Key::of(&toml::Table::try_from(self).ok())
    }
}

impl PlannedGraph {
    /// `None` for the given communities of a graph that has none.
    pub(super) fn partition_key(&self, clusterer: &ClustererConfig) -> Option<Key> {
        if clusterer.algorithm == GIVEN {
            return self.truth.clone();
        }
        Some(Key::of(&(
            &self.content,
            &clusterer.algorithm,
            clusterer.version,
            &clusterer.params,
            clusterer.seed,
        )))
    }
}

impl Cost {
    pub(super) fn units(self) -> u64 {
        self.train_micros + self.score_micros
    }

    pub(super) fn seconds(self) -> f64 {
        self.units() as f64 / 1e6
    }
}
