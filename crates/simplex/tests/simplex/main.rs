//! The simplex through its public API, on seeded models.

mod allocation;
mod bad_input;
mod blocks;
mod common;
mod kernel_sets;
mod newton;
mod priced_rows;
mod rows_and_bounds;
mod stack;
mod subproblem;
