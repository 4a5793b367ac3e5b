//! How the optimum moves with the mandate.

use std::collections::HashSet;

use starr_driver::{Constraint, ConstraintKind, Objective, Sense, Status};

use crate::common::{Case, Random, Rule};

#[test]
fn a_tighter_mandate_never_improves_the_optimum() {
    let mut worsened = 0;
    for seed in 0..120 {
        let random = &mut Random::new(!seed);
        let mut case = Case::random(150, 10, seed);
        let Some(mut previous) = case.optimum(&case.solve()) else { continue };
        for _ in 0..6 {
            let (asset, rules) = (random.below(10), &mut case.rules);
            match random.below(7) {
                0 => rules.bounds[asset].1 = rules.bounds[asset].1.min(0.1),
                1 => rules.bounds[asset].0 = rules.bounds[asset].0.max(0.03),
                2 => rules.max_turnover = 0.9 * rules.max_turnover.min(1.2),
                3 => rules.max_gross = (0.9 * rules.max_gross).clamp(1.0, 1.5),
                4 => rules.min_return = rules.min_return.max(5e-4) + 2e-4,
                5 => rules.max_cvar = 0.9 * rules.max_cvar.min(0.025),
                _ => case = case.with(Rule::Linear, random),
            }
            let solution = case.solve();
            let Some(value) = case.optimum(&solution) else {
                assert!(
                    matches!(solution.status, Status::Infeasible | Status::NoExcessReturn),
                    "seed {seed}: {solution:?}"
                );
                break;
            };
            let gain = case.direction() * (value - previous);
            assert!(
                gain <= 1e-8 * previous.abs().max(1e-3),
                "seed {seed}: from {previous} to {value}"
            );
            worsened += usize::from(gain < -1e-6);
            previous = value;
        }
    }
    assert!(worsened > 100, "only {worsened} changes mattered");
}

/// The case with the constraint's bound moved by `step`.
fn nudged(case: &Case, constraint: &Constraint, step: f64) -> Case {
    let mut case = case.clone();
    let rules = &mut case.rules;
    let nudge_sides = |min: &mut f64, max: &mut f64| {
        let both = min == max;
        *min += if both || constraint.sense == Sense::AtLeast { step } else { 0.0 };
        *max += if both || constraint.sense == Sense::AtMost { step } else { 0.0 };
    };
    match constraint.kind {
        ConstraintKind::Weight(asset) => {
            let (lower, upper) = &mut rules.bounds[asset];
            nudge_sides(lower, upper);
        }
        ConstraintKind::Limit(index) => {
            let (_, min, max) = &mut rules.limits[index];
            nudge_sides(min, max);
        }
        ConstraintKind::Budget => rules.budget += step,
        ConstraintKind::Gross => rules.max_gross += step,
        ConstraintKind::Turnover => rules.max_turnover += step,
        ConstraintKind::Return => rules.min_return += step,
        ConstraintKind::Cvar => rules.max_cvar += step,
        other => unreachable!("{other:?}"),
    }
    case
}

#[test]
fn shadow_prices_match_finite_differences() {
    let mut matched = HashSet::new();
    for seed in 0..400 {
        let mut case = Case::random(80, 6, seed);
        // A random floor seldom binds unless the objective is the least CVaR.
        if let (0, Some(portfolio)) = (seed % 4, case.solve().portfolio) {
            case.rules.min_return = portfolio.mean + 2e-5;
        }
        let solution = case.solve();
        let Some(value) = case.optimum(&solution) else { continue };
        for binding in &solution.binding {
            let in_returns =
                matches!(binding.constraint.kind, ConstraintKind::Return | ConstraintKind::Cvar);
            let step = if in_returns { 1e-8 } else { 1e-6 };
            let slope = |step: f64| {
                let moved = nudged(&case, &binding.constraint, step);
                Some((moved.optimum(&moved.solve())? - value) / step)
            };
            let (Some(left), Some(right)) = (slope(-step), slope(step)) else { continue };
            // With a budget of 0, any other budget lets the positions shrink until it is the whole
            // portfolio. The best ratio can then jump, and has no slope to compare with.
            let jumps = (left - right).abs() * step > 1e-2 * value.abs();
            if jumps && case.objective == Objective::MaxRatio && binding.constraint.bound == 0.0 {
                continue;
            }
            // At a kink the two slopes differ, and any price between them is right.
            let unit = if case.objective == Objective::MaxRatio { 1e-5 } else { 1e-7 };
            let slack = 1e-3 * binding.price.abs() + unit;
            let between =
                (left.min(right) - slack..=left.max(right) + slack).contains(&binding.price);
            assert!(between, "seed {seed}: {binding:?}, but the slopes are {left} and {right}");
            if (left - right).abs() <= slack && binding.price.abs() > 100.0 * unit {
                matched.insert((binding.constraint.kind.name(), case.objective.name()));
            }
        }
    }
    for kind in ["weight", "budget", "gross", "turnover", "return", "cvar", "limit"] {
        let objectives = matched.iter().filter(|(name, _)| *name == kind).count();
        assert!(objectives >= 3, "a {kind} price was matched under only {objectives} objectives");
    }
}

#[test]
fn a_constraint_that_is_not_reported_has_no_price() {
    for seed in 0..200 {
        let case = Case::random(80, 6, seed);
        let solution = case.solve();
        let mut relaxed = case.clone();
        let rules = &mut relaxed.rules;
        for (kind, bound, none) in [
            (ConstraintKind::Gross, &mut rules.max_gross, f64::INFINITY),
            (ConstraintKind::Turnover, &mut rules.max_turnover, f64::INFINITY),
            (ConstraintKind::Return, &mut rules.min_return, f64::NEG_INFINITY),
        ] {
            if solution.binding.iter().all(|binding| binding.constraint.kind != kind) {
                *bound = none;
            }
        }
        if solution.status == Status::Optimal {
            case.assert_same_optimum(&relaxed.solve(), &solution, format_args!("seed {seed}"));
        }
    }
}
