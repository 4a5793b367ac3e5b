//! One scale on which portfolios and bounds are compared, whatever the objective.
//!
//! A *score* is the objective, signed so that more is better. For the ratio, a portfolio that does
//! not beat `rf` scores its excess return, which is at most 0, and a riskless one scores infinity.

use crate::rounds::vertex::{Vertex, own_z};
use crate::tolerance::PRUNING;
use crate::{Basis, Objective, Portfolio};
use starr_cvar::{Instance, Tradeoff};

/// The best that is known to be allowed.
#[derive(Clone, Debug)]
pub struct Incumbent {
    pub score: f64,
    /// What a gap in the score is relative to.
    pub size: f64,
    /// Checked on the whole table. `None` if the score is only approached, along a ray.
    pub portfolio: Option<Portfolio>,
    /// Ranges within which every portfolio keeps to the counts, and which reach the score.
    pub ranges: Vec<(f64, f64)>,
    pub basis: Option<Basis>,
}

impl Incumbent {
    /// The relative distance to a ceiling.
    pub fn gap(&self, ceiling: f64) -> f64 {
        if ceiling <= self.score { 0.0 } else { (ceiling - self.score) / self.size }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Scale<'a> {
    pub goal: &'a Instance<'a>,
    /// The gap within which a node is not worth exploring.
    pub tolerance: f64,
    /// A `z` beyond the best ratio, and a bound on `v(z)` there that is below 0.
    pub beyond: Option<(f64, f64)>,
}

impl Scale<'_> {
    pub fn objective(&self) -> Objective {
        self.goal.problem().objective()
    }

    /// The `z` at which to solve nodes while this is the score to beat.
    pub fn z(&self, best: Option<&Incumbent>) -> f64 {
        own_z(self.objective()).unwrap_or(best.map_or(0.0, |best| best.score.max(0.0)))
    }

    pub fn score(&self, vertex: &Vertex) -> f64 {
        let is_endless =
            if own_z(self.objective()).is_some() { vertex.is_ray } else { vertex.is_riskless() };
        if is_endless { f64::INFINITY } else { vertex.score(self.objective()) }
    }

    /// What a gap at this vertex is relative to, as in its certificate.
    pub fn size(&self, vertex: &Vertex) -> f64 {
        let score = self.score(vertex);
        match own_z(self.objective()) {
            None if score > 0.0 => score,
            z => {
                let least =
                    self.goal.least_objective(Tradeoff::at(z.unwrap_or(0.0)), &vertex.weights);
                self.objective_at(score).abs().max(least)
            }
        }
    }

    /// A score as the objective's own value.
    pub fn objective_at(&self, score: f64) -> f64 {
        match self.objective() {
            Objective::MaxRatio => score,
            Objective::MinCvar => -score,
            _ => score + self.goal.problem().rf(),
        }
    }

    pub fn is_pruned(&self, ceiling: f64, best: Option<&Incumbent>) -> bool {
        ceiling == f64::NEG_INFINITY || best.is_some_and(|best| best.gap(ceiling) <= self.tolerance)
    }

    /// `v(z)` within `max_cvar` is at most this, if the Lagrangian of `tradeoff` is at most `bound`.
    /// Any excess of the tradeoff over Q(z) is the cap's price.
    pub fn value_bound(&self, z: f64, tradeoff: Tradeoff, bound: f64) -> f64 {
        let cap_price = if z.is_finite() { tradeoff.z() - z } else { 0.0 };
        let value_of_cap =
            if cap_price > 0.0 { cap_price * self.goal.terms().max_cvar } else { 0.0 };
        bound - tradeoff.value(self.goal.problem().rf(), 0.0) + value_of_cap
    }

    /// The most that a portfolio can score if `v(z)` is at most `value`. `usual` is the size of an
    /// excess return there.
    pub fn ceiling(&self, z: f64, value: f64, usual: f64) -> f64 {
        if value.is_nan() {
            return f64::INFINITY;
        }
        if own_z(self.objective()).is_some() {
            return value;
        }
        if value <= PRUNING * usual {
            // So small a surplus is the certificate's gap for the ratio.
            return if z > 0.0 { z * (1.0 + value.max(0.0) / usual) } else { value.min(0.0) };
        }
        // v is convex, so it reaches zero no later than the chord to a point beyond the best ratio.
        match self.beyond {
            Some((far_z, far_value)) if far_z > z => z + (far_z - z) * value / (value - far_value),
            _ => f64::INFINITY,
        }
    }
}
