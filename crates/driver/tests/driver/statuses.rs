//! Each way of having no optimum, and a message that one can act on.

use starr_driver::{Limit, Mandate, Objective, Problem, Solution, Status, solve};

use crate::common::{Case, Market, OBJECTIVES, assert_close};

const INFINITY: f64 = f64::INFINITY;

#[track_caller]
fn expect(problem: &Problem, status: Status) -> (Solution, String) {
    let solution = solve(problem).unwrap();
    assert_eq!(solution.status, status, "{:?}", solution.message);
    let message = solution.message.clone().expect("any status but optimal has a message");
    (solution, message)
}

/// Asserts that the message holds the number, to the digits that it prints.
#[track_caller]
fn assert_quotes(message: &str, number: f64) {
    let words =
        message.split_whitespace().map(|word| word.trim_matches(['(', ')', ',', ';', ':', '.']));
    let quoted = words
        .filter_map(|word| word.parse::<f64>().ok())
        .any(|found| (found - number).abs() <= 1e-3 * number.abs());
    assert!(quoted, "{number} is not in {message:?}");
}

fn optimum(market: &Market, objective: Objective) -> f64 {
    let case = Case { objective, ..Case::new(market.clone()) };
    case.optimum(&case.solve()).unwrap()
}

fn with_first_asset_at(market: &Market, constant: f64) -> Market {
    market.map(|_, asset, value| if asset == 0 { constant } else { value })
}

#[test]
fn a_conflict_is_named_without_the_bystanders() {
    let market = Market::factor(100, 6, 1);
    let mandate = Mandate::new()
        .limit(Limit::group("staples", [0, 1]).min(0.6))
        .limit(Limit::group("bystander", [1, 4]).max(0.9))
        .limit(Limit::group("energy", [2, 3]).min(0.6))
        .max_turnover(1.9);
    for objective in OBJECTIVES {
        let problem = market.problem().with_objective(objective).with_mandate(mandate.clone());
        let (solution, message) = expect(&problem, Status::Infeasible);
        assert!(
            ["staples ≥ 0.6", "energy ≥ 0.6", "budget = 1"]
                .iter()
                .all(|part| message.contains(part)),
            "{message}"
        );
        assert!(!message.contains("bystander") && !message.contains("turnover"), "{message}");
        assert!(solution.portfolio.is_none());
    }
}

#[test]
fn conflicting_bounds_are_named_by_asset() {
    let market = Market::factor(100, 3, 1);
    let mandate = Mandate::new().bounds(0, 0.7, 1.0).bounds(1, 0.6, 1.0);
    let (_, message) = expect(
        &market.problem().with_names(["Food", "Coal", "Oil"]).with_mandate(mandate),
        Status::Infeasible,
    );
    assert!(["Food", "Coal", "budget"].iter().all(|part| message.contains(part)), "{message}");
}

#[test]
fn an_unreachable_floor_or_cap_gives_the_best_that_can_be_reached() {
    let market = Market::factor(200, 8, 1);
    let (best_mean, least_cvar) =
        (optimum(&market, Objective::MaxReturn), optimum(&market, Objective::MinCvar));
    for objective in OBJECTIVES {
        let problem = |mandate| market.problem().with_objective(objective).with_mandate(mandate);
        assert_quotes(
            &expect(&problem(Mandate::new().min_return(1.5 * best_mean)), Status::Infeasible).1,
            best_mean,
        );
        assert_quotes(
            &expect(&problem(Mandate::new().max_cvar(0.5 * least_cvar)), Status::Infeasible).1,
            least_cvar,
        );
    }
}

/// Asserts an optimum under every objective, once `edit` has set a bound to the best value that can be reached.
fn assert_just_reachable(edit: impl Fn(&mut Case)) {
    let mut failures = Vec::new();
    for seed in 0..20 {
        for objective in OBJECTIVES {
            let mut case = Case { objective, rf: -0.01, ..Case::new(Market::factor(200, 8, seed)) };
            edit(&mut case);
            match solve(&case.problem()).unwrap() {
                solution if solution.status == Status::Optimal => case.check(&solution),
                solution => {
                    failures.push((seed, objective.name(), solution.status, solution.certificate))
                }
            }
        }
    }
    assert!(failures.is_empty(), "{failures:?}");
}

#[test]
fn a_floor_at_the_largest_mean_can_be_met() {
    assert_just_reachable(|case| {
        case.rules.min_return = optimum(&case.market, Objective::MaxReturn)
    });
}

#[test]
fn a_cap_at_the_least_cvar_can_be_met() {
    assert_just_reachable(|case| case.rules.max_cvar = optimum(&case.market, Objective::MinCvar));
}

