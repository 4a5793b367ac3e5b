//! AVX2 with FMA, where a vector is two registers.

#![allow(unsafe_code, reason = "the vector instructions are unsafe to call")]

use super::simd::{LANES, Lanes, SINGLE_LANES, Simd};
use std::arch::x86_64::*;
use std::mem::transmute;

/// Proof that the CPU has AVX2 and FMA: the field is private, so only `detect` makes one.
#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

/// The same proof, for single precision. It is made only from an [`Avx2`].
#[derive(Clone, Copy, Debug)]
pub struct Avx2Single(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")).then_some(Self(()))
    }

    /// Runs `kernel`, which is compiled for this instruction set if it is inlined.
    #[inline(always)]
    pub fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,fma")]
        fn enabled<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        // SAFETY: `self` proves AVX2 and FMA.
        unsafe { enabled(kernel) }
    }
}

impl Lanes<f64, LANES> for Avx2 {
    type Vector = [__m256d; 2];

    #[inline(always)]
    fn splat(self, value: f64) -> Self::Vector {
        // SAFETY: `self` proves AVX2 and FMA.
        unsafe { [_mm256_set1_pd(value); 2] }
    }

    #[inline(always)]
    fn load(self, values: &[f64; LANES]) -> Self::Vector {
        // SAFETY: `self` proves AVX2 and FMA, and the array has the 64 bytes that are read, unaligned.
        unsafe { [_mm256_loadu_pd(values.as_ptr()), _mm256_loadu_pd(values[4..].as_ptr())] }
    }

    #[inline(always)]
    fn store(self, vector: Self::Vector) -> [f64; LANES] {
        // SAFETY: both types are 64 bytes of plain numbers.
        unsafe { transmute(vector) }
    }

    #[inline(always)]
    fn mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves AVX2 and FMA.
        unsafe { [_mm256_fmadd_pd(a[0], b[0], c[0]), _mm256_fmadd_pd(a[1], b[1], c[1])] }
    }
}

impl Lanes<f32, SINGLE_LANES> for Avx2Single {
    type Vector = [__m256; 2];

    #[inline(always)]
    fn splat(self, value: f32) -> Self::Vector {
        // SAFETY: `self` proves AVX2 and FMA.
        unsafe { [_mm256_set1_ps(value); 2] }
    }

    #[inline(always)]
    fn load(self, values: &[f32; SINGLE_LANES]) -> Self::Vector {
        // SAFETY: `self` proves AVX2 and FMA, and the array has the 64 bytes that are read, unaligned.
        unsafe { [_mm256_loadu_ps(values.as_ptr()), _mm256_loadu_ps(values[8..].as_ptr())] }
    }

    #[inline(always)]
    fn store(self, vector: Self::Vector) -> [f32; SINGLE_LANES] {
        // SAFETY: both types are 64 bytes of plain numbers.
        unsafe { transmute(vector) }
    }

    #[inline(always)]
    fn mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves AVX2 and FMA.
        unsafe { [_mm256_fmadd_ps(a[0], b[0], c[0]), _mm256_fmadd_ps(a[1], b[1], c[1])] }
    }
}

impl Simd for Avx2 {
    type Single = Avx2Single;

    const VECTORS: usize = 8;

    #[inline(always)]
    fn single(self) -> Avx2Single {
        Avx2Single(())
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves AVX2 and FMA.
        unsafe { [_mm256_add_pd(a[0], b[0]), _mm256_add_pd(a[1], b[1])] }
    }

    #[inline(always)]
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves AVX2 and FMA.
        unsafe { [_mm256_mul_pd(a[0], b[0]), _mm256_mul_pd(a[1], b[1])] }
    }

    #[inline(always)]
    fn single_sum(self, vector: [__m256; 2]) -> f32 {
        // SAFETY: `self` proves AVX2 and FMA.
        unsafe {
            let eight = _mm256_add_ps(vector[0], vector[1]);
            let four = _mm_add_ps(_mm256_castps256_ps128(eight), _mm256_extractf128_ps::<1>(eight));
            let two = _mm_add_ps(four, _mm_movehl_ps(four, four));
            _mm_cvtss_f32(_mm_add_ss(two, _mm_movehdup_ps(two)))
        }
    }

    #[inline(always)]
    fn negative_lanes(self, vector: Self::Vector) -> u8 {
        // SAFETY: `self` proves AVX2 and FMA.
        unsafe {
            let low = _mm256_cmp_pd::<_CMP_LT_OQ>(vector[0], _mm256_setzero_pd());
            let high = _mm256_cmp_pd::<_CMP_LT_OQ>(vector[1], _mm256_setzero_pd());
            (_mm256_movemask_pd(low) | _mm256_movemask_pd(high) << 4) as u8
        }
    }

    #[inline(always)]
    fn prefetch<T>(self, value: &T, ahead: usize) {
        // SAFETY: a prefetch never faults, and `wrapping_add` may leave the allocation.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(value).wrapping_add(ahead).cast()) }
    }
}
