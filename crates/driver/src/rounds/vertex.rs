//! What one Q(z) gives: a portfolio, or a direction in which to grow one.

use crate::tolerance::{NOISE, RISKLESS};
use crate::{Objective, Portfolio};
use starr_cvar::Instance;

#[derive(Clone, Debug)]
pub struct Vertex {
    pub weights: Vec<f64>,
    /// Whether `weights` is a direction. Its figures are then what each unit of it adds.
    pub is_ray: bool,
    /// `f`: the mean less `rf`.
    pub excess: f64,
    /// `g`.
    pub cvar: f64,
    /// The size of the rounding in those two.
    pub noise: f64,
}

/// The `z` whose Q(z) is the objective, unless that is the ratio.
pub fn own_z(objective: Objective) -> Option<f64> {
    match objective {
        Objective::MinCvar => Some(f64::INFINITY),
        Objective::MaxReturn => Some(0.0),
        Objective::Utility { risk_aversion } => Some(risk_aversion),
        _ => None,
    }
}

impl Vertex {
    pub fn portfolio(instance: &Instance, weights: Vec<f64>, mean: f64, cvar: f64) -> Self {
        let gross: f64 = weights.iter().map(|weight| weight.abs()).sum();
        let excess = mean - instance.problem().rf();
        Self { weights, is_ray: false, excess, cvar, noise: NOISE * instance.unit() * gross }
    }

    pub fn measured(instance: &Instance, portfolio: &Portfolio) -> Self {
        Self::portfolio(instance, portfolio.weights.clone(), portfolio.mean, portfolio.cvar)
    }

    pub fn ray(instance: &Instance, weights: Vec<f64>, mean: f64, cvar: f64) -> Self {
        Self { is_ray: true, excess: mean, ..Self::portfolio(instance, weights, mean, cvar) }
    }

    /// `f − z · g`.
    pub fn value(&self, z: f64) -> f64 {
        if z.is_finite() { self.excess - z * self.cvar } else { -self.cvar }
    }

    /// Ranks portfolios by an objective. Those without a ratio rank below any that has one.
    pub fn score(&self, objective: Objective) -> f64 {
        match own_z(objective) {
            Some(z) => self.value(z),
            None => self.ratio().unwrap_or(self.excess.min(0.0)),
        }
    }

    pub fn gains(&self) -> bool {
        self.excess > self.noise
    }

    pub fn is_riskless(&self) -> bool {
        self.gains() && self.cvar <= RISKLESS * self.excess
    }

    /// `f / g`, if both are positive.
    pub fn ratio(&self) -> Option<f64> {
        (self.gains() && !self.is_riskless()).then(|| self.excess / self.cvar)
    }

    /// What `f` and `g` gain for each unit of [`towards`](Self::towards).
    pub fn rates_towards(&self, other: &Self) -> (f64, f64) {
        if other.is_ray {
            (other.excess, other.cvar)
        } else {
            (other.excess - self.excess, other.cvar - self.cvar)
        }
    }

    /// The portfolio `step` of the way to another, or `step` units along a ray. Since CVaR and
    /// costs are convex, its true figures are at least as good as these.
    pub fn towards(&self, other: &Self, step: f64) -> Self {
        let moved = |from: f64, to: f64| from + step * if other.is_ray { to } else { to - from };
        let weights = self.weights.iter().zip(&other.weights);
        Self {
            weights: weights.map(|(&from, &to)| moved(from, to)).collect(),
            is_ray: self.is_ray,
            excess: moved(self.excess, other.excess),
            cvar: moved(self.cvar, other.cvar),
            noise: self.noise + step * other.noise,
        }
    }
}
