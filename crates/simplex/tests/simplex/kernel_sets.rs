//! Whole solves on every instruction set that this CPU runs.

use crate::common::{Regression, assert_close, optimum};
use crate::stack::Stack;
use starr_simplex::{KernelSet, Matrix, PricedRows, Solver};

#[test]
fn every_set_reaches_the_same_optimum() {
    // The last shape is large enough for norms, and so for scans that skip rows.
    let shapes = [(33, 5), (257, 17), (600, 120), (3000, 8), (9000, 40)];
    for (seed, (rows, columns)) in (0..10).zip(shapes.into_iter().cycle()) {
        let regression = Regression::new(rows, columns, seed);
        let view = if seed < 5 { Matrix::from_rows } else { Matrix::from_columns };
        let matrix = view(&regression.values, columns).unwrap();
        let wanted = optimum(&mut regression.solver_on(matrix), seed);
        for kernels in KernelSet::available() {
            let weights = Some(regression.weights.clone().into());
            let rows = PricedRows::on_kernels(matrix, weights, true, kernels).unwrap();
            let mut solver = Solver::new(regression.model(rows)).unwrap();
            solver.set_kernels(kernels);
            assert_close(optimum(&mut solver, seed), wanted, seed);
        }
    }
}

#[test]
fn every_set_proves_its_optimum_on_several_blocks() {
    for seed in 0..8 {
        let stack = Stack::new(1000, 20, seed);
        for kernels in KernelSet::available() {
            let mut solver = stack.solver(true);
            solver.set_kernels(kernels);
            stack.assert_optimal(&mut solver);
        }
    }
}

/// The portable kernels round each product and the vector ones fuse it, so a solve that really
/// changes sets shows it in the last digits.
#[test]
fn the_set_asked_for_is_the_one_that_runs() {
    let regression = Regression::new(600, 60, 3);
    let solve_on = |kernels: KernelSet| {
        let mut solver = regression.solver();
        solver.set_kernels(kernels);
        (optimum(&mut solver, 3), solver.values(), solver.priced_duals())
    };
    let mut sets: Vec<KernelSet> = KernelSet::available().collect();
    let portable = solve_on(sets.pop().unwrap());
    for vector_set in sets {
        assert_ne!(solve_on(vector_set), portable, "{vector_set:?}");
    }
}
