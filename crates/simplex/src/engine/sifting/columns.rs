//! Which columns are in the working set.

use super::best::BestObjective;
use crate::engine::duals::Duals;
use crate::engine::factorisation::Factorisation;
use crate::engine::lp::Lp;
use crate::engine::point::Bounded;
use crate::engine::stop::Stop;
use crate::engine::vertex::Vertex;

/// How many nonbasic columns join a working set. Each costs a gather from the caller's matrix.
fn candidates(core_size: usize) -> usize {
    16 + core_size / 2
}

/// How many pivots a partial set serves for. Polishing it any longer is wasted if better columns
/// wait outside.
fn lifetime(core_size: usize) -> u64 {
    14 + core_size as u64 / 2
}

/// When the columns outside the working set were last priced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Priced {
    PivotsAgo(u64),
    /// Never, or so long ago that it is due again.
    Overdue,
}

#[derive(Clone, Debug)]
pub struct ColumnSifter {
    enabled: bool,
    priced: Priced,
    /// The objective when columns were last dropped.
    best: BestObjective,
}

impl ColumnSifter {
    pub fn new(enabled: bool) -> Self {
        Self { enabled, priced: Priced::Overdue, best: BestObjective::default() }
    }

    pub fn is_enabled(&self) -> bool {
        self.enabled
    }

    /// Starts on another objective.
    pub fn forget_progress(&mut self) {
        self.best = BestObjective::default();
    }

    /// The working set to start from, given the `basics` of a new basis.
    pub fn first_columns(&self, lp: &Lp, basics: Vec<usize>) -> Vec<usize> {
        if self.sifts(lp, basics.len()) { basics } else { (0..lp.columns()).collect() }
    }

    /// Whether a working set would leave out a third of the columns, which repays the trouble.
    fn sifts(&self, lp: &Lp, core_size: usize) -> bool {
        let working = core_size + candidates(core_size);
        self.enabled && lp.priced_rows() > 0 && 3 * working < 2 * lp.columns()
    }

    /// How many more pivots may pass before the columns outside are priced, if there are any.
    pub fn pivot_budget(&self, lp: &Lp, factorisation: &Factorisation) -> Option<u64> {
        if factorisation.working_columns().len() == lp.columns() {
            return None;
        }
        Some(match self.priced {
            Priced::PivotsAgo(age) => lifetime(factorisation.core_size()).saturating_sub(age),
            Priced::Overdue => 0,
        })
    }

    /// Whether the columns outside were priced at this very vertex.
    pub fn is_fresh(&self) -> bool {
        self.priced == Priced::PivotsAgo(0)
    }

    /// Learns that a pass of `pivots` ended with `stop`.
    pub fn note_pass(&mut self, stop: Stop, pivots: u64) {
        if stop == Stop::PivotBudgetSpent {
            self.priced = Priced::Overdue;
        } else if let Priced::PivotsAgo(age) = &mut self.priced {
            *age += pivots;
        }
    }

    /// Prices all columns, and returns a new working set if one outside is worth entering.
    pub fn choose(&mut self, lp: &Lp, vertex: &Vertex) -> Option<Vec<usize>> {
        let Vertex { point, factorisation, objective, .. } = vertex;
        self.priced = Priced::PivotsAgo(0);
        if factorisation.working_columns().len() == lp.columns() {
            return None;
        }
        let reduced_costs = Duals::new(lp, factorisation, &objective.gradient).reduced_costs;
        // The column's own length stands in for its direction's, which is not known.
        let steepness = |column: usize| {
            descent(&point.columns[column], reduced_costs[column]) / lp.metric[column].sqrt()
        };
        let mut is_chosen = flags(lp, factorisation.working_columns());
        let mut outside = (0..lp.columns()).filter(|&column| !is_chosen[column]);
        if !outside.any(|column| steepness(column) > objective.tolerance) {
            return None;
        }
        if !self.sifts(lp, factorisation.core_size()) {
            return Some((0..lp.columns()).collect());
        }
        if self.best.improve(objective) {
            is_chosen = flags(lp, factorisation.basics());
        }

        let others = (0..lp.columns()).filter(|&column| !is_chosen[column]);
        let mut others: Vec<_> = others.map(|column| (steepness(column), column)).collect();
        let count = candidates(factorisation.core_size());
        if count < others.len() {
            others.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0));
            others.truncate(count);
        }
        for (_, column) in others {
            is_chosen[column] = true;
        }
        Some((0..lp.columns()).filter(|&column| is_chosen[column]).collect())
    }
}

/// For each of the LP's columns, whether it is among `columns`.
fn flags(lp: &Lp, columns: &[usize]) -> Vec<bool> {
    let mut flags = vec![false; lp.columns()];
    for &column in columns {
        flags[column] = true;
    }
    flags
}

/// How fast the objective would fall if this column moved the better of the ways open to it.
fn descent(column: &Bounded, reduced_cost: f64) -> f64 {
    let rising = if column.value < column.upper { -reduced_cost } else { f64::NEG_INFINITY };
    let falling = if column.value > column.lower { reduced_cost } else { f64::NEG_INFINITY };
    rising.max(falling)
}
