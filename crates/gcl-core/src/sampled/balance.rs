//! Rescales each community so that its sampled cells add up to its real volume.
//!
//! The exact cells do, so this removes whatever error the weights of a community have in common,
//! and the noise in the cells' sums with it.

use graph_core::{Cancelled, Monitor};

use super::layout::Layout;
use super::window::{NODES, PerNode, Window};
use crate::ScoreError;
use crate::cells::Cells;
use crate::solver::{Fit, Operator, Request, solve};

const TOLERANCE: f64 = 1e-4;

/// The model with communities for vertices and cells for affinities.
struct Coarse<'a> {
    shape: Shape,
    cells: &'a [PerNode],
    nodes: [f64; NODES],
    monitor: &'a dyn Monitor,
}

#[derive(Clone, Copy)]
struct Shape {
    communities: usize,
    sides: usize,
}

impl Shape {
    /// Visits each cell with the slots of the weights at its two ends.
    #[inline(always)]
    fn for_each_cell(self, mut visit: impl FnMut(usize, usize, usize)) {
        let in_side = (self.sides - 1) * self.communities;
        Cells::for_each_index(self.communities, self.sides == 2, |cell, from, to| {
            visit(cell, from, in_side + to)
        });
    }

    /// Regroups vectors that belong to one node each by slot. Missing nodes get zeros.
    fn by_slot(self, vectors: impl Iterator<Item = (usize, Vec<f64>)>) -> Vec<[f64; NODES]> {
        let mut slots = vec![[0.0; NODES]; self.communities * self.sides];
        for (node, values) in vectors {
            slots
                .iter_mut()
                .zip(values)
                .for_each(|(slot, value)| slot[node] = value);
        }
        slots
    }
}

impl Operator for Coarse<'_> {
    fn apply(&self, requests: &[Request<'_>]) -> Result<Vec<Vec<f64>>, Cancelled> {
        self.monitor.advance(0)?;
        let node_of =
            |request: &Request<'_>| self.nodes.partition_point(|&node| node < request.alpha);
        let partners = self.shape.by_slot(requests.iter().map(|request| {
            let logs = request.log_weights.iter().enumerate();
            (
                node_of(request),
                logs.map(|(slot, log)| log.exp() * request.factor(slot))
                    .collect(),
            )
        }));
        let mut sums = vec![[0.0; NODES]; partners.len()];
        self.shape.for_each_cell(|cell, from, to| {
            let cell = self.cells[cell].map(f64::from);
            for (own, other) in [(from, to), (to, from)] {
                let (sum, partner) = (sums[own], partners[other]);
                sums[own] = std::array::from_fn(|node| sum[node] + cell[node] * partner[node]);
            }
        });
        let answer = |request: &Request<'_>| {
            let (node, slots) = (node_of(request), sums.iter().zip(request.log_weights));
            slots.map(|(sums, log)| sums[node] * log.exp()).collect()
        };
        Ok(requests.iter().map(answer).collect())
    }
}

/// Balances `cells`, which are packed as in `Cells`.
pub(super) fn balance(
    layout: &Layout,
    window: Window,
    cells: &mut [PerNode],
    monitor: &dyn Monitor,
) -> Result<(), ScoreError> {
    let shape = Shape {
        communities: layout.communities.len(),
        sides: layout.sides,
    };
    let mut volumes = Vec::new();
    for side in 0..layout.sides {
        volumes.extend(layout.communities.iter().map(|community| {
            let degrees = community
                .clone()
                .map(|point| layout.targets[layout.slot(point, side)]);
            degrees.map(f64::from).sum::<f64>()
        }));
    }
    let unchanged = |&volume: &f64| if volume > 0.0 { 0.0 } else { f64::NEG_INFINITY };
    let start = |alpha| Fit {
        alpha,
        log_weights: volumes.iter().map(unchanged).collect(),
    };
    let nodes = window.nodes();
    let coarse = Coarse {
        shape,
        cells,
        nodes,
        monitor,
    };
    let fits = solve(&coarse, &volumes, nodes.map(start).into(), TOLERANCE)?;
    let exponentials = |fit: &Fit| fit.log_weights.iter().map(|log| log.exp()).collect();
    let factors = shape.by_slot(fits.iter().map(exponentials).enumerate());
    shape.for_each_cell(|cell, from, to| {
        let (old, from, to) = (cells[cell], factors[from], factors[to]);
        cells[cell] =
            std::array::from_fn(|node| (f64::from(old[node]) * from[node] * to[node]) as f32);
    });
    Ok(())
}
