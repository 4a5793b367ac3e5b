//! `starr resample`

use crate::harness::{
    Folder, assert_close, fixture, industries, number, on_industries, read, starr, total,
};

#[test]
fn the_record_is_the_same_on_any_number_of_threads() {
    let run = |options: &[&str]| {
        let mut json =
            on_industries("resample", &[&["--samples=20", "--json"], options].concat()).json();
        json["seconds"].take();
        json
    };
    let json = run(&["--threads=1"]);
    assert_eq!(json, run(&["--threads=3"]));
    assert_ne!(json["weights"], run(&["--seed=1"])["weights"]);
    assert_eq!((number(&json["samples"]), number(&json["failed"])), (20.0, 0.0));
    assert_close(total(&json["weights"]), 1.0);
    assert!(number(&json["low"]["Utils"]) < number(&json["high"]["Utils"]));
    assert!(number(&json["held_share"]["Utils"]) > 0.5);
    assert!(number(&json["fitted"]["ratio"]) > number(&json["out_of_sample"]["ratio"]));
    assert_eq!(json["optimum"]["ratio"], on_industries("solve", &["--json"]).json()["ratio"]);
}

#[test]
fn the_average_is_saved_as_weights_beside_a_page() {
    let folder = Folder::new();
    let (out, page) = (folder.path("average.csv"), folder.path("page.html"));
    let options = ["--samples=10", "--block=12", "--out", &out, "--report", &page];
    on_industries("resample", &options).prints(&["out of sample", "in blocks of 12 rows"]);
    starr(&["evaluate", &industries(), "--weights", &out]).prints(&["meet every constraint"]);
    assert!(read(page).contains("<svg"));
}

#[test]
fn what_cannot_be_resampled_is_refused_or_reported() {
    for (option, words) in [
        ("--risk=drawdown", &["--risk", "order of the rows"][..]),
        ("--samples=0", &["--samples"]),
        ("--block=819", &["--block", "819"]),
        ("--seed=-1", &["--seed"]),
    ] {
        on_industries("resample", &[option]).fails_with(words);
    }
    let run = on_industries("resample", &["--samples=3", "--rf=0.5", "--json"]);
    assert_eq!((run.code, &run.json()["status"]), (1, &"no_excess_return".into()));
    assert!(run.json()["weights"].is_null());
}

#[test]
fn solve_points_to_it_when_many_weights_fit_a_thin_tail() {
    let table = fixture("synthetic28.csv");
    let long_short = ["solve", &table, "--objective=min-cvar", "--min-weight=-1"];
    starr(&long_short).prints(&["28 weights were free", "resample"]);
    assert!(!starr(&["solve", &table]).stdout.contains("resample"));
}
