//! Estimates the expected edges between communities from a sample of tiles.
//!
//! A tile is a hand of one community against a hand of the other, and every cell gets at least
//! one. Ties are taken out of the tiles that happen to hold them, and added exactly.

use std::cmp::Ordering;
use std::ops::Range;

use graph_core::{Cancelled, Monitor, Seed};
use rayon::prelude::*;

use super::hands::Hands;
use super::panels::{LANES, NodeLanes, dot};
use super::poll;
use super::ties::{Tie, Ties};
use super::weights::Weights;
use super::window::{NODES, PerNode};
use crate::cells::Cells;

/// Tiles that one task sums. Fixed, so that sums do not depend on the number of threads.
const BATCH: usize = 1 << 12;
/// This many communities in a row meet the same hand of a later one, while it is in the cache.
const BAND: usize = 8;

/// The expected cells, laid out like the `observed` ones, from about `pairs` pairs of vertices.
pub(super) fn sample_blocks(
    weights: &Weights<'_>,
    ties: &Ties,
    observed: &Cells,
    pairs: usize,
    seed: Seed,
    monitor: &dyn Monitor,
) -> Result<Vec<PerNode>, Cancelled> {
    let layout = weights.layout;
    let (count, sides) = (layout.communities.len(), layout.sides);
    let deal =
        |(index, community)| Hands::deal(weights, community, seed.named("hands").nth(index as u64));
    let sampler = Sampler {
        weights,
        hands: layout
            .communities
            .par_iter()
            .enumerate()
            .map(deal)
            .collect(),
        observed,
        tiles: (pairs / (LANES * LANES)) as f64,
        seed: seed.named("tiles"),
        monitor,
    };
    let mut expected = vec![[0.0; NODES]; observed.values.len()];
    let (internal, mut rest) = expected.split_at_mut(count);
    let mut rows = Vec::with_capacity(count);
    for (low, internal) in internal.iter_mut().enumerate() {
        let (external, later) = rest.split_at_mut(sides * (count - 1 - low));
        let ties = ties.of_community(low);
        rows.push(Row {
            low,
            internal,
            external,
            ties,
        });
        rest = later;
    }
    let bands = rows.par_chunks_mut(BAND).with_max_len(1);
    bands.try_for_each(|band| sampler.fill(band))?;
    Ok(expected)
}

/// The cells between community `low` and itself or later ones.
struct Row<'a> {
    low: usize,
    internal: &'a mut PerNode,
    external: &'a mut [PerNode],
    /// Those of the cells still to be filled.
    ties: &'a [Tie],
}

struct Sampler<'a> {
    weights: &'a Weights<'a>,
    hands: Vec<Hands>,
    observed: &'a Cells,
    tiles: f64,
    seed: Seed,
    monitor: &'a dyn Monitor,
}

impl Sampler<'_> {
    fn fill(&self, band: &mut [Row<'_>]) -> Result<(), Cancelled> {
        self.monitor.advance(0)?;
        let sides = self.weights.layout.sides;
        for high in band[0].low..self.hands.len() {
            for row in band.iter_mut().filter(|row| row.low <= high) {
                let count = row
                    .ties
                    .iter()
                    .take_while(|tie| tie.cell[1] as usize == high)
                    .count();
                let (ties, later) = row.ties.split_at(count);
                row.ties = later;
                if row.low == high {
                    *row.internal = self.cell(high, high, ties)?;
                    continue;
                }
                let cells = row.external[sides * (high - row.low - 1)..][..sides].iter_mut();
                for (cell, (from, to)) in cells.zip([(row.low, high), (high, row.low)]) {
                    *cell = self.cell(from, to, ties)?;
                }
            }
        }
        Ok(())
    }

    /// The expected edges from one community to another.
    fn cell(&self, from: usize, to: usize, ties: &[Tie]) -> Result<PerNode, Cancelled> {
        // An undirected pair within a community is met once in each order.
        let repeats = if from == to && self.weights.layout.sides == 1 {
            2.0
        } else {
            1.0
        };
        let tiling = self.tiling(from, to, repeats);
        let (mut sampled, mut tied) = (tiling.tally(self.weights, self.monitor)?, [0.0; NODES]);
        for &Tie {
            ends: [low, high],
            base,
            ..
        } in ties
        {
            let directions = [
                (from <= to).then_some([low, high]),
                (from >= to).then_some([high, low]),
            ];
            for ends in directions.into_iter().flatten() {
                let share = tiling.share_of(ends);
                for (node, edges) in self.weights.edges(ends, base).into_iter().enumerate() {
                    tied[node] += f64::from(edges);
                    sampled.edges[node] -= share * f64::from(edges);
                }
            }
        }
        let total = |node: usize| tied[node] + sampled.edges[node].max(0.0) / sampled.coverage;
        Ok(std::array::from_fn(|node| (total(node) / repeats) as f32))
    }

    fn tiling(&self, from: usize, to: usize, repeats: f64) -> Tiling<'_> {
        let (layout, senders, receivers) =
            (self.weights.layout, &self.hands[from], &self.hands[to]);
        let index = self.observed.index(from as u32, to as u32);
        // The model lies between the real graph and one that ignores distance: each gets half.
        let volume = layout.volume(&layout.all());
        let by_edges = self.observed.values[index] / volume;
        let by_degrees =
            senders.volume * receivers.volume / (volume * volume * repeats * layout.sides as f64);
        let wanted = ((self.tiles * (by_edges + by_degrees) + 0.5) as usize).max(1);
        let rows = wanted.min(senders.panels.len());

        let own = self.seed.nth(index as u64);
        let shared = self
            .seed
            .nth((from.min(to) / BAND) as u64)
            .nth(from.max(to) as u64);
        let (row_seed, column_seed) = match from.cmp(&to) {
            Ordering::Greater => (shared, own),
            _ => (own, shared),
        };
        Tiling {
            senders,
            receivers,
            rows,
            columns: wanted.div_ceil(rows).min(receivers.panels.len()),
            first_row: senders.pick(row_seed),
            first_column: receivers.pick(column_seed),
        }
    }
}

