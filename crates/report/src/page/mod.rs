//! Records as self-contained HTML pages.
//!
//! A page is text and inline SVG. It has no script and fetches nothing, and every name reaches it
//! through the escaping of `maud`.

mod allocation;
mod axis;
mod backtest;
mod chart;
mod frame;
mod frontier;
mod histogram;
mod landmarks;
mod portfolio;
mod rebalance;
mod resample;
mod study;

pub use backtest::backtest;
pub use frontier::frontier;
pub use histogram::Losses;
pub use landmarks::Landmarks;
pub use portfolio::{evaluation, solution};
pub use resample::resampling;
pub use study::studies;
