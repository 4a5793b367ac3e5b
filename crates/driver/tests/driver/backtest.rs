//! Rolling windows: no look-ahead, the books, and limits over a whole run.

use std::ops::ControlFlow;
use std::time::Duration;

use starr_driver::{
    Backtest, Error, Mandate, Objective, Observer, Options, Problem, Progress, Risk, Start, Status,
    backtest, backtest_with_gaps, solve,
};

use crate::common::{Case, Market, Random, assert_close};

fn run(problem: &Problem, window: usize, step: usize) -> Backtest {
    backtest(problem, window, step, &Options::new(), &mut ()).unwrap()
}

/// Fitted on one row and forced to the given weights, so that the books can be kept by hand.
fn run_fixed(market: &Market, weights: &[f64], mandate: Mandate, step: usize) -> Backtest {
    let fix = |mandate: Mandate, (asset, &weight)| mandate.bounds(asset, weight, weight);
    let mandate = weights.iter().enumerate().fold(mandate.budget(weights.iter().sum()), fix);
    run(
        &market.problem().with_objective(Objective::MinCvar).with_beta(0.5).with_mandate(mandate),
        1,
        step,
    )
}

#[track_caller]
fn assert_all_close(found: &[f64], wanted: &[f64]) {
    assert_eq!(found.len(), wanted.len());
    found
        .iter()
        .zip(wanted)
        .for_each(|(&each, &right)| assert_close(each, right, 1e-12, format_args!("{found:?}")));
}

#[test]
fn changing_later_rows_never_changes_an_earlier_window() {
    let mut changed = 0;
    for seed in 0..40 {
        let mut random = Random::new(seed);
        let case = Case::random(90, 7, seed);
        let (step, cut) = (1 + random.below(6), 45 + random.below(30));
        let mut other = case.clone();
        other.market = case
            .market
            .map(|row, _, value| if row < cut { value } else { 0.04 * random.fat_tailed() });
        other.probabilities.iter_mut().for_each(|all| all[cut..].fill(50.0));

        let (before, after) = (run(&case.problem(), 40, step), run(&other.problem(), 40, step));
        for (before, after) in before.windows.iter().zip(&after.windows) {
            if before.fitted.end <= cut {
                assert_eq!(before, after, "seed {seed}");
            } else {
                changed += usize::from(before.weights != after.weights);
            }
        }
        assert_eq!(
            before.strategy.wealth[..cut - 40],
            after.strategy.wealth[..cut - 40],
            "seed {seed}"
        );
    }
    assert!(changed > 100, "the later windows must feel the change");
}

#[test]
fn each_window_equals_a_fresh_solve_from_the_drifted_holdings() {
    for seed in 0..40 {
        let case = Case::random(80, 6, seed);
        let mut alone = case.clone();
        let windows = run(&case.problem(), 50, 4).windows;
        assert_eq!((windows.len(), windows[7].held.clone()), (8, 78..80));
        for (index, window) in windows.iter().enumerate() {
            assert_eq!(window.fitted, 4 * index..4 * index + 50);
            alone.market = case.market.select(&Vec::from_iter(window.fitted.clone()));
            alone.probabilities =
                case.probabilities.as_ref().map(|all| all[window.fitted.clone()].to_vec());
            let (fresh, context) = (alone.solve(), format!("seed {seed}, window {index}"));
            assert_eq!(window.status, fresh.status, "{context}");
            if let Some(optimum) = alone.optimum(&fresh) {
                assert_close(alone.value(alone.figures(&window.weights)), optimum, 1e-7, &context);
                assert!(alone.violation(&window.weights) <= 1e-8, "{context}");
            } else {
                assert_all_close(&window.weights, &alone.rules.holdings);
            }

            let growth = |asset: usize| {
                window.held.clone().map(|row| 1.0 + case.market.row(row)[asset]).product::<f64>()
            };
            let amounts: Vec<f64> = window
                .weights
                .iter()
                .enumerate()
                .map(|(asset, weight)| weight * growth(asset))
                .collect();
            let wealth = amounts.iter().sum::<f64>() + 1.0 - window.weights.iter().sum::<f64>();
            alone.rules.holdings = amounts.iter().map(|amount| amount / wealth).collect();
        }
    }
}

