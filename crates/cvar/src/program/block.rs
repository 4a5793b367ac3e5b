//! One measure's part of the LP: a block of priced rows, with the columns and rows that serve it.
//!
//! For most series, scenario `j` is the priced row `d_j·x + a − shift_j ≥ 0`, where `a` is the VaR
//! level. The drawdown needs more. The textbook chain has a variable for each row's drawdown, which
//! would put every scenario in the core. But few peaks matter, so the rows are cut into *spans* at
//! those found so far, and only the drawdown `D_e` that is carried into span `e` is a variable:
//!
//! ```text
//! priced row j of span e    (d_s + … + d_j)·x − (j + 1 − s) · cost − D_e + a  ≥  0      s: the span's first row
//! link into span e + 1      (d_s + … + d_t)·x − (t + 1 − s) · cost − D_e + D_{e+1}  ≥  0      t: its last
//! D_0 = 0,   D_e ≥ 0,   a ≥ 0
//! ```
//!
//! This understates a drawdown whose peak lies inside a span, and is otherwise exact.

use super::pieces::Pieces;
use crate::risk::measure::Measure;
use crate::{Error, Instance};
use starr_simplex::{Column, Model, PricedRows};
use std::ops::Range;
use std::sync::Arc;

const INFINITY: f64 = f64::INFINITY;

/// The least tail mass that the LP is given. See [`weights`].
const THIN_TAIL: f64 = 0.5;

/// Some scenarios that stand in for all.
#[derive(Clone, Debug)]
pub struct Sample {
    pub rows: Vec<usize>,
    pub masses: Arc<[f64]>,
}

/// Where a block's parts are in the model.
#[derive(Clone, Debug)]
pub struct Block {
    /// Its rows in the stack of priced rows.
    pub priced: Range<usize>,
    /// The CVaR is the level plus the block's weighted shortfall over this.
    pub tail_mass: f64,
    pub level: usize,
    /// The column, fixed at 1, that carries the shifts.
    pub shift: Option<usize>,
    /// The column that is the trading cost, and the row that makes it so.
    pub cost: Option<(usize, usize)>,
    /// The spans after the first.
    pub spans: Vec<Span>,
}

impl Block {
    pub fn starts(&self) -> Vec<usize> {
        self.spans.iter().map(|span| span.start).collect()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Span {
    /// Its first scenario: the one after a peak.
    pub start: usize,
    /// The column of the drawdown that is carried into it.
    pub carried: usize,
    /// The row that links it to the span before.
    pub link: usize,
}

/// Adds blocks to a model that has the pieces and the mandate's rows.
pub struct Assembler<'m, 'a> {
    pub model: &'m mut Model<'a>,
    pub instance: &'a Instance<'a>,
    pub pieces: &'m Pieces,
    pub sample: Option<&'m Sample>,
}

impl<'a> Assembler<'_, 'a> {
    /// Adds the block of measure `index`, after those before it. `starts` are its spans', in order.
    pub fn add(&mut self, index: usize, starts: &[usize]) -> Result<Block, Error> {
        let measure = &self.instance.measures[index];
        let count = self.sample.map_or(self.instance.scenarios(), |sample| sample.rows.len());
        let priced = index * count..(index + 1) * count;
        let least_level = if measure.rows.is_cumulative { 0.0 } else { -INFINITY };
        let level = Column::new(0.0, least_level, INFINITY);
        let level = self.model.add_column(if self.instance.measures.len() == 1 {
            level.with_constant_entry(1.0)
        } else {
            level.with_constant_entry_in(1.0, priced.clone())
        });
        let tail_mass = tail_mass(measure);
        let mut block =
            Block { priced, tail_mass, level, shift: None, cost: None, spans: Vec::new() };
        let rows = if measure.rows.is_cumulative {
            self.add_spans(&mut block, measure, starts)?
        } else {
            self.add_shift(&mut block, measure);
            self.scenario_rows(measure)?
        };
        if index == 0 {
            self.model.set_priced_rows(rows, 0.0);
        } else {
            self.model.add_priced_rows(rows, 0.0);
        }
        Ok(block)
    }

    fn scenario_rows(&self, measure: &Measure) -> Result<PricedRows<'a>, Error> {
        let all = &self.instance.rows;
        Ok(match (self.sample, self.instance.table.masses()) {
            (Some(sample), _) => all.select(&sample.rows, weights(measure, &sample.masses))?,
            (None, Some(masses)) if measure.tail_mass < THIN_TAIL => {
                all.with_weights(Some(weights(measure, masses)))?
            }
            (None, _) => all.clone(),
        })
    }

