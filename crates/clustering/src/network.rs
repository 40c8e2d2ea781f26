//! The undirected graph that a search works on, whose nodes are vertices or groups of them.

use std::ops::Range;

use graph_core::Graph;

use crate::tally::Tally;

/// Symmetric links of positive weight, without loops, in compressed rows.
pub(crate) struct Network {
    offsets: Vec<usize>,
    targets: Vec<u32>,
    /// `None` if every weight is 1.
    weights: Option<Vec<f64>>,
    total_weight: f64,
}

/// The links of one node.
#[derive(Clone, Copy)]
pub(crate) struct Links<'a> {
    pub(crate) targets: &'a [u32],
    weights: Option<&'a [f64]>,
}

impl Links<'_> {
    /// Visits each target with its weight.
    #[inline(always)]
    pub(crate) fn for_each(self, mut visit: impl FnMut(u32, f64)) {
        match self.weights {
            None => self.targets.iter().for_each(|&target| visit(target, 1.0)),
            Some(weights) => std::iter::zip(self.targets, weights)
                .for_each(|(&target, &weight)| visit(target, weight)),
        }
    }

    /// The weight of the links whose target is `wanted`.
    #[inline]
    pub(crate) fn weight_to(self, wanted: impl Fn(u32) -> bool) -> f64 {
        let mut sum = 0.0;
        self.for_each(|target, weight| sum += weight * f64::from(u8::from(wanted(target))));
        sum
    }
}

impl Network {
    /// The edges of an undirected graph.
    pub(crate) fn of(graph: &Graph) -> Self {
        let mut offsets = vec![0];
        let mut targets = Vec::with_capacity(2 * graph.edge_count());
        let mut weights = graph.is_weighted().then(Vec::new);
        for vertex in graph.vertices() {
            targets.extend_from_slice(graph.neighbours(vertex));
            offsets.push(targets.len());
            if let (Some(weights), Some(row)) = (&mut weights, graph.weights(vertex)) {
                weights.extend(row.iter().copied().map(f64::from));
            }
        }
        Self::new(offsets, targets, weights)
    }

    fn new(offsets: Vec<usize>, targets: Vec<u32>, weights: Option<Vec<f64>>) -> Self {
        let both_ways = match &weights {
            Some(weights) => weights.iter().sum(),
            None => targets.len() as f64,
        };
        Self {
            offsets,
            targets,
            weights,
            total_weight: both_ways / 2.0,
        }
    }

    /// The same links with other `weights`, listed node by node.
    pub(crate) fn with_weights(self, weights: Vec<f64>) -> Self {
        Self::new(self.offsets, self.targets, Some(weights))
    }

    /// The network of the groups `0..group_count`, to which `groups` assigns the nodes.
    pub(crate) fn contracted(&self, groups: &[u32], group_count: usize) -> Self {
        let mut starts = vec![0; group_count + 1];
        groups.iter().for_each(|&group| starts[group as usize] += 1);
        for group in 0..group_count {
            starts[group + 1] += starts[group];
        }
        let mut members = vec![0; groups.len()];
        for node in self.nodes().rev() {
            let start = &mut starts[groups[node as usize] as usize];
            *start -= 1;
            members[*start] = node;
        }
        let mut tally = Tally::new(group_count);
        let (mut offsets, mut targets, mut weights) = (vec![0], Vec::new(), Vec::new());
        for (group, bounds) in (0..).zip(starts.windows(2)) {
            for &node in &members[bounds[0]..bounds[1]] {
                tally.add(self.links(node), groups);
            }
            tally.drain(|target, weight| {
                if target != group {
                    targets.push(target);
                    weights.push(weight);
                }
            });
            offsets.push(targets.len());
        }
        Self::new(offsets, targets, Some(weights))
    }

    /// For each node, the first node that it can reach without leaving its community.
    pub(crate) fn connected_parts(&self, communities: &[u32]) -> Vec<u32> {
        let mut parts = vec![u32::MAX; self.node_count()];
        let mut frontier = Vec::new();
        for root in self.nodes() {
            frontier.push(root);
            while let Some(node) = frontier.pop() {
                if parts[node as usize] == u32::MAX {
                    parts[node as usize] = root;
                    frontier.extend(self.links(node).targets.iter().filter(|&&next| {
                        parts[next as usize] == u32::MAX
                            && communities[next as usize] == communities[root as usize]
                    }));
                }
            }
        }
        parts
    }

    pub(crate) fn node_count(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(crate) fn nodes(&self) -> Range<u32> {
        0..self.node_count() as u32
    }

    /// The weight of all links, each counted once.
    pub(crate) fn total_weight(&self) -> f64 {
        self.total_weight
    }

    pub(crate) fn strength(&self, node: u32) -> f64 {
        let links = self.links(node);
        let degree = links.targets.len() as f64;
        links.weights.map_or(degree, |weights| weights.iter().sum())
    }

    #[inline]
    pub(crate) fn links(&self, node: u32) -> Links<'_> {
        let row = self.offsets[node as usize]..self.offsets[node as usize + 1];
        Links {
            targets: &self.targets[row.clone()],
            weights: self.weights.as_ref().map(|weights| &weights[row]),
        }
    }
}
