//! Problems at the edge of what can be proved: huge numbers, ties, rays and far-off portfolios.

use starr_driver::{
    Cause, ConstraintKind, Limit, Mandate, Objective, Risk, Status, evaluate, solve,
};

use crate::common::{Cap, Market, OBJECTIVES, Spec, assert_close, textbook};

const INFINITY: f64 = f64::INFINITY;

/// The sum of some weights under 2⁶⁰, to within 2⁻⁶⁰ for each, by way of integers.
fn exact_sum(weights: &[f64]) -> f64 {
    let unit = 2_f64.powi(60);
    weights.iter().map(|weight| (weight * unit) as i128).sum::<i128>() as f64 / unit
}

#[test]
fn huge_bounds_never_hide_a_broken_row() {
    let mut optima = 0;
    for (seed, exponent) in (3..=17).enumerate() {
        let market = Market::factor(60, 6, seed as u64);
        for (budget, objective) in [1.0, 0.0].into_iter().flat_map(|b| OBJECTIVES.map(|o| (b, o))) {
            let floor = Limit::group("floor", [1, 2]).min(0.2);
            let mandate = Mandate::new().budget(budget).min_weight(-(10_f64.powi(exponent)));
            let problem = market.problem().with_objective(objective);
            let solution = solve(&problem.with_mandate(mandate.limit(floor))).unwrap();
            let context = format!("{objective:?}, budget {budget}, floor −1e{exponent}");
            assert!(
                matches!(solution.status, Status::Optimal | Status::Imprecise),
                "{context}: {:?}",
                solution.message
            );
            optima += usize::from(solution.status == Status::Optimal);
            let Some(portfolio) = solution.portfolio else { continue };
            let weights = &portfolio.weights;
            assert!(exact_sum(&weights[1..3]) >= 0.2 - 1e-9, "{context}: {weights:?}");
            // A budget of 0 has no size but that of the positions.
            let largest = weights.iter().fold(1.0, |max: f64, weight| max.max(weight.abs()));
            let size = if budget == 0.0 { largest } else { 1.0 };
            assert!((exact_sum(weights) - budget).abs() <= 1e-9 * size, "{context}: {weights:?}");
        }
    }
    assert!(optima >= 60, "only {optima} optima");
}

#[test]
fn evaluating_sees_a_budget_that_is_lost_among_huge_weights() {
    let market = Market::factor(20, 3, 1);
    let problem = market.problem().with_mandate(Mandate::new().min_weight(-INFINITY));
    let breaches = |weights: [f64; 3]| -> Vec<_> {
        let found = evaluate(&problem, &weights).unwrap().breaches;
        found.iter().map(|breach| (breach.constraint.kind, breach.value)).collect()
    };
    assert_eq!(breaches([1e10, 0.0, -1e10]), [(ConstraintKind::Budget, 0.0)]);
    assert_eq!(breaches([1e17, 0.5, -1e17]), [(ConstraintKind::Budget, 0.5)]);
    assert_eq!(breaches([1e17, 1.0, -1e17]), []);
}

#[test]
fn a_small_weight_is_not_rounded_across_its_limit_beside_huge_ones() {
    let market = Market::from_rows(&[[0.02, 0.01, 0.0], [0.02, 0.01, 0.0]]);
    let mandate = Mandate::new().budget_range(-INFINITY, INFINITY).max_weight(1e15);
    let mandate = mandate.expected_return(2, -0.01).limit(Limit::group("floor", [2]).min(0.2));
    let problem = market.problem().with_objective(Objective::MaxReturn).with_mandate(mandate);
    let solution = solve(&problem).unwrap();
    assert_eq!(solution.status, Status::Optimal);
    assert_eq!(solution.portfolio.unwrap().weights, [1e15, 1e15, 0.2]);
}

#[test]
fn portfolios_far_larger_than_the_start_are_not_ruled_out() {
    // Only a spread of a million between two assets meets the limit.
    let market = Market::factor(40, 3, 1);
    let spread = Limit::linear("spread", [(0, 1.0 + 1e-6), (1, 1.0), (2, 1.0)]).min(2.0);
    let mandate = Mandate::new().min_weight(-INFINITY).limit(spread);
    let problem = market.problem().with_objective(Objective::MinCvar).with_mandate(mandate.clone());
    let solution = solve(&problem).unwrap();
    assert_ne!(solution.status, Status::Infeasible);
    assert_close(solution.portfolio.unwrap().weights[0], 1e6, 1e-6, "the long side");

    let bounded = problem.with_mandate(mandate.bounds(0, 0.0, 0.9e6));
    assert_eq!(solve(&bounded).unwrap().status, Status::Infeasible);
}

