//! Text and pages as a portfolio manager reads them.

use serde_json::Value;

use crate::harness::*;

/// The cells of the line that starts with `name`, after that name.
#[track_caller]
fn cells<'a>(text: &'a str, name: &str) -> Vec<&'a str> {
    let line = text.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix("  "));
    let line = line.unwrap_or_else(|| panic!("no {name:?} in\n{text}"));
    line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect()
}

fn percent(fraction: f64) -> String {
    format!("{:.2}%", 100.0 * fraction)
}

/// Ninety long names, and weights that are sixty longs of 2% and thirty shorts of 1%.
fn long_short(folder: &Folder) -> [String; 2] {
    let names: Vec<String> =
        (0..90).map(|asset| format!("{} {asset}", "Holding".repeat(12))).collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut table = names.join(",");
    for cell in 0..90 * 200 {
        table += &format!(
            "{}{:.4}",
            if cell % 90 == 0 { '\n' } else { ',' },
            0.1 * random.f64() - 0.0495
        );
    }
    let weight = |(asset, name)| format!("{name},{}\n", if asset < 60 { 0.02 } else { -0.01 });
    let weights: String = names.iter().enumerate().map(weight).collect();
    [folder.write("returns.csv", table), folder.write("weights.csv", weights)]
}

#[test]
fn a_year_comes_from_the_dates_or_the_option_and_never_reaches_the_json() {
    let mean = |options: &[&str]| {
        number(&on_industries("solve", &[options, &["--json"]].concat()).json()["mean"])
    };
    let quarterly = ["--periods-per-year", "4"];
    assert_eq!(mean(&quarterly), mean(&[]));
    on_industries("solve", &[]).prints(&[&format!("{} a year", percent(12.0 * mean(&[])))]);
    on_industries("solve", &quarterly).prints(&[&format!("{} a year", percent(4.0 * mean(&[])))]);
    on_industries("solve", &["--periods-per-year", "0"]).fails_with(&["--periods-per-year"]);
}

#[test]
fn money_is_not_shown_in_percent() {
    let folder = Folder::new();
    let file = folder.write("profits.csv", "A\n3000\n-1000\n2000\n-2000\n");
    let text = starr(&["solve", &file, "--beta", "0.5"]).stdout;
    assert_eq!(cells(&text, "mean"), ["500.00 per period"]);
}

#[test]
fn the_mandate_is_stated_with_the_use_of_each_limit() {
    let folder = Folder::new();
    let mandate = "min_weight = -0.2\nmax_short = 0.4\ncost = [0.001, 0.002]\nhorizon = 3\n\
        bounds.Hlth = [0, 0.8]\nlimit = { name = 'safe', assets = ['Hlth', 'Utils'], max = 1.25 }";
    let mandate = folder.write("mandate.toml", mandate);
    let weights = folder.write("weights.csv", "Hlth,0.6\nUtils,0.5\nMoney,-0.1\n");
    let text = on_industries("evaluate", &["--weights", &weights, "--mandate", &mandate]).stdout;
    assert_eq!(cells(&text, "totals"), ["long 110.00%, short 10.00%, gross 120.00%, net 100.00%"]);
    let (_, mandate) = text.split_once("\nmandate").unwrap();
    assert_eq!(cells(mandate, "short"), ["≤ 40%", "10.00%", "25%"]);
    assert_eq!(cells(mandate, "safe"), ["≤ 125%", "110.00%", "88%"]);
    assert_eq!(cells(mandate, "Hlth"), ["0% to 80%", "60.00%", "75%"]);
    assert_eq!(cells(mandate, "each unlisted weight"), ["≥ -20%", "-10.00% to 50.00%", "50%"]);
    assert!(mandate.contains("0.1% to buy and 0.2% to sell, charged over 3 periods"));
}

#[test]
fn shorts_are_seen_beside_many_larger_longs() {
    let folder = Folder::new();
    let [returns, weights] = long_short(&folder);
    let page = folder.path("page.html");
    let run =
        starr(&["evaluate", &returns, "--weights", &weights, "--min-weight=-1", "--report", &page]);
    run.prints(&[" -1.00% ", "\n50 more"]);
    let page = read(page);
    assert_eq!(page.matches(" -1.00%</title>").count(), 8);
    assert!(page.contains("Positions <small>90 rows"));
}

