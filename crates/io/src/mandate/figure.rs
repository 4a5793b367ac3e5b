//! The numbers that a mandate states, each with its unit, for the search for slips.

use starr_driver::Risk;

/// What a number counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// The sum of the weights, which the other shares are relative to.
    Budget,
    /// A bound on one asset's share of the wealth.
    Weight,
    /// A bound on the share of several assets.
    Group,
    /// How far one asset's weight is from 0, or from the benchmark's.
    Distance,
    /// A sum of absolute weights.
    Exposure,
    /// A sum of absolute trades.
    Turnover,
    /// A share of the wealth that is held now.
    Holding,
    /// A weight in the benchmark.
    Benchmark,
    /// An expected return for one row.
    Mean,
    /// The CVaR of a series: the problem's own, unless one is given.
    Risk(Option<Risk>),
    /// A confidence level.
    Level,
    /// A cost for each unit traded.
    Cost,
    /// A number of assets.
    Count,
    /// A number of rows.
    Rows,
}

/// Which of a key's numbers is meant.
#[derive(Clone, Debug, PartialEq)]
pub enum Part {
    Whole,
    Asset(usize),
    /// A side of the limit with this name.
    Limit(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    pub key: &'static str,
    pub part: Part,
    pub unit: Unit,
    pub value: f64,
    pub is_from_file: bool,
}
