//! Arithmetic that the standard library does too carefully for an inner loop.

/// `f64::max` without its care for NaN, which would keep a loop from vectorising.
#[inline]
pub fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
