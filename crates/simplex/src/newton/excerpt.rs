//! Some rows of a block that stand for all: a sample, or a band around zero.

use crate::basis::Side;
use crate::engine::Block;

/// The band reaches this many standard errors of the sample's activities to either side.
const REACH: f64 = 3.0;

/// The sample has at least this many rows on its thinner side, and this many for each variable.
/// Its optimum would otherwise fit the noise.
const LEAST_TAIL: f64 = 25.0;
const LEAST_TAIL_PER_VARIABLE: f64 = 2.0;

/// The sample and the band together have at most this share of the rows, or they gain too little.
const MOST_SHARE: f64 = 0.6;

/// The fractional part of the golden ratio. Its multiples never fall in step with a period in the rows.
const GOLDEN: f64 = 0.618_033_988_749_895;

/// Some of a block's rows, which stand for all. Each is a `(row, weight)`, and they rise.
#[derive(Clone, Debug)]
pub struct Excerpt {
    pub rows: Vec<(usize, f64)>,
    /// Those that are left out and taken to be short. The others left out are taken to be clear.
    pub short_rows: Vec<(usize, f64)>,
}

/// The sizes of a block's excerpts.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub sample: usize,
    pub band: usize,
}

impl Sizes {
    /// For `rows` of which a share `tail` is short, unless they are too few.
    ///
    /// A sample of s rows leaves `√(variables · tail · (1 − tail) / s)` of all rows within one standard
    /// error on each side. The two sizes add up to the least when the band is twice the sample.
    pub fn new(rows: usize, tail: f64, variables: usize) -> Option<Self> {
        let (rows, variables) = (rows as f64, variables as f64);
        let doubt = REACH * rows * (variables * tail * (1.0 - tail)).sqrt();
        let least_tail = LEAST_TAIL.max(LEAST_TAIL_PER_VARIABLE * variables);
        let sample = doubt.powf(2.0 / 3.0).max(least_tail / tail.min(1.0 - tail));
        let band = 2.0 * doubt / sample.sqrt();
        (sample + band <= MOST_SHARE * rows)
            .then_some(Self { sample: sample as usize, band: band as usize })
    }
}

/// How many of a block's `rows` the Newton start takes in its sample and its band together, unless
/// it takes them all. A share `tail` of them is short.
#[doc(hidden)]
pub fn excerpt_rows(rows: usize, tail: f64, variables: usize) -> Option<usize> {
    Sizes::new(rows, tail, variables).map(|sizes| sizes.sample + sizes.band)
}

impl Excerpt {
    /// All rows that have weight.
    pub fn whole(block: &Block) -> Self {
        let rows = (0..block.len()).map(|row| (row, block.weight(row)));
        Self { rows: rows.filter(|&(_, weight)| weight > 0.0).collect(), short_rows: Vec::new() }
    }

    /// The weight of the rows that take part.
    pub fn weight(&self) -> f64 {
        total(&self.rows)
    }

    /// The weight of those that are taken to be short.
    pub fn short_weight(&self) -> f64 {
        total(&self.short_rows)
    }

    pub fn indices(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|&(row, _)| row)
    }

    /// One row from each of `count` stretches of equal weight, which takes the weight of all.
    pub fn sample(&self, count: usize) -> Self {
        let stretch = self.weight() / count as f64;
        let mut rows: Vec<(usize, f64)> = Vec::with_capacity(count);
        let mut place = 0;
        let mut passed = self.rows[0].1;
        let mut offset = 0.0;
        for draw in 0..count {
            let target = stretch * (draw as f64 + offset);
            offset += if offset < 1.0 - GOLDEN { GOLDEN } else { GOLDEN - 1.0 };
            while passed <= target && place + 1 < self.rows.len() {
                place += 1;
                passed += self.rows[place].1;
            }
            match rows.last_mut() {
                Some((row, weight)) if *row == self.rows[place].0 => *weight += stretch,
                _ => rows.push((self.rows[place].0, stretch)),
            }
        }
        Self { rows, short_rows: Vec::new() }
    }

    /// The least of the rows' `activities` that has a share `tail` of the weight at or below it.
    pub fn quantile(&self, activities: &[f64], tail: f64) -> f64 {
        let weights = self.rows.iter().map(|&(_, weight)| weight);
        let mut rows: Vec<_> = activities.iter().copied().zip(weights).collect();
        rows.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut left = tail * self.weight();
        let reaches = |&(_, weight): &(f64, f64)| {
            left -= weight;
            left <= 0.0
        };
        rows.into_iter().find(reaches).map_or(0.0, |(activity, _)| activity)
    }

    /// The rows that are tight by their `sides`.
    pub fn band(&self, sides: &[Side]) -> Self {
        let rows_on = |wanted: Side| {
            self.rows.iter().zip(sides).filter(|row| *row.1 == wanted).map(|row| *row.0).collect()
        };
        Self { rows: rows_on(Side::Tight), short_rows: rows_on(Side::Short) }
    }
}

/// The side of each row by its margin. The `count` nearest to zero are [`Side::Tight`].
pub fn sides(margins: &[f64], count: usize) -> Vec<Side> {
    // Numbers without a sign are in the order of their bits, which compare faster.
    let mut distances: Vec<u64> = margins.iter().map(|margin| margin.abs().to_bits()).collect();
    let rank = count.min(distances.len() - 1);
    let radius = f64::from_bits(*distances.select_nth_unstable(rank).1);
    let side = |&margin: &f64| {
        if margin < -radius {
            Side::Short
        } else if margin > radius {
            Side::Clear
        } else {
            Side::Tight
        }
    };
    margins.iter().map(side).collect()
}

fn total(rows: &[(usize, f64)]) -> f64 {
    rows.iter().map(|&(_, weight)| weight).sum()
}
