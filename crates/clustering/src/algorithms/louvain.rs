//! Louvain (Blondel, Guillaume, Lambiotte and Lefebvre, 2008), with moves on the way back down.

use graph_core::{Cancelled, Partition};

use super::RESOLUTION;
use crate::clusterer::{Clusterer, Job};
use crate::network::Network;
use crate::objective::Modularity;
use crate::search::{Coarsening, Communities, Search};

pub(super) const LOUVAIN: Clusterer = Clusterer {
    name: "louvain",
    version: 1,
    params: &[RESOLUTION],
    symmetrises: true,
    run,
};

fn run(job: &Job) -> Result<Partition, Cancelled> {
    job.monitor.begin("Louvain", 1);
    louvain(Network::of(job.graph), job)
}

/// Clusters `network` at the job's resolution, as one unit of its work.
pub(super) fn louvain(network: Network, job: &Job) -> Result<Partition, Cancelled> {
    let (objective, level) = Modularity::on(network, job.real(RESOLUTION));
    let mut communities = Communities::singletons(&level);
    let mut search = Search::new(&objective, job.seed, job.monitor);
    search.pass(&level, &mut communities, Coarsening::Communities)?;
    job.monitor.advance(1)?;
    Ok(Partition::from_labels(communities.labels))
}
