//! What makes an answer trustworthy. Nothing here relies on the simplex having been right.

pub mod bound;
pub mod certificate;
mod conflict;
mod shadow;
pub mod standing;
