//! Finds the two points farthest apart without visiting all pairs.
//!
//! No two points are farther apart than the sum of their radii, so a scan from the outside in
//! usually proves the answer after a sliver of the pairs. Where the radii are too alike for that,
//! as on a sphere, the farthest pair is nearly antipodal, and is looked for among the points that
//! random hyperplanes put in opposite orthants (Charikar, "Similarity estimation techniques from
//! rounding algorithms", 2002).

use graph_core::{Cancelled, Monitor, Seed};
use pulp::Arch;
use rand::RngExt;
use rayon::prelude::*;

use super::kernel::largest_squared_length;
use super::panels::{Cloud, LANES, Panel, Panels, dot};
use crate::points::Points;

/// The scan gives up if it would take more pairs than this for each point.
const SCAN_PARTNERS: usize = 2048;
/// Panels that the scan takes on between two looks at its bound.
const SCAN_BATCH: usize = 16;
/// Sets of hyperplanes.
const TABLES: u64 = 12;
/// The mean number of points in an orthant.
const ORTHANT: usize = 256;
/// A crowded orthant is cut down to this many of its outermost points.
const CROWDED: usize = 3 * ORTHANT;
const MOST_CLIMBS: usize = 8;

/// Two points and the squared length between them.
#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd)]
struct Span(f32, u32, u32);

impl Span {
    fn longer(self, other: Self) -> Self {
        if other > self { other } else { self }
    }
}

/// The largest distance between two of the `points`, or in rare cases slightly less.
pub(super) fn diameter(
    points: &Points,
    arch: Arch,
    monitor: &dyn Monitor,
) -> Result<f64, Cancelled> {
    let mut outermost: Vec<u32> = (0..points.len() as u32).collect();
    let norms = Cloud::new(points, &outermost).squared_norms;
    outermost.par_sort_by(|&a, &b| norms[b as usize].total_cmp(&norms[a as usize]));
    let search = Search {
        cloud: Cloud::new(points, &outermost),
        arch,
        monitor,
    };
    let mut best = search.climb(Span::default());
    if !search.scan(&mut best)? {
        for table in 0..TABLES {
            // The diameter belongs to the embedding, so the user's seed has no part in it.
            best = best.longer(search.opposites(best, Seed::new(table))?);
        }
        best = search.climb(best);
    }
    Ok(points.distance(outermost[best.1 as usize], outermost[best.2 as usize]))
}

struct Search<'a> {
    /// By falling radius.
    cloud: Cloud,
    arch: Arch,
    monitor: &'a dyn Monitor,
}

impl Search<'_> {
    fn span(&self, a: u32, b: u32) -> Span {
        Span(self.cloud.squared_length(a, b), a, b)
    }

    /// Moves one end after the other to the point farthest from the other end.
    fn climb(&self, mut best: Span) -> Span {
        for _ in 0..MOST_CLIMBS {
            let all = (0..self.cloud.len() as u32).into_par_iter();
            let spans = all.map(|other| self.span(best.2, other));
            let next = spans.reduce(Span::default, Span::longer);
            if next.0 <= best.0 {
                break;
            }
            best = next;
        }
        best
    }

    /// How many points are far enough out to beat `best` together with `point`.
    fn reach(&self, point: usize, best: Span) -> usize {
        let norms = &self.cloud.squared_norms;
        let needed = best.0.sqrt() - norms[point].sqrt();
        norms.partition_point(|norm| norm.sqrt() > needed)
    }

    fn pack(&self, points: &[u32]) -> Panels {
        Panels::new(&self.cloud, points.chunks(LANES), |_| 1.0)
    }

    /// The longest of `best` and the spans between `a` and `others`.
    fn improve<'p>(
        &self,
        best: Span,
        a: Panel<'_>,
        others: impl Iterator<Item = Panel<'p>>,
    ) -> Span {
        let (mut record, mut holder) = (best.0, None);
        for b in others {
            let largest = largest_squared_length(self.arch, a, b);
            if largest > record {
                (record, holder) = (largest, Some(b.head));
            }
        }
        let ends = holder.map_or(&[][..], |head| &head.points[..head.len]);
        let starts = a.head.points[..a.head.len].iter();
        let spans = starts.flat_map(|&a| ends.iter().map(move |&b| self.span(a, b)));
        spans.fold(best, Span::longer)
    }

    /// Tries the pairs that their radii do not rule out, and tells whether it got through them all.
    fn scan(&self, best: &mut Span) -> Result<bool, Cancelled> {
        let candidates: Vec<u32> = (0..self.reach(0, *best) as u32).collect();
        let panels = self.pack(&candidates);
        let mut budget = SCAN_PARTNERS * self.cloud.len() / (LANES * LANES);
        for first in (0..panels.len()).step_by(SCAN_BATCH) {
            self.monitor.advance(0)?;
            let end = self.reach(first * LANES, *best).div_ceil(LANES);
            if end <= first {
                break;
            }
            let Some(left) = budget.checked_sub(SCAN_BATCH * (end - first)) else {
                return Ok(false);
            };
            budget = left;
            // The batch stays in the cache while the other panels stream past it.
            let batch = || (first..end.min(first + SCAN_BATCH)).map(|index| panels.get(index));
            let others = (first..end).into_par_iter();
            let spans = others.map(|other| self.improve(*best, panels.get(other), batch()));
            *best = spans.reduce(|| *best, Span::longer);
        }
        Ok(true)
    }

    /// Tries the pairs that one set of random hyperplanes separates every time.
    fn opposites(&self, best: Span, seed: Seed) -> Result<Span, Cancelled> {
        self.monitor.advance(0)?;
        let candidates = self.reach(0, best).max(1);
        let bits = candidates
            .div_ceil(ORTHANT)
            .next_power_of_two()
            .ilog2()
            .max(1);
        let mut rng = seed.rng();
        let coordinates = 0..bits as usize * self.cloud.dim;
        let normals: Vec<f32> = coordinates.map(|_| rng.random_range(-1.0..1.0)).collect();
        let orthant_of = |point: u32| {
            let sides = normals
                .chunks(self.cloud.dim)
                .map(|normal| dot(normal, self.cloud.row(point)));
            sides.fold(0, |code, side| 2 * code + usize::from(side > 0.0))
        };
        let codes: Vec<usize> = (0..candidates as u32)
            .into_par_iter()
            .map(orthant_of)
            .collect();
        let mut orthants = vec![Vec::new(); 1 << bits];
        for (point, code) in (0..).zip(codes) {
            if orthants[code].len() < CROWDED {
                orthants[code].push(point);
            }
        }
        let (low, high) = orthants.split_at(orthants.len() / 2);
        let spans = low
            .par_iter()
            .zip(high.par_iter().rev())
            .map(|(near, far)| {
                let (near, far) = (self.pack(near), self.pack(far));
                near.iter()
                    .fold(best, |best, panel| self.improve(best, panel, far.iter()))
            });
        Ok(spans.reduce(|| best, Span::longer))
    }
}