/// The tiles of one cell: each of `rows` hands of the senders meets the next `columns` hands of
/// the receivers. Both go through their hands in turn, so that all are used about as often.
struct Tiling<'a> {
    senders: &'a Hands,
    receivers: &'a Hands,
    rows: usize,
    columns: usize,
    first_row: usize,
    first_column: usize,
}

/// The expected edges in some tiles, and the share of a cell that those tiles cover.
#[derive(Clone, Copy, Default)]
struct Tally {
    edges: [f64; NODES],
    coverage: f64,
}

impl Tally {
    fn plus(self, other: Self) -> Self {
        Self {
            edges: std::array::from_fn(|node| self.edges[node] + other.edges[node]),
            coverage: self.coverage + other.coverage,
        }
    }
}

impl Tiling<'_> {
    fn tally(&self, weights: &Weights<'_>, monitor: &dyn Monitor) -> Result<Tally, Cancelled> {
        let sum_rows = |rows: Range<usize>| {
            rows.map(|row| self.row(weights, row))
                .fold(Tally::default(), Tally::plus)
        };
        if self.rows * self.columns <= BATCH {
            return Ok(sum_rows(0..self.rows));
        }
        let stride = BATCH.div_ceil(self.columns);
        let batches = (0..self.rows.div_ceil(stride))
            .into_par_iter()
            .map(|batch| {
                poll(monitor, batch)?;
                Ok(sum_rows(
                    batch * stride..self.rows.min((batch + 1) * stride),
                ))
            });
        let batches: Vec<Tally> = batches.collect::<Result<_, Cancelled>>()?;
        Ok(batches.into_iter().fold(Tally::default(), Tally::plus))
    }

    fn row(&self, weights: &Weights<'_>, row: usize) -> Tally {
        let Self {
            senders, receivers, ..
        } = self;
        let hand = (self.first_row + row) % senders.panels.len();
        let in_weights = &receivers.weights[weights.layout.opposite(0)];
        let (mut sums, mut share) = (NodeLanes::default(), 0.0);
        for column in row * self.columns..(row + 1) * self.columns {
            let other = (self.first_column + column) % receivers.panels.len();
            let (targets, sources) = (senders.panels.get(hand), receivers.panels.get(other));
            weights
                .kernel
                .add_sums(targets, sources, &in_weights[other], &mut sums);
            share += receivers.shares[other];
        }
        let out_weights = &senders.weights[0][hand];
        Tally {
            edges: std::array::from_fn(|node| dot(&out_weights[node].0, &sums[node].0).into()),
            coverage: senders.shares[hand] * share,
        }
    }

    /// How much of the pair of a sender and a receiver is in the tiles: of their cards, for hubs.
    fn share_of(&self, [sender, receiver]: [u32; 2]) -> f64 {
        let (hands, others) = (
            self.senders.holding(sender),
            self.receivers.holding(receiver),
        );
        let steps_to =
            |hand: u32, first: usize, count: usize| (hand as usize + count - first % count) % count;
        let rows = hands
            .iter()
            .map(|&hand| steps_to(hand, self.first_row, self.senders.panels.len()));
        let met = rows.filter(|&row| row < self.rows).map(|row| {
            let first = self.first_column + row * self.columns;
            let columns = others
                .iter()
                .map(|&other| steps_to(other, first, self.receivers.panels.len()));
            columns.filter(|&column| column < self.columns).count()
        });
        met.sum::<usize>() as f64 / (hands.len() * others.len()) as f64
    }
}
