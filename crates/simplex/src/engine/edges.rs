//! The edges out of the current vertex, with their reduced costs and exact lengths.
//!
//! Each nonbasic variable occupies a *slot*, and its edge says how the basic columns move when it
//! rises by one. The edges of the core's rows are the columns of the core's inverse; those of the
//! nonbasic columns are that inverse times their entries. Holding both means that one pass over
//! this matrix updates it and prices every edge by true steepest edge, with no recurrence to drift.

use crate::kernels::{Kernels, Prices, TILE, Tile};
use crate::parallel;

/// Everything about [`TILE`] neighbouring slots.
#[derive(Clone, Debug, Default)]
struct Panel {
    /// One tile for each basic column.
    tiles: Vec<Tile>,
    /// How fast the leaving variable moves along each edge.
    pivot_row: Tile,
    prices: Prices,
}

#[derive(Clone, Debug, Default)]
pub struct Edges {
    panels: Vec<Panel>,
    /// With the pivot row, the rank-one update that the next pricing applies.
    multiples: Vec<f64>,
    kernels: Kernels,
    parallel: bool,
}

impl Edges {
    /// Starts again with no basic column, and with room for `capacity` of them.
    pub fn reset(&mut self, slots: usize, capacity: usize, parallel: bool) {
        self.panels.resize_with(slots.div_ceil(TILE), Panel::default);
        for panel in &mut self.panels {
            panel.tiles.clear();
            panel.tiles.reserve(capacity);
            (panel.pivot_row, panel.prices) = Default::default();
        }
        self.multiples.clear();
        self.multiples.reserve(capacity);
        self.parallel = parallel;
    }

    /// How each basic column moves along one edge.
    pub fn edge(&self, slot: usize) -> impl Iterator<Item = f64> {
        self.panels[slot / TILE].tiles.iter().map(move |tile| tile.0[slot % TILE])
    }

    #[inline]
    pub fn reduced_cost(&self, slot: usize) -> f64 {
        self.panels[slot / TILE].prices.reduced_costs.0[slot % TILE]
    }

    #[inline]
    pub fn squared_length(&self, slot: usize) -> f64 {
        self.panels[slot / TILE].prices.squared_lengths.0[slot % TILE]
    }

    pub fn prices(&self) -> impl Iterator<Item = &Prices> {
        self.panels.iter().map(|panel| &panel.prices)
    }

    #[inline]
    pub fn pivot(&self, slot: usize) -> f64 {
        self.panels[slot / TILE].pivot_row.0[slot % TILE]
    }

    /// Takes the pivot row of a basic column.
    pub fn load_basic_row(&mut self, position: usize) {
        self.panels.iter_mut().for_each(|panel| panel.pivot_row = panel.tiles[position]);
    }

    /// Computes the pivot row of a row with the given entries in the slots' and the basic columns.
    pub fn load_row(&mut self, in_slots: &[f64], in_basics: &[f64]) {
        let (kernels, in_slots) = (self.kernels, in_slots.as_chunks().0);
        parallel::for_each(self.parallel, self.work(), &mut self.panels, |index, panel| {
            panel.pivot_row = Tile(in_slots[index]);
            kernels.add_tiles(&mut panel.pivot_row, &panel.tiles, in_basics);
        });
    }

    /// Makes the column in `slot` basic, in the last position.
    pub fn add_basic(&mut self, slot: usize) {
        self.panels.iter_mut().for_each(|panel| panel.tiles.push(Tile::default()));
        self.panels[slot / TILE].tiles[self.multiples.len()].0[slot % TILE] = 1.0;
        self.multiples.push(0.0);
    }

    /// Drops a basic column. The last one takes its position.
    pub fn remove_basic(&mut self, position: usize) {
        self.panels.iter_mut().for_each(|panel| _ = panel.tiles.swap_remove(position));
        self.multiples.pop();
    }

    /// Hands `slot` to the variable of the pivot row. From every other edge this subtracts enough
    /// of the slot's own to hold that variable still; the next pricing does the arithmetic.
    pub fn exchange(&mut self, slot: usize) {
        let (panel, lane) = (&mut self.panels[slot / TILE], slot % TILE);
        let scale = -1.0 / panel.pivot_row.0[lane];
        for (multiple, tile) in self.multiples.iter_mut().zip(&mut panel.tiles) {
            *multiple = scale * std::mem::take(&mut tile.0[lane]);
        }
        panel.pivot_row.0[lane] = -1.0;
    }

    /// Finishes any exchange and prices every edge. Each pair holds the gradient and the metric.
    pub fn price(&mut self, in_slots: [&[f64]; 2], [gradient, metric]: [&[f64]; 2]) {
        let (kernels, work) = (self.kernels, self.work());
        let [own_costs, own_lengths] = in_slots.map(|values| values.as_chunks().0);
        parallel::for_each(self.parallel, work, &mut self.panels, |index, panel| {
            let Panel { tiles, pivot_row, prices } = panel;
            prices.reduced_costs = Tile(own_costs[index]);
            prices.squared_lengths = Tile(own_lengths[index]);
            kernels.update_and_price(tiles, &self.multiples, pivot_row, gradient, metric, prices);
        });
        self.multiples.fill(0.0);
    }

    fn work(&self) -> usize {
        parallel::pivot_work(self.panels.len() * TILE * self.multiples.len())
    }
}
