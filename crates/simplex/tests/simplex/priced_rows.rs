//! Priced rows, against the LP that they stand for.

use crate::common::{INFINITY, Regression, assert_close, optimum};
use starr_simplex::{Column, Matrix, Model, Monitor, Outcome, Pivot, PricedRows, Solver};

#[test]
fn match_the_same_lp_written_out() {
    for seed in 0..150 {
        let regression = Regression::new(10 + seed as usize % 70, 2 + seed as usize % 17, seed);
        let mut model = Model::new();
        for column in regression.bare_columns() {
            model.add_column(column);
        }
        model.add_row(-0.1, 0.1, (1..regression.columns).map(|column| (column, 1.0)));
        for row in 0..regression.rows {
            let shortfall = model.add_column(Column::new(regression.weights[row], 0.0, INFINITY));
            model.add_row(0.0, INFINITY, regression.row(row).enumerate().chain([(shortfall, 1.0)]));
        }
        let written_out = optimum(&mut Solver::new(model).unwrap(), seed);
        assert_close(optimum(&mut regression.solver(), seed), written_out, seed);
    }
}

#[test]
fn sifting_and_memory_order_do_not_change_the_optimum() {
    let shapes = [(255, 15), (256, 16), (257, 17), (3000, 8), (600, 120), (9000, 40)];
    for (seed, (rows, columns)) in (0..18).zip(shapes.into_iter().cycle()) {
        let regression = Regression::new(rows, columns, seed);
        let mut plain = regression.solver();
        plain.set_sifting(false);
        let wanted = optimum(&mut plain, seed);
        assert_close(optimum(&mut regression.solver(), seed), wanted, seed);
        let transposed: Vec<f64> =
            (0..rows * columns).map(|i| regression.values[i % rows * columns + i / rows]).collect();
        let by_columns = Matrix::from_columns(&transposed, columns).unwrap();
        assert_close(optimum(&mut regression.solver_on(by_columns), seed), wanted, seed);
    }
}

#[test]
fn duals_are_within_their_prices_and_complementary() {
    for seed in 0..20 {
        let regression = Regression::new(2000, 12, seed);
        let mut solver = regression.solver();
        solver.solve();
        let (values, mut duals) = (solver.values(), vec![0.0; regression.rows]);
        solver.priced_duals().into_iter().for_each(|(row, dual)| duals[row] = dual);
        let mut shortfall = 0.0;
        for (row, (&dual, &weight)) in duals.iter().zip(&regression.weights).enumerate() {
            let activity: f64 =
                regression.row(row).zip(&values).map(|(entry, value)| entry * value).sum();
            assert!((0.0..=weight).contains(&dual), "seed {seed}");
            assert_close(dual * activity, weight * activity.min(0.0), seed);
            shortfall -= weight * activity.min(0.0);
        }
        assert_close(solver.shortfall(), shortfall, seed);
        // The intercept is free, so the duals must pay exactly its cost.
        assert_close(duals.iter().sum(), 0.3 * regression.weights.iter().sum::<f64>(), seed);
    }
}

#[test]
fn a_price_too_low_to_hold_the_intercept_is_unbounded() {
    let regression = Regression::new(5000, 6, 1);
    let mut solver = regression.solver();
    let wanted = optimum(&mut solver, 1);
    solver.set_price(0.25).unwrap();
    assert_eq!(solver.solve(), Outcome::Unbounded);
    assert!(solver.ray().unwrap()[6] < 0.0);
    solver.set_price(1.0).unwrap();
    assert_close(optimum(&mut solver, 1), wanted, 1);
}

#[test]
fn a_survey_by_the_caller_serves_as_well() {
    let regression = Regression::new(9000, 40, 2);
    let matrix = Matrix::from_rows(&regression.values, regression.columns).unwrap();
    assert!(PricedRows::wants_norms(&matrix));
    assert!(!PricedRows::wants_norms(&matrix.slice_rows(0..100).unwrap()));
    let mut sums = vec![0.0; regression.columns];
    let mut norms = Vec::new();
    for (row, weight) in regression.values.chunks(regression.columns).zip(&regression.weights) {
        for (sum, entry) in sums.iter_mut().zip(row) {
            *sum += weight * entry;
        }
        norms.push(row.iter().map(|entry| entry * entry).sum::<f64>().sqrt());
    }
    let weights = Some(regression.weights.clone().into());
    assert!(PricedRows::surveyed(matrix, None, sums.clone(), vec![1.0]).is_err());
    assert!(PricedRows::surveyed(matrix, None, vec![INFINITY; 40], Vec::new()).is_err());
    let rows = PricedRows::surveyed(matrix, weights, sums.clone(), norms).unwrap();
    assert_eq!(rows.column_sums(), sums);
    let mut solver = Solver::new(regression.model(rows)).unwrap();
    assert_close(optimum(&mut solver, 2), optimum(&mut regression.solver(), 2), 2);
}

#[test]
fn rows_of_weight_zero_set_no_scale_however_wild() {
    for (seed, (rows, columns)) in (0..).zip([(12, 3), (700, 9), (9000, 40)]) {
        let tame = Regression::new(rows, columns, seed);
        let mut wild = Regression::new(rows, columns, seed);
        for (row, &weight) in wild.values.chunks_mut(columns).zip(&tame.weights) {
            if weight == 0.0 {
                row.fill(-1e308);
            }
        }
        assert_ne!(wild.values, tame.values);
        let magnitudes = |regression: &Regression| {
            let matrix = Matrix::from_rows(&regression.values, columns).unwrap();
            let weights = Some(regression.weights.clone().into());
            PricedRows::new(matrix, weights, true).unwrap().magnitudes().to_vec()
        };
        assert_eq!(magnitudes(&wild), magnitudes(&tame));
        assert_close(optimum(&mut wild.solver(), seed), optimum(&mut tame.solver(), seed), seed);
    }
}

struct Pause(Vec<Pivot>);

impl Monitor for Pause {
    fn proceed(&mut self, _feasible: bool) -> bool {
        self.0.len() < 3
    }

    fn pivoted(&mut self, pivot: &Pivot) {
        self.0.push(*pivot);
    }
}

#[test]
fn an_interrupted_solve_goes_on_to_the_same_optimum() {
    for seed in 0..10 {
        let regression = Regression::new(1500, 20, seed);
        let (mut solver, mut pauses) = (regression.solver(), 0);
        while solver.solve_with(&mut Pause(Vec::new())) == Outcome::Interrupted {
            pauses += 1;
            assert_eq!(solver.pivots(), 3 * pauses);
        }
        assert!(pauses > 0);
        assert_close(solver.objective(), optimum(&mut regression.solver(), seed), seed);
    }
}
