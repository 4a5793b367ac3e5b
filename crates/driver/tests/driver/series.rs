//! The figures of each series, and the errors in stating one.

use starr_driver::{Mandate, Risk, RiskLimit, evaluate, losses, solve};

use crate::common::{Benchmark, Market, Random, Spec, assert_close};

/// One asset, whose running sum is 2, −1, −2, 3, 2 and 1.5%.
fn short_history() -> Spec {
    let market = Market::from_rows(&[[0.02], [-0.03], [-0.01], [0.05], [-0.01], [-0.005]]);
    Spec { benchmark: Benchmark::Returns(vec![0.01; 6]), beta: 0.5, ..Spec::new(market) }
}

#[test]
fn a_short_history_has_the_figures_that_follow_by_arithmetic() {
    // The average, the mean of the worst three, and the worst.
    let wanted = [
        (Risk::Loss, [-0.0025, 0.05 / 3.0, 0.03]),
        (Risk::Active, [0.0075, 0.08 / 3.0, 0.04]),
        (Risk::Deviation, [0.0, 0.05 / 3.0 + 0.0025, 0.0325]),
        (Risk::Drawdown, [0.095 / 6.0, 0.085 / 3.0, 0.04]),
    ];
    for (risk, cvars) in wanted {
        for (beta, cvar) in [0.0, 0.5, 1.0].into_iter().zip(cvars) {
            let spec = Spec { risk, beta, ..short_history() };
            let portfolio = evaluate(&spec.problem(), &[1.0]).unwrap().portfolio;
            assert_close(portfolio.cvar, cvar, 1e-12, format_args!("{risk} at {beta}"));
            let mean = if risk == Risk::Active { -0.0075 } else { 0.0025 };
            assert_close(portfolio.mean, mean, 1e-12, risk);
        }
    }
}

#[test]
fn a_drawdown_s_tail_is_told_as_episodes() {
    let episodes = |beta| {
        let spec = Spec { risk: Risk::Drawdown, beta, ..short_history() };
        evaluate(&spec.problem(), &[1.0]).unwrap().portfolio.episodes
    };
    let wanted = [(1..3, 2, 0.04, 2.0 / 3.0), (4..6, 5, 0.015, 1.0 / 3.0)];
    assert_eq!(episodes(0.5).len(), 2);
    for (episode, (rows, trough, depth, weight)) in episodes(0.5).into_iter().zip(wanted) {
        assert_eq!((episode.rows, episode.trough), (rows, trough));
        assert_close(episode.depth, depth, 1e-12, "depth");
        assert_close(episode.weight, weight, 1e-12, "weight");
    }
    assert_eq!(episodes(1.0).len(), 1);
    assert!(evaluate(&short_history().problem(), &[1.0]).unwrap().portfolio.episodes.is_empty());
}

#[test]
fn any_weights_have_the_figures_of_the_definitions() {
    for seed in 0..200 {
        let spec = Spec::random(45, 5, seed);
        let random = &mut Random::new(seed);
        let weights: Vec<f64> = (0..5).map(|_| random.uniform(-0.4, 0.8)).collect();
        let found = evaluate(&spec.problem(), &weights).unwrap().portfolio;
        let close = |found, wanted| assert_close(found, wanted, 1e-10, format_args!("seed {seed}"));
        close(found.mean, spec.mean(&weights));
        close(found.var, spec.var(&weights));
        close(found.cvar, spec.cvar(&weights, spec.risk, spec.beta));
        assert_eq!(found.risk_limits.len(), spec.caps.len());
        for (limit, cap) in found.risk_limits.iter().zip(&spec.caps) {
            close(limit.value, spec.cvar(&weights, cap.risk, cap.beta));
        }
        let values = losses(&spec.problem(), &weights).unwrap();
        for (value, wanted) in values.into_iter().zip(spec.series(&weights, spec.risk)) {
            close(value, wanted);
        }
    }
}

