//! `starr evaluate`

use serde_json::json;

use crate::harness::{Folder, assert_close, fixture, number, on_industries, starr, total};

#[test]
fn saved_weights_read_back_to_the_same_figures() {
    let folder = Folder::new();
    let (weights, mandate) = (folder.path("weights.csv"), fixture("mandate-v1.toml"));
    let solved =
        on_industries("solve", &["--mandate", &mandate, "--out", &weights, "--json"]).json();
    let measured =
        on_industries("evaluate", &["--mandate", &mandate, "--weights", &weights, "--json"]).json();
    assert_eq!(measured["weights"], solved["weights"]);
    assert_eq!(measured["breaches"], json!([]));
    for field in ["mean", "var", "cvar", "ratio"] {
        assert_close(number(&measured[field]), number(&solved[field]));
    }
    assert_close(total(&measured["contributions"]), number(&solved["cvar"]));
}

#[test]
fn the_version_1_weights_file_still_opens() {
    let answer =
        on_industries("evaluate", &["--weights", &fixture("weights-v1.csv"), "--json"]).json();
    assert_close(number(&answer["ratio"]), 0.144585179703445);
}

#[test]
fn figures_and_breaches_are_those_worked_out_by_hand() {
    let folder = Folder::new();
    let returns = folder.write("returns.csv", "X,Y\n0.10,0\n-0.10,0\n0.04,-0.08\n0.08,0.12\n");
    let weights = folder.write("weights.csv", "asset,weight\nX,0.75\nY,0.25\n");
    let args =
        ["evaluate", &returns, "--weights", &weights, "--beta", "0.5", "--max-weight", "0.6"];

    // The portfolio returns 0.075, -0.075, 0.01 and 0.09.
    let answer = starr(&[&args[..], &["--json"]].concat()).json();
    assert_close(number(&answer["mean"]), 0.025);
    assert_close(number(&answer["var"]), -0.01);
    assert_close(number(&answer["cvar"]), 0.0325);
    assert_eq!(
        answer["breaches"],
        json!([{"kind": "weight", "name": "X", "sense": "max", "bound": 0.6, "value": 0.75}])
    );
    starr(&args).prints(&["break 1 constraint", "X ≤ 0.6", "0.75000", "CVaR   3.250%"]);
}

#[test]
fn a_bad_weights_file_is_named() {
    let folder = Folder::new();
    let weights = folder.write("weights.csv", "asset,weight\nUtlis,1\n");
    on_industries("evaluate", &["--weights", &weights]).fails_with(&[
        "weights.csv",
        "Utlis",
        "Utils",
    ]);
    on_industries("evaluate", &[]).fails_with(&["--weights"]);
    starr(&["evaluate", "-", "--weights", "-"]).fails_with(&["standard input"]);
}
