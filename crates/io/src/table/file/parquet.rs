//! Writes a Parquet file as CSV, so that one reader finds dates, symbols and assets in both.

use std::fmt::{Display, Write};
use std::io::Read;
use std::sync::Arc;

use bytes::Bytes;
use chrono::{DateTime, FixedOffset};
use parquet::basic::{Compression, ConvertedType, LogicalType, TimeUnit};
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl, get_column_reader};
use parquet::data_type::DataType;
use parquet::errors::ParquetError;
use parquet::file::metadata::{ColumnChunkMetaData, ParquetMetaDataReader};
use parquet::file::serialized_reader::SerializedPageReader;
use parquet::schema::types::ColumnDescriptor;
use ruzstd::decoding::StreamingDecoder;
use tz::TimeZone;

use crate::message::{printable, quoted};
use crate::table::error::{Error, Result, bail};
use crate::table::limits::{self, STREAM_BYTES};
use crate::table::progress::Reporter;
use crate::table::summary::Summary;

/// What pandas calls an index that has no name.
const UNNAMED_INDEX: &str = "__index_level_0__";
/// The cells that are decoded at a time.
const BATCH: usize = 1 << 16;
const NANOSECONDS_A_SECOND: i128 = 1_000_000_000;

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

    let mut order: Vec<usize> = (0..schema.len()).collect();
    order.sort_by_key(|&column| schema[column].name() != UNNAMED_INDEX);
    let name = |&column: &usize| cell(&schema[column].path().string().replace(UNNAMED_INDEX, ""));
    let mut text = order.iter().map(name).collect::<Vec<_>>().join(",") + "\n";
    let mut entries = metadata.file_metadata().key_value_metadata().into_iter().flatten();
    let pandas =
        entries.find(|entry| entry.key == "pandas").and_then(|entry| entry.value.as_deref());
    let zones: Vec<_> = schema.iter().map(|column| time_zone(column, pandas?, summary)).collect();

    for group in metadata.row_groups() {
        let rows = group.num_rows() as usize;
        let (mut columns, mut length) = (Vec::new(), text.len());
        for &column in &order {
            let mut cells = Cells {
                text: String::new(),
                room: (STREAM_BYTES as usize).saturating_sub(length),
                rows,
            };
            cells.read(&file, group.column(column), zones[column].as_ref())?;
            length += cells.text.len();
            progress.report("Unpacking", length as u64, None);
            columns.push(cells.text);
        }
        text.try_reserve(length - text.len())?;
        let mut columns: Vec<_> = columns.iter().map(|column| column.split('\n')).collect();
        for _ in 0..rows {
            for column in &mut columns {
                text += column.next().unwrap_or("");
                text.push(',');
            }
            text.pop();
            text.push('\n');
        }
    }
    Ok(text)
}

/// One column of a group of rows, spelled out.
struct Cells {
    /// A line for each cell.
    text: String,
    /// How long the text may get.
    room: usize,
    rows: usize,
}

impl Cells {
    fn read(
        &mut self,
        file: &Arc<Bytes>,
        chunk: &ColumnChunkMetaData,
        zone: Option<&TimeZone>,
    ) -> Result<()> {
        let column = chunk.column_descr_ptr();
        let meaning = Meaning::of(&column);
        let whole = |value: i128| meaning.spell(value, zone);
        let of_bytes = |bytes: &[u8]| match meaning {
            Meaning::Decimal { .. } => {
                let sign = if bytes.first().is_some_and(|&byte| byte >= 0x80) { -1 } else { 0 };
                whole(bytes.iter().fold(sign, |value, &byte| value << 8 | i128::from(byte)))
            }
            _ => cell(&String::from_utf8_lossy(bytes)),
        };
        if column.logical_type_ref() == Some(&LogicalType::Float16) {
            bail!("column {} holds 16-bit floats; save it as float64", quoted(column.name()));
        }
        let level = column.max_def_level();
        match get_column_reader(column, pages(file, chunk, self.rows)?) {
            ColumnReader::BoolColumnReader(reader) => self.spell(reader, level, |value| *value),
            ColumnReader::Int32ColumnReader(reader) => self.spell(reader, level, |&value| {
                whole(if meaning == Meaning::Unsigned {
                    value.cast_unsigned().into()
                } else {
                    value.into()
                })
            }),
            ColumnReader::Int64ColumnReader(reader) => self.spell(reader, level, |&value| {
                whole(if meaning == Meaning::Unsigned {
                    value.cast_unsigned().into()
                } else {
                    value.into()
                })
            }),
            ColumnReader::Int96ColumnReader(reader) => self.spell(reader, level, |value| {
                Meaning::Moment { unit: 1_000 }.spell(value.to_micros().into(), zone)
            }),
            ColumnReader::FloatColumnReader(reader) => {
                self.spell(reader, level, |&value| f64::from(value))
            }
            ColumnReader::DoubleColumnReader(reader) => self.spell(reader, level, |&value| value),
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
                if self.text.len() > self.room {
                    return Err(limits::too_large("unpacks to", STREAM_BYTES));
                }
            }
        }
        Ok(())
    }
}

/// What a column's whole numbers stand for. A unit is in nanoseconds.
#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Themselves,
    Unsigned,
    Decimal { scale: i32 },
    Moment { unit: i128 },
    TimeOfDay { unit: i128 },
}

