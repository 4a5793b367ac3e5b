//! Affine functions of a program's columns.

/// `constant + Σ coefficient · column`
#[derive(Clone, Default)]
pub(super) struct Expression {
    pub terms: Vec<(usize, f64)>,
    pub constant: f64,
}

impl Expression {
    pub fn of(terms: impl IntoIterator<Item = (usize, f64)>) -> Self {
        Self { terms: terms.into_iter().collect(), constant: 0.0 }
    }

    pub fn column(column: usize) -> Self {
        Self::of([(column, 1.0)])
    }

    /// The weights are the first columns.
    pub fn of_weights(coefficients: &[f64]) -> Self {
        Self::of(coefficients.iter().copied().enumerate())
    }

    pub fn plus(mut self, factor: f64, other: &Self) -> Self {
        for &(column, coefficient) in &other.terms {
            self.terms.push((column, factor * coefficient));
        }
        self.shifted(factor * other.constant)
    }

    pub fn times(&self, factor: f64) -> Self {
        Self::default().plus(factor, self)
    }

    pub fn shifted(mut self, constant: f64) -> Self {
        self.constant += constant;
        self
    }
}
