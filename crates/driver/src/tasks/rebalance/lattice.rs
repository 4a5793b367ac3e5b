//! The weights that whole shares can reach.

use starr_cvar::{Error, Problem};

use super::shares::Shares;

/// A float counts shares exactly up to 9e15. This leaves the search room to step beyond its start.
const MOST_SHARES: f64 = 1e15;

/// A number of shares is whole if it is this close to one: far above rounding, far below a share.
const WHOLE: f64 = 1e-6;

/// An asset that has a price, and so can be traded.
pub(super) struct Line {
    pub asset: usize,
    pub price: f64,
    /// The weight that it should have.
    pub target: f64,
    /// Whether the optimum leaves it alone or closes it. Rounding then strays only to keep a rule.
    pub is_settled: bool,
    count: f64,
    total: f64,
}

impl Line {
    /// The weight of one share.
    pub fn step(&self) -> f64 {
        self.price / self.total
    }

    /// The weight after buying `trade` shares.
    pub fn weight(&self, trade: i64) -> f64 {
        (self.count + trade as f64) * self.price / self.total
    }

    /// The trade whose weight is nearest to `weight`. It never overshoots 0 by a fraction.
    pub fn nearest(&self, weight: f64) -> i64 {
        let trade = weight / self.step() - self.count;
        let whole = trade.round();
        let overshoots = weight == 0.0 && (self.count + whole) * self.count.signum() < -WHOLE;
        (if overshoots { trade.trunc() } else { whole }) as i64
    }
}

/// The dearest come first, since cheaper shares can make up for their rounding.
pub(super) fn lines(
    problem: &Problem,
    shares: &Shares,
    target: &[f64],
) -> Result<Vec<Line>, Error> {
    let total = shares.total();
    let mut lines = Vec::new();
    for (asset, (held, &target)) in shares.weights().into_iter().zip(target).enumerate() {
        let refuse = |reason: &str| {
            Err(Error::invalid("holdings", format!("{reason} {}", problem.name(asset))))
        };
        let count = shares.counts[asset];
        match shares.prices[asset] {
            None if target == 0.0 => {}
            None => return refuse("needs a price, with 0 shares, for the new position in"),
            Some(price) if count.abs().max(target.abs() * total / price) > MOST_SHARES => {
                return refuse("comes to too many shares to count of");
            }
            Some(price) => {
                let is_settled = target == 0.0 || target == held;
                lines.push(Line { asset, price, target, is_settled, count, total });
            }
        }
    }
    lines.sort_by(|a, b| b.price.total_cmp(&a.price));
    Ok(lines)
}
