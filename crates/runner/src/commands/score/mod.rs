//! `runner score`.

mod output;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};

use anyhow::{Context, Result, ensure};
use clap::Args;
use clustering::Clusterer;
use formats::{Input, Loaded, Matched};
use gcl_core::{Model, Score, ScoreOptions};
use graph_core::{Embedding, Graph, Monitor, Params, Partition, Silent};

use crate::flags::{
    Clusterers, CommunityFlags, EmbeddingFlags, GraphInput, MemoryFlag, ParamFlags, ScoreFlags,
    SeedFlag, WrongCall,
};
use crate::progress::Progress;
use crate::{console, files, workers};

/// Vectors matched with the wrong vertices score above this share of the baseline.
const NEAR_BASELINE: f64 = 0.9;

const EXAMPLES: &str = "Examples:
  runner score football football.emb
  runner score my.csv embeddings/ --communities my.labels --format json";

/// Score and rank embeddings of a graph; lower is better
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct ScoreFiles {
    #[command(flatten)]
    graph: GraphInput,
    /// Embedding files, or folders of them
    #[arg(required = true, value_name = "EMBEDDING|DIR")]
    embeddings: Vec<PathBuf>,
    /// Communities to use instead of clustering
    #[arg(long, value_name = "FILE", conflicts_with = "clusterer")]
    communities: Option<PathBuf>,
    /// What finds the communities
    #[arg(long, default_value = "ecg", value_parser = ParamFlags::<Clusterers>::algorithms())]
    clusterer: String,
    /// How to print the ranking
    #[arg(long, default_value = "table")]
    format: output::Format,
    /// Also write, as CSV, how well the best embedding's model fits each vertex
    #[arg(long, value_name = "FILE")]
    per_vertex: Option<PathBuf>,
    /// Score the part of the graph for which every embedding has vectors
    #[arg(long)]
    allow_missing: bool,
    #[command(flatten)]
    seed: SeedFlag,
    #[command(flatten)]
    scoring: ScoreFlags,
    #[command(flatten)]
    memory: MemoryFlag,
    #[command(flatten)]
    embedding_flags: EmbeddingFlags,
    #[command(flatten)]
    community_flags: CommunityFlags,
}

/// An embedding file and what became of it.
struct Candidate {
    path: PathBuf,
    /// A pipe can be read only once, so its content is kept.
    piped: OnceLock<Input>,
    score: OnceLock<Score>,
}

impl ScoreFiles {
    pub(crate) fn run(self) -> Result<()> {
        let mut options = self
            .scoring
            .options(self.seed.get())
            .map_err(WrongCall::new)?;
        let mut inputs = vec![self.graph.path.as_path()];
        inputs.extend(self.communities.as_deref());
        let candidates = self.candidates(&inputs)?;
        inputs.extend(candidates.iter().map(|candidate| candidate.path.as_path()));
        if inputs
            .iter()
            .filter(|&&path| path == Path::new("-"))
            .count()
            > 1
        {
            return Err(WrongCall::new("only one file can come from standard input").into());
        }
        self.per_vertex
            .iter()
            .try_for_each(|path| files::check_output(path, &inputs))?;

        let whole = self.graph.read()?;
        let common = self.common_part(&whole, &candidates);
        let graph = common.as_ref().unwrap_or(&whole);
        gcl_core::check_graph(graph).with_context(|| self.graph.path.display().to_string())?;
        let partition = self.partition(graph)?;
        options.memory_budget = self.memory.memory.unwrap_or(options.memory_budget);
        options.method = gcl_core::choose_method(graph, &options);
        self.score_all(&candidates, &whole, graph, &partition, &options)?;

        let scored: Vec<_> = candidates
            .iter()
            .filter_map(|candidate| Some((candidate, candidate.score.get()?)))
            .collect();
        let ranking = output::rank(&scored, self.scoring.rank_by());
        output::warn(&ranking, &options);
        output::print(&ranking, self.format)?;
        if let (Some(path), Some(best)) = (&self.per_vertex, ranking.first()) {
            let embedding = self.read(best.candidate, &whole)?.value.embedding;
            write_per_vertex(
                path,
                graph,
                &embedding,
                &partition,
                best.score.alpha,
                &options,
            )?;
        }
        let failed = candidates.len() - ranking.len();
        ensure!(
            failed == 0,
            "{failed} of {} could not be scored",
            console::count(candidates.len(), "embedding")
        );
        Ok(())
    }

    fn candidates(&self, other_inputs: &[&Path]) -> Result<Vec<Candidate>> {
        let mut paths = Vec::new();
        for given in &self.embeddings {
            if given.is_dir() {
                paths.extend(files::embeddings_in(given, other_inputs)?)
            } else {
                paths.push(given.clone())
            }
        }
        Ok(paths
            .into_iter()
            .map(|path| Candidate {
                path,
                piped: OnceLock::new(),
                score: OnceLock::new(),
            })
            .collect())
    }

