//! Optima of every series under several risk limits: their values, prices, conflicts and bases.

use starr_driver::{
    Basis, Cause, ConstraintKind, Objective, Options, Risk, Solver, Spacing, Status, frontier,
};

use crate::common::{Cap, Market, Spec, assert_close, textbook};

/// The best ratio of `risk`, with a limit on each of `limited` that equal weights just meet.
fn limited(risk: Risk, limited: &[Risk], seed: u64) -> Spec {
    let market = Market::factor(40, 6, seed).map(|_, _, value| value + 0.003);
    let mut spec = Spec { risk, ..Spec::new(market) };
    let greedy = Spec { objective: Objective::MaxReturn, ..spec.clone() };
    let weights = greedy.solve().portfolio.unwrap().weights;
    for &risk in limited {
        let [free, equal] = [&weights, &spec.holdings].map(|it| spec.cvar(it, risk, 0.9));
        spec.caps.push(Cap { risk, beta: 0.9, max: equal + 0.1 * (free - equal).abs() });
    }
    spec
}

#[test]
fn every_series_and_objective_agrees_with_the_textbook() {
    let mut statuses = Vec::new();
    let mut most_binding = 0;
    for seed in crate::common::seeds(240) {
        let spec = Spec::random(24, 5, seed);
        let truth = textbook::solve(&spec);
        for plain in [false, true] {
            let solution = spec.solve_with(&mut Solver::new(Options::new().plain(plain)));
            truth.assert_found(&spec, &solution, format_args!("seed {seed}, plain {plain}"));
            let caps = solution.binding.iter().filter(|it| it.constraint.name.starts_with("cap"));
            most_binding = caps.count().max(most_binding);
        }
        statuses.push(truth.status);
    }
    assert!(most_binding >= 2);
    for status in [Status::Optimal, Status::Infeasible, Status::Unbounded, Status::UnboundedRatio] {
        assert!(statuses.contains(&status), "no problem was {status}");
    }
}

#[test]
fn a_limit_whose_price_is_only_a_trace_does_not_spoil_the_proof() {
    let spec = Spec::random(24, 5, 4113);
    let solution = spec.solve_with(&mut Solver::new(Options::new().plain(true)));
    textbook::solve(&spec).assert_found(&spec, &solution, "the benchmark ties with the optimum");
}

#[test]
fn the_gap_at_a_limit_covers_the_optimum() {
    let mut open_gaps = 0;
    for seed in crate::common::seeds(160) {
        let mut spec = Spec::random(40, 6, seed);
        // A gap speaks only for weights up to ten times those held.
        spec.bounds.fill((-0.2, 0.8));
        let full = spec.solve();
        let (Status::Optimal, Some(best)) = (full.status, &full.portfolio) else { continue };
        for limit in [0, full.pivots / 4, full.pivots / 2, full.pivots * 9 / 10] {
            let stopped = spec.solve_with(&mut Solver::new(Options::new().pivot_limit(limit)));
            let (Some(found), Some(certificate)) = (stopped.portfolio, stopped.certificate) else {
                continue;
            };
            let score = spec.score(&found.weights);
            let is_ratio = spec.objective == Objective::MaxRatio;
            let factor = if is_ratio { (found.cvar / best.cvar).max(1.0) } else { 1.0 };
            // An objective near zero counts as a share of its usual size, which is less than this.
            let room = factor * certificate.gap * score.abs().max(2e-4);
            assert!(spec.optimum(&full) <= score + room + 1e-10, "seed {seed}, limit {limit}");
            open_gaps += usize::from(certificate.gap > 1e-6);
        }
    }
    assert!(open_gaps > 50, "{open_gaps}");
}

#[test]
fn a_long_drawdown_finds_all_the_peaks_that_matter() {
    for (seed, beta) in [0.0, 0.5, 0.9, 1.0].into_iter().enumerate() {
        let market = Market::diverse(150, 6, seed as u64).map(|_, _, value| value + 0.002);
        let spec =
            Spec { risk: Risk::Drawdown, beta, costs: vec![(1e-3, 2e-3); 6], ..Spec::new(market) };
        textbook::solve(&spec).assert_found(&spec, &spec.solve(), beta);
    }
}

#[test]
fn out_from_a_benchmark_that_can_be_held_the_largest_mean_is_preferred() {
    for seed in 0..30 {
        let spec = Spec { risk: Risk::Active, ..Spec::new(Market::factor(60, 6, seed)) };
        let best = spec.solve().portfolio.unwrap();
        // The ratio is the same all along the line, which ends where a weight reaches 0.
        assert!(best.held() < 6, "seed {seed}: {:?}", best.weights);
    }
}

