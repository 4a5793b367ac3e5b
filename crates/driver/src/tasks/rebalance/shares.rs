//! An account as its owner knows it: shares, their prices and cash.

use starr_cvar::{Error, Problem};

/// Shares held of each asset, their prices, and cash in the prices' currency.
#[derive(Clone, Debug, PartialEq)]
pub struct Shares {
    pub(super) counts: Vec<f64>,
    pub(super) prices: Vec<Option<f64>>,
    pub(super) cash: f64,
}

impl Shares {
    /// One count and one price for each asset. A short position is negative, and so is borrowed cash.
    /// An asset needs a price only if it is held or traded.
    pub fn new(counts: &[f64], prices: &[Option<f64>], cash: f64) -> Self {
        Self { counts: counts.to_vec(), prices: prices.to_vec(), cash }
    }

    /// The value of the account, cash included.
    pub fn total(&self) -> f64 {
        self.cash + self.values().sum::<f64>()
    }

    /// Each asset's value over the total: the [holdings](crate::Mandate::holdings) to solve with.
    pub fn weights(&self) -> Vec<f64> {
        let total = self.total();
        self.values().map(|value| value / total).collect()
    }

    fn values(&self) -> impl Iterator<Item = f64> {
        self.counts.iter().zip(&self.prices).map(|(count, price)| count * price.unwrap_or(0.0))
    }

    pub(super) fn validate(&self, problem: &Problem) -> Result<(), Error> {
        let refuse = |reason: String| Err(Error::invalid("holdings", reason));
        let assets = problem.scenarios().assets();
        if self.counts.len() != assets || self.prices.len() != assets {
            let (counts, prices) = (self.counts.len(), self.prices.len());
            return refuse(format!("has {counts} counts and {prices} prices for {assets} assets"));
        }
        for (asset, (&count, &price)) in self.counts.iter().zip(&self.prices).enumerate() {
            let name = problem.name(asset);
            match price {
                _ if !count.is_finite() => return refuse(format!("has {count} shares of {name}")),
                None if count != 0.0 => return refuse(format!("has no price for {name}")),
                Some(price) if !(price.is_finite() && price > 0.0) => {
                    return refuse(format!("must price {name} above 0, not at {price}"));
                }
                _ => {}
            }
        }
        let total = self.total();
        if !(total.is_finite() && total > 0.0) {
            return refuse(format!("must be worth more than 0 in all, not {total}"));
        }
        Ok(())
    }
}
