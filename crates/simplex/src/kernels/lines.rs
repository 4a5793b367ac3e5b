//! Kernels on plain slices: the caller's matrix, and vectors with one entry for each row.

use super::dispatch::{Kernels, dispatch};
use super::simd::{LANES, Lanes, Simd};
use std::mem::replace;

/// How many entries ahead a pass over the caller's matrix asks for. The hardware's own prefetcher
/// stops at every page boundary.
const AHEAD: usize = 512;

/// Rows are tested this many at a time. One word of flags keeps the unpredictable branches few.
const WORD: usize = u64::BITS as usize;

/// Calls `task` with the position of each bit that is set, lowest first.
#[inline(always)]
pub fn for_each_bit(mut bits: u64, task: &mut impl FnMut(usize)) {
    while bits != 0 {
        task(bits.trailing_zeros() as usize);
        bits &= bits - 1;
    }
}

/// The whole vectors of a slice.
#[inline(always)]
fn vectors<T>(values: &[T]) -> std::slice::Iter<'_, [T; LANES]> {
    values.as_chunks().0.iter()
}

#[inline(always)]
fn dot<S: Simd>(simd: S, line: &[f64], vector: &[f64]) -> f64 {
    let (line_vectors, line_rest) = line.as_chunks();
    let (vectors, rest) = vector.as_chunks();
    // Two sums that take turns hide the latency of the multiply-add.
    let mut sum = simd.splat(0.0);
    let mut waiting = simd.splat(0.0);
    for (a, b) in line_vectors.iter().zip(vectors) {
        simd.prefetch(&a[0], AHEAD);
        sum = replace(&mut waiting, simd.mul_add(simd.load(a), simd.load(b), sum));
    }
    if let Some(entry) = line_rest.first() {
        simd.prefetch(entry, AHEAD);
    }
    let mut total = simd.sum(simd.add(sum, waiting));
    for (a, b) in line_rest.iter().zip(rest) {
        total += a * b;
    }
    total
}

#[inline(always)]
fn add_multiples<S: Simd, const COUNT: usize>(
    simd: S,
    sum: &mut [f64],
    terms: [(f64, &[f64]); COUNT],
) {
    let (vectors, rest) = sum.as_chunks_mut::<LANES>();
    let count = vectors.len();
    let lines = terms.map(|(_, line)| &line.as_chunks().0[..count]);
    for (index, vector) in vectors.iter_mut().enumerate() {
        let mut total = simd.load(vector);
        for term in 0..COUNT {
            total = simd.mul_add(simd.splat(terms[term].0), simd.load(&lines[term][index]), total);
        }
        *vector = simd.store(total);
    }
    for (index, total) in rest.iter_mut().enumerate() {
        for (factor, line) in terms {
            *total += factor * line[count * LANES + index];
        }
    }
}

