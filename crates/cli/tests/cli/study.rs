//! `starr study`

use crate::harness::{Folder, assert_close, number, on_industries, read};

#[test]
fn every_beta_and_z0_is_run_and_reaches_the_ratio_of_solve() {
    let answer =
        on_industries("study", &["--beta", "0.99,0.9", "--z0", "0", "--z0", "2", "--json"]).json();
    let studies = answer["studies"].as_array().unwrap();
    let cases: Vec<_> =
        studies.iter().map(|study| (number(&study["beta"]), number(&study["z0"]))).collect();
    assert_eq!(cases, [(0.99, 0.0), (0.99, 2.0), (0.9, 0.0), (0.9, 2.0)]);
    for study in studies {
        let alone =
            on_industries("solve", &["--beta", &study["beta"].to_string(), "--json"]).json();
        assert_close(number(&study["ratio"]), number(&alone["ratio"]));
        assert_eq!(study["cold"]["rounds"][0]["z"], study["z0"]);
        assert!(number(&study["saving"]["pivots"]) > 0.0 && study["warm"]["steps"].is_null());
    }
}

#[test]
fn a_study_has_the_model_and_the_rounds_of_a_plain_solve() {
    let study = on_industries("study", &["--rf", "0.003", "--json"]).json();
    let solve = on_industries("solve", &["--rf", "0.003", "--plain", "--json"]).json();
    assert_eq!((&study["model"], number(&study["model"]["rf"])), (&solve["model"], 0.003));
    assert!(number(&study["seconds"]["solve"]) > number(&study["studies"][0]["warm"]["seconds"]));

    let round = solve["rounds"][1].as_object().unwrap();
    assert_eq!(round.len(), 10);
    for (field, value) in round.iter().filter(|(field, _)| *field != "seconds") {
        assert_eq!(&study["studies"][0]["warm"]["rounds"][1][field], value, "{field}");
    }
}

#[test]
fn the_text_has_each_round_and_the_rows_of_the_papers_table() {
    let rows = [
        "v(z)",
        "degenerate",
        "kept",
        "Utils",
        "ratio",
        "CVaR",
        "rounds N",
        "assets held K",
        "order",
        "saving",
    ];
    on_industries("study", &["--beta", "0.99,0.95,0.9"]).prints(&rows);
    on_industries("study", &["--pivots"]).prints(&["entering", "weight:Utils", "scenario:19"]);
}

#[test]
fn the_csv_has_a_row_for_each_round_or_each_pivot() {
    let folder = Folder::new();
    let out = folder.path("trace.csv");
    let study = &on_industries("study", &["--json", "--out", &out]).json()["studies"][0];
    let in_all =
        |count: fn(&serde_json::Value) -> usize| count(&study["warm"]) + count(&study["cold"]);
    assert!(
        read(&out).starts_with("beta,z0,start,round,z,value,excess_return,cvar,distance,pivots,")
    );
    assert_eq!(
        read(&out).lines().count(),
        1 + in_all(|run| run["rounds"].as_array().unwrap().len())
    );

    on_industries("study", &["--pivots", "--out", &out]).prints(&[]);
    assert!(read(&out).starts_with("beta,z0,start,round,pivot,entering,leaving,"));
    assert_eq!(read(&out).lines().count(), 1 + in_all(|run| number(&run["pivots"]) as usize));
}

#[test]
fn a_study_without_an_optimum_says_why() {
    let run = on_industries("study", &["--rf", "0.04", "--json"]);
    assert_eq!((run.code, run.json()["status"].as_str()), (1, Some("no_excess_return")));
    assert!(run.json()["studies"][0]["order"].is_null());

    let run = on_industries("study", &["--max-weight", "0.01", "--out", "-"]);
    assert!(
        run.code == 1 && run.stdout.starts_with("beta,z0,") && run.stderr.contains("infeasible"),
        "{run:?}"
    );
}

#[test]
fn bad_settings_name_their_option() {
    on_industries("study", &["--z0", "0,-1"]).fails_with(&["--z0"]);
    on_industries("study", &["--beta", "0.9,1.5"]).fails_with(&["--beta"]);
    on_industries("study", &["--objective", "min-cvar"]).fails_with(&["--objective", "max-ratio"]);
}
