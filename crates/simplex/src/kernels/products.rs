//! The product of two panels, on which every blocked factorisation spends its time.
//!
//! A *panel* is a run of tiles: a matrix one tile wide. Each entry of a result is summed in the
//! same order whatever else is computed, so work can be split between threads at any block.

use super::dispatch::{Kernels, dispatch};
use super::simd::{Lanes, Simd};
use super::singles::{SINGLE_TILE, SingleTile};
use super::tiles::{TILE, Tile};

/// How many tiles of each panel are taken at a time. Both runs then fit the first level of cache.
const DEPTH: usize = 96;

/// A tile of either precision.
trait Entries<T> {
    fn entries(&self) -> &[T];
    fn entries_mut(&mut self) -> &mut [T];
}

impl Entries<f64> for Tile {
    #[inline(always)]
    fn entries(&self) -> &[f64] {
        &self.0
    }

    #[inline(always)]
    fn entries_mut(&mut self) -> &mut [f64] {
        &mut self.0
    }
}

impl Entries<f32> for SingleTile {
    #[inline(always)]
    fn entries(&self) -> &[f32] {
        &self.0
    }

    #[inline(always)]
    fn entries_mut(&mut self) -> &mut [f32] {
        &mut self.0
    }
}

/// `block += factor · leftᵀ · right`, with `ROWS` by `WIDTH` vectors of sums in registers.
#[inline(always)]
fn multiply<T: Copy + Default, const N: usize, const ROWS: usize, const WIDTH: usize>(
    lanes: impl Lanes<T, N>,
    block: &mut [impl Entries<T>],
    factor: T,
    left: &[impl Entries<T>],
    right: &[impl Entries<T>],
) {
    let zero = lanes.splat(T::default());
    for (left, right) in left.chunks(DEPTH).zip(right.chunks(DEPTH)) {
        for group in 0..2 * N / ROWS {
            for part in 0..2 / WIDTH {
                let mut sums = [[zero; WIDTH]; ROWS];
                for (left, right) in left.iter().zip(right) {
                    let entries = &left.entries()[group * ROWS..][..ROWS];
                    let vectors = &right.entries().as_chunks().0[part * WIDTH..][..WIDTH];
                    for row in 0..ROWS {
                        let entry = lanes.splat(entries[row]);
                        for (sum, vector) in sums[row].iter_mut().zip(vectors) {
                            *sum = lanes.mul_add(entry, lanes.load(vector), *sum);
                        }
                    }
                }
                for (tile, sums) in block[group * ROWS..][..ROWS].iter_mut().zip(sums) {
                    let vectors = &mut tile.entries_mut().as_chunks_mut().0[part * WIDTH..];
                    for (vector, sum) in vectors.iter_mut().zip(sums) {
                        let total = lanes.mul_add(lanes.splat(factor), sum, lanes.load(vector));
                        *vector = lanes.store(total);
                    }
                }
            }
        }
    }
}

/// [`multiply`], with half of the registers for sums.
#[inline(always)]
fn multiply_on<S: Simd, T: Copy + Default, const N: usize, E: Entries<T>>(
    _: S,
    lanes: impl Lanes<T, N>,
    block: &mut [E],
    factor: T,
    left: &[E],
    right: &[E],
) {
    if const { S::VECTORS >= 32 } {
        multiply::<T, N, 8, 2>(lanes, block, factor, left, right);
    } else if const { S::VECTORS >= 8 } {
        multiply::<T, N, 4, 1>(lanes, block, factor, left, right);
    } else {
        multiply::<T, N, 2, 1>(lanes, block, factor, left, right);
    }
}

impl Kernels {
    /// `block += leftᵀ · right`.
    pub fn add_product(self, block: &mut [Tile; TILE], left: &[Tile], right: &[Tile]) {
        dispatch!(self, |simd| multiply_on(simd, simd, block, 1.0, left, right))
    }

    /// `block += factor · leftᵀ · right`.
    pub fn add_single_product(
        self,
        block: &mut [SingleTile; SINGLE_TILE],
        factor: f32,
        left: &[SingleTile],
        right: &[SingleTile],
    ) {
        dispatch!(self, |simd| multiply_on(simd, simd.single(), block, factor, left, right))
    }
}