impl Kernels {
    /// `products[i] = line(i) · vector`.
    #[inline]
    pub fn dots<'a>(self, products: &mut [f64], vector: &[f64], line: impl Fn(usize) -> &'a [f64]) {
        dispatch!(self, |simd| {
            for (index, product) in products.iter_mut().enumerate() {
                *product = dot(simd, line(index), vector);
            }
        })
    }

    /// `products[i] = Σ factor · line(i)[position]`, over the `(position, factor)` in `terms`.
    /// If the lines are too many for the caches, it asks for later ones ahead of time.
    #[inline]
    pub fn sparse_dots<'a>(
        self,
        products: &mut [f64],
        terms: &[(usize, f64)],
        is_uncached: bool,
        line: impl Fn(usize) -> &'a [f64],
    ) {
        dispatch!(self, |simd| {
            // One line in each lane: their reads are independent, so memory fetches them together.
            let count = products.len();
            for (group, products) in products.chunks_mut(LANES).enumerate() {
                let first = group * LANES;
                if is_uncached {
                    for later in first + LANES..count.min(first + 2 * LANES) {
                        let later = line(later);
                        for &(position, _) in terms {
                            simd.prefetch(&later[position], 0);
                        }
                    }
                }
                let length = line(first).len();
                let mut lines = [&[][..]; LANES];
                for (lane, place) in lines.iter_mut().enumerate() {
                    *place = &line(first + lane.min(products.len() - 1))[..length];
                }
                let mut sums = simd.splat(0.0);
                for &(position, factor) in terms {
                    let mut entries = [0.0; LANES];
                    for (entry, line) in entries.iter_mut().zip(&lines) {
                        *entry = line[position];
                    }
                    sums = simd.mul_add(simd.splat(factor), simd.load(&entries), sums);
                }
                for (product, sum) in products.iter_mut().zip(simd.store(sums)) {
                    *product = sum;
                }
            }
        })
    }

    /// `sum += Σ factor · line`, over the `(factor, line)` that `term` gives for `0..count`.
    #[inline]
    pub fn add_lines<'a>(
        self,
        sum: &mut [f64],
        count: usize,
        term: impl Fn(usize) -> (f64, &'a [f64]),
    ) {
        dispatch!(self, |simd| {
            // Four lines at a time, so that `sum` is read and written a quarter as often.
            let whole = count - count % 4;
            for at in (0..whole).step_by(4) {
                add_multiples(simd, sum, [term(at), term(at + 1), term(at + 2), term(at + 3)]);
            }
            for at in whole..count {
                add_multiples(simd, sum, [term(at)]);
            }
        })
    }

    /// `sum += Σ factor · line` and `squares[i] = line · line`, over the `(factor, line)` that
    /// `term` gives for each `i`.
    #[inline]
    pub fn add_and_square<'a>(
        self,
        sum: &mut [f64],
        squares: &mut [f64],
        term: impl Fn(usize) -> (f64, &'a [f64]),
    ) {
        dispatch!(self, |simd| {
            let (vectors, rest) = sum.as_chunks_mut::<LANES>();
            for (index, square) in squares.iter_mut().enumerate() {
                let (factor, line) = term(index);
                let (entries, last_entries) = line.as_chunks();
                let factors = simd.splat(factor);
                let mut total = simd.splat(0.0);
                let mut waiting = simd.splat(0.0);
                for (vector, entries) in vectors.iter_mut().zip(entries) {
                    simd.prefetch(&entries[0], AHEAD);
                    let entries = simd.load(entries);
                    *vector = simd.store(simd.mul_add(factors, entries, simd.load(vector)));
                    total = replace(&mut waiting, simd.mul_add(entries, entries, total));
                }
                if let Some(entry) = last_entries.first() {
                    simd.prefetch(entry, AHEAD);
                }
                *square = simd.sum(simd.add(total, waiting));
                for (sum, entry) in rest.iter_mut().zip(last_entries) {
                    *sum += factor * entry;
                    *square += entry * entry;
                }
            }
        })
    }

    /// Calls `found(i)`, in order, wherever `signs[i] · (values[i] + step · rates[i]) < 0`.
    /// The slices hold whole tiles.
    #[inline]
    pub fn find_crossings(
        self,
        signs: &[f64],
        values: &[f64],
        rates: &[f64],
        step: f64,
        found: &mut impl FnMut(usize),
    ) {
        dispatch!(self, |simd| {
            let step = simd.splat(step);
            let words = signs.chunks(WORD).zip(values.chunks(WORD)).zip(rates.chunks(WORD));
            for (word, ((signs, values), rates)) in words.enumerate() {
                let mut crossed = 0_u64;
                let rows = vectors(signs).zip(vectors(values)).zip(vectors(rates));
                for (index, ((sign, value), rate)) in rows.enumerate() {
                    let moved = simd.mul_add(step, simd.load(rate), simd.load(value));
                    let flags = simd.negative_lanes(simd.mul(simd.load(sign), moved));
                    crossed |= u64::from(flags) << (index * LANES);
                }
                for_each_bit(crossed, &mut |bit| found(word * WORD + bit));
            }
        })
    }

    /// Appends to `found`, in order, every `i` with `sign(i) · values[i] < limit + spread ·
    /// norms[i]`. Without `norms`, that term is left out.
    #[inline]
    pub fn find_margins_below(
        self,
        signs: &[impl Copy + Into<f64>],
        values: &[f64],
        limit: f64,
        norms: Option<(f64, &[f64])>,
        found: &mut Vec<usize>,
    ) {
        let (spread, norms) = norms.unwrap_or((0.0, values));
        dispatch!(self, |simd| {
            let less_limit = simd.splat(-limit);
            let less_spread = simd.splat(-spread);
            let whole = values.len() - values.len() % WORD;
            for first in (0..whole).step_by(WORD) {
                let mut below = 0_u64;
                let rows = vectors(&signs[first..][..WORD])
                    .zip(vectors(&values[first..][..WORD]))
                    .zip(vectors(&norms[first..][..WORD]));
                for (index, ((sides, value), norm)) in rows.enumerate() {
                    let mut sign = [0.0; LANES];
                    for (sign, &side) in sign.iter_mut().zip(sides) {
                        *sign = side.into();
                    }
                    let less = simd.mul_add(less_spread, simd.load(norm), less_limit);
                    let margins = simd.mul_add(simd.load(&sign), simd.load(value), less);
                    below |= u64::from(simd.negative_lanes(margins)) << (index * LANES);
                }
                for_each_bit(below, &mut |bit| found.push(first + bit));
            }
            for row in whole..values.len() {
                if signs[row].into() * values[row] < limit + spread * norms[row] {
                    found.push(row);
                }
            }
        })
    }

    /// `Σ (values[i] + step · rates[i] − origin[i])²`. The slices hold whole tiles.
    #[inline]
    pub fn squared_distance(self, origin: &[f64], values: &[f64], rates: &[f64], step: f64) -> f64 {
        dispatch!(self, |simd| {
            let step = simd.splat(step);
            let minus_one = simd.splat(-1.0);
            let mut sum = simd.splat(0.0);
            for ((origin, value), rate) in vectors(origin).zip(vectors(values)).zip(vectors(rates))
            {
                let moved = simd.mul_add(step, simd.load(rate), simd.load(value));
                let distance = simd.mul_add(minus_one, simd.load(origin), moved);
                sum = simd.mul_add(distance, distance, sum);
            }
            simd.sum(sum)
        })
    }
}
