//! Files as people save them give the portfolio of their clean twin, and say what was read.

use std::fs::File;

use serde_json::{Value, json};

use crate::harness::{
    Folder, Run, assert_close, command, industries, number, on_industries, read, starr,
};

#[track_caller]
fn assert_same_portfolio(run: &Run, clean: &Run) {
    assert_eq!(run.code, 0, "{run:?}");
    let (found, wanted) = (run.json(), clean.json());
    assert_eq!(found["scenarios"], wanted["scenarios"]);
    assert_close(number(&found["ratio"]), number(&wanted["ratio"]));
    for (name, weight) in wanted["weights"].as_object().unwrap() {
        assert_close(number(&found["weights"][name]), number(weight));
    }
}

/// The twelve industries as their names, and each month with its returns.
fn months() -> (String, Vec<(String, Vec<f64>)>) {
    let text = read(industries());
    let mut lines = text.lines().map(|line| line.split_once(',').unwrap());
    let names = lines.next().unwrap().1.into();
    let returns = |cells: &str| cells.split(',').map(|cell| cell.parse().unwrap()).collect();
    (names, lines.map(|(month, cells)| (month.into(), returns(cells))).collect())
}

#[test]
fn a_data_library_download_gives_the_clean_portfolio_and_an_account_of_itself() {
    let (names, months) = months();
    let mut text = format!("Missing data are -99.99.\r\n\r\n  Monthly\r\n,{names},Late\r\n");
    for (month, returns) in &months {
        let cells: Vec<_> = returns.iter().map(|value| format!("{:7.2}", 100.0 * value)).collect();
        text += &format!("{},{}, -99.99\r\n", month.replace('-', ""), cells.join(","));
    }
    text += "\r\n  Annual\r\n,NoDur\r\n1949,  -3.50\r\n\r\nCopyright 2017\r\n";
    let folder = Folder::new();
    let file = folder.write("library.CSV", text);
    let range = ["--from", "1995-01", "--to", "2003", "--json"];
    let solve =
        |options: &[&str]| starr(&[&["solve", &file, "--percent"], options, &range].concat());

    solve(&[]).fails_with(&[&file, "\"Late\"", "1995-01", "--missing drop-assets keeps 12 of 13"]);
    let run = solve(&["--missing", "drop-assets"]);
    assert_same_portfolio(&run, &on_industries("solve", &range));
    assert_eq!(run.stderr.lines().count(), 1, "{run:?}");
    assert!(run.stderr.contains("108 scenarios of 12 assets"), "{run:?}");
    let account = json!({
        "file": file, "format": "text", "encoding": "UTF-8", "sheet": Value::Null, "table": 1, "tables": 2,
        "scenarios": 108, "assets": 12, "first_date": "1995-01", "last_date": "2003-12",
        "prices": false, "percent": true, "dropped_rows": 0, "dropped_assets": ["Late"],
        "notes": ["-99.99 read as missing"], "warnings": [],
    });
    assert_eq!(run.json()["input"], account);
}

#[test]
fn european_prices_newest_first_give_the_clean_portfolio() {
    let (names, months) = months();
    let mut prices = [100.0; 12];
    let mut lines = vec![format!("28.12.1948{}", ";100".repeat(12))];
    for (month, returns) in &months {
        prices.iter_mut().zip(returns).for_each(|(price, value)| *price *= 1.0 + value);
        let cells: Vec<_> =
            prices.iter().map(|price| format!("{price} €").replace('.', ",")).collect();
        lines.push(format!("28.{}.{};{}", &month[5..], &month[..4], cells.join(";")));
    }
    lines.push(format!("Datum;{}", names.replace(',', ";")));
    lines.reverse();
    let folder = Folder::new();
    let file = folder.write("Kurse.csv", encoding_rs::WINDOWS_1252.encode(&lines.join("\r\n")).0);

    starr(&["solve", &file]).fails_with(&["--prices", "--returns"]);
    let run = starr(&["solve", &file, "--prices", "--json"]);
    assert_same_portfolio(&run, &on_industries("solve", &["--json"]));
}

