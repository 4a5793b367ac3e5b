//! What a column's whole numbers stand for: by its type, and by the notes that pandas leaves in the file.

use std::collections::HashMap;

use chrono::{DateTime, FixedOffset};
use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use parquet::schema::types::ColumnDescriptor;
use serde::Deserialize;
use tz::TimeZone;

use crate::message::quoted;
use crate::table::error::{Result, bail};
use crate::table::summary::Summary;

const NANOSECONDS_A_SECOND: i128 = 1_000_000_000;
const NANOSECONDS_A_DAY: i128 = 86_400 * NANOSECONDS_A_SECOND;

/// What pandas has noted, by the name of the column. Empty for a file from another program.
#[derive(Default)]
pub struct Notes {
    /// The column that was the DataFrame's index, if that was just one.
    pub index: Option<String>,
    columns: HashMap<String, ColumnNote>,
}

#[derive(Deserialize)]
struct ColumnNote {
    field_name: Option<String>,
    numpy_type: Option<String>,
    metadata: Option<serde_json::Value>,
}

impl Notes {
    pub fn parse(json: &str) -> Option<Self> {
        #[derive(Deserialize)]
        struct Written {
            index_columns: Vec<serde_json::Value>,
            columns: Vec<ColumnNote>,
        }
        let Written { index_columns, columns } = serde_json::from_str(json).ok()?;
        let index =
            if let [only] = &index_columns[..] { only.as_str().map(String::from) } else { None };
        let columns =
            columns.into_iter().filter_map(|note| Some((note.field_name.clone()?, note))).collect();
        Some(Self { index, columns })
    }
}

/// A unit is in nanoseconds.
pub enum Meaning {
    Themselves,
    Unsigned,
    Decimal {
        scale: i32,
    },
    /// Parquet keeps times in UTC, where midnight in Tokyo is on the day before.
    Moment {
        unit: i128,
        zone: Option<TimeZone>,
    },
    TimeOfDay {
        unit: i128,
    },
    /// pandas' periods count from 1970: months, quarters or years,
    Months {
        each: i128,
    },
    /// or weeks, from that which ends on Sunday 28 December 1969.
    Weeks,
}

impl Meaning {
    pub fn of(column: &ColumnDescriptor, notes: &Notes, summary: &mut Summary) -> Result<Self> {
        let note = notes.columns.get(column.name());
        if let Some(period) = note.and_then(|note| note.numpy_type.as_ref()?.strip_prefix("period"))
        {
            return Ok(match period {
                "[D]" => Self::Moment { unit: NANOSECONDS_A_DAY, zone: None },
                "[W-SUN]" => Self::Weeks,
                "[M]" => Self::Months { each: 1 },
                "[Q-DEC]" => Self::Months { each: 3 },
                "[Y-DEC]" | "[A-DEC]" => Self::Months { each: 12 },
                _ => bail!(
                    "holds pandas periods of the kind {}; save them as timestamps",
                    quoted(period)
                ),
            });
        }
        let nanoseconds = |unit: &TimeUnit| match unit {
            TimeUnit::MILLIS => 1_000_000,
            TimeUnit::MICROS => 1_000,
            TimeUnit::NANOS => 1,
        };
        let zone_name = note.and_then(|note| note.metadata.as_ref()?.get("timezone")?.as_str());
        let zone =
            zone_name.filter(|&name| name != "UTC").and_then(|name| time_zone(name, summary));
        Ok(match (column.logical_type_ref(), column.converted_type()) {
            (Some(LogicalType::Float16), _) => {
                bail!("column {} holds 16-bit floats; save it as float64", quoted(column.name()))
            }
            (Some(LogicalType::Timestamp(stamp)), _) => {
                Self::Moment { unit: nanoseconds(&stamp.unit), zone }
            }
            (Some(LogicalType::Time(time)), _) => Self::TimeOfDay { unit: nanoseconds(&time.unit) },
            (_, ConvertedType::TIMESTAMP_MILLIS) => Self::Moment { unit: 1_000_000, zone },
            (_, ConvertedType::TIMESTAMP_MICROS) => Self::Moment { unit: 1_000, zone },
            _ if column.physical_type() == parquet::basic::Type::INT96 => {
                Self::Moment { unit: 1_000, zone }
            }
            (_, ConvertedType::DATE) => Self::Moment { unit: NANOSECONDS_A_DAY, zone: None },
            (_, ConvertedType::DECIMAL) => Self::Decimal { scale: column.type_scale() },
            (_, ConvertedType::UINT_32 | ConvertedType::UINT_64) => Self::Unsigned,
            _ => Self::Themselves,
        })
    }

    pub fn spell(&self, value: i128) -> String {
        let moment = |nanoseconds: i128| {
            let seconds = nanoseconds.div_euclid(NANOSECONDS_A_SECOND).try_into().ok()?;
            DateTime::from_timestamp(seconds, nanoseconds.rem_euclid(NANOSECONDS_A_SECOND) as u32)
        };
        let text = match self {
            Self::Themselves | Self::Unsigned => None,
            Self::Decimal { scale } => Some(format!("{value}e{}", -i64::from(*scale))),
            Self::TimeOfDay { unit } => {
                moment(value * unit).map(|moment| moment.time().to_string())
            }
            Self::Moment { unit, zone } => moment(value * unit).map(|moment| {
                let local = zone
                    .as_ref()
                    .and_then(|zone| zone.find_local_time_type(moment.timestamp()).ok());
                match local.and_then(|local| FixedOffset::east_opt(local.ut_offset())) {
                    Some(offset) => moment.with_timezone(&offset).to_rfc3339(),
                    None => moment.naive_utc().to_string(),
                }
            }),
            Self::Months { each } => {
                let last = (value + 1) * each - 1;
                Some(format!("{}-{:02}", 1970 + last.div_euclid(12), 1 + last.rem_euclid(12)))
            }
            Self::Weeks => {
                moment((7 * value - 4) * NANOSECONDS_A_DAY).map(|end| end.date_naive().to_string())
            }
        };
        text.unwrap_or_else(|| value.to_string())
    }
}

fn time_zone(name: &str, summary: &mut Summary) -> Option<TimeZone> {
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
