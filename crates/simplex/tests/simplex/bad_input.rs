//! Misuse is an error that names the cause, never a panic.

use starr_simplex::{Basis, Column, Error, Matrix, Model, PricedRows, Solver};

#[track_caller]
fn assert_refused<T>(result: Result<T, Error>, words: &str) {
    let message = result.err().expect("an error").to_string();
    assert!(message.contains(words), "{message}");
}

fn solver_of(column: Column) -> Result<Solver<'static>, Error> {
    let mut model = Model::new();
    model.add_column(column);
    Solver::new(model)
}

#[test]
fn matrices_and_weights() {
    assert_refused(Matrix::from_rows(&[1.0; 5], 2), "5 values");
    assert_refused(Matrix::from_columns(&[], 0), "0 columns");
    let values = [1.0, 2.0, 3.0, f64::NAN];
    for matrix in
        [Matrix::from_rows(&values, 2).unwrap(), Matrix::from_columns(&values, 2).unwrap()]
    {
        assert_refused(matrix.slice_rows(1..3), "2 rows");
        assert_refused(PricedRows::new(matrix, Some([1.0, 0.0].into()), false), "row 1, column 1");
        assert_refused(PricedRows::new(matrix, Some([1.0].into()), false), "1 weights");
        assert_refused(PricedRows::new(matrix, Some([1.0, -1.0].into()), false), "row 1 is -1");
    }
    assert_refused(
        PricedRows::new(Matrix::from_rows(&[f64::MAX; 2], 1).unwrap(), None, false),
        "overflows",
    );
}

#[test]
fn models() {
    assert_refused(solver_of(Column::new(f64::NAN, 0.0, 1.0)), "cost of column 0");
    assert_refused(solver_of(Column::new(0.0, 2.0, 1.0)), "[2, 1] of column 0");
    assert_refused(solver_of(Column::new(0.0, 0.0, 1.0).with_matrix_column(0)), "matrix column 0");
    let mut model = Model::new();
    model.add_row(0.0, 1.0, [(3, 1.0)]);
    assert_refused(Solver::new(model), "column 3");
}

#[test]
fn edits_and_bases() {
    let mut solver = solver_of(Column::new(1.0, 0.0, 1.0)).unwrap();
    assert_refused(solver.set_cost(1, 0.0), "column 1");
    assert_refused(solver.set_column_bounds(0, f64::NAN, 1.0), "NaN");
    assert_refused(solver.set_row_bounds(0, 0.0, 1.0), "row 0");
    assert_refused(solver.set_price(-1.0), "price");
    assert_refused(solver.set_basis(Basis::default()), "the basis has [0, 0, 0]");
}
