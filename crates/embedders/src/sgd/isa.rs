//! The instruction sets that the kernel is compiled for. All add in the same order, so the two that
//! fuse multiplication and addition, AVX2 and AVX-512, give the same bits.

use pulp::Simd;

/// Vectors of 8 and of 16 lanes, and the few operations that pulp has no portable name for.
pub(super) trait Isa: Copy {
    type Eight: Simd;
    type Sixteen: Simd;
    /// The wider of the two that fits in a register.
    type Native: Simd;

    fn eight(self) -> Self::Eight;

    fn sixteen(self) -> Self::Sixteen;

    fn native(self) -> Self::Native;

    /// Runs `work`, which must be inlined, with these instructions enabled.
    fn enable(self, work: impl FnOnce());

    /// The sum of each group of eight, added pairwise.
    fn sums(self, groups: &[[f32; 8]; 16]) -> [f32; 16];

    /// `a * b + c`.
    #[inline(always)]
    fn mul_add<S: Simd>(simd: S, a: S::f32s, b: S::f32s, c: S::f32s) -> S::f32s {
        simd.mul_add_f32s(a, b, c)
    }

    /// Starts to bring the cache line at `address` closer.
    #[inline(always)]
    fn prefetch(self, _address: *const i8) {}
}

/// Plain arrays, which the compiler vectorises for whatever the target always has.
#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Isa for Portable {
    type Eight = pulp::Scalar256b;
    type Sixteen = pulp::Scalar512b;
    type Native = pulp::Scalar256b;

    fn eight(self) -> Self::Eight {
        pulp::Scalar256b
    }

    fn sixteen(self) -> Self::Sixteen {
        pulp::Scalar512b
    }

    fn native(self) -> Self::Native {
        pulp::Scalar256b
    }

    fn enable(self, work: impl FnOnce()) {
        work();
    }

    #[inline(always)]
    fn sums(self, groups: &[[f32; 8]; 16]) -> [f32; 16] {
        groups.map(|[a, b, c, d, e, f, g, h]| ((a + b) + (c + d)) + ((e + f) + (g + h)))
    }

    /// Not fused: without the instruction, that would be a library call for each lane.
    #[inline(always)]
    fn mul_add<S: Simd>(simd: S, a: S::f32s, b: S::f32s, c: S::f32s) -> S::f32s {
        simd.add_f32s(simd.mul_f32s(a, b), c)
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::{__m256, __m512, _MM_HINT_T0};

    use pulp::cast;
    use pulp::x86::{V3, V3_512b, V4};

    use super::Isa;

    impl Isa for V3 {
        type Eight = V3;
        type Sixteen = V3_512b;
        type Native = V3;

        #[inline(always)]
        fn eight(self) -> V3 {
            self
        }

        #[inline(always)]
        fn sixteen(self) -> V3_512b {
            V3_512b(self)
        }

        #[inline(always)]
        fn native(self) -> Self {
            self
        }

        #[inline(always)]
        fn enable(self, work: impl FnOnce()) {
            self.vectorize(work);
        }

        #[inline(always)]
        fn sums(self, groups: &[[f32; 8]; 16]) -> [f32; 16] {
            let [low, high] = cast(*groups);
            cast([eight_sums(self, low), eight_sums(self, high)])
        }

        #[inline(always)]
        fn prefetch(self, address: *const i8) {
            self.sse._mm_prefetch::<_MM_HINT_T0>(address);
        }
    }

    #[inline(always)]
    fn eight_sums(V3 { avx, .. }: V3, [a, b, c, d, e, f, g, h]: [__m256; 8]) -> __m256 {
        let first = avx._mm256_hadd_ps(avx._mm256_hadd_ps(a, b), avx._mm256_hadd_ps(c, d));
        let last = avx._mm256_hadd_ps(avx._mm256_hadd_ps(e, f), avx._mm256_hadd_ps(g, h));
        avx._mm256_add_ps(
            avx._mm256_permute2f128_ps::<0x20>(first, last),
            avx._mm256_permute2f128_ps::<0x31>(first, last),
        )
    }

    impl Isa for V4 {
        type Eight = V3;
        type Sixteen = V4;
        type Native = V4;

        #[inline(always)]
        fn eight(self) -> V3 {
            *self
        }

        #[inline(always)]
        fn sixteen(self) -> V4 {
            self
        }

        #[inline(always)]
        fn native(self) -> Self {
            self
        }

        #[inline(always)]
        fn enable(self, work: impl FnOnce()) {
            self.vectorize(work);
        }

        #[inline(always)]
        fn sums(self, groups: &[[f32; 8]; 16]) -> [f32; 16] {
            let [a, b, c, d, e, f, g, h] = cast(*groups);
            let first = pair_sums(self, pair_sums(self, a, b), pair_sums(self, c, d));
            let last = pair_sums(self, pair_sums(self, e, f), pair_sums(self, g, h));
            cast(pair_sums(self, first, last))
        }

        #[inline(always)]
        fn prefetch(self, address: *const i8) {
            self.eight().prefetch(address);
        }
    }

    /// The sums of neighbouring lanes: those of `a`, then those of `b`.
    #[inline(always)]
    fn pair_sums(V4 { avx512f, .. }: V4, a: __m512, b: __m512) -> __m512 {
        const EVEN: [u32; 16] = [0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30];
        const ODD: [u32; 16] = [1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31];
        avx512f._mm512_add_ps(
            avx512f._mm512_permutex2var_ps(a, cast(EVEN), b),
            avx512f._mm512_permutex2var_ps(a, cast(ODD), b),
        )
    }
}
