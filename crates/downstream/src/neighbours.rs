//! Nearest-neighbour classification.

use graph_core::{Embedding, Graph, Partition, Seed};
use rand::seq::IndexedRandom;

/// With this many vertices classified, the standard error of the result is at most 0.011.
const MOST_QUERIES: usize = 2_000;

/// The share of vertices whose label is not the commonest among their `k` nearest other vertices
/// (Euclidean; a tied vote goes to the label with the nearest voter). Isolated vertices take no
/// part, and at most 2,000 vertices, drawn with `seed`, are classified.
pub fn knn_error(
    graph: &Graph,
    embedding: &Embedding,
    labels: &Partition,
    k: usize,
    seed: Seed,
) -> f64 {
    let vertices: Vec<u32> = graph
        .vertices()
        .filter(|&vertex| !graph.is_isolated(vertex))
        .collect();
    let queries: Vec<u32> = vertices
        .sample(&mut seed.rng(), MOST_QUERIES)
        .copied()
        .collect();
    let label = |vertex: u32| labels.labels()[vertex as usize];
    let misclassified = queries.iter().filter(|&&query| {
        let votes: Vec<u32> = nearest(embedding, &vertices, query, k).map(label).collect();
        let support = |candidate: &&u32| votes.iter().filter(|vote| vote == candidate).count();
        votes.iter().rev().max_by_key(support) != Some(&label(query))
    });
    misclassified.count() as f64 / queries.len().max(1) as f64
}

/// The `k` of `vertices` that are nearest to `query`, nearest first.
fn nearest(
    embedding: &Embedding,
    vertices: &[u32],
    query: u32,
    k: usize,
) -> impl Iterator<Item = u32> {
    let mut found: Vec<(f64, u32)> = Vec::new();
    for &vertex in vertices.iter().filter(|&&vertex| vertex != query) {
        let distance = squared_distance(embedding.row(query), embedding.row(vertex));
        if found.len() < k
            || found
                .last()
                .is_some_and(|&(farthest, _)| distance < farthest)
        {
            found.insert(
                found.partition_point(|&(other, _)| other <= distance),
                (distance, vertex),
            );
            found.truncate(k);
        }
    }
    found.into_iter().map(|(_, vertex)| vertex)
}

/// Sums in four lanes, which the compiler vectorises.
fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    let ((a_chunks, a_rest), (b_chunks, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut lanes = [0.0; 4];
    for (a, b) in a_chunks.iter().zip(b_chunks) {
        lanes = std::array::from_fn(|lane| lanes[lane] + (a[lane] - b[lane]).powi(2));
    }
    lanes
        .into_iter()
        .chain(a_rest.iter().zip(b_rest).map(|(a, b)| (a - b).powi(2)))
        .sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_case_solved_by_hand() {
        // Vertex 5 is isolated, and would be everybody's wrong neighbour.
        let graph = Graph::from_edges(6, [(0, 1), (1, 2), (2, 3), (3, 4)]);
        let places = [0.0, 1.0, 2.5, 10.0, 11.0, 0.5];
        let embedding = Embedding::new(5, places.iter().flat_map(|&x| [x; 5]).collect()).unwrap();
        let labels = Partition::from_labels([0, 0, 1, 1, 1, 2]);
        let error = |k| knn_error(&graph, &embedding, &labels, k, Seed::new(0));
        // Only vertex 2 is wrong, also when 0 and 1 have to break a tie; with k = 3 they lose too.
        assert_eq!([error(1), error(2), error(3)], [0.2, 0.2, 0.6]);
    }
}
