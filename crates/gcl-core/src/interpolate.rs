//! Values between the α that were evaluated, which vary smoothly enough for a polynomial.

/// Lagrange interpolation through the knots nearest to one α.
pub(crate) struct Stencil {
    /// The position of a knot, and its weight.
    weights: Vec<(usize, f64)>,
}

impl Stencil {
    /// Interpolates at `alpha` through up to `size` of the distinct `knots`.
    pub(crate) fn new(knots: &[f64], alpha: f64, size: usize) -> Self {
        let mut nearest: Vec<usize> = (0..knots.len()).collect();
        nearest.sort_by(|&a, &b| {
            (knots[a] - alpha)
                .abs()
                .total_cmp(&(knots[b] - alpha).abs())
        });
        nearest.truncate(size.max(1));
        let weight = |&knot: &usize| {
            let others = nearest.iter().filter(|&&other| other != knot);
            (
                knot,
                others
                    .map(|&other| (alpha - knots[other]) / (knots[knot] - knots[other]))
                    .product(),
            )
        };
        Self {
            weights: nearest.iter().map(weight).collect(),
        }
    }

    /// The value at this α, given that at each knot.
    pub(crate) fn value(&self, at_knot: impl Fn(usize) -> f64) -> f64 {
        self.weights
            .iter()
            .map(|&(knot, weight)| weight * at_knot(knot))
            .sum()
    }

    /// The same for vectors of log-weights, where −∞ stays −∞.
    pub(crate) fn log_weights<'a>(&self, at_knot: impl Fn(usize) -> &'a [f64]) -> Vec<f64> {
        let mut sums = vec![0.0; at_knot(0).len()];
        for &(knot, weight) in &self.weights {
            sums.iter_mut()
                .zip(at_knot(knot))
                .for_each(|(sum, value)| *sum += weight * value);
        }
        sums.iter_mut()
            .filter(|sum| !sum.is_finite())
            .for_each(|sum| *sum = f64::NEG_INFINITY);
        sums
    }
}
