//! Seeded problems, and the definitions written out again so that the tests do not lean on what they test.

mod case;
mod market;
mod random;

pub use case::{Case, Figures, OBJECTIVES, Rule, dot};
pub use market::Market;
pub use random::Random;

/// Asserts agreement to within `tolerance`, relative to the size of `wanted` but not below that of a small return.
#[track_caller]
pub fn assert_close(found: f64, wanted: f64, tolerance: f64, context: impl std::fmt::Display) {
    assert!(
        (found - wanted).abs() <= tolerance * wanted.abs().max(1e-3),
        "{context}: found {found:e}, wanted {wanted:e}"
    );
}
