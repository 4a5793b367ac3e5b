//! Whole solves, the frontier, and rolling windows from warm and cold starts.

#[allow(dead_code, unused_imports, reason = "the tests use the rest")]
#[path = "../crates/driver/tests/driver/common/mod.rs"]
mod common;

use std::time::Duration;

use common::{Case, Market, Random, Rule};
use criterion::{Criterion, SamplingMode, Throughput};
use starr_driver::{Options, Problem, Solver, Spacing, Start, Status, frontier};

/// A benchmark of a solve that gave up would mean nothing.
fn solve(solver: &mut Solver, problem: &Problem) {
    assert_eq!(solver.solve(problem).unwrap().status, Status::Optimal);
}

fn sizes(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("solve");
    group.sampling_mode(SamplingMode::Flat);
    for (kind, scenarios, assets) in [
        ("factor", 108, 28),
        ("factor", 1_900, 200),
        ("factor", 4_000, 500),
        ("factor", 10_000, 100),
        ("factor", 10_000, 1_000),
        ("factor", 100_000, 100),
        ("diverse", 1_900, 200),
    ] {
        let market =
            if kind == "factor" { Market::factor } else { Market::diverse }(scenarios, assets, 1);
        group.throughput(Throughput::Elements(market.values.len() as u64));
        group.bench_function(format!("{kind}/{scenarios}x{assets}"), |bencher| {
            bencher.iter(|| solve(&mut Solver::new(Options::new()), &market.problem()));
        });
    }
}

fn mandates(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("mandate");
    group.sampling_mode(SamplingMode::Flat);
    let case = Case::new(Market::factor(1_900, 200, 1));
    for rule in [
        Rule::WeightCap,
        Rule::Gross,
        Rule::Turnover,
        Rule::Costs,
        Rule::Probabilities,
        Rule::CvarCap,
    ] {
        let case = case.clone().with(rule, &mut Random::new(1));
        let problem = case.problem();
        group.bench_function(format!("{rule:?}"), |bencher| {
            bencher.iter(|| solve(&mut Solver::new(Options::new()), &problem))
        });
    }
}

fn frontiers(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("frontier");
    let market = Market::factor(3_000, 100, 1);
    let problem = market.problem();
    group.bench_function("one solve", |bencher| {
        bencher.iter(|| solve(&mut Solver::new(Options::new()), &problem))
    });
    group.bench_function("50 points", |bencher| {
        bencher.iter(|| {
            assert_eq!(
                frontier(&problem, Spacing::Even(50), &Options::new(), &mut ())
                    .unwrap()
                    .points
                    .len(),
                50
            )
        });
    });
}

fn windows(criterion: &mut Criterion) {
    const WINDOW: usize = 1_000;
    const WINDOWS: usize = 100;
    let mut group = criterion.benchmark_group("windows");
    group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(WINDOWS as u64));
    let market = Market::factor(WINDOW + WINDOWS, 100, 1);
    let whole = market.problem();
    for start in [Start::Warm, Start::Cold] {
        group.bench_function(format!("{start:?}"), |bencher| {
            bencher.iter(|| {
                let mut solver = Solver::new(Options::new().start(start));
                for first in 0..WINDOWS {
                    solve(
                        &mut solver,
                        &Problem::new(whole.scenarios().window(first..first + WINDOW).unwrap()),
                    );
                }
            });
        });
    }
}

fn main() {
    let criterion = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(500));
    let mut criterion = criterion.measurement_time(Duration::from_secs(2)).configure_from_args();
    for group in [sizes, mandates, frontiers, windows] {
        group(&mut criterion);
    }
    criterion.final_summary();
}
