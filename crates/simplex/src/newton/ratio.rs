//! Dinkelbach's method inside the barrier method: the price of the divisor follows the ratio.
//!
//! The price itself stays, and the costs are weighted by its inverse. That disturbs no pair.

use super::goal::Role;
use super::point::InteriorPoint;
use super::task::TermKind;

/// One step aims for a price within these multiples of the last.
const LEAST_CHANGE: f64 = 0.5;
const MOST_CHANGE: f64 = 10.0;

/// The barrier hides a share of the divisor, and so of the best ratio. The price runs ahead of the
/// point's own ratio by what of that share is above this. Near the optimum it must not: where the
/// ratio ties along a line, a price above it leads to the near end, at which every row ties.
const SMALL_SHARE: f64 = 0.007;

/// The price that is handed on is this far below the ratio at least, for the same reason.
const MARGIN: f64 = 1e-6;

/// The goal's divisor at the current point.
#[derive(Clone, Copy, Debug)]
pub struct Divisor {
    /// Its place among the terms.
    pub term: usize,
    /// Its multiplier, for a unit weight on the costs.
    pub price: f64,
    /// The point's own ratio, unless the divisor is not positive.
    pub ratio: Option<f64>,
    /// What it then adds to the objective.
    pub worth: Option<f64>,
    hidden_share: f64,
}

impl Divisor {
    pub fn of(point: &InteriorPoint) -> Option<Self> {
        point.task.terms.iter().enumerate().find_map(|(index, term)| {
            let TermKind::Risk { role: Role::Divisor, block, scale, .. } = term.kind else {
                return None;
            };
            let multiplier = point.terms[index].multiplier;
            let totals = point.blocks[block].totals;
            let value = term.level(&point.values) + scale * totals.shortfall;
            let price = point.by_block(point.terms.iter().map(|term| term.multiplier))[block];
            let hidden = scale * (totals.gap / price - (totals.slack_shortfall - totals.shortfall));
            Some(Self {
                term: index,
                price: multiplier / point.cost_weight,
                ratio: (value > 0.0).then(|| -point.cost() / value),
                worth: (value > 0.0).then_some(multiplier * value),
                hidden_share: hidden / value,
            })
        })
    }

    /// Aims the next step at a better price.
    pub fn follow(&self, point: &mut InteriorPoint) {
        if let Some(ratio) = self.ratio {
            let ahead = ratio * (1.0 + (self.hidden_share - SMALL_SHARE).max(0.0));
            let price = ahead.max(LEAST_CHANGE * self.price).min(MOST_CHANGE * self.price);
            point.aimed_cost_weight = point.terms[self.term].multiplier / price;
        }
    }

    /// Whether the price is within `accuracy` of the ratio, relatively, or there is none to follow.
    pub fn is_settled(&self, accuracy: f64) -> bool {
        self.ratio.is_none_or(|ratio| (ratio / self.price - 1.0).abs() <= accuracy)
    }

    pub fn final_price(&self) -> f64 {
        let below = self.ratio.filter(|&ratio| ratio > 0.0).map(|ratio| (1.0 - MARGIN) * ratio);
        below.map_or(self.price, |below| below.min(self.price))
    }
}
