//! The two-level map equation (Rosvall, Axelsson and Bergstrom, 2009).
//!
//! With f(x) = x log₂ x, visit rates p, and each community's rates of entering and exiting:
//!
//! L = f(Σ enter) − Σ f(enter) − Σ f(exit) + Σ f(exit + visits) − Σ f(p)
//!
//! L is proportional to the unit of flow, so flow is normalised only at the end.

use graph_core::{Graph, Partition, Silent};

use super::{Flow, Level, Objective};

/// The two-level map equation of `partition`: the bits per step that describe a random walk when
/// each community has its own codebook. Lower is better; a graph without edges gives 0.
///
/// On a directed graph the walker follows the edges' direction. With probability 0.15, and at dead
/// ends, it jumps to a vertex drawn in proportion to out-strength; jumps are not encoded.
///
/// # Panics
/// If the partition and the graph differ in their number of vertices.
pub fn codelength(graph: &Graph, partition: &Partition) -> f64 {
    assert_eq!(graph.vertex_count(), partition.vertex_count());
    let flow = Flow::on(graph, &Silent).expect("a silent monitor never cancels");
    codelength_of(&flow, partition.labels())
}

/// [`codelength`] for a known flow, and labels below the number of vertices.
pub(crate) fn codelength_of(flow: &Flow, labels: &[u32]) -> f64 {
    let mut communities = vec![Traffic::default(); labels.len()];
    let (mut total, mut cut, mut vertex_terms) = (0.0, 0.0, 0.0);
    for (vertex, &label) in flow.graph.vertices().zip(labels) {
        let crosses = |other: u32| f64::from(u8::from(labels[other as usize] != label));
        let community = &mut communities[label as usize];
        let mut visits = 0.0;
        for (source, weight) in flow.graph.in_arcs(vertex) {
            visits += flow.along(source, weight);
            community.enter += flow.along(source, weight) * crosses(source);
        }
        let exits = flow.graph.arcs(vertex);
        let exit = exits.map(|(target, weight)| flow.along(vertex, weight) * crosses(target));
        let exit: f64 = exit.sum();
        community.visits += visits;
        community.exit += exit;
        cut += exit;
        total += visits;
        vertex_terms += x_log_x(visits);
    }
    if total == 0.0 {
        return 0.0;
    }
    let community_terms: f64 = communities.iter().map(Traffic::cost).sum();
    (x_log_x(cut) + community_terms - vertex_terms) / total
}

/// The flow within, into and out of a set of vertices.
#[derive(Clone, Copy, Default)]
pub(crate) struct Traffic {
    visits: f64,
    enter: f64,
    exit: f64,
}

impl Traffic {
    /// The set's own terms of the map equation.
    #[inline]
    fn cost(&self) -> f64 {
        let boundary = if self.enter == self.exit {
            2.0 * x_log_x(self.exit)
        } else {
            x_log_x(self.enter) + x_log_x(self.exit)
        };
        x_log_x(self.exit + self.visits) - boundary
    }
}

/// The map equation, negated, as an objective on [`Flow::network`].
pub(crate) struct MapEquation;

impl MapEquation {
    /// The first level of a search.
    pub(crate) fn level(flow: &Flow) -> Level<Self> {
        let traffic = |vertex| {
            let enter = flow.entering(vertex);
            Traffic {
                visits: enter,
                enter,
                exit: flow.leaving(vertex),
            }
        };
        Level {
            network: flow.network(),
            masses: flow.graph.vertices().map(traffic).collect(),
        }
    }
}

impl Objective for MapEquation {
    type Mass = Traffic;

    /// Flow between the two, whichever way it runs, was an exit of one and an entry of the other.
    #[inline]
    fn join(set: Traffic, part: Traffic, link: f64) -> Traffic {
        Traffic {
            visits: set.visits + part.visits,
            enter: set.enter + part.enter - link,
            exit: set.exit + part.exit - link,
        }
    }

    #[inline]
    fn leave(set: Traffic, part: Traffic, link: f64) -> Traffic {
        Traffic {
            visits: set.visits - part.visits,
            enter: set.enter - part.enter + link,
            exit: set.exit - part.exit + link,
        }
    }

    #[inline]
    fn gain(&self, part: Traffic, cut: f64) -> impl Fn(Traffic, f64) -> f64 {
        let (index_before, part_cost) = (x_log_x(cut), part.cost());
        move |set, link| {
            let index_saving = index_before - x_log_x(cut - link);
            index_saving + (set.cost() + part_cost - Self::join(set, part, link).cost())
        }
    }
}

/// Rounding can leave a flow slightly below 0, which counts as none.
#[inline]
fn x_log_x(x: f64) -> f64 {
    if x > 0.0 { x * x.log2() } else { 0.0 }
}
