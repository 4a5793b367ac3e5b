//! Measuring portfolios on the table. [`series`] says what a series is, and each has a file.

mod active;
mod deviation;
pub mod drawdown;
mod loss;
pub mod measure;
pub mod portfolio;
pub mod products;
pub mod residual;
pub mod series;
pub mod table;
pub mod tail;