#[test]
fn the_books_match_a_hand_calculation() {
    let market = Market::from_rows(&[[0.0, 0.0], [0.5, -0.5], [-0.2, 0.2], [0.1, -0.3]]);
    let result = run_fixed(&market, &[0.5, 0.5], Mandate::new().cost(0.01), 2);
    // Buying in costs 0.01. The weights drift to (0.75, 0.25), then to (2/3, 1/3), and are restored for 0.01 / 3.
    let returns = [-0.01, -0.1, -0.1 - 0.01 / 3.0];
    let wealth = [0.99, 0.891, 0.891 * (1.0 + returns[2])];
    let books = &result.strategy;
    assert_all_close(&books.returns, &returns);
    assert_all_close(&books.wealth, &wealth);
    assert_all_close(
        &[result.windows[1].turnover, books.turnover, books.cost],
        &[1.0 / 3.0, 2.0 / 3.0, 0.04 / 3.0],
    );
    let (mean, cvar) = (returns.iter().sum::<f64>() / 3.0, (-returns[2] + 0.5 * 0.1) / 1.5);
    let figures = [books.mean, books.var, books.cvar, books.ratio].map(Option::unwrap);
    assert_all_close(&figures, &[mean, 0.1, cvar, mean / cvar]);
    assert_close(
        books.max_drawdown,
        1.0 - wealth[2],
        1e-12,
        "the first peak is the starting wealth",
    );
    assert_eq!(result.equal_weights, result.strategy);
}

#[test]
fn what_the_budget_leaves_is_idle_cash() {
    let market = Market::from_rows(&[[0.0, 0.0], [0.2, -0.1], [0.1, 0.1]]);
    let half_invested = run_fixed(&market, &[0.5, 0.0], Mandate::new(), 2);
    assert_all_close(&half_invested.strategy.wealth, &[1.1, 0.5 + 0.5 * 1.2 * 1.1]);
    assert_close(
        half_invested.equal_weights.returns[0],
        0.025,
        1e-12,
        "equal shares of the budget",
    );

    let neutral = run_fixed(&market, &[1.0, -1.0], Mandate::new(), 2);
    assert_all_close(&neutral.strategy.wealth, &[1.3, 1.0 + 1.2 * 1.1 - 0.9 * 1.1]);
    assert_close(neutral.equal_weights.returns[0], 0.05, 1e-12, "equal shares of 1");
}

#[test]
fn lost_wealth_stays_lost() {
    for crash in [-0.5, -0.8] {
        let market = Market::from_rows(&[[0.0], [0.1], [crash], [crash], [0.3]]);
        let books = run_fixed(&market, &[2.0], Mandate::new(), 1).strategy;
        assert_all_close(&books.wealth, &[1.2, 0.0, 0.0, 0.0]);
        assert_all_close(&books.returns, &[0.2, 2.0 * crash, 2.0 * crash, 0.6]);
        assert_eq!((books.ruin, books.max_drawdown), (Some(2), 1.0));
    }
}

#[test]
fn a_window_with_no_optimum_makes_no_trade() {
    let market = Market::from_rows(&[[-0.1, -0.2], [-0.1, -0.1], [0.5, -0.5], [0.0, 0.0]]);
    let result = run(
        &market
            .problem()
            .with_rf(0.3)
            .with_mandate(Mandate::new().holdings(&[0.5, 0.5]).cost(0.01)),
        2,
        1,
    );
    assert!(
        result.complete
            && result.failed() == 2
            && result.message.unwrap().starts_with("2 of 2 windows")
    );
    let last = &result.windows[1];
    assert_eq!(
        (last.status, last.ratio, last.turnover, last.cost),
        (Status::NoExcessReturn, None, 0.0, 0.0)
    );
    assert_all_close(&last.weights, &[0.75, 0.25]);
}

#[test]
fn a_turnover_cap_with_nothing_held_asks_for_holdings() {
    let market = Market::factor(30, 3, 1);
    let result = run(&market.problem().with_mandate(Mandate::new().max_turnover(0.3)), 28, 1);
    assert!(result.failed() == 2 && result.message.unwrap().contains("give holdings"));
}

#[test]
fn warm_windows_take_a_fraction_of_the_pivots() {
    let market = Market::factor(500, 30, 1);
    let warm = run(&market.problem(), 400, 1);
    let cold =
        backtest(&market.problem(), 400, 1, &Options::new().start(Start::Cold), &mut ()).unwrap();
    assert!(4 * warm.pivots <= cold.pivots, "{} against {}", warm.pivots, cold.pivots);
    assert_eq!(warm.pivots, warm.windows.iter().map(|window| window.pivots).sum());
}

