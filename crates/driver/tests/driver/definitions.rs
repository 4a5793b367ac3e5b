//! The reported figures mean what the docs say.

use starr_driver::{ConstraintKind, Mandate, Objective, Options, Solver, Status, evaluate, losses};

use crate::common::{Case, Market, assert_close, dot};

/// One asset that loses 0.01, 0.02, and so on.
fn ladder(scenarios: usize) -> Market {
    Market { values: (1..=scenarios).map(|step| -(step as f64) / 100.0).collect(), assets: 1 }
}

#[test]
fn var_of_a_hundred_scenarios_is_the_fifth_worst() {
    let portfolio = evaluate(&ladder(100).problem(), &[1.0]).unwrap().portfolio;
    assert_eq!(portfolio.var, 0.96);
    assert_close(portfolio.cvar, 0.98, 1e-12, "CVaR");
}

#[test]
fn the_boundary_scenario_counts_by_its_fraction() {
    let portfolio = evaluate(&ladder(10).problem().with_beta(0.75), &[1.0]).unwrap().portfolio;
    assert_eq!(portfolio.var, 0.08);
    assert_close(portfolio.cvar, (0.10 + 0.09 + 0.5 * 0.08) / 2.5, 1e-12, "CVaR");
}

#[test]
fn costs_count_in_every_figure_and_rf_only_in_the_excess() {
    let market = Market::from_rows(&[[0.05], [0.03], [-0.02], [0.02]]);
    let problem = market
        .problem()
        .with_beta(0.75)
        .with_rf(0.004)
        .with_mandate(Mandate::new().cost(0.002).holdings(&[0.5]));
    let portfolio = evaluate(&problem, &[1.0]).unwrap().portfolio;
    assert_close(portfolio.mean, 0.019, 1e-12, "mean");
    assert_close(portfolio.cvar, 0.021, 1e-12, "CVaR");
    assert_close(portfolio.ratio.unwrap(), 0.015 / 0.021, 1e-12, "ratio");
    assert_close(losses(&problem, &[1.0]).unwrap()[0], -0.049, 1e-12, "loss");
}

#[test]
fn contributions_and_the_tail_add_up_to_the_cvar() {
    for seed in 0..200 {
        let case = Case::random(120, 9, seed);
        let solution = case.solve();
        let (Status::Optimal, Some(portfolio)) = (solution.status, solution.portfolio) else {
            continue;
        };
        assert_close(
            portfolio.contributions.iter().sum(),
            portfolio.cvar,
            1e-8,
            format_args!("seed {seed}, contributions"),
        );

        let (weights, tail_losses): (Vec<f64>, Vec<f64>) =
            portfolio.tail.iter().map(|row| (row.weight, row.loss)).unzip();
        assert_close(weights.iter().sum(), 1.0, 1e-8, format_args!("seed {seed}, stress weights"));
        assert_close(
            dot(&weights, &tail_losses),
            portfolio.cvar,
            1e-8,
            format_args!("seed {seed}, tail"),
        );
        let probabilities = case.normalised_probabilities();
        for scenario in &portfolio.tail {
            assert!(scenario.loss >= portfolio.var - 1e-9, "seed {seed}: {scenario:?}");
            assert!(
                (0.0..=probabilities[scenario.row] / (1.0 - case.beta) + 1e-9)
                    .contains(&scenario.weight),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn evaluating_an_optimum_repeats_its_figures_and_finds_no_breach() {
    for seed in 0..100 {
        let case = Case::random(60, 7, seed);
        let Some(solved) = case.solve().portfolio else { continue };
        let evaluation = evaluate(&case.problem(), &solved.weights).unwrap();
        assert!(evaluation.breaches.is_empty(), "seed {seed}: {:?}", evaluation.breaches);
        assert_close(evaluation.portfolio.mean, solved.mean, 1e-12, seed);
        assert_close(evaluation.portfolio.cvar, solved.cvar, 1e-12, seed);
    }
}

#[test]
fn evaluating_names_each_broken_constraint() {
    let market = Market::factor(50, 3, 1);
    let problem = market.problem().with_mandate(Mandate::new().max_gross(1.5).max_turnover(5.0));
    let breaches = evaluate(&problem, &[1.5, -0.25, 0.0]).unwrap().breaches;
    let found: Vec<_> =
        breaches.iter().map(|breach| (breach.constraint.kind, breach.value)).collect();
    assert_eq!(found.len(), 3, "{breaches:?}");
    for wanted in [
        (ConstraintKind::Weight(1), -0.25),
        (ConstraintKind::Budget, 1.25),
        (ConstraintKind::Gross, 1.75),
    ] {
        assert!(found.contains(&wanted), "{breaches:?}");
    }
}

#[test]
fn the_plain_sequence_is_newtons_method() {
    for seed in 0..20 {
        let case = Case::new(Market::factor(300, 15, seed));
        let solution = case.solve_with(&mut Solver::new(Options::new().plain(true).z0(0.0)));
        let rounds = &solution.rounds;
        assert_eq!(rounds[0].z, 0.0);
        for pair in rounds.windows(2) {
            assert_close(
                pair[0].value,
                pair[0].excess_return - pair[0].z * pair[0].cvar,
                1e-9,
                "v(z) = f - z g",
            );
            assert_close(
                pair[1].z,
                pair[0].excess_return / pair[0].cvar,
                1e-12,
                "the next z is f / g",
            );
            assert!(pair[1].value < pair[0].value, "seed {seed}: {rounds:?}");
        }
        assert_close(
            rounds.last().unwrap().z,
            case.optimum(&solution).unwrap(),
            1e-7,
            "the last z",
        );
        assert_eq!(rounds.iter().map(|round| round.pivots).sum::<u64>(), solution.pivots);
    }
}

#[test]
fn as_beta_nears_1_cvar_is_the_worst_loss() {
    let market = Market::factor(1500, 40, 1);
    let least = |beta| {
        let case = Case { beta, objective: Objective::MinCvar, ..Case::new(market.clone()) };
        case.optimum(&case.solve()).expect("an optimum")
    };
    for beta in [1.0 - 1e-9, 1.0 - f64::EPSILON] {
        assert_close(least(beta), least(0.9999), 1e-10, beta);
    }
}
