//! Solving the LP, which for a drawdown means growing it until it has the peaks that matter.

use super::basis::Basis;
use super::lp::Program;
use super::peaks;
use crate::{Error, Instance};
use starr_simplex::{Monitor, Outcome};

impl Program<'_> {
    /// Solves from the current basis.
    pub fn solve(&mut self, monitor: &mut dyn Monitor) -> Outcome {
        if self.instance.terms.asset_without_room().is_some() {
            return Outcome::Infeasible;
        }
        if !self.instance.has_drawdown() {
            return self.solver.solve_with(monitor);
        }
        self.solve_adding_peaks(monitor).unwrap_or(Outcome::Imprecise)
    }

    /// Spans are only ever added, so this ends.
    fn solve_adding_peaks(&mut self, monitor: &mut dyn Monitor) -> Result<Outcome, Error> {
        if self.blocks.iter().all(|block| block.spans.is_empty()) {
            self.add_peaks(self.instance, &self.solver.values())?;
        }
        loop {
            let outcome = self.solver.solve_with(monitor);
            let has_added = match self.solver.ray() {
                Some(ray) => self.add_peaks(&self.instance.recession(), &ray)?,
                None if outcome == Outcome::Optimal => {
                    self.add_peaks(self.instance, &self.solver.values())?
                }
                None => false,
            };
            if !has_added {
                return Ok(outcome);
            }
        }
    }

    /// Adds the peaks that the columns' `values`, as measured by `instance`, show to be missing.
    fn add_peaks(&mut self, instance: &Instance, values: &[f64]) -> Result<bool, Error> {
        let lacks_peaks = |&index: &usize| {
            self.prices[index] > 0.0 && instance.measures[index].rows.is_cumulative
        };
        let indices: Vec<usize> = (0..self.blocks.len()).filter(lacks_peaks).collect();
        if indices.is_empty() {
            return Ok(false);
        }
        let weights = self.pieces.sum(values);
        let losses = instance.scenario_losses(&weights);
        let unit = instance.unit() * instance.position_size(&weights);
        let mut edited: Option<(Basis, Vec<f64>)> = None;
        for index in indices {
            let block = &self.blocks[index];
            let starts = block.starts();
            let added =
                peaks::missing(&instance.table, &starts, &losses, values[block.level], unit);
            if !added.is_empty() {
                let (basis, losses) = edited.get_or_insert_with(|| {
                    let here = self.pieces.sum(&self.solver.values());
                    (self.basis(), self.instance.scenario_losses(&here))
                });
                peaks::add(&mut basis.blocks[index], &added, losses, unit);
            }
        }
        let Some((basis, _)) = edited else { return Ok(false) };
        self.set_basis(&basis)?;
        Ok(true)
    }
}
