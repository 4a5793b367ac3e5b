//! What each asset is like: its sector, its country, its beta.

use super::rows::{Body, Line, Listing, list_once};
use crate::message::{quoted, some_of};
use crate::names::{Names, folded};
use crate::table::cells::known_asset_in;
use crate::table::error::{Error, Result, bail};
use crate::table::number;

/// The rows of a listing that belong to the assets of one table. Other rows are passed over.
pub struct Attributes<'a> {
    file: &'a str,
    body: Body<'a>,
    names: &'a [String],
    /// Each asset's line.
    lines: Vec<&'a Line>,
}

impl<'a> Attributes<'a> {
    /// Every asset must have a row.
    pub fn new(listing: &'a Listing, names: &'a [String]) -> Result<Self> {
        Self::find(listing, names).map_err(|error| error.in_file(&listing.name))
    }

    fn find(listing: &'a Listing, names: &'a [String]) -> Result<Self> {
        let index = Names::new(names);
        let Some(body) = listing.split(|line| line.cells.len() > 1)? else {
            bail!("has no attributes; start it like asset,sector");
        };
        let column = body.column_of_names(&index, &[]).unwrap_or(0);
        let mut listed_in = vec![None; names.len()];
        let mut lines = vec![None; names.len()];
        for line in body.lines {
            if let Some(asset) = known_asset_in(line.cell(column), &index) {
                list_once(&mut listed_in[asset], line, &names[asset])?;
                lines[asset] = Some(line);
            }
        }
        let unlisted = names.iter().zip(&lines).filter(|(_, line)| line.is_none());
        let unlisted: Vec<&String> = unlisted.map(|(name, _)| name).collect();
        if known_asset_in(body.header.cell(column), &index)
            .is_some_and(|asset| lines[asset].is_none())
        {
            bail!("has no header; start it like asset,sector");
        }
        if !unlisted.is_empty() {
            bail!("has no row for {}; every asset of the table needs one", some_of(&unlisted));
        }
        Ok(Self { file: &listing.name, body, names, lines: lines.into_iter().flatten().collect() })
    }

    /// The column with this heading.
    pub fn column(&self, heading: &str) -> Result<usize> {
        let column = Names::new(&self.body.header.cells).find(heading);
        column.map_err(|error| Error::from(error).in_file(self.file))
    }

    /// A column's heading, as the listing spells it.
    pub fn heading(&self, column: usize) -> &'a str {
        self.body.header.cell(column)
    }

    /// Each asset's word in a column. `NA` is a word here: it may stand for North America.
    pub fn words(&self, column: usize) -> Result<Vec<&'a str>> {
        let words: Vec<&str> = self.lines.iter().map(|line| line.cell(column)).collect();
        match words.iter().position(|word| word.is_empty()) {
            Some(asset) => Err(self.lacking(asset, column)),
            None => Ok(words),
        }
    }

    /// Every word in a column, those of other assets than the table's included.
    pub fn all_words(&self, column: usize) -> impl Iterator<Item = &'a str> {
        self.body.lines.iter().map(move |line| line.cell(column))
    }

    /// Each asset's number in a column.
    pub fn numbers(&self, column: usize) -> Result<Vec<f64>> {
        let in_file = |error: Error| error.in_file(self.file);
        let mark = self.body.mark(&[column]).map_err(in_file)?;
        let mut numbers = Vec::new();
        for (asset, line) in self.lines.iter().enumerate() {
            let number =
                self.body.number(line, column, mark, &self.names[asset]).map_err(in_file)?;
            numbers.push(number.ok_or_else(|| self.lacking(asset, column))?.value());
        }
        Ok(numbers)
    }

    fn lacking(&self, asset: usize, column: usize) -> Error {
        let (name, heading) = (quoted(&self.names[asset]), quoted(self.heading(column)));
        let row = self.lines[asset].number;
        Error::new(format!("row {row}: {name} has nothing under {heading}")).in_file(self.file)
    }
}

/// What a word is compared by: `Tech` is `tech`, and `2` is `2.0`.
pub fn meaning(word: &str) -> String {
    number::plain(word).map_or_else(|| folded(word), |number| number.to_string())
}
