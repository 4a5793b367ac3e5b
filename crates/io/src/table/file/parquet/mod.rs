//! Writes a Parquet file as CSV, so that one reader finds dates, symbols and assets in both.

mod meaning;
mod zstd;

use std::fmt::{self, Display, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bytes::Bytes;
use parquet::basic::{Compression, Type};
use parquet::column::page::PageReader;
use parquet::column::reader::{ColumnReader, ColumnReaderImpl, get_column_reader};
use parquet::data_type::DataType;
use parquet::file::metadata::{ColumnChunkMetaData, ParquetMetaDataReader};
use parquet::file::serialized_reader::SerializedPageReader;
use rayon::prelude::*;

use crate::message::{printable, quoted};
use crate::table::error::{Error, Result, bail};
use crate::table::headings::{is_row_number_heading, is_symbol_heading};
use crate::table::limits::{self, STREAM_BYTES};
use crate::table::progress::Reporter;
use crate::table::summary::Summary;
use meaning::{Meaning, Notes};
use zstd::ZstdPages;

/// What pandas calls an index that has no name.
const UNNAMED_INDEX: &str = "__index_level_0__";
/// The cells that are decoded at a time, and the bytes between checks on size.
const BATCH: usize = 1 << 16;

/// The first line holds the names of the columns.
pub fn as_csv(bytes: Vec<u8>, summary: &mut Summary, progress: Reporter) -> Result<String> {
    let file = Arc::new(Bytes::from(bytes));
    let metadata = ParquetMetaDataReader::new().parse_and_finish(&*file).map_err(damaged)?;
    let schema = metadata.file_metadata().schema_descr().columns();
    if let Some(nested) = schema.iter().find(|column| column.max_rep_level() > 0) {
        bail!(
            "column {} holds lists; save one number in each cell",
            quoted(&nested.path().parts()[0])
        );
    }
    let heights = metadata
        .row_groups()
        .iter()
        .map(|group| usize::try_from(group.num_rows()).unwrap_or(usize::MAX));
    limits::check_spread_shape(heights.fold(0, usize::saturating_add), schema.len().max(1))?;

    let mut entries = metadata.file_metadata().key_value_metadata().into_iter().flatten();
    let pandas =
        entries.find(|entry| entry.key == "pandas").and_then(|entry| entry.value.as_deref());
    let notes = pandas.and_then(Notes::parse).unwrap_or_default();
    let meanings = schema.iter().map(|column| Meaning::of(column, &notes, summary));
    let meanings = meanings.collect::<Result<Vec<_>>>()?;

    // pandas stores its index last. It goes first, and whole numbers in it under no name, as labels do.
    let is_index = |column: usize| notes.index.as_deref() == Some(schema[column].name());
    let mut order: Vec<usize> = (0..schema.len()).collect();
    order.sort_by_key(|&column| !is_index(column));
    let heading = |&column: &usize| {
        let name = schema[column].path().string();
        let is_whole = matches!(schema[column].physical_type(), Type::INT32 | Type::INT64)
            && matches!(meanings[column], Meaning::Themselves);
        let is_label = is_index(column)
            && is_whole
            && !is_symbol_heading(&name)
            && !is_row_number_heading(&name);
        cell(if is_label || name == UNNAMED_INDEX { "" } else { &name })
    };
    let mut text = order.iter().map(heading).collect::<Vec<_>>().join(",") + "\n";

    let total = AtomicU64::new(0);
    for group in metadata.row_groups() {
        let rows = group.num_rows() as usize;
        let spell = |&column: &usize| {
            let mut cells = Cells { text: String::new(), counted: 0, total: &total, rows };
            cells.read(&file, group.column(column), &meanings[column])?;
            Ok(cells.text)
        };
        let columns = order.par_iter().map(spell).collect::<Result<Vec<String>>>()?;
        text.try_reserve(columns.iter().map(String::len).sum())?;
        let mut columns: Vec<_> = columns.iter().map(|column| column.split('\n')).collect();
        for _ in 0..rows {
            for column in &mut columns {
                text += column.next().unwrap_or("");
                text.push(',');
            }
            text.pop();
            text.push('\n');
        }
        progress.report("Unpacking", text.len() as u64, None);
    }
    Ok(text)
}

/// One column of a group of rows, spelled out.
struct Cells<'a> {
    /// A line for each cell.
    text: String,
    /// How much of the text is counted in `total`, the length of all the file's columns.
    counted: usize,
    total: &'a AtomicU64,
    rows: usize,
}