impl Meaning {
    fn of(column: &ColumnDescriptor) -> Self {
        let nanoseconds = |unit: &TimeUnit| match unit {
            TimeUnit::MILLIS => 1_000_000,
            TimeUnit::MICROS => 1_000,
            TimeUnit::NANOS => 1,
        };
        match (column.logical_type_ref(), column.converted_type()) {
            (Some(LogicalType::Timestamp(stamp)), _) => {
                Self::Moment { unit: nanoseconds(&stamp.unit) }
            }
            (Some(LogicalType::Time(time)), _) => Self::TimeOfDay { unit: nanoseconds(&time.unit) },
            (_, ConvertedType::TIMESTAMP_MILLIS) => Self::Moment { unit: 1_000_000 },
            (_, ConvertedType::TIMESTAMP_MICROS) => Self::Moment { unit: 1_000 },
            (_, ConvertedType::DATE) => Self::Moment { unit: 86_400 * NANOSECONDS_A_SECOND },
            (_, ConvertedType::DECIMAL) => Self::Decimal { scale: column.type_scale() },
            (_, ConvertedType::UINT_32 | ConvertedType::UINT_64) => Self::Unsigned,
            _ => Self::Themselves,
        }
    }

    fn spell(self, value: i128, zone: Option<&TimeZone>) -> String {
        let moment = |unit: i128| {
            let seconds = (value * unit).div_euclid(NANOSECONDS_A_SECOND).try_into().ok()?;
            DateTime::from_timestamp(
                seconds,
                (value * unit).rem_euclid(NANOSECONDS_A_SECOND) as u32,
            )
        };
        let offset =
            |seconds| FixedOffset::east_opt(zone?.find_local_time_type(seconds).ok()?.ut_offset());
        let text = match self {
            Self::Themselves | Self::Unsigned => None,
            Self::Decimal { scale } => Some(format!("{value}e{}", -i64::from(scale))),
            Self::TimeOfDay { unit } => moment(unit).map(|moment| moment.time().to_string()),
            Self::Moment { unit } => moment(unit).map(|moment| match offset(moment.timestamp()) {
                Some(offset) => moment.with_timezone(&offset).to_rfc3339(),
                None => moment.naive_utc().to_string(),
            }),
        };
        text.unwrap_or_else(|| value.to_string())
    }
}

/// Parquet keeps times in UTC, where midnight in Tokyo is on the day before. pandas notes the zone
/// beside the column's name.
fn time_zone(column: &ColumnDescriptor, pandas: &str, summary: &mut Summary) -> Option<TimeZone> {
    column.logical_type_ref().filter(|kind| matches!(kind, LogicalType::Timestamp(_)))?;
    let (_, rest) = pandas.rsplit_once(&format!("\"field_name\": \"{}\"", column.name()))?;
    let (_, rest) = rest.split('}').next()?.split_once("\"timezone\": \"")?;
    let name = rest.split('"').next().filter(|&name| name != "UTC")?;
    // The name becomes a path in the system's folder of zones, and must not lead out of it.
    let is_plain = name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "/_+-".contains(c));
    let zone = match name.parse::<FixedOffset>() {
        Ok(offset) => TimeZone::fixed(offset.local_minus_utc()).ok(),
        Err(_) if is_plain => TimeZone::from_posix_tz(name).ok(),
        Err(_) => None,
    };
    if zone.is_none() {
        summary.warn(format!(
            "this system does not know the time zone {}, so the dates are those of UTC",
            quoted(name)
        ));
    }
    zone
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

/// Unpacks pages of Zstandard. The `parquet` crate would do so with the C library, which takes
/// longer to build than the crate itself.
struct ZstdPages(SerializedPageReader<Bytes>);

impl PageReader for ZstdPages {
    fn get_next_page(&mut self) -> parquet::errors::Result<Option<Page>> {
        let Some(mut page) = self.0.get_next_page()? else { return Ok(None) };
        // The levels at the start of a page of version 2 are never compressed.
        let (buffer, levels) = match &mut page {
            Page::DataPageV2 { is_compressed: false, .. } => return Ok(Some(page)),
            Page::DataPageV2 { buf, def_levels_byte_len, rep_levels_byte_len, .. } => {
                (buf, *def_levels_byte_len as usize + *rep_levels_byte_len as usize)
            }
            Page::DataPage { buf, .. } | Page::DictionaryPage { buf, .. } => (buf, 0),
        };
        let fault = |cause: &dyn Display| ParquetError::General(cause.to_string());
        let (levels, mut packed) =
            buffer.split_at_checked(levels).ok_or_else(|| fault(&"a page ends early"))?;
        let mut unpacked = levels.to_vec();
        while !packed.is_empty() {
            let frame = StreamingDecoder::new(&mut packed).map_err(|cause| fault(&cause))?;
            frame.take(STREAM_BYTES - unpacked.len() as u64).read_to_end(&mut unpacked)?;
            if unpacked.len() as u64 >= STREAM_BYTES {
                return Err(fault(&"a page is too large"));
            }
        }
        *buffer = unpacked.into();
        Ok(Some(page))
    }

    fn peek_next_page(&mut self) -> parquet::errors::Result<Option<PageMetadata>> {
        self.0.peek_next_page()
    }

    fn skip_next_page(&mut self) -> parquet::errors::Result<()> {
        self.0.skip_next_page()
    }
}

impl Iterator for ZstdPages {
    type Item = parquet::errors::Result<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}

fn damaged(cause: impl Display) -> Error {
    Error::new(format!("is a damaged Parquet file ({}); save it again", quoted(&cause.to_string())))
}
