//! Tables, mandates and weights in, and result records out, for starr.
//!
//! This is what the command line and the Python package share: a [`table`] of scenarios, a
//! [`mandate`] that speaks of assets by their [`names`], the [`slip`]s that people make in stating
//! a model, and a [`record`] of each result.

mod labels;
pub mod mandate;
pub mod message;
pub mod names;
pub mod record;
pub mod slip;
pub mod table;

pub use labels::Labels;
