//! Watching and stopping a solve.

/// A column, a row or a priced row, by its index in the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    /// A column.
    Column(usize),
    /// A row with bounds.
    Row(usize),
    /// A priced row.
    Priced(usize),
}

/// One step of the simplex method.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pivot {
    /// What was released.
    pub entering: Variable,
    /// What stopped the step. It is `entering` itself when that reached a bound of its own.
    pub leaving: Variable,
    /// How far `entering` moved.
    pub step: f64,
    /// The objective afterwards, or NaN in phase 1. While sifting it takes the rows outside the
    /// working set to be on the side where they were last seen.
    pub objective: f64,
    /// How many priced rows the step carried across zero.
    pub side_changes: usize,
    /// The number of basic columns afterwards.
    pub core_size: usize,
    /// Whether the point stayed where it was.
    pub degenerate: bool,
}

/// Hooks into [`Solver::solve_with`](crate::Solver::solve_with), for limits, progress and traces.
pub trait Monitor {
    /// Asked before each pivot, with whether phase 1 is over. `false` ends the solve as interrupted.
    fn proceed(&mut self, _feasible: bool) -> bool {
        true
    }

    /// Told after each pivot.
    fn pivoted(&mut self, _pivot: &Pivot) {}
}

impl Monitor for () {}
