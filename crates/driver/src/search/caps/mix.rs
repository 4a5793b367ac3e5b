//! The vertices found so far, and their best mix within the caps: the master problem.

use crate::rounds::abort::Abort;
use crate::rounds::vertex::Vertex;
use crate::tolerance::CAP_SLACK;
use starr_cvar::Tradeoff;
use starr_simplex::{Column, Model, Outcome, Solver};

/// Beyond this many vertices, the oldest are forgotten between searches. They were found at other
/// prices, and only slow the master down.
const MOST_KEPT: usize = 64;

/// A column scaled down further would drop out of the row that makes the shares sum to 1.
const SMALLEST_SCALE: f64 = 1e-7;

/// A cap on the CVaR of one measure.
#[derive(Clone, Copy, Debug)]
pub struct Cap {
    pub measure: usize,
    pub max: f64,
}

impl Cap {
    /// How far a portfolio is over the cap, or how fast a ray goes over it.
    pub fn excess(&self, vertex: &Vertex) -> f64 {
        let risk = vertex.risk(self.measure);
        if !vertex.is_ray {
            risk - self.max
        } else if risk.abs() <= CAP_SLACK * vertex.noise {
            0.0
        } else {
            risk
        }
    }

    pub fn is_met_by(&self, vertex: &Vertex) -> bool {
        self.excess(vertex) <= CAP_SLACK * vertex.noise
    }
}

#[derive(Clone, Debug)]
pub struct Mix {
    pub vertex: Vertex,
    /// Its objective, less what it pays for any excess over the caps.
    pub value: f64,
    /// The price of each cap at which no vertex so far beats the mix.
    pub prices: Vec<f64>,
    /// The prices at which its vertices were found, mixed in the same shares. If each CVaR is about
    /// linear in the prices, the vertex there lies on the caps: this is the secant method.
    pub secant: Option<Vec<f64>>,
}

pub enum Master {
    Best(Mix),
    /// A mix of rays that gains and stays within the caps.
    Ray(Vertex),
    NoneWithinCaps,
}

#[derive(Clone, Debug, Default)]
pub struct Pool {
    entries: Vec<Entry>,
}

#[derive(Clone, Debug)]
struct Entry {
    vertex: Vertex,
    /// The caps' prices at which it was optimal, if that was under the present objective.
    prices: Option<Vec<f64>>,
}

impl Pool {
    pub fn add(&mut self, vertex: Vertex, prices: Option<&[f64]>) {
        self.entries.push(Entry { vertex, prices: prices.map(<[f64]>::to_vec) });
    }

    pub fn retain(&mut self, keep: impl Fn(&Vertex) -> bool) {
        self.entries.retain(|entry| keep(&entry.vertex));
    }

    /// Starts on another objective.
    pub fn begin_search(&mut self) {
        self.entries.drain(..self.entries.len().saturating_sub(MOST_KEPT));
        for entry in &mut self.entries {
            entry.prices = None;
        }
    }

    pub fn last_portfolio(&self) -> Option<&Vertex> {
        self.entries.iter().map(|entry| &entry.vertex).rfind(|vertex| !vertex.is_ray)
    }

    /// The best mix. With a `region`, each cap may be broken at the highest price there, and room
    /// under it earns the lowest. The mix's prices then stay within the region.
    pub fn best_mix(
        &self,
        objective: Tradeoff,
        caps: &[Cap],
        region: Option<&[(f64, f64)]>,
    ) -> Result<Master, Abort> {
        let Some(last) = self.last_portfolio() else { return Ok(Master::NoneWithinCaps) };
        // Near the end the values agree to many digits, so they are counted from one of them.
        let origin = last.worth(objective);
        let model = self.model(objective, origin, caps, region);
        let mut solver = Solver::new(model).map_err(|_| Abort::Imprecise)?;
        match solver.solve() {
            Outcome::Optimal => {
                let shares = self.shares(&solver.values());
                let duals = solver.row_duals();
                Ok(Master::Best(Mix {
                    vertex: self.combine(&shares),
                    value: origin - solver.objective(),
                    prices: duals[..caps.len()].iter().map(|dual| (-dual).max(0.0)).collect(),
                    secant: self.secant(&shares, &duals[..caps.len()]),
                }))
            }
            Outcome::Unbounded => {
                Ok(Master::Ray(self.combine(&self.shares(&solver.ray().ok_or(Abort::Imprecise)?))))
            }
            Outcome::Infeasible => Ok(Master::NoneWithinCaps),
            _ => Err(Abort::Imprecise),
        }
    }

