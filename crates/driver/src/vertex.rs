//! What one Q(z) gives: a portfolio, or a direction in which to grow one.

use crate::tolerance::{NOISE, RISKLESS};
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

impl Vertex {
    pub fn portfolio(instance: &Instance, weights: Vec<f64>, mean: f64, cvar: f64) -> Self {
        let gross: f64 = weights.iter().map(|weight| weight.abs()).sum();
        let (excess, noise) = (mean - instance.problem().rf(), NOISE * instance.unit() * gross);
        Self { weights, is_ray: false, excess, cvar, noise }
    }

    pub fn ray(instance: &Instance, weights: Vec<f64>, mean: f64, cvar: f64) -> Self {
        Self { is_ray: true, excess: mean, ..Self::portfolio(instance, weights, mean, cvar) }
    }

    /// `f − z · g`.
    pub fn value(&self, z: f64) -> f64 {
        if z.is_finite() { self.excess - z * self.cvar } else { -self.cvar }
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

    /// What the figures gain for each unit of [`towards`](Self::towards).
    pub fn rates_towards(&self, other: &Self) -> (f64, f64) {
        let own = f64::from(!other.is_ray);
        (other.excess - own * self.excess, other.cvar - own * self.cvar)
    }

    /// The portfolio `step` of the way to another, or `step` units along a ray. Since CVaR and
    /// costs are convex, its true figures are at least as good as these.
    pub fn towards(&self, other: &Self, step: f64) -> Self {
        let (own, (excess, cvar)) = (f64::from(!other.is_ray), self.rates_towards(other));
        let weights = self
            .weights
            .iter()
            .zip(&other.weights)
            .map(|(from, to)| from + step * (to - own * from));
        Self {
            weights: weights.collect(),
            is_ray: self.is_ray,
            excess: self.excess + step * excess,
            cvar: self.cvar + step * cvar,
            noise: self.noise + step * other.noise,
        }
    }
}
