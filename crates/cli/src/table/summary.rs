//! The account of what was read, as one line and as JSON.

use std::fmt;

use serde::Serialize;

use super::error::{counted, quoted, some_of};

/// The kind of file, after any unpacking.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    #[default]
    Text,
    Xlsx,
    Npy,
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Text => "a text file",
            Self::Xlsx => "a workbook",
            Self::Npy => "a .npy file",
        })
    }
}

/// What was read, converted and dropped. Scripts depend on the names of the fields.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Summary {
    /// The path as given, or "standard input".
    pub file: String,
    pub format: Format,
    /// The encoding of a text file.
    pub encoding: Option<&'static str>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// Which table was read, from 1.
    pub table: usize,
    /// How many tables the file or sheet holds.
    pub tables: usize,
    pub scenarios: usize,
    pub assets: usize,
    /// The date of the first scenario, in ISO form.
    pub first_date: Option<String>,
    /// The date of the last scenario, in ISO form.
    pub last_date: Option<String>,
    /// Whether the returns were computed from prices.
    pub prices: bool,
    /// Whether cells were divided by 100, for `--percent` or for their percent signs.
    pub percent: bool,
    /// How many rows `--missing drop-rows` removed.
    pub dropped_rows: usize,
    /// The assets that `--missing drop-assets` removed.
    pub dropped_assets: Vec<String>,
    /// Whatever else was converted or skipped, in words. Part of the displayed line.
    pub notes: Vec<String>,
    /// Signs that the file may not mean what was read. Not part of the displayed line.
    pub warnings: Vec<String>,
}

impl Summary {
    pub(super) fn new(file: String) -> Self {
        Self { file, table: 1, tables: 1, ..Self::default() }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (scenarios, assets) =
            (counted(self.scenarios, "scenario"), counted(self.assets, "asset"));
        write!(f, "Read {scenarios} of {assets} from {}", self.file)?;
        if let (Some(first), Some(last)) = (&self.first_date, &self.last_date) {
            write!(f, ", {first} to {last}")?;
        }
        if let Some(sheet) = &self.sheet {
            write!(f, "; sheet {}", quoted(sheet))?;
        }
        if self.tables > 1 {
            write!(f, "; table {} of {} (--table picks another)", self.table, self.tables)?;
        }
        if let Some(encoding) = self.encoding.filter(|&name| name != "UTF-8") {
            write!(f, "; decoded as {encoding}")?;
        }
        if self.prices {
            f.write_str("; prices converted to returns")?;
        }
        if self.percent {
            f.write_str("; percentages divided by 100")?;
        }
        if self.dropped_rows > 0 {
            write!(f, "; dropped {} with missing values", counted(self.dropped_rows, "row"))?;
        }
        if !self.dropped_assets.is_empty() {
            write!(f, "; dropped {} for missing values", some_of(&self.dropped_assets))?;
        }
        self.notes.iter().try_for_each(|note| write!(f, "; {note}"))
    }
}
