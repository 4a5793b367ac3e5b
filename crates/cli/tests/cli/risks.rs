//! Other series than the loss: benchmarks, drawdowns and risk limits.

use serde_json::Value;

use crate::harness::*;

const PRICES: &str = "\
date,A,Index,B
2024-01-31,100,100,100
2024-02-29,110,102,100
2024-03-31,88,102,100
2024-04-30,96.8,107.1,100
2024-05-31,116.16,107.1,100
2024-06-30,110.352,107.1,100
";

/// The figures of holding only `A`, whose returns are 0.1, -0.2, 0.1, 0.2 and -0.05.
fn holding_a(table: &str, options: &[&str]) -> Run {
    let folder = Folder::new();
    let (table, weights) = (folder.write("t.csv", table), folder.write("w.csv", "A,1\n"));
    starr(&[&["evaluate", &table, "--weights", &weights, "--prices"], options].concat())
}

fn under(mandate: &str, options: &[&str]) -> Run {
    let folder = Folder::new();
    on_industries("solve", &[&["--mandate", &folder.write("m.toml", mandate)], options].concat())
}

#[test]
fn a_benchmark_column_is_converted_and_cut_like_the_assets() {
    let active = ["--risk", "active", "--benchmark", "index", "--beta", "1", "--json"];
    let json = holding_a(PRICES, &active).json();
    assert_eq!((&json["assets"], &json["model"]["risk"]), (&2.into(), &"active".into()));
    assert_close(number(&json["mean"]), (0.15 - 0.07) / 5.0);
    assert_close(number(&json["cvar"]), 0.2);

    let later = [&active[..], &["--from", "2024-04", "--to", "2024-04", "--assets", "A"]].concat();
    let json = holding_a(PRICES, &later).json();
    assert_close(number(&json["cvar"]), -0.05);
    assert_close(number(&json["benchmark_contribution"]), 0.05);
    assert_close(total(&json["contributions"]), -0.1);
}

#[test]
fn a_gap_in_the_benchmark_is_named() {
    let gappy = PRICES.replace("88,102", "88,");
    let with = |action| holding_a(&gappy, &["--benchmark", "Index", "--missing", action, "--json"]);
    with("error").fails_with(&["\"Index\"", "2024-03-31"]);
    with("drop-assets").fails_with(&["--benchmark", "\"Index\" has a missing value"]);
    assert_eq!(with("drop-rows").json()["scenarios"], 4);
    holding_a(PRICES, &["--benchmark", "Indx"]).fails_with(&["--benchmark", "Indx", "Index"]);
}

