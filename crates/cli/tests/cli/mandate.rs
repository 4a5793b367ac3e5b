//! The mandate file.

use crate::harness::{Folder, Run, assert_close, fixture, number, on_industries, read, starr};

fn solve(mandate: impl AsRef<[u8]>, options: &[&str]) -> Run {
    let folder = Folder::new();
    on_industries(
        "solve",
        &[&["--json", "--mandate", &folder.write("mandate.toml", mandate)], options].concat(),
    )
}

#[test]
fn the_version_1_file_still_opens() {
    let answer =
        on_industries("solve", &["--json", "--mandate", &fixture("mandate-v1.toml")]).json();
    assert_close(number(&answer["ratio"]), 0.1409631828692138); // by HiGHS
}

#[test]
fn spelling_and_encoding_do_not_matter() {
    let clean = "budget = 1.0\nmax_weight = 0.3\n[bounds]\nUtils = [0.0, 0.1]\n[[limit]]\nassets = [\"Hlth\"]\nmax = 0.1\n";
    let loose = "# café\nBudget = 1\nMAX-weight\u{a0}= 0.3\n[Bounds]\n\" utils \" = [0, 0.1]\n[limit]\nAssets = [\"HLTH \"]\nMax = 0.1\n";
    let utf16 = format!("\u{feff}{}", loose.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let windows_1252 = loose.chars().map(|character| character as u8).collect();
    let marked_with_old_line_ends = format!("\u{feff}{}", loose.replace('\n', "\r")).into_bytes();

    let wanted = solve(clean, &[]).json()["weights"].take();
    assert_eq!([&wanted["Utils"], &wanted["Hlth"]], [0.1, 0.1]);
    for bytes in [loose.into(), utf16, windows_1252, marked_with_old_line_ends] {
        assert_eq!(solve(bytes, &[]).json()["weights"], wanted);
    }
}

#[test]
fn tickers_with_dots_or_digits_need_no_quotes() {
    let folder = Folder::new();
    let returns = folder.write(
        "returns.csv",
        "BRK.B,BRK.A,7203,X\n0.05,0.04,-0.01,0\n-0.04,-0.02,0.02,-0.01\n0.01,0,-0.02,0.03\n",
    );
    let mandate = "[bounds]\nBRK.B = [0.2, 0.2]\nBRK.A = [0.1, 0.1]\n[[limit]]\nassets = [7203]\nmin = 0.3\nmax = 0.3";
    let mandate = folder.write("mandate.toml", mandate);
    let answer =
        starr(&["solve", &returns, "--mandate", &mandate, "--objective", "min-cvar", "--json"])
            .json();
    for (name, weight) in [("BRK.B", 0.2), ("BRK.A", 0.1), ("7203", 0.3)] {
        assert_close(number(&answer["weights"][name]), weight);
    }
}

#[test]
fn thousands_of_names_may_be_in_another_case() {
    let names: Vec<String> = (0..20_000).map(|asset| format!("S{asset}")).collect();
    let row = |cell| vec![cell; names.len()].join(",");
    let folder = Folder::new();
    let table = format!("{}\n{}\n{}\n", names.join(","), row("0.02"), row("-0.01"));
    let costs: String = (0..names.len()).map(|asset| format!("s{asset} = {asset}e-7\n")).collect();
    let answer = starr(&[
        "evaluate",
        &folder.write("returns.csv", table),
        "--mandate",
        &folder.write("mandate.toml", format!("[costs]\n{costs}")),
        "--weights",
        &folder.write("weights.csv", "s19000,1"),
        "--json",
    ]);
    assert_close(number(&answer.json()["mean"]), 0.005 - 0.0019);
}

#[test]
fn an_option_overrides_its_key_but_not_an_assets_own_bounds() {
    assert_close(
        number(&solve("max_weight = 0.01", &["--max-weight", "0.15"]).json()["ratio"]),
        0.13801516887976215,
    );
    assert_eq!(
        solve("bounds.Utils = [0.5, 0.5]", &["--max-weight", "0.15"]).json()["weights"]["Utils"],
        0.5
    );
}

#[test]
fn a_conflict_is_told_in_the_users_names() {
    let mandate = "[[limit]]\nname = 'staples'\nassets = ['NoDur']\nmin = 0.6\n[[limit]]\nassets = ['Enrgy']\nmin = 0.6";
    let answer = solve(mandate, &[]).json();
    let message = answer["message"].as_str().unwrap();
    assert!(
        ["staples ≥ 0.6", "limit 2 ≥ 0.6", "budget = 1"].iter().all(|part| message.contains(part)),
        "{message}"
    );
}

#[test]
fn a_fault_names_the_file_the_entry_and_the_way_out() {
    let cases: &[(&str, &[&str])] = &[
        ("budget = 1\nmax_wieght = 0.2", &["line 2", "max_wieght", "`max_weight`"]),
        ("zzz = 1", &["zzz", "max_turnover"]),
        ("beta = 0.9", &["--beta"]),
        ("budget = 1\nBudget = 2", &["line 2", "twice"]),
        ("budget = nan", &["budget", "nan"]),
        ("budget = inf", &["budget"]),
        ("cost = '0.1'", &["cost", "without quotes"]),
        ("cost = -0.1", &["cost"]),
        ("max_weight = 5%", &["line 1", "0.05"]),
        ("max_weight = 0,2", &["line 1", "0.05"]),
        ("min_weight = 0.3\nmax_weight = 0.2", &["min_weight", "max_weight"]),
        ("holdings = [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]", &["holdings", "table"]),
        ("costs = 0.1", &["costs", "table"]),
        ("[costs]\nHlth = -1", &["costs.Hlth"]),
        ("[bounds]\nUtlis = [0, 1]", &["line 2", "bounds.Utlis", "Utils"]),
        ("[bounds]\nUtils = [0.5, 0.1]", &["bounds.Utils"]),
        ("[bounds]\nUtils = [0.5]", &["bounds.Utils", "[0.01, 0.10]"]),
        ("[bounds]\nUtils = {min = 0}", &["bounds.Utils", "[0.01, 0.10]"]),
        ("[holdings]\nUtils = 0.5\nUTILS = 0.5", &["line 3", "twice"]),
        ("[holdings]\nUtils = 1\nmax_turnover = 0.1", &["line 3", "top of the file"]),
        ("[holdings]\nReal Estate = 1", &["line 2", "double quotes"]),
        ("[expected_returns]\nHlth = inf", &["expected_returns.Hlth"]),
        ("[[limits]]\nassets = ['Hlth']", &["`limit`"]),
        ("[[limit]]\nname = 'care'\nassets = ['Helth']\nmax = 1", &["line 3", "care", "Hlth"]),
        ("[[limit]]\nname = 'care'\nassets = ['Hlth']\nmin = 0.5\nmax = 0.1", &["care"]),
        ("[[limit]]\nname = 'care'\nassets = ['Hlth', 'hlth']\nmax = 1", &["care", "twice"]),
        ("[[limit]]\nassets = ['Hlth']\nmaximum = 1", &["line 3", "`max`"]),
        ("[[limit]]\nassets = ['Hlth']", &["limit 1", "`min`"]),
        ("[[limit]]\nmax = 1", &["limit 1", "`assets`"]),
        (
            "[[limit]]\nassets = ['Hlth']\ncoefficients = {Hlth = 1}\nmax = 1",
            &["limit 1", "keep one"],
        ),
    ];
    for (mandate, words) in cases {
        let run = solve(mandate, &[]);
        run.fails_with(&[words, &["mandate.toml"][..]].concat());
        assert_eq!(run.stderr.lines().count(), 1, "{run:?}");
    }
    on_industries("solve", &["--mandate", "absent.toml"]).fails_with(&["absent.toml"]);
}

#[test]
fn a_clash_of_a_key_with_an_option_names_each_as_it_was_typed() {
    solve("min_weight = 0.3", &["--max-weight", "0.2"]).fails_with(&[
        "mandate.toml",
        "min_weight",
        "--max-weight",
    ]);
    solve("max_weight = 0.2", &["--min-weight", "0.3"]).fails_with(&[
        "mandate.toml",
        "max_weight",
        "--min-weight",
    ]);
}

#[test]
fn a_mangled_file_is_solved_or_refused() {
    let pieces = [
        "", "\n", "[", "]", "{", "\"", "'", ".", "=", "-", "é", "\u{3000}", "e308", "inf", "0x",
        "9",
    ];
    let whole = read(fixture("mandate-v1.toml"));
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let mut text = whole.clone();
        let at = random.usize(..text.len() - 4);
        text.replace_range(at..at + random.usize(..4), random.choice(pieces).unwrap());
        let run = solve(&text, &[]);
        match run.code {
            0 | 1 => assert!(run.json()["status"].is_string()),
            _ => run.fails_with(&["mandate.toml"]),
        }
    }
}
