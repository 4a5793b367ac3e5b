//! The dense tableau, with every column's reduced cost and exact length.
//!
//! It has a row for each basic column, and a column for each *nonbasic position*: how the basic
//! columns move when the variable there rises by one. The core's rows are nonbasic too, so their
//! columns are the core's inverse, and the others are that inverse times the LP's own. Holding both
//! means that one pass applies a pivot and prices every direction by true steepest edge, with no
//! recurrence to drift.

use crate::dense;
use crate::kernels::{Kernels, Prices, TILE, Tile};
use crate::parallel;
use std::mem::take;

/// Everything about [`TILE`] neighbouring nonbasic positions.
#[derive(Clone, Debug, Default)]
struct Panel {
    /// One tile for each basic column.
    tiles: Vec<Tile>,
    /// How fast the leaving variable moves with each position.
    pivot_row: Tile,
    prices: Prices,
}

/// One number for each nonbasic position, padded to whole tiles, and one for each basic column.
#[derive(Clone, Debug, Default)]
pub struct ByPosition {
    pub nonbasic: Vec<f64>,
    pub basic: Vec<f64>,
}

impl ByPosition {
    /// Zeros for `width` nonbasic positions and `capacity` basic columns.
    pub fn reset(&mut self, width: usize, capacity: usize) {
        self.nonbasic.clear();
        self.nonbasic.resize(width.next_multiple_of(TILE), 0.0);
        self.basic.clear();
        self.basic.resize(capacity, 0.0);
    }
}

#[derive(Clone, Debug, Default)]
pub struct Tableau {
    panels: Vec<Panel>,
    /// For each basic column. With the pivot row, the rank-one update that the next pricing applies.
    multiples: Vec<f64>,
}

impl Tableau {
    /// Starts again with `width` nonbasic positions, no basic column, and room for `capacity`.
    pub fn reset(&mut self, width: usize, capacity: usize) {
        self.panels.resize_with(width.div_ceil(TILE), Panel::default);
        for panel in &mut self.panels {
            panel.tiles.clear();
            panel.tiles.reserve(capacity);
            panel.pivot_row = Tile::default();
            panel.prices = Prices::default();
        }
        self.multiples.clear();
        self.multiples.reserve(capacity);
    }

    /// Exchanges many rows at once, from no basic column, each for the best of the positions that
    /// are `wanted`. `fill(first, tiles)` writes the rows' entries in the positions from `first`.
    /// Returns each row's position, or `None` if it has no good pivot.
    pub fn eliminate(
        &mut self,
        rows: usize,
        fill: impl Fn(usize, &mut [Tile]) + Sync,
        wanted: &mut [bool],
        kernels: Kernels,
        parallel: bool,
    ) -> Vec<Option<usize>> {
        let mut panels: Vec<_> =
            self.panels.iter_mut().map(|panel| take(&mut panel.tiles)).collect();
        let work = parallel::pivot_work(8 * rows * wanted.len());
        parallel::for_each(parallel, work, &mut panels, |index, tiles| {
            tiles.resize(rows, Tile::default());
            fill(index * TILE, tiles);
        });
        let positions = dense::eliminate(kernels, parallel, &mut panels, rows, wanted);
        for (panel, tiles) in self.panels.iter_mut().zip(panels) {
            panel.tiles = tiles;
        }
        self.multiples.resize(positions.iter().flatten().count(), 0.0);
        positions
    }

    /// How each basic column moves with the variable at a nonbasic position.
    pub fn column(&self, position: usize) -> impl Iterator<Item = f64> {
        self.panels[position / TILE].tiles.iter().map(move |tile| tile.0[position % TILE])
    }

    #[inline]
    pub fn reduced_cost(&self, position: usize) -> f64 {
        self.panels[position / TILE].prices.reduced_costs.0[position % TILE]
    }

