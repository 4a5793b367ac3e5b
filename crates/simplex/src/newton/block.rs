//! A block of priced rows in the barrier method, with a copy of its matrix in single precision.
//! Every pass that the start makes over the rows is here.

use super::outlook::Outlook;
use super::pair::{Aim, Pair, Steps};
use super::row::Row;
use super::task::Piece;
use super::vector::largest;
use crate::engine::{Block, Lp};
use crate::kernels::{Kernels, SINGLE_TILE, SingleTile};
use crate::parallel;

/// At most this many tiles, 576 KB, make a slab. It stays in the cache between two readings in one
/// pass, and is large enough for allocators to size it exactly and take it back whole.
const SLAB_TILES: usize = 4608;

/// Fewer rows than this would not repay a slab's own sum.
const LEAST_SLAB_ROWS: usize = 64;

/// Some neighbouring rows: what one thread takes at a time.
#[derive(Clone, Debug, Default)]
struct Slab {
    rows: Vec<Row>,
    matrix: Vec<SingleTile>,
    /// One number for each row: its product with the last vector, and its factor in the next sum.
    products: Vec<f32>,
    factors: Vec<f32>,
    /// This slab's part of whatever a pass adds up.
    sums: [Vec<SingleTile>; 2],
    totals: [f64; 4],
    outlook: Outlook,
}

impl Slab {
    /// Makes one of the sums `Σ factor(row, product) · row`.
    fn add_rows(&mut self, kernels: Kernels, sum: usize, factor: impl Fn(&Row, f64) -> f64) {
        let rows = self.rows.iter().zip(&self.products);
        for (place, (row, &product)) in self.factors.iter_mut().zip(rows) {
            *place = factor(row, f64::from(product)) as f32;
        }
        self.sums[sum].fill(SingleTile::default());
        kernels.add_single_rows(&mut self.sums[sum], &self.matrix, &self.factors);
    }
}

/// How the block's weighted shortfall moves in a whole step: `drift − gradient·Δx − give · Δprice`.
#[derive(Clone, Debug, Default)]
pub struct Response {
    pub drift: f64,
    pub gradient: Vec<f64>,
    pub give: f64,
}

/// Sums over the block's rows at the current point.
#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    /// The weighted shortfall, as the slacks have it and as it truly is.
    pub slack_shortfall: f64,
    pub shortfall: f64,
    /// The pairs' products.
    pub gap: f64,
    /// What they would be if each row's whole price were paid on the size of its activity.
    pub spread: f64,
}

#[derive(Clone, Debug)]
pub struct InteriorBlock {
    slabs: Vec<Slab>,
    variables: usize,
    pub mean_weight: f64,
    /// The multipliers are near this size, and are divided by it to fit single precision.
    unit: f64,
    /// The same for the last vector that the rows were multiplied by.
    vector_unit: f64,
    pub response: Response,
    pub totals: Totals,
    kernels: Kernels,
    parallel: bool,
}

impl InteriorBlock {
    /// Copies the rows that have weight. `leaders` has one piece of each variable.
    pub fn new(lp: &Lp, block: &Block, leaders: &[Piece]) -> Self {
        let rows: Vec<usize> = (0..block.len()).filter(|&row| block.weight(row) > 0.0).collect();
        let columns: Vec<_> = leaders.iter().map(|l| (l.column, 1.0 / l.factor)).collect();
        let tiles = leaders.len().div_ceil(SINGLE_TILE);
        let size = (SLAB_TILES / tiles).max(LEAST_SLAB_ROWS);
        let mut slabs = vec![Slab::default(); rows.len().div_ceil(size)];
        let work = 2 * rows.len() * leaders.len();
        parallel::for_each(lp.parallel, work, &mut slabs, |place, slab| {
            let rows = &rows[place * size..rows.len().min((place + 1) * size)];
            slab.matrix = block.copy_singles(rows, &columns);
            slab.rows.reserve_exact(rows.len());
            for (&index, entries) in rows.iter().zip(slab.matrix.chunks(tiles)) {
                let mut square = [0.0];
                lp.kernels.single_dots(&mut square, entries, entries);
                slab.rows.push(Row::new(index, block.weight(index), f64::from(square[0])));
            }
            slab.products = vec![0.0; rows.len()];
            slab.factors = vec![0.0; rows.len()];
            slab.sums = [(); 2].map(|()| vec![SingleTile::default(); tiles]);
        });
        Self {
            slabs,
            variables: leaders.len(),
            mean_weight: rows.iter().map(|&row| block.weight(row)).sum::<f64>() / rows.len() as f64,
            unit: 1.0,
            vector_unit: 1.0,
            response: Response::default(),
            totals: Totals::default(),
            kernels: lp.kernels,
            parallel: lp.parallel,
        }
    }

