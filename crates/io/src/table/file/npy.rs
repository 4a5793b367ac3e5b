//! Reads NumPy's `.npy` format straight into the matrix.
//!
//! The file is a magic string, a version, the length of the header, the header (a Python dict with
//! the keys `descr`, `fortran_order` and `shape`), and the cells.

use std::io::{self, Read};

use super::signature;
use crate::message::quoted;
use crate::table::error::{Error, Result, bail};
use crate::table::limits;
use crate::table::matrix::Matrix;
use crate::table::progress::Reporter;

/// The header of a plain matrix takes about a hundred bytes.
const LONGEST_HEADER: usize = 1 << 16;
/// Cells read at a time: few enough to stay in cache while they are converted.
const BLOCK: usize = 1 << 15;

struct Header {
    /// Where the cells start.
    end: u64,
    cell: CellType,
    column_major: bool,
    rows: usize,
    columns: usize,
}

/// Gives the assets in columns. `length` is that of the whole file, if known.
pub fn read(
    mut reader: impl Read,
    length: Option<u64>,
    assets_in_rows: bool,
    progress: Reporter,
) -> Result<Matrix> {
    let Header { end, cell, column_major, rows, columns } = read_header(&mut reader)?;
    if rows == 0 || columns == 0 {
        bail!("is empty: its shape is ({rows}, {columns})");
    }
    let claimed = (rows as u64).saturating_mul(columns as u64).saturating_mul(cell.size as u64);
    if let Some(held) = length.map(|length| length.saturating_sub(end))
        && held < claimed
    {
        bail!(
            "is truncated: its header claims {rows} rows and {columns} columns, or {claimed} bytes, \
             but only {held} follow; save it again"
        );
    }
    if assets_in_rows {
        limits::check_shape(columns, rows)?;
    } else {
        limits::check_shape(rows, columns)?;
    }

    // Zeroed pages take no memory until they are written, should a pipe end early.
    let Ok(mut values) = bytemuck::allocation::try_zeroed_vec::<f64>(rows * columns) else {
        return Err(Error::out_of_memory());
    };
    let mut raw = Vec::new();
    for (index, block) in values.chunks_mut(BLOCK).enumerate() {
        cell.read_block(&mut reader, block, &mut raw).map_err(truncated)?;
        progress.report("Reading", (index * BLOCK * cell.size) as u64, Some(claimed));
    }
    if reader.read(&mut [0])? > 0 {
        bail!(
            "holds more than the {rows} × {columns} cells that its header claims; save one array"
        );
    }
    let matrix = Matrix::new(values, rows, columns, column_major);
    Ok(if assets_in_rows { matrix.transposed() } else { matrix })
}

fn read_header(reader: &mut impl Read) -> Result<Header> {
    let mut start = [0; signature::NPY.len() + 2];
    reader.read_exact(&mut start).map_err(truncated)?;
    let width = match start[signature::NPY.len()] {
        1 => 2,
        2 | 3 => 4,
        version => bail!("has .npy version {version}; only versions 1 to 3 are read"),
    };
    let mut length = [0; 4];
    reader.read_exact(&mut length[..width]).map_err(truncated)?;
    let length = u32::from_le_bytes(length) as usize;
    let damaged = || Error::new("has a damaged .npy header; save it again with numpy.save");
    if length > LONGEST_HEADER {
        return Err(damaged());
    }
    let mut text = vec![0; length];
    reader.read_exact(&mut text).map_err(truncated)?;
    let dict = String::from_utf8_lossy(&text).replace('"', "'").replace(char::is_whitespace, "");

    let entry = |key: &str, open: &str, close: &[char]| {
        let (_, rest) = dict.split_once(&format!("'{key}':{open}"))?;
        rest.split_once(close).map(|(value, _)| value)
    };
    if entry("descr", "[", &[']']).is_some() {
        bail!("holds a structured array; save a plain float64 matrix");
    }
    let cell = CellType::new(entry("descr", "'", &['\'']).ok_or_else(damaged)?)?;
    let column_major = match entry("fortran_order", "", &[',', '}']) {
        Some("True") => true,
        Some("False") => false,
        _ => return Err(damaged()),
    };
    let sides = entry("shape", "(", &[')']).ok_or_else(damaged)?.split_terminator(',');
    let shape: Option<Vec<usize>> =
        sides.map(|side| side.trim_end_matches('L').parse().ok()).collect();
    let shape = shape.ok_or_else(damaged)?;
    let [rows, columns] = shape[..] else {
        bail!("holds a {}-D array; reshape it to 2-D, scenarios by assets", shape.len());
    };
    Ok(Header { end: (start.len() + width + length) as u64, cell, column_major, rows, columns })
}

fn truncated(error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => Error::new(
            "is truncated: it ends before the cells that its header claims; save it again",
        ),
        _ => error.into(),
    }
}

struct CellType {
    size: usize,
    float: bool,
    /// Whether the byte order is the opposite of this machine's.
    swapped: bool,
}

impl CellType {
    fn new(descr: &str) -> Result<Self> {
        let (float, size) = match descr.trim_start_matches(['<', '>', '=']) {
            "f8" => (true, 8),
            "f4" => (true, 4),
            "i8" => (false, 8),
            "i4" => (false, 4),
            _ => bail!("holds cells of type {}; save it as float64 or float32", quoted(descr)),
        };
        let swapped = descr.starts_with(if cfg!(target_endian = "little") { '>' } else { '<' });
        Ok(Self { size, float, swapped })
    }

    fn read_block(
        &self,
        reader: &mut impl Read,
        block: &mut [f64],
        raw: &mut Vec<u8>,
    ) -> io::Result<()> {
        if self.float && self.size == 8 && !self.swapped {
            return reader.read_exact(bytemuck::cast_slice_mut(block));
        }
        raw.resize(block.len() * self.size, 0);
        reader.read_exact(raw)?;
        if self.swapped {
            raw.chunks_exact_mut(self.size).for_each(<[u8]>::reverse);
        }
        match (self.float, self.size) {
            (true, 8) => convert(raw, block, f64::from_ne_bytes),
            (true, _) => convert(raw, block, |bytes| f32::from_ne_bytes(bytes).into()),
            (false, 8) => convert(raw, block, |bytes| i64::from_ne_bytes(bytes) as f64),
            (false, _) => convert(raw, block, |bytes| i32::from_ne_bytes(bytes).into()),
        }
        Ok(())
    }
}

fn convert<const SIZE: usize>(raw: &[u8], block: &mut [f64], decode: impl Fn([u8; SIZE]) -> f64) {
    for (value, &bytes) in block.iter_mut().zip(raw.as_chunks().0) {
        *value = decode(bytes);
    }
}
