//! Bad input is an error that names its cause.

use starr_driver::{
    Error, Limit, Mandate, Objective, Options, Problem, Scenarios, Solver, Status, evaluate, solve,
};

use crate::common::{Market, assert_close};

const NAN: f64 = f64::NAN;
const INFINITY: f64 = f64::INFINITY;

#[track_caller]
fn assert_names<T: std::fmt::Debug>(result: Result<T, Error>, name: &str) {
    let message = result.expect_err(name).to_string();
    assert!(message.contains(name), "{message:?} does not name {name}");
}

#[test]
fn an_empty_or_ragged_matrix() {
    for (values, assets) in [(&[][..], 3), (&[0.1, 0.2][..], 0), (&[0.1, 0.2, 0.3][..], 2)] {
        assert!(matches!(Scenarios::from_rows(values, assets), Err(Error::Shape { .. })));
        assert!(matches!(Scenarios::from_columns(values, assets), Err(Error::Shape { .. })));
    }
}

#[test]
fn a_return_that_is_not_finite_is_located() {
    // The larger matrix is sifted, so most of its rows never reach the simplex.
    for (scenarios, bad_row) in [(20, 0), (20, 19), (40_000, 31_415)] {
        let clean = Market::factor(scenarios, 11, 1);
        for bad in [NAN, INFINITY, -INFINITY] {
            let market = clean
                .map(|row, asset, value| if (row, asset) == (bad_row, 9) { bad } else { value });
            let by_columns = market.by_columns();
            for view in
                [Scenarios::from_rows(&market.values, 11), Scenarios::from_columns(&by_columns, 11)]
            {
                let error = view.and_then(|view| solve(&Problem::new(view))).unwrap_err();
                assert!(
                    matches!(error, Error::NotFinite { row, column: 9, .. } if row == bad_row),
                    "{error:?}"
                );
            }
        }
    }
}

#[test]
fn a_return_that_is_not_finite_is_found_even_at_no_probability() {
    let scenarios = Scenarios::from_rows(&[0.01, NAN, -0.01], 1)
        .and_then(|view| view.with_probabilities(&[1.0, 0.0, 1.0]));
    assert!(matches!(
        scenarios.and_then(|view| solve(&Problem::new(view))),
        Err(Error::NotFinite { row: 1, .. })
    ));
}

#[test]
fn probabilities() {
    let bad: [&[f64]; 5] = [&[1.0], &[1.0, -0.5], &[0.0, 0.0], &[NAN, 1.0], &[INFINITY, 1.0]];
    for probabilities in bad {
        let scenarios =
            Scenarios::from_rows(&[0.02, -0.01], 1).unwrap().with_probabilities(probabilities);
        assert_names(scenarios.and_then(|view| solve(&Problem::new(view))), "probabilit");
    }
}

#[test]
fn settings_of_the_problem() {
    let market = Market::factor(20, 3, 1);
    for beta in [-0.5, 1.0001, 95.0, NAN] {
        assert_names(solve(&market.problem().with_beta(beta)), "beta");
    }
    for rf in [NAN, INFINITY] {
        assert_names(solve(&market.problem().with_rf(rf)), "rf");
    }
    for risk_aversion in [-1.0, NAN, INFINITY] {
        assert_names(
            solve(&market.problem().with_objective(Objective::Utility { risk_aversion })),
            "risk_aversion",
        );
    }
    assert_names(solve(&market.problem().with_names(["Food"])), "names");
}

#[test]
fn settings_of_the_solver() {
    let market = Market::factor(20, 3, 1);
    for bad in [-1.0, NAN, INFINITY] {
        assert_names(Solver::new(Options::new().z0(bad)).solve(&market.problem()), "z0");
        assert_names(
            Solver::new(Options::new().tolerance(bad)).solve(&market.problem()),
            "tolerance",
        );
    }
}

#[test]
fn entries_of_the_mandate() {
    let market = Market::factor(20, 3, 1);
    let new = Mandate::new;
    for (mandate, name) in [
        (new().budget(NAN), "budget"),
        (new().budget(INFINITY), "budget"),
        (new().min_weight(NAN), "min_weight"),
        (new().max_weight(NAN), "max_weight"),
        (new().min_weight(0.5).max_weight(0.4), "_weight"),
        (new().bounds(1, 0.5, 0.4), "Coal"),
        (new().bounds(1, INFINITY, INFINITY), "Coal"),
        (new().bounds(3, 0.0, 1.0), "bounds"),
        (new().max_gross(NAN), "max_gross"),
        (new().max_gross(-1.0), "max_gross"),
        (new().max_turnover(-0.1), "max_turnover"),
        (new().min_return(NAN), "min_return"),
        (new().max_cvar(NAN), "max_cvar"),
        (new().cost(-0.001), "cost"),
        (new().asset_cost(2, NAN), "Oil"),
        (new().asset_cost(7, 0.001), "costs"),
        (new().holdings(&[0.5, 0.5]), "holdings"),
        (new().holdings(&[0.5, NAN, 0.0]), "Coal"),
        (new().expected_return(0, INFINITY), "Food"),
        (new().expected_return(usize::MAX, 0.01), "expected_returns"),
        (new().limit(Limit::group("energy", [1, 2]).min(0.5).max(0.4)), "energy"),
        (new().limit(Limit::group("energy", [1, 3]).max(0.4)), "energy"),
        (new().limit(Limit::linear("tilt", [(0, NAN)]).max(0.4)), "tilt"),
    ] {
        assert_names(
            solve(&market.problem().with_names(["Food", "Coal", "Oil"]).with_mandate(mandate)),
            name,
        );
    }
}

#[test]
fn weights_to_evaluate() {
    let market = Market::factor(20, 3, 1);
    assert_names(evaluate(&market.problem(), &[0.5, 0.5]), "weights");
    assert_names(evaluate(&market.problem(), &[0.5, NAN, 0.5]), "weights");
}

#[test]
fn a_window_outside_the_rows() {
    let scenarios = Scenarios::from_rows(&[0.02, -0.01, 0.03], 1).unwrap();
    assert!(scenarios.window(1..4).is_err());
    assert!(scenarios.window(2..2).is_err());
}

#[test]
fn extreme_units_never_give_a_wrong_optimum() {
    let market = Market::factor(50, 5, 1);
    let ratio = solve(&market.problem()).unwrap().portfolio.unwrap().ratio.unwrap();
    // Where a return's square is out of range, the solver may give up.
    for (unit, must_solve) in [(1e-305, false), (1e-150, true), (1e150, true), (1e308, false)] {
        let solution = solve(&market.map(|_, _, value| value * unit).problem()).unwrap();
        if must_solve || solution.status != Status::Imprecise {
            assert_eq!(solution.status, Status::Optimal, "unit {unit:e}");
            let found = solution.portfolio.unwrap().ratio.unwrap();
            assert_close(found, ratio, 1e-9, format_args!("unit {unit:e}"));
        }
    }
}
