//! Rows of numbers under a table: statistics go, and scenarios never go unasked.

use crate::common::*;
use crate::market::*;

const STRESS: &str = "Credit crunch,-0.05,-0.09,-0.07\nPandemic,-0.08,-0.06,-0.05\n";
const STRESS_VALUES: [f64; 6] = [-0.05, -0.09, -0.07, -0.08, -0.06, -0.05];

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn deviation(values: &[f64]) -> f64 {
    let squares: f64 = values.iter().map(|value| (value - mean(values)).powi(2)).sum();
    (squares / (values.len() - 1) as f64).sqrt()
}

fn least(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::INFINITY, f64::min)
}

/// A row of one statistic of the market's unrounded returns.
fn statistic(label: &str, formula: impl Fn(&[f64]) -> f64) -> String {
    let market = Market::usual();
    let cells =
        (0..3).map(|asset| format!("{:.5}", formula(&market.returns(&[asset], market.days()))));
    format!("{label},{}\n", joined(cells))
}

/// The same returns under each kind of label.
fn tables() -> [String; 4] {
    let market = Market::usual();
    [
        market.dated_returns_csv(),
        market.returns_csv("year,Alder,Birch,Cedar", |row| (1960 + row).to_string()),
        market.returns_csv("scenario,Alder,Birch,Cedar", |row| (row + 1).to_string()),
        market.returns_csv("name,Alder,Birch,Cedar", |row| format!("s{row}")),
    ]
}

#[test]
fn statistics_that_the_columns_bear_out_are_skipped() {
    let percent = statistic("Mean", |values| 100.0 * mean(values))
        .replace('\n', "%\n")
        .replace(',', "%,")
        .replacen('%', "", 1);
    let footers = [
        statistic("Average", mean),
        percent,
        statistic("Total", |values| values.iter().sum()),
        statistic("Cumulative return", |values| {
            values.iter().map(|r| 1.0 + r).product::<f64>() - 1.0
        }),
        statistic("Annualised volatility", |values| deviation(values) * 252_f64.sqrt()),
        statistic("Sharpe ratio", |values| mean(values) / deviation(values)),
        "\nSummary\n".to_owned() + &statistic("Mittelwert", mean) + &statistic("Min", least),
        statistic("Mean", mean)
            + &statistic("Std. dev.", deviation)
            + "Max drawdown,-0.2,-0.1,-0.3\nSource: a bank\n",
        "count,60,60,60\n".to_owned() + &statistic("mean", mean),
    ];
    for table in tables() {
        for footer in &footers {
            let found = read(table.clone() + footer, "");
            assert_clean(&found, &NAMES, &Market::usual().rounded_returns());
            assert!(!found.summary.percent);
        }
    }
}

#[test]
fn a_statistic_in_another_language_is_skipped_with_a_warning() {
    for table in tables() {
        for label in ["Średnia", "Gennemsnit", "평균"] {
            let found = read(table.clone() + &statistic(label, mean), "");
            assert_holds(&found, &NAMES, &Market::usual().rounded_returns());
            assert_mentions(warnings(&found), &[label, "--footer-rows 0"]);
        }
    }
}

#[test]
fn a_total_is_skipped_where_no_column_has_labels() {
    for footer in ["Total,0.04,0.02", "0.04,0.02,Total", "Total,0.02"] {
        let text = format!("A,B\n0.01,-0.02\n0.03,0.04\n{footer}\n");
        assert_clean(&read(text, ""), &["A", "B"], &[0.01, -0.02, 0.03, 0.04]);
    }
}

