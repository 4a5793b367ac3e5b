//! `.npy`, workbooks and archives.

use std::io::{Cursor, Write};

use ::zip::{ZipWriter, write::SimpleFileOptions};
use flate2::{Compression, write::GzEncoder};
use starr_io::table::{ErrorKind, Format};

use crate::common::*;

const SIX: [f64; 6] = [0.5, -0.25, 0.125, 0.0, -0.5, 0.75];

pub fn npy(descr: &str, fortran_order: &str, shape: &str, cells: &[u8]) -> Vec<u8> {
    let header =
        format!("{{'descr': '{descr}', 'fortran_order': {fortran_order}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), cells]
        .concat()
}

pub fn three_by_two(values: [f64; 6], fortran_order: &str) -> Vec<u8> {
    npy("<f8", fortran_order, "(3, 2)", &values.map(f64::to_le_bytes).concat())
}

pub fn gzip(content: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

pub fn zip(files: &[(String, String)]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        writer.start_file(name, SimpleFileOptions::default()).unwrap();
        writer.write_all(content.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

pub fn tar(files: &[(String, String)]) -> Vec<u8> {
    let mut builder = ::tar::Builder::new(Vec::new());
    for (name, content) in files {
        let mut header = ::tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        builder.append_data(&mut header, name, content.as_bytes()).unwrap();
    }
    builder.into_inner().unwrap()
}

/// One of the files that `files/generate.py` writes.
pub fn saved(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/table/files/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// A workbook of named sheets, each a list such as `A1=date B2=0.5 A2=@43861`, where `@` marks a date
/// and `f` a formula, with any saved result after it.
pub fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let cell = |entry: &str| match entry.split_once('=').unwrap() {
        (at, value) if value.starts_with('@') => {
            format!(r#"<c r="{at}" s="1"><v>{}</v></c>"#, &value[1..])
        }
        (at, value) if value.starts_with('f') => {
            format!(r#"<c r="{at}"><f>1+1</f><v>{}</v></c>"#, &value[1..])
        }
        (at, value) if value.starts_with('#') => format!(r#"<c r="{at}" t="e"><v>{value}</v></c>"#),
        (at, value) if value.parse::<f64>().is_ok() => format!(r#"<c r="{at}"><v>{value}</v></c>"#),
        (at, text) => format!(r#"<c r="{at}" t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let (mut files, mut names, mut links) = (Vec::new(), String::new(), String::new());
    for (id, (name, entries)) in (1..).zip(sheets) {
        let cells: String = entries.split(' ').map(cell).collect();
        files.push((
            format!("xl/worksheets/{id}.xml"),
            format!("<worksheet><sheetData><row>{cells}</row></sheetData></worksheet>"),
        ));
        names += &format!(r#"<sheet name="{name}" sheetId="{id}" r:id="r{id}"/>"#);
        links += &format!(
            r#"<Relationship Id="r{id}" Type="{RELATIONS}/worksheet" Target="worksheets/{id}.xml"/>"#
        );
    }
    let root = format!(
        r#"<Relationship Id="r" Type="{RELATIONS}/officeDocument" Target="xl/workbook.xml"/>"#
    );
    let styles =
        r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>"#;
    files.extend([
        ("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")),
        (
            "xl/workbook.xml".into(),
            format!(r#"<workbook xmlns:r="{RELATIONS}"><sheets>{names}</sheets></workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")),
        ("xl/styles.xml".into(), styles.into()),
    ]);
    zip(&files)
}

#[test]
fn npy_reads_in_either_precision_byte_order_and_memory_order() {
    for (descr, cells) in [
        ("<f8", SIX.map(f64::to_le_bytes).concat()),
        (">f8", SIX.map(f64::to_be_bytes).concat()),
        ("<f4", SIX.map(|value| (value as f32).to_le_bytes()).concat()),
    ] {
        assert_holds(&read(npy(descr, "False", "(3, 2)", &cells), ""), &["A1", "A2"], &SIX);
        let table = read(npy(descr, "True", "(3, 2)", &cells), "");
        assert_holds(&table, &["A1", "A2"], &[0.5, 0.0, -0.25, -0.5, 0.125, 0.75]);
        assert!(table.column_major && table.labels.is_none());
    }
    let amounts = npy("<i8", "False", "(2, 1)", &[-7_i64, 9].map(i64::to_le_bytes).concat());
    assert_holds(&read(amounts, ""), &["A1"], &[-7.0, 9.0]);
}

#[test]
fn the_options_apply_to_npy_in_either_order() {
    let by_rows = three_by_two([10.0, 8.0, f64::NAN, 4.0, 11.0, 6.0], "False");
    let by_columns = three_by_two([10.0, f64::NAN, 11.0, 8.0, 4.0, 6.0], "True");
    for file in [by_rows, by_columns] {
        assert_refused(&file, "--prices", &["row 2, column \"A1\"", "--missing"]);
        assert_holds(&read(&file, "--prices --missing drop-rows"), &["A1", "A2"], &[0.1, -0.25]);
        assert_holds(&read(&file, "--prices --exclude A1"), &["A2"], &[-0.5, 0.5]);
        assert_holds(&read(&file, "--prices --assets-in-rows --assets A1"), &["A1"], &[-0.2]);
    }
}

#[test]
fn a_bad_npy_names_its_fault() {
    let whole = three_by_two(SIX, "False");
    for length in 6..whole.len() {
        assert_refused(&whole[..length], "", &["truncated"]);
    }
    assert_refused([&whole[..], &whole].concat(), "", &["more than the 3 × 2 cells"]);
    assert_refused(&whole, "--sheet S", &["--sheet does not apply"]);
    assert_refused(
        npy("<f8", "False", "(99999999999, 99999999999)", &[0; 8]),
        "",
        &["header claims"],
    );
    assert_refused(npy("<f8", "False", "(0, 2)", &[]), "", &["empty"]);
    assert_refused(npy("<f8", "False", "(1,)", &[0; 8]), "", &["1-D"]);
    assert_refused(npy("|O", "False", "(1, 1)", &[0; 8]), "", &["|O", "float64"]);
    let infinite = three_by_two([0.1, -0.1, 0.1, f64::INFINITY, 0.1, 0.1], "False");
    assert_refused(infinite, "--missing drop-rows", &["row 2, column \"A2\"", "infinite"]);
}

#[test]
fn a_workbook_gives_its_first_table_or_the_sheet_asked_for() {
    let data = "B2=Returns B4=date C4=A D4=B B5=@43861 C5=0.5 D5=-0.25 B6=@43890 C6=12.5% D6=0 B7=@43921 C7=-0.5 D7=0.75";
    let file =
        workbook(&[("Notes", "A1=Version B1=2"), ("Data", data), ("Bad", "A1=A A2=-0.1 A3=#N/A")]);
    let table = read(&file, "");
    assert_holds(&table, &["A", "B"], &SIX);
    assert_mentions(table.summary, &["2020-01-31 to 2020-03-31", "sheet \"Data\"", "--sheet"]);
    assert_refused(&file, "--sheet bad", &["row 3", "--missing"]);
    assert_refused(&file, "--sheet Date", &["--sheet", "did you mean \"Data\""]);
    let typed = workbook(&[("S", "A1=A A2=1.234 A3=-0,5")]);
    assert_refused(&typed, "", &["row 3", "--decimal comma"]);
    assert_holds(&read(&typed, "--decimal comma"), &["A"], &[1.234, -0.5]);
    assert_refused(workbook(&[("S", "A1=1 XFD1048576=1")]), "", &["limit"]);
}

#[test]
fn archives_are_unpacked() {
    let clean = read(&*INDUSTRIES, "");
    let file = |name: &str| (name.to_owned(), INDUSTRIES.to_owned());
    let (head, tail) = INDUSTRIES.as_bytes().split_at(1000);
    for packed in
        [gzip(INDUSTRIES.as_bytes()), [gzip(head), gzip(tail)].concat(), zip(&[file("a.csv")])]
    {
        assert_holds(&read(&packed, ""), &clean.names, &clean.values);
        assert_refused(&packed[..packed.len() - 30], "", &["cannot be unpacked"]);
    }
    assert_holds(&read(gzip(&three_by_two(SIX, "False")), ""), &["A1", "A2"], &SIX);
}

#[test]
fn an_archive_gives_its_one_table_among_other_files() {
    let files = [
        ("data/.DS_Store", "\0"),
        ("__MACOSX/._a.csv", "\0"),
        ("data/a.csv", "A\n0.1\n-0.2\n"),
        ("README.md", "1"),
    ];
    let files = files.map(|(name, content)| (name.to_owned(), content.to_owned()));
    for packed in [zip(&files), tar(&files), gzip(&tar(&files))] {
        assert_holds(&read(packed, ""), &["A"], &[0.1, -0.2]);
    }
    assert_refused(&tar(&files[2..3])[..515], "", &["cannot be unpacked"]);
    let nested = (0..6).fold(b"A\n0.1\n".to_vec(), |bytes, _| gzip(&bytes));
    assert_refused(nested, "", &["archive within archives"]);
}

#[test]
fn formulas_that_were_never_calculated_are_refused_where_they_are_used() {
    let sheet = |cells: &str| {
        workbook(&[(
            "S",
            &format!("A1=date B1=A C1=B A2=@43861 B2=0.5 A3=@43890 B3=-0.25 {cells}"),
        )])
    };
    for cells in ["C2=f0 C3=f0", "C2=f C3=f", "C2=0.1 C3=f"] {
        assert_refused(sheet(cells), "--missing drop-assets", &["\"B\"", "never calculated"]);
        assert_holds(&read(sheet(cells), "--exclude B"), &["A"], &[0.5, -0.25]);
    }
    assert_holds(&read(sheet("C2=f0.1 C3=f0"), ""), &["A", "B"], &[0.5, 0.1, -0.25, 0.0]);
    assert_holds(
        &read(sheet("C2=0.1 C3=0 A4=Mean B4=f C4=f"), ""),
        &["A", "B"],
        &[0.5, 0.1, -0.25, 0.0],
    );
    for cells in ["A1=A B1=B A2=f B2=0.1 A3=f B3=-0.2", "A1=A B1=B A2=f0 B2=f0 A3=f0 B3=f0"] {
        assert_refused(workbook(&[("S", cells)]), "", &["never calculated"]);
    }
}

#[test]
fn parquet_and_other_workbooks_read_as_their_twin_in_text() {
    for (name, format) in [
        ("snappy.parquet", Format::Parquet),
        ("zstd_v2.parquet", Format::Parquet),
        ("gzip_tokyo.parquet", Format::Parquet),
        ("lz4_decimal.parquet", Format::Parquet),
        ("long.parquet", Format::Parquet),
        ("returns.xls", Format::Xls),
        ("returns.ods", Format::Ods),
    ] {
        let table = read(saved(name), "--missing drop-rows");
        assert_holds(&table, &["7203", "B"], &SIX);
        assert_eq!(labels(&table), ["2020-01-31", "2020-02-29", "2020-04-30"], "{name}");
        assert_eq!((table.summary.format, table.summary.dropped_rows), (format, 1));
        assert_refused(saved(name), "--encoding utf-8", &["does not apply"]);
        assert_refused(&saved(name)[..300], "", &["; ", "save it"]);
    }
    assert_eq!(labels(&read(saved("months.parquet"), "")), ["2020-01", "2020-02", "2020-04"]);
    assert_eq!(
        labels(&read(saved("weeks.parquet"), "")),
        ["2020-02-02", "2020-03-01", "2020-05-03"]
    );
    assert_holds(&read(saved("unnamed.parquet"), ""), &["0", "1"], &SIX);
}

#[test]
fn a_format_that_is_not_read_is_named() {
    let word = zip(&[("word/document.xml".into(), String::new())]);
    for (bytes, name) in [
        (&b"ARROW1\0\0\xff"[..], "Feather"),
        (b"\x80\x04\x95\xff", "pickle"),
        (b"BZh91AY&SY\xff", "bzip2"),
        (b"SQLite format 3\0", "SQLite"),
        (b"[\n {\"A\": 0.1}]", "JSON"),
        (b"<!DOCTYPE html>", "HTML"),
        (&word, "Word"),
        (&gzip(b"X\n\0\0\0\x03"), "R data"),
        (b"\x01\x02\x03\x04abc", "not a text file"),
    ] {
        let message = try_read(bytes, "").unwrap_err().to_string();
        assert!(message.contains(name) && !message.contains("--encoding"), "{message}");
    }
}

#[test]
fn the_limit_on_assets_holds_after_a_matrix_is_transposed() {
    let long = npy("<i4", "False", "(1, 1000001)", &(-1_i32).to_le_bytes().repeat(1_000_001));
    assert_eq!(try_read(&long, "").unwrap_err().kind(), ErrorKind::TooLarge);
    assert_eq!(read(&long, "--assets-in-rows").scenarios, 1_000_001);
}
