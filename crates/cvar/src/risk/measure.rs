//! A risk measure: the CVaR of one series at one confidence level.

use super::active::Active;
use super::deviation::Deviation;
use super::drawdown::Drawdown;
use super::loss::Loss;
use super::series::{Minorant, Rows, Series};
use super::table::Table;
use super::tail::Tail;
use crate::Risk;

#[derive(Clone, Debug)]
pub struct Measure {
    pub series: &'static dyn Series,
    pub rows: Rows,
    pub tail_mass: f64,
}

impl Measure {
    pub fn new(table: &Table, risk: Risk, beta: f64) -> Self {
        let series: &dyn Series = match risk {
            Risk::Loss => &Loss,
            Risk::Active => &Active,
            Risk::Deviation => &Deviation,
            Risk::Drawdown => &Drawdown,
        };
        Self { series, rows: series.rows(table), tail_mass: table.tail_mass(beta) }
    }

    pub fn cvar(&self, table: &Table, losses: &[f64]) -> f64 {
        Tail::of(table, &self.series.values(table, losses.to_vec()), self.tail_mass).cvar
    }

    /// The minorant that is exact at the portfolio with these values and this tail.
    pub fn minorant_at(&self, table: &Table, values: &[f64], tail: &Tail) -> Minorant {
        self.series.minorant(table, &tail.scenarios, &self.series.carries(values))
    }
}
