//! Opens a file or standard input, unpacks it, and tells its format from its first bytes.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;
use zip::ZipArchive;

use super::error::{Error, Result, bail};
use super::limits::{self, too_large};
use super::progress::Reporter;
use super::{encoding, npy};
use crate::message::counted;

const GZIP: &[u8] = b"\x1f\x8b";
const ZIP: &[u8] = b"PK\x03\x04";
/// Formats that are often tried and not read, by their first bytes.
const FOREIGN: [(&[u8], &str); 7] = [
    (b"\xd0\xcf\x11\xe0", "an .xls or password-protected workbook"),
    (b"PAR1", "a Parquet file"),
    (b"ARROW1", "an Arrow file"),
    (b"%PDF", "a PDF"),
    (b"\xfd7zXZ", "an xz archive"),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive"),
    (b"\x89HDF", "an HDF5 file"),
];
/// Bytes read between reports of progress.
const STEP: u64 = 16 << 20;

/// Where a file comes from.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Source<'a> {
    /// A file on disk.
    Path(&'a Path),
    /// Standard input.
    Stdin,
    /// A file that is in memory.
    Bytes {
        /// What messages call it.
        name: &'a str,
        /// The whole file.
        bytes: &'a [u8],
    },
}

impl<'a> Source<'a> {
    /// A path as given on a command line, where `-` is standard input.
    pub fn from_argument(path: &'a Path) -> Self {
        if path == "-" { Self::Stdin } else { Self::Path(path) }
    }

    pub(crate) fn name(self) -> String {
        match self {
            Self::Path(path) => path.display().to_string(),
            Self::Stdin => "standard input".into(),
            Self::Bytes { name, .. } => name.into(),
        }
    }

    /// A reader, with its length unless it is a pipe.
    fn stream(self) -> Result<(Box<dyn Read + 'a>, Option<u64>)> {
        match self {
            Self::Stdin => Ok((Box::new(io::stdin()), None)),
            Self::Bytes { bytes, .. } => Ok((Box::new(bytes), Some(bytes.len() as u64))),
            Self::Path(path) => {
                let file = File::open(path)?;
                let metadata = file.metadata()?;
                if metadata.is_dir() {
                    bail!("is a folder; name a file in it");
                }
                Ok((Box::new(file), metadata.is_file().then_some(metadata.len())))
            }
        }
    }
}

pub enum Content<'a> {
    /// Left as a stream, so that it can be read straight into the matrix.
    Npy {
        reader: Box<dyn Read + 'a>,
        length: Option<u64>,
    },
    Workbook(Vec<u8>),
    Text(Vec<u8>),
}

pub fn open<'a>(source: Source<'a>, progress: Reporter) -> Result<Content<'a>> {
    let (mut reader, length) = source.stream()?;
    let mut bytes = Vec::new();
    reader.by_ref().take(npy::MAGIC.len() as u64).read_to_end(&mut bytes)?;
    if bytes == npy::MAGIC {
        return Ok(Content::Npy { reader: Box::new(Cursor::new(bytes).chain(reader)), length });
    }
    let limit = if length.is_some() { limits::FILE_BYTES } else { limits::STREAM_BYTES };
    read_rest(reader, length, limit, &mut bytes, progress)?;
    if bytes.starts_with(GZIP) {
        bytes = gunzip(&bytes, limits::STREAM_BYTES, progress)?;
    }
    if bytes.starts_with(ZIP) {
        match unzip(&bytes, limits::STREAM_BYTES, progress)? {
            Some(only_file) => bytes = only_file,
            None => return Ok(Content::Workbook(bytes)),
        }
    }
    if bytes.starts_with(npy::MAGIC) {
        let length = Some(bytes.len() as u64);
        return Ok(Content::Npy { reader: Box::new(Cursor::new(bytes)), length });
    }
    if let Some((_, format)) = FOREIGN.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        bail!("is {format}; save the table as CSV, .xlsx or .npy");
    }
    Ok(Content::Text(bytes))
}