/// The number in `spec` that sets a constraint, if there is just one.
fn bound_of(spec: &mut Spec, kind: ConstraintKind) -> Option<&mut f64> {
    match kind {
        ConstraintKind::RiskLimit(index) => Some(&mut spec.caps[index].max),
        ConstraintKind::Cvar => Some(&mut spec.max_cvar),
        ConstraintKind::Long => Some(&mut spec.max_long),
        ConstraintKind::Short => Some(&mut spec.max_short),
        ConstraintKind::Return => Some(&mut spec.min_return),
        _ => None,
    }
}

#[test]
fn a_shadow_price_lies_between_the_slopes_on_either_side() {
    let step = 1e-6;
    let mut priced = Vec::new();
    for seed in 0..160 {
        let spec = Spec::random(24, 5, seed);
        let solution = spec.solve();
        let sign = if spec.objective == Objective::MinCvar { -1.0 } else { 1.0 };
        for binding in &solution.binding {
            let kind = binding.constraint.kind;
            let slope = |step: f64| {
                let mut moved = spec.clone();
                *bound_of(&mut moved, kind)? += step;
                let there = moved.solve();
                let is_optimal = there.status == Status::Optimal;
                is_optimal.then(|| (moved.optimum(&there) - spec.optimum(&solution)) / step)
            };
            let (Some(below), Some(above)) = (slope(-step), slope(step)) else { continue };
            let slack = 1e-2 * below.abs().max(above.abs()) + 1e-5;
            let slopes = below.min(above) - slack..=below.max(above) + slack;
            assert!(slopes.contains(&(sign * binding.price)), "{seed}: {binding:?}, {slopes:?}");
            priced.extend((binding.price != 0.0).then_some(kind.name()));
        }
    }
    for name in ["risk_limit", "cvar", "long", "short"] {
        assert!(priced.contains(&name), "no {name} had a price");
    }
}

#[test]
fn a_conflict_names_the_limits_involved_and_no_other() {
    let base = Spec::new(Market::factor(40, 6, 3));
    let least = |risk| {
        -textbook::solve(&Spec { risk, objective: Objective::MinCvar, ..base.clone() }).score
    };
    let cap = |risk, max| Cap { risk, beta: base.beta, max };
    let bystander = cap(Risk::Deviation, 2.0 * least(Risk::Deviation));

    let deep = cap(Risk::Drawdown, 1.01 * least(Risk::Drawdown));
    let spec = Spec { caps: vec![bystander, deep, cap(Risk::Active, 1e-4)], ..base.clone() };
    let Some(Cause::Incompatible { constraints, .. }) = spec.solve().cause else { panic!() };
    let names: Vec<_> = constraints.iter().map(|constraint| &constraint.name).collect();
    assert_eq!(names, ["cap 1", "cap 2"]);

    for risk in [Risk::Loss, Risk::Deviation, Risk::Drawdown] {
        let spec = Spec { caps: vec![bystander, cap(risk, 0.9 * least(risk))], ..base.clone() };
        let Some(Cause::OutOfReach { constraint, best, .. }) = spec.solve().cause else { panic!() };
        assert_eq!(constraint.name, "cap 1");
        assert_close(best, least(risk), 1e-7, risk);
    }
}

#[test]
fn a_least_cvar_is_promised_only_if_no_other_cap_can_stand_in_its_way() {
    let alone = Spec { max_cvar: 1e-4, ..Spec::new(Market::factor(40, 6, 3)) };
    let free = Spec { objective: Objective::MinCvar, max_cvar: f64::INFINITY, ..alone.clone() };
    let shallowest = -textbook::solve(&Spec { risk: Risk::Drawdown, ..free.clone() }).score;
    let caps = vec![Cap { risk: Risk::Drawdown, beta: alone.beta, max: 1.001 * shallowest }];
    let beside = Spec { caps, ..alone.clone() };
    for (spec, is_promised) in [(alone, true), (beside, false)] {
        let solution = spec.solve();
        let Some(Cause::OutOfReach { best, is_reachable, .. }) = solution.cause else {
            panic!("{:?}", solution.message)
        };
        assert_eq!(is_reachable, is_promised);
        assert_eq!(solution.message.unwrap().contains("is at least"), !is_promised);
        let typed_back = Spec { objective: Objective::MinCvar, max_cvar: 1.000001 * best, ..spec };
        assert_eq!(typed_back.solve().status == Status::Optimal, is_promised);
    }
}