#[test]
fn the_tail_and_the_contributions_each_make_up_the_cvar() {
    for seed in 0..128 {
        let spec = Spec::random(45, 5, seed);
        let Some(solved) = spec.solve().portfolio else { continue };
        let evaluated = evaluate(&spec.problem(), &solved.weights).unwrap().portfolio;
        let values = spec.series(&solved.weights, spec.risk);
        let close = |found, wanted| assert_close(found, wanted, 1e-7, format_args!("seed {seed}"));
        for portfolio in [&solved, &evaluated] {
            let tail = &portfolio.tail;
            let parts: f64 = portfolio.contributions.iter().sum();
            close(parts + portfolio.benchmark_contribution, portfolio.cvar);
            close(tail.iter().map(|it| it.weight).sum(), 1.0);
            close(tail.iter().map(|it| it.weight * values[it.row]).sum(), portfolio.cvar);
            for scenario in tail {
                let probability = spec.probabilities[scenario.row];
                assert!(scenario.weight * (1.0 - spec.beta) <= probability + 1e-12, "seed {seed}");
            }
        }
    }
}

#[test]
fn a_bad_series_benchmark_or_limit_is_named() {
    let market = Market::factor(20, 3, 1);
    let plain = market.problem();
    let with = |mandate| plain.clone().with_mandate(mandate);
    let indexed = |mandate| {
        with(mandate).with_scenarios(plain.scenarios().clone().with_benchmark(&[0.0; 20]).unwrap())
    };
    let limit = |risk, max, beta| {
        with(Mandate::new().risk_limit(RiskLimit::new("tail", risk, max).beta(beta)))
    };
    let refusals = [
        (plain.clone().with_risk(Risk::Active), "risk is active, which needs benchmark"),
        (limit(Risk::Active, 0.1, 0.9), "risk_limit.tail is active, which needs benchmark"),
        (limit(Risk::Loss, f64::NAN, 0.9), "risk_limit.tail must be a finite number"),
        (limit(Risk::Loss, 0.1, 95.0), "risk_limit.tail has a beta that must be from 0 to 1"),
        (indexed(Mandate::new().benchmark(&[0.3; 3])), "benchmark is given twice"),
        (indexed(Mandate::new().max_active_weight(0.1)), "max_active_weight needs benchmark"),
        (with(Mandate::new().benchmark(&[0.5; 2])), "there are 2 benchmark"),
        (with(Mandate::new().benchmark(&[0.5, f64::NAN, 0.5])), "benchmark.A2 must be"),
        (with(Mandate::new().budget_range(1.0, 0.9)), "budget has min 1 above max 0.9"),
        (with(Mandate::new().max_long(-1.0)), "max_long must be at least 0"),
        (with(Mandate::new().max_short(-0.3)), "max_short must be at least 0"),
        (with(Mandate::new().buy_sell_cost(0.0, -0.1)), "cost must be at least 0"),
        (with(Mandate::new().asset_buy_sell_cost(2, -0.1, 0.0)), "costs.A3 must be at least 0"),
        (with(Mandate::new().horizon(0.0)), "horizon must be above 0"),
        (with(Mandate::new().cost(0.001).horizon(1e-320)), "horizon of 1e-320 is so short"),
        (with(Mandate::new().min_position(-0.1)), "min_position must be at least 0"),
    ];
    for (problem, wanted) in refusals {
        let message = solve(&problem).unwrap_err().to_string();
        assert!(message.starts_with(wanted), "{message}");
    }

    let refusal = |returns| plain.scenarios().clone().with_benchmark(returns).unwrap_err();
    let mut with_gap = [0.0; 20];
    with_gap[7] = f64::NAN;
    assert!(refusal(&with_gap).to_string().starts_with("benchmark must be finite, but row 7"));
    assert!(refusal(&[0.0; 19]).to_string().contains("19 benchmark returns for 20 scenarios"));
}
