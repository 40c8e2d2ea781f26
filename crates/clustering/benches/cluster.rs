//! Each clusterer and measure on 100,000 vertices and a million edges: `cargo bench -p clustering`.

use clustering::{CLUSTERERS, adjusted_mutual_information, codelength, modularity};
use criterion::Criterion;
use graph_core::{Graph, Params, Partition, Seed, Silent};
use rand::RngExt;

const VERTICES: u32 = 100_000;
const COMMUNITIES: u32 = 400;

/// Vertices with the same remainder form a community, which keeps 60% of their edges.
fn planted() -> Graph {
    let mut rng = Seed::new(1).rng();
    let edge = |_| {
        let (source, target) = (rng.random_range(0..VERTICES), rng.random_range(0..VERTICES));
        let inside = target - target % COMMUNITIES + source % COMMUNITIES;
        (source, if rng.random_bool(0.6) { inside } else { target })
    };
    Graph::from_edges(VERTICES as usize, (0..10 * VERTICES).map(edge))
}

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let graph = planted();
    for clusterer in CLUSTERERS {
        let one_trial = (clusterer.name() == "infomap").then_some(("trials", 1.into()));
        let params = Params::new(clusterer.params(), one_trial).unwrap();
        criterion.bench_function(clusterer.name(), |bencher| {
            bencher.iter(|| clusterer.cluster(&graph, &params, Seed::new(1), &Silent));
        });
    }
    let by_remainder = |count| Partition::from_labels(graph.vertices().map(|v| v % count));
    let (truth, other) = (by_remainder(COMMUNITIES), by_remainder(300));
    criterion.bench_function("modularity", |b| b.iter(|| modularity(&graph, &truth)));
    criterion.bench_function("codelength", |b| b.iter(|| codelength(&graph, &truth)));
    criterion.bench_function("ami", |b| {
        b.iter(|| adjusted_mutual_information(&truth, &other))
    });
}
