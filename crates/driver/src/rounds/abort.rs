//! Why a sequence cannot go on.

use crate::Error;

#[derive(Debug)]
pub enum Abort {
    /// The simplex found the mandate's bounds and rows to conflict.
    Infeasible,
    /// A limit was reached, or the observer cancelled.
    Interrupted,
    /// Rounding defeated the simplex, a search or a check.
    Imprecise,
    Invalid(Error),
}

impl From<Error> for Abort {
    fn from(error: Error) -> Self {
        Self::Invalid(error)
    }
}
