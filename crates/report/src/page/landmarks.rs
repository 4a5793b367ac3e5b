//! Where each asset, and the holdings, lie beside a frontier.

use starr_cvar::Instance;
use starr_driver::{Error, Problem};

use super::chart::Point;

/// With more assets than this, the dots would be a smear, and measuring them would take a while.
const MOST_ASSETS: usize = 1000;

/// The CVaR and mean of portfolios to compare a frontier with. No record has them.
pub struct Landmarks {
    /// Of the whole budget in each asset alone, after the cost of trading to that.
    pub(super) assets: Vec<Point>,
    pub(super) holdings: Option<Point>,
}

impl Landmarks {
    /// Measures them on a problem's scenarios.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        let instance = Instance::new(problem, false)?;
        let place = |weights| instance.measure(weights).map(|it| (it.cvar, it.mean));
        let terms = instance.terms();
        let count = terms.holdings.len();
        let mut assets = Vec::new();
        for asset in (0..count).filter(|_| count <= MOST_ASSETS) {
            let mut alone = vec![0.0; count];
            alone[asset] = if terms.budget == 0.0 { 1.0 } else { terms.budget };
            assets.push(place(alone)?);
        }
        let is_held = terms.holdings.iter().any(|&weight| weight != 0.0);
        Ok(Self { assets, holdings: is_held.then(|| place(terms.holdings.clone())).transpose()? })
    }
}
