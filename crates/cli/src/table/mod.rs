//! Reads tables of returns or prices as people save them, and the small files that go with them.
//!
//! A file becomes a [`Frame`] of cells through [`text`], [`workbook`] or [`npy`]. The data options
//! are then applied to that frame in one order, whatever the format. Anything ambiguous is an error
//! that names the option which settles it, and anything converted or dropped goes in the
//! [`Summary`].

mod args;
mod date;
mod encoding;
mod error;
mod frame;
mod limits;
mod matrix;
mod missing;
mod names;
mod npy;
mod number;
mod plausibility;
mod progress;
mod source;
mod summary;
#[cfg(test)]
mod tests;
mod text;
mod timeline;
mod weights;
mod workbook;

use std::path::Path;

pub use args::DataArgs;
pub use error::Error;
pub use names::{find_name, spreadsheet_safe};
pub use progress::Progress;
pub use summary::Summary;
pub use weights::{read_weights, weights_csv};

use error::Result;
use frame::Frame;
use source::Source;
use summary::Format;

/// Scenarios ready to solve: finite returns, oldest first where the rows are dated.
#[derive(Debug)]
pub struct Table {
    /// The `scenarios × names.len()` returns.
    pub values: Vec<f64>,
    /// Whether `values` runs down the columns rather than along the rows.
    pub column_major: bool,
    /// The number of rows.
    pub scenarios: usize,
    /// The assets, distinct and in the file's order.
    pub names: Vec<String>,
    /// One label for each scenario, in ISO form where they are dates.
    pub labels: Option<Vec<String>>,
    /// One weight for each scenario: none negative, some positive, not normalised.
    pub probabilities: Option<Vec<f64>>,
    /// What was read, converted and dropped.
    pub summary: Summary,
}

/// Reads the table that `args` describes. `rf` serves only to warn of a rate that looks annual.
pub fn read(args: &DataArgs, rf: f64) -> Result<Table> {
    let mut summary = Summary::new(source::display_name(&args.file));
    let file = summary.file.clone();
    load(args, &mut summary)
        .and_then(|frame| prepare(frame, args, rf, summary))
        .map_err(|error| error.at(file))
}

/// Reads a small text file in any encoding. Its lines end in LF or CRLF.
pub fn read_text(path: &Path) -> Result<String> {
    source::read_small(path)
        .and_then(|bytes| encoding::decode(bytes, None))
        .map(|(text, _)| text)
        .map_err(|error| error.at(source::display_name(path)))
}

fn load(args: &DataArgs, summary: &mut Summary) -> Result<Frame> {
    let progress = Progress::new();
    match source::open(&args.file, &progress)? {
        Source::Npy { reader, length } => {
            summary.format = Format::Npy;
            args.refuse_options_foreign_to(summary.format)?;
            let frame = Frame::unnamed(npy::read(reader, length, &progress)?);
            if args.assets_in_rows { frame.transposed(false) } else { Ok(frame) }
        }
        Source::Workbook(bytes) => {
            summary.format = Format::Xlsx;
            args.refuse_options_foreign_to(summary.format)?;
            let mark = args.decimal.unwrap_or(number::Mark::Point);
            let sheet = workbook::sheet_as_csv(&bytes, args.sheet.as_deref(), mark, summary)?;
            let args = DataArgs {
                delimiter: Some(text::Delimiter::Comma),
                decimal: Some(mark),
                ..args.clone()
            };
            text::read(sheet, &args, summary, &progress)
        }
        Source::Text(bytes) => {
            args.refuse_options_foreign_to(summary.format)?;
            let (text, encoding) = encoding::decode(bytes, args.encoding)?;
            summary.encoding = Some(encoding.name());
            text::read(text, args, summary, &progress)
        }
    }
}

fn prepare(mut frame: Frame, args: &DataArgs, rf: f64, mut summary: Summary) -> Result<Table> {
    frame.select_assets(args)?;
    missing::blank_codes(&mut frame, args.missing_codes.as_ref(), &mut summary);
    timeline::put_in_order(&mut frame, args, &mut summary)?;
    missing::skip_empty_first_row(&mut frame, &mut summary);
    timeline::keep_range(&mut frame, args)?;
    if !args.prices && !args.returns {
        plausibility::refuse_prices(&frame)?;
    }
    missing::resolve(&mut frame, args.missing, &mut summary)?;
    if args.prices {
        frame.prices_to_returns()?;
        summary.prices = true;
    }
    if args.percent {
        frame.matrix.values_mut().iter_mut().for_each(|value| *value /= 100.0);
        summary.percent = true;
    }
    frame.check_probabilities()?;
    summary.warnings.extend(plausibility::warnings(&frame, args, rf));
    Ok(frame.into_table(summary))
}
