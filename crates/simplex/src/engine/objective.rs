//! The objective of the current phase, and its gradient on the current linear piece.

use super::larger;
use super::lp::Lp;
use super::point::Point;
use super::sides::Sides;
use crate::tolerance::OPTIMALITY;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Phase {
    /// Phase 1: the sum of infeasibilities. Priced rows are never infeasible and play no part.
    #[default]
    Feasibility,
    /// Phase 2: the model's own objective.
    Optimality,
}

#[derive(Clone, Debug, Default)]
pub struct Objective {
    pub phase: Phase,
    /// NaN in phase 1.
    pub value: f64,
    /// One entry for each column. Pivots keep only those of the working set up to date.
    pub gradient: Vec<f64>,
    /// The price of shortfall in this phase.
    pub price: f64,
    /// The least slope, for each unit of length, that counts as a descent.
    pub tolerance: f64,
}

impl Objective {
    pub fn feasibility(lp: &Lp, point: &Point) -> Self {
        let mut objective = Self {
            phase: Phase::Feasibility,
            value: f64::NAN,
            gradient: vec![0.0; lp.columns()],
            price: 0.0,
            tolerance: OPTIMALITY,
        };
        objective.follow_breaches(lp, point, 0..lp.columns());
        objective
    }

    pub fn optimality(lp: &Lp, point: &Point, sides: &mut Sides) -> Self {
        let mut gradient = lp.costs.clone();
        // The two parts can cancel, so the rounding in their sum follows the larger of them.
        let mut size = gradient.iter().fold(0.0, |size: f64, cost| larger(cost.abs(), size));
        if lp.price > 0.0 {
            let short_sum = sides.short_sum(lp);
            for (slope, link) in gradient.iter_mut().zip(&lp.links) {
                let relief = lp.price * link.factor * short_sum[link.source];
                *slope -= relief;
                size = larger(relief.abs(), size);
            }
        }
        let value = gradient.iter().zip(point.values()).map(|(slope, value)| slope * value).sum();
        Self {
            phase: Phase::Optimality,
            value,
            gradient,
            price: lp.price,
            tolerance: OPTIMALITY * size,
        }
    }

    /// Recomputes phase 1's gradient in some columns.
    pub fn follow_breaches(
        &mut self,
        lp: &Lp,
        point: &Point,
        columns: impl Iterator<Item = usize> + Clone,
    ) {
        for column in columns.clone() {
            self.gradient[column] = point.columns[column].breach(point.rounding());
        }
        for (index, row) in point.rows.iter().enumerate() {
            let breach = row.breach(point.rounding());
            if breach != 0.0 {
                columns.clone().for_each(|c| self.gradient[c] += breach * lp.rows.at(index, c));
            }
        }
    }
}
