//! The groups of options that several commands share.

mod data;
mod model;
pub mod parse;
mod solver;

pub use data::DataArgs;
pub use model::ModelArgs;
pub use solver::SolverArgs;
