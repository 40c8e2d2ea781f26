//! What holds for every clusterer on every graph.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use clustering::{CLUSTERERS, ClusterError, Clusterer, codelength, modularity};
use graph_core::{Cancelled, Graph, GraphBuilder, Monitor, Params, Partition, Seed, Silent};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::graphs::{blocks, build, karate, planted};
use crate::{cluster, cluster_with};

#[test]
fn the_seed_decides_and_the_threads_do_not() {
    // Large enough for contraction and voting to be shared among threads.
    let graph = planted(180, 50, 0.5);
    for clusterer in CLUSTERERS {
        let name = clusterer.name();
        let given: &[_] = if name == "infomap" {
            &[("trials", 3.0)]
        } else {
            &[]
        };
        let on_threads = |threads, seed| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
            (pool.build().unwrap()).install(|| cluster_with(name, &graph, seed, given))
        };
        let reference = on_threads(1, 7);
        assert!(reference == on_threads(3, 7), "{name}");
        assert!(reference != on_threads(2, 8), "{name}");
    }
}

#[test]
fn degenerate_graphs_have_their_obvious_communities() {
    let complete = (0..30).flat_map(|a| (0..a).map(move |b| (a, b)));
    let cases = [
        (Graph::from_edges(0, []), blocks(0, 1)),
        (Graph::from_edges(3, []), blocks(3, 1)),
        (Graph::from_edges(2, [(0, 1)]), blocks(1, 2)),
        (
            Graph::from_edges(6, [(0, 1), (3, 4)]),
            Partition::from_labels([0, 0, 1, 2, 2, 3]),
        ),
        (
            Graph::from_edges(500, (1..500).map(|leaf| (0, leaf))),
            blocks(1, 500),
        ),
        (Graph::from_edges(30, complete), blocks(1, 30)),
    ];
    for clusterer in CLUSTERERS {
        for (graph, expected) in &cases {
            assert_eq!(
                &cluster(clusterer.name(), graph, 1),
                expected,
                "{}",
                clusterer.name()
            );
        }
    }
}

#[test]
fn a_long_path_is_cut_into_runs() {
    let n = 20_000;
    let path = Graph::from_edges(n as usize, (1..n).map(|vertex| (vertex - 1, vertex)));
    assert!(modularity(&path, &cluster("louvain", &path, 1)) > 0.98);
    let found = cluster("leiden", &path, 1);
    assert!(found.labels().is_sorted() && modularity(&path, &found) > 0.98);
}

#[derive(Default)]
struct Progress {
    total: AtomicU64,
    done: AtomicU64,
    cancels: bool,
}

impl Monitor for Progress {
    fn begin(&self, _stage: &str, total: u64) {
        self.total.fetch_add(total, Relaxed);
    }

    fn advance(&self, units: u64) -> Result<(), Cancelled> {
        self.done.fetch_add(units, Relaxed);
        if self.cancels { Err(Cancelled) } else { Ok(()) }
    }
}

#[test]
fn progress_adds_up_and_a_large_graph_can_be_cancelled_midway() {
    let large = Graph::from_edges(120_000, (1..120_000).map(|vertex| (vertex / 2, vertex)));
    for clusterer in CLUSTERERS {
        let run = |graph, monitor: &Progress| {
            clusterer.cluster(graph, &Params::default(), Seed::new(1), monitor)
        };
        let (small, progress) = (karate(), Progress::default());
        run(&small, &progress).unwrap();
        assert_eq!(progress.done.into_inner(), progress.total.into_inner());

        let stop = Progress {
            cancels: true,
            ..Progress::default()
        };
        assert_eq!(run(&large, &stop), Err(ClusterError::Cancelled));
        assert_eq!(stop.done.into_inner(), 0);
    }
}

#[test]
fn another_clusterers_parameters_are_refused() {
    let [louvain, infomap] = ["louvain", "infomap"].map(|name| Clusterer::find(name).unwrap());
    let params = Params::new(louvain.params(), []).unwrap();
    let error = (infomap.cluster(&karate(), &params, Seed::new(1), &Silent)).unwrap_err();
    assert!(error.to_string().contains("no parameter `resolution`"));
    assert!(Clusterer::find("walktrap").is_none());
}

fn any_graph() -> impl Strategy<Value = Graph> {
    let edges = prop::collection::vec((0..40_u32, 0..40_u32, -1.0..1.0), 1..120);
    let decades = prop::sample::select(vec![0.0, 1.0, 40.0]);
    (edges, decades, any::<bool>()).prop_map(|(edges, decades, directed): (_, f64, _)| {
        let builder = if directed {
            GraphBuilder::directed()
        } else {
            GraphBuilder::undirected()
        };
        let weigh = |(a, b, power): (u32, u32, f64)| (a, b, 10_f64.powf(power * decades));
        build(builder, edges.into_iter().map(weigh))
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_community_spans_two_components(graph in any_graph(), seed: u64) {
        let components = graph.components();
        for clusterer in CLUSTERERS {
            for members in cluster(clusterer.name(), &graph, seed).members() {
                prop_assert_eq!(components.select(&members).community_count(), 1);
            }
        }
    }

    #[test]
    fn leidens_communities_are_connected(graph in any_graph(), seed: u64) {
        for members in cluster("leiden", &graph, seed).members() {
            prop_assert_eq!(graph.induced(&members).components().community_count(), 1);
        }
    }

    #[test]
    fn infomap_is_never_worse_than_no_split(graph in any_graph(), seed: u64) {
        let bits = codelength(&graph, &cluster("infomap", &graph, seed));
        prop_assert!((0.0..=codelength(&graph, &graph.components()) + 1e-12).contains(&bits));
    }

    #[test]
    fn symmetrising_clusterers_see_the_undirected_graph(graph in any_graph(), seed: u64) {
        prop_assume!(graph.is_directed());
        for clusterer in CLUSTERERS.iter().filter(|clusterer| clusterer.symmetrises()) {
            let name = clusterer.name();
            prop_assert_eq!(cluster(name, &graph, seed), cluster(name, &graph.symmetrised(), seed));
        }
    }
}
