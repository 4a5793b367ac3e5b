//! Which rounds to solve, for each objective. A search ends with a candidate, not yet checked.

pub mod candidate;
pub mod cap;
mod exceptions;
mod probe;
pub mod ratio;
mod riskless;
