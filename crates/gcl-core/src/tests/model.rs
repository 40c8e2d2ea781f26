//! The model's blocks, vertex fits and random graphs.

use super::*;
use crate::{Metric, Model};

fn fit(case: &Case, alpha: f64) -> (Model, reference::Matrix) {
    let model = Model::fit(
        &case.graph,
        &case.embedding,
        alpha,
        &ScoreOptions::default(),
        &Silent,
    );
    (
        model.unwrap(),
        reference::probabilities(&case.graph, &case.embedding, Metric::Euclidean, alpha),
    )
}

#[test]
fn blocks_and_vertex_fits_equal_the_reference() {
    for (kind, alpha) in KINDS.into_iter().zip([0.0, 2.5, 7.0, 4.0]) {
        let case = Case::random(1, kind, 280, 5, 6);
        let Case {
            graph, partition, ..
        } = &case;
        let ((model, p), adjacency) = (fit(&case, alpha), reference::adjacency(graph));
        let blocks = model.blocks(partition, &Silent).unwrap();
        for (found, matrix) in [(blocks.expected, &p), (blocks.observed, &adjacency)] {
            let wanted = reference::blocks(graph, partition, matrix).concat();
            assert_eq!(found.len(), wanted.len());
            found
                .iter()
                .zip(wanted)
                .for_each(|(&found, wanted)| assert_close(found, wanted, 1e-5));
        }

        let fits = model.vertex_fits(partition, &Silent).unwrap();
        assert!(fits.iter().map(|fit| fit.vertex).eq(graph.vertices()));
        for (vertex, fit) in fits.iter().enumerate() {
            let [expected, observed] = [&p, &adjacency].map(|matrix| {
                let mut sums = [0.0; 6];
                (0..280).for_each(|other| {
                    sums[other % 6] += matrix[vertex][other] + matrix[other][vertex]
                });
                sums.map(|sum| sum / sums.iter().sum::<f64>())
            });
            (0..6).for_each(|part| assert_close(fit.expected_shares[part], expected[part], 1e-4));
            assert_close(fit.entropy, reference::entropy(&expected), 1e-4);
            let overlap: f64 = (0..6).map(|part| expected[part].min(observed[part])).sum();
            assert_close(fit.gap, 1.0 - overlap, 1e-4);
        }
    }
}

#[test]
fn samples_have_the_models_mean_degrees() {
    const DRAWS: u64 = 600;
    for kind in KINDS {
        let case = Case::random(2, kind, 40, 2, 4);
        let (model, p) = fit(&case, 8.0);
        let cap = if case.graph.is_weighted() {
            f64::INFINITY
        } else {
            1.0
        };
        let capped = p.concat().iter().filter(|&&p| p > cap).count() as u64;
        let mut strengths = vec![Vec::new(); 40];
        for seed in 0..DRAWS {
            let sample = model.sample(Seed::new(seed), &Silent).unwrap();
            let graph = &sample.graph;
            assert_eq!(
                (graph.ids(), graph.is_directed(), graph.is_weighted()),
                (
                    case.graph.ids(),
                    case.graph.is_directed(),
                    case.graph.is_weighted()
                )
            );
            assert_eq!(
                sample.capped_pairs,
                if graph.is_directed() {
                    capped
                } else {
                    capped / 2
                }
            );
            let unit = graph.weight_unit() / case.graph.weight_unit();
            graph
                .vertices()
                .for_each(|vertex| strengths[vertex as usize].push(graph.strength(vertex) * unit));
        }
        for (strengths, row) in strengths.iter().zip(&p) {
            let wanted: f64 = row.iter().map(|p| p.min(cap)).sum();
            let deviations = strengths.iter().map(|strength| strength - wanted);
            let spread = deviations
                .clone()
                .map(|deviation| deviation * deviation)
                .sum::<f64>()
                .sqrt();
            assert!(deviations.sum::<f64>().abs() <= 4.5 * spread, "{kind:?}");
        }
        assert_eq!(
            model.sample(Seed::new(1), &Silent),
            model.sample(Seed::new(1), &Silent)
        );
    }
}

#[test]
fn isolated_vertices_keep_their_numbers() {
    let case = Case::by_hand(
        &[(1, 2), (3, 4)],
        &[50.0, 0.0, 1.0, 3.0, 4.0],
        &[0, 1, 1, 2, 2],
    );
    let model = Model::fit(
        &case.graph,
        &case.embedding,
        2.0,
        &ScoreOptions::default(),
        &Silent,
    )
    .unwrap();
    assert_eq!(
        model.blocks(&case.partition, &Silent).unwrap().observed,
        [0., 0., 0., 0., 1., 0., 0., 0., 1.]
    );
    let fits = model.vertex_fits(&case.partition, &Silent).unwrap();
    assert!(fits.iter().map(|fit| fit.vertex).eq(1..5));
    let sample = model.sample(Seed::default(), &Silent).unwrap().graph;
    assert!(sample.vertex_count() == 5 && sample.is_isolated(0));
}
