//! What the assets and rows of a table are called.

use std::borrow::Cow;

use crate::order::RowOrder;
use crate::table::Table;

/// Names the assets and rows that results give by number. Nothing asks for a name before it needs
/// one, so a front end may fetch them late.
pub trait Labels {
    /// The name of each asset.
    fn assets(&self) -> &[String];

    /// The date or label of a row, which counts from 0.
    fn row(&self, row: usize) -> Cow<'_, str>;

    /// About how many rows make a year, if they are dated.
    fn rows_per_year(&self) -> Option<f64>;

    /// What the labels say about the order of the rows.
    fn row_order(&self) -> RowOrder;

    /// Whether the front end puts labels on a serialised record itself. A row is then its number,
    /// and a long list goes by column, each column as the bytes of its `f64`s in native order.
    fn wants_packed(&self) -> bool {
        false
    }
}

impl Labels for Table {
    fn assets(&self) -> &[String] {
        &self.names
    }

    /// Rows without labels count from 1, as a spreadsheet's do.
    fn row(&self, row: usize) -> Cow<'_, str> {
        match &self.labels {
            Some(labels) => Cow::Borrowed(&labels[row]),
            None => Cow::Owned((row + 1).to_string()),
        }
    }

    fn rows_per_year(&self) -> Option<f64> {
        self.rows_per_year
    }

    fn row_order(&self) -> RowOrder {
        self.labels.as_deref().map_or(RowOrder::OldestFirst, RowOrder::of)
    }
}
