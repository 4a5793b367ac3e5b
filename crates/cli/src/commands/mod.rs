//! One module for each command.

pub mod backtest;
pub mod completions;
pub mod evaluate;
pub mod export;
pub mod frontier;
pub mod resample;
pub mod solve;
pub mod study;
