//! `runner cluster`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use clustering::Clusterer;
use graph_core::{Graph, Params, Partition, Seed};

use crate::flags::{Clusterers, GraphInput, ParamFlags, SeedFlag};
use crate::{console, files, progress};

/// Find the communities of a graph
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  runner cluster football --algorithm leiden -o football.leiden")]
pub(crate) struct Cluster {
    #[command(flatten)]
    graph: GraphInput,
    /// The clusterer
    #[arg(long, default_value = "ecg", value_parser = ParamFlags::<Clusterers>::algorithms())]
    algorithm: String,
    /// Where to write lines of "vertex community"; `-` is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    seed: SeedFlag,
    #[command(flatten)]
    params: ParamFlags<Clusterers>,
}

impl Cluster {
    pub(crate) fn run(self) -> Result<()> {
        let clusterer = Clusterer::find(&self.algorithm).context("no such clusterer")?;
        let params = self.params.resolve(clusterer.name(), clusterer.params())?;
        files::check_output(&self.output, &[&self.graph.path])?;
        let graph = self.graph.read()?;
        let partition = cluster(&graph, clusterer, &params, self.seed.get())?;
        if !console::is_quiet() {
            let modularity = clustering::modularity(&graph, &partition);
            let codelength = clustering::codelength(&graph, &partition);
            console::note(format_args!(
                "modularity {modularity:.4}, codelength {codelength:.4} bits"
            ));
        }
        files::write_output(&self.output, |out| {
            Ok(formats::write_communities(
                out,
                &self.output,
                graph.ids(),
                &partition,
            )?)
        })
    }
}

/// Clusters under a progress bar, and says what came of it.
pub(super) fn cluster(
    graph: &Graph,
    clusterer: &Clusterer,
    params: &Params,
    seed: Seed,
) -> Result<Partition> {
    let name = clusterer.name();
    if graph.is_directed() && clusterer.symmetrises() {
        console::note(format_args!(
            "{name} ignores direction: it clusters the symmetrised graph"
        ));
    }
    let (partition, seconds) =
        progress::timed(|monitor| clusterer.cluster(graph, params, seed, monitor))?;
    let isolated = graph
        .vertices()
        .filter(|&vertex| graph.is_isolated(vertex))
        .count();
    let found = partition.community_count() - isolated;
    console::note(format_args!(
        "{name} found {found} communit{} in {seconds:.4} s",
        if found == 1 { "y" } else { "ies" }
    ));
    Ok(partition)
}
