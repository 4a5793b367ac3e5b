//! Plain arrays, which the compiler vectorises for whatever the target has.

use super::simd::{LANES, Lanes, SINGLE_LANES, Simd};
use std::array::from_fn;

#[derive(Clone, Copy, Debug)]
pub struct Portable;

#[derive(Clone, Copy, Debug)]
pub struct PortableSingle;

impl Lanes<f64, LANES> for Portable {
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

    // Not `f64::mul_add`, which is a slow library call on a CPU without the instruction.
    #[inline(always)]
    fn mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector {
        self.add(self.mul(a, b), c)
    }
}

impl Lanes<f32, SINGLE_LANES> for PortableSingle {
    type Vector = [f32; SINGLE_LANES];

    #[inline(always)]
    fn splat(self, value: f32) -> Self::Vector {
        [value; SINGLE_LANES]
    }

    #[inline(always)]
    fn load(self, values: &[f32; SINGLE_LANES]) -> Self::Vector {
        *values
    }

    #[inline(always)]
    fn store(self, vector: Self::Vector) -> [f32; SINGLE_LANES] {
        vector
    }

    #[inline(always)]
    fn mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector {
        from_fn(|lane| a[lane] * b[lane] + c[lane])
    }
}

impl Simd for Portable {
    type Single = PortableSingle;

    // Sixteen registers of 16 bytes: the least that a 64-bit target has.
    const VECTORS: usize = 4;

    #[inline(always)]
    fn single(self) -> PortableSingle {
        PortableSingle
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        from_fn(|lane| a[lane] + b[lane])
    }

    #[inline(always)]
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        from_fn(|lane| a[lane] * b[lane])
    }

    #[inline(always)]
    fn single_sum(self, vector: [f32; SINGLE_LANES]) -> f32 {
        let v: [f32; 4] =
            from_fn(|i| (vector[i] + vector[i + 8]) + (vector[i + 4] + vector[i + 12]));
        (v[0] + v[2]) + (v[1] + v[3])
    }

    #[inline(always)]
    fn negative_lanes(self, vector: Self::Vector) -> u8 {
        (0..LANES).fold(0, |bits, lane| bits | u8::from(vector[lane] < 0.0) << lane)
    }
}
