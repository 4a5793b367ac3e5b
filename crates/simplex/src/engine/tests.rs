//! The one test that has to know when the engine splits a pass over threads.

use super::tableau::pass_work;
use crate::model::{Column, Model};
use crate::monitor::{Monitor, Pivot};
use crate::outcome::Outcome;
use crate::parallel::is_split;
use crate::solver::Solver;

const ROWS: usize = 130;
const COLUMNS: usize = 1000;

/// Keeps every pivot's step, and counts those whose pass over the tableau was split.
#[derive(Default)]
struct Trace {
    steps: Vec<u64>,
    split_passes: usize,
}

impl Monitor for Trace {
    fn pivoted(&mut self, pivot: &Pivot) {
        self.steps.push(pivot.step.to_bits());
        // Without priced rows no column is sifted, so the tableau is as wide as the model.
        self.split_passes += usize::from(is_split(true, pass_work(COLUMNS, pivot.core_size)));
    }
}

/// Solves a dense LP whose rows are all equations, so that its core grows to take them all.
fn solve_on(threads: usize) -> (Trace, Vec<f64>) {
    let scatter = |index: usize| (index as f64).powi(2).sin();
    let mut model = Model::new();
    for column in 0..COLUMNS {
        model.add_column(Column::new(2.0 + scatter(column), 0.0, f64::INFINITY));
    }
    for row in 1..=ROWS {
        let entries = (0..COLUMNS).map(|column| (column, scatter(row * COLUMNS + column)));
        model.add_row(1.0, 1.0, entries);
    }
    let mut solver = Solver::new(model).unwrap();
    let mut trace = Trace::default();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    assert_eq!(pool.install(|| solver.solve_with(&mut trace)), Outcome::Optimal);
    (trace, [solver.values(), solver.row_duals()].concat())
}

#[test]
fn a_tableau_split_over_threads_gives_the_same_bits() {
    let (serial, serial_answer) = solve_on(1);
    let (split, split_answer) = solve_on(3);
    assert_eq!(serial.split_passes, 0);
    assert!(split.split_passes > 50, "only {} passes were split", split.split_passes);
    assert_eq!(serial.steps, split.steps);
    assert_eq!(serial_answer, split_answer);
}
