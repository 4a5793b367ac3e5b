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

pub use dialect::Delimiter;
pub use document::{Cursor, Document};
pub use row::Row;

use super::args::DataArgs;
use super::error::{Result, counted};
use super::frame::Frame;
use super::number::Mark;
use super::progress::Progress;
use super::summary::Summary;
use roles::Roles;

pub fn read(
    text: String,
    args: &DataArgs,
    summary: &mut Summary,
    progress: &Progress,
) -> Result<Frame> {
    let document = Document::new(text, args.delimiter);
    summary.table = args.table.unwrap_or(1);
    let block = layout::nth_table(&document, summary.table, args.numeric_header)?;
    summary.notes.extend(block.header.as_ref().and_then(|header| header.note.clone()));
    let roles = Roles::assign(&block, args)?;
    let mark = match args.decimal {
        Some(mark) => mark,
        None => {
            let mark = dialect::decimal_mark(&document, &block, &roles.values)?;
            summary.notes.extend((mark == Mark::Comma).then(|| "decimal commas".into()));
            mark
        }
    };
    let reader = body::Reader {
        document: &document,
        block: &block,
        roles: &roles,
        mark,
        percent: args.percent,
    };
    let body = reader.read(progress)?;
    if body.skipped > 0 && roles.label.is_empty() {
        // With no label to tell by, these may have been scenarios with every value missing.
        summary.notes.push(format!("{} with no values skipped", counted(body.skipped, "row")));
    }
    if let Some(end) = &body.end {
        layout::account_for_rest(&document, &block, end, args.numeric_header, summary)?;
    }
    drop(document);
    columns::into_frame(body, &block, &roles, args, summary)
}
