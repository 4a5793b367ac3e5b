//! A dense matrix laid out for combining a few of its columns.

use crate::kernels::{Kernels, TILE, Tile};
use crate::parallel;

/// How many strips one thread takes at a time.
const CHUNK_STRIPS: usize = 8;

/// Rows in strips of [`TILE`], each strip holding one tile for each column. A combination of
/// columns then reads memory forwards and writes each result once.
#[derive(Clone, Debug, Default)]
pub struct Strips {
    tiles: Vec<Tile>,
    strips: usize,
    width: usize,
}

impl Strips {
    /// Takes a new shape, keeping the allocation. Only entries that are new to it are zero.
    pub fn reshape(&mut self, rows: usize, width: usize) {
        (self.strips, self.width) = (rows.div_ceil(TILE), width);
        if self.tiles.len() < self.strips * width {
            self.tiles.resize(self.strips * width, Tile::default());
        }
    }

    /// Adds columns, keeping the entries of those it has.
    pub fn widen(&mut self, width: usize) {
        let old = self.width;
        self.reshape(self.padded_rows(), width);
        for strip in (1..self.strips).rev().filter(|_| 0 < old && old < width) {
            self.tiles.copy_within(strip * old..(strip + 1) * old, strip * width);
        }
    }

    /// Writes every strip with `fill(first_row, strip)`.
    pub fn fill(&mut self, parallel: bool, work: usize, fill: impl Fn(usize, &mut [Tile]) + Sync) {
        let tiles = &mut self.tiles[..self.strips * self.width];
        parallel::for_each_chunk(parallel, work, tiles, self.width.max(1), |index, strip| {
            fill(index * TILE, strip);
        });
    }

    /// The number of rows, rounded up to whole strips.
    pub fn padded_rows(&self) -> usize {
        self.strips * TILE
    }

    #[inline]
    pub fn at(&self, row: usize, column: usize) -> f64 {
        self.tiles[row / TILE * self.width + column].0[row % TILE]
    }

    pub fn at_mut(&mut self, row: usize, column: usize) -> &mut f64 {
        &mut self.tiles[row / TILE * self.width + column].0[row % TILE]
    }

    #[inline]
    pub fn row(&self, row: usize) -> impl Iterator<Item = f64> {
        let strip = &self.tiles[row / TILE * self.width..][..self.width];
        strip.iter().map(move |tile| tile.0[row % TILE])
    }

    /// `sums = Σ factor · column`, over the `(column, factor)` in `terms`.
    pub fn combine(
        &self,
        kernels: Kernels,
        terms: &[(usize, f64)],
        sums: &mut [f64],
        parallel: bool,
    ) {
        let (sums, width) = (&mut sums[..self.padded_rows()], self.width);
        let work = parallel::pivot_work(sums.len() * terms.len());
        parallel::for_each_chunk(parallel, work, sums, CHUNK_STRIPS * TILE, |chunk, sums| {
            let strips = &self.tiles[chunk * CHUNK_STRIPS * width..];
            kernels.combine_columns(sums, strips, width, terms);
        });
    }
}
