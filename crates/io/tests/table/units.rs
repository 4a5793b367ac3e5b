//! Numbers that are valid but not what they seem: codes, splits, spans and other kinds of return.

use crate::common::*;
use crate::market::*;

const HEADER: &str = "date,Alder,Birch,Cedar";

/// The market's prices, each as `change(row, asset, price)` spells it.
fn prices(market: &Market, change: impl Fn(usize, usize, f64) -> String) -> String {
    lines(HEADER, market.days(), |row| {
        format!(
            "{},{}",
            day(row),
            joined((0..3).map(|asset| change(row, asset, market.bars[row][asset].close)))
        )
    })
}

/// The market's returns times `unit`, with `cell` for Birch in the tenth row.
fn returns_with(cell: &str, unit: f64) -> String {
    let returns = Market::usual().rounded_returns();
    lines(HEADER, 0..60, |row| {
        let spell = |asset| {
            if (row, asset) == (9, 1) {
                cell.into()
            } else {
                (unit * returns[3 * row + asset]).to_string()
            }
        };
        format!("{},{}", day(row), joined((0..3).map(spell)))
    })
}

fn without_tenth_row() -> Vec<f64> {
    let mut returns = Market::usual().rounded_returns();
    returns.drain(27..30);
    returns
}

#[test]
fn splits_and_prices_in_another_unit_are_warned_of() {
    for seed in 0..8 {
        let market = Market::new(seed, 61, &[50.0, 120.0, 30.0]);
        for factor in [0.5, 1.0 / 3.0, 0.25, 0.1, 0.05, 2.0, 8.0, 100.0, 0.001] {
            for rows in [40..61, 40..41] {
                let text = prices(&market, |row, asset, price| {
                    (if asset == 2 && rows.contains(&row) { price * factor } else { price })
                        .to_string()
                });
                assert_mentions(
                    warnings(&read(text, "--prices")),
                    &["\"Cedar\"", "2023-02-10", "split"],
                );
            }
        }
    }
    assert_mentions(warnings(&read(returns_with("-0.505", 1.0), "")), &["\"Birch\"", "split"]);
    assert_mentions(
        warnings(&read(returns_with("-0.9", 1.0), "")),
        &["\"Birch\"", "2023-01-10", "split"],
    );
    assert_mentions(
        warnings(&read(returns_with("-2.5", 1.0), "")),
        &["\"Birch\"", "2023-01-10", "unit"],
    );

    let market = Market::usual();
    let long = lines("permno,date,prc,ret", 1..61, |row| {
        format!(
            "10001,{},{},{}",
            day(row),
            market.bars[row][0].close * if row < 30 { 4.0 } else { 1.0 },
            market.returns(&[0], [row - 1, row])[0]
        )
    });
    assert_mentions(warnings(&read(&long, "--prices")), &["2023-01-31", "--value-column ret"]);
    assert_clean(&read(&long, "--value-column ret"), &["10001"], &market.returns(&[0], 0..61));
}

#[test]
fn crashes_and_simulated_defaults_are_no_splits() {
    let market = Market::usual();
    for factors in [[0.79, 0.83, 0.82], [0.5, 0.55, 0.6], [1.0, 0.58, 1.0], [1.0, 1.7, 1.0]] {
        let text = prices(&market, |row, asset, price| {
            (if row >= 40 { price * factors[asset] } else { price }).to_string()
        });
        assert_eq!(warnings(&read(text, "--prices")), "");
    }
    assert_eq!(warnings(&read(returns_with("-1", 1.0), "")), "");
    assert_eq!(
        warnings(&read(returns_with("-0.9", 1.0).replace("2023-", "s"), "--label-column 1")),
        ""
    );
}

#[test]
fn a_return_across_many_dropped_rows_is_warned_of() {
    let market = Market::usual();
    let with_gap = |gap: std::ops::Range<usize>| {
        let text = prices(&market, |row, asset, price| {
            if asset == 1 && gap.contains(&row) { String::new() } else { price.to_string() }
        });
        warnings(&read(text, "--prices --missing drop-rows"))
    };
    assert_mentions(with_gap(10..40), &["2023-02-10", "31 rows", "\"Birch\""]);
    assert_mentions(with_gap(10..20), &["2023-01-21", "11 rows"]);
    assert_eq!([with_gap(10..15), with_gap(0..30), with_gap(40..61)], ["", "", ""]);
}

#[test]
fn a_stray_code_is_refused_until_it_is_named() {
    for (code, unit, options) in [
        ("-99", 1.0, ""),
        ("-9999", 1.0, ""),
        ("-9", 1.0, ""),
        ("-66.0", 1.0, ""),
        ("-100", 1.0, ""),
        ("-99", 1.0, "--returns"),
        ("999", 1.0, ""),
        ("-99.9", 1.0, ""),
        ("-99", 100.0, "--percent"),
        ("-9999", 100.0, "--percent"),
        ("-66", 100.0, "--percent"),
    ] {
        let (text, options) = (returns_with(code, unit), format!("{options} --missing drop-rows"));
        assert_refused(&text, &options, &["row 11", "\"Birch\"", "--missing-codes"]);
        assert_clean(
            &read_as_advised(&text, &options, "missing_codes"),
            &NAMES,
            &without_tenth_row(),
        );
        assert_eq!(read(&text, &format!("{options} --missing-codes none")).scenarios, 60);
        assert_eq!(read(&text, &format!("{options} --from 2023-02")).scenarios, 29);
    }
    assert_eq!(read(returns_with("-99", 1e4), "").scenarios, 60, "a loss like the others");
    assert_eq!(read(returns_with("-22", 100.0), "--percent").scenarios, 60, "a crash, in percent");
    assert_eq!(read(returns_with("-66.6", 100.0), "--percent").scenarios, 60, "and a worse one");
}