#[test]
fn a_stopped_run_keeps_the_windows_it_finished() {
    struct CancelAt(usize);
    impl Observer for CancelAt {
        fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
            assert_eq!(progress.total, 100);
            if progress.done == self.0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        }
    }
    let market = Market::factor(200, 10, 2);
    let whole = run(&market.problem(), 100, 1);
    let stopped = |options: Options, observer: &mut dyn Observer, cause: &str| {
        let part = backtest(&market.problem(), 100, 1, &options, observer).unwrap();
        assert!(
            !part.complete && part.message.as_ref().unwrap().contains(cause),
            "{:?}",
            part.message
        );
        assert!(
            whole.windows.starts_with(&part.windows)
                && part.strategy.returns.len() == part.windows.len()
        );
        part
    };
    for done in [0, 1, 37, 99] {
        assert_eq!(stopped(Options::new(), &mut CancelAt(done), "cancelled").windows.len(), done);
    }
    let part = stopped(Options::new().pivot_limit(whole.pivots / 2), &mut (), "pivot limit");
    assert!(part.pivots <= whole.pivots / 2 && !part.windows.is_empty());
    assert_eq!(
        stopped(Options::new().time_limit(Duration::ZERO), &mut (), "time limit").strategy.mean,
        None
    );
}

#[test]
fn bad_windows_and_steps_are_named() {
    let mut case = Case::new(Market::factor(20, 3, 3));
    let fault = |case: &Case, window, step| match backtest(
        &case.problem(),
        window,
        step,
        &Options::new(),
        &mut (),
    ) {
        Err(Error::Invalid { name, .. }) => name,
        other => panic!("{other:?}"),
    };
    assert_eq!([0, 20, usize::MAX].map(|window| fault(&case, window, 1)), ["window"; 3]);
    assert_eq!(fault(&case, 10, 0), "step");
    assert_eq!(run(&case.problem(), 10, usize::MAX).windows[0].held, 10..20);

    case.probabilities = Some((0..20).map(|row| f64::from(row < 8)).collect());
    assert_eq!(fault(&case, 5, 1), "window");
}

#[test]
fn a_trade_pays_its_own_side_s_cost_once_whatever_the_horizon() {
    let market = Market::from_rows(&[[0.0, 0.0], [0.0, 0.0], [0.0, 0.0]]);
    let mandate = Mandate::new().holdings(&[0.9, 0.0]).buy_sell_cost(0.01, 0.03).horizon(20.0);
    let result = run_fixed(&market, &[0.5, 0.5], mandate, 2);
    let cost = 0.4 * 0.03 + 0.5 * 0.01;
    assert_all_close(&result.strategy.returns, &[-cost, 0.0]);
    assert_close(result.windows[0].mean.unwrap(), -cost / 20.0, 1e-12, "the fit's share");
}

#[test]
fn out_of_sample_figures_are_those_of_the_problem_s_series() {
    let market =
        Market::from_rows(&[[0.0, 0.0], [0.3, 0.1], [-0.1, 0.1], [-0.2, -0.1], [0.1, 0.2]]);
    let all_in_the_first = Mandate::new().bounds(1, 0.0, 0.0);
    let problem = market.problem().with_objective(Objective::MinCvar).with_beta(0.75);
    let column = problem.scenarios().clone().with_benchmark(&[0.0, 0.1, 0.1, -0.1, 0.2]).unwrap();
    let by_column = problem.clone().with_scenarios(column).with_mandate(all_in_the_first.clone());
    let by_weights = problem.clone().with_mandate(all_in_the_first.benchmark(&[0.0, 1.0]));
    for problem in [by_column, by_weights] {
        for (risk, mean, worst) in [
            (Risk::Loss, 0.025, 0.2),
            (Risk::Active, -0.05, 0.2),
            (Risk::Deviation, 0.025, 0.225),
            (Risk::Drawdown, 0.025, 0.3),
        ] {
            let result = run(&problem.clone().with_risk(risk), 1, 2);
            let figures = [result.strategy.mean, result.strategy.cvar].map(Option::unwrap);
            assert_all_close(&figures, &[mean, worst]);
            assert_all_close(&result.benchmark.unwrap().wealth, &[1.1, 1.21, 1.089, 1.3068]);
        }
    }
    assert_eq!(run(&problem, 1, 2).benchmark, None);
}

