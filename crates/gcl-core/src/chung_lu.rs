//! The model at α = 0, where distances play no part and every sum has a closed form.

use graph_core::Cancelled;

use crate::ScoreError;
use crate::cells::{Cells, Yardstick};
use crate::engine::Evaluation;
use crate::problem::Problem;
use crate::solver::{Fit, Operator, Request, approach, solve};

/// Nearly every graph gets this far in a few steps, so that equal degrees give tied pairs.
const AIM: f64 = 1e-10;
const TOLERANCE: f64 = 1e-6;

struct ChungLu<'a>(&'a Problem<'a>);

impl Operator for ChungLu<'_> {
    fn apply(&self, requests: &[Request<'_>]) -> Result<Vec<Vec<f64>>, Cancelled> {
        let apply = |request: &Request<'_>| {
            let weights: Vec<f64> = request.log_weights.iter().map(|log| log.exp()).collect();
            let scaled = weights.iter().enumerate();
            let scaled: Vec<f64> = scaled.map(|(slot, x)| x * request.factor(slot)).collect();
            let sides = weights
                .chunks(self.0.len())
                .zip(scaled.chunks(self.0.len()).rev());
            let side_sums = sides.flat_map(|(own, partners)| {
                sums_of_others(partners)
                    .into_iter()
                    .zip(own)
                    .map(|(others, x)| x * others)
            });
            side_sums.collect()
        };
        Ok(requests.iter().map(apply).collect())
    }
}

/// Subtracting each value from the total would lose all digits at the centre of a near-star.
fn sums_of_others(values: &[f64]) -> Vec<f64> {
    let mut sums = vec![0.0; values.len()];
    let (mut before, mut after) = (0.0, 0.0);
    for (front, back) in (0..values.len()).zip((0..values.len()).rev()) {
        sums[front] += before;
        sums[back] += after;
        before += values[front];
        after += values[back];
    }
    sums
}

/// The weights at α = 0.
pub(crate) fn fit(problem: &Problem<'_>) -> Result<Fit, ScoreError> {
    let (out_degrees, _) = problem.sides(&problem.targets);
    let scale = out_degrees.iter().sum::<f64>().sqrt();
    let start = Fit {
        alpha: 0.0,
        log_weights: problem
            .targets
            .iter()
            .map(|degree| (degree / scale).ln())
            .collect(),
    };
    let near = approach(&ChungLu(problem), &problem.targets, vec![start], AIM)?;
    Ok(solve(&ChungLu(problem), &problem.targets, near, TOLERANCE)?.remove(0))
}

/// The baseline that every embedding of the graph shares.
pub(crate) fn evaluate(
    problem: &Problem<'_>,
    yardsticks: &[Yardstick],
) -> Result<Evaluation, ScoreError> {
    let fit = fit(problem)?;
    let measure = |yardstick: &Yardstick| {
        let (labels, count) = (
            yardstick.partition.labels(),
            yardstick.partition.community_count(),
        );
        yardstick.measure(0.0, &expected_cells(problem, &fit, labels, count))
    };
    let points = yardsticks.iter().map(measure).collect();
    Ok(Evaluation::exact(fit, points))
}

fn expected_cells(problem: &Problem<'_>, fit: &Fit, labels: &[u32], communities: usize) -> Cells {
    let directed = problem.graph.is_directed();
    let mut cells = Cells::zeros(communities, directed);
    let mut totals = vec![(0.0, 0.0); communities];
    let (log_out, log_in) = problem.sides(&fit.log_weights);
    // An undirected pair is met once in each order.
    let share = if directed { 1.0 } else { 0.5 };
    for ((&label, log_out), log_in) in labels.iter().zip(log_out).zip(log_in) {
        let (sent, received) = &mut totals[label as usize];
        let (out, into) = (log_out.exp(), log_in.exp());
        cells.add(label, label, share * (out * *received + *sent * into));
        *sent += out;
        *received += into;
    }
    for (from, (sent, _)) in (0..).zip(&totals) {
        for (to, (_, received)) in (0..).zip(&totals).filter(|&(to, _)| to != from) {
            cells.add(from, to, share * sent * received);
        }
    }
    cells
}