#[test]
fn a_crash_among_whole_percentages_is_no_code_unless_it_is_nines_or_long() {
    let with = |cell: &str| format!("A,B\n1,-3\n-2,0\n{cell},4\n3,-1\n-1,2\n");
    for crash in ["-55", "-88", "77"] {
        assert_eq!(read(with(crash), "--returns").scenarios, 5, "{crash}");
    }
    for code in ["-99", "-8888"] {
        assert_refused(with(code), "--returns", &[code, "--missing-codes"]);
    }
}

#[test]
fn words_and_spreadsheet_errors_can_be_missing_values() {
    for error in ["#SPILL!", "#CALC!", "#NAME?", "#WERT!", "#¡VALOR!", "#N/D", "#ЗНАЧ!", "Err:502"]
    {
        assert_clean(
            &read(returns_with(error, 1.0), "--missing drop-rows"),
            &NAMES,
            &without_tenth_row(),
        );
    }
    for word in ["C", "k.A.", "suspended"] {
        let table =
            read_as_advised(returns_with(word, 1.0), "--missing drop-rows", "missing_codes");
        assert_clean(&table, &NAMES, &without_tenth_row());
    }
    let letters = "permno,date,ret\n10,2020-01,C\n10,2020-02,0.1\n10,2020-03,0.2\n11,2020-01,0.1\n11,2020-02,-0.1\n11,2020-03,B\n";
    assert_clean(
        &read_as_advised(letters, "--missing drop-rows", "missing_codes"),
        &["10", "11"],
        &[0.1, -0.1],
    );
    assert_refused(returns_with("#####", 1.0), "--missing drop-rows", &["#####"]);
}

#[test]
fn a_bad_cell_matters_only_within_the_range() {
    let market = Market::usual();
    let text = prices(&market, |row, asset, price| {
        if (row, asset) == (5, 1) { "-Infinity".into() } else { price.to_string() }
    });
    assert_clean(
        &read(&text, "--prices --from 2023-02"),
        &NAMES,
        &market.returns(&[0, 1, 2], 30..61),
    );
    assert_refused(&text, "--prices --from 2023-01-07 --missing drop-rows", &["row 7", "Infinity"]);
}

#[test]
fn a_column_beside_the_assets_is_to_be_excluded_and_a_code_to_be_named() {
    let market = Market::usual();
    let returns = market.returns(&[0, 1, 2], market.days());
    let sides: [fn(usize) -> String; 4] = [
        |row| format!("{}", (row % 7) as f64 / 10.0 - 0.3),
        |row| format!("{}%", 1 + row % 3),
        |row| if row % 20 == 5 { "0.24" } else { "0" }.into(),
        |_| "0".into(),
    ];
    for side in sides {
        let text = lines(&format!("{HEADER},Side"), market.days(), |row| {
            format!("{},{},{}", day(row), joined(market.closes(row)), side(row))
        });
        assert!(!try_read(&text, "--prices").unwrap_err().to_string().contains("--missing-codes"));
        assert_clean(&read_as_advised(&text, "--prices", "exclude"), &NAMES, &returns);
    }
    let late = prices(
        &market,
        |row, asset, price| if asset == 0 && row < 40 { "0".into() } else { price.to_string() },
    );
    assert_clean(
        &read_as_advised(late, "--prices --missing drop-rows", "missing_codes"),
        &NAMES,
        &returns[120..],
    );

    let returns = market.rounded_returns();
    let level = lines(&format!("{HEADER},Index"), 0..60, |row| {
        format!("{},{},{}", day(row), joined(&returns[3 * row..][..3]), market.bars[row][0].close)
    });
    assert_clean(&read_as_advised(level, "", "exclude"), &NAMES, &returns);
}

#[test]
fn gross_and_log_returns_become_simple_ones() {
    let returns = Market::usual().rounded_returns();
    let spelled = |spell: fn(f64) -> f64| {
        lines(HEADER, 0..60, |row| {
            format!("{},{}", day(row), joined(returns[3 * row..][..3].iter().map(|&r| spell(r))))
        })
    };
    let gross = spelled(|r| 1.0 + r);
    assert_clean(&read_as_advised(&gross, "", "gross_returns"), &NAMES, &returns);
    assert_mentions(warnings(&read(&gross, "--prices")), &["--gross-returns"]);
    assert_clean(
        &read(spelled(|r| 100.0 + 100.0 * r), "--gross-returns --percent"),
        &NAMES,
        &returns,
    );
    assert_clean(&read(spelled(f64::ln_1p), "--log-returns"), &NAMES, &returns);
    assert_clean(
        &read(spelled(|r| 100.0 * r.ln_1p()), "--log-returns --percent"),
        &NAMES,
        &returns,
    );
    assert_refused(spelled(|r| r), "--gross-returns", &["below 0"]);
    assert_refused(&gross, "--gross-returns --log-returns", &["cannot be used with"]);

    let rates = prices(&Market::new(3, 61, &[100.0; 3]), |_, _, price| (price / 100.0).to_string());
    assert_eq!(warnings(&read_as_advised(rates, "", "prices")), "");
}
