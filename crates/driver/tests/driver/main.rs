//! The driver's integration tests: one binary, with a module for each feature.

mod common;

mod backtest;
mod bad_input;
mod brute_force;
mod definitions;
mod determinism;
mod edits;
mod export;
mod frontier;
mod imprecise;
mod invariance;
mod limits;
mod newton;
mod rebalance;
mod resample;
mod sensitivity;
mod sifting;
mod statuses;
mod study;
mod warm_start;