#[test]
fn a_drawdown_comes_as_dated_episodes_whatever_the_order_of_the_file() {
    let mut lines: Vec<&str> = PRICES.lines().collect();
    lines[1..].reverse();
    let options = ["--risk", "drawdown", "--beta", "0"];
    let json = holding_a(&lines.join("\n"), &[&options[..], &["--json"]].concat()).json();
    assert_close(number(&json["cvar"]), (0.2 + 0.1 + 0.05) / 5.0);
    let dates =
        |each: &Value| ["start", "trough", "recovery"].map(|key| each[key].to_string()).join(" ");
    let episodes: Vec<String> = json["episodes"].as_array().unwrap().iter().map(dates).collect();
    assert_eq!(
        episodes,
        [r#""2024-03-31" "2024-03-31" "2024-05-31""#, r#""2024-06-30" "2024-06-30" null"#]
    );
    holding_a(PRICES, &options).prints(&["CDaR", "2024-05-31", "not yet"]);
}

#[test]
fn a_drawdown_of_rows_in_doubt_is_refused_or_warned_of() {
    let folder = Folder::new();
    let limit = folder.write("m.toml", "[[risk_limit]]\nrisk = \"drawdown\"\nmax = 1.5");
    let solve = |labels: [&str; 3], options: &[&str]| {
        let [a, b, c] = labels;
        let table = folder.write("t.csv", format!("t,A\n{a},0.02\n{b},-0.01\n{c},0.01\n"));
        starr(&[&["solve", &table, "--beta", "1"], options].concat())
    };
    for options in [["--risk", "drawdown"], ["--mandate", &limit]] {
        solve(["w3", "w2", "w1"], &options).fails_with(&["oldest row first", "\"w3\""]);
        assert!(solve(["up", "down", "flat"], &options).stderr.contains("warning: a drawdown"));
        assert!(!solve(["w1", "w2", "w3"], &options).stderr.contains("warning"));
    }
    assert!(!solve(["w3", "w2", "w1"], &[]).stderr.contains("drawdown"));
}

#[test]
fn a_risk_limit_binds_under_its_name() {
    let mandate = "benchmark = { Manuf = 0.5, Money = 0.5 }\n\
        risk_limit = [{ name = 'tracking', risk = 'active', beta = 0.9, max = 0.02 }, { max = 0.9 }]";
    let json = under(mandate, &["--json"]).json();
    let [tracking, slack] = &json["risk_limits"].as_array().unwrap()[..] else { panic!() };
    assert_close(number(&tracking["value"]), 0.02);
    let settings = ["name", "risk", "beta"].map(|key| slack[key].to_string());
    assert_eq!(settings, ["\"risk_limit 2\"", "\"loss\"", "0.95"]);
    assert_close(number(&slack["value"]), number(&json["cvar"]));
    let binding = json["binding"].as_array().unwrap();
    let held = binding.iter().find(|each| each["kind"] == "risk_limit").unwrap();
    assert!(held["name"] == "tracking" && number(&held["price"]) > 0.0);
    under(mandate, &[]).prints(&["tracking", "active CVaR"]);
}

#[test]
fn a_horizon_spreads_the_cost_of_the_side_that_is_traded() {
    let mean = |mandate, horizon| {
        let options = ["--assets", "Utils", "--horizon", horizon, "--json"];
        number(&under(mandate, &options).json()["mean"])
    };
    let free = mean("cost = [0, 0.5e-2]", "1");
    assert_close(mean("cost = [0.004, 0]", "4"), free - 0.001);
    assert_close(mean("holdings.Utils = 1.5\ncosts.Utils = [0, 0.004]", "2"), free - 0.001);
}

#[test]
fn bad_input_names_its_entry() {
    let active: &[&str] = &["--risk", "active"];
    for (mandate, options, words) in [
        ("", active, &["--risk", "--benchmark COLUMN", "[benchmark]"][..]),
        (
            "risk_limit = { name = 't', risk = 'active', max = 1 }",
            &[],
            &["risk_limit.t", "benchmark"],
        ),
        ("benchmark.Hlth = 1", &["--benchmark", "Other"], &["m.toml", "benchmark is given twice"]),
        ("benchmark = 'Other'", &[], &["line 1", "--benchmark Other"]),
        (
            "max_active_weight = 0.1",
            &["--benchmark", "Other"],
            &["max_active_weight", "[benchmark]"],
        ),
        ("", &["--risk", "variance"], &["--risk", "variance", "drawdown"]),
        ("risk = 'active'", &[], &["line 1", "--risk"]),
        ("[[risk_limit]]\nrisk = 'drawdwn'\nmax = 1", &[], &["line 2", "drawdwn", "\"drawdown\""]),
        ("[[risk_limit]]\nname = 'tail'", &[], &["risk_limit.tail", "`max`"]),
        ("[[risk_limit]]\nname = 'tail'\nbeta = 95\nmax = 1", &[], &["risk_limit.tail", "0.95"]),
        ("budget = [1.0, 0.9]", &[], &["m.toml", "budget", "above"]),
        ("cost = [0.1, 0.2, 0.3]", &[], &["cost", "to buy"]),
        ("", &["--horizon", "0"], &["--horizon", "above 0"]),
    ] {
        under(mandate, options).fails_with(words);
    }
}

#[test]
fn slips_are_judged_by_the_series() {
    let warnings = |mandate, options: &[&str]| {
        under(mandate, &[options, &["--json"]].concat()).json()["warnings"].to_string()
    };
    for (mandate, options) in [
        ("max_cvar = 1.2", &["--risk", "drawdown", "--beta", "0"][..]),
        ("risk_limit = { risk = 'drawdown', beta = 1, max = 1.2 }", &[]),
        ("budget = [0.5, inf]\nmax_weight = 0.3\nbenchmark.Hlth = 0.7", &[]),
    ] {
        assert_eq!(warnings(mandate, options), "[]", "{mandate}");
    }
    for (mandate, words) in [
        ("benchmark = { Hlth = 0.6, Utils = 0.3 }", "sum to 0.9 and the budget is 1"),
        ("risk_limit = { risk = 'drawdown', max = 20 }", "write 0.2"),
        ("risk_limit = { name = 'r', max = 1.2 }", "write 0.012"),
        ("risk_limit = { name = 'r', beta = 0.05, max = 0.1 }", "risk_limit.r.beta = 0.95"),
    ] {
        assert!(warnings(mandate, &[]).contains(words), "{mandate}");
    }
}
