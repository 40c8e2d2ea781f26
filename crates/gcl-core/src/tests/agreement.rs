//! The fast path gives what the reference gives.

use super::*;
use crate::{CurvePoint, Metric};

#[track_caller]
fn check_point(
    case: &Case,
    options: &ScoreOptions,
    point: &CurvePoint,
    relative: f64,
) -> reference::Matrix {
    let p = reference::probabilities(&case.graph, &case.embedding, options.metric, point.alpha);
    let [internal, external, joint] =
        reference::divergences(&case.graph, &case.partition, &p, options.prior);
    assert_close(point.divergence, (internal + external) / 2.0, relative);
    assert_close(point.joint, joint, relative);
    assert_close(point.internal, internal, 10.0 * relative);
    assert_close(point.external, external, 10.0 * relative);
    p
}

#[track_caller]
fn check(case: &Case, options: &ScoreOptions) {
    let score = case.try_score(options).unwrap();
    let mut local = f64::INFINITY;
    for point in &score.curve {
        local = local.min(reference::local(
            &case.graph,
            &check_point(case, options, point, 2e-5),
        ));
        assert!(score.divergence <= point.divergence + 1e-12 && score.joint <= point.joint + 1e-12);
    }
    assert_close(score.local, local, 1e-3);
    assert_eq!(score.local_standard_error, None);
}

pub(super) fn instruction_sets() -> Vec<Arch> {
    #[cfg(target_arch = "x86_64")]
    let avx2 = pulp::x86::V3::try_new().map(Arch::V3);
    #[cfg(not(target_arch = "x86_64"))]
    let avx2 = None;
    [Arch::new(), Arch::Scalar]
        .into_iter()
        .chain(avx2)
        .collect()
}

#[test]
fn every_kind_of_graph_on_every_instruction_set() {
    for arch in instruction_sets() {
        FORCED_ARCH.set(Some(arch));
        let shapes = [(33, 1, 3), (64, 40, 4), (97, 9, 7), (70, 3, 30)];
        for (seed, (kind, (count, dim, communities))) in (0..).zip(KINDS.into_iter().zip(shapes)) {
            let case = Case::random(seed, kind, count, dim, communities);
            check(&case, &grid(0.0, 10.0, 1.25));
            check(&with_outlier(&case, 5, 1e5), &grid(0.0, 9.0, 3.0));
        }
    }
}

fn with_outlier(case: &Case, outlier: usize, distance: f64) -> Case {
    case.with_rows(|vertex, row| {
        row.iter()
            .map(|x| if vertex == outlier { x + distance } else { *x })
            .collect()
    })
}

#[test]
fn outliers_that_must_send_edges_across_a_gap() {
    for kind in [Kind::Weighted, Kind::Both] {
        let case = Case::random(12, kind, 30, 3, 3);
        let pair = with_outlier(&with_outlier(&case, 5, 1e4), 6, 1e4);
        let options = grid(0.0, 9.0, 3.0);
        for point in &pair.try_score(&options).unwrap().curve {
            check_point(&pair, &options, point, 2e-5);
        }
    }
}

#[test]
fn the_default_grid_and_odd_ones() {
    let case = Case::random(5, Kind::Plain, 40, 5, 4);
    for options in [
        ScoreOptions::default(),
        grid(0.3, 2.5, 0.1),
        grid(7.0, 7.0, 1.0),
        grid(0.0, 0.03, 0.01),
        grid(10.0, 40.0, 10.0),
    ] {
        check(&case, &options);
        assert_close(
            case.try_score(&options).unwrap().baseline,
            case.score().curve[0].divergence,
            1e-12,
        );
    }
}

#[test]
fn other_priors() {
    for (kind, prior) in KINDS.into_iter().zip([0.0, 0.01, 0.0, 50.0]) {
        check(
            &Case::random(6, kind, 60, 4, 10),
            &ScoreOptions {
                prior,
                ..grid(0.0, 8.0, 4.0)
            },
        );
    }
}

#[test]
fn cosine_with_a_zero_vector() {
    for dim in [3, 20] {
        let case = Case::random(7, Kind::Both, 50, dim, 4);
        let case = case.with_rows(|vertex, row| row.iter().map(|x| x * vertex as f64).collect());
        let options = ScoreOptions {
            metric: Metric::Cosine,
            ..grid(0.0, 6.0, 1.5)
        };
        check(&case, &options);
        assert_eq!(
            case.try_score(&options).unwrap().warnings,
            [crate::Warning::ZeroVectors(1)]
        );
    }
}

#[test]
fn duplicates_and_tight_clusters() {
    let case = Case::random(8, Kind::Plain, 80, 24, 5);
    for spread in [0.0, 1e-4] {
        let collapsed = case.with_rows(|vertex, row| {
            let centre = case.embedding.row(vertex as u32 % 10);
            centre
                .iter()
                .zip(row)
                .map(|(centre, own)| centre + spread * own)
                .collect()
        });
        let options = grid(0.25, 10.0, 3.25);
        for point in &collapsed.try_score(&options).unwrap().curve {
            check_point(&collapsed, &options, point, 2e-5);
        }
    }
}

#[test]
fn a_large_graph_with_its_shortcuts() {
    let (case, options) = (
        Case::random(9, Kind::Plain, 4200, 12, 25),
        ScoreOptions::default(),
    );
    let score = case.score();
    let best = score
        .curve
        .iter()
        .find(|point| point.alpha == score.alpha)
        .unwrap();
    check_point(&case, &options, best, 1e-5);
    check_point(&case, &options, &score.curve[6], 1e-3);
}

#[test]
fn a_large_directed_curve_equals_its_points_fitted_alone() {
    let case = Case::random(10, Kind::Both, 4300, 6, 300);
    let score = case.score();
    for point in score.curve.iter().skip(1).step_by(13) {
        let alone = case
            .try_score(&grid(point.alpha, point.alpha, 1.0))
            .unwrap();
        assert_close(point.divergence, alone.divergence, 1e-3);
        assert_close(point.joint, alone.joint, 1e-3);
    }
    let alone = case
        .try_score(&grid(score.alpha, score.alpha, 1.0))
        .unwrap();
    assert_close(score.divergence, alone.divergence, 1e-5);
}

#[test]
fn the_sampled_local_score_has_an_honest_standard_error() {
    for kind in [Kind::Plain, Kind::Both] {
        let case = Case::random(11, kind, 300, 4, 6);
        let p = reference::probabilities(&case.graph, &case.embedding, Metric::Euclidean, 4.0);
        let exact = reference::local(&case.graph, &p);
        let squared_deviation = |seed| {
            let score = case
                .try_score(&ScoreOptions {
                    seed: Seed::new(seed),
                    ..grid(4.0, 4.0, 1.0)
                })
                .unwrap();
            ((score.local - exact) / score.local_standard_error.unwrap()).powi(2)
        };
        let mean_square = (0..40).map(squared_deviation).sum::<f64>() / 40.0;
        assert!((0.45..1.9).contains(&mean_square), "{mean_square}");
    }
}
