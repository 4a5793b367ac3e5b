//! The direction that a pivot follows: how fast everything moves as the entering variable does.

use super::band::Band;
use super::factorisation::Factorisation;
use super::lp::Lp;
use super::point::Point;
use super::pricing::Entering;
use crate::basis::Status;
use crate::monitor::Variable;
use crate::tolerance::DRIFT;

#[derive(Clone, Debug, Default)]
pub struct Direction {
    /// `(column, rate)` for the basic columns, then for the entering variable if it is a column.
    pub columns: Vec<(usize, f64)>,
    /// The rate of each row with bounds, padded to whole tiles.
    pub rows: Vec<f64>,
    /// The rate of each row of each block's band, padded likewise.
    pub bands: Vec<Vec<f64>>,
    scratch: Vec<(usize, f64)>,
}

impl Direction {
    /// Makes room, so that computing it never allocates.
    pub fn reserve(&mut self, lp: &Lp, factorisation: &Factorisation, bands: &[Band]) {
        for terms in [&mut self.columns, &mut self.scratch] {
            terms.clear();
            terms.reserve(factorisation.working_columns().len());
        }
        self.rows.resize(lp.rows.padded_rows(), 0.0);
        self.bands.resize(bands.len(), Vec::new());
        for (rates, band) in self.bands.iter_mut().zip(bands) {
            rates.resize(band.padded_len(), 0.0);
        }
    }

    /// The columns' rates come from the tableau, and the rows' from those and their own entries.
    pub fn compute(
        &mut self,
        lp: &Lp,
        factorisation: &Factorisation,
        bands: &[Band],
        entering: &Entering,
    ) {
        let rates = factorisation.tableau().column(entering.position);
        let rates = rates.map(|rate| entering.sign * rate);
        self.columns.clear();
        self.columns.extend(factorisation.basics().iter().copied().zip(rates));
        if let Variable::Column(column) = entering.variable {
            self.columns.push((column, entering.sign));
        }
        lp.rows.combine(lp.kernels, &self.columns, &mut self.rows, lp.parallel);
        for ((block, band), rates) in lp.blocks.iter().zip(bands).zip(&mut self.bands) {
            band.compute_rates(lp, block, &self.columns, &mut self.scratch, rates);
        }
    }

    /// The rate of every column of the LP.
    pub fn dense_columns(&self, lp: &Lp) -> Vec<f64> {
        let mut rates = vec![0.0; lp.columns()];
        for &(column, rate) in &self.columns {
            rates[column] = rate;
        }
        rates
    }

    /// Whether a core row moves. None should, but for the entering one.
    pub fn has_drifted(&self, point: &Point, bands: &[Band], entering: &Entering) -> bool {
        let limit = DRIFT * entering.length;
        let rows = point.rows.iter().zip(&self.rows);
        let mut moving =
            rows.filter(|(row, rate)| row.status != Status::Basic && rate.abs() > limit).count();
        for (band, rates) in bands.iter().zip(&self.bands) {
            moving += band.count_moving_tight_rows(rates, limit);
        }
        let is_row_entering = !matches!(entering.variable, Variable::Column(_));
        moving > usize::from(is_row_entering)
    }
}
