//! The band: a packed copy of the priced rows that the pivots follow.

use super::lp::Lp;
use super::perturbation::Perturbation;
use super::point::Point;
use super::sides::Sides;
use super::strips::Strips;
use crate::Side;
use crate::kernels::for_each_bit;

const ABSENT: usize = usize::MAX;

#[derive(Clone, Debug, Default)]
pub struct Band {
    /// Which priced rows it holds, in order. The vectors below follow this, padded to whole tiles.
    pub rows: Vec<usize>,
    /// 1 if clear, −1 if short, and 0 if tight or padding.
    pub signs: Vec<f64>,
    /// One bit for each row whose sign has been set since the sides were last written.
    turned: Vec<u64>,
    pub activities: Vec<f64>,
    pub weights: Vec<f64>,
    /// The activities when the rows were chosen. Empty until they are first computed.
    origin: Vec<f64>,
    /// Every row left out was at least this far from zero. Infinite if none that matters was.
    pub radius: f64,
    entries: Strips,
    /// The source in each column of `entries`.
    sources: Vec<usize>,
    /// For each source, its column in `entries`.
    places: Vec<usize>,
    /// What the sum of the short rows has gained since the gradient was last updated.
    gained: Vec<f64>,
}

impl Band {
    /// Takes other rows. Their entries come with [`cover`](Self::cover).
    pub fn set_rows(&mut self, lp: &Lp, rows: Vec<usize>, radius: f64) {
        if rows != self.rows || self.places.is_empty() {
            self.entries.reshape(rows.len(), 0);
            self.sources.clear();
            self.places = vec![ABSENT; lp.sources()];
            self.weights = rows.iter().map(|&row| lp.priced.weight(row)).collect();
            self.turned = vec![0; rows.len().div_ceil(64)];
            self.rows = rows;
        }
        self.radius = radius;
        self.origin.clear();
    }

    /// Copies in the entries of any of `columns` that are missing, over those no longer needed.
    pub fn cover(&mut self, lp: &Lp, columns: &[usize]) {
        let mut needed = vec![false; lp.sources()];
        columns.iter().for_each(|&column| needed[lp.links[column].source] = true);
        let missing: Vec<usize> =
            (0..needed.len()).filter(|&s| needed[s] && self.places[s] == ABSENT).collect();
        if missing.is_empty() {
            return;
        }
        let width = self.sources.len();
        let mut free: Vec<usize> =
            (0..width).filter(|&place| needed.get(self.sources[place]) != Some(&true)).collect();
        let widened = width + missing.len().saturating_sub(free.len());
        free.extend(width..widened);
        self.entries.widen(widened);
        self.sources.resize(widened, ABSENT);
        self.gained.resize(widened, 0.0);
        let copies: Vec<(usize, usize)> = free.into_iter().zip(missing).collect();
        for &(place, source) in &copies {
            if let Some(evicted) = self.places.get_mut(self.sources[place]) {
                *evicted = ABSENT;
            }
            (self.sources[place], self.places[source]) = (source, place);
        }
        let work = self.rows.len() * (lp.priced.entries_read(copies.len()) + 4 * copies.len());
        self.entries.fill(lp.parallel, work, |first, strip| {
            lp.priced.copy_strip(strip, &self.rows[first..], &copies)
        });
    }

    /// Whether it has every source that `vector` uses.
    pub fn holds(&self, vector: &[f64]) -> bool {
        !self.places.is_empty()
            && vector
                .iter()
                .zip(&self.places)
                .all(|(&value, &place)| value == 0.0 || place != ABSENT)
    }

    /// The rows times `vector`, over the sources that the band has. `products` is padded.
    pub fn multiply(&self, lp: &Lp, vector: &[f64], products: &mut Vec<f64>) {
        let terms = self.places.iter().copied().zip(vector.iter().copied());
        let terms: Vec<_> =
            terms.filter(|&(place, value)| place != ABSENT && value != 0.0).collect();
        products.resize(self.entries.padded_rows(), 0.0);
        self.entries.combine(lp.kernels, &terms, products, lp.parallel);
    }

    /// Takes the rows' sides, and computes their activities at `point`.
    pub fn follow(&mut self, lp: &Lp, point: &Point, sides: &Sides, perturbation: &Perturbation) {
        self.signs.clear();
        self.signs.extend(self.rows.iter().map(|&row| f64::from(sides.sides[row])));
        self.signs.resize(self.entries.padded_rows(), 0.0);
        let (mut vector, mut activities) =
            (lp.by_source(point.values()), std::mem::take(&mut self.activities));
        self.multiply(lp, &vector, &mut activities);
        if perturbation.is_active() || !self.holds(&vector) {
            self.sources.iter().for_each(|&source| vector[source] = 0.0);
            let mut rest = vec![0.0; self.rows.len()];
            lp.priced.multiply(Some(&self.rows), &vector, &mut rest, lp.parallel);
            for ((activity, rest), &row) in activities.iter_mut().zip(rest).zip(&self.rows) {
                *activity += rest + perturbation.shift(row);
            }
        }
        self.activities = activities;
        if self.origin.is_empty() {
            self.origin.clone_from(&self.activities);
        }
    }

    /// For rows chosen by `scanned` activities from before the latest pivots: counts travel from
    /// those, and turns over the rows that have crossed zero since.
    pub fn backdate(&mut self, lp: &Lp, scanned: &[f64], tie: f64) {
        self.origin.iter_mut().zip(&self.rows).for_each(|(origin, &row)| *origin = scanned[row]);
        let mut crossed = Vec::new();
        lp.kernels.find_margins_below(&self.signs, &self.activities, -tie, None, &mut crossed);
        crossed.into_iter().for_each(|position| self.set_sign(position, -self.signs[position]));
        self.gained.fill(0.0);
    }

    /// Reports the rows whose signs the pivots have changed.
    pub fn write_sides(&mut self, lp: &Lp, sides: &mut Sides) {
        for (group, turned) in self.turned.iter_mut().enumerate() {
            for_each_bit(std::mem::take(turned), &mut |bit| {
                let (row, sign) = (self.rows[group * 64 + bit], self.signs[group * 64 + bit]);
                sides.set(lp, row, [Side::Short, Side::Tight, Side::Clear][(sign + 1.0) as usize]);
            });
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
        self.turned[position / 64] |= 1 << (position % 64);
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
