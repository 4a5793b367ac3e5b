//! The Lagrangian bound under counts and least positions.
//!
//! The Lagrangian is a sum of one term for each asset, so it can be maximised over just the allowed
//! selections: an open asset is either at 0 or gains something by being held, and only as many gains
//! count as there is room for. Any multipliers give a valid bound on any node.

use super::lagrangian::{Lagrangian, Reach};
use crate::model::selection::Selection;
use crate::{Instance, Multipliers};

/// What some multipliers prove about the portfolios of one [`Selection`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ceiling {
    /// None of them has a larger value of the multipliers' tradeoff, `max_cvar` aside.
    pub value: f64,
    /// `(loss, asset)`: one that holds this open asset is at least so much lower still.
    pub losses: Vec<(f64, usize)>,
    /// `(gain, asset)` for the open assets that would gain by being held.
    pub gains: Vec<(f64, usize)>,
}

impl Instance<'_> {
    /// `weights` only tell the scale of the problem. `None` if the multipliers prove nothing.
    #[doc(hidden)]
    pub fn ceiling(
        &self,
        multipliers: &Multipliers,
        selection: &Selection,
        weights: &[f64],
    ) -> Option<Ceiling> {
        let reach = self.reach(multipliers, self.position_size(weights));
        Lagrangian::new(self, multipliers, None)?.ceiling(selection, reach)
    }
}

impl Lagrangian<'_> {
    pub(super) fn ceiling(&self, selection: &Selection, reach: Reach) -> Option<Ceiling> {
        let mut value = self.constant()?;
        let has_least = selection.has_least_position();
        let mut gains = Vec::new();
        let mut losses = Vec::new();
        for (asset, &range) in selection.ranges().iter().enumerate() {
            if !selection.is_open(asset) {
                value += self.largest_term(asset, range, reach);
                continue;
            }
            let out = self.term(asset, 0.0);
            value += out;
            if range.0 == 0.0 && !has_least && self.slope(asset, 0.0, 1.0) <= 0.0 {
                // Most assets by far: holding any of it only loses.
                continue;
            }
            let ranges = selection.ways_to_hold(asset).map(|way| selection.range_under(asset, way));
            let held = ranges
                .map(|range| self.largest_term(asset, range, reach))
                .fold(f64::NEG_INFINITY, f64::max);
            if held > out {
                gains.push((held - out, asset));
            } else if held < out {
                losses.push((out - held, asset));
            }
        }
        let gain = selection.largest_gain(gains.clone());
        Some(Ceiling { value: value + gain, losses, gains })
    }
}
