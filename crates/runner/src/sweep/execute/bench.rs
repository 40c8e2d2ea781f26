//! A graph made ready for its jobs: loaded, clustered and given its checks, once.

use std::collections::BTreeMap;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use clustering::Clusterer;
use downstream::LinkTask;
use embedders::{Embedder, TrainOptions};
use gcl_core::ScoreOptions;
use graph_core::{Graph, Monitor, Partition, Seed};

use crate::key::Key;
use crate::progress::Progress;
use crate::sweep::config::{ClustererConfig, GIVEN, params};
use crate::sweep::external::Call;
use crate::sweep::plan::{Job, Origin, Plan, PlannedGraph};
use crate::sweep::store::{Record, Store, Subject, Trained};

pub(in crate::sweep) struct Bench<'a> {
    plan: &'a Plan,
    store: &'a Store,
    pub(in crate::sweep) subject: Subject,
    pub(in crate::sweep) options: ScoreOptions,
    /// For each clusterer of the plan: its partition, or why nothing can be scored under it.
    partitions: Vec<Result<(Key, Partition), String>>,
    links: Option<LinkTask>,
}

impl<'a> Bench<'a> {
    pub(in crate::sweep) fn new(
        plan: &'a Plan,
        graph: &PlannedGraph,
        store: &'a Store,
    ) -> Result<Self> {
        let subject = store
            .subject(&graph.subject)
            .with_context(|| graph.name.clone())?;
        let mut partitions = Vec::new();
        for clusterer in &plan.clusterers {
            let partition = match graph.partition_key(clusterer) {
                Some(key) if clusterer.algorithm == GIVEN => {
                    subject.truth.clone().map(|truth| (key, truth))
                }
                Some(key) => Some((
                    key.clone(),
                    cluster_once(&subject.graph, clusterer, &key, store)?,
                )),
                None => None,
            };
            let checked = partition
                .ok_or_else(|| "the graph has no `communities`".to_owned())
                .and_then(|(key, partition)| {
                    gcl_core::check_partition(&subject.graph, &partition)
                        .map_err(|error| error.to_string())?;
                    Ok((key, partition))
                });
            partitions.push(checked.map_err(|cause| {
                format!(
                    "{} has no scores under {}: {cause}",
                    graph.name, clusterer.name
                )
            }));
        }
        let options = plan.scoring.options(Some(graph.method));
        let links = plan
            .checks
            .link_holdout
            .and_then(|_| LinkTask::new(&subject.graph, &subject.held_out, options.seed));
        Ok(Self {
            plan,
            store,
            subject,
            options,
            partitions,
            links,
        })
    }

    /// The key and the partition of the clusterer that ranks.
    pub(in crate::sweep) fn ranking_partition(&self) -> Result<&(Key, Partition)> {
        self.partitions[0]
            .as_ref()
            .map_err(|cause| anyhow::anyhow!("{cause}"))
    }

    /// A sentence for each further clusterer, and each check, that the graph goes without.
    pub(in crate::sweep) fn omissions(&self, name: &str) -> Vec<String> {
        let mut omissions: Vec<String> = self.partitions[1..]
            .iter()
            .filter_map(|partition| partition.as_ref().err())
            .cloned()
            .collect();
        if self.plan.checks.knn.is_some() && self.subject.truth.is_none() {
            omissions.push(format!(
                "{name} has no knn_error: the graph has no `communities` to predict"
            ));
        }
        if self.plan.checks.link_holdout.is_some() && self.links.is_none() {
            omissions.push(format!(
                "{name} has no link_error: it has no edge to spare, or no non-edge"
            ));
        }
        omissions
    }

