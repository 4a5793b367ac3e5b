//! The frontier agrees with single solves.

use starr_driver::{Frontier, Objective, Options, Spacing, Status, frontier};

use crate::common::{Case, Market, assert_close};

fn trace(case: &Case, spacing: Spacing) -> Frontier {
    frontier(&case.problem(), spacing, &Options::new(), &mut ()).unwrap()
}

fn optimum(case: &Case, objective: Objective) -> Option<f64> {
    let case = Case { objective, ..case.clone() };
    case.optimum(&case.solve())
}

fn least_cvar(case: &Case, mean: f64) -> f64 {
    let mut floored = case.clone();
    floored.rules.min_return = mean - 1e-15;
    optimum(&floored, Objective::MinCvar).unwrap()
}

#[test]
fn points_are_allowed_efficient_and_evenly_spaced() {
    for seed in 0..100 {
        let case = Case::random(120, 8, seed);
        let frontier = trace(&case, Spacing::Even(6));
        let Some(safest) = optimum(&case, Objective::MinCvar) else {
            assert_eq!(frontier.status, Status::Infeasible, "seed {seed}");
            continue;
        };
        assert_eq!(
            (frontier.status, frontier.points.len()),
            (Status::Optimal, 6),
            "seed {seed}: {:?}",
            frontier.message
        );
        let (first, last) = (&frontier.points[0].portfolio, &frontier.points[5].portfolio);
        assert_close(first.cvar, safest, 1e-7, format_args!("seed {seed}, least CVaR"));
        assert_close(
            last.mean,
            optimum(&case, Objective::MaxReturn).unwrap(),
            1e-7,
            format_args!("seed {seed}, largest mean"),
        );
        for (index, point) in frontier.points.iter().enumerate() {
            let (portfolio, context) = (&point.portfolio, format!("seed {seed}, point {index}"));
            assert!(case.violation(&portfolio.weights) <= 1e-8, "{context}");
            assert_close(
                portfolio.mean,
                first.mean + index as f64 / 5.0 * (last.mean - first.mean),
                1e-7,
                &context,
            );
            assert_close(portfolio.cvar, least_cvar(&case, portfolio.mean), 1e-7, &context);
        }
        let best = frontier.best.and_then(|point| point.portfolio.ratio);
        match optimum(&case, Objective::MaxRatio) {
            Some(ratio) => {
                assert_close(best.unwrap(), ratio, 1e-7, format_args!("seed {seed}, best ratio"))
            }
            None => assert_eq!(best, None, "seed {seed}"),
        }
    }
}

#[test]
fn the_frontier_is_straight_between_its_corners() {
    let mut segments = 0;
    for seed in 0..30 {
        let case = Case::random(60, 5, seed);
        let frontier = trace(&case, Spacing::Corners);
        let Some(safest) = optimum(&case, Objective::MinCvar) else {
            assert_eq!(frontier.status, Status::Infeasible, "seed {seed}");
            continue;
        };
        assert_eq!(frontier.status, Status::Optimal, "seed {seed}: {:?}", frontier.message);
        let richest = optimum(&case, Objective::MaxReturn).unwrap();
        let last = frontier.points.last().expect("a frontier has a corner");
        assert_close(frontier.points[0].portfolio.cvar, safest, 1e-7, format_args!("seed {seed}"));
        assert_close(last.portfolio.mean, richest, 1e-7, format_args!("seed {seed}"));
        for pair in frontier.points.windows(2) {
            segments += 1;
            let (from, to) = (&pair[0].portfolio, &pair[1].portfolio);
            assert!(from.mean < to.mean, "seed {seed}");
            let halfway = least_cvar(&case, (from.mean + to.mean) / 2.0);
            assert_close(halfway, (from.cvar + to.cvar) / 2.0, 1e-7, format_args!("seed {seed}"));
        }
    }
    assert!(segments > 100, "only {segments} segments were checked");
}

#[test]
fn fewer_than_two_points_is_an_error() {
    let market = Market::factor(60, 5, 1);
    for points in [0, 1] {
        let error = frontier(&market.problem(), Spacing::Even(points), &Options::new(), &mut ())
            .unwrap_err();
        assert!(error.to_string().contains("points"), "{error}");
    }
}
