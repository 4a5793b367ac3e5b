//! The loss against a benchmark: each scenario's loss, shifted by the benchmark's return.

use super::loss::Loss;
use super::series::{Carry, Minorant, Rows, Series};
use super::table::Table;
use super::tail::TailScenario;

#[derive(Debug)]
pub struct Active;

impl Series for Active {
    fn values(&self, table: &Table, mut losses: Vec<f64>) -> Vec<f64> {
        for (loss, benchmark) in losses.iter_mut().zip(table.benchmark().into_iter().flatten()) {
            *loss += benchmark;
        }
        losses
    }

    fn rows(&self, table: &Table) -> Rows {
        Rows { shift: table.benchmark().map(Into::into), ..Loss.rows(table) }
    }

    fn minorant(&self, table: &Table, stress: &[TailScenario], _: &[Carry]) -> Minorant {
        let stressed = |returns: &[f64]| stress.iter().map(|s| s.weight * returns[s.row]).sum();
        let constant = table.benchmark().map_or(0.0, stressed);
        Minorant { constant, ..Loss.minorant(table, stress, &[]) }
    }
}
