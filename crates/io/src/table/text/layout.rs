//! Finds where tables start and end among titles and footers.

use std::collections::{HashSet, VecDeque};

use super::document::{Cursor, Document};
use super::header::{self, Header};
use super::headings::is_label_heading;
use super::roles::TELLING_RUN;
use super::row::{Kind, Row};
use crate::message::counted;
use crate::table::error::{Error, Result, bail};
use crate::table::setting::TABLE;
use crate::table::summary::Summary;
use crate::table::{date, limits};

/// The columns are judged on the first rows, up to this many rows or cells.
const SAMPLE_ROWS: usize = 200;
const SAMPLE_CELLS: usize = 10_000;
/// However wide the rows, there are this many in the sample if the table has them.
const LEAST_SAMPLE_ROWS: usize = 12;
/// The most rows of details above a table.
const MOST_DETAIL_ROWS: usize = 50;

/// A table, as far as its first rows tell.
pub struct Block {
    pub header: Option<Header>,
    /// The first rows of data; never empty.
    pub sample: Vec<Row>,
    /// The first column of dates, in words or as YYYYMM or YYYYMMDD.
    pub date_column: Option<usize>,
    /// Whether a title or an empty row comes before the header.
    stands_apart: bool,
}

impl Block {
    pub fn start(&self) -> Cursor {
        self.sample[0].start
    }

    /// The cells in a row.
    pub fn width(&self) -> usize {
        self.header.as_ref().map_or(self.sample[0].len(), |header| header.names.len())
    }

    /// The name of a column; empty if it has none.
    pub fn name(&self, column: usize) -> &str {
        self.header.as_ref().and_then(|header| header.names.get(column)).map_or("", String::as_str)
    }

    /// The cells of the sample in a column, leaving out the empty ones.
    pub fn column(&self, column: usize) -> impl Iterator<Item = &str> {
        filled_cells(&self.sample, column)
    }

    /// Whether `row` is not one of this table's, nor something to pass over.
    pub fn ends_at(&self, row: &Row) -> bool {
        if row.is_blank() || row.is_comment {
            return false;
        }
        match self.date_column.map(|column| row.cell(column)) {
            Some(label) if date::is_date(label) => false,
            Some(label)
                if Kind::of(label) == Kind::Word
                    && !label.contains(|c: char| c.is_ascii_digit()) =>
            {
                true
            }
            Some(_) => row.is_summary() || !row.is_data(),
            None => {
                row.is_summary()
                    || !(row.is_data()
                        || self.has_shape_of_first_row(row)
                        || self.has_label_only(row))
            }
        }
    }

    /// Whether `row` has its numbers where the first row does, however many words are beside them.
    fn has_shape_of_first_row(&self, row: &Row) -> bool {
        let is_number = |cell| Kind::of(cell).is_number();
        row.census().numbers > 0
            && row.cells().map(is_number).eq(self.sample[0].cells().map(is_number))
    }

    /// Whether `row` is a scenario such as `s5,,,` in a table labelled with words.
    fn has_label_only(&self, row: &Row) -> bool {
        let words = |label: &str| label.split_whitespace().count();
        let first = self.sample[0].cell(0);
        Kind::of(first) == Kind::Word
            && (row.len(), row.extent()) == (self.width(), 1)
            && words(row.cell(0)) == words(first)
            && !row.cell(0).contains(':')
    }

    /// Whether `row`, which is not data, is more like a scenario gone wrong than a footer.
    fn is_broken_last_row(&self, row: &Row) -> bool {
        let start = row.cell(0);
        let is_phrase = start.contains([' ', ':']) || row.is_fence() || row.is_summary();
        let is_cut_short = start.starts_with(|c: char| c.is_ascii_digit());
        let is_full = row.filled().count() >= self.sample[0].filled().count();
        !row.follows_gap && !is_phrase && (is_cut_short || (is_full && self.date_column.is_none()))
    }

    /// The first row below the table.
    fn end(&self, document: &Document) -> Option<Row> {
        document.rows(self.start()).skip(1).find(|row| self.ends_at(row))
    }

    /// Whether this table, found below another, is a new one and not the rest after a damaged row.
    fn is_new(&self) -> bool {
        let mut seen = HashSet::new();
        let is_proper = |header: &Header| {
            header.fields.is_some()
                || header.names.iter().all(|name| name.is_empty() || seen.insert(name.clone()))
        };
        self.stands_apart && self.header.as_ref().is_some_and(is_proper)
    }
}

/// The table numbered `wanted`, from 1.
pub fn nth_table(document: &Document, wanted: usize, numeric_header: bool) -> Result<Block> {
    let Some(mut block) = find(document, Cursor::START, numeric_header)? else {
        match document.rows(Cursor::START).find(|row| !row.is_blank()) {
            Some(row) => bail!(
                "has no rows of numbers: it starts with {}; \
                 give a table with scenarios in rows and assets in columns",
                row.describe()
            ),
            None => bail!("is empty; give a table with scenarios in rows and assets in columns"),
        }
    };
    for found in 1..wanted {
        let next =
            block.end(document).map(|end| next_table(document, &block, &end, numeric_header));
        match next.transpose()?.flatten() {
            Some(next) => block = next,
            None => {
                bail!(
                    "{} is past the end: the file has {}",
                    TABLE.to(wanted),
                    counted(found, "table")
                )
            }
        }
    }
    Ok(block)
}