    fn read(&self, candidate: &Candidate, graph: &Graph) -> Result<Loaded<Matched>> {
        let mut options = self.embedding_flags.options(&self.graph.text);
        options.allow_missing = self.allow_missing;
        let opened;
        let input = match candidate.piped.get() {
            Some(input) => input,
            None => {
                opened = Input::open(&candidate.path)?;
                if candidate.path.is_file() {
                    &opened
                } else {
                    candidate.piped.get_or_init(|| opened)
                }
            }
        };
        Ok(formats::read_embedding(input, graph, &options)?)
    }

    /// The graph without the vertices that any embedding lacks: scores compare only on one graph.
    fn common_part(&self, graph: &Graph, candidates: &[Candidate]) -> Option<Graph> {
        if !self.allow_missing {
            return None;
        }
        let readable = candidates
            .iter()
            .filter_map(|candidate| self.read(candidate, graph).ok());
        let missing: BTreeSet<u32> = readable.flat_map(|loaded| loaded.value.missing).collect();
        if missing.is_empty() {
            return None;
        }
        let common = graph.filter_edges(|source, target| {
            !missing.contains(&source) && !missing.contains(&target)
        });
        let (left_out, kept, all) = (missing.len(), common.edge_count(), graph.edge_count());
        console::warn(format_args!(
            "scoring the common part: {kept} of {all} edges; vertices left out: {left_out}"
        ));
        Some(common)
    }

    fn partition(&self, graph: &Graph) -> Result<Partition> {
        let (partition, origin) = if let Some(path) = &self.communities {
            let options = self.community_flags.options(&self.graph.text);
            (
                console::relay(formats::read_communities(
                    &Input::open(path)?,
                    graph,
                    &options,
                )?),
                path.display().to_string(),
            )
        } else {
            let clusterer = Clusterer::find(&self.clusterer).context("no such clusterer")?;
            let defaults = Params::new(clusterer.params(), [])?;
            let partition = super::cluster::cluster(graph, clusterer, &defaults, self.seed.get())?;
            (
                partition,
                format!("{} on {}", self.clusterer, self.graph.path.display()),
            )
        };
        gcl_core::check_partition(graph, &partition).context(origin)?;
        Ok(partition)
    }

    /// Scores what can be scored, and reports the rest as it fails.
    fn score_all(
        &self,
        candidates: &[Candidate],
        whole: &Graph,
        graph: &Graph,
        partition: &Partition,
        options: &ScoreOptions,
    ) -> Result<()> {
        let plan = |dim| gcl_core::plan(graph, dim, partition.community_count(), options);
        let plans_told = Mutex::new(BTreeSet::new());
        let score = |candidate: &Candidate, monitor: &dyn Monitor| -> Result<Score> {
            let Matched {
                embedding,
                by_position,
                ..
            } = console::relay(self.read(candidate, whole)?);
            let plan = plan(embedding.dim());
            if plans_told
                .lock()
                .is_ok_and(|mut told| told.insert(plan.method.to_string()))
            {
                console::note(format_args!("method: {plan}"));
            }
            let scores = gcl_core::score(graph, &embedding, &[partition], options, monitor);
            let name = candidate.path.display();
            let score = scores.with_context(|| name.to_string())?.remove(0);
            if by_position
                && score.divergence > NEAR_BASELINE * score.baseline
                && score.joint > NEAR_BASELINE * score.curve[0].joint
            {
                console::warn(format_args!(
                    "{name}: it hardly beats the baseline; check that its rows follow the sorted vertex ids, or write it with ids"
                ));
            }
            Ok(score)
        };
        // No format takes less than two bytes for a coordinate, unless it is compressed.
        let largest_file = candidates
            .iter()
            .filter_map(|candidate| candidate.path.metadata().ok())
            .map(|file| file.len())
            .max();
        let largest_file = largest_file.unwrap_or(0);
        let dim = (largest_file as usize / 2)
            .div_ceil(graph.vertex_count())
            .max(1);
        let workers = workers::fitting(
            candidates.len(),
            plan(dim).bytes + 5 * largest_file,
            self.memory.budget(),
        );

        let progress = Progress::new();
        progress.begin("scoring", candidates.len() as u64);
        let monitor: &dyn Monitor = if candidates.len() == 1 {
            &progress
        } else {
            &Silent
        };
        workers::run(candidates, workers, |candidate| {
            match score(candidate, monitor) {
                Ok(score) => drop(candidate.score.set(score)),
                Err(error) => console::error(format_args!("{error:#}")),
            }
            progress.add(1);
        })
    }
}

fn write_per_vertex(
    path: &Path,
    graph: &Graph,
    embedding: &Embedding,
    partition: &Partition,
    alpha: f64,
    options: &ScoreOptions,
) -> Result<()> {
    let progress = Progress::new();
    let fits = Model::fit(graph, embedding, alpha, options, &progress)?
        .vertex_fits(partition, &progress)?;
    let csv = output::per_vertex(graph, partition, &fits)?;
    files::write_output(path, |out| {
        out.write_all(&csv)
            .map_err(|error| files::write_error(path, &error))
    })
}
