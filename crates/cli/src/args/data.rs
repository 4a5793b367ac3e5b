//! The data options, shared by every command.

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::OnceLock;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use starr_io::table::{
    self, Codes, DateOrder, Delimiter, Encoding, Mark, Missing, Period, ReadOptions, Source, Table,
};

use super::parse::positive;
use crate::output::Progress;

const DATA: &str = "Data";
const SPELLING: &str = "File layout (detected unless given)";

/// Which file to read, and how.
#[derive(Args, Clone, Debug)]
pub struct DataArgs {
    /// Table with scenarios in rows and assets in columns: text, a workbook, Parquet, .npy, or - for
    /// standard input. Several files, or a folder, are joined by date
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// The files in the folders among them, once they have been listed.
    #[arg(skip)]
    in_folders: OnceLock<Vec<PathBuf>>,

    /// The cells are prices: convert them to simple returns
    #[arg(long, conflicts_with_all = ["returns", "percent"], help_heading = DATA)]
    prices: bool,

    /// The cells are returns, or profit and loss, even if they look like prices
    #[arg(long, help_heading = DATA)]
    returns: bool,

    /// Divide the cells by 100; options and results stay fractions
    #[arg(long, help_heading = DATA)]
    percent: bool,

    /// The cells are ln(1 + r): convert them to simple returns
    #[arg(long, conflicts_with_all = ["prices", "gross_returns"], help_heading = DATA)]
    log_returns: bool,

    /// The cells are 1 + r: convert them to simple returns
    #[arg(long, conflicts_with = "prices", help_heading = DATA)]
    gross_returns: bool,

    /// First day, month or year to use, such as 1995-01
    #[arg(long, value_name = "DATE", help_heading = DATA)]
    from: Option<Period>,

    /// Last day, month or year to use, such as 2003-12-31
    #[arg(long, value_name = "DATE", help_heading = DATA)]
    to: Option<Period>,

    /// Use only these assets
    #[arg(long, value_name = "A,B", help_heading = DATA)]
    assets: Vec<String>,

    /// Leave out these assets
    #[arg(long, value_name = "A,B", help_heading = DATA)]
    exclude: Vec<String>,

    /// Column that holds the probability of each scenario
    #[arg(long, value_name = "COLUMN", help_heading = DATA)]
    probabilities: Option<String>,

    /// Column that holds a benchmark, which is then no asset; weights go in the mandate instead
    #[arg(long, value_name = "COLUMN", help_heading = DATA)]
    pub benchmark: Option<String>,

    /// Rows in a year, for the annual figures in text and pages [default: from the dates]
    #[arg(long, value_name = "N", value_parser = positive, allow_hyphen_values = true, help_heading = DATA)]
    periods_per_year: Option<f64>,

    /// What to do about missing values; per-window is for backtests, whose universe may change
    #[arg(long, value_parser = one_of::<Missing>(Missing::WORDS), default_value_t = Missing::Error, value_name = "ACTION", help_heading = DATA)]
    pub missing: Missing,

    /// Sheet of a workbook [default: the first with a table]
    #[arg(long, value_name = "NAME", help_heading = DATA)]
    sheet: Option<String>,

    /// Which table to read from a file with several, from 1 [default: 1]
    #[arg(long, value_name = "N", value_parser = table_number, help_heading = DATA)]
    table: Option<usize>,

    /// Keep returns that share a date, as in a bootstrap sample
    #[arg(long, conflicts_with = "prices", help_heading = DATA)]
    allow_repeated_dates: bool,

    /// Text encoding, such as utf-8, windows-1252 or shift_jis
    #[arg(long, value_name = "NAME", help_heading = SPELLING)]
    encoding: Option<Encoding>,

    /// What separates the cells
    #[arg(long, value_parser = one_of::<Delimiter>(Delimiter::WORDS), value_name = "NAME", help_heading = SPELLING)]
    delimiter: Option<Delimiter>,

    /// The decimal mark: 1.5 or 1,5
    #[arg(long, value_parser = one_of::<Mark>(Mark::WORDS), value_name = "MARK", help_heading = SPELLING)]
    decimal: Option<Mark>,

