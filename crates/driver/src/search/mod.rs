//! Which rounds to solve, for each objective. A search ends with a candidate, not yet checked.

pub mod candidate;
pub mod caps;
pub mod counts;
mod exceptions;
pub mod objective;
mod probe;
mod ratio;
mod rays;
mod riskless;