#[test]
fn a_table_is_read_from_standard_input() {
    let piped =
        command(&["solve", "-", "--json"]).stdin(File::open(industries()).unwrap()).output();
    assert_same_portfolio(&piped.unwrap().into(), &on_industries("solve", &["--json"]));
    starr(&["solve", "-"]).fails_with(&["standard input", "is empty"]);
}

#[test]
fn a_bad_file_is_named_with_its_row_and_column() {
    let folder = Folder::new();
    for (contents, words) in [
        (&b"A,B\n0.1,-0.2\n0.1,NaN\n"[..], ["row 3", "\"B\""]),
        (b"A,B\n0.1,-0.2\ninf,0.2\n", ["row 3", "\"A\""]),
        (b"A,B\n0.1,-0.2\n0.1\n0.1,0.2\n", ["row 3", "1 cell"]),
        (b"\x93NUMPY\x01\0\x76\0{'descr'", ["truncated", "save it again"]),
    ] {
        let file = folder.write("returns", contents);
        starr(&["solve", &file]).fails_with(&[&file, words[0], words[1]]);
    }
    starr(&["solve", &folder.path("absent.csv")]).fails_with(&["absent.csv", "cannot be read"]);
    starr(&["solve", &folder.path("")]).fails_with(&["folder"]);
}

#[test]
fn a_warning_reaches_standard_error_and_the_json() {
    let run = on_industries("solve", &["--rf", "0.03", "--json"]);
    let answer = run.json();
    let warning = answer["input"]["warnings"][0].as_str().unwrap();
    assert!(warning.contains("annual") && run.stderr.contains(warning), "{run:?}");
}

#[test]
fn a_folder_or_several_files_give_the_portfolio_of_one_table() {
    let (names, months) = months();
    let folder = Folder::new();
    let mut files = Vec::new();
    for (asset, name) in names.split(',').enumerate() {
        let rows =
            months.iter().map(|(month, returns)| format!("{month},{}\n", returns[asset].ln_1p()));
        files.push(
            folder.write(&format!("{name}.csv"), format!("date,r\n{}", rows.collect::<String>())),
        );
    }
    let clean = on_industries("solve", &["--json"]);
    let whole = folder.path("");
    assert_same_portfolio(&starr(&["solve", &whole, "--log-returns", "--json"]), &clean);
    let words: Vec<&str> = ["solve", "--log-returns", "--json"]
        .into_iter()
        .chain(files.iter().map(String::as_str))
        .collect();
    let run = starr(&words);
    assert_same_portfolio(&run, &clean);
    assert_eq!(run.json()["input"]["files"], json!(files));

    let before = read(&files[0]);
    starr(&["solve", &whole, "--out", &files[0]]).fails_with(&["--out"]);
    assert_eq!(read(&files[0]), before);
}

#[test]
fn each_override_of_a_guess_reaches_the_reader() {
    let folder = Folder::new();
    for (text, options, shape) in [
        ("date,A\n2020-01,0.1\n2020-02,-0.1\nCrash,-0.3\n", &["--footer-rows", "0"][..], [3, 1]),
        ("name,Mar-25,Jun-25\na,0.1,0.2\nb,-0.1,0\nc,0,-0.1\n", &["--assets-in-columns"], [3, 2]),
        ("date,k,r\n2020-01,1,0.1\n2020-01,2,-0.1\n", &["--symbol-column", "k"], [1, 2]),
        ("A\n1.1\n0.8\n1.05\n", &["--gross-returns"], [3, 1]),
        ("A,B\n0.1,C\n-0.1,0.1\n", &["--missing-codes", "C", "--missing", "drop-rows"], [1, 2]),
    ] {
        let file = folder.write("table.csv", text);
        let plain = ["solve", &file, "--objective", "min-cvar", "--json"];
        starr(&plain).fails_with(&[options[0]]);
        let answer = starr(&[&plain, options].concat()).json();
        assert_eq!([&answer["scenarios"], &answer["assets"]], shape);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_pipe_that_outgrows_memory_is_an_error() {
    let script = "ulimit -v 400000 && yes 0.1,-0.2 | \"$0\" solve -";
    let mut shell = std::process::Command::new("sh");
    let run: Run = shell.args(["-c", script, env!("CARGO_BIN_EXE_starr")]).output().unwrap().into();
    run.fails_with(&["memory"]);
}
