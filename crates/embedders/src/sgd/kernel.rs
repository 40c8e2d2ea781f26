//! The gradient step, in SIMD.
//!
//! One step is a chain of dependent operations: dot product, sum of lanes, sigmoid, update. So the
//! kernel takes a small block of steps through each stage together, and a single vector holds sixteen
//! sums or sigmoids. A block's gains come from the vectors as they were before it; its updates are
//! then added one after another, and none is lost when steps share a row.

use std::cell::Cell;

use pulp::bytemuck::cast_slice;
use pulp::{Arch, Simd, cast};

use super::isa::{Isa, Portable};
use super::matrix::Matrix;

/// Steps to take: for each source, a similar target followed by its negatives.
#[derive(Clone, Copy)]
pub(super) struct Steps<'a> {
    /// The sources' rows.
    pub(super) vertices: &'a Matrix,
    /// The targets' rows, which may be the same.
    pub(super) contexts: &'a Matrix,
    pub(super) sources: &'a [u32],
    pub(super) targets: &'a [u32],
    pub(super) rate: f32,
}

/// The shape of a model and the scratch space for a block, with an entry for each target in it.
pub(super) struct Kernel {
    arch: Arch,
    stride: usize,
    /// Targets in a step.
    fanout: usize,
    /// Steps in a block.
    block: usize,
    labels: Vec<f32>,
    biases: Vec<f32>,
    /// Dot products whose lanes have yet to be summed.
    products: Vec<[f32; 8]>,
    /// The learning rate times the error of the prediction.
    gains: Vec<f32>,
}

impl Kernel {
    /// The `biases` are subtracted from the dot product of a similar and of a negative target.
    pub(super) fn new(dim: usize, negatives: usize, biases: [f32; 2]) -> Self {
        let (stride, fanout) = (Matrix::stride(dim), 1 + negatives);
        let block = if stride <= 32 { 16 } else { 8 };
        let slots = (block * fanout).next_multiple_of(16);
        let pattern = |[similar, negative]: [f32; 2]| {
            let value = |slot| {
                if slot % fanout == 0 {
                    similar
                } else {
                    negative
                }
            };
            (0..slots).map(value).collect()
        };
        Self {
            arch: Arch::new(),
            stride,
            fanout,
            block,
            labels: pattern([1.0, 0.0]),
            biases: pattern(biases),
            products: vec![[0.0; 8]; slots],
            gains: vec![0.0; slots],
        }
    }

    pub(super) fn apply(&mut self, steps: Steps<'_>) {
        match self.arch {
            #[cfg(target_arch = "x86_64")]
            Arch::V4(isa) => self.apply_with(isa, steps),
            #[cfg(target_arch = "x86_64")]
            Arch::V3(isa) => self.apply_with(isa, steps),
            _ => self.apply_with(Portable, steps),
        }
    }

    fn apply_with<I: Isa>(&mut self, isa: I, steps: Steps<'_>) {
        match self.stride {
            8 => self.apply_shaped::<I, _, 1>(isa, isa.eight(), steps),
            16 => self.apply_shaped::<I, _, 1>(isa, isa.sixteen(), steps),
            32 => self.apply_shaped::<I, _, 2>(isa, isa.sixteen(), steps),
            64 => self.apply_shaped::<I, _, 4>(isa, isa.sixteen(), steps),
            _ => self.apply_shaped::<I, _, 8>(isa, isa.sixteen(), steps),
        }
    }

    /// Works on panels of `N` vectors, which stay in registers. Only the widest rows have several.
    fn apply_shaped<I: Isa, S: Simd, const N: usize>(&mut self, isa: I, simd: S, steps: Steps<'_>) {
        isa.enable(
            #[inline(always)]
            || {
                let model = Model::<I, S, N> {
                    isa,
                    simd,
                    vertices: steps.vertices.panels(),
                    contexts: steps.contexts.panels(),
                    panels: if N < 8 { 1 } else { self.stride / 128 },
                    fanout: self.fanout,
                };
                let targets = steps.targets.chunks(self.block * self.fanout);
                for (sources, targets) in steps.sources.chunks(self.block).zip(targets) {
                    model.multiply(sources, targets, &mut self.products);
                    self.find_gains(isa, steps.rate);
                    model.update(sources, targets, &self.gains);
                }
            },
        );
    }

