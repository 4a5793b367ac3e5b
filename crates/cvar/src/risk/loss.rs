//! The loss itself.

use super::series::{Carry, Minorant, Rows, Series};
use super::table::Table;
use super::tail::TailScenario;

#[derive(Debug)]
pub struct Loss;

impl Series for Loss {
    fn values(&self, _: &Table, losses: Vec<f64>) -> Vec<f64> {
        losses
    }

    fn rows(&self, _: &Table) -> Rows {
        Rows { on_cost: 1.0, ..Rows::default() }
    }

    fn minorant(&self, table: &Table, stress: &[TailScenario], _: &[Carry]) -> Minorant {
        let weights: Vec<_> = stress.iter().map(|each| (each.row, each.weight)).collect();
        Minorant { returns: table.combine_rows(&weights), on_cost: 1.0, constant: 0.0 }
    }
}
