//! The reader from the outside: bytes and options in, a table or a message out.

mod dates;
mod formats;
mod layouts;
mod mangled;
mod options;
mod spellings;
mod weights;

use std::io::Write;

use clap::Parser;
use tempfile::NamedTempFile;

use super::{DataArgs, Error, Table};

const INDUSTRIES: &str = include_str!("../../../../../fixtures/industries12.csv");
const SYNTHETIC: &str = include_str!("../../../../../fixtures/synthetic28.csv");

#[derive(Parser)]
struct Command {
    #[command(flatten)]
    data: DataArgs,
    #[arg(long, default_value_t = 0.0)]
    rf: f64,
}

fn saved(content: impl AsRef<[u8]>) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(content.as_ref()).unwrap();
    file
}

fn try_read(content: impl AsRef<[u8]>, options: &str) -> Result<Table, Error> {
    let file = saved(content);
    let words =
        ["starr", file.path().to_str().unwrap()].into_iter().chain(options.split_whitespace());
    let command = Command::try_parse_from(words).unwrap();
    super::read(&command.data, command.rf)
}

#[track_caller]
fn read(content: impl AsRef<[u8]>, options: &str) -> Table {
    match try_read(&content, options) {
        Ok(table) => table,
        Err(error) => panic!("{error}\n{:.300}", String::from_utf8_lossy(content.as_ref())),
    }
}

#[track_caller]
fn assert_mentions(message: impl ToString, mentions: &[&str]) {
    let message = message.to_string();
    assert!(
        mentions.iter().all(|word| message.contains(word)),
        "wanted {mentions:?} in: {message}"
    );
    assert!(!message.contains('\n'), "more than one line: {message}");
}

#[track_caller]
fn assert_refused(content: impl AsRef<[u8]>, options: &str, mentions: &[&str]) {
    match try_read(&content, options) {
        Ok(table) => panic!("wanted {mentions:?}, but read {table:?}"),
        Err(error) => assert_mentions(error, mentions),
    }
}

/// The values row by row.
fn cells(table: &Table) -> Vec<f64> {
    let (rows, columns) = (table.scenarios, table.names.len());
    assert_eq!(table.values.len(), rows * columns);
    let index = |cell: usize| {
        if table.column_major { cell % columns * rows + cell / columns } else { cell }
    };
    (0..rows * columns).map(|cell| table.values[index(cell)]).collect()
}

/// `values` are given row by row.
#[track_caller]
fn assert_holds(table: &Table, names: &[impl AsRef<str>], values: &[f64]) {
    assert_eq!(
        table.names,
        names.iter().map(AsRef::as_ref).collect::<Vec<_>>(),
        "{}",
        table.summary
    );
    let found = cells(table);
    assert_eq!(found.len(), values.len(), "{}", table.summary);
    for (found, wanted) in found.iter().zip(values) {
        assert!(
            (found - wanted).abs() <= 1e-13 * wanted.abs().max(1.0),
            "read {found}, wanted {wanted}"
        );
    }
}

fn labels(table: &Table) -> Vec<&str> {
    table.labels.iter().flatten().map(String::as_str).collect()
}
