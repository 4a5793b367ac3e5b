//! Misuse of the API. What a solve finds is an [`Outcome`](crate::Outcome), not an error.

use std::fmt;

/// Why a matrix, a model, an edit or a basis was refused.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// Sizes or indices do not fit together. The text says which.
    Shape(String),
    /// A matrix entry is NaN or infinite.
    NotFinite {
        /// The entry's row, from 0.
        row: usize,
        /// The entry's column, from 0.
        column: usize,
        /// The entry.
        value: f64,
    },
    /// A cost, bound, coefficient, weight or price is out of range. The text says which.
    Value(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shape(text) | Self::Value(text) => f.write_str(text),
            Self::NotFinite { row, column, value } => {
                write!(f, "the entry in row {row}, column {column} is {value}")
            }
        }
    }
}

impl std::error::Error for Error {}
