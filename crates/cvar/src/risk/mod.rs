//! Measuring portfolios on the table.

pub mod portfolio;
pub mod products;
