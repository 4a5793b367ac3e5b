//! Records as text for a terminal. Each is paragraphs with a blank line between them, and control
//! codes in names are spelled out.

mod backtest;
mod grid;
mod portfolio;
mod rebalance;
mod resample;
mod study;
mod terms;

pub use backtest::backtest;
pub use portfolio::{evaluation, frontier, solution};
pub use resample::resampling;
pub use study::studies;
