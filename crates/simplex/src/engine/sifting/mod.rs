//! Sifting: which rows and columns the next pivots work on.
//!
//! A priced row far from zero stays on its side, where it is a constant part of the gradient, so
//! the pivots need only a *band* of the nearest rows. Likewise they need only the columns that are
//! basic or nearly worth entering. Both are guesses that affect speed alone: a verdict comes only
//! after all rows have been scanned and all columns priced.
//!
//! Sifting ends. The band shrinks, and columns are dropped, only when the objective is the best so
//! far, which finitely many vertices allow only finitely often; and whenever a scan finds misplaced
//! rows without such progress, the band doubles.
//!
//! The constants were measured on the benchmark's markets. The times vary little around them.

mod columns;
mod rows;

pub use columns::ColumnSifter;
pub use rows::{Fate, RowSifter};

use super::objective::{Objective, Phase};

/// The best value that an objective has had.
#[derive(Clone, Copy, Debug, Default)]
struct Record(Option<f64>);

impl Record {
    /// Whether `objective` is a new best, which it then becomes.
    fn is_broken_by(&mut self, objective: &Objective) -> bool {
        let is_broken = objective.phase == Phase::Optimality
            && self.0.is_none_or(|best| objective.value < best - objective.tolerance);
        if is_broken {
            self.0 = Some(objective.value);
        }
        is_broken
    }
}
