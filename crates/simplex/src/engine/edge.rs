//! The edge that a pivot follows: how fast everything moves as the entering variable does.

use super::band::Band;
use super::core::{Core, Entering};
use super::lp::Lp;
use super::point::Point;
use crate::tolerance::DRIFT;
use crate::{Status, Variable};

#[derive(Clone, Debug, Default)]
pub struct Edge {
    pub entering: Entering,
    /// `(column, rate)` for the basic columns, then for the entering variable if it is a column.
    pub columns: Vec<(usize, f64)>,
    pub rows: Vec<f64>,
    pub band: Vec<f64>,
    scratch: Vec<(usize, f64)>,
}

impl Edge {
    /// Makes room, so that tracing never allocates.
    pub fn reserve(&mut self, lp: &Lp, core: &Core, band: &Band) {
        for terms in [&mut self.columns, &mut self.scratch] {
            terms.clear();
            terms.reserve(core.columns.len());
        }
        self.rows.resize(lp.rows.padded_rows(), 0.0);
        self.band.resize(band.signs.len(), 0.0);
    }

    pub fn trace(&mut self, lp: &Lp, core: &Core, band: &Band, entering: Entering) {
        let Entering { slot, direction, .. } = entering;
        let rates = core.edges.edge(slot).map(|rate| direction * rate);
        self.entering = entering;
        self.columns.clear();
        self.columns.extend(core.basics.iter().copied().zip(rates));
        if let Variable::Column(column) = core.slots[slot] {
            self.columns.push((column, direction));
        }
        lp.rows.combine(lp.kernels, &self.columns, &mut self.rows, lp.parallel);
        self.scratch.clear();
        self.scratch.extend_from_slice(&self.columns);
        band.rates(lp, &mut self.scratch, &mut self.band);
    }

    /// Whether a core row moves along this edge. None should, but for the entering one.
    pub fn has_drifted(&self, core: &Core, point: &Point, band: &Band) -> bool {
        let rows = point
            .rows
            .iter()
            .zip(&self.rows)
            .map(|(row, rate)| (row.status != Status::Basic, rate));
        let priced = band.signs.iter().zip(&self.band).map(|(&sign, rate)| (sign == 0.0, rate));
        let limit = DRIFT * self.entering.length;
        let moving = rows.chain(priced).filter(|&(held, rate)| held & (rate.abs() > limit)).count();
        moving > usize::from(!matches!(core.slots[self.entering.slot], Variable::Column(_)))
    }
}
