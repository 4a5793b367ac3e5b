//! A weight as a sum of linear pieces.
//!
//! A limit on exposure puts a kink in a weight at 0; costs and turnover put one at its holding. The
//! weight is then the sum of up to three LP columns, one for each stretch between kinks, which
//! share the asset's column of returns. The *main* piece is the stretch nearest to 0 and has the
//! weight's own values; the others are steps away from it, so they are 0 when unused. Nothing
//! forces pieces to fill in order, but filling them out of order only overstates the absolute
//! values, so it never helps.

use crate::{ConstraintKind, Terms};
use std::cmp::Ordering;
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

    /// The slope of the trading cost on this stretch.
    pub fn cost_slope(&self, terms: &Terms) -> f64 {
        let direction = self.slope_from(terms.holdings[self.asset]);
        direction * terms.trading_cost(self.asset, direction)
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
        let exposures = [ConstraintKind::Gross, ConstraintKind::Long, ConstraintKind::Short];
        let at_zero = exposures.into_iter().any(|kind| terms.max(kind).is_finite()).then_some(0.0);
        let mut all = Vec::with_capacity(assets);
        let mut starts = Vec::with_capacity(assets + 1);
        let mut ends = Vec::with_capacity(MOST_PIECES + 1);
        for asset in 0..assets {
            let (lower, upper) = terms.weight_range(asset);
            let at_holding = counts_trades(terms, asset).then_some(terms.holdings[asset]);
            let kinks = at_zero.into_iter().chain(at_holding);
            ends.clear();
            ends.extend(kinks.filter(|&kink| lower < kink && kink < upper));
            ends.sort_by(f64::total_cmp);
            ends.dedup();
            let main = ends.iter().filter(|&&kink| kink <= 0.0).count();
            ends.insert(0, lower);
            ends.push(upper);
            starts.push(all.len());
            for (index, stretch) in ends.windows(2).enumerate() {
                let origin = match index.cmp(&main) {
                    Ordering::Less => stretch[1],
                    Ordering::Equal => 0.0,
                    Ordering::Greater => stretch[0],
                };
                let is_main = index == main;
                all.push(Piece { asset, from: stretch[0], to: stretch[1], origin, is_main });
            }
        }
        starts.push(all.len());
        Self { all, starts }
    }

    /// The columns of each asset.
    pub fn by_asset(&self) -> impl Iterator<Item = Range<usize>> {
        self.starts.windows(2).map(|pair| pair[0]..pair[1])
    }

    /// Each of an asset's columns, with the bounds that keep its weight from `min` to `max`. That
    /// range may be narrower than the asset's own, or wider.
    pub fn bounds_within(
        &self,
        asset: usize,
        min: f64,
        max: f64,
    ) -> impl Iterator<Item = (usize, f64, f64)> {
        let columns = self.starts[asset]..self.starts[asset + 1];
        columns.clone().map(move |column| {
            let mut piece = self.all[column];
            if column == columns.start {
                piece.from = f64::NEG_INFINITY;
            }
            if column + 1 == columns.end {
                piece.to = f64::INFINITY;
            }
            (column, piece.value_at(min), piece.value_at(max))
        })
    }

    /// Adds up the pieces of each asset.
    pub fn sum(&self, values: &[f64]) -> Vec<f64> {
        self.by_asset().map(|columns| values[columns].iter().sum()).collect()
    }

    /// The turnover that the pieces' slopes leave out.
    pub fn fixed_turnover(&self, terms: &Terms) -> f64 {
        self.offset(terms, |piece| piece.slope_from(terms.holdings[piece.asset]))
    }

    /// The trading cost that the pieces' slopes leave out.
    pub fn fixed_cost(&self, terms: &Terms) -> f64 {
        self.offset(terms, |piece| piece.cost_slope(terms))
    }

    /// On the main piece, a function that is 0 at the holding is `slope · (weight − holding)`.
    fn offset(&self, terms: &Terms, slope: impl Fn(&Piece) -> f64) -> f64 {
        let main = self.all.iter().filter(|piece| piece.is_main);
        main.map(|piece| -slope(piece) * terms.holdings[piece.asset]).sum()
    }
}

/// Whether anything depends on how far an asset is traded.
pub fn counts_trades(terms: &Terms, asset: usize) -> bool {
    terms.max(ConstraintKind::Turnover).is_finite() || terms.has_cost(asset)
}
