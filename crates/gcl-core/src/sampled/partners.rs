//! Draws the vertices that stand in for all others when the weights of a patch are fitted.

use std::ops::Range;

use graph_core::{Cancelled, Monitor, Seed};
use rand::RngExt;
use rayon::prelude::*;

use super::kernel::Ruler;
use super::layout::Layout;
use super::panels::dot;
use super::poll;

/// The patches around each one that are sampled more densely than the rest.
const NEIGHBOURS: usize = 64;
/// The most that those get of the sample, beyond their share by volume.
const NEIGHBOURS_SHARE: f64 = 0.6;
/// The α at which their pull is judged.
const PULL_ALPHA: i32 = 10;

/// The points of a patch, followed by those tied to it and a sample of the others.
pub(super) struct Partners {
    pub(super) points: Vec<u32>,
    /// The inverse of each one's chance of being drawn, which makes a sum over them unbiased.
    pub(super) factors: Vec<f32>,
}

/// Consecutive points, and the draws that fall on each unit of their volume.
struct Stratum {
    points: Range<u32>,
    rate: f64,
}

/// For each patch, strata that cover all other points.
pub(super) struct Strata(Vec<Vec<Stratum>>);

impl Strata {
    /// Plans about `count` draws for each patch.
    pub(super) fn new(
        layout: &Layout,
        ruler: Ruler,
        count: usize,
        monitor: &dyn Monitor,
    ) -> Result<Self, Cancelled> {
        let summarise = |patch: &Range<u32>| {
            let norms = patch
                .clone()
                .map(|point| layout.cloud.squared_norms[point as usize]);
            (
                layout.cloud.mean(patch.clone()),
                norms.sum::<f32>() / patch.len() as f32,
            )
        };
        let summaries: Vec<_> = layout.patches.par_iter().map(summarise).collect();
        let plan = |(own, (centre, norm)): (usize, &(Vec<f32>, f32))| {
            poll(monitor, own)?;
            let pull = |(other_centre, other_norm): &(Vec<f32>, f32)| {
                let mean_square = norm + other_norm - 2.0 * dot(centre, other_centre);
                f64::from(ruler.closeness(mean_square).max(1e-6)).powi(PULL_ALPHA)
            };
            Ok(stratify(
                layout,
                own,
                summaries.iter().map(pull),
                count as f64,
            ))
        };
        let strata = summaries.par_iter().enumerate().map(plan);
        Ok(Self(strata.collect::<Result<_, Cancelled>>()?))
    }

    /// The partners of every patch, which include those that are `certain` for it.
    pub(super) fn draw(&self, layout: &Layout, certain: &[Vec<u32>], seed: Seed) -> Vec<Partners> {
        let draw = |(index, certain): (usize, &Vec<u32>)| {
            let phase = seed.nth(index as u64).rng().random();
            let mut drawn = draw_systematically(layout, &self.0[index], phase);
            drawn.retain(|(point, _)| certain.binary_search(point).is_err());
            let given = layout.patches[index].clone().chain(certain.iter().copied());
            let (points, factors) = given.map(|point| (point, 1.0)).chain(drawn).unzip();
            Partners { points, factors }
        };
        certain.par_iter().enumerate().map(draw).collect()
    }
}

/// Shares `count` draws among the patches other than `own`: by volume, and by volume times pull.
fn stratify(
    layout: &Layout,
    own: usize,
    pulls: impl Iterator<Item = f64>,
    count: f64,
) -> Vec<Stratum> {
    let mut near: Vec<(usize, f64)> = pulls.enumerate().collect();
    near.swap_remove(own);
    let mass = |near: &[(usize, f64)]| -> f64 {
        let masses = near
            .iter()
            .map(|&(patch, pull)| pull * layout.volume(&layout.patches[patch]));
        masses.sum()
    };
    let rate_per_pull = NEIGHBOURS_SHARE * count / mass(&near).max(f64::MIN_POSITIVE.sqrt());
    if near.len() > NEIGHBOURS {
        near.select_nth_unstable_by(NEIGHBOURS, |a, b| b.1.total_cmp(&a.1));
        near.truncate(NEIGHBOURS);
    }
    let base_rate = (count - rate_per_pull * mass(&near)) / layout.volume(&layout.all());
    near.push((own, 0.0));
    near.sort_unstable_by_key(|&(patch, _)| patch);

    let (mut strata, mut start) = (Vec::new(), 0);
    let mut add = |points, rate| strata.push(Stratum { points, rate });
    for (patch, pull) in near {
        let points = layout.patches[patch].clone();
        add(start..points.start, base_rate);
        start = points.end;
        if patch != own {
            add(points, base_rate + rate_per_pull * pull);
        }
    }
    add(start..layout.all().end, base_rate);
    strata
}

/// Lays the strata end to end, each point as long as its expected number of draws, and takes the
/// points at `phase`, `phase` + 1, and so on (Madow, "On the theory of systematic sampling, II",
/// 1949). A hub at least 1 long is certain to be taken, and counts once.
fn draw_systematically(layout: &Layout, strata: &[Stratum], mut phase: f64) -> Vec<(u32, f32)> {
    let mut draws = Vec::new();
    for stratum in strata {
        let length = stratum.rate * layout.volume(&stratum.points);
        while phase < length {
            draws.push((stratum, phase / stratum.rate));
            phase += 1.0;
        }
        phase -= length;
    }
    let locate = |(stratum, offset): (&Stratum, f64)| {
        (layout.point_at(&stratum.points, offset), stratum.rate)
    };
    let mut drawn: Vec<(u32, f64)> = draws.into_iter().map(locate).collect();
    drawn.dedup_by_key(|&mut (point, _)| point);
    let with_factor =
        |(point, rate): (u32, f64)| (point, (rate * layout.degree(point)).recip().max(1.0) as f32);
    drawn.into_iter().map(with_factor).collect()
}
