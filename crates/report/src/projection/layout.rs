//! UMAP's stochastic gradient descent (algorithm 5 of its paper), on one thread so that a picture
//! never depends on timing. It starts from principal components rather than from the spectrum of
//! the neighbour graph, which well separated communities break into pieces.

use graph_core::{Cancelled, Monitor, SeededRng};
use rand::RngExt;

use super::neighbours::Link;
use crate::canvas::Point;

/// The distance below which points count as together. The usual 0.1 piles markers on each other.
pub(crate) const MIN_DIST: f32 = 0.8;
/// The least-squares fit of 1 / (1 + A d^(2B)) to min(1, exp(`MIN_DIST` − d)) for d up to 3.
pub(super) const A: f32 = 0.2321;
pub(super) const B: f32 = 1.6812;

const NEGATIVE_SAMPLES: usize = 5;
const START_RADIUS: f32 = 5.0;
const LONGEST_STEP: f32 = 4.0;

pub(super) fn optimise(
    mut places: Vec<Point>,
    links: &[Link],
    rng: &mut SeededRng,
    monitor: &dyn Monitor,
) -> Result<Vec<Point>, Cancelled> {
    let radius = places
        .as_flattened()
        .iter()
        .fold(1e-20, |most, value| value.abs().max(most));
    for value in places.as_flattened_mut() {
        *value = *value / radius * START_RADIUS + rng.random_range(-0.01..0.01);
    }
    let epochs: u16 = if places.len() <= 500 { 500 } else { 200 };
    // A link is used each time that its weights have added up to 1.
    let mut credits = vec![0.0; links.len()];
    for epoch in 0..epochs {
        if epoch.is_multiple_of(20) {
            monitor.advance(0)?;
        }
        let rate = 1.0 - f32::from(epoch) / f32::from(epochs);
        for (link, credit) in links.iter().zip(&mut credits) {
            *credit += link.weight;
            if *credit >= 1.0 {
                *credit -= 1.0;
                let [one, other] = link.ends;
                update(&mut places, one, other, rate, rng);
                update(&mut places, other, one, rate, rng);
            }
        }
    }
    Ok(places)
}

/// Draws `point` and `neighbour` together, and pushes `point` away from a few random points.
fn update(places: &mut [Point], point: usize, neighbour: usize, rate: f32, rng: &mut SeededRng) {
    let pull = step(places[point], places[neighbour], |squared| {
        let power = A * squared.powf(B);
        -2.0 * B * power / ((squared + 1e-12) * (1.0 + power))
    });
    let mut total = pull;
    // All pushes are taken from the same place, so that none has to wait for the one before.
    for _ in 0..NEGATIVE_SAMPLES {
        let stranger = places[rng.random_range(0..places.len() as u32) as usize];
        let push = step(places[point], stranger, |squared| {
            2.0 * B / ((squared + 0.001) * (1.0 + A * squared.powf(B)))
        });
        total = [total[0] + push[0], total[1] + push[1]];
    }
    for axis in 0..2 {
        places[point][axis] += rate * total[axis];
        places[neighbour][axis] -= rate * pull[axis];
    }
}

/// The offset of `point` from `other`, times a `factor` of its squared length.
#[inline]
fn step(point: Point, other: Point, factor: impl Fn(f32) -> f32) -> Point {
    let offset = [point[0] - other[0], point[1] - other[1]];
    let factor = factor(offset[0] * offset[0] + offset[1] * offset[1]);
    offset.map(|length| (factor * length).clamp(-LONGEST_STEP, LONGEST_STEP))
}
