//! Series with their own dates, side by side or in several files.

use std::fs;

use crate::common::*;
use crate::formats::{gzip, tar, zip};
use crate::market::*;

/// Each asset misses other days.
fn calendar(asset: usize) -> Vec<usize> {
    (0..61).filter(|row| ![&[10][..], &[20, 21], &[]][asset].contains(row)).collect()
}

fn common_returns() -> Vec<f64> {
    Market::usual().returns(&[0, 1, 2], (0..61).filter(|row| ![10, 20, 21].contains(row)))
}

fn side_by_side(header: &str, pair: impl Fn(usize, f64) -> String) -> String {
    let market = Market::usual();
    let empty = pair(0, 1.0).replace(|c| c != ',', "");
    lines(header, 0..61, |line| {
        joined((0..3).map(|asset| {
            calendar(asset)
                .get(line)
                .map_or(empty.clone(), |&row| pair(row, market.bars[row][asset].close))
        }))
    })
}

#[test]
fn series_with_their_own_dates_are_joined() {
    let dated = |row, close| format!("{},{close}", day(row));
    for text in [
        side_by_side("Date,Alder,Date,Birch,Date,Cedar", dated),
        side_by_side("Dato,Alder,Dato.1,Birch,Dato.2,Cedar", dated),
        side_by_side("Alder,,Birch,,Cedar,", dated),
        side_by_side("Alder,,Birch,,Cedar,\nDatum,Kurs,Datum,Kurs,Datum,Kurs", dated),
        side_by_side(
            "Alder,,,Birch,,,Cedar,,\nDate,PX_LAST,,Date,PX_LAST,,Date,PX_LAST,",
            |row, close| dated(row, close) + ",",
        ),
        side_by_side("Alder,Date,Birch,Date,Cedar,Date", |row, close| {
            format!("{close},{}", day(row))
        }),
        side_by_side("Date,Alder,Date,Birch,Date,Cedar", |row, close| {
            format!("{},{close}", day(row).format("%d/%m/%Y"))
        }),
        side_by_side("Date,Alder,Date,Birch,Date,Cedar", |row, close| {
            format!("{},{close}", 44_927 + row)
        }),
        side_by_side(
            "Alder,,,Birch,,,Cedar,,\nDate,Close,Volume,Date,Close,Volume,Date,Close,Volume",
            |row, close| dated(row, close) + &format!(",{}", 1000 + row),
        ),
    ] {
        assert_clean(&read_as_advised(&text, "--prices", "missing"), &NAMES, &common_returns());
        assert_clean(
            &read(&text, "--prices --assets Birch"),
            &["Birch"],
            &Market::usual().returns(&[1], calendar(1)),
        );
    }
    let text = side_by_side("Date,Alder,Date,Birch,Date,Cedar", dated);
    assert_clean(
        &read(&text, "--prices --missing drop-rows --exclude Date"),
        &NAMES,
        &common_returns(),
    );
    assert_refused(
        "date,A,date,B\n2020-01,0.1,2020-01,-0.2\n2020-02,0.1,,0.3\n",
        "",
        &["row 3", "no date"],
    );
    let spans = "start,end,A\n2020-01-01,2020-01-31,0.1\n2020-02-01,2020-02-29,-0.2\n";
    assert_clean(&read(spans, ""), &["A"], &[0.1, -0.2]);
}

/// A download for each asset, each in its own dialect.
fn downloads() -> Vec<(String, String)> {
    let market = Market::usual();
    let bar = |row: usize, asset: usize| market.bars[row][asset];
    let polish = lines("Data,Otwarcie,Maks,Min,Zamkniecie", calendar(1).into_iter().rev(), |row| {
        let Bar { open, high, low, close, .. } = bar(row, 1);
        format!("{},{}", day(row).format("%d/%m/%Y"), joined([open, high, low, close]))
    });
    vec![
        (
            "Alder.csv".into(),
            lines("Date,Close,Volume", calendar(0), |row| {
                format!("{} 00:00:00+09:00,{},{}", day(row), bar(row, 0).close, bar(row, 0).volume)
            }),
        ),
        ("Birch.CSV".into(), polish.replace(',', ";").replace('.', ",")),
        (
            "Cedar.txt".into(),
            lines("", calendar(2), |row| format!("{}\t{}", day(row), bar(row, 2).close)),
        ),
    ]
}

fn read_files(files: &[(String, String)], options: &str) -> Result<Table, Error> {
    let sources: Vec<Source> =
        files.iter().map(|(name, text)| Source::Bytes { name, bytes: text.as_bytes() }).collect();
    table::read(Source::Several(&sources), &flags(options))
}

