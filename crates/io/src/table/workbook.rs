//! Writes one sheet of an `.xlsx` workbook as CSV, row for row, so that one reader finds tables in both.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::choices::Mark;
use super::error::{Error, Result, bail, find_name};
use super::limits;
use super::number;
use super::setting::SHEET;
use super::summary::Summary;
use crate::message::{quoted, some_of};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// A sheet with fewer rows of numbers than this is taken for a page of notes.
const ROWS_OF_A_TABLE: usize = 3;

/// The cells that hold something, in reading order.
struct Sheet {
    cells: Vec<((usize, usize), String)>,
}

/// Numbers are spelled with `mark`, as any numbers stored as text are taken to be.
pub fn sheet_as_csv(
    bytes: &[u8],
    wanted: Option<&str>,
    mark: Mark,
    summary: &mut Summary,
) -> Result<String> {
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let (name, sheet) = match wanted {
        Some(wanted) => {
            let mut names = workbook.sheet_names();
            let index = find_name(SHEET, wanted, &names)?;
            let name = names.swap_remove(index);
            let sheet = Sheet::read(&mut workbook, &name, mark)?;
            (name, sheet)
        }
        None => first_with_table(&mut workbook, mark, summary)?,
    };
    let text = sheet.to_csv().map_err(|error| error.at(format!("sheet {}", quoted(&name))))?;
    summary.sheet = Some(name);
    Ok(text)
}

fn first_with_table(
    workbook: &mut Workbook,
    mark: Mark,
    summary: &mut Summary,
) -> Result<(String, Sheet)> {
    let mut names: Vec<String> = (workbook.sheets_metadata().iter())
        .filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible)
        .map(|sheet| sheet.name.clone())
        .collect();
    for index in 0..names.len() {
        let sheet = Sheet::read(workbook, &names[index], mark)?;
        if names.len() == 1 || sheet.holds_table() {
            let name = names.remove(index);
            if !names.is_empty() {
                summary.note(format!("{SHEET} picks another of {}", some_of(&names)));
            }
            return Ok((name, sheet));
        }
    }
    bail!(
        "no visible sheet holds a table; pick one of {} with {SHEET}",
        some_of(&workbook.sheet_names())
    )
}

impl Sheet {
    fn read(workbook: &mut Workbook, name: &str, mark: Mark) -> Result<Self> {
        let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        let (mut cells, mut bytes) = (Vec::new(), 0);
        while let Some(cell) = reader.next_cell().map_err(damaged)? {
            let text = spell(cell.get_value(), mark);
            // One shared string can fill any number of cells.
            bytes += text.len() as u64;
            if bytes > limits::STREAM_BYTES {
                return Err(limits::too_large("unpacks to", limits::STREAM_BYTES));
            }
            if !text.is_empty() {
                let (row, column) = cell.get_position();
                cells.push(((row as usize, column as usize), text));
            }
        }
        cells.sort_by_key(|&(position, _)| position);
        cells.dedup_by_key(|&mut (position, _)| position);
        Ok(Self { cells })
    }

    fn holds_table(&self) -> bool {
        let rows = self.cells.chunk_by(|(first, _), (second, _)| first.0 == second.0);
        rows.filter(|row| row.iter().any(|(_, text)| number::with_either_mark(text).is_some()))
            .nth(ROWS_OF_A_TABLE - 1)
            .is_some()
    }

    fn to_csv(&self) -> Result<String> {
        let columns = || self.cells.iter().map(|&((_, column), _)| column);
        let (Some(left), Some(right), Some(((bottom, _), _))) =
            (columns().min(), columns().max(), self.cells.last())
        else {
            bail!("is empty");
        };
        limits::check_spread_shape(bottom + 1, right + 1 - left)?;
        let mut cells = self.cells.iter().peekable();
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in 0..=*bottom {
            let record = (left..=right).map(|column| {
                cells
                    .next_if(|(position, _)| *position == (row, column))
                    .map_or("", |(_, text)| text)
            });
            writer.write_record(record).map_err(damaged)?;
        }
        String::from_utf8(writer.into_inner().map_err(damaged)?).map_err(damaged)
    }
}

fn spell(value: &DataRef, mark: Mark) -> String {
    let on_one_line = |text: &str| text.replace(['\r', '\n'], " ");
    let number = |value: f64| match mark {
        Mark::Point => value.to_string(),
        Mark::Comma => value.to_string().replace('.', ","),
    };
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(value) => value.to_string(),
        DataRef::Float(value) => number(*value),
        DataRef::Bool(value) => value.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::SharedString(text) => on_one_line(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            on_one_line(text)
        }
        // Serial numbers run out in the year 9999.
        DataRef::DateTime(stamp)
            if stamp.is_duration() || !(0.0..3e6).contains(&stamp.as_f64()) =>
        {
            number(stamp.as_f64())
        }
        DataRef::DateTime(stamp) => {
            let (year, month, day, hour, minute, second, _) = stamp.to_ymd_hms_milli();
            let time = format!("{hour:02}:{minute:02}:{second:02}");
            if stamp.as_f64() < 1.0 { time } else { format!("{year}-{month:02}-{day:02} {time}") }
        }
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("is a damaged workbook ({cause}); save it again as .xlsx or CSV"))
}