    /// The length of the direction in which the variable at `position` rises by one.
    #[inline]
    pub fn length(&self, position: usize) -> f64 {
        self.panels[position / TILE].prices.squared_lengths.0[position % TILE].sqrt()
    }

    /// The prices of all nonbasic positions, a tile at a time.
    pub fn prices(&self) -> impl Iterator<Item = &Prices> {
        self.panels.iter().map(|panel| &panel.prices)
    }

    /// The pivot row, tile by tile.
    pub fn pivot_row(&self) -> impl Iterator<Item = &Tile> {
        self.panels.iter().map(|panel| &panel.pivot_row)
    }

    /// One entry of the pivot row.
    #[inline]
    pub fn pivot(&self, position: usize) -> f64 {
        self.panels[position / TILE].pivot_row.0[position % TILE]
    }

    /// Takes one of the tableau's own rows as the pivot row.
    pub fn copy_pivot_row(&mut self, basic_position: usize) {
        for panel in &mut self.panels {
            panel.pivot_row = panel.tiles[basic_position];
        }
    }

    /// Computes the pivot row of a row of the LP that has these `entries`.
    pub fn compute_pivot_row(&mut self, entries: &ByPosition, kernels: Kernels, parallel: bool) {
        let own_entries = entries.nonbasic.as_chunks().0;
        parallel::for_each(parallel, self.work(), &mut self.panels, |index, panel| {
            panel.pivot_row = Tile(own_entries[index]);
            kernels.add_tiles(&mut panel.pivot_row, &panel.tiles, &entries.basic);
        });
    }

    /// Adds a last row, for the column at `position`, which is becoming basic.
    pub fn add_basic(&mut self, position: usize) {
        for panel in &mut self.panels {
            panel.tiles.push(Tile::default());
        }
        self.panels[position / TILE].tiles[self.multiples.len()].0[position % TILE] = 1.0;
        self.multiples.push(0.0);
    }

    /// Drops a basic column's row. The last one takes its place.
    pub fn remove_basic(&mut self, basic_position: usize) {
        for panel in &mut self.panels {
            panel.tiles.swap_remove(basic_position);
        }
        self.multiples.pop();
    }

    /// Hands `position` to the variable of the pivot row. From every other column this subtracts
    /// enough of that position's to hold the variable still; the next pricing does the arithmetic.
    pub fn exchange(&mut self, position: usize) {
        let panel = &mut self.panels[position / TILE];
        let lane = position % TILE;
        let scale = -1.0 / panel.pivot_row.0[lane];
        for (multiple, tile) in self.multiples.iter_mut().zip(&mut panel.tiles) {
            *multiple = scale * tile.0[lane];
            tile.0[lane] = 0.0;
        }
        // The same update then fills the emptied column with the old one over the pivot.
        panel.pivot_row.0[lane] = -1.0;
    }

    /// Finishes any exchange, and computes every position's reduced cost and squared length.
    pub fn update_and_price(
        &mut self,
        gradient: &ByPosition,
        metric: &ByPosition,
        kernels: Kernels,
        parallel: bool,
    ) {
        let own_costs = gradient.nonbasic.as_chunks().0;
        let own_lengths = metric.nonbasic.as_chunks().0;
        parallel::for_each(parallel, self.work(), &mut self.panels, |index, panel| {
            panel.prices.reduced_costs = Tile(own_costs[index]);
            panel.prices.squared_lengths = Tile(own_lengths[index]);
            kernels.update_and_price(
                &mut panel.tiles,
                &self.multiples,
                &panel.pivot_row,
                &gradient.basic,
                &metric.basic,
                &mut panel.prices,
            );
        });
        self.multiples.fill(0.0);
    }

    fn work(&self) -> usize {
        pass_work(self.panels.len() * TILE, self.multiples.len())
    }
}

/// What a pass over a tableau counts as, for the choice whether to split it over threads.
pub fn pass_work(width: usize, basics: usize) -> usize {
    parallel::pivot_work(width * basics)
}
