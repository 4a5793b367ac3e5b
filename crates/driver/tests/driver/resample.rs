//! Bootstrap samples: what they say about noise and about real means, and how they are drawn.

use std::ops::ControlFlow;
use std::time::Duration;

use starr_driver::{
    Error, Mandate, Objective, Observer, Options, Problem, Progress, ResamplePlan, Resampling,
    Risk, RiskLimit, Start, Status, resample,
};

use crate::common::{Market, Random, assert_close};

fn run(problem: &Problem, plan: ResamplePlan) -> Resampling {
    resample(problem, plan, &Options::new(), &mut ()).unwrap()
}

fn few() -> ResamplePlan {
    ResamplePlan::new().samples(12)
}

/// The fitted ratio and the one out of sample.
fn ratios(result: &Resampling) -> [f64; 2] {
    [result.fitted, result.out_of_sample].map(|figures| figures.unwrap().ratio.unwrap())
}

#[test]
fn pure_noise_fits_well_and_is_worth_nothing() {
    let mut sums = [0.0; 2];
    for seed in 0..4 {
        let mut random = Random::new(seed);
        let noise = Market::diverse(250, 30, seed).map(|_, _, _| 0.01 * random.fat_tailed());
        let long_short = Mandate::new().min_weight(-0.3).max_weight(0.3);
        let result = run(&noise.problem().with_mandate(long_short), few().samples(30));
        for (sum, ratio) in sums.iter_mut().zip(ratios(&result)) {
            *sum += ratio / 4.0;
        }
    }
    let [fitted, out_of_sample] = sums;
    assert!(fitted > 0.3 && out_of_sample.abs() < 0.03, "{sums:?}");
}

#[test]
fn on_a_long_table_with_real_means_the_two_agree() {
    let market = Market::diverse(10_000, 4, 1).map(|_, _, value| value + 0.003);
    let [fitted, out_of_sample] = ratios(&run(&market.problem(), few()));
    assert!(fitted > 0.15, "{fitted}");
    assert_close(out_of_sample, fitted, 0.1, "the ratio out of sample");
}

#[test]
fn the_answer_depends_on_the_seed_and_not_on_the_threads() {
    let market = Market::factor(300, 15, 2);
    let on = |threads, plan| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let mut result = pool.install(|| run(&market.problem(), plan));
        result.seconds = 0.0;
        result
    };
    assert_eq!(on(1, few()), on(3, few()));
    assert_ne!(on(1, few()).spread, on(1, few().seed(1)).spread);
    assert_ne!(on(1, few()).spread, on(1, few().block(10)).spread);
}

#[test]
fn warm_samples_take_fewer_pivots_to_the_same_weights() {
    let market = Market::factor(600, 40, 3);
    let warm = run(&market.problem(), few());
    let cold = resample(&market.problem(), few(), &Options::new().start(Start::Cold), &mut ());
    let cold = cold.unwrap();
    assert!(warm.pivots < cold.pivots, "{} against {}", warm.pivots, cold.pivots);
    assert_close(ratios(&warm)[1], ratios(&cold)[1], 1e-7, "out of sample");
}

#[test]
fn the_weights_keep_to_the_mandate_and_to_their_own_range() {
    let market = Market::factor(200, 8, 4);
    let mandate = Mandate::new().max_weight(0.4).bounds(0, 0.1, 0.1).bounds(1, 0.0, 0.0);
    let spread = run(&market.problem().with_mandate(mandate), few().samples(40)).spread.unwrap();
    let average = &spread.average.weights;
    assert_close(average.iter().sum(), 1.0, 1e-12, "the budget");
    assert!(spread.breaches.is_empty());
    assert_eq!((spread.low[0], average[0], spread.high[0]), (0.1, 0.1, 0.1));
    assert_eq!(spread.held_share[..2], [1.0, 0.0]);
    assert!((2..8).all(|asset| spread.low[asset] <= spread.high[asset]));
    assert!((2..8).any(|asset| spread.high[asset] - spread.low[asset] > 0.1));
}

