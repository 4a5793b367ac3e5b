//! The best ratio, by Algorithm 1 of Lin and Ohnishi: Newton's method on `v(z) = max f − z · g`,
//! whose zero is the best `f / g` (Dinkelbach, 1967).

use crate::probe::Prober;
use crate::sequence::{Halt, Sequence};
use crate::tolerance::MOST_ROUNDS;
use crate::verdict::Finding;
use crate::vertex::Vertex;
use crate::{cap, riskless};

/// Leaves the mandate's CVaR cap aside.
fn maximise(sequence: &mut Sequence, mut z: f64) -> Result<Finding, Halt> {
    let tolerance = sequence.watch.options.tolerance;
    // The best ratio so far, and the portfolio or ray that has it.
    let mut best: Option<(f64, Vertex)> = None;
    let mut prober = Prober::default();
    for _ in 0..MOST_ROUNDS {
        let vertex = sequence.solve(z)?;
        let value = vertex.value(z);
        if !vertex.is_ray && value <= vertex.noise {
            prober.note_too_high(z);
        }
        (z, best) = match (vertex.ratio(), best) {
            // Algorithm 1: stop at a zero of v, or else move to the new portfolio's ratio.
            (Some(_), _) if !vertex.is_ray && value.abs() <= tolerance * vertex.excess => {
                return Ok(Finding::Optimum(vertex));
            }
            (Some(ratio), best) if best.as_ref().is_none_or(|best| ratio > best.0) => {
                (if vertex.is_ray { prober.after_ray(ratio) } else { ratio }, Some((ratio, vertex)))
            }

            // The paper assumes that f and g are positive. These are the ways in which they are not.
            (None, _) if vertex.is_riskless() => return Ok(Finding::Riskless(vertex)),
            (None, None) if z == 0.0 => return Ok(Finding::NoExcessReturn(vertex)),
            (_, None) => (0.0, None),
            (None, Some((ratio, best)))
                if vertex.cvar < -vertex.noise && vertex.value(ratio) > vertex.noise =>
            {
                return Ok(Finding::Riskless(riskless::mix(&best, &vertex)));
            }

            // Nothing beats the best ratio, though holding nothing, at 0/0, may tie with it.
            (_, Some((ratio, best))) if z > ratio => (ratio, Some((ratio, best))),
            (_, Some((_, ray))) if ray.is_ray && value < -vertex.noise => {
                return Ok(Finding::Unbounded(ray));
            }
            (_, Some((_, ray))) if ray.is_ray => {
                return Ok(Finding::Optimum(vertex.towards(&ray, 1.0)));
            }
            (_, Some((_, best))) => return Ok(Finding::Optimum(best)),
        };
    }
    Err(Halt::Imprecise)
}

/// Along the frontier the ratio rises up to its best and falls beyond. So if the cap cuts the best
/// off, the largest mean within the cap has the best ratio that is left.
pub fn maximise_within_cap(sequence: &mut Sequence, z: f64) -> Result<Finding, Halt> {
    let finding = match maximise(sequence, z)? {
        Finding::Optimum(vertex) | Finding::NoExcessReturn(vertex) | Finding::Unbounded(vertex)
            if !cap::is_within(sequence, &vertex) =>
        {
            cap::meet(sequence, vertex)?
        }
        finding => finding,
    };
    match finding {
        Finding::Riskless(vertex) => riskless::witness(sequence, vertex),
        Finding::Optimum(vertex) | Finding::Unbounded(vertex) if vertex.is_riskless() => {
            riskless::witness(sequence, vertex)
        }
        Finding::Optimum(vertex) if !vertex.gains() => Ok(Finding::NoExcessReturn(vertex)),
        finding => Ok(finding),
    }
}
