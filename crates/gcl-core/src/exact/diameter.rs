//! The largest distance, exact in `f64`.
//!
//! Two points are no farther apart than the sum of their distances from the centre. With the
//! outermost points first, that rules out most tiles; the rest are screened in `f32`.

use std::sync::atomic::{AtomicU64, Ordering};

use graph_core::{Cancelled, Monitor};
use pulp::{Arch, Simd, WithSimd};

use crate::points::Points;
use crate::tiles::{Corner, HEIGHT, Line, Panels, Pass, Region, Tile};

/// A pair within this factor of the record, in `f32`, is measured again.
const MARGIN: f64 = 1.0 - 1e-4;

struct Search<'a> {
    panels: Panels<'a>,
    /// The distance from the centre of the point at each position.
    radii: Vec<f64>,
    /// The bits of the largest squared distance so far, which order as the number does.
    record: AtomicU64,
}

/// The largest distance between two `points`, under their metric.
pub(crate) fn diameter(
    points: &Points,
    arch: Arch,
    monitor: &dyn Monitor,
) -> Result<f64, Cancelled> {
    let radius = |vertex: u32| points.squared_norm(vertex).sqrt();
    let mut ranked: Vec<(f64, u32)> = (0..points.len() as u32).map(|v| (radius(v), v)).collect();
    ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let (radii, order): (Vec<f64>, Vec<u32>) = ranked.into_iter().unzip();
    let from_outermost = order
        .iter()
        .map(|&vertex| points.squared_distance(order[0], vertex));
    let search = Search {
        record: AtomicU64::new(from_outermost.fold(0.0, f64::max).to_bits()),
        panels: Panels::new(points, order),
        radii,
    };
    let pass = Pass {
        regions: &Region::cover(points.len()),
        stage: "finding the farthest pair",
        monitor,
    };
    pass.run(|region| arch.dispatch(Screen(&search, region)), |_, ()| {})?;
    Ok(if points.is_squared() {
        search.record()
    } else {
        search.record().sqrt()
    })
}

impl Search<'_> {
    fn record(&self) -> f64 {
        f64::from_bits(self.record.load(Ordering::Relaxed))
    }

    fn confirm(&self, at: Corner, tile: &Tile, threshold: f32) {
        let Panels { points, order, .. } = &self.panels;
        let mut largest = 0.0_f64;
        for (&a, line) in order[at.row..].iter().zip(tile) {
            for (&b, _) in order[at.column..]
                .iter()
                .zip(line.0)
                .filter(|(_, value)| *value >= threshold)
            {
                largest = largest.max(points.squared_distance(a, b));
            }
        }
        self.record.fetch_max(largest.to_bits(), Ordering::Relaxed);
    }
}

struct Screen<'a>(&'a Search<'a>, &'a Region);

impl WithSimd for Screen<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(search, region) = self;
        let mut tile = [Line::ZERO; HEIGHT];
        for row in region.strips() {
            for at in region.tiles(row) {
                let threshold = MARGIN * search.record();
                if (search.radii[at.row] + search.radii[at.column]).powi(2) < threshold {
                    break;
                }
                search.panels.squared_distances(simd, at, &mut tile);
                let mut largest = simd.splat_f32s(0.0);
                for line in &tile {
                    for &value in line.vectors::<S>() {
                        largest = simd.max_f32s(largest, value);
                    }
                }
                if simd.reduce_max_f32s(largest) >= threshold as f32 {
                    search.confirm(at, &tile, threshold as f32);
                }
            }
        }
    }
}
