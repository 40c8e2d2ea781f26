//! What must not change a score.

use super::*;

#[test]
fn moving_turning_and_scaling_the_embedding() {
    let case = Case::random(1, Kind::Plain, 90, 10, 5);
    let score = case.score();
    for (scale, shift) in [(1e-150, 0.0), (1e150, 0.0), (-8e307, 0.0), (1.0, 1e8)] {
        let moved = case.with_rows(|_, row| row.iter().map(|x| scale * x + shift).collect());
        assert_same_score(&moved.score(), &score, 1e-5);
    }
    let turn = |pair: &[f64]| [0.6 * pair[0] - 0.8 * pair[1], 0.8 * pair[0] + 0.6 * pair[1]];
    let turned = case.with_rows(|_, row| row.chunks(2).flat_map(turn).chain([1e200]).collect());
    assert_same_score(&turned.score(), &score, 1e-5);
}

#[test]
fn renaming_vertices_and_changing_the_unit_of_weights() {
    for kind in KINDS {
        // Large enough for a sampled local score.
        let (count, case) = (301, Case::random(2, kind, 301, 3, 6));
        let old_name = |vertex: usize| (vertex * 100 + 7) % count;
        let order: Vec<u32> = (0..count).map(|vertex| old_name(vertex) as u32).collect();
        let new_name = |old: u32| order.iter().position(|&other| other == old).unwrap();
        let edges = case
            .graph
            .edges()
            .map(|(a, b, weight)| (new_name(a), new_name(b), 1e3 * f64::from(weight)));
        let renamed = Case {
            graph: build(count, case.graph.is_directed(), edges),
            embedding: case.embedding.select(&order),
            partition: case.partition.select(&order),
        };
        assert_same_score(&renamed.score(), &case.score(), 1e-5);
    }
}

#[test]
fn isolated_vertices_wherever_they_lie() {
    let case = Case::random(3, Kind::Weighted, 50, 2, 4);
    let edges = case
        .graph
        .edges()
        .map(|(a, b, weight)| (a as usize + 1, b as usize + 1, weight.into()));
    let padded = Case {
        graph: build(51, false, edges),
        embedding: Embedding::new(2, [&[1e9, 0.0], case.embedding.values()].concat()).unwrap(),
        partition: Partition::from_labels([&[99], case.partition.labels()].concat()),
    };
    assert_same_score(&padded.score(), &case.score(), 1e-5);
    assert_eq!(padded.score().communities, 4);
}

#[test]
fn threads_and_storage_change_no_bit() {
    let case = Case::random(4, Kind::Directed, 2300, 33, 40);
    let run = |threads: usize, memory_budget: u64| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        let options = ScoreOptions {
            memory_budget,
            ..ScoreOptions::default()
        };
        let plan = crate::plan(&case.graph, 33, 40, &options).to_string();
        (pool.install(|| case.try_score(&options).unwrap()), plan)
    };
    let ((stored, stored_plan), (recomputed, recomputed_plan)) = (run(1, 1 << 30), run(3, 0));
    assert_eq!(stored, recomputed);
    assert!(stored_plan.contains("stored") && recomputed_plan.contains("recomputed"));
}

#[test]
fn other_partitions_in_the_same_call() {
    let options = ScoreOptions {
        alpha_max: AlphaMax::Auto,
        ..ScoreOptions::default()
    };
    for count in [100, 2100] {
        let case = Case::random(5, Kind::Plain, count, 6, 5);
        let others =
            [3, 10].map(|parts| Partition::from_labels((0..count).map(|vertex| vertex % parts)));
        let partitions = [&others[0], &case.partition, &others[1]];
        let together = score(&case.graph, &case.embedding, &partitions, &options, &Silent).unwrap();
        for (partition, together) in partitions.into_iter().zip(together) {
            let alone = Case {
                partition: partition.clone(),
                ..case.clone()
            };
            assert_same_score(&together, &alone.try_score(&options).unwrap(), 2e-6);
        }
    }
}
