//! On problems large enough to be sifted, the default route reaches the optimum of the plain sequence.

use starr_driver::{Objective, Options, Solver, Status};

use crate::common::{Case, Market, OBJECTIVES, Random, Rule};

const SCENARIOS: usize = 20_000;
const ASSETS: usize = 20;

#[track_caller]
fn compare_with_plain(case: &Case, context: impl std::fmt::Display) -> Status {
    let plain = case.solve_with(&mut Solver::new(Options::new().plain(true)));
    case.assert_same_optimum(&case.solve(), &plain, context);
    plain.status
}

#[track_caller]
fn compare_every_objective(case: &Case, context: impl std::fmt::Display) {
    for objective in OBJECTIVES {
        let status = compare_with_plain(
            &Case { objective, ..case.clone() },
            format_args!("{context}, {objective:?}"),
        );
        assert_eq!(status, Status::Optimal, "{context}, {objective:?}");
    }
}

fn market() -> Market {
    Market::factor(SCENARIOS, ASSETS, 1)
}

#[test]
fn every_kind_of_constraint() {
    let (case, random) = (Case::new(market()), &mut Random::new(1));
    for rule in Rule::ALL {
        compare_every_objective(&case.clone().with(rule, random), format_args!("{rule:?}"));
    }
}

#[test]
fn mixed_constraints_on_degenerate_data() {
    for seed in 0..40 {
        compare_with_plain(&Case::random(12_000, 14, seed), format_args!("seed {seed}"));
    }
}

#[test]
fn many_assets() {
    for seed in 0..12 {
        compare_with_plain(&Case::random(600, 150, seed), format_args!("seed {seed}"));
    }
    compare_every_objective(&Case::new(Market::factor(3_000, 400, 1)), "factor");
    compare_every_objective(&Case::new(Market::diverse(2_500, 90, 1)), "diverse");
}

#[test]
fn any_tail_probability() {
    for beta in [0.01, 0.5, 0.99, 0.999, 0.99999] {
        let case = Case { beta, rf: -0.001, objective: Objective::MinCvar, ..Case::new(market()) };
        compare_with_plain(&case, beta);
        compare_with_plain(&Case { objective: Objective::MaxRatio, ..case }, beta);
    }
}

#[test]
fn rows_sorted_by_market_return() {
    let market = market();
    let mut order: Vec<usize> = (0..SCENARIOS).collect();
    order
        .sort_by(|&a, &b| market.row(a).iter().sum::<f64>().total_cmp(&market.row(b).iter().sum()));
    compare_every_objective(&Case::new(market.select(&order)), "worst first");
    order.reverse();
    compare_every_objective(&Case::new(market.select(&order)), "best first");
}

#[test]
fn a_crash_in_a_few_neighbouring_rows() {
    let (market, random) = (market(), &mut Random::new(1));
    for first in [0, 12_345, SCENARIOS - 5] {
        let crashed = market.map(|row, _, value| {
            value - if (first..first + 5).contains(&row) { random.uniform(0.0, 0.9) } else { 0.0 }
        });
        compare_every_objective(&Case::new(crashed), first);
    }
}

#[test]
fn concentrated_probabilities() {
    let random = &mut Random::new(1);
    let patterns: [(&str, Vec<f64>); 4] = [
        (
            "a few heavy rows",
            (0..SCENARIOS).map(|_| if random.chance(0.01) { 1e3 } else { 1.0 }).collect(),
        ),
        ("one heavy row", (0..SCENARIOS).map(|row| if row == 777 { 1e3 } else { 1.0 }).collect()),
        ("fast decay", (0..SCENARIOS).map(|row| 0.99_f64.powi(row as i32)).collect()),
        ("mostly impossible", (0..SCENARIOS).map(|row| f64::from(row % 97 == 5)).collect()),
    ];
    for (name, probabilities) in patterns {
        compare_every_objective(
            &Case { probabilities: Some(probabilities), ..Case::new(market()) },
            name,
        );
    }
}

#[test]
fn thousands_of_rows_tied_at_the_var() {
    let rows: Vec<usize> = (0..SCENARIOS).map(|row| row % 50).collect();
    compare_every_objective(&Case { rf: -0.002, ..Case::new(market().select(&rows)) }, "repeats");
}

#[test]
fn a_sample_that_looks_riskless_does_not_decide_the_status() {
    // The first asset pays a steady premium and loses in only three rows, which a sample will miss.
    let seller = |row| if row % 7_001 == 13 { -0.9 } else { 0.0005 };
    let mut case =
        Case::new(market().map(|row, asset, value| if asset == 0 { seller(row) } else { value }));
    compare_every_objective(&case, "long only");
    case.rules.bounds.fill((f64::NEG_INFINITY, f64::INFINITY));
    assert_eq!(
        compare_with_plain(&Case { objective: Objective::MinCvar, ..case.clone() }, "free"),
        Status::Optimal
    );
    compare_with_plain(&case, "free ratio");
}

#[test]
fn a_riskless_optimum_that_ties_every_row_takes_few_pivots() {
    let market = Market::factor(SCENARIOS, 60, 1)
        .map(|_, asset, value| if asset == 3 { 1e-4 } else { value });
    let solution = Case { objective: Objective::MinCvar, ..Case::new(market) }.solve();
    assert_eq!(solution.status, Status::Optimal);
    assert_eq!(solution.portfolio.unwrap().weights[3], 1.0);
    assert!(solution.pivots < 300, "{} pivots", solution.pivots);
}

#[test]
fn many_unbounded_weights_take_few_rounds() {
    for (seed, max_cvar) in [(1, f64::INFINITY), (2, f64::INFINITY), (3, 0.02)] {
        let mut case = Case { beta: 0.5, ..Case::new(Market::factor(1500, 70, seed)) };
        case.rules.bounds.fill((f64::NEG_INFINITY, f64::INFINITY));
        case.rules.max_cvar = max_cvar;
        case.objective =
            if max_cvar.is_finite() { Objective::MaxReturn } else { Objective::MaxRatio };
        compare_with_plain(&case, seed);
        let plain = case.solve_with(&mut Solver::new(Options::new().plain(true)));
        assert!(plain.rounds.len() < 60, "seed {seed}: {} rounds", plain.rounds.len());
    }
}
