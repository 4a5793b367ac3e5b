//! `starr frontier`

use serde_json::Value;

use crate::harness::{Folder, assert_close, number, on_industries, read, total};

const BEST_RATIO: f64 = 0.144585179703445;

fn column(answer: &Value, field: &str) -> Vec<f64> {
    answer["points"].as_array().unwrap().iter().map(|point| number(&point[field])).collect()
}

#[test]
fn points_run_evenly_from_least_cvar_to_largest_mean() {
    let answer = on_industries("frontier", &["--points", "5", "--json"]).json();
    let largest_mean = on_industries("solve", &["--objective", "max-return", "--json"]).json();
    let means = column(&answer, "mean");
    assert_eq!(means.len(), 5);
    assert_close(column(&answer, "cvar")[0], 0.06929942702156228);
    assert_close(means[4], number(&largest_mean["mean"]));
    assert_close(means[1], means[0] + (means[4] - means[0]) / 4.0);
    assert_close(number(&answer["best"]["ratio"]), BEST_RATIO);
    for point in answer["points"].as_array().unwrap() {
        assert_close(total(&point["weights"]), 1.0);
        assert!(["var", "ratio", "pivots"].iter().all(|field| point[field].is_number()), "{point}");
    }
}

#[test]
fn the_best_ratio_is_one_of_the_corners() {
    let answer = on_industries("frontier", &["--corners", "--json"]).json();
    assert_close(column(&answer, "ratio").into_iter().fold(0.0, f64::max), BEST_RATIO);
}

#[test]
fn text_marks_the_best_ratio_once_on_a_corner_or_between_points() {
    for (option, on_a_point) in [("--points=3", false), ("--corners", true)] {
        let run = on_industries("frontier", &[option]);
        let marked: Vec<_> =
            run.stdout.lines().filter(|line| line.ends_with("<- best ratio")).collect();
        assert!(matches!(marked[..], [line] if line.contains("0.14459")), "{}", run.stdout);
        assert_eq!(!marked[0].starts_with(' '), on_a_point);
    }
}

#[test]
fn the_frontier_stands_without_a_best_ratio() {
    let options = ["--points", "2", "--rf", "0.02", "--json"];
    let answer = on_industries("frontier", &options).json();
    assert!(answer["best"].is_null() && column(&answer, "mean").len() == 2);
    on_industries("frontier", &options[..4]).prints(&["no portfolio has the best ratio"]);
}

#[test]
fn the_saved_table_has_each_points_weights() {
    let folder = Folder::new();
    let path = folder.path("frontier.csv");
    let answer = on_industries("frontier", &["--points", "3", "--out", &path, "--json"]).json();
    let table = read(&path);
    let rows: Vec<Vec<_>> = table.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(rows[0][..7], ["point", "best", "mean", "var", "cvar", "ratio", "NoDur"]);
    assert_eq!((rows.len(), table.matches(",true,").count()), (5, 1));
    for (name, cell) in rows[0].iter().zip(&rows[1]).skip(6) {
        assert_close(cell.parse().unwrap(), number(&answer["points"][0]["weights"][name]));
    }
}

#[test]
fn bad_requests_and_impossible_mandates() {
    for points in ["1", "0", "-3", "2.5", "99999999999999"] {
        on_industries("frontier", &["--points", points]).fails_with(&["--points"]);
    }
    on_industries("frontier", &["--points", "5", "--corners"])
        .fails_with(&["--points", "--corners"]);

    let run = on_industries("frontier", &["--max-weight", "0.05", "--json"]);
    assert_eq!((run.code, run.json()["status"].as_str()), (1, Some("infeasible")));
    assert!(column(&run.json(), "mean").is_empty());
}
