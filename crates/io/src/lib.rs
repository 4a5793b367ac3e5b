//! Tables, mandates and weights in, and result records out, for starr.

pub mod message;
pub mod names;
pub mod table;
