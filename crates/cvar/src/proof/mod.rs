//! What makes an answer trustworthy. Nothing here relies on the simplex having been right.

pub mod ceiling;
pub mod certificate;
mod conflict;
mod gap;
mod lagrangian;
pub mod multipliers;
pub mod refutation;
mod screening;
mod shadow;
mod standing;
