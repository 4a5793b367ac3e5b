//! What callers ask for: one solve, or many that belong together.

pub mod account;
pub mod backtest;
mod batch;
pub mod evaluate;
pub mod frontier;
pub mod solver;
pub mod study;
