//! The two products with the table that measuring and certifying need. They are plain loops on the
//! caller's own numbers, and share no code with the simplex whose answers they check.

use crate::{Instance, TailScenario};

/// Below this many entries, waking another thread costs more than it saves.
const LEAST_PARALLEL_WORK: usize = 400_000;

const CHUNK_ROWS: usize = 2048;

impl Instance<'_> {
    /// `cost − returns · weights` in every scenario.
    pub(crate) fn scenario_losses(&self, weights: &[f64], cost: f64) -> Vec<f64> {
        let matrix = self.problem.scenarios().matrix;
        let held: Vec<_> =
            weights.iter().copied().enumerate().filter(|term| term.1 != 0.0).collect();
        let is_dense = 2 * held.len() > weights.len();
        let mut losses = vec![cost; matrix.rows()];
        let work = matrix.rows() * weights.len().min(4 * held.len());
        self.for_each_chunk(work, &mut losses, CHUNK_ROWS, |first, losses| {
            for (column, weight) in held.iter().filter_map(|&(a, w)| Some((matrix.column(a)?, w))) {
                losses.iter_mut().zip(&column[first..]).for_each(|(loss, r)| *loss -= weight * r);
            }
            for (loss, row) in losses.iter_mut().zip((first..).map_while(|row| matrix.row(row))) {
                *loss -= if is_dense { dot(row, weights) } else { sparse_dot(row, &held) };
            }
        });
        losses
    }

    /// Each asset's expected return under the stress weights of `tail`.
    pub(crate) fn stressed_returns(&self, tail: &[TailScenario]) -> Vec<f64> {
        let matrix = self.problem.scenarios().matrix;
        let mut sums = vec![0.0; matrix.columns()];
        // Split by asset, so that each sum runs down the rows in one order for any thread count.
        let size = matrix.columns().div_ceil(matrix.columns().div_ceil(512).max(2));
        self.for_each_chunk(tail.len() * sums.len(), &mut sums, size, |first, sums| {
            for (row, weight) in tail.iter().map_while(|s| Some((matrix.row(s.row)?, s.weight))) {
                sums.iter_mut().zip(&row[first..]).for_each(|(sum, r)| *sum += weight * r);
            }
            for (sum, column) in
                sums.iter_mut().zip((first..).map_while(|asset| matrix.column(asset)))
            {
                *sum = tail.iter().map(|scenario| scenario.weight * column[scenario.row]).sum();
            }
        });
        sums
    }

    /// Calls `task(first_index, chunk)` on every chunk of `size` values.
    fn for_each_chunk(
        &self,
        work: usize,
        values: &mut [f64],
        size: usize,
        task: impl Fn(usize, &mut [f64]) + Sync,
    ) {
        let task = |(index, chunk): (usize, &mut [f64])| task(index * size, chunk);
        if self.parallel && work >= LEAST_PARALLEL_WORK {
            #[cfg(feature = "rayon")]
            if rayon::current_num_threads() > 1 {
                use rayon::prelude::*;
                return values.par_chunks_mut(size).enumerate().for_each(task);
            }
        }
        values.chunks_mut(size).enumerate().for_each(task);
    }
}

/// In eight separate sums, which the compiler may vectorise.
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_groups, a_rest), (b_groups, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a_groups.iter().zip(b_groups) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

fn sparse_dot(row: &[f64], held: &[(usize, f64)]) -> f64 {
    let term = |&(asset, weight): &(usize, f64)| weight * row[asset];
    let (pairs, rest) = held.as_chunks::<2>();
    let start = (rest.first().map_or(0.0, term), 0.0);
    let sums = pairs.iter().fold(start, |sums, [a, b]| (sums.0 + term(a), sums.1 + term(b)));
    sums.0 + sums.1
}
