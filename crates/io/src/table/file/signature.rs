//! Tells a file's format from its first bytes.

/// What a file is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Signature {
    Npy,
    Gzip,
    /// An archive, or a workbook of Excel 2007 or OpenDocument.
    Zip,
    Tar,
    Xls,
    Parquet,
    /// A format that is not read, by name.
    Foreign(&'static str),
    Text,
}

pub const NPY: &[u8] = b"\x93NUMPY";
/// A tar archive starts with the name of a file, and has its mark further on.
const TAR_MARKS: [&[u8]; 2] = [b"ustar\0", b"ustar  \0"];
const TAR_MARK_OFFSET: usize = 257;

/// Formats that are often tried and not read.
const FOREIGN: [(&[u8], &str); 29] = [
    (b"ARROW1\0", "an Arrow or Feather file"),
    (b"FEA1\0", "a Feather file"),
    (b"PARE\x15", "an encrypted Parquet file"),
    (b"ORC\n", "an ORC file"),
    (b"Obj\x01", "an Avro file"),
    (b"\x89HDF", "an HDF5 file"),
    (b"CDF\x01", "a NetCDF file"),
    (b"SQLite format 3", "an SQLite database"),
    (b"\x80\x02", "a Python pickle"),
    (b"\x80\x03", "a Python pickle"),
    (b"\x80\x04", "a Python pickle"),
    (b"\x80\x05", "a Python pickle"),
    (b"X\n\0\0\0", "an R data file"),
    (b"RDX2\n", "an R data file"),
    (b"RDX3\n", "an R data file"),
    (b"MATLAB 5.0 MAT", "a MATLAB file"),
    (b"MATLAB 7.3 MAT", "a MATLAB file"),
    (b"<stata_dta>", "a Stata file"),
    (b"$FL2", "an SPSS file"),
    (b"\0\0\0\0\0\0\0\0\0\0\0\0\xc2\xea\x81\x60", "a SAS file"),
    (b"%PDF", "a PDF"),
    (b"{\\rtf", "an RTF document"),
    (b"\x89PNG", "a PNG image"),
    (b"\xff\xd8\xff", "a JPEG image"),
    (b"\xfd7zXZ", "an xz archive"),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive"),
    (b"\x04\x22\x4d\x18", "an LZ4 archive"),
    (b"7z\xbc\xaf", "a 7z archive"),
    (b"Rar!\x1a", "a RAR archive"),
];
/// The same for text, by how it starts without its spaces and capitals.
const MARKUP: [(&str, &str); 8] = [
    ("<!doctypehtml", "an HTML page"),
    ("<html", "an HTML page"),
    ("<table", "an HTML page"),
    ("<?xml", "an XML document"),
    ("{\"", "a JSON document"),
    ("[{", "a JSON document"),
    ("[[", "a JSON document"),
    ("[\"", "a JSON document"),
];

impl Signature {
    pub fn of(bytes: &[u8]) -> Self {
        let starts_with = |magic: &[u8]| bytes.starts_with(magic);
        let has_at = |offset: usize, magic: &[u8]| {
            bytes.get(offset..).is_some_and(|rest| rest.starts_with(magic))
        };
        if starts_with(NPY) {
            Self::Npy
        } else if starts_with(b"\x1f\x8b") {
            Self::Gzip
        } else if starts_with(b"PK\x03\x04") || starts_with(b"PK\x05\x06") {
            Self::Zip
        } else if TAR_MARKS.iter().any(|mark| has_at(TAR_MARK_OFFSET, mark)) {
            Self::Tar
        } else if starts_with(b"\xd0\xcf\x11\xe0") {
            Self::Xls
        } else if starts_with(b"PAR1") && (has_at(4, b"\x15") || bytes.ends_with(b"PAR1")) {
            Self::Parquet
        } else if starts_with(b"BZh") && has_at(4, b"1AY&SY") {
            Self::Foreign("a bzip2 archive")
        } else {
            let binary =
                FOREIGN.iter().find(|(magic, _)| starts_with(magic)).map(|&(_, name)| name);
            binary.or_else(|| markup(bytes)).map_or(Self::Text, Self::Foreign)
        }
    }
}

fn markup(bytes: &[u8]) -> Option<&'static str> {
    let start = bytes.iter().take(200).filter(|byte| byte.is_ascii_graphic());
    let start: String = start.map(|byte| char::from(byte.to_ascii_lowercase())).collect();
    MARKUP.iter().find(|(opening, _)| start.starts_with(opening)).map(|&(_, name)| name)
}