#[test]
fn limits_on_exposure_are_named_in_a_conflict() {
    let base = Spec::new(Market::factor(40, 4, 3));
    let message = |spec: Spec| spec.solve().message.unwrap();
    let long = message(Spec { max_long: 0.8, ..base.clone() });
    assert!(long.starts_with("max_long ≤ 0.8 and budget = 1 cannot both hold"), "{long}");
    let mut spec = Spec { max_active_weight: 0.05, ..base };
    spec.bounds[2] = (0.0, 0.1);
    let active = message(spec);
    assert!(active.starts_with("active A3 ≥ -0.05 and A3 ≤ 0.1 cannot both hold"), "{active}");
}

#[test]
fn each_point_of_a_frontier_has_the_least_cvar_for_its_mean() {
    for &risk in Risk::ALL {
        let spec = limited(risk, &[Risk::Drawdown, Risk::Active], 2);
        for spacing in [Spacing::Even(4), Spacing::Corners] {
            let found = frontier(&spec.problem(), spacing, &Options::new(), &mut ()).unwrap();
            assert_eq!(found.status, Status::Optimal, "{risk}: {:?}", found.message);
            assert!(found.points.len() >= 2);
            for point in found.points.iter().step_by(found.points.len().div_ceil(4)) {
                let portfolio = &point.portfolio;
                spec.assert_allows(&portfolio.weights);
                let min_return = portfolio.mean - 1e-13;
                let least = Spec { objective: Objective::MinCvar, min_return, ..spec.clone() };
                assert_close(portfolio.cvar, -textbook::solve(&least).score, 1e-6, risk);
            }
        }
    }
}

#[test]
fn one_solver_answers_any_run_of_problems_as_fresh_ones_would() {
    let mut solver = Solver::default();
    for seed in crate::common::seeds(200) {
        let spec = Spec::random(24 + seed as usize % 3, 5, seed);
        let (warm, cold) = (spec.solve_with(&mut solver), spec.solve());
        assert_eq!(warm.status, cold.status, "seed {seed}");
        if cold.status == Status::Optimal {
            assert_close(spec.optimum(&warm), spec.optimum(&cold), 1e-7, seed);
        }
    }
}

fn basis_text(spec: &Spec) -> String {
    let mut solver = Solver::default();
    spec.solve_with(&mut solver);
    let text = solver.basis().unwrap().to_string();
    assert_eq!(text.parse::<Basis>().ok().as_ref(), solver.basis());
    text
}

fn solver_from(text: &str) -> Solver {
    let mut solver = Solver::default();
    solver.set_basis(text.parse().unwrap());
    solver
}

#[test]
fn a_basis_is_written_in_the_first_version_that_can_hold_it() {
    for (risk, limits, header) in [
        (Risk::Loss, &[][..], "starr-basis 1\n"),
        (Risk::Active, &[], "starr-basis 1\n"),
        (Risk::Deviation, &[], "starr-basis 1\n"),
        (Risk::Drawdown, &[], "starr-basis 2\n"),
        (Risk::Loss, &[Risk::Drawdown, Risk::Active], "starr-basis 2\n"),
    ] {
        let spec = limited(risk, limits, 2);
        let text = basis_text(&spec);
        assert!(text.starts_with(header), "{risk}: {text}");
        let (warm, cold) = (spec.solve_with(&mut solver_from(&text)), spec.solve());
        assert_close(spec.optimum(&warm), spec.optimum(&cold), 1e-9, risk);
        let most = if limits.is_empty() { 0 } else { cold.pivots / 2 };
        assert!(warm.pivots <= most, "{risk}: {} of {} pivots", warm.pivots, cold.pivots);
    }
}

#[test]
fn no_number_in_a_stored_basis_can_change_the_answer() {
    let spec = limited(Risk::Drawdown, &[Risk::Drawdown, Risk::Active], 2);
    let wanted = spec.optimum(&spec.solve());
    let text = basis_text(&spec);
    let words: Vec<&str> = text.split_inclusive([' ', '\n']).collect();
    let numbers = (2..words.len()).filter(|&at| words[at].trim().parse::<f64>().is_ok());
    for at in numbers {
        for number in ["0", "39", "1e-300", "1e300"] {
            let changed = words[at].replace(words[at].trim(), number);
            let text = [&words[..at], &[&changed], &words[at + 1..]].concat().concat();
            if text.parse::<Basis>().is_ok() {
                let context = format!("{number} after {:?}", words[at - 1]);
                let found = solver_from(&text).solve(&spec.problem()).expect(&context);
                assert_eq!(found.status, Status::Optimal, "{context}");
                assert_close(spec.optimum(&found), wanted, 1e-7, context);
            }
        }
    }
}
