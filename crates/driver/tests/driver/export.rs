//! The shape and spelling of exported programs. `.ci/exports.py` has another solver check their optima.

use std::collections::HashSet;
use std::io;

use starr_driver::{Form, Limit, Mandate, Objective, Problem, Risk, RiskLimit, export};

use crate::common::{Case, Market, OBJECTIVES, Random, Rule};

const FORMS: [Form; 3] = [Form::Parametric { z: Some(0.1) }, Form::Single, Form::Dual];

fn mps(problem: &Problem, form: Form) -> String {
    let mut bytes = Vec::new();
    export(problem, form).unwrap().write_mps(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The fields of each line in a section.
fn section<'a>(mps: &'a str, name: &str) -> Vec<Vec<&'a str>> {
    let lines = mps
        .lines()
        .skip_while(|line| *line != name)
        .skip(1)
        .take_while(|line| line.starts_with(' '));
    lines.map(|line| line.split_whitespace().collect()).collect()
}

#[test]
fn the_dual_has_no_row_for_a_scenario_unless_cvar_is_capped() {
    let long_only = Case::new(Market::factor(500, 10, 1));
    assert_eq!(export(&long_only.problem(), Form::Dual).unwrap().rows(), 10 + 2);
    for rule in Rule::ALL {
        for objective in OBJECTIVES {
            let case = Case { objective, ..long_only.clone().with(rule, &mut Random::new(1)) };
            let rows = export(&case.problem(), Form::Dual).unwrap().rows();
            assert_eq!(
                rows <= 2 * 10 + 2,
                rule != Rule::CvarCap,
                "{rule:?}, {objective:?}: {rows} rows"
            );
        }
    }
}

#[test]
fn the_returns_are_written_once_however_many_series_there_are() {
    let market = Market::factor(20, 3, 1);
    let mut mandate = Mandate::new().benchmark(&[0.2, 0.3, 0.5]);
    for &risk in Risk::ALL {
        mandate = mandate.risk_limit(RiskLimit::new(risk.name(), risk, 0.5).beta(0.8));
    }
    for form in FORMS {
        let text = mps(&market.problem().with_mandate(mandate.clone()), form);
        let fields = section(&text, "COLUMNS").concat();
        for value in market.values.iter().map(|value| format!("{value:?}")) {
            assert_eq!(fields.iter().filter(|&&field| field == value).count(), 1, "{form:?}");
        }
        assert!(text.contains("risk_limit4_drawdown.max"), "{form:?}");
    }
}

#[test]
fn every_return_reads_back_to_the_bit() {
    let market = Market::factor(30, 4, 1).map(|row, _, value| value * 10_f64.powi(row as i32 - 20));
    for form in FORMS {
        let text = mps(&market.problem(), form);
        let fields = section(&text, "COLUMNS").concat();
        let numbers: HashSet<u64> =
            fields.iter().filter_map(|field| field.parse().ok().map(f64::to_bits)).collect();
        assert!(market.values.iter().all(|value| numbers.contains(&value.to_bits())), "{form:?}");
    }
}

#[test]
fn names_are_plain_and_distinct_whatever_the_user_calls_things() {
    let market = Market::factor(5, 5, 1);
    let limits = Mandate::new()
        .limit(Limit::group("a\nb", [0]).max(0.9))
        .limit(Limit::group("a b", [1]).max(0.9));
    let problem = market.problem().with_names(["a b", "a-b", "電機", "", &"long".repeat(100)]);
    let problem = problem.with_mandate(limits.min_weight(-0.1).max_weight(0.5).max_gross(1.2));
    for form in FORMS {
        let (text, program) = (mps(&problem, form), export(&problem, form).unwrap());
        assert!(text.is_ascii() && text.lines().all(|line| line.len() < 255));
        let (rows, columns) = (section(&text, "ROWS"), section(&text, "COLUMNS"));
        assert!(
            rows.iter().all(|fields| fields.len() == 2)
                && columns.iter().all(|fields| matches!(fields.len(), 3 | 5))
        );
        assert_eq!(
            rows.iter().map(|fields| fields[1]).collect::<HashSet<_>>().len(),
            1 + program.rows()
        );
        assert_eq!(
            columns.iter().map(|fields| fields[0]).collect::<HashSet<_>>().len(),
            program.columns()
        );
    }
}

#[test]
fn missing_bounds_are_spelled_out() {
    let market = Market::factor(5, 3, 1);
    let mandate = Mandate::new().bounds(0, -1e30, 1e30).bounds(1, f64::NEG_INFINITY, -0.5);
    let text = mps(
        &market.problem().with_objective(Objective::MinCvar).with_mandate(mandate),
        Form::Single,
    );
    let bounds: Vec<String> =
        section(&text, "BOUNDS").iter().map(|fields| fields.join(" ")).collect();
    assert_eq!(
        bounds,
        ["FR bounds w1_A1", "MI bounds w2_A2", "UP bounds w2_A2 -0.5", "FR bounds level"]
    );
}

#[test]
fn a_z_with_no_meaning_is_refused() {
    let market = Market::factor(50, 3, 1);
    for (problem, z) in [
        (market.problem(), Some(-1.0)),
        (market.problem(), Some(f64::NAN)),
        (market.problem(), Some(f64::INFINITY)),
        (market.problem(), Some(f64::MAX)),
        (market.problem().with_objective(Objective::MinCvar), Some(0.1)),
        (market.problem().with_rf(0.5), None),
    ] {
        let error =
            export(&problem.with_beta(0.999), Form::Parametric { z }).unwrap_err().to_string();
        assert!(error.starts_with("z "), "{error}");
    }
}

#[test]
fn a_full_disk_is_reported() {
    let market = Market::factor(5, 3, 1);
    let error =
        export(&market.problem(), Form::Dual).unwrap().write_mps(&mut [0_u8; 100][..]).unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::WriteZero);
}
