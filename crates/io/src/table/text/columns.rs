//! Turns the columns that were read into assets, whatever the shape of the table.

use super::body::{Body, Tally};
use super::headings::{is_row_number_heading, is_symbol_heading};
use super::layout::Block;
use super::roles::Roles;
use super::{fields, long};
use crate::message::{quoted, some_of};
use crate::names::default_name;
use crate::table::choices::Mark;
use crate::table::date;
use crate::table::error::{Error, Result, bail};
use crate::table::frame::Frame;
use crate::table::matrix::Matrix;
use crate::table::number;
use crate::table::options::ReadOptions;
use crate::table::setting::{DECIMAL, DELIMITER, EXCLUDE, LABEL_COLUMN, PERCENT};
use crate::table::summary::Summary;

/// A column that was read as numbers.
pub struct Column {
    /// Its place in the matrix that was read.
    pub index: usize,
    pub name: String,
    /// What it holds, if the header has a row for that.
    pub field: Option<String>,
    /// The error for its first unreadable cell.
    pub flaw: Option<Error>,
    /// How many of its cells, other than zeros, have a percent sign.
    percentages: usize,
}

pub fn into_frame(
    body: Body,
    block: &Block,
    roles: &Roles,
    options: &ReadOptions,
    summary: &mut Summary,
) -> Result<Frame> {
    let Body { values, lines, labels, symbols, tallies, .. } = body;
    let mut matrix = Matrix::new(values, lines.len(), roles.values.len(), false);
    let (mut columns, mut other_columns) = sort_out(&tallies, lines.len(), block, roles)?;
    let is_long = roles.symbol.is_some_and(|column| {
        long::is_long(&labels, &symbols, is_symbol_heading(block.name(column)))
    });

    if is_long {
        columns.retain(|column| Some(roles.values[column.index]) != roles.symbol);
        let column = fields::value_column(columns, options)?;
        note_percentages(std::slice::from_ref(&column), &matrix, options, summary);
        summary.note(format!("one row per date and symbol, values from {}", quoted(&column.name)));
        return match column.flaw {
            Some(flaw) => Err(flaw),
            None => long::spread(matrix.column(column.index), &labels, &symbols, &lines),
        };
    }

    if !other_columns.is_empty() {
        summary.note(format!("text in {} ignored", some_of(&other_columns)));
    }
    let counters =
        roles.ignored.iter().chain(roles.label.iter().filter(|_| block.date_column.is_none()));
    for &column in
        counters.filter(|&&column| number::with_either_mark(block.sample[0].cell(column)).is_some())
    {
        summary.note(format!(
            "{} read as row numbers or dates, not as an asset",
            describe(block, column)
        ));
    }
    other_columns
        .extend(roles.label.iter().chain(&roles.ignored).map(|&column| block.name(column).into()));
    fields::keep_one_field(&mut columns, options, summary)?;
    note_percentages(&columns, &matrix, options, summary);
    let is_unnamed = |column: &&Column| {
        block.header.is_some() && block.name(roles.values[column.index]).is_empty()
    };
    if let Some(Column { index, name, .. }) = columns.iter().find(is_unnamed) {
        let column = describe(block, roles.values[*index]);
        summary.warn(format!(
            "{column} has no name and is read as the asset {name}; {} leaves it out",
            EXCLUDE.to(name)
        ));
    }

    let mut keep = vec![false; matrix.columns()];
    columns.iter().for_each(|column| keep[column.index] = true);
    matrix.retain(|_| true, |index| keep[index]);
    let names = columns.iter().map(|column| column.name.clone()).collect();
    let frame = Frame {
        labels: (!roles.label.is_empty()).then_some(labels),
        labels_count_rows: roles
            .label
            .iter()
            .any(|&column| is_row_number_heading(block.name(column))),
        lines: Some(lines),
        flaws: columns.into_iter().filter_map(|column| Some((column.name, column.flaw?))).collect(),
        other_columns,
        ..Frame::new(matrix, names)
    };
    let dates_run_across = block.date_column.is_none()
        && frame.labels.is_some()
        && frame.names.len() > 1
        && frame.names.iter().all(|name| date::is_date(name));
    if options.assets_in_rows || dates_run_across {
        summary.note("assets in rows");
        return frame.transposed(block.header.is_some());
    }
    Ok(frame)
}

/// Splits the columns into those of numbers and the names of those of text. Empty ones with no name go.
fn sort_out(
    tallies: &[Tally],
    rows: usize,
    block: &Block,
    roles: &Roles,
) -> Result<(Vec<Column>, Vec<String>)> {
    let (mut columns, mut texts) = (Vec::new(), Vec::new());
    let fields = block.header.as_ref().and_then(|header| header.fields.as_ref());
    for (index, (tally, &position)) in tallies.iter().zip(&roles.values).enumerate() {
        let name = block.name(position);
        let has_no_number = tally.missing + tally.unreadable == rows;
        if has_no_number && tally.unreadable == 0 && name.is_empty() {
            continue;
        }
        if has_no_number && tally.unreadable > 0 && !tally.has_failed_number {
            texts.push(if name.is_empty() {
                format!("column {}", position + 1)
            } else {
                name.into()
            });
            continue;
        }
        let name = if name.is_empty() { default_name(columns.len()) } else { name.into() };
        columns.push(Column {
            index,
            flaw: tally
                .first_unreadable
                .as_ref()
                .map(|(line, cell)| unreadable(*line, &name, cell)),
            field: fields.and_then(|fields| fields.get(position).cloned()),
            percentages: tally.percentages,
            name,
        });
    }
    if columns.is_empty() {
        bail!(
            "has no column of numbers: the table starts with {}; check {DELIMITER} and {LABEL_COLUMN}",
            block.sample[0].describe()
        );
    }
    Ok((columns, texts))
}

fn unreadable(line: usize, name: &str, cell: &str) -> Error {
    let fitting_mark =
        [Mark::Point, Mark::Comma].into_iter().find(|&mark| number::parse(cell, mark).is_some());
    let problem = match fitting_mark {
        Some(mark) => format!(
            "is not a number with a decimal {}; correct it, or pass {}",
            mark.other(),
            DECIMAL.to(mark)
        ),
        None if date::is_date(cell) => "is a date; give all the assets one column of dates".into(),
        None if number::is_infinite(cell) => {
            format!("is not a finite number; correct it, or leave out the column with {EXCLUDE}")
        }
        None => format!("is not a number; correct it, or leave out the column with {EXCLUDE}"),
    };
    Error::new(format!("row {line}, column {}: {} {problem}", quoted(name), quoted(cell)))
}

fn note_percentages(
    columns: &[Column],
    matrix: &Matrix,
    options: &ReadOptions,
    summary: &mut Summary,
) {
    let marked = || columns.iter().filter(|column| column.percentages > 0);
    summary.percent = marked().next().is_some();
    let is_mixed = |column: &&Column| {
        matrix.column(column.index).filter(|value| value.abs() > 0.0).count() > column.percentages
    };
    if let Some(column) = marked().find(is_mixed).filter(|_| !options.percent) {
        summary.warn(format!(
            "only some cells of {} have a percent sign, and the others are read as fractions; \
             if all are percentages, pass {PERCENT}",
            quoted(&column.name)
        ));
    }
}

fn describe(block: &Block, column: usize) -> String {
    match block.name(column) {
        "" => format!("column {}", column + 1),
        name => format!("column {}", quoted(name)),
    }
}
