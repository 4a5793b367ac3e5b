//! What the interior point has to show before it is finished.

use super::excerpt::Excerpt;
use super::point::InteriorPoint;
use super::task::{Task, TermKind};
use crate::engine::Interval;
use crate::monitor::Snapshot;

/// Rows are mended one after another, at most this many times over.
const MOST_SWEEPS: usize = 50;

/// A row is met if it is within this of its bounds: well inside the simplex's tolerance.
const MET: f64 = 1e-13;

pub fn of(point: &InteriorPoint) -> Snapshot {
    let task = point.task;
    let lp = task.lp;
    let unit = 1.0 / point.cost_weight;
    let mut snapshot = Snapshot {
        values: lp.unscaled_values(within_rows(task, point.values.clone())),
        row_duals: vec![0.0; lp.row_bounds.len()],
        priced_duals: Vec::new(),
        prices: vec![0.0; lp.blocks.len()],
    };
    for (term, held) in task.terms.iter().zip(&point.terms) {
        if let TermKind::Row { row, .. } = term.kind {
            snapshot.row_duals[row] = -unit * held.multiplier * lp.scaling.rows[row];
        }
    }
    let prices = point.by_block(point.terms.iter().map(|term| term.multiplier));
    for ((used, price), multipliers) in task.blocks.iter().zip(prices).zip(point.row_multipliers())
    {
        let block = &lp.blocks[used.index];
        let unscaled =
            |(row, dual): (usize, f64)| (block.first_row + row, unit * dual * block.scale);
        snapshot.prices[used.index] = unit * price * block.scale;
        // A sample's rows stand for many, and pay more than any one row may.
        let Excerpt { rows, short_rows } = &used.excerpt;
        if rows.iter().all(|&(row, weight)| weight == block.weight(row)) {
            let in_full = short_rows.iter().map(|&(row, weight)| (row, price * weight));
            snapshot.priced_duals.extend(multipliers.into_iter().chain(in_full).map(unscaled));
        }
    }
    snapshot.priced_duals.sort_by_key(|&(row, _)| row);
    snapshot
}

/// The steps meet the rows only to single precision. This moves each column by a share of its room
/// until they are met in full, if the point is near enough for that.
fn within_rows(task: &Task, mut values: Vec<f64>) -> Vec<f64> {
    let bounds = &task.lp.column_bounds;
    let clamp = |value: f64, bounds: Interval| value.max(bounds.lower).min(bounds.upper);
    for (value, &bounds) in values.iter_mut().zip(bounds) {
        *value = clamp(*value, bounds);
    }
    for _ in 0..MOST_SWEEPS {
        let room = |(value, bounds): (&f64, &Interval)| {
            (value - bounds.lower).min(bounds.upper - value).min(1.0)
        };
        let rooms: Vec<f64> = values.iter().zip(bounds).map(room).collect();
        let mut is_met = true;
        for term in &task.terms {
            let TermKind::Row { bounds: range, .. } = term.kind else { continue };
            let level = term.level(&values);
            let missing = clamp(level, range) - level;
            let give: f64 = term.linear.iter().zip(&rooms).map(|(a, room)| a * a * room).sum();
            if missing.abs() > MET && give > 0.0 {
                is_met = false;
                for (column, value) in values.iter_mut().enumerate() {
                    let change = missing * term.linear[column] * rooms[column] / give;
                    *value = clamp(*value + change, bounds[column]);
                }
            }
        }
        if is_met {
            break;
        }
    }
    values
}
