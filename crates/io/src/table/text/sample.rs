//! What the first rows of a table say of a column.

use std::collections::HashSet;

use super::row::{Kind, Row};
use crate::table::date;

/// So many whole numbers in a row, each above the last, are no accident.
pub const TELLING_RUN: usize = 8;

/// The cells in a column, leaving out the empty ones.
pub fn filled_cells(sample: &[Row], column: usize) -> impl Iterator<Item = &str> {
    sample.iter().map(move |row| row.cell(column)).filter(|cell| !cell.is_empty())
}

/// Whether most cells are dates. Digits alone, as in 202401, must also run one way or be many.
pub fn holds_dates(sample: &[Row], column: usize) -> bool {
    let is_digits = |cell: &str| cell.bytes().all(|byte| byte.is_ascii_digit());
    let is_date =
        |cell: &&str| date::is_date(cell) && (is_digits(cell) || Kind::of(cell) == Kind::Date);
    let dates: Vec<&str> = filled_cells(sample, column).filter(is_date).collect();
    let runs_one_way =
        || dates.first() != dates.last() && (dates.is_sorted() || dates.iter().rev().is_sorted());
    let filled = filled_cells(sample, column).count();
    if dates.iter().all(|cell| is_digits(cell)) {
        let are_many = || dates.iter().collect::<HashSet<_>>().len() >= TELLING_RUN;
        10 * dates.len() >= 9 * filled && (runs_one_way() || are_many())
    } else {
        2 * dates.len() > filled
    }
}
