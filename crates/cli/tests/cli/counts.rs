//! Counts and least positions, and searches that are cut short.

use serde_json::Value;

use crate::harness::*;

fn held(json: &Value) -> Vec<(&str, f64)> {
    let weights = json["weights"].as_object().unwrap().iter();
    weights.map(|(name, weight)| (name.as_str(), number(weight))).filter(|it| it.1 != 0.0).collect()
}

/// Independent assets that are all alike, among which no search could finish.
fn noise(folder: &Folder) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let mut row = |_| {
        let cells: Vec<_> =
            (0..80).map(|_| format!("{:.4}\t", 0.1 * random.f64() - 0.049)).collect();
        cells.concat().trim_end().to_owned() + "\n"
    };
    folder.write("noise.txt", (0..400).map(&mut row).collect::<String>())
}

const HARD: [&str; 5] = ["--objective", "min-cvar", "--max-assets", "15", "--json"];

#[track_caller]
fn assert_best_so_far(run: &Run) {
    let json = run.json();
    assert_eq!((run.code, &json["status"]), (1, &"limit".into()), "{run:?}");
    assert!(held(&json).len() <= 15);
    assert_close(total(&json["weights"]), 1.0);
    assert!(number(&json["search"]["bound"]) < number(&json["cvar"]));
    assert!(number(&json["certificate"]["gap"]) > 0.0);
}

#[test]
fn one_asset_is_the_best_of_each_alone() {
    let ratio = |options: &[&str]| {
        number(&on_industries("solve", &[options, &["--json"]].concat()).json()["ratio"])
    };
    let table = read(industries());
    let names = table.lines().next().unwrap().split(',').skip(1);
    let best = names.map(|name| ratio(&["--assets", name])).fold(0.0, f64::max);
    assert_close(ratio(&["--max-assets", "1"]), best);
    assert_close(ratio(&["--max-assets", "inf"]), ratio(&[]));
    on_industries("solve", &["--max-assets", "1"]).prints(&["1 of 12 assets", "node"]);
}

#[test]
fn a_group_has_its_own_count_and_no_position_is_tiny() {
    let folder = Folder::new();
    let mandate =
        "min_position = 0.15\n[[limit]]\nassets = ['NoDur', 'Utils', 'Hlth']\nmax_assets = 1";
    let options = ["--mandate", &folder.write("m.toml", mandate), "--json"];
    let json = on_industries("solve", &options).json();
    let held = held(&json);
    assert_eq!(held.iter().filter(|it| mandate.contains(it.0)).count(), 1, "{held:?}");
    assert!(held.iter().all(|it| it.1 >= 0.15) && number(&json["search"]["nodes"]) >= 1.0);
    assert_eq!(on_industries("solve", &["--json"]).json()["search"], Value::Null);
}

#[test]
fn a_count_is_whole_and_not_negative() {
    let folder = Folder::new();
    for count in ["-1", "2.5", "'3'"] {
        on_industries("solve", &["--max-assets", count]).fails_with(&["--max-assets", "whole"]);
        for key in ["max_assets", "limit.assets = ['Hlth']\nlimit.max_assets"] {
            let mandate = folder.write("m.toml", format!("{key} = {count}"));
            on_industries("solve", &["--mandate", &mandate]).fails_with(&["max_assets", "whole"]);
        }
    }
    on_industries("solve", &["--min-position", "-0.1"]).fails_with(&["--min-position"]);
}

#[test]
fn a_node_limit_gives_the_best_so_far() {
    let folder = Folder::new();
    let file = noise(&folder);
    assert_best_so_far(&starr(&[&["solve", &file, "--node-limit", "30"], &HARD[..]].concat()));
}

#[cfg(unix)]
#[test]
fn so_does_ctrl_c() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let folder = Folder::new();
    // A job in the background inherits a signal that is ignored, and the time limit then ends it.
    let mut solve =
        command(&[&["solve", &noise(&folder), "--time-limit", "20"], &HARD[..]].concat());
    let mut child = solve.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut stderr = BufReader::new(child.stderr.take().unwrap());
    stderr.read_line(&mut String::new()).unwrap();
    // The first portfolio takes milliseconds, and the margin is for a busy machine.
    std::thread::sleep(std::time::Duration::from_secs(3));
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert_best_so_far(&child.wait_with_output().unwrap().into());
}
