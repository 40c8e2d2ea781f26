//! The score over all pairs of vertices.

use graph_core::{Cancelled, Monitor};

use crate::ScoreError;
use crate::cells::{Cells, Yardstick};
use crate::engine::{Engine, Evaluation};
use crate::points::log_affinity;
use crate::problem::Problem;
use crate::solver::{Fit, Operator, Request, solve};

pub(crate) struct Exact<'a> {
    problem: &'a Problem<'a>,
    yardsticks: &'a [Yardstick],
    monitor: &'a dyn Monitor,
    diameter: f64,
}

impl<'a> Exact<'a> {
    pub(crate) fn new(
        problem: &'a Problem<'a>,
        yardsticks: &'a [Yardstick],
        monitor: &'a dyn Monitor,
    ) -> Result<Self, Cancelled> {
        let pairs = problem
            .graph
            .vertices()
            .flat_map(|a| (0..a).map(move |b| (a, b)));
        let diameter = pairs
            .map(|(a, b)| problem.points.distance(a, b))
            .fold(0.0, f64::max);
        Ok(Self {
            problem,
            yardsticks,
            monitor,
            diameter,
        })
    }

    pub(crate) fn fit(&self, alphas: &[f64], start: &Fit) -> Result<Vec<Fit>, ScoreError> {
        let starts = alphas
            .iter()
            .map(|&alpha| Fit {
                alpha,
                ..start.clone()
            })
            .collect();
        solve(self, &self.problem.targets, starts, 1e-7)
    }
}

/// Visits every pair with its probability under each request, in both orders if directed.
pub(crate) fn for_each_pair(
    problem: &Problem<'_>,
    diameter: f64,
    requests: &[Request<'_>],
    monitor: &dyn Monitor,
    mut visit: impl FnMut(usize, u32, u32, f64),
) -> Result<(), Cancelled> {
    for a in problem.graph.vertices() {
        monitor.advance(0)?;
        let end = if problem.graph.is_directed() {
            problem.len() as u32
        } else {
            a
        };
        for b in (0..end).filter(|&b| b != a) {
            let closeness = problem.points.closeness(a, b, diameter);
            for (which, request) in requests.iter().enumerate() {
                let (log_out, log_in) = problem.sides(request.log_weights);
                let affinity = if request.alpha > 0.0 {
                    log_affinity(closeness, request.alpha)
                } else {
                    0.0
                };
                visit(
                    which,
                    a,
                    b,
                    (log_out[a as usize] + log_in[b as usize] + affinity).exp(),
                );
            }
        }
    }
    Ok(())
}

impl Operator for Exact<'_> {
    fn apply(&self, requests: &[Request<'_>]) -> Result<Vec<Vec<f64>>, Cancelled> {
        let mut sums = vec![vec![0.0; self.problem.targets.len()]; requests.len()];
        let in_side = self.problem.targets.len() - self.problem.len();
        for_each_pair(
            self.problem,
            self.diameter,
            requests,
            self.monitor,
            |which, a, b, p| {
                let (a, b) = (a as usize, b as usize + in_side);
                sums[which][a] += p * requests[which].factor(b);
                sums[which][b] += p * requests[which].factor(a);
            },
        )?;
        Ok(sums)
    }
}

impl Engine for Exact<'_> {
    fn diameter(&self) -> f64 {
        self.diameter
    }

    fn evaluate(
        &mut self,
        known: &[Evaluation],
        alphas: &[f64],
    ) -> Result<Vec<Evaluation>, ScoreError> {
        let mut evaluations = Vec::new();
        for fit in self.fit(alphas, &known[known.len() - 1].fit)? {
            let mut points = Vec::new();
            for yardstick in self.yardsticks {
                let labels = yardstick.partition.labels();
                let mut cells = Cells::zeros(
                    yardstick.partition.community_count(),
                    self.problem.graph.is_directed(),
                );
                for_each_pair(
                    self.problem,
                    self.diameter,
                    &[fit.request()],
                    self.monitor,
                    |_, a, b, p| cells.add(labels[a as usize], labels[b as usize], p),
                )?;
                points.push(yardstick.measure(fit.alpha, &cells));
            }
            evaluations.push(Evaluation::exact(fit, points));
        }
        Ok(evaluations)
    }
}
