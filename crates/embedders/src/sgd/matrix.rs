//! Vectors that several threads update at once, without locks (Hogwild: Niu, Recht, Ré and Wright,
//! 2011). All of the crate's `unsafe` is here.

#![allow(unsafe_code)]

use std::cell::Cell;

use graph_core::Seed;
use pulp::bytemuck::Pod;
use rand::RngExt;

/// No healthy run comes near this: the sigmoid is flat for coordinates a hundred times smaller.
const COORDINATE_LIMIT: f32 = 1e3;

#[derive(Clone)]
#[repr(C, align(64))]
struct CacheLine([Cell<f32>; 16]);

/// Rows of `f32`, aligned and padded with zeros to whole SIMD vectors. Updates keep the zeros.
pub(super) struct Matrix {
    lines: Vec<CacheLine>,
    rows: usize,
    dim: usize,
}

// SAFETY: by default one thread uses a matrix, and there is no race. In parallel training, loads and
// stores of coordinates do race, as Hogwild intends; the language has no SIMD atomics to express
// that with. Any bits are a valid `f32`, the buffer never moves, and no coordinate decides an address
// or a length, so a race can lose an update and nothing else.
unsafe impl Sync for Matrix {}

impl Matrix {
    /// The padded length of a row: 8, or a multiple of 16.
    pub(super) fn stride(dim: usize) -> usize {
        match dim {
            ..=8 => 8,
            _ => dim.next_multiple_of(16),
        }
    }

    pub(super) fn zeros(rows: usize, dim: usize) -> Self {
        let count = (rows * Self::stride(dim)).div_ceil(16);
        let lines = vec![CacheLine(Default::default()); count];
        Self { lines, rows, dim }
    }

    /// Coordinates drawn uniformly from an interval of length `spread` around 0.
    pub(super) fn random(rows: usize, dim: usize, spread: f32, seed: Seed) -> Self {
        let (matrix, mut rng) = (Self::zeros(rows, dim), seed.rng());
        for coordinate in (0..rows as u32).flat_map(|row| matrix.row(row)) {
            coordinate.set((rng.random::<f32>() - 0.5) * spread);
        }
        matrix
    }

    /// All coordinates, padding included, as vectors of type `V`.
    #[inline(always)]
    pub(super) fn vectors<V: Pod>(&self) -> &[Cell<V>] {
        const { assert!(align_of::<V>() <= align_of::<CacheLine>()) };
        let len = self.bytes() / size_of::<V>();
        // SAFETY: the slice lies within `lines`, which is aligned for `V` and consists of cells only.
        // A `Pod` has no padding and accepts any bits, as does `f32`.
        unsafe { std::slice::from_raw_parts(self.lines.as_ptr().cast(), len) }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.lines[..])
    }

    fn row(&self, row: u32) -> &[Cell<f32>] {
        &self.vectors()[row as usize * Self::stride(self.dim)..][..self.dim]
    }

    pub(super) fn has_diverged(&self, row: u32) -> bool {
        let is_sane = |coordinate: &Cell<f32>| coordinate.get().abs() < COORDINATE_LIMIT;
        !self.row(row).iter().all(is_sane)
    }

    /// The coordinates without padding, row after row.
    pub(super) fn to_vec(&self) -> Vec<f32> {
        let mut values = Vec::with_capacity(self.rows * self.dim);
        for row in 0..self.rows as u32 {
            values.extend(self.row(row).iter().map(Cell::get));
        }
        values
    }
}