    /// The order of day, month and year in dates such as 01/02/2024
    #[arg(long, value_parser = one_of::<DateOrder>(DateOrder::WORDS), value_name = "ORDER", help_heading = SPELLING)]
    date_order: Option<DateOrder>,

    /// The first row of numbers holds the asset names, such as 7203,6758
    #[arg(long, help_heading = SPELLING)]
    numeric_header: bool,

    /// Column of dates or labels, by name or by position from 1, or "none"
    #[arg(long, value_name = "COLUMN", help_heading = SPELLING)]
    label_column: Option<String>,

    /// Column that names the asset, in a file with one row per date and symbol
    #[arg(long, value_name = "COLUMN", help_heading = SPELLING)]
    symbol_column: Option<String>,

    /// Column to read where an asset has several, such as its close, or "none" if each is an asset
    #[arg(long, value_name = "COLUMN", help_heading = SPELLING)]
    value_column: Option<String>,

    /// Each row is an asset and each column a scenario
    #[arg(long, help_heading = SPELLING)]
    assets_in_rows: bool,

    /// Each column is an asset, even if it is named like a date
    #[arg(long, conflicts_with = "assets_in_rows", help_heading = SPELLING)]
    assets_in_columns: bool,

    /// Skip the last N rows of numbers, and read all the others as scenarios
    #[arg(long, value_name = "N", help_heading = SPELLING)]
    footer_rows: Option<usize>,

    /// Numbers or words that stand for a missing value, or "none" [default: -99.99,-999 among returns and prices]
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, help_heading = SPELLING)]
    missing_codes: Option<Codes>,
}

impl DataArgs {
    /// The files that will be read.
    pub fn paths(&self) -> Vec<&Path> {
        let in_folders = self.in_folders.get_or_init(|| {
            let folders = self.files.iter().filter(|path| path.is_dir());
            folders.flat_map(|folder| Source::Path(folder).paths()).collect()
        });
        self.files.iter().chain(in_folders).map(PathBuf::as_path).collect()
    }

    /// Reads the table, with a progress bar if that takes long.
    pub fn read(&self) -> Result<Table, table::Error> {
        let bar = Progress::of_bytes();
        let sources: Vec<Source> =
            self.files.iter().map(|path| Source::from_argument(path)).collect();
        let mut table =
            table::read_with_progress(Source::Several(&sources), &self.options(), &|progress| {
                bar.report(progress.stage, progress.done, progress.total);
            })?;
        // The dates of a bootstrap sample say nothing about how often it was taken.
        let by_dates = table.rows_per_year.filter(|_| !self.allow_repeated_dates);
        table.rows_per_year = self.periods_per_year.or(by_dates);
        Ok(table)
    }

    fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.prices = self.prices;
        options.returns = self.returns;
        options.percent = self.percent;
        options.log_returns = self.log_returns;
        options.gross_returns = self.gross_returns;
        options.from = self.from;
        options.to = self.to;
        options.assets = self.assets.clone();
        if !self.assets.is_empty() {
            options.assets.extend(self.benchmark.clone());
        }
        options.exclude = self.exclude.clone();
        options.probabilities = self.probabilities.clone();
        options.missing = Some(self.missing);
        options.sheet = self.sheet.clone();
        options.table = self.table;
        options.allow_repeated_dates = self.allow_repeated_dates;
        options.encoding = self.encoding;
        options.delimiter = self.delimiter;
        options.decimal = self.decimal;
        options.date_order = self.date_order;
        options.numeric_header = self.numeric_header;
        options.label_column = self.label_column.clone();
        options.symbol_column = self.symbol_column.clone();
        options.value_column = self.value_column.clone();
        options.assets_in_rows = self.assets_in_rows;
        options.assets_in_columns = self.assets_in_columns;
        options.footer_rows = self.footer_rows;
        options.missing_codes = self.missing_codes.clone();
        options
    }
}

/// Parses one of the reader's `words`, which the help and the completions then list.
fn one_of<T>(words: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = String> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(words).try_map(|word| word.parse::<T>())
}

fn table_number(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&number| number > 0).ok_or("tables are numbered 1, 2, 3, …")
}