impl Cells<'_> {
    fn read(
        &mut self,
        file: &Arc<Bytes>,
        chunk: &ColumnChunkMetaData,
        meaning: &Meaning,
    ) -> Result<()> {
        let column = chunk.column_descr_ptr();
        let is_unsigned = matches!(meaning, Meaning::Unsigned);
        let whole = |value: i128| meaning.spell(value);
        let of_bytes = |bytes: &[u8]| match meaning {
            Meaning::Decimal { .. } => {
                let sign = if bytes.first().is_some_and(|&byte| byte >= 0x80) { -1 } else { 0 };
                whole(bytes.iter().fold(sign, |value, &byte| value << 8 | i128::from(byte)))
            }
            _ => cell(&String::from_utf8_lossy(bytes)),
        };
        let level = column.max_def_level();
        match get_column_reader(column, pages(file, chunk, self.rows)?) {
            ColumnReader::BoolColumnReader(reader) => self.spell(reader, level, |value| *value),
            ColumnReader::Int32ColumnReader(reader) => self.spell(reader, level, |&value| {
                whole(if is_unsigned { value.cast_unsigned().into() } else { value.into() })
            }),
            ColumnReader::Int64ColumnReader(reader) => self.spell(reader, level, |&value| {
                whole(if is_unsigned { value.cast_unsigned().into() } else { value.into() })
            }),
            ColumnReader::Int96ColumnReader(reader) => {
                self.spell(reader, level, |value| whole(value.to_micros().into()))
            }
            ColumnReader::FloatColumnReader(reader) => {
                self.spell(reader, level, |&value| Float(value.into()))
            }
            ColumnReader::DoubleColumnReader(reader) => {
                self.spell(reader, level, |&value| Float(value))
            }
            ColumnReader::ByteArrayColumnReader(reader) => {
                self.spell(reader, level, |value| of_bytes(value.data()))
            }
            ColumnReader::FixedLenByteArrayColumnReader(reader) => {
                self.spell(reader, level, |value| of_bytes(value.data()))
            }
        }
    }

    /// A cell has a value if its level of definition is `full_level`, and is null otherwise.
    fn spell<T: DataType, Text: Display>(
        &mut self,
        mut reader: ColumnReaderImpl<T>,
        full_level: i16,
        spell: impl Fn(&T::T) -> Text,
    ) -> Result<()> {
        let (mut levels, mut values) = (Vec::new(), Vec::new());
        for start in (0..self.rows).step_by(BATCH) {
            levels.clear();
            values.clear();
            let wanted = BATCH.min(self.rows - start);
            let (read, ..) = reader
                .read_records(wanted, Some(&mut levels), None, &mut values)
                .map_err(damaged)?;
            if read < wanted {
                return Err(damaged("a column ends early"));
            }
            // A column that cannot be null has no levels.
            levels.resize(read, full_level);
            let mut values = values.iter();
            for &level in &levels {
                let written = if level == full_level
                    && let Some(value) = values.next()
                {
                    writeln!(self.text, "{}", spell(value))
                } else {
                    writeln!(self.text, "NA")
                };
                written.expect("a string takes any text");
                if self.text.len() - self.counted > BATCH {
                    self.count()?;
                }
            }
        }
        self.count()
    }

    /// One string in a dictionary can fill any number of cells.
    fn count(&mut self) -> Result<()> {
        let more = (self.text.len() - self.counted) as u64;
        self.counted = self.text.len();
        if self.total.fetch_add(more, Ordering::Relaxed) + more > STREAM_BYTES {
            return Err(limits::too_large("unpacks to", STREAM_BYTES));
        }
        Ok(())
    }
}

/// Displays a float exactly, several times faster than the standard library does.
struct Float(f64);

impl Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(zmij::Buffer::new().format(self.0))
    }
}

/// Text as a cell of CSV on one line.
fn cell(text: &str) -> String {
    format!("\"{}\"", printable(text).replace('"', "\"\""))
}

fn pages(
    file: &Arc<Bytes>,
    chunk: &ColumnChunkMetaData,
    rows: usize,
) -> Result<Box<dyn PageReader>> {
    let open = |chunk: &ColumnChunkMetaData| {
        SerializedPageReader::new(file.clone(), chunk, rows, None).map_err(damaged)
    };
    match chunk.compression() {
        Compression::ZSTD(_) => {
            let as_stored = chunk.clone().into_builder().set_compression(Compression::UNCOMPRESSED);
            Ok(Box::new(ZstdPages(open(&as_stored.build().map_err(damaged)?)?)))
        }
        Compression::BROTLI(_) | Compression::LZO => {
            bail!(
                "is a Parquet file compressed with Brotli or LZO; save it with Snappy, Zstandard, gzip or LZ4"
            )
        }
        _ => Ok(Box::new(open(chunk)?)),
    }
}

fn damaged(cause: impl Display) -> Error {
    Error::new(format!("is a damaged Parquet file ({}); save it again", quoted(&cause.to_string())))
}
