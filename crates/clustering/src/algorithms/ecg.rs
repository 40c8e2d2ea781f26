//! Ensemble clustering for graphs (Poulin and Théberge, 2019).
//!
//! Each of several runs of Louvain's first level votes for the edges inside its communities. An
//! edge of the 2-core then weighs `min_weight + (1 - min_weight) × its share of the votes`, any
//! other edge `min_weight`, and a full Louvain clusters the result.

use graph_core::{Cancelled, Param, ParamKind, Partition};
use rayon::prelude::*;

use super::RESOLUTION;
use super::louvain::louvain;
use crate::clusterer::{Clusterer, Job};
use crate::network::Network;
use crate::objective::Modularity;
use crate::search::{Communities, Search};

const ENSEMBLE_SIZE: Param = Param::new(
    "ensemble_size",
    ParamKind::Integer(1, 10_000),
    Some("16"),
    "Single-level Louvain runs that vote on the edges",
);
const MIN_WEIGHT: Param = Param::new(
    "min_weight",
    ParamKind::Real(1e-6, 1.0),
    Some("0.05"),
    "The weight of an edge that has no vote or lies outside the 2-core",
);
/// Runs are counted this many at a time, so that a vertex's labels fill one cache line.
const BATCH: usize = 16;

pub(super) const ECG: Clusterer = Clusterer {
    name: "ecg",
    version: 1,
    params: &[RESOLUTION, ENSEMBLE_SIZE, MIN_WEIGHT],
    symmetrises: true,
    run,
};

fn run(job: &Job) -> Result<Partition, Cancelled> {
    let ensemble_size = job.count(ENSEMBLE_SIZE);
    job.monitor.begin("ECG", ensemble_size + 1);
    let (objective, level) = Modularity::on(Network::of(job.graph), job.real(RESOLUTION));
    let first_level = |index| {
        let mut communities = Communities::singletons(&level);
        Search::new(&objective, job.seed.nth(index), job.monitor)
            .move_nodes(&level, &mut communities)?;
        job.monitor.advance(1)?;
        Ok(communities.labels)
    };
    let mut votes = vec![0; 2 * job.graph.edge_count()];
    for start in (0..ensemble_size).step_by(BATCH) {
        let batch = start..ensemble_size.min(start + BATCH as u64);
        let runs: Result<Vec<_>, Cancelled> = batch.into_par_iter().map(first_level).collect();
        count_votes(&level.network, &runs?, &mut votes);
    }
    let weights = weigh(&level.network, &votes, ensemble_size, job.real(MIN_WEIGHT));
    louvain(level.network.with_weights(weights), job)
}

/// Every link from both of its ends, node by node.
fn arcs(network: &Network) -> impl Iterator<Item = (usize, usize)> {
    network.nodes().flat_map(|node| {
        let targets = network.links(node).targets.iter();
        targets.map(move |&target| (node as usize, target as usize))
    })
}

/// Adds, for each arc, the number of `runs` that put its ends together.
fn count_votes(network: &Network, runs: &[Vec<u32>], votes: &mut [u16]) {
    // A short batch is filled up with runs that leave every node alone.
    let ballot = |node: u32| -> [u32; BATCH] {
        std::array::from_fn(|run| runs.get(run).map_or(node, |labels| labels[node as usize]))
    };
    let ballots: Vec<_> = network.nodes().into_par_iter().map(ballot).collect();
    arcs(network).enumerate().for_each(|(arc, (from, to))| {
        let pairs = ballots[from].iter().zip(&ballots[to]);
        votes[arc] += pairs.map(|(a, b)| u32::from(a == b)).sum::<u32>() as u16;
    });
}

fn weigh(network: &Network, votes: &[u16], ensemble_size: u64, min_weight: f64) -> Vec<f64> {
    let in_core = two_core(network);
    let per_vote = (1.0 - min_weight) / ensemble_size as f64;
    let mut weights = Vec::with_capacity(votes.len());
    arcs(network).enumerate().for_each(|(arc, (from, to))| {
        let counted = votes[arc] * u16::from(in_core[from] & in_core[to]);
        weights.push(min_weight + per_vote * f64::from(counted));
    });
    weights
}

/// Whether each node survives the repeated removal of nodes with fewer than two neighbours.
fn two_core(network: &Network) -> Vec<bool> {
    let degree = |node| network.links(node).targets.len();
    let mut degrees: Vec<usize> = network.nodes().map(degree).collect();
    let mut leaves: Vec<u32> = network.nodes().filter(|&node| degree(node) == 1).collect();
    while let Some(leaf) = leaves.pop() {
        for &neighbour in network.links(leaf).targets {
            degrees[neighbour as usize] -= 1;
            if degrees[neighbour as usize] == 1 {
                leaves.push(neighbour);
            }
        }
    }
    degrees.iter().map(|&degree| degree >= 2).collect()
}

#[cfg(test)]
mod tests {
    use graph_core::Graph;

    use super::*;

    #[test]
    fn votes_count_only_inside_the_two_core() {
        // A triangle with a tail of two edges, and an edge on its own.
        let edges = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (5, 6)];
        let network = Network::of(&Graph::from_edges(7, edges));
        let mut votes = vec![0; 12];
        count_votes(
            &network,
            &[vec![0; 7], vec![0, 0, 2, 2, 2, 5, 5]],
            &mut votes,
        );
        count_votes(
            &network,
            &[vec![1, 1, 1, 3, 3, 5, 5], vec![0, 0, 2, 3, 4, 5, 6]],
            &mut votes,
        );
        let weights = weigh(&network, &votes, 4, 0.05);
        for ((from, to), weight) in arcs(&network).zip(weights) {
            match (from.min(to), from.max(to)) {
                (0, 1) => assert!((weight - 1.0).abs() < 1e-15),
                (0 | 1, 2) => assert!((weight - 0.525).abs() < 1e-15),
                _ => assert_eq!(weight, 0.05),
            }
        }
    }
}
