//! The parts whose faults a score would hide. `tests/sampled.rs` tests the whole.

use graph_core::{Embedding, Graph, Partition, Silent};
use rand::RngExt;

use super::*;
use crate::Metric;
use crate::points::Points;

fn cube(count: usize, dim: usize) -> Embedding {
    let mut rng = Seed::new(count as u64).rng();
    Embedding::new(
        dim,
        (0..count * dim)
            .map(|_| rng.random_range(-1.0..1.0))
            .collect(),
    )
    .unwrap()
}

/// A path with every tenth vertex also joined to the first, in three communities.
fn with_layout(test: impl FnOnce(&Layout, Ruler)) {
    let graph = Graph::from_edges(2000, (1..2000).flat_map(|v| [(v - 1, v), (0, v / 10 * 10)]));
    let problem = Problem::new(&graph, &cube(2000, 3), Metric::Euclidean).unwrap();
    let partition = Partition::from_labels((0..2000).map(|vertex| vertex % 3));
    let ruler = Ruler {
        diameter: diameter::diameter(&problem.points, Arch::new(), &Silent).unwrap(),
        is_squared: false,
    };
    test(&Layout::new(&problem, &partition, &Silent).unwrap(), ruler);
}

#[test]
fn the_diameter_is_that_of_all_pairs() {
    // The last is a sphere with too many pairs for the scan.
    let cases = [
        (2, 1, Metric::Euclidean, 1e-6),
        (17, 2, Metric::Cosine, 1e-6),
        (1000, 33, Metric::Euclidean, 1e-6),
        (6000, 12, Metric::Cosine, 0.005),
    ];
    for (count, dim, metric, shortfall) in cases {
        let vertices: Vec<u32> = (0..count as u32).collect();
        let points = Points::new(&cube(count, dim), &vertices, metric);
        let pairs = vertices.iter().flat_map(|&a| (0..a).map(move |b| (a, b)));
        let wanted = pairs
            .map(|(a, b)| points.distance(a, b))
            .fold(0.0, f64::max);
        let share = diameter::diameter(&points, Arch::new(), &Silent).unwrap() / wanted;
        assert!(
            (1.0 - shortfall..=1.0).contains(&share),
            "{count} points: {share}"
        );
    }
}

#[test]
fn partners_stand_for_every_vertex_once_on_average() {
    with_layout(|layout, ruler| {
        let strata = Strata::new(layout, ruler, 600, &Silent).unwrap();
        let hub = layout
            .vertices
            .iter()
            .position(|&vertex| vertex == 0)
            .unwrap();
        let certain = vec![vec![5]; layout.patches.len()];
        let mut means = vec![0.0; layout.len()];
        for seed in 0..2000 {
            let partners = strata
                .draw(layout, &certain, Seed::new(seed))
                .pop()
                .unwrap();
            assert!(partners.points.len() <= 602 + layout::PATCH);
            for (&point, &factor) in partners.points.iter().zip(&partners.factors) {
                means[point as usize] += f64::from(factor) / 2000.0;
            }
        }
        assert!(
            [hub, 5]
                .iter()
                .all(|&point| (means[point] - 1.0).abs() < 1e-9)
        );
        assert!(means.iter().all(|mean| (mean - 1.0).abs() < 0.25));
    });
}

#[test]
fn a_fit_that_misses_its_tolerance_is_an_error() {
    with_layout(|layout, ruler| {
        let certain = Ties::default().by_patch(layout);
        let partners =
            Strata::new(layout, ruler, 32, &Silent)
                .unwrap()
                .draw(layout, &certain, Seed::new(0));
        let scales = first_scales(layout, ruler);
        let mut weights = Weights::new(
            layout,
            Kernel::new(Arch::new(), ruler, Window::FIRST),
            &scales,
        );
        let result = weights.fit(&partners, 1e-12, &Silent);
        assert!(
            matches!(result, Err(ScoreError::NotConverged { residual, .. }) if residual > 1e-12)
        );
    });
}
