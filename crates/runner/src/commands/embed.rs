//! `runner embed`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use embedders::{Embedder, TrainOptions};

use crate::flags::{Embedders, GraphInput, ParamFlags, SeedFlag, WrongCall};
use crate::{console, files, progress};

/// Train one embedding
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  runner embed football --algorithm node2vec --dim 16 --p 0.5 -o football.emb"
)]
pub(crate) struct Embed {
    #[command(flatten)]
    graph: GraphInput,
    /// The embedder
    #[arg(long, default_value = "node2vec", value_parser = ParamFlags::<Embedders>::algorithms())]
    algorithm: String,
    /// Where to write: word2vec text, unless the extension asks for another format
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Train on all threads; two runs with one seed then differ
    #[arg(long)]
    parallel: bool,
    #[command(flatten)]
    seed: SeedFlag,
    #[command(flatten)]
    params: ParamFlags<Embedders>,
}

impl Embed {
    pub(crate) fn run(self) -> Result<()> {
        let embedder = Embedder::find(&self.algorithm).context("no such embedder")?;
        let params = self.params.resolve(embedder.name(), embedder.params())?;
        embedder.check(&params).map_err(WrongCall::new)?;
        files::check_output(&self.output, &[&self.graph.path])?;
        let graph = self.graph.read()?;
        let mut options = TrainOptions::default();
        options.seed = self.seed.get();
        options.parallel = self.parallel;
        let (embedding, seconds) =
            progress::timed(|monitor| embedder.train(&graph, &params, &options, monitor))?;
        console::note(format_args!(
            "trained {} vectors of dimension {} in {seconds:.4} s",
            embedding.vertex_count(),
            embedding.dim()
        ));
        if graph.vertices().any(|vertex| graph.is_isolated(vertex)) {
            console::note("vertices without an edge have the zero vector");
        }
        files::write_output(&self.output, |out| {
            Ok(formats::write_embedding(
                out,
                &self.output,
                graph.ids(),
                &embedding,
            )?)
        })
    }
}
