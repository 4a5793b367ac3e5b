//! The simplex method on the working set. Nothing here allocates.

use super::Engine;
use super::objective::Phase;
use super::ratio::Breakpoint;
use super::sifting::RowSifter;
use crate::tolerance::{DEGENERATE_STEP, WEAK_PIVOT};
use crate::{Monitor, Pivot, Status, Variable};

/// Degenerate pivots in a row that count as a stall.
const STALL: usize = 30;

/// A factorisation costs about half a pivot for each basic column, so this many updates between
/// them, and as many again for every 16 basic columns, keep it a small share of the work.
const UPDATES: usize = 200;

/// Drift builds slowly, so it is looked for once in this many updates.
const DRIFT_INTERVAL: usize = 16;

/// Why the pivots ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stop {
    /// Nothing is left to gain on the working set in this phase.
    #[default]
    Finished,
    /// The core is old or has drifted, or a weak pivot needs confirming.
    Refactor,
    /// The next step would carry rows outside the band across zero.
    Outgrown,
    /// The pivots allowed are used up.
    Lasted,
    Stalled,
    /// Nothing in the working set ends the edge.
    Ray,
    Interrupted,
}

impl Engine<'_> {
    /// Pivots at most `budget` times.
    pub(super) fn pivot(&mut self, budget: u64, monitor: &mut dyn Monitor) -> Stop {
        for _ in 0..budget {
            let Some(entering) = self.core.choose_entering(self.objective.tolerance) else {
                return Stop::Finished;
            };
            if !monitor.proceed(self.objective.phase == Phase::Optimality) {
                return Stop::Interrupted;
            }
            let variable = self.core.slots[entering.slot];
            self.edge.trace(&self.lp, &self.core, &self.band, entering);
            let end = self.ratio.run(
                &self.lp,
                &self.point,
                &self.band,
                &self.objective,
                &self.edge,
                variable,
            );
            if self.distrusts(end) {
                return Stop::Refactor;
            }
            let Some(end) = end else { return Stop::Ray };
            if self.objective.price > 0.0
                && RowSifter::is_outgrown(&self.lp, &self.band, &self.edge.band, end.step)
            {
                return Stop::Outgrown;
            }
            self.take_step(variable, end);
            let leaving = self.update_basis(variable, end);
            monitor.pivoted(&self.record(variable, leaving, end.step));

            if self.objective.phase == Phase::Feasibility
                && self.point.is_feasible(&self.core.basics)
            {
                return Stop::Finished;
            }
            if self.degenerate_run >= STALL {
                return Stop::Stalled;
            }
        }
        Stop::Lasted
    }

    /// Whether the edge should be traced again from a fresh factorisation before it is acted on.
    fn distrusts(&self, end: Option<Breakpoint>) -> bool {
        let updates = self.core.updates;
        let is_weak = end.is_none_or(|end| end.rate.abs() < WEAK_PIVOT * self.edge.entering.length);
        let is_old = updates >= UPDATES + UPDATES * self.core.basics.len() / 16;
        let has_drifted = || self.edge.has_drifted(&self.core, &self.point, &self.band);
        updates > 0
            && (is_weak || is_old || (updates.is_multiple_of(DRIFT_INTERVAL) && has_drifted()))
    }

    /// Moves every value along the edge, and turns over the rows that the step passes.
    fn take_step(&mut self, entering: Variable, end: Breakpoint) {
        let (edge, step) = (&self.edge, end.step);
        for &(column, rate) in &edge.columns {
            self.point.columns[column].value += step * rate;
        }
        for (index, (row, rate)) in self.point.rows.iter_mut().zip(&edge.rows).enumerate() {
            if row.status == Status::Basic || entering == Variable::Row(index) {
                row.value += step * rate;
            }
        }
        self.lp.kernels.add_lines(&mut self.band.activities, 1, |_| (step, &edge.band));
        self.objective.value -= step * edge.entering.slope;
        for passed in &self.ratio.passed {
            if let Variable::Priced(position) = passed.variable {
                self.band.set_sign(position, passed.rate.signum());
                self.objective.value += passed.rise * (step - passed.step);
            }
        }
    }

    /// Releases `entering`, holds what ended the step, and prices the new edges.
    fn update_basis(&mut self, entering: Variable, end: Breakpoint) -> Variable {
        let Self { lp, point, core, band, objective, .. } = self;
        let slot = self.edge.entering.slot;
        if let Variable::Priced(row) = entering {
            band.set_sign(band.position(row), self.edge.entering.direction);
        } else if let Some(bounded) = point.get_mut(entering) {
            bounded.status = Status::Basic;
        }
        let mut leaving = end.variable;
        if let Variable::Priced(position) = leaving {
            leaving = Variable::Priced(band.rows[position]);
            band.set_sign(position, 0.0);
            band.activities[position] = 0.0;
        } else if let Some(bounded) = point.get_mut(leaving) {
            // A wall is the bound ahead; what phase 1 mends stops at the first bound that it meets.
            let at_upper = (end.rate > 0.0) == end.rise.is_infinite();
            bounded.value = if at_upper { bounded.upper } else { bounded.lower };
            bounded.hold();
        }
        if leaving != entering {
            match end.variable {
                Variable::Priced(at) => core.load_pivot_row(leaving, |c| band.entry(lp, at, c)),
                other => core.load_pivot_row(leaving, |column| lp.entry(other, column)),
            }
            core.exchange(slot, leaving);
        }
        band.update_gradient(lp, objective.price, &core.columns, &mut objective.gradient);
        if objective.phase == Phase::Feasibility {
            objective.follow_breaches(lp, point, core.columns.iter().copied());
        }
        core.set_tolls(slot, lp, point, objective);
        core.price(lp, &objective.gradient);
        leaving
    }

    fn record(&mut self, entering: Variable, leaving: Variable, step: f64) -> Pivot {
        let degenerate =
            step * self.edge.entering.length <= DEGENERATE_STEP + self.point.rounding();
        self.pivots += 1;
        self.degenerate_run = if degenerate { self.degenerate_run + 1 } else { 0 };
        let scale = match entering {
            Variable::Column(column) => self.lp.scaling.columns[column],
            Variable::Row(row) => 1.0 / self.lp.scaling.rows[row],
            Variable::Priced(_) => 1.0 / self.lp.scaling.priced,
        };
        Pivot {
            entering,
            leaving,
            step: step * scale,
            objective: self.objective.value,
            side_changes: if self.objective.price > 0.0 { self.ratio.passed.len() } else { 0 },
            core_size: self.core.basics.len(),
            degenerate,
        }
    }
}
