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
use super::exceptions::{Exceptions, Next};
use super::{cap, riskless};
use crate::rounds::abort::Abort;
use crate::rounds::sequence::Sequence;
use crate::tolerance::MOST_ROUNDS;

/// Leaves the mandate's CVaR cap aside.
fn maximise(sequence: &mut Sequence, mut z: f64) -> Result<Candidate, Abort> {
    let epsilon = sequence.options().tolerance;
    let mut exceptions = Exceptions::default();
    for _ in 0..MOST_ROUNDS {
        let answer = sequence.solve(z)?;
        let x = &answer.vertex;
        // The paper assumes that f and g are positive, and that Q(z) has an optimum.
        let ratio = x.ratio().filter(|_| !x.is_ray);
        if ratio.is_some() && x.value(z).abs() <= epsilon * x.excess {
            return Ok(Candidate::Optimum(answer));
        }
        z = match ratio {
            Some(ratio) if exceptions.note_step(z, x) => ratio,
            _ => match exceptions.handle(z, answer) {
                Next::Round(z) => z,
                Next::End(candidate) => return Ok(candidate),
            },
        };
    }
    Err(Abort::Imprecise)
}

/// Along the frontier the ratio rises up to its best and falls beyond. So if the cap cuts the best
/// off, the largest mean within the cap has the best ratio that is left.
pub fn maximise_within_cap(sequence: &mut Sequence, z: f64) -> Result<Candidate, Abort> {
    let uncapped = maximise(sequence, z)?;
    let vertex = match &uncapped {
        Candidate::Optimum(answer) | Candidate::NoExcessReturn(answer) => Some(&answer.vertex),
        Candidate::Unbounded(ray) => Some(ray),
        _ => None,
    };
    let candidate = match vertex {
        Some(vertex) if !cap::is_within(sequence, vertex) => cap::meet(sequence, vertex.clone())?,
        _ => uncapped,
    };
    match candidate {
        Candidate::Riskless(vertex) => riskless::witness(sequence, vertex),
        Candidate::Unbounded(ray) if ray.is_riskless() => riskless::witness(sequence, ray),
        Candidate::Optimum(answer) if answer.vertex.is_riskless() => {
            riskless::witness(sequence, answer.vertex)
        }
        Candidate::Optimum(answer) if !answer.vertex.gains() => {
            Ok(Candidate::NoExcessReturn(answer))
        }
        candidate => Ok(candidate),
    }
}