/// Reads a small text file, such as a mandate, in any encoding. Its lines end in LF or CRLF.
pub fn read_text(source: Source) -> Result<String> {
    let read = || {
        let (reader, length) = source.stream()?;
        let mut bytes = Vec::new();
        read_rest(reader, length, limits::SMALL_FILE_BYTES, &mut bytes, Reporter::SILENT)?;
        Ok(encoding::decode(bytes, None)?.0)
    };
    read().map_err(|error: Error| error.in_file(&source.name()))
}

fn read_rest(
    mut reader: impl Read,
    length: Option<u64>,
    limit: u64,
    bytes: &mut Vec<u8>,
    progress: Reporter,
) -> Result<()> {
    let expected = length.unwrap_or(0);
    if expected > limit {
        return Err(too_large("holds", limit));
    }
    bytes.try_reserve_exact(expected as usize).map_err(io::Error::from)?;
    while reader.by_ref().take(STEP).read_to_end(bytes)? > 0 {
        if bytes.len() as u64 > limit {
            return Err(too_large("holds", limit));
        }
        progress.report("Reading", bytes.len() as u64, length);
    }
    Ok(())
}

fn gunzip(packed: &[u8], limit: u64, progress: Reporter) -> Result<Vec<u8>> {
    let length = measure(MultiGzDecoder::new(packed), 0, limit, progress)?;
    let mut bytes = Vec::new();
    read_rest(MultiGzDecoder::new(packed), Some(length), limit, &mut bytes, progress)?;
    Ok(bytes)
}

/// The only file of a zip archive, or `None` if the archive is a workbook within the limit.
fn unzip(packed: &[u8], limit: u64, progress: Reporter) -> Result<Option<Vec<u8>>> {
    let mut archive = ZipArchive::new(Cursor::new(packed)).map_err(damaged)?;
    let (mut length, mut is_workbook, mut files) = (0, false, Vec::new());
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let name = entry.name_raw();
        is_workbook |= name.ends_with(b"workbook.xml");
        if entry.is_file() && !name.starts_with(b"__MACOSX") {
            files.push(index);
        }
        if entry.size() > limit {
            return Err(too_large("unpacks to", limit));
        }
        length = measure(entry, length, limit, progress)?;
    }
    match files[..] {
        _ if is_workbook => Ok(None),
        [index] => {
            let mut bytes = Vec::new();
            let entry = archive.by_index(index).map_err(damaged)?;
            read_rest(entry, Some(length), limit, &mut bytes, progress)?;
            Ok(Some(bytes))
        }
        _ => bail!(
            "is an archive of {}, not an .xlsx workbook; unpack it, or save the table as CSV or .xlsx",
            counted(files.len(), "file")
        ),
    }
}

/// Adds to `length` what `reader` unpacks to, and keeps none of it: an archive can misstate its size.
fn measure(mut reader: impl Read, mut length: u64, limit: u64, progress: Reporter) -> Result<u64> {
    loop {
        match io::copy(&mut reader.by_ref().take(STEP), &mut io::sink()).map_err(damaged)? {
            0 => return Ok(length),
            more => length += more,
        }
        if length > limit {
            return Err(too_large("unpacks to", limit));
        }
        progress.report("Unpacking", length, None);
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("cannot be unpacked ({cause}); download or save it again"))
}

#[cfg(test)]
mod tests {
    use flate2::{Compression, bufread::GzEncoder};

    use super::*;

    #[test]
    fn an_archive_is_refused_once_it_unpacks_past_the_limit() {
        let unpack = |length: usize| {
            let mut packed = Vec::new();
            GzEncoder::new(&vec![b'0'; length][..], Compression::fast())
                .read_to_end(&mut packed)?;
            gunzip(&packed, 1 << 20, Reporter::SILENT)
        };
        assert_eq!(unpack(1 << 20).unwrap().len(), 1 << 20);
        let refusal = unpack((1 << 20) + 1).unwrap_err();
        assert_eq!(refusal.to_string(), "unpacks to more than the limit of 1 MiB");
    }
}
