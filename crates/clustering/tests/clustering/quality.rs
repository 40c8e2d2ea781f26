//! The clusterers find what is there.

use clustering::{CLUSTERERS, adjusted_mutual_information, codelength, modularity};
use graph_core::{GraphBuilder, Partition};

use crate::graphs::{blocks, build, karate, planted, ring_of_cliques, small_directed};
use crate::{cluster, cluster_with};

#[test]
fn karate_is_clustered_as_well_as_by_the_peers() {
    let graph = karate();
    assert_eq!(graph.edge_count(), 78);
    // The highest modularity is 0.41979; igraph's Louvain has a median of 0.4156 to 0.4188.
    for (name, least) in [("louvain", 0.4188), ("leiden", 0.4197)] {
        let is_good = |&seed: &u64| modularity(&graph, &cluster(name, &graph, seed)) >= least;
        assert!((0..20).filter(is_good).count() > 10, "{name}");
    }
    // From infomap 2.16 with `--two-level -N 10`.
    for seed in 0..20 {
        let bits = codelength(&graph, &cluster("infomap", &graph, seed));
        assert!((bits - 4.311_792_645_802).abs() < 1e-9);
    }
}

#[test]
fn every_clusterer_recovers_planted_communities() {
    for clusterer in CLUSTERERS {
        let name = clusterer.name();
        assert_eq!(
            cluster(name, &ring_of_cliques(8, 5), 1),
            blocks(8, 5),
            "{name}"
        );
        let found = cluster(name, &planted(20, 50, 0.35), 1);
        assert!(
            adjusted_mutual_information(&found, &blocks(20, 50)) > 0.99,
            "{name}"
        );
    }
}

#[test]
fn ecg_sees_past_the_resolution_limit() {
    let graph = ring_of_cliques(40, 5);
    assert!(cluster("louvain", &graph, 1).community_count() < 30);
    assert_eq!(cluster("ecg", &graph, 1), blocks(40, 5));
}

#[test]
fn ecg_is_more_stable_than_louvain() {
    let graph = planted(20, 30, 0.62);
    let stability = |name| -> f64 {
        let runs: Vec<_> = (0..8).map(|seed| cluster(name, &graph, seed)).collect();
        let pairs = runs.windows(2);
        pairs
            .map(|pair| adjusted_mutual_information(&pair[0], &pair[1]))
            .sum::<f64>()
            / 7.0
    };
    assert!(stability("ecg") > stability("louvain") + 0.1);
}

#[test]
fn resolution_sets_the_size_of_communities() {
    let graph = ring_of_cliques(8, 5);
    for name in ["ecg", "louvain", "leiden"] {
        let count =
            |value| cluster_with(name, &graph, 1, &[("resolution", value)]).community_count();
        assert_eq!([0.0, 1.0, 1000.0].map(count), [1, 8, 40], "{name}");
    }
}

#[test]
fn weights_alone_can_make_communities_in_any_unit() {
    for unit in [1e-200, 1.0, 1000.0, 1e200] {
        let weight = |a, b| unit * if a / 6 == b / 6 { 100.0 } else { 1.0 };
        let pairs = (0..18).flat_map(|a| (0..a).map(move |b| (a, b, weight(a, b))));
        let complete = build(GraphBuilder::undirected(), pairs);
        for clusterer in CLUSTERERS {
            assert_eq!(cluster(clusterer.name(), &complete, 1), blocks(3, 6));
        }
    }
}

#[test]
fn infomap_follows_direction() {
    let expected = Partition::from_labels([0, 0, 0, 1, 1, 1, 1, 0]);
    assert_eq!(cluster("infomap", &small_directed(), 1), expected);
}

#[test]
fn infomap_finds_nothing_in_a_random_graph() {
    assert_eq!(cluster("infomap", &planted(1, 500, 1.0), 1), blocks(1, 500));
}

#[test]
fn more_trials_or_iterations_never_do_worse() {
    let graph = planted(30, 10, 0.4);
    let noisy = planted(10, 30, 0.8);
    for seed in 0..5 {
        let bits = |n| {
            codelength(
                &graph,
                &cluster_with("infomap", &graph, seed, &[("trials", n)]),
            )
        };
        assert!(bits(6.0) <= bits(1.0));
        let leiden = |n| cluster_with("leiden", &noisy, seed, &[("iterations", n)]);
        assert!(modularity(&noisy, &leiden(10.0)) > modularity(&noisy, &leiden(1.0)));
    }
}
