//! Tables, mandates and weights in, and result records out, for starr.
//!
//! This is what the command line and the Python package share: a [`table`] of scenarios, a
//! [`mandate`] that speaks of assets by their [`names`], the [`slip`]s that people make in stating
//! a model, and a [`record`] of each result.

pub mod benchmark;
mod labels;
pub mod mandate;
pub mod message;
pub mod names;
mod order;
pub mod record;
pub mod slip;
pub mod table;

pub use labels::Labels;
pub use order::{RowOrder, Step};
