//! Seeded numbers, and a regression model to put them in.

use starr_simplex::{Column, Matrix, Model, Outcome, PricedRows, Solver};

pub const INFINITY: f64 = f64::INFINITY;

/// A linear congruential generator with Knuth's constants.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }

    /// In [0, 1).
    pub fn unit(&mut self) -> f64 {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 11) as f64 / (1_u64 << 53) as f64
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.unit() * count as f64) as usize
    }

    /// From `-size` to `size`. Small integers make ties, and so degeneracy, the normal case.
    pub fn integer(&mut self, size: usize) -> f64 {
        self.below(2 * size + 1) as f64 - size as f64
    }
}

#[track_caller]
pub fn assert_close(found: f64, wanted: f64, seed: u64) {
    assert!(
        (found - wanted).abs() <= 1e-9 * (1.0 + wanted.abs()),
        "seed {seed}: {found} against {wanted}"
    );
}

#[track_caller]
pub fn optimum(solver: &mut Solver, seed: u64) -> f64 {
    assert_eq!(solver.solve(), Outcome::Optimal, "seed {seed}");
    solver.objective()
}

/// Quantile regression of the matrix's first column on the others, with boxed coefficients.
pub struct Regression {
    pub values: Vec<f64>,
    pub rows: usize,
    pub columns: usize,
    pub weights: Vec<f64>,
}

impl Regression {
    pub fn new(rows: usize, columns: usize, seed: u64) -> Self {
        let mut random = Random::new(seed);
        let grain = [1, 3, 1000][random.below(3)];
        let values = (0..rows * columns).map(|_| random.integer(grain) / grain as f64).collect();
        let weights = (0..rows).map(|_| random.below(4) as f64).collect();
        Self { values, rows, columns, weights }
    }

    /// The response is a column fixed at 1, and the intercept comes last.
    pub fn bare_columns(&self) -> Vec<Column> {
        let slopes = (1..self.columns).map(|_| Column::new(0.0, -0.2, 0.05));
        let intercept = Column::new(0.3 * self.weights.iter().sum::<f64>(), -INFINITY, INFINITY);
        [Column::new(0.0, 1.0, 1.0)].into_iter().chain(slopes).chain([intercept]).collect()
    }

    pub fn solver(&self) -> Solver<'_> {
        self.solver_on(Matrix::from_rows(&self.values, self.columns).unwrap())
    }

    pub fn solver_on<'a>(&self, matrix: Matrix<'a>) -> Solver<'a> {
        let rows = PricedRows::new(matrix, Some(self.weights.clone().into()), true).unwrap();
        Solver::new(self.model(rows)).unwrap()
    }

    pub fn model<'a>(&self, rows: PricedRows<'a>) -> Model<'a> {
        let mut model = Model::new();
        for (index, column) in self.bare_columns().into_iter().enumerate() {
            let is_slope = index < self.columns;
            model.add_column(if is_slope {
                column.with_matrix_column(index)
            } else {
                column.with_constant_entry(1.0)
            });
        }
        model.add_row(-0.1, 0.1, (1..self.columns).map(|column| (column, 1.0)));
        model.set_priced_rows(rows, 1.0);
        model
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = f64> {
        self.values[row * self.columns..][..self.columns].iter().copied().chain([1.0])
    }
}
