//! Compressed sparse rows.

use std::ops::Range;

/// Sorted neighbour lists, with a weight for each entry or none at all.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Adjacency {
    offsets: Vec<usize>,
    targets: Vec<u32>,
    weights: Option<Vec<f32>>,
}

impl Adjacency {
    /// Each row comes out in the order of `arcs`, which must therefore ascend within every row.
    pub(crate) fn from_arcs(
        vertex_count: usize,
        arcs: impl Iterator<Item = (u32, u32, f32)> + Clone,
        weighted: bool,
    ) -> Self {
        let mut offsets = vec![0; vertex_count + 1];
        arcs.clone()
            .for_each(|(source, _, _)| offsets[source as usize + 1] += 1);
        for vertex in 0..vertex_count {
            offsets[vertex + 1] += offsets[vertex];
        }
        let mut next = offsets.clone();
        let mut targets = vec![0; offsets[vertex_count]];
        let mut weights = weighted.then(|| vec![0.0; targets.len()]);
        arcs.for_each(|(source, target, weight)| {
            let slot = &mut next[source as usize];
            targets[*slot] = target;
            if let Some(weights) = &mut weights {
                weights[*slot] = weight;
            }
            *slot += 1;
        });
        Self {
            offsets,
            targets,
            weights,
        }
    }

    pub(crate) fn arc_count(&self) -> usize {
        self.targets.len()
    }

    pub(crate) fn is_weighted(&self) -> bool {
        self.weights.is_some()
    }

    #[inline]
    pub(crate) fn targets(&self, vertex: u32) -> &[u32] {
        &self.targets[self.row(vertex)]
    }

    #[inline]
    pub(crate) fn weights(&self, vertex: u32) -> Option<&[f32]> {
        self.weights
            .as_ref()
            .map(|weights| &weights[self.row(vertex)])
    }

    #[inline]
    pub(crate) fn arcs(&self, vertex: u32) -> impl Iterator<Item = (u32, f32)> + Clone {
        let weights = self.weights(vertex);
        let targets = self.targets(vertex).iter().enumerate();
        targets.map(move |(slot, &target)| (target, weights.map_or(1.0, |weights| weights[slot])))
    }

    pub(crate) fn strength(&self, vertex: u32) -> f64 {
        match self.weights(vertex) {
            Some(weights) => weights.iter().map(|&weight| f64::from(weight)).sum(),
            None => self.row(vertex).len() as f64,
        }
    }

    #[inline]
    fn row(&self, vertex: u32) -> Range<usize> {
        self.offsets[vertex as usize]..self.offsets[vertex as usize + 1]
    }
}
