//! Slips in the model: each is warned of with its way out, and an ordinary problem has none.

use crate::harness::{Folder, fixture, industries, read, starr};

/// The warnings of a command, which standard error and the JSON must agree on.
#[track_caller]
fn warnings(arguments: &[&str]) -> Vec<String> {
    let run = starr(&[arguments, &["--json"]].concat());
    let listed: Vec<String> = serde_json::from_value(run.json()["warnings"].take()).unwrap();
    let lines: Vec<_> = run.stderr.lines().filter_map(|it| it.strip_prefix("warning: ")).collect();
    assert_eq!(lines, listed);
    listed
}

#[track_caller]
fn under(mandate: &str, table: &str) -> Vec<String> {
    let folder = Folder::new();
    warnings(&["solve", table, "--mandate", &folder.write("mandate.toml", mandate)])
}

#[track_caller]
fn assert_one(warnings: &[String], words: &str) {
    assert!(warnings.len() == 1 && warnings[0].contains(words), "no {words:?} in {warnings:?}");
}

/// The industries without their dates, in `unit`.
fn undated(folder: &Folder, unit: f64) -> String {
    let cell = |cell: &str| cell.parse().map_or(cell.into(), |it: f64| (unit * it).to_string());
    let row = |row: &str| row.split(',').skip(1).map(cell).collect::<Vec<_>>().join(",") + "\n";
    folder.write("returns.csv", read(industries()).lines().map(row).collect::<String>())
}

#[test]
fn a_slip_in_an_option_gets_the_value_that_was_meant() {
    let cases = [
        ("--beta 0.05", "for the worst 5%, write --beta 0.95"),
        ("--beta 0.01", "write --beta 0.99"),
        ("--beta 0.999", "the tail is less than one of the 819 scenarios"),
        (
            "--max-weight 30",
            "--max-weight 30 is taken as a fraction, and so as 3000%; for 30% write 0.3",
        ),
        ("--min-weight -10", "for -10% write -0.1"),
        ("--max-cvar 8", "for 8% write 0.08"),
        ("--min-return 0.09", "that would be --min-return 0.0075"),
        ("--rf 0.03", "with about 12 rows a year, that would be --rf 0.0025"),
        ("--risk-aversion 2", "--risk-aversion has no effect without --objective utility"),
    ];
    let table = industries();
    for (options, words) in cases {
        let arguments: Vec<_> = ["solve", &table].into_iter().chain(options.split(' ')).collect();
        assert_one(&warnings(&arguments), words);
    }
}

#[test]
fn so_does_one_in_a_mandate() {
    let cases = [
        ("", "mandate.toml: the mandate is empty"),
        ("# max_weight = 0.3\n[bounds]", "the mandate is empty"),
        ("max_weight = 2.5", "mandate.toml: max_weight = 2.5 is taken as a fraction"),
        ("min_weight = -0.3\nmax_gross = 160", "for 160% write 1.6"),
        ("max_turnover = 20", "for 20% write 0.2"),
        ("cost = 0.1", "for 0.1% write 0.001"),
        ("bounds.Utils = [0, 25]", "bounds.Utils = 25 is taken"),
        ("limit = {name = 'care', assets = ['Hlth'], max = 40}", "limit.care = 40 is taken"),
        ("expected_returns = {Hlth = 0.01, Utils = 0.06}", "be expected_returns.Utils = 0.005"),
        ("expected_returns.Utils = 6", "for 6% write 0.06"),
        ("holdings = {Hlth = 120, Utils = 45}", "holdings add up to 165"),
        ("holdings = {Hlth = 1, Utils = 1}", "holdings add up to 2"),
        ("holdings = {Hlth = 50.5, Utils = -50.5}", "holdings add up to 101"),
    ];
    for (mandate, words) in cases {
        assert_one(&under(mandate, &industries()), words);
    }
}

#[test]
fn ordinary_mandates_draw_none() {
    let cases = [
        &read(fixture("mandate-v1.toml")),
        "max_weight = 1\nmax_turnover = 2\nmin_return = 0.011\nmax_cvar = 0.5\ncost = 0.005\nhorizon = 12",
        "min_weight = -2\nmax_weight = 3\nmax_gross = 8\nholdings = {Hlth = 1.6, Utils = -0.6}",
        "budget = 100\nmax_weight = 30\nmin_return = 1\nmax_cvar = 8\nholdings.Hlth = 100",
        "min_weight = -inf\nmax_weight = 1e9\nmin_return = -0.5",
        "expected_returns = {Hlth = 0.025, Utils = -0.01}",
        "limit = {coefficients = {Hlth = 7.5, Utils = 12}, max = 6}",
    ];
    for mandate in cases {
        assert_eq!(under(mandate, &industries()), [""; 0], "{mandate}");
    }
}

#[test]
fn the_unit_of_the_returns_decides_what_is_plausible() {
    let folder = Folder::new();
    let view = "expected_returns.Utils = 0.08";
    assert_one(&under(view, &undated(&folder, 1.0)), "divide it by the number of rows in a year");
    assert_eq!(
        under("max_cvar = 90\nexpected_returns.Utils = 8", &undated(&folder, 12_345.0)),
        [""; 0]
    );

    let percentages = undated(&folder, 100.0);
    assert_one(&warnings(&["solve", &percentages, "--max-cvar", "8"]), "pass --percent");
    assert_eq!(warnings(&["solve", &percentages, "--percent"]), [""; 0]);
    let answer = starr(&["solve", &percentages, "--json"]).json();
    assert_eq!(answer["input"]["warnings"], answer["warnings"]);
}

#[test]
fn the_tail_is_measured_on_what_each_command_fits() {
    let table = industries();
    let backtest = |window| warnings(&["backtest", &table, "--window", window, "--step", "400"]);
    assert_one(&backtest("19"), "less than one of the 19 scenarios");
    assert_eq!(backtest("20"), [""; 0]);
    assert_one(&warnings(&["study", &table, "--beta", "0.95,0.9999"]), "--beta 0.9999 the tail");
    assert_one(&warnings(&["frontier", &table, "--points", "2", "--beta", "0.1"]), "--beta 0.9");

    let folder = Folder::new();
    let weighted = folder.write("weighted.csv", "A,p\n0.05,97\n-0.04,2\n-0.01,1\n");
    let at = |beta| warnings(&["solve", &weighted, "--probabilities", "p", "--beta", beta]);
    assert_eq!(at("0.99"), [""; 0]);
    assert_one(&at("0.995"), "tail");
}
