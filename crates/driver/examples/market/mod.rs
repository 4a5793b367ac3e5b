//! Synthetic returns for the examples.

pub const ASSETS: usize = 8;

/// `scenarios` rows of [`ASSETS`] returns: a drift, a common move, and noise of each asset's own.
pub fn returns(scenarios: usize) -> Vec<f64> {
    let mut state = 1_u64;
    let mut noise = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 11) as f64 / (1_u64 << 52) as f64 - 1.0
    };
    let mut returns = Vec::with_capacity(scenarios * ASSETS);
    for _ in 0..scenarios {
        let common = 0.03 * noise();
        returns.extend((1..=ASSETS).map(|rank| common + rank as f64 * (0.001 + 0.01 * noise())));
    }
    returns
}
