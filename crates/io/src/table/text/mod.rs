//! Finds a table in delimited text and reads it into a frame.

mod body;
mod columns;
mod dialect;
mod document;
mod fields;
mod header;
mod headings;
mod layout;
mod long;
mod plain;
mod roles;
mod row;

pub use document::{Cursor, Document};
pub use row::Row;

use super::frame::Frame;
use super::options::ReadOptions;
use super::progress::Reporter;
use super::summary::Summary;
use crate::message::counted;
use crate::table::choices::Mark;
use crate::table::error::Result;
use roles::Roles;

pub fn read(
    text: String,
    options: &ReadOptions,
    summary: &mut Summary,
    progress: Reporter,
) -> Result<Frame> {
    let document = Document::new(text, options.delimiter);
    summary.table = options.table.unwrap_or(1);
    let block = layout::nth_table(&document, summary.table, options.numeric_header)?;
    if let Some(note) = block.header.as_ref().and_then(|header| header.note.as_ref()) {
        summary.note(note);
    }
    let roles = Roles::assign(&block, options)?;
    let mark = match options.decimal {
        Some(mark) => mark,
        None => {
            let mark = dialect::decimal_mark(&document, &block, &roles.values)?;
            if mark == Mark::Comma {
                summary.note("decimal commas");
            }
            mark
        }
    };
    let reader = body::Reader {
        document: &document,
        block: &block,
        roles: &roles,
        mark,
        percent: options.percent,
    };
    let body = reader.read(progress)?;
    if body.skipped > 0 && roles.label.is_empty() {
        // With no label to tell by, these may have been scenarios with every value missing.
        summary.note(format!("{} with no values skipped", counted(body.skipped, "row")));
    }
    if let Some(end) = &body.end {
        layout::account_for_rest(&document, &block, end, options.numeric_header, summary)?;
    }
    drop(document);
    columns::into_frame(body, &block, &roles, options, summary)
}