#[test]
fn files_are_joined_by_date_and_named_after_themselves() {
    let table = read_files(&downloads(), "--prices --missing drop-rows").unwrap();
    assert_clean(&table, &NAMES, &common_returns());
    assert_eq!(table.summary.files, ["Alder.csv", "Birch.CSV", "Cedar.txt"]);
    assert_mentions(
        read_files(&downloads(), "--prices").unwrap_err(),
        &["\"Alder\", \"Birch\"", "2023-01-11", "--missing drop-rows"],
    );

    let mut files = downloads();
    files.extend([("README.txt".into(), "Daily prices".into()), (".DS_Store".into(), "\0".into())]);
    for packed in [zip(&files), tar(&files), gzip(&tar(&files))] {
        assert_clean(&read(packed, "--prices --missing drop-rows"), &NAMES, &common_returns());
    }
}

#[test]
fn a_folder_gives_its_tables_and_names_a_bad_one() {
    let folder = tempfile::tempdir().unwrap();
    let read = |options| table::read(Source::Path(folder.path()), &flags(options));
    assert_mentions(read("").unwrap_err(), &["holds no table"]);
    let others = [("fetch.py", "print(1)"), (".hidden.csv", "x"), ("BRK.B.csv", "404 Not Found")];
    for (name, text) in downloads().iter().map(|(name, text)| (&name[..], &text[..])).chain(others)
    {
        fs::write(folder.path().join(name), text).unwrap();
    }
    assert_mentions(read("--prices").unwrap_err(), &["BRK.B.csv", "no rows of numbers"]);
    let table = read("--prices --missing drop-rows --exclude brk.b").unwrap();
    assert_clean(&table, &NAMES, &common_returns());
    assert_mentions(table.summary, &["\"fetch.py\" skipped", "3 files joined"]);
    assert_eq!(Source::Path(folder.path()).paths().len(), 4);
}

#[test]
fn files_of_several_assets_keep_their_names_and_must_agree() {
    let join = |first: &str, second: &str, options| {
        read_files(&[("a.csv".into(), first.into()), ("b.csv".into(), second.into())], options)
    };
    let early = "date,A,B\n2020-01,0.1,-0.2\n2020-02,0.3,0.1\n";
    let by_year = join(early, "date,B,A\n2020-02,0.1,0.3\n2020-03,-0.1,0.2\n", "").unwrap();
    assert_clean(&by_year, &["A", "B"], &[0.1, -0.2, 0.3, 0.1, 0.2, -0.1]);
    let month_ends = join(early, "date,C\n2020-01-31,0.2\n2020-02-28,-0.1\n", "").unwrap();
    assert_clean(&month_ends, &["A", "B", "b"], &[0.1, -0.2, 0.2, 0.3, 0.1, -0.1]);

    assert_mentions(
        join(early, "date,A,C\n2020-02,0.4,0.1\n", "").unwrap_err(),
        &["\"A\"", "differ at 2020-02"],
    );
    assert_mentions(join(early, "C\n0.1\n-0.2\n", "").unwrap_err(), &["b.csv", "no date"]);
    assert_mentions(
        join(early, "date,C\n2020-01,0.1\n2020-02,1x\n", "").unwrap_err(),
        &["\"b.csv\": row 3", "1x", "--exclude b"],
    );
    let open = "date,C\n01/01/2020,0.2\n01/02/2020,-0.1\n";
    assert_mentions(join(early, open, "").unwrap_err(), &["--date-order"]);
    assert_eq!(join(early, open, "--date-order dmy").unwrap().values, month_ends.values);
}

#[test]
fn a_ticker_that_is_spelt_like_a_field_names_its_file() {
    let market = Market::usual();
    let download = |(asset, ticker): (usize, &str)| {
        let text = lines("Date,Open,High,Low,Close", market.days(), |row| {
            let Bar { open, high, low, close, .. } = market.bars[row][asset];
            format!("{},{}", day(row), joined([open, high, low, close]))
        });
        (format!("{ticker}.csv"), text)
    };
    let files: Vec<_> = ["ALDR", "LOW", "OPEN"].into_iter().enumerate().map(download).collect();
    for options in ["--prices --assets ALDR,LOW", "--prices --exclude OPEN"] {
        let table = read_files(&files, options).unwrap();
        assert_clean(&table, &["ALDR", "LOW"], &market.returns(&[0, 1], market.days()));
    }
}