#[test]
fn no_excess_return_gives_the_best_mean() {
    let market = Market::factor(200, 8, 1);
    let best_mean = optimum(&market, Objective::MaxReturn);
    assert_quotes(&expect(&market.problem().with_rf(0.05), Status::NoExcessReturn).1, best_mean);
    expect(&market.problem().with_rf(best_mean), Status::NoExcessReturn);
    expect(&market.map(|_, _, _| 0.0).problem(), Status::NoExcessReturn);
}

#[test]
fn cash_above_rf_makes_the_ratio_unbounded() {
    let market = with_first_asset_at(&Market::factor(200, 8, 1), 1e-4);
    let witness = expect(&market.problem(), Status::UnboundedRatio)
        .0
        .portfolio
        .expect("a portfolio shows it");
    assert!(witness.mean > 0.0 && witness.cvar <= 1e-15, "{witness:?}");
}

#[test]
fn a_column_of_zeros_ties_with_the_optimum_but_is_not_returned() {
    for seed in 0..20 {
        let market = Market::factor(200, 8, seed);
        let with_zeros = optimum(&with_first_asset_at(&market, 0.0), Objective::MaxRatio);
        assert_close(
            with_zeros,
            optimum(&with_first_asset_at(&market, -0.5), Objective::MaxRatio),
            1e-9,
            seed,
        );
    }
}

#[test]
fn an_arbitrage_without_bounds_is_unbounded() {
    let market = Market::factor(100, 4, 1);
    let market =
        market.map(|row, asset, value| if asset == 0 { market.row(row)[1] + 0.001 } else { value });
    let problem = market.problem().with_mandate(Mandate::new().min_weight(-INFINITY));
    for objective in &OBJECTIVES[1..] {
        expect(&problem.clone().with_objective(*objective), Status::Unbounded);
    }
    expect(&problem, Status::UnboundedRatio);
}

#[test]
fn free_weights_reach_the_optimum_of_wide_bounds() {
    // Q(z) is unbounded below the best z here, so the sequence has to follow rays.
    for seed in 0..20 {
        let [free, wide] = [INFINITY, 50.0].map(|reach| {
            let mut case = Case::new(Market::diverse(2_000, 6, seed));
            case.rules.bounds.fill((-reach, reach));
            case.optimum(&case.solve())
        });
        assert_close(free.unwrap(), wide.unwrap(), 1e-8, seed);
    }
}

#[test]
fn a_ratio_that_is_only_approached_is_unbounded() {
    // The long-short pair has a better ratio than any portfolio, and more of it can always be added.
    let market = Market::from_rows(&[[0.10, 0.08], [-0.10, -0.09]]);
    expect(
        &market.problem().with_beta(0.5).with_mandate(Mandate::new().min_weight(-INFINITY)),
        Status::Unbounded,
    );
}

#[test]
fn one_asset_or_one_scenario_is_a_problem_too() {
    let one_asset = Case::new(Market::from_rows(&[[0.03], [-0.01]]));
    assert_close(one_asset.optimum(&one_asset.solve()).unwrap(), 1.0, 1e-12, "one asset");
    assert_close(
        optimum(&Market::from_rows(&[[-0.03, -0.01]]), Objective::MinCvar),
        0.01,
        1e-12,
        "one scenario",
    );
}

#[test]
fn a_riskless_witness_meets_a_negative_cap_at_a_modest_size() {
    // Long the first asset against the second never loses, and gains in two rows of three.
    let market = Market::from_rows(&[[0.02, 0.01, 0.03], [-0.01, -0.01, 0.01], [0.03, 0.0, 0.02]]);
    let mandate = Mandate::new().min_weight(-INFINITY).bounds(2, 0.0, 1.0).max_cvar(-0.005);
    let problem = market.problem().with_beta(0.9).with_mandate(mandate);
    let witness = expect(&problem, Status::UnboundedRatio).0.portfolio.unwrap();
    assert!(witness.mean > 0.0 && witness.cvar <= -0.005 + 1e-15, "{witness:?}");
    assert!(witness.weights.iter().all(|weight| weight.abs() < 100.0), "{witness:?}");
}

#[test]
fn a_neutral_portfolio_with_no_bounds_has_the_ratio_of_a_bounded_one() {
    for seed in 0..20 {
        let market = Market::factor(400, 8, seed);
        let [free, bounded] = [-INFINITY, -1.0].map(|floor| {
            let mandate = Mandate::new().budget(0.0).min_weight(floor);
            let solution = solve(&market.problem().with_mandate(mandate)).unwrap();
            assert_eq!(solution.status, Status::Optimal, "seed {seed}");
            solution.portfolio.unwrap().ratio.unwrap()
        });
        assert_close(free, bounded, 1e-9, seed);
    }
}
