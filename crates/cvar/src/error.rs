//! Bad input. What a solve finds, an infeasible mandate included, is a status and not an error.

use std::fmt;

/// Why a problem was refused.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The table is empty or ragged, or a list does not match it.
    #[non_exhaustive]
    Shape {
        /// What does not fit.
        reason: String,
    },
    /// A return is NaN or infinite.
    #[non_exhaustive]
    NotFinite {
        /// Its scenario, from 0.
        row: usize,
        /// Its asset, from 0.
        column: usize,
        /// The return.
        value: f64,
    },
    /// A setting is out of range.
    #[non_exhaustive]
    Invalid {
        /// The setting, spelt as in a mandate file: `beta`, `max_weight`, `bounds.Food`.
        name: String,
        /// What is wrong with it, as the rest of a sentence that starts with the name.
        reason: String,
    },
}

impl Error {
    /// An [`Error::Invalid`].
    pub fn invalid(name: impl Into<String>, reason: impl Into<String>) -> Self {
        Self::Invalid { name: name.into(), reason: reason.into() }
    }

    pub(crate) fn check_length(
        name: &str,
        given: usize,
        wanted: usize,
        of: &str,
    ) -> Result<(), Self> {
        if given == wanted {
            return Ok(());
        }
        Err(Self::Shape { reason: format!("there are {given} {name} for {wanted} {of}") })
    }
}

impl From<starr_simplex::Error> for Error {
    fn from(error: starr_simplex::Error) -> Self {
        match error {
            starr_simplex::Error::Shape(reason) => Self::Shape { reason },
            starr_simplex::Error::NotFinite { row, column, value } => {
                Self::NotFinite { row, column, value }
            }
            other => Self::invalid("the problem", format!("is beyond floating point: {other}")),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shape { reason } => f.write_str(reason),
            Self::NotFinite { row, column, value } => {
                write!(f, "the return in row {row}, column {column} (counting from 0) is {value}")
            }
            Self::Invalid { name, reason } => write!(f, "{name} {reason}"),
        }
    }
}

impl std::error::Error for Error {}
