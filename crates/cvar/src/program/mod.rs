//! The LP of an instance, and its basis.

mod assembly;
pub mod basis;
mod basis_text;
pub mod lp;
mod pieces;
mod start;
