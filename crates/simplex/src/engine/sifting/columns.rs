//! Which columns are in the working set.

use super::Record;
use crate::engine::core::Core;
use crate::engine::duals::Duals;
use crate::engine::lp::Lp;
use crate::engine::objective::Objective;
use crate::engine::point::{Bounded, Point};

/// How many nonbasic columns join a working set. Each costs a gather from the caller's matrix.
fn candidates(core_size: usize) -> usize {
    16 + core_size / 2
}

/// How many pivots a partial set serves for. Polishing it any longer is wasted if better columns
/// wait outside.
fn life(core_size: usize) -> u64 {
    14 + core_size as u64 / 2
}

#[derive(Clone, Debug, Default)]
pub struct ColumnSifter {
    enabled: bool,
    /// Pivots since all columns were priced, if they have been.
    age: Option<u64>,
    /// The objective when columns were last dropped.
    record: Record,
}

impl ColumnSifter {
    pub fn new(enabled: bool) -> Self {
        Self { enabled, ..Self::default() }
    }

    /// Starts on another objective.
    pub fn forget_record(&mut self) {
        self.record = Record::default();
    }

    /// Whether a working set would leave out enough columns to be worth the trouble.
    pub fn sifts(&self, lp: &Lp, core_size: usize) -> bool {
        self.enabled
            && lp.priced.len() > 0
            && 2 * lp.columns() > 3 * (core_size + candidates(core_size))
    }

    /// How many more pivots may pass before the columns outside are priced.
    pub fn allowance(&self, lp: &Lp, core: &Core) -> u64 {
        if core.columns.len() == lp.columns() {
            return u64::MAX;
        }
        self.age.map_or(0, |age| life(core.basics.len()).saturating_sub(age))
    }

    /// Whether the columns outside were priced at this very vertex.
    pub fn is_fresh(&self) -> bool {
        self.age == Some(0)
    }

    pub fn note_pass(&mut self, pivots: u64, used_allowance: bool) {
        self.age = self.age.filter(|_| !used_allowance).map(|age| age + pivots);
    }

    /// A new working set, if a column outside the core's is worth entering.
    pub fn choose(
        &mut self,
        lp: &Lp,
        point: &Point,
        core: &Core,
        objective: &Objective,
    ) -> Option<Vec<usize>> {
        self.age = Some(0);
        if core.columns.len() == lp.columns() {
            return None;
        }
        let reduced_costs = Duals::new(lp, core, objective).reduced_costs;
        let appeal = |c: usize| descent(&point.columns[c], reduced_costs[c]) / lp.metric[c].sqrt();
        let mut chosen = vec![false; lp.columns()];
        core.columns.iter().for_each(|&column| chosen[column] = true);
        if !(0..lp.columns()).any(|column| !chosen[column] && appeal(column) > objective.tolerance)
        {
            return None;
        }
        if !self.sifts(lp, core.basics.len()) {
            return Some((0..lp.columns()).collect());
        }
        if self.record.is_broken_by(objective) {
            chosen.fill(false);
            core.basics.iter().for_each(|&column| chosen[column] = true);
        }
        let others = (0..lp.columns()).filter(|&column| !chosen[column]);
        let mut others: Vec<_> = others.map(|column| (appeal(column), column)).collect();
        let count = candidates(core.basics.len()).min(others.len());
        if count < others.len() {
            others.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0));
        }
        others[..count].iter().for_each(|&(_, column)| chosen[column] = true);
        Some((0..lp.columns()).filter(|&column| chosen[column]).collect())
    }
}

/// How fast the objective would fall if this column moved the better of the ways open to it.
fn descent(column: &Bounded, reduced_cost: f64) -> f64 {
    let rising = if column.value < column.upper { -reduced_cost } else { f64::NEG_INFINITY };
    let falling = if column.value > column.lower { reduced_cost } else { f64::NEG_INFINITY };
    rising.max(falling)
}
