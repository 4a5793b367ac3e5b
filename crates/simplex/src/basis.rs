//! A warm start is a list of statuses.

/// Where a column or a row stands in a basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Its value follows from the others'.
    Basic,
    /// Held at its lower bound.
    AtLower,
    /// Held at its upper bound.
    AtUpper,
    /// Held at a value that is not a bound: a free column, or a starting point.
    Between,
}

/// Which side of zero a priced row is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// At or above zero, at no cost.
    Clear = 1,
    /// Held at zero, as a row of the core.
    Tight = 0,
    /// At or below zero, and paying its price.
    Short = -1,
}

/// The sign that a row on this side has.
impl From<Side> for f64 {
    #[inline]
    fn from(side: Side) -> Self {
        Self::from(side as i8)
    }
}

/// A place to start from, as [`Solver::basis`](crate::Solver::basis) returns it.
///
/// Only the lengths must match the model. Everything else is a hint: dependent rows are released,
/// surplus basic columns are held at their values, sides are checked against the data, and phase 1
/// repairs broken bounds.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Basis {
    /// The status and value of each column.
    pub columns: Vec<(Status, f64)>,
    /// The status of each row.
    pub rows: Vec<Status>,
    /// The side of each priced row.
    pub sides: Vec<Side>,
}

impl Basis {
    /// A basis from its three lists.
    pub fn new(columns: Vec<(Status, f64)>, rows: Vec<Status>, sides: Vec<Side>) -> Self {
        Self { columns, rows, sides }
    }
}
