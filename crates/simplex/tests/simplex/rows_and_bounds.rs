//! Ordinary LPs, built backwards from a chosen optimum.

use crate::common::{INFINITY, Random, assert_close, optimum};
use starr_simplex::{Basis, Column, Model, Outcome, Solver, Status};

struct Planted {
    costs: Vec<f64>,
    /// The columns' bounds, then the rows'.
    bounds: Vec<(f64, f64)>,
    rows: Vec<Vec<f64>>,
    optimum: f64,
}

/// Bounds around `value`, and a multiplier that is complementary to them.
fn surround(value: f64, random: &mut Random) -> ((f64, f64), f64) {
    let mut room = || [0.0, 0.0, 1.0, 4.0, INFINITY][random.below(5)];
    let (below, above) = (room(), room());
    let multiplier = random.integer(2);
    let is_active = if multiplier > 0.0 { below == 0.0 } else { above == 0.0 };
    ((value - below, value + above), if is_active { multiplier } else { 0.0 })
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Planted {
    fn new(seed: u64) -> Self {
        let mut random = Random::new(seed);
        let (width, height) = (1 + random.below(40), random.below(40));
        let point: Vec<f64> = (0..width).map(|_| random.integer(3)).collect();
        let (mut bounds, mut costs): (Vec<_>, Vec<_>) =
            point.iter().map(|&x| surround(x, &mut random)).unzip();
        let mut rows: Vec<Vec<f64>> = Vec::new();
        for _ in 0..height {
            let repeats = !rows.is_empty() && random.below(6) == 0;
            let row = if repeats {
                rows[0].clone()
            } else {
                (0..width).map(|_| random.integer(2)).collect()
            };
            let (range, dual) = surround(dot(&row, &point), &mut random);
            costs.iter_mut().zip(&row).for_each(|(cost, entry)| *cost += dual * entry);
            bounds.push(range);
            rows.push(row);
        }
        Self { optimum: dot(&costs, &point), costs, bounds, rows }
    }

    /// With every column's values multiplied by `unit`, and every other row by `row_scale`.
    fn scaled(&self, unit: f64, row_scale: f64) -> Solver<'static> {
        let mut model = Model::new();
        for (cost, (lower, upper)) in self.costs.iter().zip(&self.bounds) {
            model.add_column(Column::new(cost / unit, lower * unit, upper * unit));
        }
        for (index, (row, (lower, upper))) in
            self.rows.iter().zip(&self.bounds[self.costs.len()..]).enumerate()
        {
            let scale = if index % 2 == 0 { row_scale } else { 1.0 };
            model.add_row(
                lower * unit * scale,
                upper * unit * scale,
                row.iter().map(|a| a * scale).enumerate(),
            );
        }
        Solver::new(model).unwrap()
    }

    fn solver(&self) -> Solver<'static> {
        self.scaled(1.0, 1.0)
    }

    /// The least of `Σ multiplier · value` over the bounds of the columns and rows.
    fn least(&self, multipliers: impl Iterator<Item = f64>) -> f64 {
        let terms =
            multipliers.zip(&self.bounds).filter(|(multiplier, _)| multiplier.abs() > 1e-10);
        terms
            .map(|(multiplier, bounds)| {
                multiplier * if multiplier > 0.0 { bounds.0 } else { bounds.1 }
            })
            .sum()
    }

    fn activities(&self, values: &[f64]) -> Vec<f64> {
        values.iter().copied().chain(self.rows.iter().map(|row| dot(row, values))).collect()
    }

    /// Solves, and checks the proof of whatever the solver says.
    fn solve_and_check(&self, solver: &mut Solver, seed: u64) -> Outcome {
        let outcome = solver.solve();
        let (values, duals) = (solver.values(), solver.row_duals());
        let charged = |column: usize| {
            self.rows.iter().zip(&duals).map(|(row, y)| row[column] * y).sum::<f64>()
        };
        if outcome == Outcome::Infeasible {
            let multipliers =
                (0..values.len()).map(|column| -charged(column)).chain(duals.iter().copied());
            assert!(self.least(multipliers) > 1e-9, "seed {seed}");
            return outcome;
        }
        for (value, bounds) in self.activities(&values).into_iter().zip(&self.bounds) {
            assert!(bounds.0 - 1e-8 <= value && value <= bounds.1 + 1e-8, "seed {seed}");
        }
        if let Some(ray) = solver.ray() {
            assert!(dot(&self.costs, &ray) < -1e-9, "seed {seed}");
            for (rate, bounds) in self.activities(&ray).into_iter().zip(&self.bounds) {
                assert!(
                    rate.abs() < 1e-8
                        || (if rate > 0.0 { bounds.1 } else { bounds.0 }).is_infinite()
                );
            }
        } else {
            let reduced =
                solver.reduced_costs().unwrap_or_else(|| panic!("seed {seed}: {outcome:?}"));
            (0..values.len())
                .for_each(|c| assert_close(reduced[c] + charged(c), self.costs[c], seed));
            assert_close(
                self.least(reduced.into_iter().chain(duals.iter().copied())),
                solver.objective(),
                seed,
            );
        }
        outcome
    }
}

