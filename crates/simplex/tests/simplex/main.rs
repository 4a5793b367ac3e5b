//! The simplex through its public API, on seeded models.

mod allocation;
mod bad_input;
mod common;
mod priced_rows;
mod rows_and_bounds;
