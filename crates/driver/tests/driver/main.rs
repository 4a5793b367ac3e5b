//! The driver's integration tests: one binary, with a module for each feature.

mod common;

mod backtest;
mod edits;
mod study;
