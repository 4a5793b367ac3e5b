//! AVX-512, where a vector is one register.

#![allow(unsafe_code, reason = "the vector instructions are unsafe to call")]

use super::simd::{LANES, Lanes, SINGLE_LANES, Simd};
use std::arch::x86_64::*;
use std::mem::transmute;

/// Proof that the CPU has AVX-512F: the field is private, so only `detect` makes one.
#[derive(Clone, Copy, Debug)]
pub struct Avx512(());

/// The same proof, for single precision. It is made only from an [`Avx512`].
#[derive(Clone, Copy, Debug)]
pub struct Avx512Single(());

impl Avx512 {
    /// To the compiler `avx512f` implies AVX2 and FMA. Every real CPU agrees, but an emulator need
    /// not, so they are checked too.
    pub fn detect() -> Option<Self> {
        let has_implied = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
        (has_implied && is_x86_feature_detected!("avx512f")).then_some(Self(()))
    }

    /// Runs `kernel`, which is compiled for this instruction set if it is inlined.
    #[inline(always)]
    pub fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx512f")]
        fn enabled<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        // SAFETY: `self` proves AVX-512F.
        unsafe { enabled(kernel) }
    }
}

impl Lanes<f64, LANES> for Avx512 {
    type Vector = __m512d;

    #[inline(always)]
    fn splat(self, value: f64) -> Self::Vector {
        // SAFETY: `self` proves AVX-512F.
        unsafe { _mm512_set1_pd(value) }
    }

    #[inline(always)]
    fn load(self, values: &[f64; LANES]) -> Self::Vector {
        // SAFETY: `self` proves AVX-512F, and the array has the 64 bytes that are read, unaligned.
        unsafe { _mm512_loadu_pd(values.as_ptr()) }
    }

    #[inline(always)]
    fn store(self, vector: Self::Vector) -> [f64; LANES] {
        // SAFETY: both types are 64 bytes of plain numbers.
        unsafe { transmute(vector) }
    }

    #[inline(always)]
    fn mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves AVX-512F.
        unsafe { _mm512_fmadd_pd(a, b, c) }
    }
}

impl Lanes<f32, SINGLE_LANES> for Avx512Single {
    type Vector = __m512;

    #[inline(always)]
    fn splat(self, value: f32) -> Self::Vector {
        // SAFETY: `self` proves AVX-512F.
        unsafe { _mm512_set1_ps(value) }
    }

    #[inline(always)]
    fn load(self, values: &[f32; SINGLE_LANES]) -> Self::Vector {
        // SAFETY: `self` proves AVX-512F, and the array has the 64 bytes that are read, unaligned.
        unsafe { _mm512_loadu_ps(values.as_ptr()) }
    }

    #[inline(always)]
    fn store(self, vector: Self::Vector) -> [f32; SINGLE_LANES] {
        // SAFETY: both types are 64 bytes of plain numbers.
        unsafe { transmute(vector) }
    }

    #[inline(always)]
    fn mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves AVX-512F.
        unsafe { _mm512_fmadd_ps(a, b, c) }
    }
}

impl Simd for Avx512 {
    type Single = Avx512Single;

    const VECTORS: usize = 32;

    #[inline(always)]
    fn single(self) -> Avx512Single {
        Avx512Single(())
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves AVX-512F.
        unsafe { _mm512_add_pd(a, b) }
    }

    #[inline(always)]
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves AVX-512F.
        unsafe { _mm512_mul_pd(a, b) }
    }

    #[inline(always)]
    fn single_sum(self, vector: __m512) -> f32 {
        // SAFETY: `self` proves AVX-512F.
        unsafe { _mm512_reduce_add_ps(vector) }
    }

    #[inline(always)]
    fn negative_lanes(self, vector: Self::Vector) -> u8 {
        // SAFETY: `self` proves AVX-512F.
        unsafe { _mm512_cmp_pd_mask::<_CMP_LT_OQ>(vector, _mm512_setzero_pd()) }
    }

    #[inline(always)]
    fn prefetch<T>(self, value: &T, ahead: usize) {
        // SAFETY: a prefetch never faults, and `wrapping_add` may leave the allocation.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(value).wrapping_add(ahead).cast()) }
    }
}
