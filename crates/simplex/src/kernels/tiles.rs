//! Kernels on tiles. They work down the lanes and never across them, so each lane is one
//! independent sum and a matrix can be split between threads at any tile.

use super::dispatch::{Kernels, dispatch};
use super::simd::{LANES, Lanes, Simd};
use std::mem::replace;

/// The number of entries in a [`Tile`].
pub const TILE: usize = 2 * LANES;

/// Sixteen neighbouring entries on two whole cache lines: the unit of the engine's own matrices.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Tile(pub [f64; TILE]);

/// The reduced costs and squared lengths of one tile of edges.
#[derive(Clone, Copy, Debug, Default)]
pub struct Prices {
    pub reduced_costs: Tile,
    pub squared_lengths: Tile,
}

type Pair<S> = [<S as Lanes<f64, LANES>>::Vector; 2];

#[inline(always)]
fn load<S: Simd>(simd: S, tile: &[f64; TILE]) -> Pair<S> {
    let halves = tile.as_chunks().0;
    [simd.load(&halves[0]), simd.load(&halves[1])]
}

#[inline(always)]
fn store<S: Simd>(simd: S, pair: Pair<S>, tile: &mut [f64; TILE]) {
    let halves = tile.as_chunks_mut().0;
    halves[0] = simd.store(pair[0]);
    halves[1] = simd.store(pair[1]);
}

/// `sum + factor · pair`.
#[inline(always)]
fn add_multiple<S: Simd>(simd: S, sum: Pair<S>, factor: f64, pair: Pair<S>) -> Pair<S> {
    let factor = simd.splat(factor);
    [simd.mul_add(factor, pair[0], sum[0]), simd.mul_add(factor, pair[1], sum[1])]
}

/// `Σ factor · tile`, in two sums that take turns to hide the latency of the multiply-add.
#[inline(always)]
fn weighted_sum<'a, S: Simd>(simd: S, terms: impl Iterator<Item = (&'a Tile, f64)>) -> Pair<S> {
    let mut sum = [simd.splat(0.0); 2];
    let mut waiting = [simd.splat(0.0); 2];
    for (tile, factor) in terms {
        sum = replace(&mut waiting, add_multiple(simd, sum, factor, load(simd, &tile.0)));
    }
    [simd.add(sum[0], waiting[0]), simd.add(sum[1], waiting[1])]
}

impl Kernels {
    /// Combines columns of a matrix stored as strips of `width` tiles: for each strip, one tile of
    /// `sums` becomes `Σ factor · strip[column]`, over the `(column, factor)` in `terms`.
    #[inline]
    pub fn combine_columns(
        self,
        sums: &mut [f64],
        strips: &[Tile],
        width: usize,
        terms: &[(usize, f64)],
    ) {
        dispatch!(self, |simd| {
            for (index, sum) in sums.as_chunks_mut().0.iter_mut().enumerate() {
                let strip = &strips[index * width..][..width];
                let tiles = terms.iter().map(|&(column, factor)| (&strip[column], factor));
                store(simd, weighted_sum(simd, tiles), sum);
            }
        })
    }

    /// `sum += Σ factors[i] · tiles[i]`.
    #[inline]
    pub fn add_tiles(self, sum: &mut Tile, tiles: &[Tile], factors: &[f64]) {
        dispatch!(self, |simd| {
            let total = weighted_sum(simd, tiles.iter().zip(factors.iter().copied()));
            store(simd, add_multiple(simd, total, 1.0, load(simd, &sum.0)), &mut sum.0);
        })
    }

    /// The rank-one update `tiles[i] += multiples[i] · ratios`.
    pub fn update_tiles(self, tiles: &mut [Tile], multiples: &[f64], ratios: &Tile) {
        dispatch!(self, |simd| {
            let ratios = load(simd, &ratios.0);
            for (tile, &multiple) in tiles.iter_mut().zip(multiples) {
                store(simd, add_multiple(simd, load(simd, &tile.0), multiple, ratios), &mut tile.0);
            }
        })
    }

    /// The rank-one update `tiles[i] += multiples[i] · ratios`, and in the same pass the pricing of
    /// the result: `prices` gains `Σ gradient[i] · tiles[i]` and `Σ metric[i] · tiles[i]²`.
    #[inline]
    pub fn update_and_price(
        self,
        tiles: &mut [Tile],
        multiples: &[f64],
        ratios: &Tile,
        gradient: &[f64],
        metric: &[f64],
        prices: &mut Prices,
    ) {
        dispatch!(self, |simd| {
            let ratios = load(simd, &ratios.0);
            let mut costs = load(simd, &prices.reduced_costs.0);
            let mut lengths = load(simd, &prices.squared_lengths.0);
            let rows = tiles.iter_mut().zip(multiples).zip(gradient).zip(metric);
            for (((tile, &multiple), &slope), &weight) in rows {
                let updated = add_multiple(simd, load(simd, &tile.0), multiple, ratios);
                store(simd, updated, &mut tile.0);
                costs = add_multiple(simd, costs, slope, updated);
                let squares = [simd.mul(updated[0], updated[0]), simd.mul(updated[1], updated[1])];
                lengths = add_multiple(simd, lengths, weight, squares);
            }
            store(simd, costs, &mut prices.reduced_costs.0);
            store(simd, lengths, &mut prices.squared_lengths.0);
        })
    }
}
