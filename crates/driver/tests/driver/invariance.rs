//! Restating a problem leaves its optimum as it was.

use starr_driver::{Objective, Status};

use crate::common::{Case, Market, Random, assert_close};

/// Solves random cases beside their restatements. `restate` also gives the factor by which the objective should change.
fn assert_invariant(restate: impl Fn(&Case, &mut Random) -> (Case, f64)) {
    let mut optima = 0;
    for seed in 0..150 {
        let random = &mut Random::new(!seed);
        let case = Case::random(random.pick(&[20, 100, 257]), random.pick(&[2, 8, 17]), seed);
        let (twin, factor) = restate(&case, random);
        let (original, restated) = (case.solve(), twin.solve());
        assert_eq!(
            restated.status, original.status,
            "seed {seed}: {:?} against {:?}",
            restated.message, original.message
        );
        if original.status == Status::Optimal {
            let found = twin.optimum(&restated).unwrap() / factor;
            assert_close(
                found,
                case.optimum(&original).unwrap(),
                1e-7,
                format_args!("seed {seed}"),
            );
            optima += 1;
        }
    }
    assert!(optima > 75, "only {optima} cases had an optimum");
}

fn reorder<T: Copy>(items: &[T], order: &[usize]) -> Vec<T> {
    order.iter().map(|&index| items[index]).collect()
}

fn with_rows(case: &Case, rows: &[usize]) -> Case {
    let probabilities =
        case.probabilities.as_ref().map(|probabilities| reorder(probabilities, rows));
    Case { market: case.market.select(rows), probabilities, ..case.clone() }
}

#[test]
fn reordering_rows() {
    assert_invariant(|case, random| {
        (with_rows(case, &random.permutation(case.market.scenarios())), 1.0)
    });
}

#[test]
fn reordering_assets() {
    assert_invariant(|case, random| {
        let order = random.permutation(case.market.assets);
        let mut twin = Case {
            market: case.market.map(|row, asset, _| case.market.row(row)[order[asset]]),
            ..case.clone()
        };
        let rules = &mut twin.rules;
        rules.bounds = reorder(&rules.bounds, &order);
        rules.costs = reorder(&rules.costs, &order);
        rules.holdings = reorder(&rules.holdings, &order);
        rules.expected_returns = reorder(&rules.expected_returns, &order);
        rules.limits.iter_mut().for_each(|limit| limit.0 = reorder(&limit.0, &order));
        (twin, 1.0)
    });
}

#[test]
fn changing_the_unit() {
    assert_invariant(|case, random| {
        let unit = random.pick(&[1e-9, 1e-4, 100.0, 1e6]);
        let mut twin = Case {
            market: case.market.map(|_, _, value| value * unit),
            rf: case.rf * unit,
            ..case.clone()
        };
        let rules = &mut twin.rules;
        let per_asset = rules.costs.iter_mut().chain(rules.expected_returns.iter_mut().flatten());
        per_asset
            .chain([&mut rules.min_return, &mut rules.max_cvar])
            .for_each(|value| *value *= unit);
        (twin, if case.objective == Objective::MaxRatio { 1.0 } else { unit })
    });
}

#[test]
fn scaling_a_limit() {
    assert_invariant(|case, random| {
        let (mut twin, factor) = (case.clone(), random.pick(&[1e-6, 1e4]));
        for (coefficients, min, max) in &mut twin.rules.limits {
            coefficients.iter_mut().chain([min, max]).for_each(|value| *value *= factor);
        }
        (twin, 1.0)
    });
}

#[test]
fn stating_a_limit_twice() {
    assert_invariant(|case, _| {
        let mut twin = case.clone();
        twin.rules.limits.extend(case.rules.limits.clone());
        twin.rules.limits.push((
            vec![1.0; case.market.assets],
            case.rules.budget,
            case.rules.budget,
        ));
        (twin, 1.0)
    });
}

#[test]
fn repeating_a_row_in_place_of_doubling_its_probability() {
    assert_invariant(|case, random| {
        // A doubled row is split into two copies of half its probability.
        let (mut rows, mut probabilities) = (Vec::new(), Vec::new());
        for (row, probability) in case.normalised_probabilities().into_iter().enumerate() {
            let copies = random.pick(&[1, 1, 2]);
            rows.extend(std::iter::repeat_n(row, copies));
            probabilities.extend(std::iter::repeat_n(probability / copies as f64, copies));
        }
        (Case { probabilities: Some(probabilities), ..with_rows(case, &rows) }, 1.0)
    });
}

#[test]
fn adding_disasters_that_cannot_happen() {
    assert_invariant(|case, _| {
        let values = [vec![-0.9; 3 * case.market.assets], case.market.values.clone()].concat();
        let probabilities = Some([vec![0.0; 3], case.normalised_probabilities()].concat());
        (Case { market: Market { values, ..case.market }, probabilities, ..case.clone() }, 1.0)
    });
}

#[test]
fn a_huge_bound_in_place_of_none() {
    assert_invariant(|case, random| {
        let (mut twin, huge) = (case.clone(), random.pick(&[1e9, 1e19, 1e30]));
        twin.rules.bounds.iter_mut().for_each(|bound| bound.1 = bound.1.min(huge));
        twin.rules.max_gross = twin.rules.max_gross.min(huge);
        twin.rules.max_turnover = twin.rules.max_turnover.min(huge);
        (twin, 1.0)
    });
}
