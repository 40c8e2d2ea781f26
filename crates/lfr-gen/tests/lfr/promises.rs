//! Tolerances, bounds and repeatability.

use std::sync::atomic::{AtomicU32, Ordering};

use graph_core::{Cancelled, Monitor, Seed, Silent};
use lfr_gen::{Lfr, LfrError};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{degrees, generate, params, sizes};

/// Measures the graph afresh, against both the request and its own report.
fn assert_meets(lfr: &Lfr, text: &str) {
    let (asked, labels) = (params(text), lfr.communities.labels());
    let n = asked.integer("n").unwrap() as usize;
    let edges: Vec<_> = lfr.graph.edges().collect();
    let crosses = |edge: &&(u32, u32, f32)| labels[edge.0 as usize] != labels[edge.1 as usize];
    let mu = edges.iter().filter(crosses).count() as f64 / edges.len() as f64;
    let avg_degree = 2.0 * edges.len() as f64 / n as f64;
    let range = |all: Vec<usize>| (*all.iter().min().unwrap(), *all.iter().max().unwrap());
    let (degrees, sizes) = (range(degrees(lfr)), range(sizes(lfr)));

    let told = lfr.realised;
    assert_eq!(
        (told.vertices, told.edges, labels.len()),
        (n, edges.len(), n)
    );
    assert_eq!((told.mu, told.avg_degree), (mu, avg_degree));
    assert_eq!((told.min_degree, told.max_degree), degrees);
    assert_eq!((told.min_community, told.max_community), sizes);

    let bound = |name| asked.integer(name).map(|bound| bound as usize);
    let near = |wanted: f64| (avg_degree / wanted - 1.0).abs() <= 0.05;
    let met = [
        (mu - asked.real("mu").unwrap()).abs() <= if n < 1000 { 0.03 } else { 0.01 },
        asked.real("avg_degree").is_none_or(near),
        degrees.0 >= 1 && degrees.1 <= bound("max_degree").unwrap_or(n),
        sizes.0 >= bound("min_community").unwrap_or(1),
        sizes.1 <= bound("max_community").unwrap_or(n),
    ];
    assert_eq!(met, [true; 5], "{text} gave {told}");
}

#[test]
fn the_papers_graphs_meet_the_request_for_every_seed() {
    for mu in [0.15, 0.35, 0.55] {
        let text = format!("n=100 mu={mu} avg_degree=8 max_degree=20");
        (0..300).for_each(|seed| assert_meets(&generate(&text, seed), &text));
    }
}

#[test]
fn the_classic_benchmarks_meet_the_request_at_every_mu() {
    for mu in [0.0, 0.01, 0.1, 0.3, 0.5, 0.8, 0.99, 1.0] {
        for (min, max) in [(10, 50), (20, 100)] {
            let text = format!(
                "n=1000 mu={mu} avg_degree=20 max_degree=50 min_community={min} max_community={max}"
            );
            (0..5).for_each(|seed| assert_meets(&generate(&text, seed), &text));
        }
    }
}

#[test]
fn tight_requests_are_met() {
    for text in [
        "n=128 mu=0.3 avg_degree=16 max_degree=16 min_community=32 max_community=32",
        "n=100 mu=0.1 avg_degree=8 max_degree=20 min_community=50 max_community=50",
        "n=100 mu=0 avg_degree=8 max_degree=20 min_community=100",
        "n=100 mu=0.3 avg_degree=8 max_degree=99",
        "n=100 mu=0.5 avg_degree=60 max_degree=80",
        "n=500 mu=0.1 avg_degree=20 min_community=2 max_community=50 community_exponent=3",
        "n=1000 mu=0 avg_degree=2 max_degree=5 community_exponent=3",
        "n=1000 mu=0.5 avg_degree=1",
        "n=5000 mu=0.2 avg_degree=10 max_degree=500 community_exponent=2",
    ] {
        (0..3).for_each(|seed| assert_meets(&generate(text, seed), text));
    }
}

#[test]
fn n_and_mu_are_enough_at_any_size() {
    for n in (4..70).chain([999, 70_000]) {
        for mu in [0.0, 0.1, 0.5, 1.0] {
            let lfr = generate(&format!("n={n} mu={mu}"), 1);
            assert_eq!(lfr.graph.vertex_count(), n);
        }
    }
}

#[test]
fn the_ends_of_mu_are_exact() {
    for seed in 0..20 {
        assert_eq!(generate("n=200 mu=0 avg_degree=3", seed).realised.mu, 0.0);
        assert_eq!(generate("n=200 mu=1 avg_degree=3", seed).realised.mu, 1.0);
    }
}

#[test]
fn the_seed_decides_and_the_threads_do_not() {
    let on_threads = |threads, seed| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        (pool.build().unwrap()).install(|| generate("n=20000 mu=0.3 avg_degree=6", seed))
    };
    assert!(on_threads(1, 7) == on_threads(3, 7));
    assert!(on_threads(1, 7).graph != on_threads(1, 8).graph);
}

#[test]
fn it_stops_whenever_the_monitor_asks() {
    struct StopAfter(AtomicU32);
    impl Monitor for StopAfter {
        fn advance(&self, _units: u64) -> Result<(), Cancelled> {
            let left = self
                .0
                .try_update(Ordering::Relaxed, Ordering::Relaxed, |n| n.checked_sub(1));
            left.map(drop).map_err(|_| Cancelled)
        }
    }
    for calls in 0..4 {
        let monitor = StopAfter(calls.into());
        let result = lfr_gen::generate(&params("n=100 mu=0.3"), Seed::new(1), &monitor);
        assert_eq!(result, Err(LfrError::Cancelled));
    }
}

#[test]
fn the_report_is_one_line() {
    let text = "n=128 mu=0.25 avg_degree=16 max_degree=16 min_community=32 max_community=32";
    assert_eq!(
        generate(text, 1).realised.to_string(),
        "128 vertices, 1024 edges, mu 0.250, mean degree 16.00 (16 to 16), 4 communities of 32 to 32 vertices"
    );
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_request_is_met_or_refused(
        n in 70..400,
        mu in 0.0..=1.0,
        avg_degree in 1.0..15.0,
        max_degree in 1..60,
        exponents in (0.0..4.0, 0.0..4.0),
        sizes in (1..40, 0..200),
    ) {
        let text = format!(
            "n={n} mu={mu} avg_degree={avg_degree} max_degree={max_degree} degree_exponent={} \
             community_exponent={} min_community={} max_community={}",
            exponents.0, exponents.1, sizes.0, sizes.0 + sizes.1,
        );
        match lfr_gen::generate(&params(&text), Seed::new(1), &Silent) {
            Ok(lfr) => assert_meets(&lfr, &text),
            Err(LfrError::NotMet { .. }) => assert_eq!(lfr_gen::check(&params(&text)), Ok(())),
            Err(refusal) => assert_eq!(lfr_gen::check(&params(&text)), Err(refusal)),
        }
    }
}
