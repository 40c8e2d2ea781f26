//! An assignment of vertices to communities.

use std::collections::HashMap;
use std::hash::Hash;

/// A community for each vertex. Communities are numbered in order of first appearance, so none is
/// empty and equal groupings compare equal.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Partition {
    labels: Vec<u32>,
    community_count: usize,
}

impl Partition {
    /// Groups the vertices that have equal labels.
    pub fn from_labels<L: Eq + Hash>(labels: impl IntoIterator<Item = L>) -> Self {
        let mut numbers = HashMap::new();
        let number = |label| {
            let next = numbers.len() as u32;
            *numbers.entry(label).or_insert(next)
        };
        let labels = labels.into_iter().map(number).collect();
        Self {
            labels,
            community_count: numbers.len(),
        }
    }

    /// The community of each vertex.
    #[inline]
    pub fn labels(&self) -> &[u32] {
        &self.labels
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.labels.len()
    }

    /// The number of communities.
    pub fn community_count(&self) -> usize {
        self.community_count
    }

    /// The vertices of each community, ascending.
    pub fn members(&self) -> Vec<Vec<u32>> {
        let mut members = vec![Vec::new(); self.community_count];
        for (&label, vertex) in self.labels.iter().zip(0..) {
            members[label as usize].push(vertex);
        }
        members
    }

    /// The partition of `vertices` alone, as for [`Graph::induced`](crate::Graph::induced).
    pub fn select(&self, vertices: &[u32]) -> Self {
        Self::from_labels(vertices.iter().map(|&vertex| self.labels[vertex as usize]))
    }
}
