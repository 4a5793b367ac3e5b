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

/// The coefficients of a binary column that are not 1, which bound its asset's weight.
fn big_m(mandate: Mandate, column: &str) -> Vec<f64> {
    let market = Market::factor(5, 4, 1);
    let problem = market.problem().with_objective(Objective::MinCvar).with_mandate(mandate);
    let text = mps(&problem, Form::Single);
    let lines = section(&text, "COLUMNS");
    let entries =
        lines.iter().filter(|fields| fields[0] == column).flat_map(|it| it[1..].chunks(2));
    let entries = entries.filter(|entry| entry[0].starts_with("position"));
    entries.map(|entry| (-entry[1].parse::<f64>().unwrap() * 1e9).round() / 1e9).collect()
}

#[test]
fn a_binary_allows_no_more_weight_than_the_mandate_implies() {
    let two = || Mandate::new().max_assets(2);
    let free = || two().min_weight(f64::NEG_INFINITY);
    for (mandate, wanted) in [
        (two(), &[1.0][..]),
        (two().max_weight(0.7), &[0.7]),
        (two().bounds(1, 0.25, 0.5), &[0.75]),
        (two().limit(Limit::linear("beta", [(0, 2.0), (1, 1.0)]).max(1.2)), &[0.6]),
        (two().holdings(&[0.5, 0.5, 0.0, 0.0]).max_turnover(0.4), &[0.7]),
        (two().min_weight(-0.1), &[1.1, -0.1]),
        (free().max_gross(1.6), &[1.3, -0.3]),
        (free().max_short(0.2), &[1.2, -0.2]),
        (free().max_weight(1.5), &[1.5, -0.5]),
    ] {
        assert_eq!(big_m(mandate.clone(), "is_held1_A1"), wanted, "{mandate:?}");
    }
    let sized = free().max_gross(1.6).min_position(0.05);
    assert_eq!(big_m(sized.clone(), "is_long1_A1"), [1.3, 0.05]);
    assert_eq!(big_m(sized, "is_short1_A1"), [-0.05, -0.3]);
}

#[test]
fn what_cannot_hold_integers_is_refused() {
    let market = Market::factor(20, 3, 1);
    let counted = market.problem().with_mandate(Mandate::new().max_assets(2));
    let free = counted.clone().with_mandate(Mandate::new().max_assets(2).min_weight(-1e30));
    for (problem, form, start) in [
        (&counted, Form::Dual, "form must be parametric"),
        (&counted, Form::Single, "form must be parametric"),
        (&free, FORMS[0], "min_weight must be finite for A1"),
    ] {
        let error = export(problem, form).unwrap_err().to_string();
        assert!(error.starts_with(start), "{error}");
    }
    let text = mps(&counted, FORMS[0]);
    assert!(text.contains("'INTORG'\n is_held1_A1") && text.contains("'INTEND'"));
}

#[test]
fn a_full_disk_is_reported() {
    let market = Market::factor(5, 3, 1);
    let error =
        export(&market.problem(), Form::Dual).unwrap().write_mps(&mut [0_u8; 100][..]).unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::WriteZero);
}