#[test]
fn scenarios_under_a_history_are_kept_or_skipped_as_the_user_says() {
    let history = Market::usual().rounded_returns();
    let everything = [&history[..], &STRESS_VALUES].concat();
    for table in &tables()[..2] {
        for stress in [
            STRESS.to_owned(),
            format!("\n{STRESS}"),
            format!("\nStress tests\n{STRESS}Source: a bank\n"),
            STRESS.replace("Credit crunch", "2008 crisis").replace("Pandemic", "COVID-19"),
            STRESS.replace("Credit crunch", "Volatility").replace("Pandemic", "Average"),
            STRESS.replace("Credit crunch", "リーマン").replace("Pandemic", ""),
        ] {
            if stress.contains("tests") && table.starts_with("year") {
                assert_refused(table.clone() + &stress, "", &["Stress tests"]);
                continue;
            }
            let text = table.clone() + &stress;
            assert_refused(&text, "", &["--footer-rows 0", "--footer-rows 2"]);
            assert_clean(&read_as_advised(&text, "", "footer_rows"), &NAMES, &everything);
            assert_clean(&read(&text, "--footer-rows 2"), &NAMES, &history);
        }
        let above_a_mean = table.clone() + STRESS + &statistic("Average", mean);
        assert_clean(&read_as_advised(above_a_mean, "", "footer_rows"), &NAMES, &everything);
        assert_refused(table.clone() + &statistic("Worst case", least), "", &["Worst case"]);
        assert_refused(table.clone() + "Oil shock,-0.2,,\n", "", &["Oil shock"]);
    }
    for table in &tables()[2..] {
        assert_clean(&read(table.clone() + STRESS, ""), &NAMES, &everything);
    }
}

#[test]
fn named_scenarios_stay_last_and_within_any_range() {
    let text = "date,A\n2020-03,0.03\n2020-02,-0.02\n2020-01,0.01\nCrash,-0.5\n";
    let table = read(text, "--footer-rows 0 --from 2020-02");
    assert_clean(&table, &["A"], &[-0.02, 0.03, -0.5]);
    assert_eq!(labels(&table), ["2020-02", "2020-03", "Crash"]);
    assert_eq!(table.summary.last_date.as_deref(), Some("2020-03"));
    assert_refused(
        "date,A\n2020-01,5\n2020-02,6\nCrash,2.5\n",
        "--prices --footer-rows 0",
        &["Crash", "no date"],
    );
    assert_refused(text, "--footer-rows 4", &["leaves nothing"]);
    assert_refused(format!("{text}\nYearly\nyear,B\n2020,0.1\n"), "", &["Crash"]);
}

#[test]
fn a_scenario_may_be_called_average() {
    let values = [0.1, 0.02, -0.08, 0.01, -0.2, -0.03, 0.3, 0.06];
    let text = |names: [&str; 4]| {
        lines("name,A,B", 0..4, |row| format!("{},{}", names[row], joined(&values[2 * row..][..2])))
    };
    let last = read(text(["Good", "Bad", "Crash", "Average"]), "");
    assert_holds(&last, &["A", "B"], &values);
    assert_mentions(warnings(&last), &["Average", "--footer-rows 1"]);
    assert_clean(&read(text(["Good", "Average", "Crash", "Boom"]), ""), &["A", "B"], &values);
    assert_clean(&read("name,A\nUp,0.1\nDown,-0.3\nBase,-0.1\n", ""), &["A"], &[0.1, -0.3, -0.1]);
    assert_refused(
        "name,A\na,0.11\nb,-0.32\nc,0.04\nSubtotal,-0.17\nd,0.2\n",
        "",
        &["Subtotal", "more rows follow"],
    );
}

#[test]
fn a_scenario_elsewhere_is_never_lost_in_silence() {
    let table = Market::usual().dated_returns_csv();
    let on_top = table.replacen('\n', &format!("\n{STRESS}"), 1);
    assert_refused(on_top, "", &["row 3", "move it below the dated rows"]);
    let own_header = read(format!("{table}\nname,Alder,Birch,Cedar\n{STRESS}"), "");
    assert_mentions(warnings(&own_header), &["Credit crunch", "not read"]);
    assert_refused("date,A,B\n2020-01,5,-3\n2020-02,-4,2\nCase: boom,20,30\n", "", &["Case: boom"]);
    let long = "date,ticker,ret\n2020-01,A,0.1\n2020-01,B,0.2\n2020-02,A,0\n2020-02,B,0\nCrash,A,-0.3\nCrash,B,-0.4\n";
    assert_clean(
        &read_as_advised(long, "", "footer_rows"),
        &["A", "B"],
        &[0.1, 0.2, 0.0, 0.0, -0.3, -0.4],
    );
}
