//! The distributions that make a graph an LFR graph.

use crate::{degrees, generate, sizes};

/// The Kolmogorov–Smirnov distance from P(k) ∝ k^−exponent of the values from `min` to `max`,
/// times the root of their number. A true sample exceeds 1.95 once in a thousand times.
fn misfit(values: &[usize], min: usize, max: usize, exponent: f64) -> f64 {
    let mut counts = vec![0.0; max + 1];
    values.iter().for_each(|&value| counts[value] += 1.0);
    let weight = |value: usize| (value as f64).powf(-exponent);
    let total_weight: f64 = (min..=max).map(weight).sum();
    let total_count: f64 = counts[min..].iter().sum();
    let gaps = (min..=max).scan(0.0, |gap: &mut f64, value| {
        *gap += counts[value] / total_count - weight(value) / total_weight;
        Some(gap.abs())
    });
    gaps.fold(0.0, f64::max) * total_count.sqrt()
}

#[test]
fn degrees_follow_their_power_law() {
    for exponent in [1.0, 2.0, 2.5, 3.0] {
        let text = format!("n=20000 mu=0.3 avg_degree=20 max_degree=80 degree_exponent={exponent}");
        let degrees = degrees(&generate(&text, 1));
        // The smallest degree has only a part of its share, and is below the mean.
        assert!(misfit(&degrees, 15, 80, exponent) < 1.0);
        assert!(misfit(&degrees, 15, 80, exponent + 0.2) > 1.95);
    }
}

#[test]
fn community_sizes_follow_their_power_law() {
    for exponent in [0.0, 1.0, 2.0] {
        let text = format!(
            "n=150000 mu=0.3 avg_degree=4 min_community=10 max_community=100 \
             community_exponent={exponent}"
        );
        let sizes = sizes(&generate(&text, 1));
        assert!(misfit(&sizes, 10, 100, exponent) < 1.95);
        assert!(misfit(&sizes, 10, 100, exponent + 0.4) > 1.95);
    }
}

#[test]
fn mu_holds_vertex_by_vertex() {
    for mu in [0.1, 0.4, 0.8] {
        let lfr = generate(
            &format!("n=5000 mu={mu} min_community=20 max_community=100"),
            1,
        );
        let label = |vertex: u32| lfr.communities.labels()[vertex as usize];
        let is_rounded = |&vertex: &u32| {
            let neighbours = lfr.graph.neighbours(vertex);
            let external = neighbours.iter().filter(|&&v| label(v) != label(vertex));
            (external.count() as f64 - mu * neighbours.len() as f64).abs() < 1.0
        };
        assert!(lfr.graph.vertices().filter(is_rounded).count() > 4900);
    }
}

#[test]
fn wiring_favours_no_degrees_and_ids_tell_nothing() {
    let lfr = generate("n=20000 mu=0.5 min_community=1000 max_community=2000", 1);
    let degrees = degrees(&lfr);
    let correlation = |pairs: Vec<(usize, usize)>| {
        let mean = |of: fn(f64, f64) -> f64| {
            let values = pairs.iter().map(|&(x, y)| of(x as f64, y as f64));
            values.sum::<f64>() / pairs.len() as f64
        };
        let (x, y) = (mean(|x, _| x), mean(|_, y| y));
        let variances = (mean(|x, _| x * x) - x * x) * (mean(|_, y| y * y) - y * y);
        (mean(|x, y| x * y) - x * y) / variances.sqrt()
    };
    let ends = |(a, b, _): (u32, u32, f32)| (degrees[a as usize], degrees[b as usize]);
    assert!(correlation(lfr.graph.edges().map(ends).collect()).abs() < 0.02);
    assert!(correlation(degrees.iter().copied().enumerate().collect()).abs() < 0.03);
    let labels = lfr.communities.labels();
    let next_label = labels
        .windows(2)
        .map(|pair| (pair[0] as usize, pair[1] as usize));
    assert!(correlation(next_label.collect()).abs() < 0.03);
}
