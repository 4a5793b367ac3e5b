//! Eight lanes of `f64` on each instruction set. All of the workspace's `unsafe` is in this module
//! and in the dispatch beside it.

/// The number of lanes in a vector.
pub const LANES: usize = 8;

/// An instruction set. Holding a value of the type proves that the CPU has it.
pub trait Simd: Copy {
    type Vector: Copy;

    fn splat(self, value: f64) -> Self::Vector;
    fn load(self, values: &[f64; LANES]) -> Self::Vector;
    fn store(self, vector: Self::Vector) -> [f64; LANES];
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a · b + c`.
    fn mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    /// One bit for each lane below zero.
    fn negative_lanes(self, vector: Self::Vector) -> u8;

    /// Hints that the entry `ahead` places after `value` will soon be read. It need not exist.
    #[inline(always)]
    fn prefetch(self, _value: &f64, _ahead: usize) {}

    #[inline(always)]
    fn sum(self, vector: Self::Vector) -> f64 {
        let v = self.store(vector);
        ((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7]))
    }
}

/// Plain arrays, which the compiler vectorises for whatever the target has.
#[derive(Clone, Copy, Debug)]
pub struct Portable;

impl Simd for Portable {
    type Vector = [f64; LANES];

    #[inline(always)]
    fn splat(self, value: f64) -> Self::Vector {
        [value; LANES]
    }

    #[inline(always)]
    fn load(self, values: &[f64; LANES]) -> Self::Vector {
        *values
    }

    #[inline(always)]
    fn store(self, vector: Self::Vector) -> [f64; LANES] {
        vector
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        std::array::from_fn(|lane| a[lane] + b[lane])
    }

    #[inline(always)]
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        std::array::from_fn(|lane| a[lane] * b[lane])
    }

    // Not `f64::mul_add`, which is a slow library call on a CPU without the instruction.
    #[inline(always)]
    fn mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector {
        self.add(self.mul(a, b), c)
    }

    #[inline(always)]
    fn negative_lanes(self, vector: Self::Vector) -> u8 {
        (0..LANES).fold(0, |bits, lane| bits | u8::from(vector[lane] < 0.0) << lane)
    }
}

#[cfg(target_arch = "x86_64")]
pub use x86::{Avx2, Avx512};

// SAFETY, for every block below: the private field means that an `Avx2` or `Avx512` comes only from
// `detect`, so the instructions exist; and the transmutes are between plain types of one size.
#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::{LANES, Simd};
    use std::arch::x86_64::*;
    use std::mem::transmute;

    #[derive(Clone, Copy, Debug)]
    pub struct Avx2(());

    impl Avx2 {
        pub fn detect() -> Option<Self> {
            (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma"))
                .then_some(Self(()))
        }
    }

    impl Simd for Avx2 {
        type Vector = [__m256d; 2];

        #[inline(always)]
        fn splat(self, value: f64) -> Self::Vector {
            unsafe { [_mm256_set1_pd(value); 2] }
        }

        #[inline(always)]
        fn load(self, values: &[f64; LANES]) -> Self::Vector {
            unsafe { [_mm256_loadu_pd(values.as_ptr()), _mm256_loadu_pd(values[4..].as_ptr())] }
        }

        #[inline(always)]
        fn store(self, vector: Self::Vector) -> [f64; LANES] {
            unsafe { transmute(vector) }
        }

        #[inline(always)]
        fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
            unsafe { [_mm256_add_pd(a[0], b[0]), _mm256_add_pd(a[1], b[1])] }
        }

        #[inline(always)]
        fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
            unsafe { [_mm256_mul_pd(a[0], b[0]), _mm256_mul_pd(a[1], b[1])] }
        }

        #[inline(always)]
        fn mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector {
            unsafe { [_mm256_fmadd_pd(a[0], b[0], c[0]), _mm256_fmadd_pd(a[1], b[1], c[1])] }
        }

        #[inline(always)]
        fn negative_lanes(self, vector: Self::Vector) -> u8 {
            unsafe {
                let low = _mm256_cmp_pd::<_CMP_LT_OQ>(vector[0], _mm256_setzero_pd());
                let high = _mm256_cmp_pd::<_CMP_LT_OQ>(vector[1], _mm256_setzero_pd());
                (_mm256_movemask_pd(low) | _mm256_movemask_pd(high) << 4) as u8
            }
        }

        #[inline(always)]
        fn prefetch(self, value: &f64, ahead: usize) {
            prefetch(value, ahead);
        }
    }

    #[derive(Clone, Copy, Debug)]
    pub struct Avx512(());

    impl Avx512 {
        pub fn detect() -> Option<Self> {
            is_x86_feature_detected!("avx512f").then_some(Self(()))
        }
    }

    impl Simd for Avx512 {
        type Vector = __m512d;

        #[inline(always)]
        fn splat(self, value: f64) -> Self::Vector {
            unsafe { _mm512_set1_pd(value) }
        }

        #[inline(always)]
        fn load(self, values: &[f64; LANES]) -> Self::Vector {
            unsafe { _mm512_loadu_pd(values.as_ptr()) }
        }

        #[inline(always)]
        fn store(self, vector: Self::Vector) -> [f64; LANES] {
            unsafe { transmute(vector) }
        }

        #[inline(always)]
        fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
            unsafe { _mm512_add_pd(a, b) }
        }

        #[inline(always)]
        fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
            unsafe { _mm512_mul_pd(a, b) }
        }

        #[inline(always)]
        fn mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector {
            unsafe { _mm512_fmadd_pd(a, b, c) }
        }

        #[inline(always)]
        fn negative_lanes(self, vector: Self::Vector) -> u8 {
            unsafe { _mm512_cmp_pd_mask::<_CMP_LT_OQ>(vector, _mm512_setzero_pd()) }
        }

        #[inline(always)]
        fn prefetch(self, value: &f64, ahead: usize) {
            prefetch(value, ahead);
        }
    }

    #[inline(always)]
    fn prefetch(value: &f64, ahead: usize) {
        unsafe { _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(value).wrapping_add(ahead).cast()) }
    }
}
