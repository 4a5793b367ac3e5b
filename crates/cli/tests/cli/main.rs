//! Tests that drive the real executable, as a user or a script would.

mod evaluate;
mod files;
mod frontier;
mod harness;
mod mandate;
mod options;
mod solve;
mod streams;
