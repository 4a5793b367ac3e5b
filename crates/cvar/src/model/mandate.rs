//! The constraints and views of an investor, as stated.

use super::risk::RiskLimit;
use std::collections::BTreeMap;

/// What portfolios are allowed, what trading costs, and any views on returns.
///
/// The default is long only and fully invested. Assets are given by their column, from 0. A bound
/// that is infinite, or 1e20 or beyond, is no bound. A later call replaces an earlier one for the
/// same setting, and values are checked when the problem is solved.
#[derive(Clone, Debug, PartialEq)]
pub struct Mandate {
    /// The least and the largest.
    pub(crate) budget: (f64, f64),
    pub(crate) min_weight: f64,
    pub(crate) max_weight: f64,
    pub(crate) max_gross: f64,
    pub(crate) max_long: f64,
    pub(crate) max_short: f64,
    pub(crate) max_active_weight: f64,
    pub(crate) max_turnover: f64,
    pub(crate) max_assets: Option<usize>,
    pub(crate) min_position: f64,
    pub(crate) min_return: f64,
    pub(crate) max_cvar: f64,
    /// To buy and to sell, here and in `costs`.
    pub(crate) cost: (f64, f64),
    pub(crate) horizon: f64,
    pub(crate) bounds: BTreeMap<usize, (f64, f64)>,
    pub(crate) costs: BTreeMap<usize, (f64, f64)>,
    pub(crate) holdings: Option<Vec<f64>>,
    pub(crate) benchmark: Option<Vec<f64>>,
    pub(crate) expected_returns: BTreeMap<usize, f64>,
    pub(crate) limits: Vec<Limit>,
    pub(crate) risk_limits: Vec<RiskLimit>,
}

impl Default for Mandate {
    fn default() -> Self {
        Self {
            budget: (1.0, 1.0),
            min_weight: 0.0,
            max_weight: f64::INFINITY,
            max_gross: f64::INFINITY,
            max_long: f64::INFINITY,
            max_short: f64::INFINITY,
            max_active_weight: f64::INFINITY,
            max_turnover: f64::INFINITY,
            max_assets: None,
            min_position: 0.0,
            min_return: f64::NEG_INFINITY,
            max_cvar: f64::INFINITY,
            cost: (0.0, 0.0),
            horizon: 1.0,
            bounds: BTreeMap::new(),
            costs: BTreeMap::new(),
            holdings: None,
            benchmark: None,
            expected_returns: BTreeMap::new(),
            limits: Vec::new(),
            risk_limits: Vec::new(),
        }
    }
}

impl Mandate {
    /// Long only and fully invested.
    pub fn new() -> Self {
        Self::default()
    }

    /// What the weights sum to: 1 by default, and 0 for market neutral.
    pub fn budget(self, budget: f64) -> Self {
        self.budget_range(budget, budget)
    }

    /// A range for the sum of the weights. What is left over is cash that earns nothing.
    pub fn budget_range(self, min: f64, max: f64) -> Self {
        Self { budget: (min, max), ..self }
    }

    /// The least weight of every asset: 0 by default, and negative to allow shorts.
    pub fn min_weight(self, min_weight: f64) -> Self {
        Self { min_weight, ..self }
    }

    /// The largest weight of every asset.
    pub fn max_weight(self, max_weight: f64) -> Self {
        Self { max_weight, ..self }
    }

    /// Bounds for one asset, in place of the common ones.
    pub fn bounds(mut self, asset: usize, min: f64, max: f64) -> Self {
        self.bounds.insert(asset, (min, max));
        self
    }

    /// The largest sum of absolute weights: 1.6 for a 130/30 portfolio.
    pub fn max_gross(self, max_gross: f64) -> Self {
        Self { max_gross, ..self }
    }

    /// The largest sum of the positive weights.
    pub fn max_long(self, max_long: f64) -> Self {
        Self { max_long, ..self }
    }

    /// The largest sum of the negative weights, as a positive number.
    pub fn max_short(self, max_short: f64) -> Self {
        Self { max_short, ..self }
    }

    /// How far any weight may be from the [`benchmark`](Self::benchmark)'s.
    pub fn max_active_weight(self, max_active_weight: f64) -> Self {
        Self { max_active_weight, ..self }
    }

    /// The largest sum of absolute differences from the holdings.
    pub fn max_turnover(self, max_turnover: f64) -> Self {
        Self { max_turnover, ..self }
    }

