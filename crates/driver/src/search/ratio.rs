//! The best ratio, by Algorithm 1 of Lin and Ohnishi: Newton's method on `v(z) = max f − z · g`,
//! whose zero is the best `f / g` (Dinkelbach, 1967).
//!
//! ```text
//! 1. choose any z ≥ 0
//! 2. solve Q(z) for x
//! 3. if |v(z)| < ε, stop: x is optimal
//! 4. z ← f(x) / g(x), and go to 2
//! ```

use super::candidate::Candidate;
use super::caps::capped::Capped;
use super::exceptions::Exceptions;
use crate::rounds::abort::Abort;
use crate::tolerance::MOST_ROUNDS;
use std::ops::ControlFlow::{Break, Continue};

pub fn maximise(capped: &mut Capped, mut z: f64) -> Result<Candidate, Abort> {
    let epsilon = capped.sequence().options().tolerance;
    let mut exceptions = Exceptions::default();
    for _ in 0..MOST_ROUNDS {
        let answer = capped.solve(z)?;
        let x = &answer.vertex;
        // The paper assumes that Q(z) has an optimum, and that f and g are positive there.
        let ratio = x.ratio().filter(|_| !x.is_ray);
        if ratio.is_some() && x.value(z).abs() <= epsilon * x.excess {
            return Ok(Candidate::Optimum(answer));
        }
        z = match ratio {
            Some(ratio) if exceptions.note_step(z, x) => ratio,
            _ => match exceptions.handle(capped, z, answer)? {
                Continue(z) => z,
                Break(candidate) => return Ok(candidate),
            },
        };
    }
    Err(Abort::Imprecise)
}
