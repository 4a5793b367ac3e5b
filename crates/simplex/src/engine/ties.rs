//! Proving an optimum at which far more priced rows tie than the core has.
//!
//! The simplex gives each tied row outside the core none of its price or all of it, and can pivot
//! for a very long time to find a choice that proves a point it reached long ago. But a tied row may
//! take any share of its price. So keep the shares that a smooth method found, and leave to the
//! core only the small remainder.

use super::lp::Lp;
use crate::basis::Basis;

/// What the Newton start hands to the simplex.
#[derive(Clone, Debug)]
pub struct NearBasis {
    /// Its values are scaled.
    pub basis: Basis,
    /// The rows that it marks tight, the surest first. There may be more than the core can take.
    pub tight_rows: Vec<usize>,
    /// If the optimum is degenerate, each row that ties and its share of its price, in order.
    pub ties: Vec<(usize, f64)>,
}

/// For each block, `(row, multiplier)` for those of the `ties` that `is_free(block, row)` accepts.
pub fn multipliers(
    lp: &Lp,
    ties: &[(usize, f64)],
    is_free: impl Fn(usize, usize) -> bool,
) -> Vec<Vec<(usize, f64)>> {
    let mut multipliers = vec![Vec::new(); lp.blocks.len()];
    for &(stacked_row, share) in ties {
        let (index, row) = lp.locate(stacked_row);
        let block = &lp.blocks[index];
        if block.price > 0.0 && is_free(index, row) {
            multipliers[index].push((row, share * block.price * block.weight(row)));
        }
    }
    multipliers
}