/// Checks that `end` starts a footer or another table, and says in the summary what was left unread.
pub fn account_for_rest(
    document: &Document,
    block: &Block,
    end: &Row,
    numeric_header: bool,
    summary: &mut Summary,
) -> Result<()> {
    let mut next = next_table(document, block, end, numeric_header)?;
    if next.is_none() {
        summary.note(format!("footer skipped from {}", end.describe()));
    }
    summary.tables = summary.table;
    while let Some(block) = next {
        summary.tables += 1;
        if summary.tables > limits::TABLES {
            bail!(
                "has more than the limit of {} tables; save the one to read by itself",
                limits::TABLES
            );
        }
        // Damage further down does not concern the table that was read.
        next = block
            .end(document)
            .and_then(|end| next_table(document, &block, &end, numeric_header).ok()?);
    }
    Ok(())
}

/// The table after `block`, which stopped at `end`; `None` if the rest is a footer.
fn next_table(
    document: &Document,
    block: &Block,
    end: &Row,
    numeric_header: bool,
) -> Result<Option<Block>> {
    let damaged = || {
        Error::new(format!(
            "{} is in the table but is not a row of numbers; correct or remove it, or, if a new table \
             starts there, put an empty line and a header above that table",
            end.describe()
        ))
    };
    let rest = || document.rows(end.start).filter(|row| !row.is_blank());
    if let Some(start) = rest().find(|row| !(row.is_summary() && row.is_data()))
        && let Ok(Some(mut next)) = find(document, start.start, numeric_header)
    {
        let is_title = next.stands_apart && start.census().numbers == 0;
        next.stands_apart = start.follows_gap || is_title;
        if next.is_new() {
            return Ok(Some(next));
        }
    }
    // Statistics may sit in a footer, but no row that could be a scenario.
    if rest().any(|row| !row.is_comment && !block.ends_at(&row)) || block.is_broken_last_row(end) {
        return Err(damaged());
    }
    Ok(None)
}

/// The first table from `from` on.
fn find(document: &Document, from: Cursor, numeric_header: bool) -> Result<Option<Block>> {
    let mut rows = document.rows(from);
    // The latest run of rows that are not data, with no empty row between them.
    let mut above = VecDeque::new();
    let (mut rows_above, mut details_end) = (0, 0);
    let first = loop {
        let Some(row) = rows.next() else { return Ok(None) };
        limits::check_shape(1, row.len())?;
        if row.is_blank() {
            continue;
        }
        if row.start.offset >= details_end && row.is_data() {
            match header_below_details(document, &row, above.make_contiguous()) {
                Some(offset) => details_end = offset,
                None => break row,
            }
        }
        if row.follows_gap {
            above.clear();
        } else if above.len() == header::MOST_ROWS {
            above.pop_front();
        }
        rows_above += 1;
        above.push_back(row);
    };

    let most_rows = (SAMPLE_CELLS / first.len()).clamp(LEAST_SAMPLE_ROWS, SAMPLE_ROWS);
    let below = rows.filter(|row| !row.is_blank() && !row.is_comment);
    let mut sample = vec![first];
    sample.extend(below.take_while(|row| row.is_data() && !row.is_summary()).take(most_rows));

    let mut header = Header::from_rows(above.make_contiguous(), &sample)?;
    let is_header = sample[0].cells().any(is_label_heading)
        || (header.is_none() && header::names_are_numbers(&sample));
    if numeric_header || is_header {
        header = Some(Header::new(&sample.remove(0)));
        rows_above += 1;
    }
    // A row of units may look like missing values.
    if sample.len() > 1 && header::is_units(&sample[0], &sample[1]) {
        sample.remove(0);
    }
    let Some(first) = sample.first() else { return Ok(None) };
    let date_column = (0..first.len()).find(|&column| holds_dates(&sample, column));
    let mut block = Block { header, sample, date_column, stands_apart: rows_above > 1 };
    if let Some(end) = block.sample.iter().skip(1).position(|row| block.ends_at(row)) {
        block.sample.truncate(end + 1);
    }
    Ok(Some(block))
}

/// Where the header is, if `row` is a detail above it such as `Start date,2020-01-31`.
fn header_below_details(document: &Document, row: &Row, above: &[Row]) -> Option<usize> {
    let has_header =
        above.iter().any(|heading| heading.filled().count() + 1 >= row.filled().count().max(3));
    let is_detail = |row: &Row| match row.filled().count() {
        0 | 1 => true,
        count => Kind::of(row.cell(0)) == Kind::Word && (count == 2 || !has_header),
    };
    if !is_detail(row) {
        return None;
    }
    let mut header = None;
    for row in document.rows(row.start).take(MOST_DETAIL_ROWS) {
        match row.is_data() {
            true if !is_detail(&row) => return header,
            false if row.filled().count() >= 2 => header = Some(row.start.offset),
            _ => {}
        }
    }
    None
}

fn filled_cells(sample: &[Row], column: usize) -> impl Iterator<Item = &str> {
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
