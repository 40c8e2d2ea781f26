//! Whole graphs of mean degree 20: `cargo bench -p lfr-gen`.

use criterion::{Criterion, Throughput};
use graph_core::{Params, Seed, Silent};

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("lfr");
    for (n, max_degree, max_community) in [(1000, 50, 100), (100_000, 200, 1000)] {
        let given = [
            ("n", n.into()),
            ("mu", 0.4.into()),
            ("max_degree", max_degree.into()),
            ("min_community", 50.into()),
            ("max_community", max_community.into()),
        ];
        let params = Params::new(lfr_gen::PARAMS, given).unwrap();
        group.throughput(Throughput::Elements(10 * n as u64));
        group.bench_function(format!("{n} vertices"), |bencher| {
            bencher.iter(|| lfr_gen::generate(&params, Seed::new(1), &Silent).unwrap());
        });
    }
    group.finish();
}