    /// How many weights may differ from 0. This makes the solve a search among selections of assets.
    pub fn max_assets(self, count: usize) -> Self {
        Self { max_assets: Some(count), ..self }
    }

    /// The least size of a position, long or short, that is held at all. This too makes the solve a search.
    pub fn min_position(self, min_position: f64) -> Self {
        Self { min_position, ..self }
    }

    /// The least mean, after costs.
    pub fn min_return(self, min_return: f64) -> Self {
        Self { min_return, ..self }
    }

    /// The largest CVaR.
    pub fn max_cvar(self, max_cvar: f64) -> Self {
        Self { max_cvar, ..self }
    }

    /// The cost of trading one unit of any asset, as a return for one period.
    pub fn cost(self, cost: f64) -> Self {
        self.buy_sell_cost(cost, cost)
    }

    /// Like [`cost`](Self::cost), with one rate to buy and another to sell.
    pub fn buy_sell_cost(self, buy: f64, sell: f64) -> Self {
        Self { cost: (buy, sell), ..self }
    }

    /// The cost for one asset, in place of the common one.
    pub fn asset_cost(self, asset: usize, cost: f64) -> Self {
        self.asset_buy_sell_cost(asset, cost, cost)
    }

    /// The costs to buy and to sell one asset, in place of the common ones.
    pub fn asset_buy_sell_cost(mut self, asset: usize, buy: f64, sell: f64) -> Self {
        self.costs.insert(asset, (buy, sell));
        self
    }

    /// The number of rows over which a trade pays for itself: 1 by default. The fit charges each
    /// row that share of the trading costs.
    pub fn horizon(self, rows: f64) -> Self {
        Self { horizon: rows, ..self }
    }

    /// The weights held now, one for each asset, from which turnover and costs are counted.
    pub fn holdings(self, holdings: &[f64]) -> Self {
        Self { holdings: Some(holdings.to_vec()), ..self }
    }

    /// The benchmark, as one weight for each asset. One that cannot be stated so goes with the
    /// [scenarios](crate::Scenarios::with_benchmark).
    pub fn benchmark(self, weights: &[f64]) -> Self {
        Self { benchmark: Some(weights.to_vec()), ..self }
    }

    /// One asset's expected return, in place of its mean over the scenarios. CVaR is not affected.
    pub fn expected_return(mut self, asset: usize, expected_return: f64) -> Self {
        self.expected_returns.insert(asset, expected_return);
        self
    }

    /// Adds a limit on a group or on any linear function of the weights.
    pub fn limit(mut self, limit: Limit) -> Self {
        self.limits.push(limit);
        self
    }

    /// Adds a cap on another CVaR than the objective's.
    pub fn risk_limit(mut self, limit: RiskLimit) -> Self {
        self.risk_limits.push(limit);
        self
    }
}

/// `min ≤ Σ coefficient · weight ≤ max`, under a name that messages will use.
#[derive(Clone, Debug, PartialEq)]
pub struct Limit {
    pub(crate) name: String,
    pub(crate) coefficients: BTreeMap<usize, f64>,
    pub(crate) min: f64,
    pub(crate) max: f64,
    pub(crate) max_assets: Option<usize>,
}

impl Limit {
    /// A limit on the total weight of some assets.
    pub fn group(name: impl Into<String>, assets: impl IntoIterator<Item = usize>) -> Self {
        Self::linear(name, assets.into_iter().map(|asset| (asset, 1.0)))
    }

    /// A limit with an `(asset, coefficient)` for each asset in it. If an asset is listed twice,
    /// the later coefficient counts.
    pub fn linear(
        name: impl Into<String>,
        coefficients: impl IntoIterator<Item = (usize, f64)>,
    ) -> Self {
        let coefficients = coefficients.into_iter().collect();
        Self {
            name: name.into(),
            coefficients,
            min: f64::NEG_INFINITY,
            max: f64::INFINITY,
            max_assets: None,
        }
    }

    /// The least value allowed.
    pub fn min(self, min: f64) -> Self {
        Self { min, ..self }
    }

    /// The largest value allowed.
    pub fn max(self, max: f64) -> Self {
        Self { max, ..self }
    }

    /// How many of its assets, those whose coefficient is not 0, may be held.
    pub fn max_assets(self, count: usize) -> Self {
        Self { max_assets: Some(count), ..self }
    }
}
