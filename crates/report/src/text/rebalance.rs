//! The text of the trades to a portfolio.

use starr_io::record::{Figures, Rebalance};

use super::grid::grid;
use crate::style::Style;
use crate::{tables, trades};

/// The text lists this many trades; the JSON and the file of trades have them all.
const TRADES_LISTED: usize = 40;

/// The trades, the figures before and after them, and what rounding breaks.
pub fn paragraphs(style: &Style, rebalance: Option<&Rebalance>, target: &Figures) -> Vec<String> {
    let Some(rebalance) = rebalance else { return Vec::new() };
    let (header, rows) = trades::trades(rebalance);
    let rows = tables::cut(rows, TRADES_LISTED);
    let list = if rows.is_empty() { "nothing to trade\n".into() } else { grid(&header, rows) };
    let (header, rows) = trades::comparison(style, rebalance, target);
    let mut paragraphs = vec![list, grid(&header, rows)];
    if let Some(rounded) = rebalance.after.as_ref().filter(|it| !it.breaches.is_empty()) {
        let rows = rounded.breaches.iter().map(tables::breach);
        paragraphs.push(grid(&["whole shares break", "actual"], rows));
    }
    paragraphs
}
