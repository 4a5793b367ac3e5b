//! Seeded damage to good files gives a sound table or a one-line message, never a panic.

use fastrand::Rng;

use crate::common::*;
use crate::formats::{gzip, saved, three_by_two, workbook};

const SCRAPS: [&str; 24] = [
    ",",
    ";",
    "\t",
    " ",
    "\n",
    "\r",
    "\n\n",
    "\"",
    "-",
    ".",
    "%",
    "(",
    "e999",
    "NA",
    "# ",
    "é",
    "−",
    "年",
    ":",
    "\0",
    "Total",
    "2020-01-31",
    "99999999999999999999",
    "\u{feff}",
];
const OPTIONS: [&str; 13] = [
    "--footer-rows 0 --missing drop-rows",
    "--symbol-column 1 --log-returns",
    "--value-column none --gross-returns",
    "",
    "",
    "--prices --missing drop-rows",
    "--returns --missing drop-assets",
    "--table 2",
    "--from 2020 --prices",
    "--assets-in-rows",
    "--numeric-header",
    "--label-column 1 --percent",
    "--probabilities A",
];

fn originals() -> Vec<Vec<u8>> {
    let texts = [
        &INDUSTRIES[..600],
        "Title\n\n;A;B\n31.01.20;1.234,5;(2,5 %)\n29.02.20;NA;3\nTotal;1;2\n\n;C\n2020;-1\n",
        "Price,Close,Close,Low,Low\nTicker,A,B,A,B\nDate,,,,\n2020-01-02 09:30:00-05:00,1,2,3,4\n2020-01-03,2,3,4,5\n",
        "symbol,date,price\nA,Jan 1 2020,5\nA,Feb 1 2020,6\nB,Jan 1 2020,7\nB,Feb 1 2020,8\n",
        "A B\n1 0.1 -0.2\n2 0.3 0.4\n",
        "A\n0,5\n-1\n",
        "date,A,date,B\n2020-01,0.1,2020-01,-0.2\n2020-02,0.2,2020-03,-99\nMean,0.15,,0\n",
        "d,o,h,l,c\n2020-01,5,7,4,6\n2020-02,6,8,5,7\n2020-03,7,8,4,5\nCrash,1,2,3,4.5\n",
        "x,2020-01,2020-02,Total\nA,0.1,0.2,0.3\nB,-0.1,0,-0.1\n",
        "asset,weight\nA,0.5\nB,50%\n",
    ];
    let binaries = [
        three_by_two([0.1, -0.2, 0.3, 0.4, 0.5, 0.6], "True"),
        saved("zstd_v2.parquet"),
        saved("returns.xls"),
        gzip(texts[1].as_bytes()),
        workbook(&[("S", "A1=date B1=A A2=@43861 B2=-0.5")]),
    ];
    texts.into_iter().map(Vec::from).chain(binaries).collect()
}

fn mangle(bytes: &mut Vec<u8>, rng: &mut Rng) {
    let start = rng.usize(..=bytes.len());
    let end = bytes.len().min(start + rng.usize(..12));
    let (replaced, scrap) = match rng.u8(..10) {
        0 => (start..bytes.len(), Vec::new()),
        1 => (start..end, vec![rng.u8(..)]),
        2 => (start..start, bytes[rng.usize(..=start)..start].to_vec()),
        3 | 4 => (start..end, Vec::new()),
        5 | 6 => (start..end, SCRAPS[rng.usize(..SCRAPS.len())].into()),
        _ => (start..start, SCRAPS[rng.usize(..SCRAPS.len())].into()),
    };
    bytes.splice(replaced, scrap);
}

#[test]
fn mangled_files_never_panic() {
    let (originals, mut rng, mut tables) = (originals(), Rng::with_seed(6), 0);
    let names = ["A", "B"].map(String::from);
    for _ in 0..3000 {
        let mut bytes = originals[rng.usize(..originals.len())].clone();
        for _ in 0..rng.u8(1..5) {
            mangle(&mut bytes, &mut rng);
        }
        match try_read(&bytes, OPTIONS[rng.usize(..OPTIONS.len())]) {
            Ok(table) => {
                assert!(
                    !table.values.is_empty() && cells(&table).iter().all(|value| value.is_finite())
                );
                assert!(table.labels.iter().all(|labels| labels.len() == table.scenarios));
                assert!(table.probabilities.iter().all(|weights| weights.len() == table.scenarios));
                assert_mentions(table.summary, &["Read "]);
                tables += 1;
            }
            Err(error) => assert_mentions(error, &[": "]),
        }
        if let Ok(weights) = table::read_weights(source(&bytes), &names) {
            assert!(weights.iter().all(|weight| weight.is_finite()));
        }
    }
    assert!(
        tables > 100,
        "only {tables} files were still tables, too few to reach the later steps"
    );
}
