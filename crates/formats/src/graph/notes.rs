//! What there is to say about a graph once it is simple.

use graph_core::{Cleanup, Graph};

use crate::error::{counted, first_few};
use crate::loaded::{Log, Note};

/// Says what was dropped or merged to make `graph`, and whether it falls apart.
pub fn cleanup_notes(graph: &Graph, cleanup: &Cleanup) -> Vec<Note> {
    let mut log = Log::default();
    describe(graph, cleanup, &mut log);
    log.notes
}

pub(super) fn describe(graph: &Graph, cleanup: &Cleanup, log: &mut Log) {
    let yes_or_no = |holds| if holds { "yes" } else { "no" };
    let components = graph
        .components()
        .community_count()
        .saturating_sub(cleanup.isolated);
    log.fact("vertices", graph.vertex_count());
    log.fact("edges", graph.edge_count());
    log.fact("directed", yes_or_no(graph.is_directed()));
    log.fact("weighted", yes_or_no(graph.is_weighted()));
    log.fact("loops dropped", cleanup.loops);
    log.fact("zero weights dropped", cleanup.zero_weights);
    log.fact("repeats merged", cleanup.repeats);
    log.fact("isolated vertices", cleanup.isolated);
    log.fact("components", components);

    if cleanup.loops > 0 {
        log.note(format!("dropped {}", counted(cleanup.loops, "loop")));
    }
    if cleanup.zero_weights > 0 {
        log.note(format!(
            "dropped {} of weight 0",
            counted(cleanup.zero_weights, "edge")
        ));
    }
    if cleanup.repeats > 0 {
        let sense = if graph.is_directed() {
            ""
        } else {
            " (in either direction)"
        };
        let effect = if cleanup.repeats_added {
            "their weights differ, so they were added"
        } else {
            "each edge counts once"
        };
        log.note(format!(
            "merged {}{sense}; {effect}",
            counted(cleanup.repeats, "repeated edge")
        ));
    }
    if cleanup.isolated > 0 {
        let isolated = graph.vertices().filter(|&vertex| graph.is_isolated(vertex));
        let names = first_few(isolated.map(|vertex| graph.ids().name(vertex)));
        log.note(format!(
            "{} ({names}), which scores leave out",
            counted(cleanup.isolated, "isolated vertex")
        ));
    }
    if components > 1 {
        log.note(format!(
            "the edges form {components} components; the largest has {} vertices",
            graph.largest_component().len()
        ));
    }
}
