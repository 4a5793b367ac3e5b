//! How options are spelled, and what is said about a wrong one.

use crate::harness::{assert_close, number, on_industries, starr};

#[test]
fn negative_numbers_and_infinities_need_no_equals_sign() {
    let spellings: [&[&str]; 3] = [
        &["--min-weight", "-inf", "--rf", "-1e-3", "--max-weight", "inf", "--time-limit", "inf"],
        &["--min-weight=-inf", "--rf=-0.001", "--max-cvar=inf"],
        &[
            "--min-weight",
            "-1e30",
            "--rf",
            "-.001",
            "--min-return",
            "-Infinity",
            "--objective",
            "MAX-RATIO",
        ],
    ];
    for options in spellings {
        let answer = on_industries("solve", &[options, &["--json"]].concat()).json();
        assert_close(number(&answer["ratio"]), 0.18470040696288184);
    }
}

#[test]
fn a_bad_value_is_reported_under_the_name_of_its_option() {
    let cases = [
        "--beta 1.5",
        "--beta -0.5",
        "--beta 95",
        "--beta 0.9,0.95",
        "--beta nan",
        "--rf inf",
        "--rf 2%",
        "--risk-aversion -1 --objective utility",
        "--min-weight inf",
        "--max-weight -0.1",
        "--max-cvar NaN",
        "--z0 -1",
        "--z0 0,1",
        "--tolerance -1",
        "--tolerance 2",
        "--threads 0",
        "--threads 1000000",
        "--time-limit -1",
        "--pivot-limit -1",
        "--start hot",
    ];
    for case in cases {
        let options: Vec<_> = case.split(' ').collect();
        let run = on_industries("solve", &options);
        run.fails_with(&[options[0]]);
        assert!(run.stderr.starts_with("error: "), "the error is not alone: {run:?}");
    }
    let crossed = on_industries("solve", &["--min-weight", "0.3", "--max-weight", "0.2"]);
    crossed.fails_with(&["--min-weight", "--max-weight"]);
}

#[test]
fn a_misspelt_name_gets_the_nearest() {
    on_industries("solve", &["--objective", "min-cvra"])
        .fails_with(&["similar value exists: 'min-cvar'"]);
    on_industries("solve", &["--max-wieght", "0.2"]).fails_with(&["--max-weight"]);
}

#[test]
fn a_risk_aversion_that_has_no_effect_is_pointed_out() {
    assert!(
        on_industries("solve", &["--risk-aversion", "2"]).stderr.contains("--objective utility")
    );
}

#[test]
fn help_version_and_completions() {
    starr(&["--version"]).prints(&[concat!("starr ", env!("CARGO_PKG_VERSION"))]);
    starr(&["--help"]).prints(&["Examples:", "Exit codes"]);
    for command in ["solve", "evaluate", "frontier", "completions"] {
        starr(&[command, "--help"]).prints(&[&format!("Examples:\n  starr {command} ")]);
    }
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        starr(&["completions", shell]).prints(&["frontier", "max-weight"]);
    }
}
