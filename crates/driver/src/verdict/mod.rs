//! From what a search found to a status, which is given only once it has been checked.

pub mod check;
pub mod reach;
