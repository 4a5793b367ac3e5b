//! The side and activity of every priced row, and the sum of the rows that are short.

use super::lp::Lp;
use super::perturbation::Perturbation;
use super::point::Point;
use crate::tolerance::TIE;
use crate::{Side, parallel};

/// How many rows one thread checks at a time.
const CHUNK_ROWS: usize = 1 << 13;

#[derive(Clone, Debug, Default)]
pub struct Sides {
    pub sides: Vec<Side>,
    /// Exact as of the last scan.
    pub activities: Vec<f64>,
    /// `Σ weight · row` over the short rows, by source. Empty until the first scan.
    short_sum: Vec<f64>,
    /// The `(row, ±weight)` that `short_sum` has yet to take in.
    pending: Vec<(usize, f64)>,
    /// The point, by source, at which `activities` were computed. Empty if there is none.
    scanned_at: Vec<f64>,
}

impl Sides {
    pub fn new(sides: Vec<Side>) -> Self {
        Self { activities: vec![0.0; sides.len()], sides, ..Self::default() }
    }

    pub fn tight_rows(&self) -> Vec<usize> {
        self.rows_where(|side| side == Side::Tight)
    }

    pub fn rows_where(&self, test: impl Fn(Side) -> bool) -> Vec<usize> {
        indices_where(self.sides.len(), |row| test(self.sides[row]))
    }

    pub fn set(&mut self, lp: &Lp, row: usize, side: Side) {
        if (side == Side::Short) != (self.sides[row] == Side::Short) {
            self.pending.push(change(lp, row, side));
        }
        self.sides[row] = side;
    }

    /// Makes the next scan read the matrix even if the point has not moved.
    pub fn forget_activities(&mut self) {
        self.scanned_at.clear();
    }

    /// Computes every activity and corrects the sides. Returns how many were wrong.
    pub fn scan(&mut self, lp: &Lp, point: &Point, perturbation: &Perturbation) -> usize {
        let vector = lp.by_source(point.values());
        if self.is_scanned_at(lp, &vector, point.rounding()) {
            return 0;
        }
        lp.priced.multiply(&vector, &mut self.activities, lp.parallel);
        self.scanned_at = vector;
        if perturbation.is_active() {
            let rows = self.activities.iter_mut().enumerate();
            rows.for_each(|(row, activity)| *activity += perturbation.shift(row));
        }
        let tie = TIE + point.rounding();
        let mut chunks: Vec<_> =
            self.sides.chunks_mut(CHUNK_ROWS).map(|c| (c, Vec::new())).collect();
        let work = 8 * self.activities.len();
        parallel::for_each(lp.parallel, work, &mut chunks, |chunk, (sides, changes)| {
            let first = chunk * CHUNK_ROWS;
            for (index, (side, &activity)) in
                sides.iter_mut().zip(&self.activities[first..]).enumerate()
            {
                // Without short circuits: the side is unpredictable, but being wrong is rare.
                let (clear, short) = (*side == Side::Clear, *side == Side::Short);
                if (clear & (activity < -tie)) | (short & (activity > tie)) {
                    *side = if clear { Side::Short } else { Side::Clear };
                    changes.push(change(lp, first + index, *side));
                }
            }
        });
        let before = self.pending.len();
        self.pending.extend(chunks.into_iter().flat_map(|chunk| chunk.1).filter(|c| c.1 != 0.0));
        self.pending.len() - before
    }

    /// Whether the point is within rounding of the one last scanned.
    fn is_scanned_at(&self, lp: &Lp, vector: &[f64], rounding: f64) -> bool {
        let sizes = lp.priced.magnitudes().iter().chain(&[1.0]);
        let moves = self.scanned_at.iter().zip(vector).zip(sizes);
        let movement: f64 = moves.map(|((old, new), size)| (old - new).abs() * size).sum();
        !self.scanned_at.is_empty() && movement <= 10.0 * rounding
    }

    /// `Σ weight · row` over the short rows, by source.
    pub fn short_sum(&mut self, lp: &Lp) -> &[f64] {
        if self.short_sum.is_empty() {
            self.short_sum = vec![0.0; lp.sources()];
            let short = self.rows_where(|side| side == Side::Short).into_iter();
            self.pending = short.map(|row| (row, lp.priced.weight(row))).collect();
        }
        if !self.pending.is_empty() {
            lp.priced.add_rows(&mut self.short_sum, &self.pending, lp.parallel);
            self.pending.clear();
        }
        &self.short_sum
    }

    /// `Σ weight · max(0, −activity)`, if every row is on the side that it is marked with.
    pub fn shortfall(&mut self, lp: &Lp, point: &Point) -> f64 {
        let sum = self.short_sum(lp);
        let terms = lp.links.iter().zip(point.values());
        -terms.map(|(link, value)| link.factor * value * sum[link.source]).sum::<f64>()
    }
}

/// What a row that has just joined or left the short side adds to their sum.
fn change(lp: &Lp, row: usize, side: Side) -> (usize, f64) {
    (row, if side == Side::Short { lp.priced.weight(row) } else { -lp.priced.weight(row) })
}

/// The indices below `count` that pass `test`, without a branch on its unpredictable answer.
pub fn indices_where(count: usize, test: impl Fn(usize) -> bool) -> Vec<usize> {
    const GROUP: usize = 64;
    let (mut indices, mut group) = (Vec::new(), [0; GROUP]);
    for first in (0..count).step_by(GROUP) {
        let mut found = 0;
        for index in first..count.min(first + GROUP) {
            group[found % GROUP] = index;
            found += usize::from(test(index));
        }
        indices.extend_from_slice(&group[..found]);
    }
    indices
}
