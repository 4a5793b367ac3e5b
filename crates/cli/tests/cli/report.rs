//! `--report`, on each command that has it.

use crate::harness::{Folder, industries, read, starr};

/// Each command, with the number of charts on its page.
const COMMANDS: [(&[&str], usize); 4] = [
    (&["solve"], 3),
    (&["frontier"], 2),
    (&["backtest", "--window", "30", "--step", "5"], 3),
    (&["study"], 3),
];

/// The exit code and the page, which must be whole and need nothing else.
fn report(command: &[&str], file: &str, options: &[&str]) -> (i32, String) {
    let folder = Folder::new();
    let path = folder.path("page.html");
    let run = starr(&[command, &[file, "--report", &path], options].concat());
    assert!(run.code < 2, "{run:?}");
    let page = read(&path);
    assert!(page.starts_with("<!DOCTYPE html>") && page.ends_with("</html>\n"));
    for unwanted in ["http:", "https:", "<script", "<link", "<img", "url(", "NaN"] {
        assert!(!page.contains(unwanted), "{command:?} wrote {unwanted}");
    }
    (run.code, page)
}

/// The industries' returns in `unit`, with as many columns as there are names.
fn renamed(folder: &Folder, names: &[&str], unit: f64) -> String {
    let row = |line: &str| {
        let cells = line.split(',').skip(1).take(names.len());
        cells
            .map(|cell| (unit * cell.parse::<f64>().unwrap()).to_string())
            .collect::<Vec<_>>()
            .join(",")
    };
    let rows: Vec<_> = read(industries()).lines().skip(1).take(120).map(row).collect();
    folder.write("returns.csv", format!("{}\n{}\n", names.join(","), rows.join("\n")))
}

#[test]
fn each_page_has_its_charts() {
    for (command, charts) in COMMANDS {
        let (code, page) = report(command, &industries(), &[]);
        assert_eq!((code, page.matches("role=\"img\"").count()), (0, charts), "{command:?}");
        assert!(page.contains("Utils") && page.contains("industries12.csv"));
    }
}

#[test]
fn names_stay_text() {
    let folder = Folder::new();
    let file = renamed(&folder, &["<b>bold</b>", "R&D"], 1.0);
    for (command, _) in COMMANDS {
        let (_, page) = report(command, &file, &["--max-weight", "0.6"]);
        assert!(page.contains("&lt;b&gt;bold") && page.contains("R&amp;D"), "{command:?}");
        assert!(!page.contains("<b>") && !page.contains("R&D"), "{command:?}");
    }
}

#[test]
fn one_asset_is_drawn_in_any_unit() {
    for unit in [1.0, 1e-9, 1e9] {
        let folder = Folder::new();
        let file = renamed(&folder, &["Only"], unit);
        for (command, _) in COMMANDS {
            let (code, page) = report(command, &file, &["--returns"]);
            assert!(
                code == 0 && page.contains("<svg") && page.contains("Only"),
                "{command:?} in {unit}"
            );
        }
    }
}

#[test]
fn given_weights_get_a_page_with_their_breaches() {
    let folder = Folder::new();
    let weights = folder.write("weights.csv", "Utils,0.7\nHlth,0.3\n");
    let command = ["evaluate", "--weights", &weights];
    let (code, page) = report(&command, &industries(), &["--max-weight", "0.5"]);
    assert_eq!((code, page.matches("role=\"img\"").count()), (0, 3));
    assert!(page.contains("<td>Utils ≤ 0.5</td><td>0.70000</td>"));
}

#[test]
fn a_scenario_that_cannot_happen_is_left_out_of_the_histogram() {
    let folder = Folder::new();
    let mandate = folder.write("mandate.toml", "budget = 2");
    let histogram = |last_row: &str| {
        let table = format!("A,p\n0.05,1\n-0.02,1\n0.01,1\n-0.01,1\n{last_row}");
        let options = ["--probabilities", "p", "--beta", "0.5", "--mandate", &mandate];
        let (_, page) = report(
            &["solve", "--objective", "max-return"],
            &folder.write("returns.csv", table),
            &options,
        );
        let (_, chart) = page.split_once("<figcaption>Losses").unwrap();
        chart.split_once("</svg>").unwrap().0.to_owned()
    };
    assert_eq!(histogram("").matches("<polygon").count(), 4);
    assert_eq!(histogram("-1e308,0\n"), histogram(""));
}

#[test]
fn a_page_without_an_optimum_gives_the_status() {
    for (command, _) in COMMANDS {
        for (options, status) in
            [(["--max-weight", "0.01"], "infeasible"), (["--time-limit", "0"], "limit")]
        {
            let (code, page) = report(command, &industries(), &options);
            assert!(code == 1 && page.contains(status), "{command:?} {options:?}");
        }
    }
}

#[test]
fn a_failed_run_leaves_the_old_page() {
    let folder = Folder::new();
    let path = folder.write("page.html", "old");
    for (command, _) in COMMANDS {
        starr(&[command, &[&industries(), "--report", &path, "--beta", "2"]].concat())
            .fails_with(&["--beta"]);
        assert_eq!(read(&path), "old");
        starr(&[command, &[&industries(), "--report", &folder.path("absent/page.html")]].concat())
            .fails_with(&["--report"]);
    }
}
