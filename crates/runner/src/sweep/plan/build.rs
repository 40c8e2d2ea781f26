//! From a config to a plan.

use std::collections::{BTreeSet, HashSet};

use anyhow::{Result, ensure};
use embedders::Embedder;
use gcl_core::{Method, ScoreOptions, choose_method};
use graph_core::{Graph, Value};

use super::settings::{self, Inputs};
use super::{Cost, Origin, Plan, PlannedGraph, Setting, Task, graphs};
use crate::datasets::Unavailable;
use crate::key::Key;
use crate::sweep::config::{Config, Keep, params};
use crate::sweep::store::{Encoded, Shelf, Store, Subject};
use crate::{console, files};

/// Stands in for a dimension that is not known yet.
const USUAL_DIM: usize = 32;
/// Stands in for the number of communities, since planning does not cluster.
const USUAL_COMMUNITIES: usize = 100;
const AUTO_KEEP_BYTES: f64 = (256 << 20) as f64;

/// A plan with its graphs, not stored yet.
pub(crate) struct Planned {
    pub(in crate::sweep) plan: Plan,
    subjects: Vec<Encoded>,
}

impl Planned {
    /// Reads every input, so that a bad one stops the sweep before any work. Writes nothing.
    pub(crate) fn new(config: &Config, may_download: bool) -> Result<Self> {
        let mut inputs = Inputs::default();
        let (settings, by_table) = settings::expand(&config.embeddings, &mut inputs)?;
        let (mut graphs, mut subjects, mut left_out, mut stems) =
            (Vec::new(), Vec::new(), Vec::new(), HashSet::new());
        let mut embedding_bytes = 0.0;
        for table in &config.graphs {
            let subject = match graphs::prepare(table, config, may_download, &mut inputs) {
                Err(error) if error.is::<Unavailable>() => {
                    let notice = format!("{} is left out: {error}", table.name);
                    console::warn(&notice);
                    left_out.push(notice);
                    continue;
                }
                prepared => prepared?,
            };
            let tables = config.embeddings.iter().zip(&by_table);
            let own_tables = tables.filter(|(embedding, _)| {
                embedding
                    .graphs
                    .as_ref()
                    .is_none_or(|names| names.contains(&table.name))
            });
            let own: BTreeSet<usize> = own_tables
                .flat_map(|(_, positions)| positions)
                .copied()
                .collect();
            ensure!(
                !own.is_empty(),
                "no [[embedding]] is for the graph {}; add it to the `graphs` of one, or remove it",
                table.name
            );

            let method = choose_method(&subject.graph, &config.score.options(None));
            let options = config.score.options(Some(method));
            let task = |&setting: &usize| {
                Ok(Task {
                    setting,
                    cost: estimate(&subject.graph, &settings[setting], &options)?,
                })
            };
            let coordinates: f64 = own
                .iter()
                .map(|&setting| dim(&settings[setting]) as f64)
                .sum();
            embedding_bytes +=
                4.0 * coordinates * (subject.graph.vertex_count() * config.seeds.len()) as f64;
            let (encoded, content) = subject.encode();
            graphs.push(PlannedGraph {
                name: table.name.clone(),
                stem: unique_stem(&table.name, &mut stems),
                description: describe(&subject),
                subject: encoded.key(),
                content,
                truth: subject.truth.as_ref().map(|truth| Key::of(&truth.labels())),
                method,
                tasks: own.iter().map(task).collect::<Result<_>>()?,
            });
            subjects.push(encoded);
        }
        ensure!(
            !(graphs.is_empty() && may_download),
            "no graph is left to sweep"
        );
        let plan = Plan {
            name: config.name.clone(),
            program_version: env!("CARGO_PKG_VERSION").to_owned(),
            config: serde_json::to_value(config)?,
            inputs: inputs.0,
            left_out,
            seeds: config.seeds.clone(),
            keep_all: config.keep == Keep::All
                || (config.keep == Keep::Auto && embedding_bytes < AUTO_KEEP_BYTES),
            scoring: config.score.clone(),
            rank_by: config.rank_by,
            checks: config.checks,
            checks_version: downstream::VERSION,
            clusterers: config.clusterers.clone(),
            settings,
            graphs,
        };
        Ok(Self { plan, subjects })
    }

    /// Stores the plan as the folder's current one, and returns it with its key.
    pub(in crate::sweep) fn save(self, store: &Store) -> Result<(Plan, Key)> {
        for (graph, subject) in self.plan.graphs.iter().zip(&self.subjects) {
            store.put(Shelf::Graphs, &graph.subject, subject)?;
        }
        let encoded = Encoded::json(&self.plan);
        let key = encoded.key();
        store.put(Shelf::Plans, &key, &encoded)?;
        store.set_current_plan(key.clone())?;
        Ok((self.plan, key))
    }
}

fn dim(setting: &Setting) -> usize {
    if let Some(Value::Integer(dim)) = setting.params.get("dim") {
        *dim as usize
    } else {
        USUAL_DIM
    }
}

fn estimate(graph: &Graph, setting: &Setting, options: &ScoreOptions) -> Result<Cost> {
    let (vertices, dim) = (graph.vertex_count() as f64, dim(setting));
    let (train_seconds, train_bytes) = match (&setting.origin, Embedder::find(&setting.algorithm)) {
        (Origin::BuiltIn { .. }, Some(embedder)) => {
            let params = params(embedder.params(), &setting.params)?;
            (
                embedder.cost(graph, &params),
                embedder.memory(graph, &params),
            )
        }
        (Origin::Command { .. }, _) => (1.0 + vertices * 5e-3, 0),
        _ => (vertices * 1e-6, 0),
    };
    let score_seconds = 2e-3
        + if options.method == Method::Sampled {
            vertices * 4e-5
        } else {
            vertices * vertices * 1e-8
        };
    let embedding_bytes = 8 * (graph.vertex_count() * dim) as u64;
    let score_bytes =
        gcl_core::plan(graph, dim, USUAL_COMMUNITIES, options).bytes + embedding_bytes;
    // The bound keeps the sum over a million jobs within 64 bits.
    let micros = |seconds: f64| (seconds * 1e6).min(1e12) as u64;
    Ok(Cost {
        train_micros: micros(train_seconds),
        score_micros: micros(score_seconds),
        bytes: train_bytes.max(score_bytes),
    })
}

/// Stems must differ by more than case, which some file systems ignore.
fn unique_stem(name: &str, taken: &mut HashSet<String>) -> String {
    let plain = files::safe_stem(name);
    let (mut stem, mut number) = (plain.clone(), 1);
    while !taken.insert(stem.to_lowercase()) {
        number += 1;
        stem = format!("{plain}-{number}");
    }
    stem
}

fn describe(subject: &Subject) -> String {
    let graph = &subject.graph;
    let weighted = if graph.is_weighted() { "weighted " } else { "" };
    let directed = if graph.is_directed() { "directed " } else { "" };
    let held_out = if subject.held_out.is_empty() {
        String::new()
    } else {
        format!(" and {} held out", subject.held_out.len())
    };
    format!(
        "{} vertices, {} {weighted}{directed}edges{held_out}",
        graph.vertex_count(),
        graph.edge_count()
    )
}
