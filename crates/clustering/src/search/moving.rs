//! Moves single nodes to the communities that suit them best.

use std::hint::select_unpredictable;

use graph_core::Cancelled;

use super::communities::Tie;
use super::{Communities, Search};
use crate::objective::{Level, Objective};
use crate::tally::Tally;

/// A bound for the rare graph on which moves keep setting off others.
const MAX_ROUNDS: usize = 200;
/// A move must gain this share of the node's link weight, so that rounding cannot cause a cycle.
const TOLERANCE: f64 = 1e-9;
/// The monitor is asked whether to go on after this many nodes.
pub(super) const NODES_PER_POLL: usize = 1 << 16;

impl<O: Objective> Search<'_, O> {
    /// Visits all nodes in random order, then only those that a neighbour has left or passed over
    /// (Ozaki, Tezuka and Inaba, 2016), until none is waiting. Returns the gain.
    pub(crate) fn move_nodes(
        &mut self,
        level: &Level<O>,
        communities: &mut Communities<O>,
    ) -> Result<f64, Cancelled> {
        let node_count = level.network.node_count();
        let mut tally = Tally::new(node_count);
        let mut round = self.shuffled_nodes(&level.network);
        let mut waiting = Waiting::everyone(node_count);
        let mut gained = 0.0;
        for _ in 0..MAX_ROUNDS {
            for nodes in round.chunks(NODES_PER_POLL) {
                self.monitor.advance(0)?;
                for &node in nodes {
                    waiting.is_waiting[node as usize] = false;
                    let links = level.network.links(node);
                    tally.add(links, &communities.labels);
                    let mass = level.masses[node as usize];
                    if let Some(gain) = self.move_node(node, mass, &mut tally, communities) {
                        gained += gain;
                        waiting.wake(node, links.targets, &communities.labels);
                    }
                }
            }
            waiting.start_round(&mut round);
        }
        Ok(gained)
    }

    /// Makes the best move for the node whose links are in `tally`, if it gains anything.
    #[inline]
    fn move_node(
        &self,
        node: u32,
        mass: O::Mass,
        tally: &mut Tally,
        communities: &mut Communities<O>,
    ) -> Option<f64> {
        let community = communities.labels[node as usize];
        let home = Tie::new(community, tally.get(community));
        let gain_of = self.objective.gain(mass, communities.cut + home.link);
        // Gains are measured from the node being alone, which is itself an option.
        let (staying, alone) = match communities.vacancy() {
            Some(vacancy) if communities.sizes[community as usize] > 1 => {
                let others = O::leave(communities.masses[community as usize], mass, home.link);
                (gain_of(others, home.link), vacancy)
            }
            _ => (0.0, home),
        };
        let (mut best, mut best_gain) = (alone, 0.0);
        tally.drain(|community, link| {
            if community == home.community {
                return;
            }
            let gain = gain_of(communities.masses[community as usize], link);
            best = select_unpredictable(gain > best_gain, Tie { community, link }, best);
            best_gain = if gain > best_gain { gain } else { best_gain };
        });
        let gain = best_gain - staying;
        (gain > TOLERANCE * (home.link + best.link)).then(|| {
            communities.transfer(node, mass, home, best);
            gain
        })
    }
}

/// The nodes that are due a visit.
struct Waiting {
    /// True for the rest of this round and all of the next.
    is_waiting: Vec<bool>,
    /// The first `len` entries are the next round.
    next: Vec<u32>,
    len: usize,
}

impl Waiting {
    fn everyone(node_count: usize) -> Self {
        Self {
            is_waiting: vec![true; node_count],
            next: vec![0; node_count + 1],
            len: 0,
        }
    }

    /// Adds the `neighbours` of `node` that are outside its new community.
    #[inline]
    fn wake(&mut self, node: u32, neighbours: &[u32], labels: &[u32]) {
        let (is_waiting, next, mut len) = (&mut self.is_waiting[..], &mut self.next[..], self.len);
        let community = labels[node as usize];
        for &neighbour in neighbours {
            let outside = labels[neighbour as usize] != community;
            let was_waiting = is_waiting[neighbour as usize];
            next[len] = neighbour;
            len += usize::from(outside & !was_waiting);
            is_waiting[neighbour as usize] = was_waiting | outside;
        }
        self.len = len;
    }

    fn start_round(&mut self, round: &mut Vec<u32>) {
        round.clear();
        round.extend_from_slice(&self.next[..std::mem::take(&mut self.len)]);
    }
}
