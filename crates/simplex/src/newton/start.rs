//! The whole start: the barrier method on one working set after another, and then a basis.

use super::barrier::Barrier;
use super::goal::Goal;
use super::layout::Layout;
use super::point::InteriorPoint;
use super::progress::Progress;
use super::sifting::WorkingSet;
use super::task::{Task, UsedBlock};
use super::{crossover, snapshot};
use crate::engine::{Lp, NearBasis};
use crate::monitor::Monitor;
use crate::tolerance::LARGEST_START;

/// Columns that are all near zero are taken to be this share of their bounds at the optimum.
const SHARE_OF_BOUNDS: f64 = 0.25;

pub enum Ending {
    /// With each risk's multiplier.
    Near(NearBasis, Vec<f64>),
    Interrupted,
    Failed,
}

/// `values` is the simplex's point, which says how large the columns are and which are in use.
pub fn approach(lp: &Lp, goal: &Goal, values: Vec<f64>, monitor: &mut dyn Monitor) -> Ending {
    let task = Task::new(lp, goal);
    let has_rows = |block: &UsedBlock| block.tail.is_finite();
    if task.variables.is_empty() || task.blocks.is_empty() || !task.blocks.iter().all(has_rows) {
        return Ending::Failed;
    }
    let mut set = WorkingSet::new(&task, values);
    loop {
        let layout = Layout::new(&task, set.variables.clone());
        let size = typical_size(lp, &layout, &set.values);
        let mut barrier = Barrier::new(InteriorPoint::new(&task, layout, set.values.clone(), size));
        let mut has_priced = false;
        set = loop {
            let goes_on = monitor.proceed(false);
            if monitor.wants_snapshot() {
                monitor.snapshot(&snapshot::of(&barrier.point));
            }
            if !goes_on {
                return Ending::Interrupted;
            }
            barrier.step();
            let progress = barrier.progress;
            // A method that is lost for want of columns has multipliers that point to them.
            if progress >= Progress::Done || (progress == Progress::Rough && !has_priced) {
                has_priced = true;
                if let Some(improved) = set.improved(&barrier) {
                    break improved;
                }
            }
            match progress {
                Progress::Far | Progress::Rough => {}
                Progress::Done | Progress::Degenerate => return hand_over(barrier),
                Progress::Lost => return Ending::Failed,
            }
        };
    }
}

fn hand_over(mut barrier: Barrier) -> Ending {
    if barrier.progress == Progress::Degenerate {
        barrier.mend_multipliers();
    }
    let multipliers = crossover::multipliers(&barrier);
    // Where no point meets the caps, the multipliers run off to infinity, and may come back negative.
    let is_price = |multiplier: &f64| (0.0..LARGEST_START).contains(multiplier);
    if !multipliers.iter().all(is_price) || !barrier.point.values.iter().all(|it| it.is_finite()) {
        return Ending::Failed;
    }
    Ending::Near(crossover::basis(&barrier), multipliers)
}

/// How large a working variable would be if all took an equal part.
fn typical_size(lp: &Lp, layout: &Layout, values: &[f64]) -> f64 {
    let count = layout.variables.len() as f64;
    let mut sum = 0.0;
    let mut allowed = 0.0;
    for (_, piece) in &layout.pieces {
        let bounds = lp.column_bounds[piece.column];
        sum += values[piece.column].abs();
        // Scaling has brought the sum of the columns near 1, if anything gives it a size.
        allowed += (SHARE_OF_BOUNDS * (bounds.upper - bounds.lower)).min(1.0 / count);
    }
    sum.max(allowed) / count
}
