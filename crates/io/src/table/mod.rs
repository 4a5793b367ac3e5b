//! Reads tables of returns or prices as people save them, and the small files that go with them.
//!
//! A file becomes a frame of cells, and the [`ReadOptions`] are then applied to that frame in one
//! order, whatever the format. Anything ambiguous is an error that names the option which settles
//! it, and anything converted or dropped goes in the [`Summary`].
//!
//! ```
//! use starr_io::table::{self, ReadOptions, Source};
//!
//! let bytes = b"Datum;Food;Oil\n29.02.2024;110,0;40,0\n31.01.2024;100,0;50,0\n";
//! let mut options = ReadOptions::default();
//! options.prices = true;
//! let table = table::read(Source::Bytes { name: "prices.csv", bytes }, &options)?;
//! assert_eq!(table.names, ["Food", "Oil"]);
//! assert!((table.values[1] + 0.2).abs() < 1e-15);
//! # Ok::<(), table::Error>(())
//! ```

mod cells;
mod choices;
mod date;
mod encoding;
mod error;
mod frame;
mod limits;
mod matrix;
mod missing;
mod npy;
mod number;
mod options;
mod plausibility;
mod progress;
mod scenarios;
mod setting;
mod source;
mod summary;
mod text;
mod timeline;
mod weights;
mod workbook;

pub use cells::{csv_cell, spreadsheet_safe};
pub use choices::{DateOrder, Delimiter, Mark, Missing};
pub use date::Period;
pub use error::{Error, ErrorKind};
pub use options::{Codes, Encoding, ReadOptions};
#[doc(hidden)]
pub use plausibility::column_of_prices;
pub use progress::Progress;
pub use scenarios::Table;
pub use source::{Source, read_text};
pub use summary::{Format, Summary};
#[doc(hidden)]
pub use timeline::days_of;
pub use weights::{read_weights, weights_csv};

use error::Result;
use frame::Frame;
use progress::Reporter;
use source::Content;

/// Reads a table of scenarios.
pub fn read(source: Source, options: &ReadOptions) -> Result<Table> {
    read_with_progress(source, options, &|_| {})
}

/// As [`read`], and calls `progress` on this thread after every few megabytes.
pub fn read_with_progress(
    source: Source,
    options: &ReadOptions,
    progress: &dyn Fn(Progress),
) -> Result<Table> {
    options.check().map_err(|error| error.worded(options.wording))?;
    let mut summary = Summary::new(source.name(), options.wording);
    load(source, options, &mut summary, Reporter(progress))
        .and_then(|frame| prepare(frame, options, summary))
        .map_err(|error| error.in_file(&source.name()).worded(options.wording))
}

fn load(
    source: Source,
    options: &ReadOptions,
    summary: &mut Summary,
    progress: Reporter,
) -> Result<Frame> {
    match source::open(source, progress)? {
        Content::Npy { reader, length } => {
            summary.format = Format::Npy;
            options.refuse_options_foreign_to(summary.format)?;
            let frame = Frame::unnamed(npy::read(reader, length, progress)?);
            if options.assets_in_rows { frame.transposed(false) } else { Ok(frame) }
        }
        Content::Workbook(bytes) => {
            summary.format = Format::Xlsx;
            options.refuse_options_foreign_to(summary.format)?;
            let mark = options.decimal.unwrap_or(Mark::Point);
            let sheet = workbook::sheet_as_csv(&bytes, options.sheet.as_deref(), mark, summary)?;
            let options = ReadOptions {
                delimiter: Some(Delimiter::Comma),
                decimal: Some(mark),
                ..options.clone()
            };
            text::read(sheet, &options, summary, progress)
        }
        Content::Text(bytes) => {
            options.refuse_options_foreign_to(summary.format)?;
            let (text, encoding) = encoding::decode(bytes, options.encoding.map(|given| given.0))?;
            summary.encoding = Some(encoding.name());
            text::read(text, options, summary, progress)
        }
    }
}

fn prepare(mut frame: Frame, options: &ReadOptions, mut summary: Summary) -> Result<Table> {
    frame.select_assets(options)?;
    missing::blank_codes(&mut frame, options.missing_codes.as_ref(), &mut summary);
    timeline::put_in_order(&mut frame, options, &mut summary)?;
    missing::skip_empty_first_row(&mut frame, &mut summary);
    timeline::keep_range(&mut frame, options)?;
    if !options.prices && !options.returns {
        plausibility::refuse_prices(&frame)?;
    }
    missing::resolve(&mut frame, options.missing.unwrap_or(Missing::Error), &mut summary)?;
    if options.prices {
        frame.prices_to_returns()?;
        summary.prices = true;
    }
    if options.percent {
        frame.matrix.values_mut().iter_mut().for_each(|value| *value /= 100.0);
        summary.percent = true;
    }
    frame.check_probabilities()?;
    for warning in plausibility::warnings(&frame, options) {
        summary.warn(warning);
    }
    Ok(frame.into_table(summary))
}
