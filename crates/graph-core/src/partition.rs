//! An assignment of vertices to communities.

use std::collections::HashMap;
use std::hash::Hash;

/// A community for each vertex. Communities are numbered in order of first appearance, so none is
/// empty and equal groupings compare equal, whatever their names.
#[derive(Debug, Clone, Eq)]
pub struct Partition {
    labels: Vec<u32>,
    community_count: usize,
    names: Vec<String>,
}

impl PartialEq for Partition {
    fn eq(&self, other: &Self) -> bool {
        self.labels == other.labels
    }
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
            names: Vec::new(),
        }
    }

    /// Groups the vertices that have equal names, and keeps those names.
    pub fn from_names<'a>(names: impl Iterator<Item = &'a str> + Clone) -> Self {
        let mut partition = Self::from_labels(names.clone());
        for (name, &label) in names.zip(&partition.labels) {
            if label as usize == partition.names.len() {
                partition.names.push(name.to_owned());
            }
        }
        partition
    }

    /// The name of each community; empty unless made by [`from_names`](Self::from_names).
    pub fn names(&self) -> &[String] {
        &self.names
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
        let labels = vertices.iter().map(|&vertex| self.labels[vertex as usize]);
        if self.names.is_empty() {
            Self::from_labels(labels)
        } else {
            Self::from_names(labels.map(|label| self.names[label as usize].as_str()))
        }
    }
}
