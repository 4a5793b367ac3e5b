//! The scan: the check that every priced row is on the side that it is marked with.
//!
//! Reading the caller's matrix is the largest cost of a large solve, so a scan skips the rows that
//! provably cannot have crossed zero. By Cauchy and Schwarz, a row's activity has changed by at most
//! its norm times the distance that the point has moved.

use super::band::Band;
use super::lp::Lp;
use super::perturbation::Perturbation;
use super::point::Point;
use super::sides::Sides;
use crate::Side;

/// One row in this many is looked at to judge them all, and it takes this many to mean anything.
const TRIAL_STRIDE: usize = 61;
const LEAST_TRIALS: usize = 16;

/// Reading more than this share of the rows here and there is slower than reading all in order.
const MOST_SUSPECTS: f64 = 0.35;

#[derive(Clone, Debug, Default)]
pub struct Scan {
    /// Each row's activity when it was last read, which was no earlier than the last full scan.
    pub activities: Vec<f64>,
    /// The point of the last scan, by source. Empty if `activities` are of no use.
    vector: Vec<f64>,
    /// The length of the path since the last full scan: in the matrix's columns, and in the ones.
    travel: (f64, f64),
    /// The activities, each moved away from zero by what the travel before its reading could have
    /// done, so that one test on the whole travel serves all. Empty until some row is read again.
    credited: Vec<f64>,
}

impl Scan {
    /// Makes the next scan read every row.
    pub fn forget(&mut self) {
        self.vector.clear();
    }

    /// Corrects the sides, and returns how many were wrong.
    pub fn run(
        &mut self,
        lp: &Lp,
        point: &Point,
        band: &Band,
        perturbation: &Perturbation,
        sides: &mut Sides,
    ) -> usize {
        let (vector, tie) = (lp.by_source(point.values()), point.tie());
        if self.is_at(lp, &vector, point.rounding()) {
            return 0;
        }
        let is_in_band = band.rows.len() == lp.priced.len() && band.holds(&vector);
        let norms = lp.priced.norms().filter(|_| !is_in_band);
        let suspects = norms.and_then(|norms| self.suspects(lp, norms, &vector, tie, sides));
        let misplaced = if let Some((mut rows, norms)) = suspects.zip(norms) {
            self.read_some(lp, &rows, norms, &vector, perturbation);
            rows.retain(|&row| f64::from(sides.sides[row]) * self.activities[row] < -tie);
            rows
        } else {
            self.read_all(lp, is_in_band.then_some(band), &vector, perturbation);
            self.rows_within(lp, sides, -tie)
        };
        self.vector = vector;
        for &row in &misplaced {
            sides.set(lp, row, if self.activities[row] < 0.0 { Side::Short } else { Side::Clear });
        }
        misplaced.into_iter().filter(|&row| lp.priced.weight(row) > 0.0).count()
    }

    /// Whether most rows of a long matrix are at zero, as when the point is riskless.
    pub fn is_mostly_ties(&self, tie: f64) -> bool {
        let trials = self.activities.iter().step_by(TRIAL_STRIDE);
        trials.len() >= LEAST_TRIALS
            && 2 * trials.clone().filter(|activity| activity.abs() <= tie).count() > trials.len()
    }

    /// The rows that were on their side by less than `limit`. A tight row is on its side by 0.
    pub fn rows_within(&self, lp: &Lp, sides: &Sides, limit: f64) -> Vec<usize> {
        let mut rows = Vec::new();
        lp.kernels.find_margins_below(&sides.sides, &self.activities, limit, None, &mut rows);
        rows
    }

    fn read_some(
        &mut self,
        lp: &Lp,
        rows: &[usize],
        norms: &[f64],
        vector: &[f64],
        perturbation: &Perturbation,
    ) {
        let mut products = vec![0.0; rows.len()];
        lp.priced.multiply(Some(rows), vector, &mut products, lp.parallel);
        if self.credited.is_empty() {
            self.credited.extend_from_slice(&self.activities);
        }
        for (&row, product) in rows.iter().zip(products) {
            let activity = product + perturbation.shift(row);
            let credit = norms[row] * self.travel.0 + self.travel.1;
            self.activities[row] = activity;
            self.credited[row] =
                if credit.is_finite() { activity + credit.copysign(activity) } else { 0.0 };
        }
    }

    fn read_all(
        &mut self,
        lp: &Lp,
        band: Option<&Band>,
        vector: &[f64],
        perturbation: &Perturbation,
    ) {
        if self.activities.is_empty() {
            self.activities = vec![0.0; lp.priced.len()];
        }
        match band {
            Some(band) => band.multiply(lp, vector, &mut self.activities),
            None => lp.priced.multiply(None, vector, &mut self.activities, lp.parallel),
        }
        self.activities.truncate(lp.priced.len());
        if perturbation.is_active() {
            let rows = self.activities.iter_mut().enumerate();
            rows.for_each(|(row, activity)| *activity += perturbation.shift(row));
        }
        self.travel = (0.0, 0.0);
        self.credited.clear();
    }

    /// Whether the point is within rounding of the one last scanned.
    fn is_at(&self, lp: &Lp, vector: &[f64], rounding: f64) -> bool {
        let sizes = lp.priced.magnitudes().iter().chain(&[1.0]);
        let moves = self.vector.iter().zip(vector).zip(sizes);
        let movement: f64 = moves.map(|((old, new), size)| (old - new).abs() * size).sum();
        !self.vector.is_empty() && movement <= 10.0 * rounding
    }

    /// The rows whose side the last reading does not settle, if they are few.
    fn suspects(
        &mut self,
        lp: &Lp,
        norms: &[f64],
        vector: &[f64],
        tie: f64,
        sides: &Sides,
    ) -> Option<Vec<usize>> {
        let ((old_ones, old), (new_ones, new)) = (self.vector.split_last()?, vector.split_last()?);
        let squares: f64 = old.iter().zip(new).map(|(old, new)| (old - new).powi(2)).sum();
        self.travel = (self.travel.0 + squares.sqrt(), self.travel.1 + (old_ones - new_ones).abs());
        let (travel, slack) = (self.travel.0, self.travel.1 + tie);
        let margins = if self.credited.is_empty() { &self.activities } else { &self.credited };
        let is_suspect =
            |&row: &usize| f64::from(sides.sides[row]) * margins[row] < slack + travel * norms[row];
        let trials = (0..norms.len()).step_by(TRIAL_STRIDE);
        if trials.clone().filter(is_suspect).count() as f64 > MOST_SUSPECTS * trials.len() as f64 {
            return None;
        }
        let mut rows = Vec::new();
        lp.kernels.find_margins_below(
            &sides.sides,
            margins,
            slack,
            Some((travel, norms)),
            &mut rows,
        );
        Some(rows)
    }
}
