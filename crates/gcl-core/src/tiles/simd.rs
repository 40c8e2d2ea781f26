//! Lines of `f32` and the arithmetic on them, written once for every instruction set.

use pulp::Simd;
use pulp::bytemuck::{cast_slice, cast_slice_mut};

/// The vertices of a panel, which are the columns of a tile.
pub(crate) const WIDTH: usize = 64;
/// The vertices of a strip, which are the rows of a tile. Two tiles take half of an L1 cache.
pub(crate) const HEIGHT: usize = 32;

/// Four registers: enough independent work to hide the latency of an instruction.
pub(crate) type Quad<S> = [<S as Simd>::f32s; 4];
/// A value for each pair of a strip and a panel.
pub(crate) type Tile = [Line; HEIGHT];

/// A value for each vertex of a panel.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Line(pub(crate) [f32; WIDTH]);

impl Line {
    pub(crate) const ZERO: Self = Self([0.0; WIDTH]);

    #[inline(always)]
    pub(crate) fn quads<S: Simd>(&self) -> &[Quad<S>] {
        cast_slice(&self.0)
    }

    #[inline(always)]
    pub(crate) fn quads_mut<S: Simd>(&mut self) -> &mut [Quad<S>] {
        cast_slice_mut(&mut self.0)
    }

    #[inline(always)]
    pub(crate) fn vectors<S: Simd>(&self) -> &[S::f32s] {
        cast_slice(&self.0)
    }

    #[inline(always)]
    pub(crate) fn vectors_mut<S: Simd>(&mut self) -> &mut [S::f32s] {
        cast_slice_mut(&mut self.0)
    }
}

/// The number of quads in a line.
#[inline(always)]
pub(crate) fn quad_count<S: Simd>() -> usize {
    WIDTH / (4 * S::F32_LANES)
}

/// Adding this rounds a small number to an integer, which then sits in the lowest bits.
const ROUNDER: f32 = 1.5 * (1 << 23) as f32;

/// 2^power to a relative 2e-7, with `power` clamped to where sums stay finite and normal.
#[inline(always)]
pub(crate) fn exp2<S: Simd>(simd: S, power: S::f32s) -> S::f32s {
    // The Taylor series of 2^x, ln(2)^k / k!, on [−½, ½].
    const SERIES: [f32; 7] = [
        1.540_353e-4,
        1.333_355_8e-3,
        9.618_129e-3,
        5.550_411e-2,
        0.240_226_5,
        std::f32::consts::LN_2,
        1.0,
    ];
    let power = simd.min_f32s(
        simd.max_f32s(power, simd.splat_f32s(-124.0)),
        simd.splat_f32s(100.0),
    );
    let rounded = simd.add_f32s(power, simd.splat_f32s(ROUNDER));
    let fraction = simd.sub_f32s(power, simd.sub_f32s(rounded, simd.splat_f32s(ROUNDER)));
    let exponent =
        simd.wrapping_dyn_shl_u32s(simd.transmute_u32s_f32s(rounded), simd.splat_u32s(23));
    let mantissa = simd.transmute_u32s_f32s(polynomial(simd, SERIES, fraction));
    simd.transmute_f32s_u32s(simd.add_u32s(mantissa, exponent))
}

/// log₂ of a positive normal number, to rounding.
#[inline(always)]
pub(crate) fn log2<S: Simd>(simd: S, value: S::f32s) -> S::f32s {
    const TWICE: f32 = 2.0 * std::f32::consts::LOG2_E;
    // ln m = 2 artanh((m − 1) / (m + 1)), for a mantissa m between 1/√2 and √2.
    const SERIES: [f32; 5] = [TWICE / 9.0, TWICE / 7.0, TWICE / 5.0, TWICE / 3.0, TWICE];
    const LEAST_MANTISSA: u32 = std::f32::consts::FRAC_1_SQRT_2.to_bits();
    let (one, bits) = (simd.splat_f32s(1.0), simd.transmute_u32s_f32s(value));
    let shifted = simd.add_u32s(bits, simd.splat_u32s(1_f32.to_bits() - LEAST_MANTISSA));
    let biased = simd.wrapping_dyn_shr_u32s(shifted, simd.splat_u32s(23));
    let biased =
        simd.transmute_f32s_u32s(simd.add_u32s(biased, simd.splat_u32s(ROUNDER.to_bits())));
    let exponent = simd.sub_f32s(biased, simd.splat_f32s(ROUNDER + 127.0));
    let fraction = simd.and_u32s(shifted, simd.splat_u32s((1 << 23) - 1));
    let mantissa =
        simd.transmute_f32s_u32s(simd.add_u32s(fraction, simd.splat_u32s(LEAST_MANTISSA)));
    let ratio = simd.div_f32s(simd.sub_f32s(mantissa, one), simd.add_f32s(mantissa, one));
    let series = polynomial(simd, SERIES, simd.mul_f32s(ratio, ratio));
    simd.mul_add_e_f32s(series, ratio, exponent)
}

/// Horner's rule, highest coefficient first.
#[inline(always)]
fn polynomial<S: Simd, const N: usize>(simd: S, coefficients: [f32; N], x: S::f32s) -> S::f32s {
    let mut sum = simd.splat_f32s(coefficients[0]);
    for &coefficient in &coefficients[1..] {
        sum = simd.mul_add_e_f32s(sum, x, simd.splat_f32s(coefficient));
    }
    sum
}
