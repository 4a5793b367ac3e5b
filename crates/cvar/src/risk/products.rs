//! The two products with the table that measuring and certifying need. They are plain loops on the
//! caller's own numbers, and share no code with the simplex whose answers they check.

use crate::{Instance, TailScenario};

/// Below this many entries, waking another thread costs more than it saves.
const LEAST_PARALLEL_WORK: usize = 400_000;

/// How many scenarios one thread takes at a time: of the table, and of a tail.
const CHUNK_ROWS: usize = 1024;
const CHUNK_TAIL: usize = 128;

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
            // Four rows at a time, each running through its own quarter of the chunk. Memory then
            // serves four steady streams at once.
            let (quarter, last) = (losses.len().div_ceil(4), losses.len() - 1);
            for at in 0..quarter {
                let row = |part: usize| matrix.row(first + last.min(at + part * quarter));
                let (Some(a), Some(b), Some(c), Some(d)) = (row(0), row(1), row(2), row(3)) else {
                    return;
                };
                let gains = if is_dense {
                    [dot(a, weights), dot(b, weights), dot(c, weights), dot(d, weights)]
                } else {
                    sparse_dots([a, b, c, d], &held)
                };
                for (part, gain) in gains.into_iter().enumerate() {
                    losses.get_mut(at + part * quarter).into_iter().for_each(|loss| *loss -= gain);
                }
            }
        });
        losses
    }

    /// Each asset's expected return under the stress weights of `tail`.
    pub(crate) fn stressed_returns(&self, tail: &[TailScenario]) -> Vec<f64> {
        let matrix = self.problem.scenarios().matrix;
        let (assets, parts) = (matrix.columns(), tail.chunks(CHUNK_TAIL).len());
        // A sum for each fixed part of the tail, so that the thread count changes nothing.
        let mut partials = vec![0.0; parts * assets];
        self.for_each_chunk(2 * tail.len() * assets, &mut partials, assets, |first, sums| {
            let part = tail.chunks(CHUNK_TAIL).nth(first / assets).unwrap_or_default();
            for (sum, column) in sums.iter_mut().zip((0..).map_while(|asset| matrix.column(asset)))
            {
                *sum = part.iter().map(|scenario| scenario.weight * column[scenario.row]).sum();
            }
            // Four rows at a time, so that memory fetches them together.
            for four in part.chunks(4).filter(|_| matrix.row(0).is_some()) {
                let [(a, p), (b, q), (c, r), (d, s)] = std::array::from_fn(|index| {
                    let row = matrix.row(four[index % four.len()].row).unwrap_or_default();
                    (&row[..assets], four.get(index).map_or(0.0, |scenario| scenario.weight))
                });
                for (asset, sum) in sums[..assets].iter_mut().enumerate() {
                    *sum += (p * a[asset] + q * b[asset]) + (r * c[asset] + s * d[asset]);
                }
            }
        });
        let mut sums = vec![0.0; assets];
        for partial in partials.chunks(assets) {
            sums.iter_mut().zip(partial).for_each(|(sum, part)| *sum += part);
        }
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

/// The largest absolute value, or 0 if there is none.
pub fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| largest.max(value.abs()))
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

fn sparse_dots([a, b, c, d]: [&[f64]; 4], held: &[(usize, f64)]) -> [f64; 4] {
    let (b, c, d) = (&b[..a.len()], &c[..a.len()], &d[..a.len()]);
    held.iter().fold([0.0; 4], |[p, q, r, s], &(asset, weight)| {
        [p + weight * a[asset], q + weight * b[asset], r + weight * c[asset], s + weight * d[asset]]
    })
}
