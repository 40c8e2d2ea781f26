//! What the samplers' tests share.

use graph_core::{Graph, GraphBuilder};

/// One small graph, with and without weights and direction. It has triangles, a leaf, edges both
/// ways and, when directed, a vertex that no edge leaves (7) and one that none enters (6).
pub(crate) fn graphs_of_every_kind() -> [Graph; 4] {
    let edges = "01 10 02 20 03 12 13 31 23 24 42 34 45 50 51 65 62 47".split(' ');
    [(false, false), (false, true), (true, false), (true, true)].map(|(directed, weighted)| {
        let mut builder = match directed {
            true => GraphBuilder::directed(),
            false => GraphBuilder::undirected(),
        };
        for (edge, weight) in edges.clone().zip([1.0, 5.0, 0.2, 2.0, 30.0].iter().cycle()) {
            let weight = if weighted { *weight } else { 1.0 };
            builder.add_edge(&edge[..1], &edge[1..], weight).unwrap();
        }
        builder.build().0
    })
}

/// Asserts that `draws` are in proportion to `weights`, within five standard deviations.
#[track_caller]
pub(crate) fn assert_frequencies(draws: impl IntoIterator<Item = u32>, weights: &[f64]) {
    let mut counts = vec![0.0; weights.len()];
    for draw in draws {
        counts[draw as usize] += 1.0;
    }
    let (total, weight) = (counts.iter().sum::<f64>(), weights.iter().sum::<f64>());
    for (count, share) in counts.iter().zip(weights.iter().map(|w| w / weight)) {
        // Rare outcomes have a longer tail than a normal distribution.
        let slack = if share > 0.0 { 2.0 } else { 0.0 };
        let tolerance = 5.0 * (total * share * (1.0 - share)).abs().sqrt() + slack;
        let error = (count - total * share).abs();
        assert!(error <= tolerance, "drew {counts:?} from {weights:?}");
    }
}
