//! The text of a mandate.

use starr_io::record::{Figures, Source};

use super::grid::grid;
use crate::mandate;
use crate::tables::cut;

/// Enough for a limit on every sector and country.
const LISTED: usize = 40;

/// The constraints and the costs, with a portfolio's use of each if there is one.
pub fn terms(source: &Source, names: &[String], figures: Option<&Figures>) -> String {
    let (header, rows) = mandate::table(source, names, figures);
    let costs = mandate::costs(source).map(|costs| format!("costs: {costs}\n"));
    grid(&header, cut(rows, LISTED)) + &costs.unwrap_or_default()
}