    /// Trains, runs or reads the job's embedding.
    pub(in crate::sweep) fn make(&self, job: &Job, monitor: &dyn Monitor) -> Result<Trained> {
        let (setting, graph) = (&self.plan.settings[job.setting], &self.subject.graph);
        let (seed, start) = (job.seed.unwrap_or(0), Instant::now());
        let embedding = match &setting.origin {
            Origin::BuiltIn { version } => {
                let embedder = Embedder::find(&setting.algorithm)
                    .filter(|embedder| embedder.version() == *version);
                let embedder = embedder.with_context(|| outdated(&setting.algorithm))?;
                let mut options = TrainOptions::default();
                options.seed = Seed::new(seed);
                embedder.train(
                    graph,
                    &params(embedder.params(), &setting.params)?,
                    &options,
                    monitor,
                )?
            }
            Origin::Command {
                program,
                named_files,
            } => {
                let now: Vec<Key> = program
                    .named_files()
                    .map(|path| Key::of_file(&path))
                    .collect::<Result<_>>()?;
                ensure!(
                    now == *named_files,
                    "a file that the command names has changed since the sweep began; run the sweep again"
                );
                let log = self.store.log_path(&job.embedding);
                program.embed(
                    &Call {
                        graph,
                        params: &setting.params,
                        seed,
                        scratch: self.store.scratch(),
                        log: &log,
                    },
                    monitor,
                )?
            }
            Origin::File {
                path,
                content,
                reading,
            } => {
                ensure!(
                    Key::of_file(path)? == *content,
                    "{} has changed since the sweep began; run the sweep again",
                    path.display()
                );
                reading.read(path, graph)?
            }
        };
        Ok(Trained {
            embedding,
            seconds: start.elapsed().as_secs_f64(),
        })
    }

    /// Scores under every clusterer with one fit, and runs the checks.
    pub(super) fn measure(&self, trained: &Trained, monitor: &dyn Monitor) -> Result<Record> {
        let (graph, embedding) = (&self.subject.graph, &trained.embedding);
        // In the order of their keys, so that the order of the config cannot change a rounding.
        let usable: BTreeMap<&Key, &Partition> = self
            .partitions
            .iter()
            .flatten()
            .map(|(key, partition)| (key, partition))
            .collect();
        let partitions: Vec<&Partition> = usable.values().copied().collect();
        let start = Instant::now();
        let mut scores = gcl_core::score(graph, embedding, &partitions, &self.options, monitor)?;
        let score_seconds = start.elapsed().as_secs_f64();
        scores.iter_mut().for_each(|score| score.curve = Vec::new());

        let classify = |(k, truth): (u32, &Partition)| {
            downstream::knn_error(graph, embedding, truth, k as usize, self.options.seed)
        };
        Ok(Record {
            dim: embedding.dim(),
            train_seconds: trained.seconds,
            score_seconds,
            scores: usable.into_keys().cloned().zip(scores).collect(),
            knn_error: self
                .plan
                .checks
                .knn
                .zip(self.subject.truth.as_ref())
                .map(classify),
            link_error: self.links.as_ref().map(|task| task.error(embedding)),
        })
    }
}

fn cluster_once(
    graph: &Graph,
    config: &ClustererConfig,
    key: &Key,
    store: &Store,
) -> Result<Partition> {
    // Of the shards that start together, one clusters and the others wait for it.
    let _lock = store.lock("clustering")?;
    if let Some(partition) = store.partition(key) {
        return Ok(partition);
    }
    let Some(clusterer) = Clusterer::find(&config.algorithm)
        .filter(|clusterer| clusterer.version() == config.version)
    else {
        bail!(outdated(&config.algorithm));
    };
    if graph.is_directed() && clusterer.symmetrises() {
        crate::console::note(format_args!(
            "{} ignores direction: it clusters the symmetrised graph",
            config.name
        ));
    }
    let params = params(clusterer.params(), &config.params)?;
    let partition = clusterer.cluster(
        graph,
        &params,
        Seed::new(config.seed.into()),
        &Progress::new(),
    )?;
    store.put_partition(key, &partition)?;
    Ok(partition)
}

fn outdated(algorithm: &str) -> String {
    format!(
        "the sweep used another version of {algorithm}, whose result is not stored; run the sweep again"
    )
}
