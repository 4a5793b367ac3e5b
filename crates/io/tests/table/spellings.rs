//! Encodings, separators and numbers: the fixtures saved again give the same table.

use encoding_rs::{SHIFT_JIS, WINDOWS_1252};

use crate::common::*;

/// The fixture with its numbers respelled and its cells joined by `delimiter`.
fn respelled(fixture: &str, delimiter: &str, spell: impl Fn(f64) -> String) -> String {
    let cell = |cell: &str| cell.parse().map_or_else(|_| cell.to_owned(), &spell);
    fixture
        .lines()
        .map(|line| line.split(',').map(cell).collect::<Vec<_>>().join(delimiter) + "\n")
        .collect()
}

#[track_caller]
fn assert_same(content: impl AsRef<[u8]>, options: &str, clean: &Table) {
    let table = read(content, options);
    assert_holds(&table, &clean.names, &clean.values);
    assert_eq!(table.labels, clean.labels);
}

#[test]
fn the_fixtures_are_what_they_claim() {
    let real = read(&*INDUSTRIES, "");
    assert_mentions(&real.summary, &["819 scenarios of 12 assets", "1949-01 to 2017-03"]);
    assert_eq!((real.names[0].as_str(), &real.values[..2]), ("NoDur", &[0.0367, 0.0244][..]));
    let synthetic = read(&*SYNTHETIC, "");
    let mean = |asset: usize| synthetic.values.iter().skip(asset).step_by(28).sum::<f64>() / 108.0;
    assert!((mean(0) + 0.00756).abs() < 1e-12 && (mean(16) - 0.00675).abs() < 1e-12);
    assert!(real.summary.warnings.is_empty() && synthetic.summary.warnings.is_empty());
}

#[test]
fn every_separator_reads_with_every_spelling_of_numbers() {
    let spellings: [fn(f64) -> String; 8] = [
        |value| value.to_string(),
        |value| format!("{value:+E}"),
        |value| format!("{:.4}%", 100.0 * value),
        |value| format!("\"{value}\"").replace('.', ","),
        |value| value.to_string().replace('-', "−"),
        |value| value.to_string().replace("0.", "."),
        |value| if value < 0.0 { format!("(${})", -value) } else { format!("${value}") },
        |value| if value < 0.0 { format!("{}-", -value) } else { value.to_string() },
    ];
    for fixture in [&*INDUSTRIES, &*SYNTHETIC] {
        let clean = read(fixture, "");
        for delimiter in [",", ";", "\t", "|", "   "] {
            for spell in spellings {
                assert_same(respelled(fixture, delimiter, spell), "", &clean);
            }
        }
        for delimiter in [";", "\t", " ", " ; "] {
            let text = respelled(fixture, delimiter, |value| value.to_string().replace('.', ","));
            assert_same(text, "", &clean);
        }
        for sign in ["", " %"] {
            let text = respelled(fixture, ", ", |value| format!("{:.4}{sign}", 100.0 * value));
            assert_same(text, "--percent", &clean);
        }
    }
}

#[test]
fn every_encoding_reads_with_every_line_end() {
    for line_end in ["\n", "\r\n", "\r"] {
        let text = INDUSTRIES.replace('\n', line_end).replace("NoDur", "Société Générale €");
        let japanese = text.replace("Société Générale €", "海運");
        let clean = read(&text, "");
        assert_eq!(clean.names[0], "Société Générale €");
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{text}");
            assert_same(&text, "", &clean);
            assert_same(
                text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
                "",
                &clean,
            );
            assert_same(
                text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>(),
                "",
                &clean,
            );
        }
        assert_same(WINDOWS_1252.encode(&text).0, "", &clean);
        assert_same(SHIFT_JIS.encode(&japanese).0, "", &read(&japanese, ""));
    }
}

#[test]
fn an_encoding_can_be_named_and_must_then_fit() {
    let text = b"A,\xe9\n0.1,-0.2\n";
    assert_eq!(read(text, "--encoding windows-1251").names, ["A", "й"]);
    assert_refused(text, "--encoding utf-8", &["row 1", "UTF-8", "--encoding"]);
    assert_refused(["ééééé,B\n0.1,-0.2".as_bytes(), b"\xff\n"].concat(), "", &["row 2", "UTF-8"]);
    assert_refused(b"\x87abc\0\0\xff", "", &["not a text file"]);
}

#[test]
fn amounts_read_with_their_separators_and_signs() {
    for cell in [
        "-1,234,567.5",
        "-12,34,567.5",
        "-1.234.567,5",
        "-1 234 567,5 €",
        "−1\u{202f}234\u{a0}567,5",
        "CHF -1’234’567.50",
        "$(1,234,567.50)",
        "▲１，２３４，５６７．５円",
        "-1.2345675D+06",
    ] {
        assert_holds(
            &read(format!("A\tB\n{cell}\t5\n{cell}\t6\n"), ""),
            &["A", "B"],
            &[-1_234_567.5, 5.0, -1_234_567.5, 6.0],
        );
    }
    for cell in
        ["1,23.4", "1.2.3", "--1", "(-1)", "1)", "5%%", "1e999", "1 2", "12k", "0x10", "1.5²", "½"]
    {
        assert_refused(format!("A\tB\n0.25\t-0.5\n0.25\t{cell}\n"), "", &["row 3", "\"B\"", cell]);
    }
}

#[test]
fn the_decimal_mark_is_settled_by_any_cell_or_asked_for() {
    let text = "A;B\n1.234;-2.500\n";
    assert_refused(text, "", &["row 2", "1.234", "--decimal"]);
    assert_holds(&read(text, "--decimal point"), &["A", "B"], &[1.234, -2.5]);
    assert_holds(&read(text, "--decimal comma"), &["A", "B"], &[1234.0, -2500.0]);
    let settled_late = format!("{text}{}0,5;1\n", "7;-7\n".repeat(500));
    assert_eq!(read(settled_late, "").values[0], 1234.0);
    assert_refused("A;B\n0.5;-0.25\n0,5;1\n", "", &["row 3", "0,5", "--decimal comma"]);
    assert_holds(&read("A\n0,5\n-1,25\n", ""), &["A"], &[0.5, -1.25]);
    assert_holds(&read("0,5\n-0,25\n", ""), &["A1"], &[0.5, -0.25]);
}
