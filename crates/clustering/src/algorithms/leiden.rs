//! Leiden (Traag, Waltman and van Eck, 2019): modularity, with connected communities.

use graph_core::{Cancelled, Param, ParamKind, Partition};

use super::RESOLUTION;
use crate::clusterer::{Clusterer, Job};
use crate::network::Network;
use crate::objective::Modularity;
use crate::search::{Communities, Search};

const ITERATIONS: Param = Param::new(
    "iterations",
    ParamKind::Integer(1, 1000),
    Some("10"),
    "The most passes to make; it stops sooner once modularity no longer rises",
);

pub(super) const LEIDEN: Clusterer = Clusterer {
    name: "leiden",
    version: 1,
    params: &[RESOLUTION, ITERATIONS],
    symmetrises: true,
    run,
};

fn run(job: &Job) -> Result<Partition, Cancelled> {
    job.monitor.begin("Leiden", 1);
    let (objective, level) = Modularity::on(Network::of(job.graph), job.real(RESOLUTION));
    let mut communities = Communities::singletons(&level);
    let mut search = Search::new(&objective, job.seed, job.monitor);
    search.polish(&level, &mut communities, job.count(ITERATIONS))?;
    // The last moves may have cut a community in two. Its halves score more apart.
    let connected = level.network.connected_parts(&communities.labels);
    job.monitor.advance(1)?;
    Ok(Partition::from_labels(connected))
}
