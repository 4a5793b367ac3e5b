//! Tables that are transposed or long, and those that only look it.

use crate::common::*;
use crate::market::*;

#[test]
fn assets_named_by_dates_are_not_transposed_without_evidence() {
    let market = Market::usual();
    for names in [
        ["Mar-25", "Jun-25", "Sep-25"],
        ["2030-05-15", "2035-05-15", "2040-05-15"],
        ["Q1 2025", "Q2 2025", "Q3 2025"],
    ] {
        let table = |corner: &str, stem: &str| {
            market.returns_csv(&format!("{corner},{}", joined(names)), |row| {
                format!("{stem}{}", row + 1)
            })
        };
        for text in [
            table("scenario", ""),
            table("", ""),
            table("Szenario", ""),
            table("path", "p"),
            table("", "Lauf "),
        ] {
            assert_clean(&read(text, ""), &names, &market.rounded_returns());
        }
        let text =
            market.returns_csv(&format!(",{}", joined(names)), |row| format!("{}x", row + 1));
        assert_refused(&text, "", &["--assets-in-rows"]);
        assert_clean(
            &read_as_advised(&text, "", "assets_in_columns"),
            &names,
            &market.rounded_returns(),
        );
    }
    assert_refused(
        "name,Mar-25,Jun-25\nBoom,0.1,0.2\nBust,-0.1,-0.2\n",
        "",
        &["--assets-in-columns"],
    );
}

#[test]
fn a_history_along_the_header_is_transposed() {
    let returns = Market::usual().rounded_returns();
    let series = |asset: usize| returns.iter().skip(asset).step_by(3);
    let dates = joined((0..60).map(day));
    let plain = lines(&format!(",{dates}"), 0..3, |asset| {
        format!("{},{}", NAMES[asset], joined(series(asset)))
    });
    let described = lines(&format!("Name,ISIN,{dates},Total"), 0..3, |asset| {
        format!(
            "{},ZZ000{asset},{},{:.4}",
            NAMES[asset],
            joined(series(asset)),
            series(asset).sum::<f64>()
        )
    });
    let means =
        joined(returns.chunks(3).map(|row| format!("{:.6}", row.iter().sum::<f64>() / 3.0)));
    for text in [format!("{plain}Average,{means}\n"), plain, described] {
        assert_clean(&read(&text, ""), &NAMES, &returns);
        assert_clean(&read(&text, "--assets-in-rows"), &NAMES, &returns);
    }
    let with_fee = lines(&format!("Name,Fee,{dates}"), 0..3, |asset| {
        format!("{},0.01,{}", NAMES[asset], joined(series(asset)))
    });
    assert_holds(&read(&with_fee, ""), &NAMES, &returns);
    assert_mentions(warnings(&read(&with_fee, "")), &["\"Fee\"", "left out"]);
    let years = lines(&format!(",{}", joined(1960..2020)), 0..3, |asset| {
        format!("{},{}", NAMES[asset], joined(series(asset)))
    });
    assert_clean(&read(years, ""), &NAMES, &returns);
    let tickers =
        read("ticker,2020-01,2020-02\nA,0.1,0.2\nB,-0.1,oops\nMAX,-0.3,0.4\n", "--exclude B");
    assert_clean(&tickers, &["A", "MAX"], &[0.1, -0.3, 0.2, 0.4]);
}

/// The market with one row per date and asset, sorted by the one or the other.
fn long(header: &str, by_asset: bool, line: impl Fn(usize, usize, f64) -> String) -> String {
    let market = Market::usual();
    lines(header, 0..3 * 61, |entry| {
        let (row, asset) = if by_asset { (entry % 61, entry / 61) } else { (entry / 3, entry % 3) };
        line(row, asset, market.bars[row][asset].close)
    })
}

#[test]
fn symbols_are_found_by_how_they_tell_rows_apart() {
    let returns = Market::usual().returns(&[0, 1, 2], 0..61);
    let codes = ["600901", "600902", "000903"];
    for by_asset in [false, true] {
        let coded = long("日期,股票代码,收盘", by_asset, |row, asset, close| {
            format!("{},{},{close}", day(row), codes[asset])
        });
        assert_clean(&read(&coded, "--prices"), &codes, &returns);
        let described = long("Datum,Währung,Titel,Kurs", by_asset, |row, asset, close| {
            format!("{},EUR,{},{close}", day(row), NAMES[asset])
        });
        assert_clean(&read(&described, "--prices"), &NAMES, &returns);
        let short = long("date,k,value", by_asset, |row, asset, close| {
            format!("{},{asset},{close}", day(row))
        });
        assert_refused(&short, "--prices", &["--symbol-column"]);
        assert_clean(&read(&short, "--prices --symbol-column k"), &["0", "1", "2"], &returns);
        let both = long("PERMNO,date,TICKER,PRC", by_asset, |row, asset, close| {
            format!("7000{asset},{},{},{close}", day(row), NAMES[asset])
        });
        assert_clean(&read(&both, "--prices --symbol-column ticker"), &NAMES, &returns);
    }
}

#[test]
fn merged_dates_and_symbols_are_filled_down() {
    let returns = Market::usual().returns(&[0, 1, 2], 0..61);
    let dates = long("Date,Ticker,Close", false, |row, asset, close| {
        format!(
            "{},{},{close}",
            if asset == 0 { day(row).to_string() } else { String::new() },
            NAMES[asset]
        )
    });
    let symbols = long("Ticker,Date,Close", true, |row, asset, close| {
        format!("{},{},{close}", if row == 0 { NAMES[asset] } else { "" }, day(row))
    });
    assert_clean(&read(dates, "--prices"), &NAMES, &returns);
    assert_clean(&read(symbols, "--prices"), &NAMES, &returns);
    assert_refused(
        "date,ticker,ret\n2020-01,A,0.1\n2020-02,A,0.1\n2020-03,,0.2\n2020-01,B,-0.1\n",
        "",
        &["row 4", "no symbol"],
    );
}

#[test]
fn days_meet_across_time_zones_and_hours_by_the_instant() {
    let returns = Market::usual().returns(&[0, 1, 2], 0..61);
    for times in [
        ["00:00:00-05:00", "00:00:00+01:00", "00:00:00+09:00"],
        ["16:00:00-05:00", "17:30:00+01:00", "15:00:00+09:00"],
    ] {
        let text = long("Date,Wer,Close", true, |row, asset, close| {
            format!("{} {},{},{close}", day(row), times[asset], NAMES[asset])
        });
        let table = read(text, "--prices");
        assert_clean(&table, &NAMES, &returns);
        assert_eq!(labels(&table)[0], "2023-01-02");
    }
    let hours = "time,ticker,ret\n2020-01-02 10:00-05:00,A,0.1\n2020-01-02 11:00-05:00,A,-0.2\n\
                 2020-01-02 16:00+01:00,B,0.3\n2020-01-02 17:00+01:00,B,0.4\n";
    assert_clean(&read(hours, ""), &["A", "B"], &[0.1, 0.3, -0.2, 0.4]);
}
