//! Building graphs: order of ids, merging of edges, weights, subgraphs.

use std::collections::BTreeSet;

use graph_core::{Cleanup, Graph, GraphBuilder};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn build(mut builder: GraphBuilder, edges: &[(&str, &str, f64)]) -> (Graph, Cleanup) {
    for &(source, target, weight) in edges {
        builder.add_edge(source, target, weight).unwrap();
    }
    builder.build()
}

fn sorted(ids: &[&str]) -> Vec<String> {
    let mut builder = GraphBuilder::undirected();
    ids.iter().for_each(|id| builder.add_vertex(id));
    let graph = builder.build().0;
    for vertex in graph.vertices() {
        assert_eq!(graph.ids().position(graph.ids().name(vertex)), Some(vertex));
    }
    graph.ids().iter().map(String::from).collect()
}

#[test]
fn ids_sort_by_value_only_when_all_are_integers() {
    assert_eq!(
        sorted(&["10", "7", "007", "-3", "+1"]),
        ["+1", "-3", "007", "10", "7"]
    );
    assert_eq!(sorted(&["10", "7", "007", "-3"]), ["-3", "007", "7", "10"]);
    let huge = "99999999999999999999";
    assert_eq!(
        sorted(&[huge, "7", "-3", "007", "-10"]),
        ["-10", "-3", "007", "7", huge]
    );
}

#[test]
fn an_edge_listed_both_ways_is_not_doubled() {
    let (graph, cleanup) = build(
        GraphBuilder::undirected(),
        &[("a", "b", 3.0), ("b", "a", 3.0), ("b", "c", 1.0)],
    );
    assert_eq!(
        graph.edges().collect::<Vec<_>>(),
        [(0, 1, 1.5), (1, 2, 0.5)]
    );
    assert_eq!(
        (cleanup.repeats, cleanup.repeats_added, graph.weight_unit()),
        (1, false, 2.0)
    );
}

#[test]
fn repeats_with_different_weights_add_up() {
    let (graph, cleanup) = build(
        GraphBuilder::undirected(),
        &[("a", "b", 1.0), ("b", "a", 2.0), ("b", "c", 1.0)],
    );
    assert_eq!(
        graph.edges().collect::<Vec<_>>(),
        [(0, 1, 1.5), (1, 2, 0.5)]
    );
    assert!(cleanup.repeats_added);
}

#[test]
fn zero_weights_are_dropped_and_invalid_ones_refused() {
    let (graph, cleanup) = build(
        GraphBuilder::undirected(),
        &[("a", "b", 0.0), ("b", "c", 5.0)],
    );
    assert_eq!(
        (cleanup.zero_weights, cleanup.isolated, graph.is_weighted()),
        (1, 1, false)
    );
    for weight in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(
            GraphBuilder::undirected()
                .add_edge("a", "b", weight)
                .is_err()
        );
    }
}

#[test]
fn extreme_weights_stay_positive_and_finite() {
    let (graph, _) = build(
        GraphBuilder::directed(),
        &[("a", "b", 1e308), ("b", "c", 1.7e308), ("c", "a", 1e-300)],
    );
    assert!(
        graph
            .edges()
            .all(|(_, _, weight)| weight.is_normal() && weight > 0.0)
    );
}

#[test]
fn symmetrising_adds_the_two_directions() {
    let (graph, _) = build(
        GraphBuilder::directed(),
        &[("a", "b", 1.0), ("b", "a", 1.0), ("c", "b", 1.0)],
    );
    assert_eq!(
        (graph.edge_count(), graph.in_neighbours(1)),
        (3, &[0, 2][..])
    );
    let edges: Vec<_> = graph.symmetrised().edges().collect();
    assert_eq!(edges, [(0, 1, 4.0 / 3.0), (1, 2, 2.0 / 3.0)]);
}

#[test]
fn the_largest_component_keeps_its_ids() {
    let graph = Graph::from_edges(7, [(0, 1), (2, 6), (6, 4)]);
    assert_eq!(graph.components().community_count(), 4);
    let largest = graph.induced(&graph.largest_component());
    assert_eq!(largest.ids().iter().collect::<Vec<_>>(), ["2", "4", "6"]);
    assert_eq!(largest.neighbours(2), [0, 1]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn neighbours_equal_those_of_a_set_of_pairs(edges in prop::collection::vec((0..20u32, 0..20u32), 0..80)) {
        let graph = Graph::from_edges(20, edges.iter().copied());
        let pairs: BTreeSet<_> = edges.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).filter(|(a, b)| a != b).collect();
        let listed: Vec<_> = graph.vertices().flat_map(|a| graph.arcs(a).map(move |(b, _)| (a, b))).collect();
        prop_assert_eq!(listed, Vec::from_iter(pairs));
        prop_assert!(!graph.is_weighted());
    }

    #[test]
    fn neither_order_nor_unit_changes_the_edges(edges in prop::collection::vec((0..9u8, 0..9u8, 0.1..9.0f64), 1..40)) {
        let graph = |edges: &mut dyn Iterator<Item = &(u8, u8, f64)>, unit: f64| {
            let mut builder = GraphBuilder::undirected();
            edges.for_each(|(a, b, weight)| builder.add_edge(&format!("v{a}"), &format!("v{b}"), weight * unit).unwrap());
            builder.build().0.edges().collect::<Vec<_>>()
        };
        prop_assert_eq!(graph(&mut edges.iter(), 1.0), graph(&mut edges.iter().rev(), 1000.0));
    }
}
