//! Logistic regression on standardised features, by averaged stochastic gradient descent.

use graph_core::SeededRng;
use rand::seq::SliceRandom;

/// Enough updates to settle; small training sets are passed over more often.
const UPDATES: usize = 100_000;
const RIDGE: f64 = 1e-3;

/// Returns a weight for each feature, such that a larger weighted sum means `true` is likelier.
pub(crate) fn fit(mut examples: Vec<(Vec<f64>, bool)>, rng: &mut SeededRng) -> Vec<f64> {
    let spreads = standardise(&mut examples);
    let rate = 0.5 / (spreads.len() + 1) as f64;
    let (mut weights, mut bias) = (vec![0.0; spreads.len()], 0.0);
    let mut total = weights.clone();
    let epochs = UPDATES.div_ceil(examples.len().max(1)).max(2);
    for epoch in 0..epochs {
        examples.shuffle(rng);
        for (features, positive) in &examples {
            let predicted = 1.0 / (1.0 + (-bias - dot(&weights, features)).exp());
            let residual = f64::from(*positive) - predicted;
            bias += rate * residual;
            for (weight, feature) in weights.iter_mut().zip(features) {
                *weight += rate * (residual * feature - RIDGE * *weight);
            }
            if epoch >= epochs / 2 {
                total
                    .iter_mut()
                    .zip(&weights)
                    .for_each(|(sum, weight)| *sum += weight);
            }
        }
    }
    total
        .iter()
        .zip(spreads)
        .map(|(sum, spread)| sum / spread)
        .collect()
}

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Gives each feature mean 0 and variance 1, and returns what it was divided by.
fn standardise(examples: &mut [(Vec<f64>, bool)]) -> Vec<f64> {
    let count = examples.len() as f64;
    let width = examples.first().map_or(0, |(features, _)| features.len());
    let standardise_column = |column: usize| {
        let values = examples.iter().map(|(features, _)| features[column]);
        let mean = values.clone().sum::<f64>() / count;
        let spread = (values.map(|value| (value - mean).powi(2)).sum::<f64>() / count).sqrt();
        let spread = if spread > 0.0 { spread } else { 1.0 };
        examples
            .iter_mut()
            .for_each(|(features, _)| features[column] = (features[column] - mean) / spread);
        spread
    };
    (0..width).map(standardise_column).collect()
}

#[cfg(test)]
mod tests {
    use graph_core::Seed;
    use rand::RngExt;

    #[test]
    fn it_recovers_the_direction_that_made_the_data() {
        let mut rng = Seed::new(1).rng();
        let example = |_| {
            let (a, b): (f64, f64) = (rng.random_range(-1.0..1.0), rng.random_range(-100.0..100.0));
            (
                vec![a, b, 7.0],
                rng.random_bool(1.0 / (1.0 + (-2.0 * a + 0.01 * b).exp())),
            )
        };
        let examples = (0..20_000).map(example).collect();
        let weights = super::fit(examples, &mut rng);
        assert!(
            weights[0] > 0.0 && (weights[0] / weights[1] / -200.0 - 1.0).abs() < 0.1,
            "{weights:?}"
        );
        assert_eq!(weights[2], 0.0);
    }
}