/// With one asset there is nothing to fit, so the pool tends to the table itself.
#[test]
fn the_pool_is_measured_by_the_problem_s_series_costs_and_probabilities() {
    let market = Market::factor(40, 1, 5).map(|_, _, value| value + 0.02);
    let probabilities: Vec<f64> = (0..40).map(|row| f64::from(row % 4)).collect();
    let benchmark = Market::factor(40, 1, 6).values;
    let scenarios = market.problem().scenarios().clone().with_benchmark(&benchmark).unwrap();
    let problem = Problem::new(scenarios.with_probabilities(&probabilities).unwrap())
        .with_objective(Objective::MinCvar)
        .with_beta(0.6)
        .with_mandate(Mandate::new().cost(0.05).horizon(5.0));
    for risk in [Risk::Loss, Risk::Active, Risk::Deviation] {
        for block in [1, 7] {
            let result = run(&problem.clone().with_risk(risk), few().samples(1500).block(block));
            let (whole, pooled) = (result.optimum.unwrap(), result.out_of_sample.unwrap());
            let errors = [pooled.mean - whole.mean, pooled.cvar - whole.cvar];
            assert!(errors.iter().all(|error| error.abs() < 7e-4), "{risk}, {block}: {errors:?}");
        }
    }
}

#[test]
fn samples_with_no_optimum_are_counted_and_explained() {
    let market = Market::factor(60, 2, 7);
    let best = run(&market.problem().with_objective(Objective::MaxReturn), few());
    let some = run(&market.problem().with_rf(best.optimum.unwrap().mean), few().samples(30));
    assert!(some.status == Status::Optimal && (1..30).contains(&some.failed), "{some:?}");
    assert!(some.message.unwrap().contains("of 30 samples had no optimum"));

    let all = run(&market.problem().with_mandate(Mandate::new().max_weight(0.1)), few());
    assert_eq!((all.status, all.failed), (Status::Infeasible, 12));
    assert!(all.spread.is_none() && all.fitted.is_none() && all.out_of_sample.is_none());
}

#[test]
fn a_stopped_run_is_the_start_of_the_whole_one() {
    struct CancelAt(usize);
    impl Observer for CancelAt {
        fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
            if progress.done < self.0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        }
    }
    let market = Market::factor(200, 10, 8);
    let stopped = |options: Options, observer: &mut dyn Observer, cause: &str| {
        let part = resample(&market.problem(), few(), &options, observer).unwrap();
        assert!(part.status == Status::Limit && part.message.as_ref().unwrap().contains(cause));
        part
    };
    let part = stopped(Options::new().parallel(false), &mut CancelAt(5), "cancelled");
    assert_eq!(part.spread, run(&market.problem(), few().samples(5)).spread);
    assert_eq!(stopped(Options::new().time_limit(Duration::ZERO), &mut (), "time").samples, 0);
    assert!(stopped(Options::new().pivot_limit(part.pivots), &mut (), "pivot").samples < 12);
}

#[test]
fn drawdowns_and_bad_plans_are_refused_by_name() {
    let market = Market::factor(20, 2, 9);
    let capped = Mandate::new().risk_limit(RiskLimit::new("falls", Risk::Drawdown, 0.5));
    for (problem, plan, setting) in [
        (market.problem().with_risk(Risk::Drawdown), few(), "risk"),
        (market.problem().with_mandate(capped), few(), "risk_limit"),
        (market.problem(), few().samples(0), "samples"),
        (market.problem(), few().samples(usize::MAX), "samples"),
        (market.problem(), few().block(0), "block"),
        (market.problem(), few().block(20), "block"),
    ] {
        match resample(&problem, plan, &Options::new(), &mut ()) {
            Err(Error::Invalid { name, .. }) => assert_eq!(name, setting),
            other => panic!("{other:?}"),
        }
    }
}
