//! Modularity, codelength and AMI against sums done by hand and against peers.

use clustering::{adjusted_mutual_information, codelength, modularity};
use graph_core::{Graph, GraphBuilder, Partition};

use crate::graphs::{blocks, build, ring_of_cliques, small_directed};

#[track_caller]
fn assert_close(actual: f64, expected: f64) {
    assert!((actual - expected).abs() < 1e-12, "{actual} != {expected}");
}

#[test]
fn a_ring_of_cliques_matches_the_sums_by_hand() {
    // Each of the 4 cliques has 10 edges inside, 2 outside, and degrees 4, 4, 4, 5, 5.
    let (graph, cliques) = (ring_of_cliques(4, 5), blocks(4, 5));
    assert_close(modularity(&graph, &cliques), 10.0 / 11.0 - 0.25);
    let entropy = |uses: &[f64]| -> f64 {
        let total: f64 = uses.iter().sum();
        uses.iter().map(|n| n / total * (total / n).log2()).sum()
    };
    let index = 8.0 / 88.0 * entropy(&[2.0; 4]);
    let inside = 4.0 * 24.0 / 88.0 * entropy(&[4.0, 4.0, 4.0, 5.0, 5.0, 2.0]);
    assert_close(codelength(&graph, &cliques), index + inside);
}

#[test]
fn modularity_uses_weights_and_ignores_direction() {
    let edges = [(0, 1, 3.0), (1, 2, 1.0), (3, 2, 2.0)];
    for builder in [GraphBuilder::undirected(), GraphBuilder::directed()] {
        let expected = 5.0 / 6.0 - (49.0 + 25.0) / 144.0;
        assert_close(modularity(&build(builder, edges), &blocks(2, 2)), expected);
    }
}

#[test]
fn directed_codelength_matches_the_infomap_package() {
    // From infomap 2.16 with `--two-level --directed`. Our weights are stored as `f32`.
    for (labels, bits) in [
        ([0, 0, 0, 1, 1, 1, 1, 0], 1.955_716_260_232),
        ([0; 8], 2.746_982_713_604),
    ] {
        let ours = codelength(&small_directed(), &Partition::from_labels(labels));
        assert!((ours - bits).abs() < 1e-7, "{ours}");
    }
}

#[test]
fn a_graph_without_edges_measures_zero() {
    for n in [0, 3] {
        let graph = Graph::from_edges(n as usize, []);
        assert_eq!(modularity(&graph, &blocks(n, 1)), 0.0);
        assert_eq!(codelength(&graph, &blocks(n, 1)), 0.0);
    }
}

#[test]
fn ami_matches_scikit_learn() {
    let noisy = |i: u32| {
        if i.is_multiple_of(3) {
            (i * i / 13 + i % 7 * 3) % 11
        } else {
            i % 7
        }
    };
    let cases: [(Vec<u32>, Vec<u32>, f64); 6] = [
        (
            vec![0, 0, 0, 1, 1, 1, 2, 2, 2, 2],
            vec![0, 0, 1, 1, 1, 2, 2, 2, 0, 3],
            0.123_005_911_146_006,
        ),
        (vec![0, 1, 2], vec![5, 4, 3], 1.0),
        (vec![0, 0, 0], vec![1, 1, 1], 1.0),
        (vec![0, 0, 0], vec![0, 1, 2], 0.0),
        (vec![0, 0, 1, 1], vec![0, 1, 0, 1], -0.5),
        (
            (0..1000).map(|i| i % 7).collect(),
            (0..1000).map(noisy).collect(),
            0.459_914_582_888_398,
        ),
    ];
    for (first, second, expected) in cases {
        let [first, second] = [first, second].map(Partition::from_labels);
        assert_close(adjusted_mutual_information(&first, &second), expected);
        assert_close(adjusted_mutual_information(&second, &first), expected);
    }
}

#[test]
fn ami_averages_zero_over_every_shuffle() {
    let fixed = Partition::from_labels([0, 0, 0, 0, 0, 1, 1, 2]);
    let halves = (0..256_u32).filter(|bits| bits.count_ones() == 5);
    let shuffles = halves.map(|bits| Partition::from_labels((0..8).map(|bit| bits >> bit & 1)));
    let total = shuffles.map(|shuffle| adjusted_mutual_information(&fixed, &shuffle));
    assert_close(total.sum(), 0.0);
}