    pub fn len(&self) -> usize {
        self.slabs.iter().map(|slab| slab.rows.len()).sum()
    }

    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.slabs.iter().flat_map(|slab| &slab.rows)
    }

    /// Each row's entries.
    pub fn entries(&self) -> impl Iterator<Item = &[SingleTile]> {
        self.slabs.iter().flat_map(|slab| slab.matrix.chunks(self.variables.div_ceil(SINGLE_TILE)))
    }

    /// Starts with `tail` of each row's price as its multiplier, and both slacks at `room`.
    ///
    /// With equal weights in the barrier, the many clear rows would pull the path far from the
    /// tail. With weights in the ratio of the multipliers, it would hug their bounds. Halfway
    /// between takes the fewest steps.
    pub fn start(&mut self, price: f64, tail: f64, room: f64) {
        let mean_weight = self.mean_weight;
        self.unit = price * mean_weight;
        self.for_each_slab(|slab| {
            for row in &mut slab.rows {
                let full = price * row.weight;
                let weight = row.weight / mean_weight;
                row.surplus = Pair::new(room, tail * full, tail.sqrt() * weight);
                row.shortfall = Pair::new(room, (1.0 - tail) * full, (1.0 - tail) * weight);
            }
        });
    }

    /// Takes the activities of all rows of the block.
    pub fn set_activities(&mut self, activities: &[f64]) {
        self.update_rows(|row| row.set_activity(activities[row.index]));
    }

    pub fn advance(&mut self, steps: Steps) {
        self.update_rows(|row| row.advance(steps));
    }

    /// Starts a direction, and returns the sum of the rows times their aimed multipliers. The
    /// response's gradient is the same for every aim, so it is found only if it `is_wanted`.
    pub fn aim(&mut self, aim: Aim, is_wanted: bool) -> Vec<f64> {
        let kernels = self.kernels;
        let per_unit = 1.0 / self.unit;
        let per_weight = 1.0 / self.mean_weight;
        self.for_each_slab(|slab| {
            let mut totals = [0.0; 4];
            for row in &mut slab.rows {
                let (drift, give) = row.aim(aim);
                totals[0] += row.weight * drift;
                totals[1] += row.weight * give;
            }
            slab.totals = totals;
            slab.add_rows(kernels, 0, |row, _| per_unit * row.aimed_dual());
            if is_wanted {
                slab.add_rows(kernels, 1, |row, _| per_weight * row.weight * row.share);
            }
        });
        self.response.drift = self.total(0);
        self.response.give = self.total(1);
        if is_wanted {
            self.response.gradient = self.sum(1, self.mean_weight);
        }
        self.sum(0, self.unit)
    }

    /// Multiplies the rows by `vector`, for [`extend_direction`](Self::extend_direction).
    pub fn multiply(&mut self, vector: &[f64]) {
        let kernels = self.kernels;
        let tiles = self.in_tiles(vector);
        self.for_each_slab(|slab| kernels.single_dots(&mut slab.products, &slab.matrix, &tiles));
    }

    /// The same, and in the same pass the block's Hessian times `vector`.
    pub fn multiply_by_hessian(&mut self, vector: &[f64]) -> Vec<f64> {
        let kernels = self.kernels;
        let tiles = self.in_tiles(vector);
        let scale = self.vector_unit / self.unit;
        self.for_each_slab(|slab| {
            kernels.single_dots(&mut slab.products, &slab.matrix, &tiles);
            slab.add_rows(kernels, 0, |row, product| scale * row.stiffness * product);
        });
        self.sum(0, self.unit)
    }

    /// Adds `length` times the last vector to the direction.
    pub fn extend_direction(&mut self, length: f64) {
        let scale = length * self.vector_unit;
        self.for_each_slab(|slab| {
            for (row, &product) in slab.rows.iter_mut().zip(&slab.products) {
                row.rate += scale * f64::from(product);
            }
        });
    }

    /// Completes the direction, given how fast the price moves.
    pub fn finish_direction(&mut self, price_rate: f64, outlook: &mut Outlook) {
        self.for_each_slab(|slab| {
            let mut outlook = Outlook::default();
            for row in &mut slab.rows {
                row.finish_direction(price_rate);
                outlook.note(&row.surplus);
                outlook.note(&row.shortfall);
            }
            slab.outlook = outlook;
        });
        for slab in &self.slabs {
            outlook.merge(&slab.outlook);
        }
    }

    fn update_rows(&mut self, update: impl Fn(&mut Row) + Sync) {
        self.for_each_slab(|slab| {
            let mut totals = [0.0; 4];
            for row in &mut slab.rows {
                update(row);
                let Row { surplus, shortfall, .. } = row;
                totals[0] += row.weight * shortfall.slack;
                totals[1] += row.weight * (shortfall.slack - surplus.slack).max(0.0);
                totals[2] += surplus.slack * surplus.dual + shortfall.slack * shortfall.dual;
                totals[3] +=
                    (surplus.dual + shortfall.dual) * (surplus.slack - shortfall.slack).abs();
            }
            slab.totals = totals;
        });
        self.totals = Totals {
            slack_shortfall: self.total(0),
            shortfall: self.total(1),
            gap: self.total(2),
            spread: self.total(3),
        };
    }

    fn for_each_slab(&mut self, task: impl Fn(&mut Slab) + Sync) {
        let work = parallel::pivot_work(self.len() * self.variables);
        parallel::for_each(self.parallel, work, &mut self.slabs, |_, slab| task(slab));
    }

    fn in_tiles(&mut self, vector: &[f64]) -> Vec<SingleTile> {
        self.vector_unit = largest(vector);
        let mut tiles = vec![SingleTile::default(); vector.len().div_ceil(SINGLE_TILE)];
        for (entry, value) in tiles.iter_mut().flat_map(|tile| &mut tile.0).zip(vector) {
            *entry = (value / self.vector_unit) as f32;
        }
        tiles
    }

    /// Adds up one of the slabs' sums, in double precision, and multiplies it by `scale`.
    fn sum(&self, which: usize, scale: f64) -> Vec<f64> {
        let mut sum = vec![[0.0; SINGLE_TILE]; self.variables.div_ceil(SINGLE_TILE)];
        for slab in &self.slabs {
            for (totals, tile) in sum.iter_mut().zip(&slab.sums[which]) {
                for (total, &entry) in totals.iter_mut().zip(&tile.0) {
                    *total += f64::from(entry);
                }
            }
        }
        sum.as_flattened()[..self.variables].iter().map(|total| scale * total).collect()
    }

    fn total(&self, which: usize) -> f64 {
        self.slabs.iter().map(|slab| slab.totals[which]).sum()
    }
}
