//! The LP's columns and rows. With `x` the pieces of the weights and `a` the VaR level, Q(z) is
//!
//! ```text
//! minimise    z · (a + Σ_j p_j · max(0, −d_j·x − a) / (1 − β)) + (1 + z) · cost(x) − μ·x
//! subject to  the mandate's rows and bounds
//! ```
//!
//! Each scenario is a priced row `d_j·x + a ≥ 0`, whose shortfall is the paper's `u_j`. Trading
//! costs are the same in every scenario, so they stay outside the rows and simply add to CVaR. Each
//! risk limit adds a term like the first, at a price of its own: see [`block`](super::block).

use super::block::{Assembler, Block, Sample};
use super::pieces::{Piece, Pieces};
use crate::tolerance::CANCELLED;
use crate::{ConstraintKind, Error, Instance};
use starr_simplex::{Column, Model};

/// Which scenarios an LP has.
#[derive(Clone, Debug)]
pub enum Scope {
    Whole,
    Sample(Sample),
    /// None: only the mandate's rows and bounds.
    Mandate,
}

/// The model with no objective yet. `starts` has the starts of each block's spans, if it has any.
pub fn assemble<'a>(
    instance: &'a Instance<'a>,
    pieces: &Pieces,
    scope: &Scope,
    starts: &[Vec<usize>],
) -> Result<(Model<'a>, Vec<Block>), Error> {
    let mut model = Model::new();
    let has_scenarios = !matches!(scope, Scope::Mandate);
    for piece in &pieces.all {
        let (lower, upper) = piece.bounds();
        let column = Column::new(0.0, lower, upper);
        model.add_column(if has_scenarios {
            column.with_matrix_column(piece.asset)
        } else {
            column
        });
    }
    for kind in instance.terms.rows() {
        let (min, max) = row_bounds(instance, pieces, kind, instance.terms.range(kind));
        // Only the floor may be set later, so other rows without bounds can stay empty.
        let is_used = min.is_finite() || max.is_finite() || kind == ConstraintKind::Return;
        let columns = if is_used { &pieces.all[..] } else { &[] };
        model.add_row(
            min,
            max,
            columns.iter().map(|piece| entry(instance, kind, piece)).enumerate(),
        );
    }
    let sample = if let Scope::Sample(sample) = scope { Some(sample) } else { None };
    let mut assembler = Assembler { model: &mut model, instance, pieces, sample };
    let measures = if has_scenarios { instance.measures.len() } else { 0 };
    let add = |index| assembler.add(index, starts.get(index).map_or(&[], Vec::as_slice));
    let blocks = (0..measures).map(add).collect::<Result<_, _>>()?;
    Ok((model, blocks))
}

/// A row's bounds, less the part of its value that does not depend on the pieces.
pub fn row_bounds(
    instance: &Instance,
    pieces: &Pieces,
    kind: ConstraintKind,
    (min, max): (f64, f64),
) -> (f64, f64) {
    let offset = match kind {
        _ if min.is_infinite() && max.is_infinite() => 0.0,
        ConstraintKind::Turnover => pieces.fixed_turnover(&instance.terms),
        ConstraintKind::Return => -pieces.fixed_cost(&instance.terms) - instance.hurdle,
        _ => 0.0,
    };
    // A turnover limit that just allows selling everything must leave 0, and not a trace of either sign.
    let net = |bound: f64| {
        if (bound - offset).abs() <= CANCELLED * offset.abs() { 0.0 } else { bound - offset }
    };
    (net(min), net(max))
}

fn entry(instance: &Instance, kind: ConstraintKind, piece: &Piece) -> f64 {
    let terms = &instance.terms;
    match kind {
        ConstraintKind::Budget => 1.0,
        ConstraintKind::Gross => piece.slope_from(0.0),
        ConstraintKind::Long => piece.slope_from(0.0).max(0.0),
        ConstraintKind::Short => piece.slope_from(0.0).min(0.0),
        ConstraintKind::Turnover => piece.slope_from(terms.holdings[piece.asset]),
        ConstraintKind::Return => instance.expected_returns[piece.asset] - piece.cost_slope(terms),
        ConstraintKind::Limit(index) => terms.limits[index].coefficients[piece.asset],
        _ => 0.0,
    }
}
