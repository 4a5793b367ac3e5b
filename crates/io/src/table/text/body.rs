//! The rows of a table as they are read.

use super::row::Row;
use crate::table::error::Result;

/// How many of a column's unreadable cells are kept for messages. The later ones share the last one's.
const MOST_UNREADABLE: usize = 1000;

/// Rows of a table. Columns are counted among those that are read as numbers.
#[derive(Default)]
pub struct Body {
    /// Row by row, with NaN for whatever is not a number.
    pub values: Vec<f64>,
    pub lines: Vec<usize>,
    pub labels: Vec<String>,
    pub symbols: Vec<String>,
    /// Row by row, the cells of the columns of dates besides the labels.
    pub more_dates: Vec<String>,
    pub tallies: Vec<Tally>,
    /// How many comments and rows of empty cells were passed over.
    pub skipped: usize,
    /// The line and name of each row of numbers from below the table.
    pub titles: Vec<(usize, String)>,
    /// The first row below the table.
    pub end: Option<Row>,
}

/// The cells of a column that are not plain numbers.
#[derive(Clone, Default)]
pub struct Tally {
    pub missing: usize,
    /// The line of the first percent sign, and how many there are. A zero does not count.
    pub percent_signs: Option<(usize, usize)>,
    pub unreadable: usize,
    /// Whether some unreadable cell has a digit or is infinite, and so was meant as a number.
    pub has_failed_number: bool,
    /// The line and text of the first unreadable cells.
    pub examples: Vec<(usize, String)>,
}

impl Tally {
    pub fn add_percent_signs(&mut self, line: usize, count: usize) {
        self.percent_signs.get_or_insert((line, 0)).1 += count;
    }

    pub fn add_unreadable(&mut self, line: usize, cell: &str) {
        self.unreadable += 1;
        if self.examples.len() < MOST_UNREADABLE {
            self.examples.push((line, cell.into()));
        }
    }

    fn append(&mut self, more: Self) {
        self.missing += more.missing;
        self.unreadable += more.unreadable;
        self.has_failed_number |= more.has_failed_number;
        let room = MOST_UNREADABLE - self.examples.len();
        self.examples.extend(more.examples.into_iter().take(room));
        if let Some((line, count)) = more.percent_signs {
            self.add_percent_signs(line, count);
        }
    }
}

impl Body {
    /// Appends up to the end of the table. A part past it may have failed, and is never looked at.
    pub fn append_all(&mut self, parts: Vec<Result<Self>>) -> Result<()> {
        for part in parts {
            if self.end.is_none() {
                self.append(part?)?;
            }
        }
        Ok(())
    }

    fn append(&mut self, part: Self) -> Result<()> {
        append(&mut self.values, part.values)?;
        append(&mut self.lines, part.lines)?;
        append(&mut self.labels, part.labels)?;
        append(&mut self.symbols, part.symbols)?;
        append(&mut self.more_dates, part.more_dates)?;
        self.skipped += part.skipped;
        self.end = part.end;
        for (tally, more) in self.tallies.iter_mut().zip(part.tallies) {
            tally.append(more);
        }
        Ok(())
    }
}

/// Running out of memory is an error here, where a table grows, and not the end of the process.
fn append<T>(items: &mut Vec<T>, mut more: Vec<T>) -> Result<()> {
    items.try_reserve(more.len())?;
    items.append(&mut more);
    Ok(())
}
