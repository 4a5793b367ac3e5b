//! From what a search found to a status, which is given only once it has been checked.

pub mod check;
mod conflict;
pub mod counted;
pub mod reach;
