//! The best ratio, by Algorithm 1 of Lin and Ohnishi: Newton's method on `v(z) = max f − z · g`,
//! whose zero is the best `f / g` (Dinkelbach, 1967).

use crate::sequence::{Halt, Sequence};
use crate::tolerance::MOST_ROUNDS;
use crate::verdict::Finding;
use crate::vertex::Vertex;

/// Leaves the mandate's CVaR cap aside.
pub fn maximise(sequence: &mut Sequence, mut z: f64) -> Result<Finding, Halt> {
    let tolerance = sequence.watch.options.tolerance;
    // The portfolio or ray whose ratio is `z`, once there is one.
    let mut best: Option<Vertex> = None;
    for _ in 0..MOST_ROUNDS {
        let vertex = sequence.solve(z)?;
        let value = vertex.value(z);
        match (vertex.ratio(), best) {
            // Algorithm 1: stop at a zero of v, or else move to the new portfolio's ratio.
            (Some(_), _) if !vertex.is_ray && value.abs() <= tolerance * vertex.excess => {
                return Ok(Finding::Optimum(vertex));
            }
            (Some(ratio), None) => (z, best) = (ratio, Some(vertex)),
            (Some(ratio), Some(_)) if ratio > z => (z, best) = (ratio, Some(vertex)),

            // The paper assumes that f and g are positive. These are the ways in which they are not.
            (None, _) if vertex.is_riskless() => return riskless(sequence, &[&vertex]),
            (None, None) if z == 0.0 => return Ok(Finding::NoExcessReturn(vertex)),
            (None, None) => (z, best) = (0.0, None),
            (None, Some(best)) if vertex.cvar < -vertex.noise && value > vertex.noise => {
                return riskless(sequence, &[&best, &vertex]);
            }

            // Nothing beats the last ratio. Holding nothing, at 0/0, may tie with it.
            (_, Some(best)) if best.is_ray => return Ok(Finding::Unbounded(best)),
            (_, Some(best)) => return Ok(Finding::Optimum(best)),
        }
    }
    Err(Halt::Imprecise)
}

/// Finds an allowed portfolio that gains with no risk. `parts` is one such portfolio or ray, or else
/// one that gains and one with negative CVaR, which then have such a mix.
fn riskless(sequence: &mut Sequence, parts: &[&Vertex]) -> Result<Finding, Halt> {
    let mut mix = parts[0].clone();
    if let [gaining, hedge] = *parts {
        let (from, to) =
            if gaining.is_ray && !hedge.is_ray { (hedge, gaining) } else { (gaining, hedge) };
        let (excess, cvar) = from.rates_towards(to);
        // Between where CVaR falls to zero and where the gain does, both have the right sign.
        let (no_risk, no_gain) = (-from.cvar / cvar, -from.excess / excess);
        let step = if no_gain >= 0.0 {
            0.5 * (no_risk + no_gain.min(3.0 * no_risk))
        } else {
            2.0 * no_risk
        };
        mix = from.towards(to, if to.is_ray { step } else { step.min(1.0) });
    }
    if mix.is_ray {
        let start = sequence.measure(sequence.program.weights())?;
        let for_gain = -start.excess / mix.excess;
        let for_safety = if mix.cvar < -mix.noise { -start.cvar / mix.cvar } else { 0.0 };
        let far = sequence
            .measure(start.towards(&mix, 2.0 * for_gain.max(for_safety).max(0.5)).weights)?;
        // A ray that adds no risk, but removes none either, only approaches an infinite ratio.
        return Ok(if far.is_riskless() {
            Finding::Riskless(far)
        } else {
            Finding::Unbounded(mix)
        });
    }
    let mix = sequence.measure(mix.weights)?;
    if mix.is_riskless() { Ok(Finding::Riskless(mix)) } else { Err(Halt::Imprecise) }
}