#[test]
fn finds_the_planted_optimum_and_proves_it() {
    for seed in 0..1500 {
        let (planted, mut solver) = (Planted::new(seed), Planted::new(seed).solver());
        assert_eq!(planted.solve_and_check(&mut solver, seed), Outcome::Optimal, "seed {seed}");
        assert_close(solver.objective(), planted.optimum, seed);
    }
}

#[test]
fn units_do_not_matter() {
    for seed in 0..300 {
        let planted = Planted::new(seed);
        for (unit, row_scale) in [(1e-12, 1.0), (1e7, 1.0), (1.0, 1e9), (1e-3, 1e-9)] {
            assert_close(
                optimum(&mut planted.scaled(unit, row_scale), seed),
                planted.optimum,
                seed,
            );
        }
    }
}

#[test]
fn nor_does_the_size_of_the_costs() {
    for (seed, scale) in (0..100).zip([1e-200, 1e200].into_iter().cycle()) {
        let mut planted = Planted::new(seed);
        planted.costs.iter_mut().for_each(|cost| *cost *= scale);
        assert_close(optimum(&mut planted.solver(), seed) / scale, planted.optimum, seed);
    }
}

#[test]
fn its_own_basis_needs_no_pivots() {
    for seed in 0..500 {
        let planted = Planted::new(seed);
        let (mut first, mut second) = (planted.solver(), planted.solver());
        first.solve();
        second.set_basis(first.basis()).unwrap();
        assert_close(optimum(&mut second, seed), planted.optimum, seed);
        assert_eq!(second.pivots(), 0, "seed {seed}");
    }
}

#[test]
fn any_basis_is_repaired() {
    for seed in 0..500 {
        let (planted, mut random) = (Planted::new(seed), Random::new(!seed));
        let mut status =
            || [Status::Basic, Status::AtLower, Status::AtUpper, Status::Between][random.below(4)];
        let values = [0.5, -7.0, 1e300, f64::NAN].into_iter().cycle();
        let columns = values.take(planted.costs.len()).map(|value| (status(), value)).collect();
        let mut solver = planted.solver();
        solver
            .set_basis(Basis::new(
                columns,
                planted.rows.iter().map(|_| status()).collect(),
                Vec::new(),
            ))
            .unwrap();
        assert_close(optimum(&mut solver, seed), planted.optimum, seed);
    }
}

#[test]
fn every_verdict_after_an_edit_comes_with_its_proof() {
    let mut seen = Vec::new();
    for seed in 0..500 {
        let (mut planted, mut random) = (Planted::new(seed), Random::new(!seed));
        let (mut solver, width) = (planted.solver(), planted.costs.len());
        for _ in 0..8 {
            let (index, column) = (random.below(planted.bounds.len()), random.below(width));
            let (lower, upper) = surround(random.integer(3), &mut random).0;
            (planted.bounds[index], planted.costs[column]) = ((lower, upper), random.integer(5));
            solver.set_cost(column, planted.costs[column]).unwrap();
            match index.checked_sub(width) {
                Some(row) => solver.set_row_bounds(row, lower, upper).unwrap(),
                None => solver.set_column_bounds(index, lower, upper).unwrap(),
            }
            seen.push(planted.solve_and_check(&mut solver, seed));
        }
    }
    for outcome in [Outcome::Optimal, Outcome::Infeasible, Outcome::Unbounded] {
        assert!(seen.iter().filter(|&&seen| seen == outcome).count() > 50, "{outcome:?}");
    }
}

/// Beale (1955), on which the textbook rule cycles.
#[test]
fn does_not_cycle() {
    let mut model = Model::new();
    for cost in [-0.75, 150.0, -0.02, 6.0] {
        model.add_column(Column::new(cost, 0.0, INFINITY));
    }
    model.add_row(-INFINITY, 0.0, [0.25, -60.0, -0.04, 9.0].into_iter().enumerate());
    model.add_row(-INFINITY, 0.0, [0.5, -90.0, -0.02, 3.0].into_iter().enumerate());
    model.add_row(-INFINITY, 1.0, [(2, 1.0)]);
    assert_close(optimum(&mut Solver::new(model).unwrap(), 0), -0.05, 0);
}

#[test]
fn an_empty_model_is_optimal_and_a_huge_bound_is_none() {
    let mut model = Model::new();
    assert_eq!(optimum(&mut Solver::new(model.clone()).unwrap(), 0), 0.0);
    model.add_column(Column::new(-1.0, 0.0, f64::MAX));
    assert_eq!(Solver::new(model).unwrap().solve(), Outcome::Unbounded);
}
