//! Small tables with a row for each asset: what is held, and what each asset is like.

pub mod attributes;
pub mod holdings;
pub mod rows;
