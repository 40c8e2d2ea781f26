//! The clusterers and measures as their callers see them.

mod contract;
mod graphs;
mod measures;
mod quality;

use clustering::Clusterer;
use graph_core::{Graph, Params, Partition, Seed, Silent};

fn cluster(name: &str, graph: &Graph, seed: u64) -> Partition {
    cluster_with(name, graph, seed, &[])
}

fn cluster_with(name: &str, graph: &Graph, seed: u64, given: &[(&str, f64)]) -> Partition {
    let clusterer = Clusterer::find(name).unwrap();
    let given = given.iter().map(|&(name, value)| (name, value.into()));
    let params = Params::new(clusterer.params(), given).unwrap();
    (clusterer.cluster(graph, &params, Seed::new(seed), &Silent)).unwrap()
}
