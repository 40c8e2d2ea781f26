//! Graphs whose communities are known.

use graph_core::{Graph, GraphBuilder, Partition, Seed};
use rand::RngExt;

pub(crate) fn build(
    mut builder: GraphBuilder,
    edges: impl IntoIterator<Item = (u32, u32, f64)>,
) -> Graph {
    for (source, target, weight) in edges {
        (builder.add_edge(&source.to_string(), &target.to_string(), weight)).unwrap();
    }
    builder.build().0
}

/// The karate club of Zachary (1977): each member's friends among the later members.
pub(crate) fn karate() -> Graph {
    #[rustfmt::skip]
    let friends: [&[u32]; 33] = [
        &[1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 17, 19, 21, 31],
        &[2, 3, 7, 13, 17, 19, 21, 30], &[3, 7, 8, 9, 13, 27, 28, 32], &[7, 12, 13], &[6, 10],
        &[6, 10, 16], &[16], &[], &[30, 32, 33], &[33], &[], &[], &[], &[33], &[32, 33],
        &[32, 33], &[], &[], &[32, 33], &[33], &[32, 33], &[], &[32, 33], &[25, 27, 29, 32, 33],
        &[25, 27, 31], &[31], &[29, 33], &[33], &[31, 33], &[32, 33], &[32, 33], &[32, 33], &[33],
    ];
    let rows = (0..).zip(friends);
    Graph::from_edges(
        34,
        rows.flat_map(|(a, row)| row.iter().map(move |&b| (a, b))),
    )
}

/// Consecutive groups of `size` vertices.
pub(crate) fn blocks(count: u32, size: u32) -> Partition {
    Partition::from_labels((0..count * size).map(|vertex| vertex / size))
}

/// Cliques on [`blocks`], each with one edge to the next.
pub(crate) fn ring_of_cliques(count: u32, size: u32) -> Graph {
    let n = count * size;
    let inside = (0..n).flat_map(|a| (a - a % size..a).map(move |b| (a, b)));
    let between = (0..count).map(|clique| (clique * size + 1, (clique + 1) * size % n));
    Graph::from_edges(n as usize, inside.chain(between))
}

/// Eight random edges from each vertex, which stay in its block with probability `1 - mu`.
pub(crate) fn planted(count: u32, size: u32, mu: f64) -> Graph {
    let mut rng = Seed::new(1).rng();
    let n = count * size;
    let edge = |index| {
        let source = index % n;
        let block = source - source % size..source - source % size + size;
        let targets = if rng.random_bool(mu) { 0..n } else { block };
        (source, rng.random_range(targets))
    };
    Graph::from_edges(n as usize, (0..8 * n).map(edge))
}

/// Two weighted, directed triangles, with a dead end (6) and a source (7).
pub(crate) fn small_directed() -> Graph {
    let first = [
        (0, 1, 1.0),
        (1, 0, 1.0),
        (1, 2, 2.0),
        (2, 0, 1.0),
        (7, 0, 2.0),
    ];
    let second = [
        (3, 4, 1.0),
        (4, 3, 2.0),
        (4, 5, 3.0),
        (5, 3, 1.0),
        (5, 6, 1.0),
    ];
    let edges = first.into_iter().chain(second).chain([(2, 3, 0.5)]);
    build(GraphBuilder::directed(), edges)
}
