//! The kernels of the exact score, in pairs of vertices per second.

use criterion::{BenchmarkId, Criterion, Throughput};
use gcl_core::{Method, Model, ScoreOptions, score};
use graph_core::{Embedding, Graph, Partition, Seed, Silent};
use rand::RngExt;

const COMMUNITIES: u32 = 20;

/// Planted communities, embedded as noisy clusters.
fn planted(count: u32, dim: usize) -> (Graph, Embedding, Partition) {
    let mut rng = Seed::default().rng();
    let centres: Vec<f64> = (0..COMMUNITIES as usize * dim)
        .map(|_| rng.random())
        .collect();
    let values = centres.iter().cycle().take(count as usize * dim);
    let values = values.map(|centre| centre + rng.random::<f64>()).collect();
    let edges = (0..8 * count).map(|edge| {
        let stride = if rng.random_bool(0.7) { COMMUNITIES } else { 1 };
        (
            edge % count,
            (edge + stride * rng.random_range(1..count)) % count,
        )
    });
    (
        Graph::from_edges(count as usize, edges),
        Embedding::new(dim, values).expect("the values are finite"),
        Partition::from_labels((0..count).map(|vertex| vertex % COMMUNITIES)),
    )
}

fn pairs(count: u32) -> Throughput {
    Throughput::Elements(u64::from(count) * u64::from(count - 1) / 2)
}

/// A single pass at a single α, which is mostly distances.
fn distances(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("one pass, by dimension");
    group.throughput(pairs(8000));
    for dim in [2, 32, 128] {
        let (graph, embedding, partition) = planted(8000, dim);
        let model = Model::fit(&graph, &embedding, 1.0, &ScoreOptions::default(), &Silent);
        let model = model.expect("the graph is no star");
        group.bench_function(BenchmarkId::from_parameter(dim), |bencher| {
            bencher.iter(|| model.blocks(&partition, &Silent));
        });
    }
}

/// All passes at all α, with the solver and the local score.
fn whole_scores(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("score at dimension 32, by vertices");
    let mut options = ScoreOptions::default();
    options.method = Method::Exact;
    for count in [100, 1000, 10_000] {
        let (graph, embedding, partition) = planted(count, 32);
        group.throughput(pairs(count));
        group.bench_function(BenchmarkId::from_parameter(count), |bencher| {
            bencher.iter(|| score(&graph, &embedding, &[&partition], &options, &Silent));
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    distances(&mut criterion);
    whole_scores(&mut criterion);
    criterion.final_summary();
}