    #[inline(always)]
    fn find_gains<I: Isa>(&mut self, isa: I, rate: f32) {
        let simd = isa.sixteen();
        let products = self.products.as_chunks::<16>().0;
        let labels = self.labels.as_chunks::<16>().0;
        let biases = self.biases.as_chunks::<16>().0;
        let gains = self.gains.as_chunks_mut::<16>().0;
        for (((products, &labels), &biases), gains) in
            products.iter().zip(labels).zip(biases).zip(gains)
        {
            let logits = simd.sub_f32s(cast(isa.sums(products)), cast(biases));
            let errors = simd.sub_f32s(cast(labels), sigmoid::<I, _>(simd, logits));
            *gains = cast(simd.mul_f32s(errors, simd.splat_f32s(rate)));
        }
    }
}

/// 1 / (1 + e^-x) to within 2e-6, where e^-x is the 32nd power of a Taylor polynomial at -x/32.
#[inline(always)]
fn sigmoid<I: Isa, S: Simd>(simd: S, x: S::f32s) -> S::f32s {
    const LIMIT: f32 = 24.0;
    const H: f32 = -1.0 / 32.0;
    let one = simd.splat_f32s(1.0);
    let x = simd.max_f32s(x, simd.splat_f32s(-LIMIT));
    let x = simd.min_f32s(x, simd.splat_f32s(LIMIT));
    let mut power = simd.splat_f32s(H * H * H * H / 24.0);
    for coefficient in [H * H * H / 6.0, H * H / 2.0, H, 1.0] {
        power = I::mul_add(simd, power, x, simd.splat_f32s(coefficient));
    }
    for _ in 0..4 {
        power = simd.mul_f32s(power, power);
    }
    simd.div_f32s(one, I::mul_add(simd, power, power, one))
}

/// The matrices, seen as rows of `panels` panels of `N` vectors.
struct Model<'a, I, S: Simd, const N: usize> {
    isa: I,
    simd: S,
    vertices: &'a [[Cell<S::f32s>; N]],
    contexts: &'a [[Cell<S::f32s>; N]],
    panels: usize,
    fanout: usize,
}

impl<I: Isa, S: Simd, const N: usize> Model<'_, I, S, N> {
    /// Writes the dot product of each source with each of its targets, in eight parts.
    #[inline(always)]
    fn multiply(&self, sources: &[u32], targets: &[u32], products: &mut [[f32; 8]]) {
        let (simd, eight) = (self.simd, self.isa.eight());
        for panel in 0..self.panels {
            let mut slot = 0;
            for &source in sources {
                let source = self.load(&self.vertices[source as usize * self.panels + panel]);
                let slots = slot..slot + self.fanout;
                for (&target, product) in targets[slots.clone()].iter().zip(&mut products[slots]) {
                    let target = &self.contexts[target as usize * self.panels + panel];
                    let mut sum = simd.mul_f32s(source[0], target[0].get());
                    for at in 1..N {
                        sum = I::mul_add(simd, source[at], target[at].get(), sum);
                    }
                    let mut parts = match *cast_slice(&[sum]) {
                        [low, high] => eight.add_f32s(low, high),
                        _ => pulp::cast_lossy(sum),
                    };
                    if panel > 0 {
                        parts = eight.add_f32s(parts, cast(*product));
                    }
                    *product = cast(parts);
                }
                slot += self.fanout;
            }
        }
    }

    /// Moves each source and each of its targets along the other by their gain.
    #[inline(always)]
    fn update(&self, sources: &[u32], targets: &[u32], gains: &[f32]) {
        let simd = self.simd;
        for panel in 0..self.panels {
            let mut slot = 0;
            for &source in sources {
                let row = &self.vertices[source as usize * self.panels + panel];
                let source = self.load(row);
                let mut change = [simd.splat_f32s(0.0); N];
                let slots = slot..slot + self.fanout;
                for (&target, &gain) in targets[slots.clone()].iter().zip(&gains[slots]) {
                    let target = &self.contexts[target as usize * self.panels + panel];
                    let gain = simd.splat_f32s(gain);
                    for at in 0..N {
                        let old = target[at].get();
                        change[at] = I::mul_add(simd, gain, old, change[at]);
                        target[at].set(I::mul_add(simd, gain, source[at], old));
                    }
                }
                // The row is read again, as it may have been one of its own targets.
                for at in 0..N {
                    row[at].set(simd.add_f32s(row[at].get(), change[at]));
                }
                slot += self.fanout;
            }
        }
    }

    #[inline(always)]
    fn load(&self, panel: &[Cell<S::f32s>; N]) -> [S::f32s; N] {
        let mut vectors = [self.simd.splat_f32s(0.0); N];
        for at in 0..N {
            vectors[at] = panel[at].get();
        }
        vectors
    }
}
