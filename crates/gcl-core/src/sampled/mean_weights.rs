//! Pools the weights of all rounds, for the local score and as a start for the next window.

use rayon::prelude::*;

use super::layout::Layout;
use super::weights::{LEAST_WEIGHT, Weights, unit};
use super::window::{NODES, PerNode, Window, interpolate};
use crate::solver::Fit;

/// The geometric mean of the weights of several rounds.
pub(super) struct MeanWeights<'a> {
    layout: &'a Layout,
    window: Window,
    scales: &'a [f32],
    rounds: usize,
    log_sums: Vec<PerNode>,
}

impl<'a> MeanWeights<'a> {
    /// The mean of no rounds yet, for weights of this shape.
    pub(super) fn like(weights: &Weights<'a>) -> Self {
        Self {
            layout: weights.layout,
            window: weights.kernel.window,
            scales: weights.scales,
            rounds: 0,
            log_sums: vec![[0.0; NODES]; weights.values.len()],
        }
    }

    pub(super) fn add(&mut self, weights: &Weights<'_>) {
        self.rounds += 1;
        self.log_sums
            .par_iter_mut()
            .zip(&weights.values)
            .for_each(|(sums, values)| {
                let terms = sums.iter_mut().zip(values);
                terms.for_each(|(sum, value)| *sum += value.max(LEAST_WEIGHT).ln());
            });
    }

    /// The weights at each of `alphas`, laid out as in the `Problem`.
    pub(super) fn fits(&self, alphas: &[f64]) -> Vec<Fit> {
        let (layout, nodes) = (self.layout, self.window.nodes());
        let mut logs = vec![None; layout.targets.len()];
        for ((point, &vertex), scale) in (0..).zip(&layout.vertices).zip(self.scales) {
            for side in 0..layout.sides {
                let (slot, log_scale) = (layout.slot(point, side), scale.ln());
                let log = |node: usize| {
                    self.log_sums[slot][node] / self.rounds as f32 + nodes[node] as f32 * log_scale
                };
                logs[side * layout.len() + vertex as usize] =
                    (layout.targets[slot] > 0.0).then(|| std::array::from_fn(log));
            }
        }
        let fit = |&alpha: &f64| {
            let coefficients = self.window.coefficients(alpha);
            let log = |logs: &Option<PerNode>| {
                logs.map_or(f64::NEG_INFINITY, |logs| interpolate(&coefficients, &logs))
            };
            Fit {
                alpha,
                log_weights: logs.iter().map(log).collect(),
            }
        };
        alphas.par_iter().map(fit).collect()
    }

    /// Scales for the next window, which absorb the weights at the end of this one.
    pub(super) fn next_scales(&self) -> Vec<f32> {
        let (layout, unit) = (self.layout, unit(self.layout));
        let rescale = |(point, scale): (u32, &f32)| {
            let slots = (0..layout.sides).map(|side| layout.slot(point, side));
            let excess = slots
                .filter(|&slot| layout.targets[slot] > 0.0)
                .map(|slot| {
                    let (target, log_sum) = (layout.targets[slot], self.log_sums[slot][NODES - 1]);
                    target * (log_sum / self.rounds as f32 - (target / unit).ln())
                });
            scale * (excess.sum::<f32>() / (layout.degree(point) * self.window.end()) as f32).exp()
        };
        (0..).zip(self.scales).map(rescale).collect()
    }
}
