//! Finds the pairs that weigh too much to be left to chance.
//!
//! At a large α, a vertex sends much of its degree to a few very near points. A sample would miss
//! them most of the time and overcount them wildly otherwise. An embedding is trained to bring
//! neighbours close, so such pairs are looked for among the edges, and then always counted once.

use std::ops::Range;

use graph_core::{Cancelled, Graph, Monitor};
use rayon::prelude::*;

use super::layout::Layout;
use super::poll;
use super::weights::Weights;
use super::window::NODES;

/// A pair is tied if it takes this share of a degree at the end of the window.
const HEAVY: f32 = 0.005;

/// Two points, the lower one first.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tie {
    pub(super) ends: [u32; 2],
    /// The communities of the ends.
    pub(super) cell: [u32; 2],
    /// s_i h(i,j) s_j.
    pub(super) base: f32,
    /// For each end, whether the tie is heavy by its degree.
    heavy: [bool; 2],
}

/// All ties, in the order of their cells.
#[derive(Default)]
pub(super) struct Ties(Vec<Tie>);

impl Ties {
    /// The heavy edges of `graph`, for which roughly fitted `weights` are enough.
    pub(super) fn find(
        graph: &Graph,
        weights: &Weights<'_>,
        monitor: &dyn Monitor,
    ) -> Result<Self, Cancelled> {
        let layout = weights.layout;
        let mut point_of = vec![0; layout.len()];
        for (point, &vertex) in (0..).zip(&layout.vertices) {
            point_of[vertex as usize] = point;
        }
        let in_patch = |(index, patch): (usize, &Range<u32>)| {
            poll(monitor, index)?;
            let (mut ties, mut later) = (Vec::new(), Vec::new());
            for point in patch.clone() {
                let vertex = layout.vertices[point as usize];
                let senders = if graph.is_directed() {
                    graph.in_neighbours(vertex)
                } else {
                    &[]
                };
                let neighbours = graph.neighbours(vertex).iter().chain(senders);
                later.clear();
                later.extend(
                    neighbours
                        .map(|&other| point_of[other as usize])
                        .filter(|&other| other > point),
                );
                later.sort_unstable();
                later.dedup();
                layout.cloud.preload(&later);
                ties.extend(
                    later
                        .iter()
                        .filter_map(|&other| tie(weights, [point, other])),
                );
            }
            Ok(ties)
        };
        let patches = layout.patches.par_iter().enumerate().map(in_patch);
        let mut ties = patches.collect::<Result<Vec<_>, Cancelled>>()?.concat();
        ties.par_sort_unstable_by_key(|tie| (tie.cell, tie.ends));
        Ok(Self(ties))
    }

    /// The ties between community `low` and itself or later ones.
    pub(super) fn of_community(&self, low: usize) -> &[Tie] {
        let start = |community| {
            self.0
                .partition_point(|tie| (tie.cell[0] as usize) < community)
        };
        &self.0[start(low)..start(low + 1)]
    }

    /// For each patch, the ascending points elsewhere that weigh heavily on one of its own.
    pub(super) fn by_patch(&self, layout: &Layout) -> Vec<Vec<u32>> {
        let mut lists = vec![Vec::new(); layout.patches.len()];
        for tie in &self.0 {
            for end in (0..2).filter(|&end| tie.heavy[end]) {
                let (patch, other) = (range_of(&layout.patches, tie.ends[end]), tie.ends[1 - end]);
                if !layout.patches[patch].contains(&other) {
                    lists[patch].push(other);
                }
            }
        }
        lists.par_iter_mut().for_each(|list| {
            list.sort_unstable();
            list.dedup();
        });
        lists
    }
}

fn tie(weights: &Weights<'_>, ends: [u32; 2]) -> Option<Tie> {
    let (layout, base) = (weights.layout, weights.base(ends));
    let directions = [ends, [ends[1], ends[0]]].into_iter().take(layout.sides);
    let edges: f32 = directions
        .map(|ends| weights.edges(ends, base)[NODES - 1])
        .sum();
    let heavy = ends.map(|end| edges >= HEAVY * layout.degree(end) as f32);
    heavy.contains(&true).then(|| Tie {
        ends,
        cell: ends.map(|end| range_of(&layout.communities, end) as u32),
        base,
        heavy,
    })
}

fn range_of(ranges: &[Range<u32>], point: u32) -> usize {
    ranges.partition_point(|range| range.end <= point)
}
