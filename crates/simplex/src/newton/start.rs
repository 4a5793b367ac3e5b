//! The whole start: the barrier method, on excerpts of a long table or else on all rows, and then
//! a basis.

use super::crossover::{self, Handover};
use super::goal::Goal;
use super::long;
use super::run::{Halt, Origin, run};
use super::sifting::WorkingSet;
use super::task::Task;
use crate::engine::{Lp, NearBasis};
use crate::monitor::Monitor;

pub enum Ending {
    /// With each risk's multiplier.
    Near(NearBasis, Vec<f64>),
    Interrupted,
    Failed,
}

/// `values` is the simplex's point, which says how large the columns are and which are in use.
pub fn approach(lp: &Lp, goal: &Goal, values: Vec<f64>, monitor: &mut dyn Monitor) -> Ending {
    let task = Task::new(lp, goal);
    let set = WorkingSet::new(&task, values);
    let found = match long::approach(&task, set.clone(), monitor) {
        Err(Halt::Lost) if !goal.only_by_excerpts => on_all_rows(&task, set, monitor),
        found => found,
    };
    match found {
        Ok(Handover { basis, multipliers }) => Ending::Near(basis, multipliers),
        Err(Halt::Interrupted) => Ending::Interrupted,
        Err(Halt::Lost) => Ending::Failed,
    }
}

fn on_all_rows(
    task: &Task,
    mut set: WorkingSet,
    monitor: &mut dyn Monitor,
) -> Result<Handover, Halt> {
    let barrier = run(task, &mut set, Origin::Cold, |_| false, monitor)?;
    crossover::hand_over(barrier).ok_or(Halt::Lost)
}