#[test]
fn every_table_fits_eighty_columns_and_a_few_screens() {
    let folder = Folder::new();
    let [returns, weights] = long_short(&folder);
    for command in [
        &["solve", "--risk", "deviation"][..],
        &["evaluate", "--weights", &weights, "--risk", "drawdown"],
        &["frontier", "--points", "120", "--risk", "deviation", "--periods-per-year", "252"],
        &[
            "backtest",
            "--window",
            "100",
            "--step",
            "50",
            "--objective",
            "min-cvar",
            "--periods-per-year",
            "2",
        ],
        &["resample", "--samples", "3"],
        &["study"],
    ] {
        let run = starr(&[command, &[&returns, "--max-weight", "0.015"]].concat());
        assert!(run.code == 0 && run.stdout.lines().count() < 180, "{run:?}");
        assert!(run.stdout.lines().all(|line| line.chars().count() <= 80), "{}", run.stdout);
    }
}

#[test]
fn a_backtest_has_its_fits_its_years_and_its_falls() {
    let folder = Folder::new();
    let out = folder.path("windows.csv");
    let options = ["--from", "1997", "--window", "120", "--step", "12", "--benchmark", "Other"];
    let json = on_industries("backtest", &[&options[..], &["--json"]].concat()).json();
    let text = on_industries("backtest", &[&options[..], &["--out", &out]].concat()).stdout;
    let (summary, windows) = (&json["summary"], json["windows"].as_array().unwrap());

    let fitted = windows.iter().map(|it| number(&it["ratio"])).sum::<f64>() / windows.len() as f64;
    assert_close(number(&summary["fitted"]["ratio"]), fitted);
    assert_eq!(cells(&text, "ratio")[0], format!("{fitted:.5}"));
    let growth = number(&summary["wealth"]).powf(12.0 / 123.0) - 1.0;
    assert_eq!(cells(&text, "growth a year")[0], percent(growth));

    // The second window is held for the year 2008.
    let in_2008 = |wealth: fn(&Value) -> &Value| {
        number(wealth(&json["periods"][23])) / number(wealth(&json["periods"][11])) - 1.0
    };
    let earned = in_2008(|period| &period["wealth"]);
    let year = cells(&text, "2008");
    assert_eq!([year[0], year[1]], ["12", &percent(earned)]);
    assert_eq!(year[3], percent(in_2008(|period| &period["benchmark"]["wealth"])));
    let (_, falls) = text.split_once("fall from").unwrap();
    assert!(falls.lines().nth(1).unwrap().ends_with(&percent(number(&summary["max_drawdown"]))));

    let table = read(out);
    let rows: Vec<Vec<&str>> = table.lines().map(|line| line.split(',').collect()).collect();
    let cell = |name| rows[2][rows[0].iter().position(|&it| it == name).unwrap()];
    assert_eq!((rows.len(), cell("from")), (1 + windows.len(), "2008-01"));
    assert_close(cell("return").parse().unwrap(), earned);
    assert_close(cell("Hlth").parse().unwrap(), number(&windows[1]["weights"]["Hlth"]));
}

#[test]
fn a_frontier_shows_the_assets_and_the_holdings() {
    let folder = Folder::new();
    let (mandate, page) = (folder.write("m.toml", "holdings.Durbl = 1"), folder.path("page.html"));
    on_industries("frontier", &["--mandate", &mandate, "--report", &page]).prints(&[]);
    let alone = on_industries("solve", &["--assets", "Durbl", "--json"]).json();
    let [mean, cvar] = ["mean", "cvar"].map(|key| 100.0 * number(&alone[key]));
    for name in ["Durbl", "holdings"] {
        assert!(read(&page).contains(&format!("<title>{name}\nmean {mean:.3}%\nCVaR {cvar:.3}%<")));
    }
}

#[test]
fn a_cost_that_dwarfs_the_mean_asks_for_a_horizon() {
    let folder = Folder::new();
    let is_warned = |mandate: &str, options: &[&str]| {
        let mandate = folder.write("m.toml", mandate);
        let run = on_industries("solve", &[&["--mandate", &mandate], options].concat());
        run.stderr.contains("set --horizon")
    };
    assert!(is_warned("cost = 0.005", &[]) && is_warned("costs.Hlth = [0, 0.005]", &[]));
    assert!(!is_warned("cost = 0.001", &[]) && !is_warned("cost = 0.005", &["--horizon", "1"]));
}

#[test]
fn the_manual_shows_what_the_commands_print() {
    let manual = read(fixture("../docs/command-line.md"));
    let samples: Vec<&str> = manual.split("\n    $ starr ").skip(1).collect();
    assert_eq!(samples.len(), 2);
    for sample in samples {
        let mut lines = sample.lines();
        let arguments: Vec<&str> = lines.next().unwrap().split(' ').collect();
        let run = Run::from(command(&arguments).current_dir(fixture("..")).output().unwrap());
        let shown = lines.take_while(|line| line.is_empty() || line.starts_with("    "));
        let shown = shown.take_while(|line| !line.contains('…'));
        let shown: Vec<&str> = shown.map(|line| line.get(4..).unwrap_or("")).collect();
        run.prints(&[&shown.join("\n")]);
    }
}
