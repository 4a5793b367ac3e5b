//! Why a sequence cannot go on.

use crate::Error;
use starr_cvar::{Multipliers, Outcome};

#[derive(Debug)]
pub enum Abort {
    /// The simplex found the mandate's bounds and rows to conflict.
    Infeasible,
    /// These multipliers should prove that the caps on CVaRs cannot all be met.
    CapsConflict(Box<Multipliers>),
    /// A limit was reached, or the observer cancelled.
    Interrupted,
    /// A search over the caps' prices should begin again from the Newton start. That search itself
    /// deals with it.
    StartIsDue,
    /// Rounding defeated the simplex, a search or a check.
    Imprecise,
    Invalid(Error),
}

impl From<Error> for Abort {
    fn from(error: Error) -> Self {
        Self::Invalid(error)
    }
}

/// For an outcome that the caller has no use for.
impl From<Outcome> for Abort {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Infeasible => Self::Infeasible,
            Outcome::Interrupted => Self::Interrupted,
            _ => Self::Imprecise,
        }
    }
}
