//! Scale factors that bring every entry near 1. They are powers of two, so they round nothing.

use crate::model::{Entries, Model};
use crate::tolerance::INFINITE_BOUND;

/// Entries this much smaller than the largest beside them say nothing about scale.
const NEGLIGIBLE: f64 = 1e-6;

#[derive(Clone, Debug)]
pub struct Scaling {
    /// A column's value is its scaled value times this.
    pub columns: Vec<f64>,
    /// A row is multiplied by this.
    pub rows: Vec<f64>,
    /// Every priced row is multiplied by this. One factor for all leaves their matrix untouched.
    pub priced: f64,
}

impl Scaling {
    /// Rows by their typical entry, columns by their largest, then rows by their largest. Starting
    /// from the typical entry lets one wild column be scaled down, and not every row that it is in.
    pub fn new(model: &Model) -> Self {
        let magnitudes = model.priced.magnitudes();
        let priced = reciprocal(typical(magnitudes.iter().copied()));
        let size = |entries| match entries {
            Entries::Matrix(column) => magnitudes[column],
            Entries::Constant(entry) => entry.abs(),
        };
        let mut largest: Vec<f64> =
            model.columns.iter().map(|c| priced * size(c.entries)).collect();
        for row in model.rows.iter().filter(|row| is_finite(row.lower) || is_finite(row.upper)) {
            let scale = reciprocal(typical(row.coefficients.iter().map(|term| term.1.abs())));
            for &(column, coefficient) in &row.coefficients {
                largest[column] = largest[column].max(scale * coefficient.abs());
            }
        }
        let columns: Vec<f64> = largest.into_iter().map(reciprocal).collect();
        let rows = model.rows.iter().map(|row| {
            let sizes =
                row.coefficients.iter().map(|&(column, entry)| columns[column] * entry.abs());
            reciprocal(sizes.fold(0.0, f64::max))
        });
        let mut scaling = Self { rows: rows.collect(), columns, priced };
        let lift = reciprocal(scaling.expected_size(model));
        scaling.columns.iter_mut().for_each(|scale| *scale /= lift);
        scaling.rows.iter_mut().chain([&mut scaling.priced]).for_each(|scale| *scale *= lift);
        scaling
    }

    /// How large the bounds make the scaled values, up to 1. The tolerances grow with large values,
    /// but a model whose values are all tiny has to be lifted above them.
    fn expected_size(&self, model: &Model) -> f64 {
        let columns =
            model.columns.iter().zip(&self.columns).map(|(c, s)| (c.lower, c.upper, 1.0 / s));
        let rows = model.rows.iter().zip(&self.rows).map(|(row, &s)| (row.lower, row.upper, s));
        let (mut forced, mut allowed) = (0.0_f64, 0.0_f64);
        for (lower, upper, scale) in columns.chain(rows) {
            forced = forced.max(scale * lower.max(-upper));
            let finite = [lower, upper].into_iter().filter(|&bound| is_finite(bound));
            allowed = finite.fold(allowed, |size, bound| size.max(scale * bound.abs())).min(1.0);
        }
        if forced > 0.0 { forced.max(NEGLIGIBLE * allowed).min(1.0) } else { allowed }
    }
}

fn is_finite(bound: f64) -> bool {
    bound.abs() < INFINITE_BOUND
}

/// The geometric mean of the sizes that matter, to within a factor of two.
fn typical(sizes: impl Iterator<Item = f64> + Clone) -> f64 {
    let floor = NEGLIGIBLE * sizes.clone().fold(0.0, f64::max);
    let (sum, count) = sizes
        .filter(|&size| size > floor)
        .fold((0, 0), |(sum, count), size| (sum + i64::from(exponent(size)), count + 1));
    if count == 0 { 0.0 } else { power_of_two((sum as f64 / f64::from(count)).round() as i32) }
}

/// The power of two nearest to `1 / size`, or 1 for a size of 0.
fn reciprocal(size: f64) -> f64 {
    if size > 0.0 { power_of_two(-exponent(size)) } else { 1.0 }
}

/// The integer nearest to `log2(size)`.
fn exponent(size: f64) -> i32 {
    ((size * std::f64::consts::SQRT_2).to_bits() >> 52) as i32 - 1023
}

fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent.clamp(-1000, 1000) + 1023) as u64) << 52)
}