    /// One column for each vertex's share, one row for each cap, and one for the portfolios' shares
    /// to sum to 1.
    fn model(
        &self,
        objective: Tradeoff,
        origin: f64,
        caps: &[Cap],
        region: Option<&[(f64, f64)]>,
    ) -> Model<'static> {
        let mut model = Model::new();
        let scale = self.scale();
        let vertices = || self.entries.iter().map(|entry| &entry.vertex).enumerate();
        for (_, vertex) in vertices() {
            let gain = vertex.worth(objective) - if vertex.is_ray { 0.0 } else { origin };
            model.add_column(Column::new(-gain * scale(vertex), 0.0, f64::INFINITY));
        }
        for (index, cap) in caps.iter().enumerate() {
            let mut entries: Vec<_> =
                vertices().map(|(at, vertex)| (at, cap.excess(vertex) * scale(vertex))).collect();
            if let Some(&(lowest, highest)) = region.map(|region| &region[index]) {
                // In units of the row's own entries, so that its scaling is not upset.
                let unit =
                    entries.iter().fold(f64::MIN_POSITIVE, |max, entry| entry.1.abs().max(max));
                for (price, entry) in [(highest, -unit), (lowest, unit)] {
                    entries.push((
                        model.add_column(Column::new(-price * entry, 0.0, f64::INFINITY)),
                        entry,
                    ));
                }
            }
            model.add_row(f64::NEG_INFINITY, 0.0, entries);
        }
        let portfolios = vertices().filter(|(_, vertex)| !vertex.is_ray);
        model.add_row(1.0, 1.0, portfolios.map(|(at, vertex)| (at, scale(vertex))));
        model
    }

    /// What a vertex's column is multiplied by. One with positions a million times the others' would
    /// otherwise set the master's tolerances.
    fn scale(&self) -> impl Fn(&Vertex) -> f64 {
        let least =
            self.entries.iter().map(|entry| entry.vertex.noise).fold(f64::INFINITY, f64::min);
        move |vertex| {
            if vertex.noise > 0.0 {
                least.max(SMALLEST_SCALE * vertex.noise) / vertex.noise
            } else {
                1.0
            }
        }
    }

    fn shares(&self, values: &[f64]) -> Vec<f64> {
        let scale = self.scale();
        self.entries.iter().zip(values).map(|(entry, value)| value * scale(&entry.vertex)).collect()
    }

    fn used<'p>(&'p self, shares: &'p [f64]) -> impl Iterator<Item = (f64, &'p Entry)> + Clone {
        shares.iter().copied().zip(&self.entries).filter(|&(share, _)| share > 0.0)
    }

    fn combine(&self, shares: &[f64]) -> Vertex {
        Vertex::combination(self.used(shares).map(|(share, entry)| (share, &entry.vertex)))
    }

    fn secant(&self, shares: &[f64], duals: &[f64]) -> Option<Vec<f64>> {
        let mut secant = vec![0.0; duals.len()];
        for (share, entry) in self.used(shares) {
            for (sum, price) in secant.iter_mut().zip(entry.prices.as_ref()?) {
                *sum += share * price;
            }
        }
        // The mix says nothing of how far a slack cap's price should fall.
        let is_blind = secant.iter().zip(duals).any(|(&price, &dual)| price > 0.0 && dual == 0.0);
        (!is_blind).then_some(secant)
    }
}
