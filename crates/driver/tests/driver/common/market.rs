//! Synthetic returns.

use starr_driver::{Problem, Scenarios};

use super::Random;

/// A matrix of returns, one scenario after another.
#[derive(Clone, Debug)]
pub struct Market {
    pub values: Vec<f64>,
    pub assets: usize,
}

impl Market {
    /// Assets that move together, so that the best portfolio holds few.
    pub fn factor(scenarios: usize, assets: usize, seed: u64) -> Self {
        Self::draw(scenarios, assets, 0.007, seed)
    }

    /// Independent assets, so that the best portfolio holds most.
    pub fn diverse(scenarios: usize, assets: usize, seed: u64) -> Self {
        Self::draw(scenarios, assets, 0.0, seed)
    }

    fn draw(scenarios: usize, assets: usize, factor_scale: f64, seed: u64) -> Self {
        let mut random = Random::new(seed);
        let traits: Vec<[f64; 4]> = (0..assets)
            .map(|_| {
                [(0.0, 0.002), (0.5, 1.5), (-0.7, 0.7), (0.006, 0.02)]
                    .map(|(low, high)| random.uniform(low, high))
            })
            .collect();
        let mut values = Vec::with_capacity(scenarios * assets);
        for _ in 0..scenarios {
            let (market, sector) =
                (factor_scale * random.fat_tailed(), factor_scale * random.fat_tailed());
            values.extend(traits.iter().map(|[mean, on_market, on_sector, volatility]| {
                mean + on_market * market + on_sector * sector + volatility * random.fat_tailed()
            }));
        }
        Self { values, assets }
    }

    pub fn from_rows<const ASSETS: usize>(rows: &[[f64; ASSETS]]) -> Self {
        Self { values: rows.concat(), assets: ASSETS }
    }

    pub fn scenarios(&self) -> usize {
        self.values.len() / self.assets
    }

    pub fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.values.chunks_exact(self.assets)
    }

    pub fn row(&self, row: usize) -> &[f64] {
        &self.values[row * self.assets..][..self.assets]
    }

    /// The given rows, in the given order.
    pub fn select(&self, rows: &[usize]) -> Self {
        Self {
            values: rows.iter().flat_map(|&row| self.row(row)).copied().collect(),
            assets: self.assets,
        }
    }

    /// Replaces each return by `change(row, asset, return)`.
    pub fn map(&self, mut change: impl FnMut(usize, usize, f64) -> f64) -> Self {
        let values = self
            .values
            .iter()
            .enumerate()
            .map(|(at, &value)| change(at / self.assets, at % self.assets, value));
        Self { values: values.collect(), assets: self.assets }
    }

    /// The same matrix, one asset after another.
    pub fn by_columns(&self) -> Vec<f64> {
        (0..self.assets).flat_map(|asset| self.rows().map(move |row| row[asset])).collect()
    }

    /// The best ratio, long only, with the default settings.
    pub fn problem(&self) -> Problem<'_> {
        Problem::new(Scenarios::from_rows(&self.values, self.assets).unwrap())
    }
}
