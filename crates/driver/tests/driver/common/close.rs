//! Comparing numbers.

/// Asserts agreement to within `tolerance`, relative to the size of `wanted` but not below that of a small return.
#[track_caller]
pub fn assert_close(found: f64, wanted: f64, tolerance: f64, context: impl std::fmt::Display) {
    assert!(
        (found - wanted).abs() <= tolerance * wanted.abs().max(1e-3),
        "{context}: found {found:e}, wanted {wanted:e}"
    );
}
