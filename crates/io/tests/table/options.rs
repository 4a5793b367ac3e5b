//! Prices, missing values, selections, probabilities and warnings.

use crate::common::*;

const GAPPY_PRICES: &str =
    "date,A,B\n2020-04,121,40\n2020-03,,80\n2020-02,110,50\n2020-01,100,100\n";

#[test]
fn missing_values_follow_the_option() {
    for word in ["", "NA", "NaN", "#N/A", "#N/A N/A", "#DIV/0!", "null", "-", "-99.99", "-999"] {
        let text = format!("date,A,B\n2020-01,0.1,-0.2\n2020-02,0.3,{word}\n2020-03,0.1,0.2\n");
        assert_refused(
            &text,
            "",
            &["row 3", "\"B\"", "drop-rows keeps 2 of 3", "drop-assets keeps 1 of 2"],
        );
        let rows = read(&text, "--missing drop-rows");
        assert_holds(&rows, &["A", "B"], &[0.1, -0.2, 0.1, 0.2]);
        assert_eq!((labels(&rows), rows.summary.dropped_rows), (vec!["2020-01", "2020-03"], 1));
        let assets = read(&text, "--missing drop-assets");
        assert_holds(&assets, &["A"], &[0.1, 0.3, 0.1]);
        assert_eq!(assets.summary.dropped_assets, ["B"]);
    }
    assert_refused("A,B\n-0.1,\n,0.2\n", "--missing drop-rows", &["keeps 0 of 2 rows"]);
    assert_refused("name,A,B\ns1,-0.1,0.1\ns2,,\ns3,0.1,0.2\n", "", &["2 missing values", "row 3"]);
}

#[test]
fn codes_are_amounts_among_other_large_losses() {
    let text = "A,B\n-999,250\n-1500,-99.99\n";
    let table = read(text, "");
    assert_holds(&table, &["A", "B"], &[-999.0, 250.0, -1500.0, -99.99]);
    assert_mentions(&table.summary.warnings[0], &["row 2", "--missing-codes=-999"]);
    assert_holds(
        &read(text, "--missing-codes -999 --missing drop-rows"),
        &["A", "B"],
        &[-1500.0, -99.99],
    );
    assert_refused("A\n-99.99\n-5\n-99.99\n", "", &["--missing-codes none"]);
    assert_holds(&read("A\n-99.99\n5\n", "--missing-codes none"), &["A"], &[-99.99, 5.0]);
}

#[test]
fn the_empty_row_left_by_differencing_is_skipped() {
    for text in [
        "date,A,B\n2020-01,,\n2020-02,0.1,-0.2\n",
        "date,A,B\n2020-02,0.1,-0.2\n2020-01,NA,NA\n",
        "A,B\n,\n0.1,-0.2\n",
    ] {
        assert_holds(&read(text, ""), &["A", "B"], &[0.1, -0.2]);
    }
}

#[test]
fn prices_are_ordered_and_give_the_return_across_a_gap() {
    let table = read(GAPPY_PRICES, "--prices --missing drop-rows");
    assert_holds(&table, &["A", "B"], &[0.1, -0.5, 0.1, -0.2]);
    assert_eq!(labels(&table), ["2020-02", "2020-04"]);
    assert_holds(
        &read(GAPPY_PRICES, "--prices --missing drop-rows --from 2020-04"),
        &["A", "B"],
        &[0.1, -0.2],
    );
    assert_holds(
        &read(GAPPY_PRICES, "--prices --from 2020-02 --to 2020-02"),
        &["A", "B"],
        &[0.1, -0.5],
    );
    assert_refused("week,A\nweek 2,11\nweek 1,10\n", "--prices", &["week 2", "oldest row first"]);
    assert_holds(&read("week,A\nweek 1,10\nweek 2,11\n", "--prices"), &["A"], &[0.1]);
    assert_refused(GAPPY_PRICES, "--prices --to 2020-01", &["two rows"]);
    assert_refused("A\n10\n0\n", "--prices", &["row 3", "\"A\"", "above 0"]);
}

#[test]
fn prices_are_not_taken_for_returns_unless_insisted_on() {
    assert_refused(GAPPY_PRICES, "", &["--prices", "--returns"]);
    assert_eq!(read(GAPPY_PRICES, "--returns --assets B").values, [100.0, 50.0, 80.0, 40.0]);
    let table = |first: f64, second: f64| -> String {
        let drift = |row: u32| 1.0 + 0.01 * f64::from(row);
        (0..20).map(|row| format!("{},{}\n", first * drift(row), second * drift(row))).collect()
    };
    assert_refused(table(0.002, 0.03), "", &["--prices"]);
    assert_refused(table(-0.01, 50.5), "", &["\"A2\"", "--prices"]);
    assert_eq!(read(table(-0.01, 0.003), "").names.len(), 2, "a cash rate beside returns");
}

#[test]
fn only_the_assets_in_use_are_checked() {
    let text =
        "date,Alder,\"Birch, Inc\",Cedar,Note\n2020-01,0.1,-0.2,oops,fine\n2020-02,-0.3,0.4,0.5,\n";
    assert_holds(
        &read(text, "--exclude cedar,Note"),
        &["Alder", "Birch, Inc"],
        &[0.1, -0.2, -0.3, 0.4],
    );
    assert_holds(&read(text, "--assets ALDER"), &["Alder"], &[0.1, -0.3]);
    assert_refused(text, "--assets Alder,Cedar", &["row 2", "Cedar", "oops"]);
    assert_refused(text, "--assets Adler", &["--assets", "Adler", "did you mean \"Alder\""]);
    assert_refused(text, "--assets Alder --exclude Alder", &["no asset is left"]);
    assert_eq!(read("\"X,Y\",X,Y\n-0.1,0.2,0.3\n", "--assets X,Y").names, ["X,Y"]);
    assert_eq!(read("X,Y,Z\n-0.1,0.2,0.3\n", "--assets Z,X").names, ["X", "Z"]);
}

#[test]
fn probabilities_follow_their_rows() {
    let text = "date,p,A\n2020-03,3,-1\n2020-02,2,NA\n2020-01,0,5\n";
    let table = read(text, "--probabilities p --percent --missing drop-rows");
    assert_holds(&table, &["A"], &[0.05, -0.01]);
    assert_eq!(table.probabilities, Some(vec![0.0, 3.0]));
    for (cell, mention) in
        [("-1", "row 2"), ("", "missing"), ("x1", "x1"), ("0", "every probability is 0")]
    {
        assert_refused(format!("A,p\n-0.1,{cell}\n0.2,0\n"), "--probabilities p", &[mention]);
    }
}

#[test]
fn doubtful_units_get_a_warning() {
    let warnings = |text: &str, options| warnings(&read(text, options));
    assert_mentions(warnings("A\n1.5%\n-0.01\n", ""), &["percent sign"]);
    assert_mentions(warnings("A\n0.015\n-0.02\n", "--percent"), &["holds fractions"]);
    assert_mentions(warnings("A,p\n-0.1,0.5\n0.1,0.5\n", ""), &["--probabilities"]);
    assert_mentions(warnings("A,B,\n-0.1,0.1,0.2\n", ""), &["column 3 has no name"]);
    assert_eq!(warnings("A\n1.5\n-2.25\n", "--percent"), "");
}
