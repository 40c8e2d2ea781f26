//! Deals a community into hands that resemble it, a panel each.

use std::ops::Range;

use graph_core::Seed;
use rand::seq::SliceRandom;

use super::panels::{LANES, NodeLanes, Panels};
use super::weights::Weights;

/// A community, dealt. A vertex is one card, or a hub several that share its weight.
pub(super) struct Hands {
    pub(super) panels: Panels,
    /// For each side, the weights of each hand.
    pub(super) weights: Vec<Vec<NodeLanes>>,
    /// Each hand's share of the community's volume.
    pub(super) shares: Vec<f64>,
    pub(super) volume: f64,
    first_point: u32,
    /// For each point and for the end, the number of cards before it.
    cards_before: Vec<u32>,
    /// The hand that holds each card.
    holders: Vec<u32>,
}

impl Hands {
    pub(super) fn deal(weights: &Weights<'_>, community: &Range<u32>, seed: Seed) -> Self {
        let layout = weights.layout;
        let volume: f64 = community.clone().map(|point| layout.degree(point)).sum();
        // No card has over twice the mean degree, so that no hand stands out.
        let largest_card = 2.0 * volume / community.len() as f64;
        let copies = |point| match community.len() {
            ..=LANES => 1,
            _ => (layout.degree(point) / largest_card).ceil().max(1.0) as usize,
        };
        let (mut owners, mut cards_before) = (Vec::new(), vec![0]);
        for point in community.clone() {
            owners.extend(std::iter::repeat_n(point, copies(point)));
            cards_before.push(owners.len() as u32);
        }
        // Cards come in geometric order, and each hand gets one from every stretch of them.
        let count = owners.len().div_ceil(LANES);
        let (mut rng, mut turns) = (seed.rng(), Vec::from_iter(0..count as u32));
        let (mut hands, mut holders) = (vec![Vec::with_capacity(LANES); count], Vec::new());
        for stretch in owners.chunks(count) {
            turns.shuffle(&mut rng);
            for (&point, &hand) in stretch.iter().zip(&turns) {
                hands[hand as usize].push(point);
                holders.push(hand);
            }
        }

        let (mut packed, mut shares) = (vec![Vec::new(); layout.sides], Vec::new());
        packed.iter_mut().for_each(|side| side.reserve_exact(count));
        for hand in &hands {
            let factors: Vec<f32> = hand
                .iter()
                .map(|&point| 1.0 / copies(point) as f32)
                .collect();
            for (side, packed) in packed.iter_mut().enumerate() {
                packed.push(weights.packed(side, hand, &factors));
            }
            let degrees = hand
                .iter()
                .zip(factors)
                .map(|(&point, factor)| layout.degree(point) * f64::from(factor));
            shares.push(degrees.sum::<f64>() / volume);
        }
        Self {
            panels: weights.panels(hands.iter().map(Vec::as_slice)),
            weights: packed,
            shares,
            volume,
            first_point: community.start,
            cards_before,
            holders,
        }
    }

    /// A random hand.
    pub(super) fn pick(&self, seed: Seed) -> usize {
        (((seed.value() >> 32) * self.panels.len() as u64) >> 32) as usize
    }

    /// The hand of each card of `point`.
    pub(super) fn holding(&self, point: u32) -> &[u32] {
        let before = &self.cards_before[(point - self.first_point) as usize..];
        &self.holders[before[0] as usize..before[1] as usize]
    }
}