#[test]
fn a_cap_that_only_a_huge_hedge_meets_is_not_ruled_out() {
    let market = Market::factor(30, 3, 1);
    let twins =
        market.map(|row, asset, it| if asset == 0 { market.row(row)[1] + 1e-5 } else { it });
    let mut spec = Spec { objective: Objective::MaxReturn, max_cvar: -0.05, ..Spec::new(twins) };
    spec.bounds = vec![(0.0, INFINITY), (-INFINITY, 0.0), (0.0, 1.0)];
    assert_eq!(spec.solve().status, Status::Unbounded);
}

#[test]
fn an_arbitrage_is_unbounded_whatever_the_objective_and_the_caps() {
    let market = Market::factor(30, 4, 1);
    let twins =
        market.map(|row, asset, it| if asset == 0 { market.row(row)[1] + 1e-3 } else { it });
    let free = Spec { bounds: vec![(-INFINITY, INFINITY); 4], ..Spec::new(twins) };
    let caps = Risk::ALL.iter().map(|&risk| Cap { risk, beta: 0.9, max: 0.05 }).collect();
    let capped = Spec { max_cvar: 0.03, caps, ..free.clone() };
    for spec in [free, capped] {
        for objective in OBJECTIVES {
            let solution = Spec { objective, ..spec.clone() }.solve();
            match solution.cause.unwrap() {
                Cause::Riskless { mean, cvar, .. } => {
                    assert!(objective == Objective::MaxRatio && mean > 0.0 && cvar <= 0.0);
                }
                Cause::Ray { long, short, .. } if !spec.caps.is_empty() => {
                    assert_eq!((long, short), (vec![0], vec![1]), "{objective:?}");
                }
                cause => assert_eq!(solution.status, Status::Unbounded, "{cause:?}"),
            }
        }
    }
}

#[test]
fn a_cap_on_any_series_gives_free_weights_an_optimum() {
    let free = Spec {
        objective: Objective::MaxReturn,
        bounds: vec![(-INFINITY, INFINITY); 4],
        ..Spec::new(Market::factor(40, 4, 1))
    };
    assert_eq!(free.solve().status, Status::Unbounded);
    for &risk in Risk::ALL {
        let spec = Spec { caps: vec![Cap { risk, beta: 0.9, max: 0.3 }], ..free.clone() };
        assert_close(spec.optimum(&spec.solve()), textbook::solve(&spec).score, 1e-7, risk);
    }
}

#[test]
fn a_cap_on_an_edge_whose_slope_is_the_risk_aversion_is_met() {
    for seed in 0..20 {
        let market = Market::factor(30, 6, seed).map(|_, _, it| (it * 100.0).round() * 1e4);
        let base = Spec { beta: 0.99, ..Spec::new(market) };
        let corners = starr_driver::frontier(
            &base.problem(),
            starr_driver::Spacing::Corners,
            &Default::default(),
            &mut (),
        );
        for edge in corners.unwrap().points.windows(2) {
            let [left, right] = [0, 1].map(|end| &edge[end].portfolio);
            let risk_aversion = (right.mean - left.mean) / (right.cvar - left.cvar);
            let objective = Objective::Utility { risk_aversion };
            let spec = Spec { objective, max_cvar: left.cvar.midpoint(right.cvar), ..base.clone() };
            let found = spec.optimum(&solve(&spec.problem()).unwrap());
            assert_close(found, left.mean - risk_aversion * left.cvar, 1e-8, seed);
        }
    }
}

/// A budget of 0 from 40 equal holdings, with just the turnover that selling them takes. Only sales
/// are then allowed, though they may go short.
fn selling(seed: u64) -> Spec {
    Spec {
        budget: (0.0, 0.0),
        bounds: vec![(-0.5, 0.25); 40],
        max_turnover: 1.0,
        ..Spec::new(Market::factor(120, 40, seed))
    }
}

#[test]
fn a_turnover_limit_that_leaves_only_a_face_is_solved_as_that_face() {
    for seed in 0..4 {
        let utility = Objective::Utility { risk_aversion: 0.0 };
        let costs = vec![(1e-3, 1e-3); 40];
        for spec in [
            Spec { objective: Objective::MinCvar, beta: 0.9, ..selling(seed) },
            Spec { objective: utility, beta: 0.5, max_cvar: 0.01, costs, ..selling(seed) },
        ] {
            let face =
                Spec { bounds: vec![(-0.5, 0.025); 40], max_turnover: INFINITY, ..spec.clone() };
            assert_close(spec.optimum(&spec.solve()), face.optimum(&face.solve()), 1e-7, seed);
        }
    }
}

#[test]
fn a_cap_of_zero_that_only_holding_nothing_meets_leaves_no_excess_return() {
    for seed in 0..3 {
        let market = Market::factor(400, 40, seed);
        let spec = Spec {
            beta: 0.75,
            max_cvar: 0.0,
            probabilities: vec![0.0025; 400],
            market,
            ..selling(seed)
        };
        let Some(Cause::NoExcessReturn { best_mean, .. }) = spec.solve().cause else { panic!() };
        assert_close(best_mean, 0.0, 1e-9, seed);
    }
}