fn run_with_gaps(problem: &Problem, window: usize, step: usize) -> Backtest {
    backtest_with_gaps(problem, window, step, &Options::new(), &mut ()).unwrap()
}

#[test]
fn a_window_with_gaps_equals_a_solve_on_the_assets_that_have_none() {
    let whole = Market::factor(120, 6, 4);
    let is_gap = |row, asset| matches!((asset, row), (0, ..25) | (1, 80..) | (2, 55));
    let market = whole.map(|row, asset, value| if is_gap(row, asset) { f64::NAN } else { value });
    let problem = market.problem().with_objective(Objective::MinCvar).with_beta(0.8);
    assert!(backtest(&problem, 30, 10, &Options::new(), &mut ()).is_err());

    let windows = run_with_gaps(&problem, 30, 10).windows;
    for window in &windows {
        let is_whole = |&asset: &usize| !window.fitted.clone().any(|row| is_gap(row, asset));
        let assets: Vec<usize> = (0..6).filter(is_whole).collect();
        let rows = window.fitted.clone().map(|row| whole.row(row));
        let values = rows.flat_map(|row| assets.iter().map(|&asset| row[asset])).collect();
        let alone = Market { values, assets: assets.len() };
        let fresh = solve(&alone.problem().with_objective(Objective::MinCvar).with_beta(0.8));
        let weights: Vec<f64> = assets.iter().map(|&asset| window.weights[asset]).collect();
        assert_all_close(&weights, &fresh.unwrap().portfolio.unwrap().weights);
        assert_eq!(window.universe, assets.len());
    }
    assert_eq!(windows.iter().map(|window| window.universe).min(), Some(5));
    let plain = whole.problem();
    assert_eq!(run_with_gaps(&plain, 30, 10).windows, run(&plain, 30, 10).windows);
}

#[test]
fn an_asset_that_lapses_earns_nothing_and_is_sold_beyond_the_turnover_limit() {
    const GAP: f64 = f64::NAN;
    // It has a return again in the second window's only fitted row, and is sold all the same.
    let market = Market::from_rows(&[[0.2, 0.1], [GAP, 0.1], [0.3, 0.1], [0.5, 0.1]]);
    let mandate = Mandate::new().holdings(&[1.0, 0.0]).max_turnover(0.1).benchmark(&[0.5, 0.5]);
    let problem = market.problem().with_objective(Objective::MaxReturn).with_mandate(mandate);
    let result = run_with_gaps(&problem, 1, 2);
    let gap = &result.windows[0].gaps[0];
    assert_eq!((gap.asset, gap.rows.clone()), (0, 1..2));
    assert_all_close(&result.windows[1].weights, &[0.0, 1.0]);
    assert_all_close(&result.strategy.returns, &[0.0, 0.3, 0.1]);
    assert_all_close(&result.benchmark.unwrap().returns, &[0.05, 0.2, 0.1]);
    assert_close(result.equal_weights.returns[2], 0.1, 1e-12, "all in the one that is left");

    let failing = run_with_gaps(&problem.with_objective(Objective::MaxRatio).with_rf(1.0), 1, 2);
    assert_eq!((failing.failed(), &failing.windows[1].weights[..]), (2, &[0.0, 0.0][..]));
    assert!(failing.cause.is_some() && failing.cause == failing.windows[0].cause);
}

#[test]
fn a_search_starts_from_the_last_window_s_assets_and_trades_its_best_at_the_node_limit() {
    let market = Market::diverse(210, 20, 5);
    let counted = market.problem().with_objective(Objective::MinCvar).with_beta(0.9);
    let counted = counted.with_mandate(Mandate::new().max_assets(3));
    let with = |options: Options| backtest(&counted, 200, 1, &options, &mut ()).unwrap();
    let (warm, cold) = (with(Options::new()), with(Options::new().start(Start::Cold)));
    assert!(warm.pivots < cold.pivots, "{} against {}", warm.pivots, cold.pivots);
    assert_all_close(&warm.strategy.returns, &cold.strategy.returns);

    let cut = with(Options::new().node_limit(30));
    assert!(cut.complete && cut.failed() == 0 && cut.message.unwrap().contains("node limit"));
    for (cut, whole) in cut.windows.iter().zip(&warm.windows) {
        assert_eq!(cut.weights.iter().filter(|&&weight| weight != 0.0).count(), 3);
        assert!(cut.status == Status::Limit && cut.cvar.unwrap() >= whole.cvar.unwrap() - 1e-12);
    }
}
