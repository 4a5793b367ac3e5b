//! The cells of a listing, before anything is known about its columns.

use crate::message::quoted;
use crate::names::Names;
use crate::table::choices::{Delimiter, Mark};
use crate::table::error::{Result, bail};
use crate::table::file::source::{Source, read_text};
use crate::table::headings::is_symbol_heading;
use crate::table::number::{self, Number};
use crate::table::text::document::Document;
use crate::table::text::row::{Cursor, Row};

/// A table with a header and a row for each asset, such as a file of holdings or of attributes.
#[derive(Clone, Debug)]
pub struct Listing {
    pub(super) name: String,
    /// Any titles, then the header, then the assets.
    pub(super) lines: Vec<Line>,
    delimiter: Delimiter,
}

#[derive(Clone, Debug)]
pub(super) struct Line {
    /// From 1.
    pub number: usize,
    pub cells: Vec<String>,
    /// Whether it is labelled as a total.
    pub is_summary: bool,
}

impl Line {
    /// Empty past the end of the line.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

impl Listing {
    /// Reads text in any encoding and with any delimiter.
    pub fn read(source: Source) -> Result<Self> {
        let text = read_text(source)?;
        let split = |&delimiter: &Delimiter| {
            let document = Document::new(text.clone(), delimiter);
            let rows = document.rows(Cursor::START);
            let rows = rows.filter(|row| !(row.is_blank() || row.is_fence() || row.is_comment));
            let line = |row: Row| Line {
                number: row.start.line,
                cells: row.cells().take(row.extent()).map(String::from).collect(),
                is_summary: row.is_summary(),
            };
            Self { name: source.name(), lines: rows.map(line).collect(), delimiter }
        };
        let score = |listing: &Self| {
            let lines = listing.lines.iter().filter(|line| line.cells.len() > 1).count();
            // Spaces are in names too, so they separate only where nothing else does.
            let is_split = 2 * lines >= listing.lines.len();
            (is_split && listing.delimiter != Delimiter::Space, lines)
        };
        Ok(Delimiter::ALL.iter().rev().map(split).max_by_key(score).expect("there are delimiters"))
    }

    /// From cells that are split already, the header first. Errors call it `name`.
    pub fn from_rows(name: &str, rows: Vec<Vec<String>>) -> Self {
        let line = |(cells, number)| Line { number, cells, is_summary: false };
        let lines = rows.into_iter().zip(0..).map(line).collect();
        Self { name: name.into(), lines, delimiter: Delimiter::Comma }
    }

    /// The header, which is the first line that `is_header`, and the lines under it.
    pub(super) fn split(&self, is_header: impl Fn(&Line) -> bool) -> Result<Option<Body<'_>>> {
        let Some(place) = self.lines.iter().position(is_header) else { return Ok(None) };
        let (header, lines) = (&self.lines[place], &self.lines[place + 1..]);
        if let Some(line) = lines.iter().find(|line| line.cells.len() > header.cells.len()) {
            bail!(
                "row {} has more cells than the header; put quotes around a cell that contains a {}",
                line.number,
                self.delimiter
            );
        }
        Ok(Some(Body { header, lines, delimiter: self.delimiter }))
    }
}

pub(super) struct Body<'a> {
    pub header: &'a Line,
    pub lines: &'a [Line],
    delimiter: Delimiter,
}

impl Body<'_> {
    /// Among the columns that are not `taken`, the one that names the most assets.
    pub fn column_of_names(&self, names: &Names, taken: &[usize]) -> Option<usize> {
        let score = |&column: &usize| {
            let assets = self.lines.iter().filter(|line| names.get(line.cell(column)).is_some());
            (assets.count(), is_symbol_heading(self.header.cell(column)))
        };
        (0..self.header.cells.len()).rev().filter(|it| !taken.contains(it)).max_by_key(score)
    }

    /// The decimal mark of the numbers in some columns.
    pub fn mark(&self, columns: &[usize]) -> Result<Mark> {
        let cells = self.lines.iter().flat_map(|line| columns.iter().map(|&it| line.cell(it)));
        let (mut needs_point, mut needs_comma, mut in_doubt) = (None, None, None);
        for cell in cells {
            match [Mark::Point, Mark::Comma].map(|mark| number::parse(cell, mark)) {
                [Some(_), None] => needs_point = Some(cell),
                [None, Some(_)] => needs_comma = Some(cell),
                [point, comma] if point != comma => in_doubt = Some(cell),
                _ => {}
            }
        }
        match (needs_point, needs_comma, in_doubt) {
            (Some(point), Some(comma), _) => {
                bail!("has both {} and {}; use one decimal mark", quoted(point), quoted(comma))
            }
            (None, Some(_), _) => Ok(Mark::Comma),
            // Files with decimal commas are not split at commas, and most often at semicolons.
            (None, None, Some(cell))
                if self.delimiter == Delimiter::Semicolon
                    || (self.delimiter != Delimiter::Comma && cell.contains(',')) =>
            {
                bail!(
                    "{} may have decimals or thousands; leave out thousands separators, or write a \
                     fourth decimal",
                    quoted(cell)
                )
            }
            _ => Ok(Mark::Point),
        }
    }

    /// The number in a cell, or `None` if it has no value. It belongs to the asset called `name`.
    pub fn number(
        &self,
        line: &Line,
        column: usize,
        mark: Mark,
        name: &str,
    ) -> Result<Option<Number>> {
        let cell = line.cell(column);
        match number::parse(cell, mark) {
            None if !number::is_missing(cell) => bail!(
                "row {}: {} has {} under {}; write a number",
                line.number,
                quoted(name),
                quoted(cell),
                quoted(self.header.cell(column))
            ),
            number => Ok(number),
        }
    }
}

/// Notes the line that lists an asset, and refuses a second one.
pub(super) fn list_once(place: &mut Option<usize>, line: &Line, name: &str) -> Result<()> {
    if let Some(earlier) = place.replace(line.number) {
        bail!("{} is in both row {earlier} and row {}; keep one", quoted(name), line.number);
    }
    Ok(())
}
