//! The band: a packed copy of the priced rows that the pivots follow.

use super::lp::Lp;
use super::sides::Sides;
use super::strips::Strips;
use crate::Side;

const ABSENT: usize = usize::MAX;

#[derive(Clone, Debug, Default)]
pub struct Band {
    /// Which priced rows it holds, in order. The vectors below follow this, padded to whole tiles.
    pub rows: Vec<usize>,
    /// 1 if clear, −1 if short, and 0 if tight or padding.
    pub signs: Vec<f64>,
    pub activities: Vec<f64>,
    pub weights: Vec<f64>,
    /// The activities when the rows were chosen.
    origin: Vec<f64>,
    /// Every row left out was at least this far from zero. Infinite if none was left out.
    pub radius: f64,
    entries: Strips,
    /// For each source, its column in `entries`.
    places: Vec<usize>,
    /// What the sum of the short rows has gained since the gradient was last updated.
    gained: Vec<f64>,
}

impl Band {
    /// Copies `rows`, restricted to `columns`.
    pub fn gather(
        &mut self,
        lp: &Lp,
        sides: &Sides,
        rows: Vec<usize>,
        columns: &[usize],
        radius: f64,
    ) {
        let mut sources: Vec<usize> =
            columns.iter().map(|&column| lp.links[column].source).collect();
        sources.sort_unstable();
        sources.dedup();
        self.places = vec![ABSENT; lp.sources()];
        sources.iter().enumerate().for_each(|(place, &source)| self.places[source] = place);
        self.gained = vec![0.0; sources.len()];
        self.entries.reshape(rows.len(), sources.len());
        self.entries.fill(lp.parallel, 4 * rows.len() * sources.len(), |first, strip| {
            lp.priced.copy_strip(strip, &rows[first..], &sources);
        });
        self.weights = rows.iter().map(|&row| lp.priced.weight(row)).collect();
        (self.rows, self.radius) = (rows, radius);
        self.read_sides(sides);
        self.origin.clone_from(&self.activities);
    }

    pub fn has_columns(&self, lp: &Lp, columns: &[usize]) -> bool {
        let is_placed =
            |source: usize| self.places.get(source).is_some_and(|&place| place != ABSENT);
        columns.iter().all(|&column| is_placed(lp.links[column].source))
    }

    pub fn read_sides(&mut self, sides: &Sides) {
        let sign = |side| f64::from(i8::from(side == Side::Clear) - i8::from(side == Side::Short));
        self.signs.clear();
        self.signs.extend(self.rows.iter().map(|&row| sign(sides.sides[row])));
        self.signs.resize(self.entries.padded_rows(), 0.0);
        self.activities.clear();
        self.activities.extend(self.rows.iter().map(|&row| sides.activities[row]));
        self.activities.resize(self.entries.padded_rows(), 0.0);
    }

    pub fn write_sides(&self, lp: &Lp, sides: &mut Sides) {
        for (&row, &sign) in self.rows.iter().zip(&self.signs) {
            let side = [Side::Short, Side::Tight, Side::Clear][(sign + 1.0) as usize];
            sides.set(lp, row, side);
        }
    }

    /// Where a row of the core is in the band.
    pub fn position(&self, row: usize) -> usize {
        self.rows.partition_point(|&other| other < row)
    }

    #[inline]
    pub fn entry(&self, lp: &Lp, position: usize, column: usize) -> f64 {
        let link = lp.links[column];
        link.factor * self.entries.at(position, self.places[link.source])
    }

    /// How fast each row moves when the columns move at the `(column, rate)` in `moves`, which are
    /// overwritten.
    pub fn rates(&self, lp: &Lp, moves: &mut [(usize, f64)], rates: &mut [f64]) {
        for (column, rate) in moves.iter_mut() {
            let link = lp.links[*column];
            (*column, *rate) = (self.places[link.source], link.factor * *rate);
        }
        self.entries.combine(lp.kernels, moves, rates, lp.parallel);
    }

    /// The root mean square distance that the rows would have come since they were chosen.
    pub fn travel(&self, lp: &Lp, rates: &[f64], step: f64) -> f64 {
        let squares = lp.kernels.squared_distance(&self.origin, &self.activities, rates, step);
        (squares / self.rows.len().max(1) as f64).sqrt()
    }

    /// Moves a row to another side.
    pub fn set_sign(&mut self, position: usize, sign: f64) {
        let joined = f64::from(i8::from(sign < 0.0) - i8::from(self.signs[position] < 0.0));
        self.signs[position] = sign;
        if joined != 0.0 {
            let weight = joined * self.weights[position];
            let entries = self.gained.iter_mut().zip(self.entries.row(position));
            entries.for_each(|(gained, entry)| *gained += weight * entry);
        }
    }

    /// Passes the effect of the rows that changed side on to the gradient.
    pub fn update_gradient(
        &mut self,
        lp: &Lp,
        price: f64,
        columns: &[usize],
        gradient: &mut [f64],
    ) {
        for &column in columns {
            let link = lp.links[column];
            gradient[column] -= price * link.factor * self.gained[self.places[link.source]];
        }
        self.gained.fill(0.0);
    }
}
