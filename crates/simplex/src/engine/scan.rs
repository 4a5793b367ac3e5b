//! The scan: the check that every priced row is on the side that it is marked with.
//!
//! Reading the caller's matrix is the largest cost of a large solve, so a scan skips the rows that
//! provably cannot have crossed zero. By Cauchy and Schwarz, a row's activity has changed by at most
//! its norm times the distance that the point has moved.

use super::band::Band;
use super::lp::Lp;
use super::perturbation::Perturbation;
use super::point::Point;
use super::sides::{Sides, indices_where};
use crate::Side;
use crate::tolerance::TIE;

/// One row in this many is looked at to judge whether skipping is worth it.
const TRIAL_STRIDE: usize = 61;

#[derive(Clone, Debug, Default)]
pub struct Scan {
    /// Each row's activity when it was last read, which was no earlier than the last full scan.
    pub activities: Vec<f64>,
    /// The point of the last scan, by source. Empty if `activities` are of no use.
    vector: Vec<f64>,
    /// The length of the path since the last full scan: in the matrix's columns, and in the ones.
    travel: (f64, f64),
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
        let (vector, tie) = (lp.by_source(point.values()), TIE + point.rounding());
        if self.is_at(lp, &vector, point.rounding()) {
            return 0;
        }
        let is_in_band = band.rows.len() == lp.priced.len() && band.holds(&vector);
        let suspects = if is_in_band { None } else { self.suspects(lp, &vector, tie, sides) };
        if let Some(rows) = &suspects {
            let mut products = vec![0.0; rows.len()];
            lp.priced.multiply(Some(rows), &vector, &mut products, lp.parallel);
            for (&row, product) in rows.iter().zip(products) {
                self.activities[row] = product + perturbation.shift(row);
            }
        } else {
            self.read_all(lp, is_in_band.then_some(band), &vector, perturbation);
        }
        if crate::knob("TRACE", 0.0) > 0.0 {
            eprintln!("  scan {:?} inband {is_in_band}", suspects.as_ref().map(Vec::len));
        }
        self.vector = vector;
        let mut misplaced = 0;
        let mut correct = |row: usize| {
            // Without short circuits: the side is unpredictable, but being wrong is rare.
            let (side, activity) = (sides.sides[row], self.activities[row]);
            if ((side == Side::Clear) & (activity < -tie))
                | ((side == Side::Short) & (activity > tie))
            {
                sides.set(lp, row, if activity < 0.0 { Side::Short } else { Side::Clear });
                misplaced += usize::from(lp.priced.weight(row) > 0.0);
            }
        };
        match suspects {
            Some(rows) => rows.into_iter().for_each(correct),
            None => (0..lp.priced.len()).for_each(&mut correct),
        }
        misplaced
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
    }

    /// Whether the point is within rounding of the one last scanned.
    fn is_at(&self, lp: &Lp, vector: &[f64], rounding: f64) -> bool {
        let sizes = lp.priced.magnitudes().iter().chain(&[1.0]);
        let moves = self.vector.iter().zip(vector).zip(sizes);
        let movement: f64 = moves.map(|((old, new), size)| (old - new).abs() * size).sum();
        !self.vector.is_empty() && movement <= 10.0 * rounding
    }

    /// The rows whose side the last reading does not settle, if they are few.
    fn suspects(&mut self, lp: &Lp, vector: &[f64], tie: f64, sides: &Sides) -> Option<Vec<usize>> {
        let norms = lp.priced.norms()?;
        let ((old_ones, old), (new_ones, new)) = (self.vector.split_last()?, vector.split_last()?);
        let squares: f64 = old.iter().zip(new).map(|(old, new)| (old - new).powi(2)).sum();
        self.travel = (self.travel.0 + squares.sqrt(), self.travel.1 + (old_ones - new_ones).abs());
        let (travel, slack) = (self.travel.0, self.travel.1 + tie);
        let is_suspect = |row: usize| {
            let margin = sides.sides[row].sign() * self.activities[row];
            margin.partial_cmp(&(norms[row] * travel + slack)) != Some(std::cmp::Ordering::Greater)
        };
        let trials = (0..norms.len()).step_by(TRIAL_STRIDE);
        let is_worth_it = 2 * trials.clone().filter(|&row| is_suspect(row)).count() < trials.len();
        is_worth_it.then(|| indices_where(norms.len(), is_suspect))
    }
}
