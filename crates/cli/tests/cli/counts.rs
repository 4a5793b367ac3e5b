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

#[test]
fn the_best_so_far_is_saved_only_when_asked_for() {
    let folder = Folder::new();
    let [file, out, trades] = [noise(&folder), folder.write("w.csv", "old"), folder.path("t.csv")];
    let held = folder.write("held.csv", "asset,weight\nA1,1");
    let files = ["--out", &out, "--holdings", &held, "--trades", &trades];
    let solve = |more: &[&str]| starr(&[&["solve", &file], &files[..], &HARD, more].concat());

    let kept = solve(&["--node-limit", "5"]);
    assert!(kept.stderr.contains("--save-on-limit") && read(&out) == "old", "{kept:?}");
    let infeasible = solve(&["--max-weight", "0.01", "--save-on-limit"]);
    assert!(infeasible.code == 1 && read(&out) == "old", "{infeasible:?}");

    let saved = solve(&["--node-limit", "5", "--save-on-limit"]);
    assert_best_so_far(&saved);
    assert!(saved.stderr.contains("not proved optimal") && read(&trades).contains("A1,1"));
    let again = starr(&["evaluate", &file, "--weights", &out, "--json"]);
    assert_eq!(again.json()["weights"], saved.json()["weights"]);
}

#[test]
fn a_whole_backtest_is_saved_with_the_status_of_each_search() {
    let folder = Folder::new();
    let [file, out] = [noise(&folder), folder.write("windows.csv", "old")];
    let plan = ["backtest", &file, "--window", "300", "--step", "50", "--out", &out];
    let backtest = |limit: [&str; 2]| starr(&[&plan[..], &HARD, &limit].concat());
    assert_eq!((backtest(["--time-limit", "0"]).code, read(&out).as_str()), (1, "old"));
    assert_eq!(backtest(["--node-limit", "2"]).code, 1);
    assert_eq!(read(&out).matches(",limit,").count(), 2);
}

#[cfg(unix)]
mod ctrl_c {
    use std::io::{BufRead, BufReader};
    use std::process::{Child, Command, Stdio};
    use std::thread::sleep;
    use std::time::Duration;

    use super::*;

    fn press(child: &Child) {
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    }

    /// A search that has had its first Ctrl-C.
    fn interrupted(folder: &Folder, more: &[&str]) -> Child {
        // A job in the background inherits a signal that is ignored, and the time limit then ends it.
        let mut solve =
            command(&[&["solve", &noise(folder), "--time-limit", "20"], &HARD[..], more].concat());
        let mut child = solve.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
        // The first portfolio takes milliseconds, and the margin is for a busy machine.
        sleep(Duration::from_secs(3));
        press(&child);
        child
    }

    #[test]
    fn the_first_gives_the_best_so_far() {
        assert_best_so_far(&interrupted(&Folder::new(), &[]).wait_with_output().unwrap().into());
    }

    #[test]
    fn the_second_ends_the_process_and_leaves_the_old_file() {
        let folder = Folder::new();
        // Nobody reads this pipe, so the command waits there with its weights drafted.
        let [pipe, out] = [folder.path("pipe"), folder.write("weights.csv", "old")];
        assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let mut child =
            interrupted(&folder, &["--report", &pipe, "--out", &out, "--save-on-limit"]);
        sleep(Duration::from_secs(1));
        assert!(child.try_wait().unwrap().is_none());
        press(&child);

        let mut looks = (0..100).map(|_| {
            sleep(Duration::from_millis(100));
            child.try_wait().unwrap()
        });
        let status = looks.find_map(|status| status);
        child.kill().unwrap();
        child.wait().unwrap();
        // Nothing can be asked of a process that inherited the signal as ignored.
        if !is_ignored() {
            assert_eq!(status.and_then(|status| status.code()), Some(130));
        }
        assert_eq!(read(&out), "old");
    }

    fn is_ignored() -> bool {
        Command::new("sh").args(["-c", "kill -INT $$"]).status().unwrap().success()
    }
}
