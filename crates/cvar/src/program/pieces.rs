//! A weight as a sum of linear pieces.
//!
//! Gross exposure puts a kink in a weight at 0; costs and turnover put one at its holding. The
//! weight is then the sum of up to three LP columns, one for each stretch between kinks, which
//! share the asset's column of returns. The *main* piece is the stretch nearest to 0 and has the
//! weight's own values; the others are steps away from it, so they are 0 when unused. Nothing
//! forces pieces to fill in order, but filling them out of order only overstates the absolute
//! values, so it never helps.

use crate::Terms;
use crate::tolerance::SNAP;
use std::ops::Range;

pub const MOST_PIECES: usize = 3;

#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub asset: usize,
    /// The stretch of weights that it covers.
    pub from: f64,
    pub to: f64,
    /// The weight at which the piece's value is 0.
    pub origin: f64,
    pub is_main: bool,
}

impl Piece {
    pub fn bounds(&self) -> (f64, f64) {
        (self.from - self.origin, self.to - self.origin)
    }

    /// Its value when the pieces fill in order.
    pub fn value_at(&self, weight: f64) -> f64 {
        weight.clamp(self.from, self.to) - self.origin
    }

    /// The slope of `|weight − kink|` on this stretch.
    pub fn slope_from(&self, kink: f64) -> f64 {
        if self.from >= kink { 1.0 } else { -1.0 }
    }

    /// What `|weight − kink|` has beyond the slopes times the pieces' values.
    pub fn offset_from(&self, kink: f64) -> f64 {
        if self.is_main { -self.slope_from(kink) * kink } else { 0.0 }
    }
}

/// Every asset's pieces, in order. They are the LP's first columns.
#[derive(Clone, Debug)]
pub struct Pieces {
    pub all: Vec<Piece>,
    starts: Vec<usize>,
}

impl Pieces {
    pub fn new(terms: &Terms) -> Self {
        let assets = terms.lower.len();
        let (mut all, mut starts) = (Vec::with_capacity(assets), Vec::with_capacity(assets + 1));
        let mut ends = Vec::with_capacity(MOST_PIECES + 1);
        for asset in 0..assets {
            let (lower, upper) = (terms.lower[asset], terms.upper[asset]);
            let at_zero = terms.max_gross.is_finite().then_some(0.0);
            let at_holding = terms.counts_trades(asset).then_some(terms.holdings[asset]);
            ends.clear();
            ends.extend(
                at_zero.into_iter().chain(at_holding).filter(|&kink| lower < kink && kink < upper),
            );
            ends.sort_by(f64::total_cmp);
            ends.dedup();
            ends.insert(0, lower);
            ends.push(upper);
            let main = ends[1..ends.len() - 1].iter().filter(|&&kink| kink <= 0.0).count();
            starts.push(all.len());
            all.extend(ends.windows(2).enumerate().map(|(index, stretch)| {
                let (from, to, is_main) = (stretch[0], stretch[1], index == main);
                let origin = if is_main {
                    0.0
                } else if index > main {
                    from
                } else {
                    to
                };
                Piece { asset, from, to, origin, is_main }
            }));
        }
        starts.push(all.len());
        Self { all, starts }
    }

    /// The columns of each asset.
    pub fn by_asset(&self) -> impl Iterator<Item = Range<usize>> {
        self.starts.windows(2).map(|pair| pair[0]..pair[1])
    }

    pub fn of(&self, asset: usize) -> Range<usize> {
        self.starts[asset]..self.starts[asset + 1]
    }

    /// Adds up the pieces of each asset.
    pub fn sum(&self, values: &[f64]) -> Vec<f64> {
        self.by_asset().map(|columns| values[columns].iter().sum()).collect()
    }
}

impl Terms {
    pub(super) fn counts_trades(&self, asset: usize) -> bool {
        self.max_turnover.is_finite() || self.costs[asset] > 0.0
    }

    /// Removes rounding from weights: each is put within its bounds, and exactly on a bound, its
    /// holding or zero if it is that near.
    pub(crate) fn snap(&self, weights: &mut [f64], size: f64) {
        for (asset, weight) in weights.iter_mut().enumerate() {
            let (lower, upper) = (self.lower[asset], self.upper[asset]);
            let marks = [lower, upper, 0.0, self.holdings[asset]];
            let mark = marks.into_iter().find(|mark| (mark - *weight).abs() <= SNAP * size);
            *weight = mark.unwrap_or(*weight).clamp(lower, upper);
        }
    }
}
