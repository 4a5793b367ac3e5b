//! `--report`: one self-contained HTML page for each solving command.
//!
//! A page is text and inline SVG. It has no script and fetches nothing, and every name reaches it
//! through the escaping of `maud` or `plotters`.

mod allocation;
mod axis;
pub mod backtest;
mod chart;
pub mod frontier;
mod page;
pub mod solve;
pub mod study;
