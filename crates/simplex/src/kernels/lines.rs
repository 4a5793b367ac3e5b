//! Kernels on plain slices: the caller's matrix, and vectors with one entry for each row.

use super::*;

/// How many entries ahead a pass over the caller's matrix asks for. The hardware's own prefetcher
/// stops at every page boundary.
const AHEAD: usize = 512;

/// Calls `task` with the position of each bit that is set, lowest first.
#[inline(always)]
pub fn for_each_bit(mut bits: u64, task: &mut impl FnMut(usize)) {
    while bits != 0 {
        task(bits.trailing_zeros() as usize);
        bits &= bits - 1;
    }
}

#[inline(always)]
fn dot<S: Simd>(simd: S, line: &[f64], vector: &[f64]) -> f64 {
    let ((a_vectors, a_rest), (b_vectors, b_rest)) = (line.as_chunks(), vector.as_chunks());
    // Two sums that take turns hide the latency of the multiply-add.
    let (mut sum, mut other) = (simd.splat(0.0), simd.splat(0.0));
    for (a, b) in a_vectors.iter().zip(b_vectors) {
        simd.prefetch(&a[0], AHEAD);
        (sum, other) = (other, simd.mul_add(simd.load(a), simd.load(b), sum));
    }
    a_rest.iter().take(1).for_each(|a| simd.prefetch(a, AHEAD));
    a_rest.iter().zip(b_rest).fold(simd.sum(simd.add(sum, other)), |sum, (a, b)| sum + a * b)
}

#[inline(always)]
fn add_multiples<S: Simd, const COUNT: usize>(
    simd: S,
    sum: &mut [f64],
    terms: [(f64, &[f64]); COUNT],
) {
    let (vectors, rest) = sum.as_chunks_mut::<LANES>();
    let (count, done) = (vectors.len(), vectors.len() * LANES);
    let lines = terms.map(|(_, line)| &line.as_chunks().0[..count]);
    for (index, vector) in vectors.iter_mut().enumerate() {
        let mut total = simd.load(vector);
        for term in 0..COUNT {
            total = simd.mul_add(simd.splat(terms[term].0), simd.load(&lines[term][index]), total);
        }
        *vector = simd.store(total);
    }
    for (index, total) in rest.iter_mut().enumerate() {
        *total = terms.iter().fold(*total, |sum, (factor, line)| sum + factor * line[done + index]);
    }
}

kernel! {
    /// `products[i] = line(i) · vector`.
    fn dots<'a>(simd, products: &mut [f64], vector: &[f64], line: impl Fn(usize) -> &'a [f64]) {
        for (index, product) in products.iter_mut().enumerate() {
            *product = dot(simd, line(index), vector);
        }
    }
}

kernel! {
    /// `products[i] = Σ factor · line(i)[position]`, over the `(position, factor)` in `terms`.
    /// If the lines are too many for the caches, it asks for later ones ahead of time.
    fn sparse_dots<'a>(
        simd,
        products: &mut [f64],
        terms: &[(usize, f64)],
        is_uncached: bool,
        line: impl Fn(usize) -> &'a [f64],
    ) {
        // One line in each lane: their reads are independent, so memory fetches them together.
        let count = products.len();
        for (group, products) in products.chunks_mut(LANES).enumerate() {
            let (first, last) = (group * LANES, products.len() - 1);
            for later in (first + LANES..count.min(first + 2 * LANES)).filter(|_| is_uncached).map(&line) {
                terms.iter().for_each(|&(position, _)| simd.prefetch(&later[position], 0));
            }
            let length = line(first).len();
            let mut lines = [&[][..]; LANES];
            lines.iter_mut().enumerate().for_each(|(lane, slot)| *slot = &line(first + lane.min(last))[..length]);
            let mut sums = simd.splat(0.0);
            for &(position, factor) in terms {
                let mut entries = [0.0; LANES];
                entries.iter_mut().zip(&lines).for_each(|(entry, line)| *entry = line[position]);
                sums = simd.mul_add(simd.splat(factor), simd.load(&entries), sums);
            }
            products.iter_mut().zip(simd.store(sums)).for_each(|(product, sum)| *product = sum);
        }
    }
}

kernel! {
    /// `sum += Σ factor · line`, over the `(factor, line)` that `term` gives for `0..count`.
    fn add_lines<'a>(simd, sum: &mut [f64], count: usize, term: impl Fn(usize) -> (f64, &'a [f64])) {
        // Four lines at a time, so that `sum` is read and written a quarter as often.
        let whole = count - count % 4;
        for at in (0..whole).step_by(4) {
            add_multiples(simd, sum, [term(at), term(at + 1), term(at + 2), term(at + 3)]);
        }
        for at in whole..count {
            add_multiples(simd, sum, [term(at)]);
        }
    }
}

