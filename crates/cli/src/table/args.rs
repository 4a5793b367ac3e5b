//! The data options, shared by every command.

use std::path::PathBuf;

use clap::Args;
use encoding_rs::Encoding;

use super::date::{DateOrder, Period};
use super::error::{Result, bail};
use super::missing::{Codes, Missing};
use super::number::Mark;
use super::summary::Format;
use super::text::Delimiter;

const DATA: &str = "Data";
const SPELLING: &str = "File layout (detected unless given)";

/// Which file to read, and how.
#[derive(Args, Clone, Debug)]
pub struct DataArgs {
    /// Table with scenarios in rows and assets in columns: text, .xlsx, .npy, or - for standard input
    #[arg(value_name = "FILE")]
    pub file: PathBuf,

    /// The cells are prices: convert them to simple returns
    #[arg(long, conflicts_with_all = ["returns", "percent"], help_heading = DATA)]
    pub prices: bool,

    /// The cells are returns, or profit and loss, even if they look like prices
    #[arg(long, help_heading = DATA)]
    pub returns: bool,

    /// Divide the cells by 100; options and results stay fractions
    #[arg(long, help_heading = DATA)]
    pub percent: bool,

    /// First day, month or year to use, such as 1995-01
    #[arg(long, value_name = "DATE", help_heading = DATA)]
    pub from: Option<Period>,

    /// Last day, month or year to use, such as 2003-12-31
    #[arg(long, value_name = "DATE", help_heading = DATA)]
    pub to: Option<Period>,

    /// Use only these assets
    #[arg(long, value_name = "A,B", help_heading = DATA)]
    pub assets: Vec<String>,

    /// Leave out these assets
    #[arg(long, value_name = "A,B", help_heading = DATA)]
    pub exclude: Vec<String>,

    /// Column that holds the probability of each scenario
    #[arg(long, value_name = "COLUMN", help_heading = DATA)]
    pub probabilities: Option<String>,

    /// What to do about missing values
    #[arg(long, value_enum, default_value_t = Missing::Error, value_name = "ACTION", help_heading = DATA)]
    pub missing: Missing,

    /// Sheet of a workbook [default: the first with a table]
    #[arg(long, value_name = "NAME", help_heading = DATA)]
    pub sheet: Option<String>,

    /// Which table to read from a file with several, from 1 [default: 1]
    #[arg(long, value_name = "N", value_parser = table_number, help_heading = DATA)]
    pub table: Option<usize>,

    /// Keep returns that share a date, as in a bootstrap sample
    #[arg(long, conflicts_with = "prices", help_heading = DATA)]
    pub allow_repeated_dates: bool,

    /// Text encoding, such as utf-8, windows-1252 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = SPELLING)]
    pub encoding: Option<&'static Encoding>,

    /// What separates the cells
    #[arg(long, value_enum, value_name = "NAME", help_heading = SPELLING)]
    pub delimiter: Option<Delimiter>,

    /// The decimal mark: 1.5 or 1,5
    #[arg(long, value_enum, value_name = "MARK", help_heading = SPELLING)]
    pub decimal: Option<Mark>,

    /// The order of day, month and year in dates such as 01/02/2024
    #[arg(long, value_enum, value_name = "ORDER", help_heading = SPELLING)]
    pub date_order: Option<DateOrder>,

    /// The first row of numbers holds the asset names, such as 7203,6758
    #[arg(long, help_heading = SPELLING)]
    pub numeric_header: bool,

    /// Column of dates or labels, by name or by position from 1, or "none"
    #[arg(long, value_name = "COLUMN", help_heading = SPELLING)]
    pub label_column: Option<String>,

    /// Column to read from a file with one row per date and symbol, or with open, high, low and close
    #[arg(long, value_name = "COLUMN", help_heading = SPELLING)]
    pub value_column: Option<String>,

    /// Each row is an asset and each column a scenario
    #[arg(long, help_heading = SPELLING)]
    pub assets_in_rows: bool,

    /// Numbers that stand for a missing value, or "none" [default: -99.99,-999 among returns and prices]
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, help_heading = SPELLING)]
    pub missing_codes: Option<Codes>,
}

impl DataArgs {
    /// An option that cannot apply is refused, since the user expects it to change the answer.
    pub(super) fn refuse_options_foreign_to(&self, format: Format) -> Result<()> {
        let (text, workbook) = (format == Format::Text, format == Format::Xlsx);
        let options = [
            ("--sheet", self.sheet.is_some(), workbook),
            ("--encoding", self.encoding.is_some(), text),
            ("--delimiter", self.delimiter.is_some(), text),
            ("--table", self.table.is_some_and(|table| table > 1), text || workbook),
            ("--numeric-header", self.numeric_header, text || workbook),
            ("--label-column", self.label_column.is_some(), text || workbook),
            ("--value-column", self.value_column.is_some(), text || workbook),
        ];
        match options.iter().find(|(_, given, applies)| *given && !applies) {
            Some((option, ..)) => bail!("{option} does not apply to {format}; leave it out"),
            None => Ok(()),
        }
    }
}

fn table_number(text: &str) -> std::result::Result<usize, &'static str> {
    text.parse().ok().filter(|&number| number > 0).ok_or("tables are numbered 1, 2, 3, …")
}

fn encoding(label: &str) -> std::result::Result<&'static Encoding, &'static str> {
    let label = if label.eq_ignore_ascii_case("cp932") { "shift_jis" } else { label };
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("not a known encoding; try utf-8, utf-16le, windows-1252 or shift_jis")
}