    fn add_shift(&mut self, block: &mut Block, measure: &Measure) {
        let Some(shift) = &measure.rows.shift else { return };
        let entries = match self.sample {
            Some(sample) => sample.rows.iter().map(|&row| -shift[row]).collect(),
            None => shift.iter().map(|shift| -shift).collect(),
        };
        let one = Column::new(0.0, 1.0, 1.0);
        block.shift = Some(self.model.add_listed_column(one, block.priced.start, entries));
    }

    fn add_spans(
        &mut self,
        block: &mut Block,
        measure: &Measure,
        starts: &[usize],
    ) -> Result<PricedRows<'a>, Error> {
        debug_assert!(self.sample.is_none(), "a sample of a history is no history");
        let table = &self.instance.table;
        let assets = self.instance.assets();
        let (sums, lengths) = partial_sums(self.instance, starts);
        if (0..assets).any(|asset| self.instance.terms.has_cost(asset)) {
            block.cost = Some(self.add_cost(block.priced.start, &lengths));
        }
        for (index, &start) in starts.iter().enumerate() {
            let end = starts.get(index + 1).map_or(table.scenarios(), |&next| next);
            let rows = block.priced.start + start..block.priced.start + end;
            let carried = Column::new(0.0, 0.0, INFINITY).with_constant_entry_in(-1.0, rows);
            let carried = self.model.add_column(carried);

            let gains = &sums[(start - 1) * assets..][..assets];
            let gains = self.pieces.all.iter().map(|piece| gains[piece.asset]).enumerate();
            let cost = block.cost.map(|(column, _)| (column, -lengths[start - 1]));
            let earlier = block.spans.last().map(|span| (span.carried, -1.0));
            let entries = gains.chain(cost).chain(earlier).chain([(carried, 1.0)]);
            let link = self.model.add_row(0.0, INFINITY, entries);
            block.spans.push(Span { start, carried, link });
        }
        let weights = table.masses().map(|masses| weights(measure, masses));
        Ok(PricedRows::owned(Arc::new(sums), assets, weights, table.is_parallel())?)
    }

    /// A cost is borne in every row, so it builds up along a span and cannot stay outside the rows.
    fn add_cost(&mut self, first_row: usize, lengths: &[f64]) -> (usize, usize) {
        let terms = &self.instance.terms;
        let entries = lengths.iter().map(|length| -length).collect();
        let column = Column::new(0.0, -INFINITY, INFINITY);
        let column = self.model.add_listed_column(column, first_row, entries);
        let slopes = self.pieces.all.iter().map(|piece| -piece.cost_slope(terms)).enumerate();
        let fixed = self.pieces.fixed_cost(terms);
        (column, self.model.add_row(fixed, fixed, slopes.chain([(column, 1.0)])))
    }
}

/// What a block's weighted shortfall is divided by.
pub fn tail_mass(measure: &Measure) -> f64 {
    measure.tail_mass.max(THIN_TAIL)
}

/// The rows' weights in the LP. A tail far thinner than some scenarios would make their price huge.
/// But no stress weight can pass 1, so masses beyond twice the tail's may be cut to that.
fn weights(measure: &Measure, masses: &Arc<[f64]>) -> Arc<[f64]> {
    if measure.tail_mass >= THIN_TAIL {
        return masses.clone();
    }
    masses.iter().map(|mass| (mass * THIN_TAIL / measure.tail_mass).min(1.0)).collect()
}

/// Each row's returns summed from the start of its span, one row after another, and how many rows
/// each of those sums has.
fn partial_sums(instance: &Instance, starts: &[usize]) -> (Vec<f64>, Vec<f64>) {
    let matrix = instance.table.matrix();
    let assets = matrix.columns();
    let mut sums = Vec::with_capacity(matrix.rows() * assets);
    let mut lengths = Vec::with_capacity(matrix.rows());
    let mut starts = starts.iter().peekable();
    for row in 0..matrix.rows() {
        match matrix.row(row) {
            Some(returns) => sums.extend_from_slice(returns),
            None => sums.extend((0..assets).filter_map(|asset| matrix.get(row, asset))),
        }
        if row == 0 || starts.next_if_eq(&&row).is_some() {
            lengths.push(1.0);
            continue;
        }
        lengths.push(lengths[row - 1] + 1.0);
        let (before, sums) = sums[(row - 1) * assets..].split_at_mut(assets);
        for (sum, before) in sums.iter_mut().zip(before) {
            *sum += *before;
        }
    }
    (sums, lengths)
}