kernel! {
    /// `sum += Σ factor · line` and `squares[i] = line · line`, over the `(factor, line)` that `term`
    /// gives for each `i`.
    fn add_and_square<'a>(
        simd,
        sum: &mut [f64],
        squares: &mut [f64],
        term: impl Fn(usize) -> (f64, &'a [f64]),
    ) {
        let (vectors, rest) = sum.as_chunks_mut::<LANES>();
        for (index, square) in squares.iter_mut().enumerate() {
            let (factor, line) = term(index);
            let (entries, last_entries) = line.as_chunks();
            let (mut total, mut other) = (simd.splat(0.0), simd.splat(0.0));
            for (vector, entries) in vectors.iter_mut().zip(entries) {
                simd.prefetch(&entries[0], AHEAD);
                let entries = simd.load(entries);
                *vector = simd.store(simd.mul_add(simd.splat(factor), entries, simd.load(vector)));
                (total, other) = (other, simd.mul_add(entries, entries, total));
            }
            last_entries.iter().take(1).for_each(|entry| simd.prefetch(entry, AHEAD));
            *square = simd.sum(simd.add(total, other));
            for (sum, entry) in rest.iter_mut().zip(last_entries) {
                (*sum, *square) = (*sum + factor * entry, *square + entry * entry);
            }
        }
    }
}

kernel! {
    /// Calls `found(i)`, in order, wherever `signs[i] · (values[i] + step · rates[i]) < 0`.
    /// The slices hold whole tiles.
    fn find_crossings(
        simd,
        signs: &[f64],
        values: &[f64],
        rates: &[f64],
        step: f64,
        found: &mut impl FnMut(usize),
    ) {
        let step = simd.splat(step);
        let groups = signs.chunks(64).zip(values.chunks(64)).zip(rates.chunks(64));
        for (group, ((signs, values), rates)) in groups.enumerate() {
            // One word of flags for 64 rows keeps the unpredictable branches few.
            let mut crossed = 0_u64;
            let vectors = signs.as_chunks().0.iter().zip(values.as_chunks().0).zip(rates.as_chunks().0);
            for (index, ((sign, value), rate)) in vectors.enumerate() {
                let moved = simd.mul_add(step, simd.load(rate), simd.load(value));
                let flags = simd.negative_lanes(simd.mul(simd.load(sign), moved));
                crossed |= u64::from(flags) << (index * LANES);
            }
            for_each_bit(crossed, &mut |bit| found(group * 64 + bit));
        }
    }
}

kernel! {
    /// Appends to `found`, in order, every `i` with `sign(i) · values[i] < limit + spread · norms[i]`.
    /// Without `norms`, that term is left out.
    fn find_margins_below(
        simd,
        signs: &[impl Copy + Into<f64>],
        values: &[f64],
        limit: f64,
        norms: Option<(f64, &[f64])>,
        found: &mut Vec<usize>,
    ) {
        let (spread, norms) = norms.unwrap_or((0.0, values));
        let (less_limit, less_spread) = (simd.splat(-limit), simd.splat(-spread));
        let whole = values.len() - values.len() % 64;
        for first in (0..whole).step_by(64) {
            let (signs, values, norms) = (&signs[first..][..64], &values[first..][..64], &norms[first..][..64]);
            let mut below = 0_u64;
            let vectors = signs.as_chunks::<LANES>().0.iter().zip(values.as_chunks().0).zip(norms.as_chunks().0);
            for (index, ((signs, value), norm)) in vectors.enumerate() {
                let mut sign = [0.0; LANES];
                sign.iter_mut().zip(signs).for_each(|(sign, &side)| *sign = side.into());
                let less = simd.mul_add(less_spread, simd.load(norm), less_limit);
                let flags = simd.negative_lanes(simd.mul_add(simd.load(&sign), simd.load(value), less));
                below |= u64::from(flags) << (index * LANES);
            }
            for_each_bit(below, &mut |bit| found.push(first + bit));
        }
        found.extend((whole..values.len()).filter(|&i| signs[i].into() * values[i] < limit + spread * norms[i]));
    }
}

kernel! {
    /// `Σ (values[i] + step · rates[i] − origin[i])²`. The slices hold whole tiles.
    fn squared_distance(simd, origin: &[f64], values: &[f64], rates: &[f64], step: f64) -> f64 {
        let (step, minus_one, mut sum) = (simd.splat(step), simd.splat(-1.0), simd.splat(0.0));
        let vectors = origin.as_chunks().0.iter().zip(values.as_chunks().0).zip(rates.as_chunks().0);
        for ((origin, value), rate) in vectors {
            let moved = simd.mul_add(step, simd.load(rate), simd.load(value));
            let distance = simd.mul_add(minus_one, simd.load(origin), moved);
            sum = simd.mul_add(distance, distance, sum);
        }
        simd.sum(sum)
    }
}
