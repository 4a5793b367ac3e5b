//! A symmetric matrix in single precision: built from outer products, and factored in place.

use crate::kernels::{Kernels, SINGLE_TILE, SingleTile};
use crate::parallel;

/// How many rows are packed at a time. With a thousand columns they fill a third of a 2 MB cache.
const PACKED_ROWS: usize = 192;

/// The upper triangle of `H`, which [`factor`](Self::factor) replaces by `U`, with `UᵀU = H`.
#[derive(Clone, Debug)]
pub struct Cholesky {
    /// Each panel holds its columns down to the end of the diagonal block.
    panels: Vec<Vec<SingleTile>>,
    /// Scratch: some rows, scaled and cut into panels.
    packed: Vec<Vec<SingleTile>>,
    kernels: Kernels,
    parallel: bool,
}

impl Cholesky {
    pub fn new(kernels: Kernels, parallel: bool) -> Self {
        Self { panels: Vec::new(), packed: Vec::new(), kernels, parallel }
    }

    /// Makes `H` the sum of `weight · row · rowᵀ` over the `(weight, row)` in `terms`. No weight is
    /// negative, and each row is `width` tiles.
    pub fn set_products(&mut self, width: usize, terms: &[(f32, &[SingleTile])]) {
        let (kernels, parallel) = (self.kernels, self.parallel);
        self.packed.resize_with(width, Vec::new);
        self.panels.resize_with(width, Vec::new);
        let work = parallel::pivot_work((width * SINGLE_TILE).pow(2) / 2);
        parallel::for_each(parallel, work, &mut self.panels, |index, panel| {
            panel.clear();
            panel.resize((index + 1) * SINGLE_TILE, SingleTile::default());
        });
        for terms in terms.chunks(PACKED_ROWS) {
            let entries = terms.len() * width * SINGLE_TILE;
            // Neighbouring panels are packed together, so that each row is read in long runs.
            let run = width.div_ceil(4);
            let work = parallel::pivot_work(2 * entries);
            parallel::for_each_chunk(parallel, work, &mut self.packed, run, |index, panels| {
                for panel in panels.iter_mut() {
                    panel.resize(terms.len(), SingleTile::default());
                }
                kernels.pack_rows(panels, terms, index * run);
            });
            // The longest panels go first, so that the threads finish together.
            let mut panels: Vec<_> = self.panels.iter_mut().zip(&self.packed).rev().collect();
            let work = parallel::pivot_work(entries * width);
            parallel::for_each_in_turn(parallel, work, &mut panels, |(panel, right)| {
                for (block, left) in panel.as_chunks_mut().0.iter_mut().zip(&self.packed) {
                    kernels.add_single_product(block, 1.0, left, right);
                }
            });
        }
    }

    /// The entries on the diagonal, padding included.
    pub fn diagonal(&mut self) -> impl Iterator<Item = &mut f32> {
        self.panels.iter_mut().enumerate().flat_map(|(index, panel)| {
            let block = panel[index * SINGLE_TILE..].iter_mut();
            block.enumerate().map(|(lane, tile)| &mut tile.0[lane])
        })
    }

    /// Returns whether `H` was positive definite to this precision.
    pub fn factor(&mut self) -> bool {
        let kernels = self.kernels;
        // Left-looking, by rows of blocks: each block is finished by one long product.
        for step in 0..self.panels.len() {
            let done = step * SINGLE_TILE;
            let (earlier, later) = self.panels.split_at_mut(step + 1);
            let (above, pivots) = split_block(&mut earlier[step], done);
            kernels.add_single_product(pivots, -1.0, above, above);
            if !kernels.factor_block(pivots) {
                return false;
            }
            let pivots = &*pivots;
            let work = parallel::pivot_work(2 * later.len() * (done + SINGLE_TILE) * SINGLE_TILE);
            parallel::for_each(self.parallel, work, later, |_, panel| {
                let (right, block) = split_block(panel, done);
                kernels.add_single_product(block, -1.0, above, right);
                kernels.solve_block(block, pivots);
            });
        }
        true
    }

    /// Replaces `vector`, which is as long as the padded matrix, by `U⁻ᵀ · vector`.
    pub fn solve_lower(&self, vector: &mut [f32]) {
        for (step, panel) in self.panels.iter().enumerate() {
            let (above, pivots) = panel.split_at(step * SINGLE_TILE);
            let (solved, rest) = vector.split_at_mut(above.len());
            let mut sums = [SingleTile::default()];
            self.kernels.add_single_rows(&mut sums, above, solved);
            for (row, (value, entries)) in rest.iter_mut().zip(pivots).enumerate() {
                *value = (*value - sums[0].0[row]) / entries.0[row];
                for (sum, entry) in sums[0].0.iter_mut().zip(entries.0).skip(row + 1) {
                    *sum += *value * entry;
                }
            }
        }
    }

    /// Replaces `vector`, which is as long as the padded matrix, by `U⁻¹ · vector`.
    pub fn solve_upper(&self, vector: &mut [f32]) {
        let mut products = vec![0.0; vector.len()];
        for (step, panel) in self.panels.iter().enumerate().rev() {
            let (above, pivots) = panel.split_at(step * SINGLE_TILE);
            let (unsolved, rest) = vector.split_at_mut(above.len());
            for row in (0..SINGLE_TILE).rev() {
                rest[row] /= pivots[row].0[row];
                for earlier in 0..row {
                    rest[earlier] -= pivots[earlier].0[row] * rest[row];
                }
            }
            let solved = SingleTile(rest.as_chunks().0[0]);
            self.kernels.single_dots(&mut products[..above.len()], above, &[solved]);
            for (value, product) in unsolved.iter_mut().zip(&products) {
                *value -= product;
            }
        }
    }
}

/// A panel's first `done` tiles, and the block after them.
fn split_block(
    panel: &mut [SingleTile],
    done: usize,
) -> (&[SingleTile], &mut [SingleTile; SINGLE_TILE]) {
    let (above, rest) = panel.split_at_mut(done);
    (above, &mut rest.as_chunks_mut().0[0])
}
