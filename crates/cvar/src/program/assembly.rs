//! The LP's columns and rows. With `x` the pieces of the weights and `a` the VaR level, Q(z) is
//!
//! ```text
//! minimise    z · (a + Σ_j p_j · max(0, −d_j·x − a) / (1 − β)) + (1 + z) · cost(x) − μ·x
//! subject to  the mandate's rows and bounds
//! ```
//!
//! Each scenario is a priced row `d_j·x + a ≥ 0`, whose shortfall is the paper's `u_j`. Trading
//! costs are the same in every scenario, so they stay outside the rows and simply add to CVaR.

use super::pieces::{Piece, Pieces};
use crate::risk::products::largest;
use crate::{ConstraintKind, Instance, Tradeoff};
use starr_simplex::{Column, Model};

impl Instance<'_> {
    /// The model with no objective and no scenario yet.
    pub(super) fn model<'m>(&self, pieces: &Pieces, with_scenarios: bool) -> Model<'m> {
        let mut model = Model::new();
        for piece in &pieces.all {
            let (lower, upper) = piece.bounds();
            let column = Column::new(0.0, lower, upper);
            model.add_column(if with_scenarios {
                column.with_matrix_column(piece.asset)
            } else {
                column
            });
        }
        model.add_column(
            Column::new(0.0, f64::NEG_INFINITY, f64::INFINITY).with_constant_entry(1.0),
        );
        for kind in self.terms.rows() {
            let (min, max) = self.row_bounds(pieces, kind, self.terms.range(kind));
            // Only the floor may be set later, so other rows without bounds can stay empty.
            let is_used = min.is_finite() || max.is_finite() || kind == ConstraintKind::Return;
            let columns = if is_used { &pieces.all[..] } else { &[] };
            model.add_row(
                min,
                max,
                columns.iter().map(|piece| self.entry(kind, piece)).enumerate(),
            );
        }
        model
    }

    pub(super) fn piece_cost(&self, piece: &Piece, tradeoff: Tradeoff) -> f64 {
        let Tradeoff { on_mean, on_cvar } = tradeoff;
        (on_mean + on_cvar) * self.cost_slope(piece) - on_mean * self.expected_returns[piece.asset]
    }

    /// The trading cost that the pieces' slopes leave out.
    pub(super) fn fixed_cost(&self, pieces: &Pieces) -> f64 {
        let (costs, holdings) = (&self.terms.costs, &self.terms.holdings);
        pieces
            .all
            .iter()
            .map(|piece| costs[piece.asset] * piece.offset_from(holdings[piece.asset]))
            .sum()
    }

    /// A row's bounds, less the part of its value that does not depend on the pieces.
    pub(super) fn row_bounds(
        &self,
        pieces: &Pieces,
        kind: ConstraintKind,
        (min, max): (f64, f64),
    ) -> (f64, f64) {
        let offset = match kind {
            ConstraintKind::Turnover => pieces
                .all
                .iter()
                .map(|piece| piece.offset_from(self.terms.holdings[piece.asset]))
                .sum(),
            ConstraintKind::Return => -self.fixed_cost(pieces),
            _ => 0.0,
        };
        (min - offset, max - offset)
    }

    /// The size of a row's largest entry, which makes multipliers of different rows comparable.
    pub(crate) fn largest_entry(&self, kind: ConstraintKind) -> f64 {
        let size = match kind {
            ConstraintKind::Return => largest(&self.expected_returns) + largest(&self.terms.costs),
            ConstraintKind::Limit(index) => largest(&self.terms.limits[index].coefficients),
            _ => 1.0,
        };
        if size > 0.0 { size } else { 1.0 }
    }

    fn entry(&self, kind: ConstraintKind, piece: &Piece) -> f64 {
        match kind {
            ConstraintKind::Budget => 1.0,
            ConstraintKind::Gross => piece.slope_from(0.0),
            ConstraintKind::Turnover => piece.slope_from(self.terms.holdings[piece.asset]),
            ConstraintKind::Return => self.expected_returns[piece.asset] - self.cost_slope(piece),
            ConstraintKind::Limit(index) => self.terms.limits[index].coefficients[piece.asset],
            ConstraintKind::Weight(_) | ConstraintKind::Cvar => 0.0,
        }
    }

    fn cost_slope(&self, piece: &Piece) -> f64 {
        self.terms.costs[piece.asset] * piece.slope_from(self.terms.holdings[piece.asset])
    }
}
