//! Holds expected cells against the observed ones, quickly even if there are millions.
//!
//! The jackknife measures a table a hundred times. A large one has a divergence far above the
//! rounding of single precision, so it is measured in SIMD lanes; a small one goes to `Yardstick`.

use graph_core::{Cancelled, Monitor};
use pulp::{Arch, Simd, WithSimd};
use rayon::prelude::*;

use crate::CurvePoint;
use crate::cells::{Yardstick, jensen_shannon};
use crate::tiles::log2;

/// Cells that one task fills or sums. Fixed, so that sums do not depend on the number of threads.
const CHUNK: usize = 1 << 13;
/// A table is large from this many cells.
const LARGE: usize = 1 << 15;
/// Stands in for a share of 0, whose term is 0 too.
const LEAST_SHARE: f32 = 1e-30;

pub(super) struct Meter<'a> {
    yardstick: &'a Yardstick,
    monitor: &'a dyn Monitor,
    pub(super) arch: Arch,
    observed: Table,
    expected: Table,
}

/// All cells, and the sum of the external ones.
#[derive(Clone)]
struct Table {
    cells: Vec<f32>,
    external: f64,
}

impl Table {
    fn fill(&mut self, communities: usize, fill: impl Fn(usize, &mut [f32]) + Sync) {
        let (internal, external) = self.cells.split_at_mut(communities);
        fill(0, internal);
        let totals = external
            .par_chunks_mut(CHUNK)
            .enumerate()
            .map(|(chunk, cells)| {
                fill(communities + chunk * CHUNK, cells);
                total(cells)
            });
        self.external = totals.collect::<Vec<_>>().iter().sum();
    }
}

impl<'a> Meter<'a> {
    pub(super) fn new(yardstick: &'a Yardstick, arch: Arch, monitor: &'a dyn Monitor) -> Self {
        let values = &yardstick.observed.values;
        let observed = Table {
            cells: values.iter().map(|&value| value as f32).collect(),
            external: values[yardstick.observed.communities()..].iter().sum(),
        };
        Self {
            yardstick,
            monitor,
            arch,
            expected: observed.clone(),
            observed,
        }
    }

    /// The divergences of the cells that `fill` writes, given the index of the first in a slice.
    pub(super) fn measure(
        &mut self,
        alpha: f64,
        fill: impl Fn(usize, &mut [f32]) + Sync,
    ) -> Result<CurvePoint, Cancelled> {
        self.monitor.advance(0)?;
        let Yardstick {
            observed, prior, ..
        } = self.yardstick;
        let split = observed.communities();
        self.expected.fill(split, fill);
        let widened = |cells: &[f32]| {
            cells
                .iter()
                .map(|&cell| f64::from(cell))
                .collect::<Vec<_>>()
        };
        if observed.values.len() < LARGE
            || self.observed.external == 0.0
            || self.expected.external < 1e-20
        {
            let mut expected = observed.clone();
            expected.values = widened(&self.expected.cells);
            return Ok(self.yardstick.measure(alpha, &expected));
        }
        let internal = jensen_shannon(
            &observed.values[..split],
            &widened(&self.expected.cells[..split]),
            *prior,
        );
        Ok(CurvePoint::new(
            alpha,
            internal,
            self.divergence_from(split),
            self.divergence_from(0),
        ))
    }

    /// The Jensen-Shannon divergence of the cells from `first` on, which include all external ones.
    fn divergence_from(&self, first: usize) -> f64 {
        let (split, prior) = (self.yardstick.observed.communities(), self.yardstick.prior);
        let tables = [&self.observed, &self.expected];
        let [observed, expected] = tables.map(|table| &table.cells[first..]);
        let priors = prior * observed.len() as f64;
        let scales = tables
            .map(|table| (total(&table.cells[first..split]) + table.external + priors).recip());
        let chunks = observed.par_chunks(CHUNK).zip(expected.par_chunks(CHUNK));
        let sums = chunks.map(|(observed, expected)| {
            self.arch.dispatch(Divergence {
                counts: [observed, expected],
                scales,
                prior,
            })
        });
        sums.collect::<Vec<_>>().iter().sum::<f64>().max(0.0)
    }
}

fn total(cells: &[f32]) -> f64 {
    let (runs, rest) = cells.as_chunks::<8>();
    let add = |sums: [f64; 8], run: &[f32; 8]| {
        std::array::from_fn(|lane| sums[lane] + f64::from(run[lane]))
    };
    let sums = runs.iter().fold([0.0; 8], add);
    sums.into_iter()
        .chain(rest.iter().map(|&cell| f64::from(cell)))
        .sum()
}

/// The terms of some cells, whose shares are (count + prior) × scale.
struct Divergence<'a> {
    counts: [&'a [f32]; 2],
    scales: [f64; 2],
    prior: f64,
}

impl Divergence<'_> {
    /// p log₂(p / mean) + q log₂(q / mean).
    #[inline(always)]
    fn terms<S: Simd>(&self, simd: S, mut shares: [S::f32s; 2]) -> S::f32s {
        for (share, scale) in shares.iter_mut().zip(self.scales) {
            let least = simd.splat_f32s(LEAST_SHARE.max((self.prior * scale) as f32));
            *share = simd.mul_add_e_f32s(*share, simd.splat_f32s(scale as f32), least);
        }
        let [p, q] = shares;
        let mean = simd.mul_f32s(simd.add_f32s(p, q), simd.splat_f32s(0.5));
        let first = simd.mul_f32s(p, log2(simd, simd.div_f32s(p, mean)));
        simd.mul_add_e_f32s(q, log2(simd, simd.div_f32s(q, mean)), first)
    }
}

impl WithSimd for Divergence<'_> {
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> f64 {
        let [(observed, observed_rest), (expected, expected_rest)] =
            self.counts.map(S::as_simd_f32s);
        let mut sums = simd.splat_f32s(0.0);
        for (&observed, &expected) in observed.iter().zip(expected) {
            sums = simd.add_f32s(sums, self.terms(simd, [observed, expected]));
        }
        let rest = observed_rest.iter().zip(expected_rest);
        let rest: f32 = rest
            .map(|(&observed, &expected)| self.terms(pulp::Scalar, [observed, expected]))
            .sum();
        f64::from(simd.reduce_sum_f32s(sums) + rest) * std::f64::consts::LN_2 / 2.0
    }
}
