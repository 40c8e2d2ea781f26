//! Removes from the expected cells what the solver left undone.
//!
//! A converged model gives each community exactly its real volume. Scaling the weights of whole
//! communities until it does needs no pass over the pairs, and mends just the part of a residual
//! that the cells can see.

use graph_core::Cancelled;

use crate::cells::Cells;
use crate::solver::{Fit, Operator, Request, approach};

const TOLERANCE: f64 = 1e-6;
/// A larger correction would be no residual of the fit, but a sign that none exists.
const LARGEST_CORRECTION: f64 = 0.1;

/// Communities as the vertices of a model, with their cells for g.
struct Communities<'a>(&'a Cells);

impl Operator for Communities<'_> {
    fn apply(&self, requests: &[Request<'_>]) -> Result<Vec<Vec<f64>>, Cancelled> {
        let volumes = |request: &Request<'_>| volumes(self.0, &scales(request.log_weights));
        Ok(requests.iter().map(volumes).collect())
    }
}

/// Scales the rows and columns of `expected` to the totals of `observed`.
pub(super) fn balance(expected: &mut Cells, observed: &Cells) {
    let (count, directed) = (expected.communities(), expected.is_directed());
    let log_weights = vec![0.0; if directed { 2 * count } else { count }];
    let targets = volumes(observed, &scales(&log_weights));
    let start = vec![Fit {
        alpha: 0.0,
        log_weights,
    }];
    let Ok(fits) = approach(&Communities(expected), &targets, start, TOLERANCE) else {
        return;
    };
    if fits[0]
        .log_weights
        .iter()
        .all(|log| log.abs() < LARGEST_CORRECTION)
    {
        let scales = scales(&fits[0].log_weights);
        let in_scales = &scales[scales.len() - count..];
        Cells::for_each_index(count, directed, |index, from, to| {
            expected.values[index] *= scales[from] * in_scales[to]
        });
    }
}

fn scales(log_weights: &[f64]) -> Vec<f64> {
    log_weights.iter().map(|log| log.exp()).collect()
}

/// The ends of edges in each community, side by side, after scaling.
fn volumes(cells: &Cells, scales: &[f64]) -> Vec<f64> {
    let in_side = scales.len() - cells.communities();
    let mut volumes = vec![0.0; scales.len()];
    Cells::for_each_index(
        cells.communities(),
        cells.is_directed(),
        |index, from, to| {
            let edges = cells.values[index] * scales[from] * scales[in_side + to];
            volumes[from] += edges;
            volumes[in_side + to] += edges;
        },
    );
    volumes
}
