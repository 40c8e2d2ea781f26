//! `runner sample`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use clustering::Clusterer;
use formats::Input;
use gcl_core::{Model, ScoreOptions};
use graph_core::{Embedding, Graph, Params};

use crate::flags::{EmbeddingFlags, GraphInput, MetricFlag, SeedFlag};
use crate::progress::Progress;
use crate::{console, files};

/// Draw a random graph from the model fitted to an embedding
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  runner sample football football.emb --alpha 4 -o random.edgelist"
)]
pub(crate) struct Sample {
    #[command(flatten)]
    graph: GraphInput,
    /// An embedding of the graph
    embedding: PathBuf,
    /// How strongly long edges are avoided [default: the best α under ECG's communities]
    #[arg(long, value_name = "A", value_parser = parse_alpha, allow_negative_numbers = true)]
    alpha: Option<f64>,
    /// Where to write the edge list; `-` is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    seed: SeedFlag,
    #[command(flatten)]
    metric: MetricFlag,
    #[command(flatten)]
    reading: EmbeddingFlags,
}

impl Sample {
    pub(crate) fn run(self) -> Result<()> {
        files::check_output(&self.output, &[&self.graph.path, &self.embedding])?;
        let graph = self.graph.read()?;
        let reading = self.reading.options(&self.graph.text);
        let embedding = console::relay(formats::read_embedding(
            &Input::open(&self.embedding)?,
            &graph,
            &reading,
        )?)
        .embedding;
        let options = self.metric.options();
        let alpha = match self.alpha {
            Some(alpha) => alpha,
            None => best_alpha(&graph, &embedding, &options)
                .context("cannot find the best α; give one with --alpha")?,
        };
        let sample = {
            let progress = Progress::new();
            Model::fit(&graph, &embedding, alpha, &options, &progress)?
                .sample(self.seed.get(), &progress)?
        };
        console::note(format_args!(
            "drew {} edges at α = {alpha}; the graph has {}",
            sample.graph.edge_count(),
            graph.edge_count()
        ));
        if sample.capped_pairs > 0 {
            console::warn(format_args!(
                "the probability of {} was above 1 and was capped, so their vertices get fewer edges than the model expects",
                console::count(sample.capped_pairs as usize, "pair")
            ));
        }
        files::write_output(&self.output, |out| {
            Ok(formats::write_graph(out, &self.output, &sample.graph)?)
        })
    }
}

/// Clusters with the default seed, so that draws with different seeds come from one model.
fn best_alpha(graph: &Graph, embedding: &Embedding, options: &ScoreOptions) -> Result<f64> {
    let ecg = Clusterer::find("ecg").context("no such clusterer")?;
    let partition =
        super::cluster::cluster(graph, ecg, &Params::new(ecg.params(), [])?, options.seed)?;
    Ok(gcl_core::score(graph, embedding, &[&partition], options, &Progress::new())?[0].alpha)
}

fn parse_alpha(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|alpha: &f64| alpha.is_finite() && *alpha >= 0.0)
        .ok_or("expected a number of at least 0")
}
