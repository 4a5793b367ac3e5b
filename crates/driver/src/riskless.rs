//! The witness that a ratio is unbounded: an allowed portfolio that gains with no tail risk.

use crate::cap;
use crate::sequence::{Halt, Sequence};
use crate::verdict::Finding;
use crate::vertex::Vertex;

/// A mix that gains with no risk, of something that gains and a hedge with negative CVaR. One exists
/// because the hedge beats the other in Q(z) at the other's own ratio.
pub fn mix(gaining: &Vertex, hedge: &Vertex) -> Vertex {
    let (from, to) =
        if gaining.is_ray && !hedge.is_ray { (hedge, gaining) } else { (gaining, hedge) };
    let (excess, cvar) = from.rates_towards(to);
    // Between where CVaR passes zero and where the gain does, both have the right sign.
    let (no_risk, no_gain) = (-from.cvar / cvar, -from.excess / excess);
    let step =
        if no_gain >= 0.0 { 0.5 * (no_risk + no_gain.min(3.0 * no_risk)) } else { 2.0 * no_risk };
    from.towards(to, if to.is_ray { step } else { step.min(1.0) })
}

/// Turns a riskless portfolio or ray into a finding that respects the CVaR cap.
pub fn witness(sequence: &mut Sequence, riskless: Vertex) -> Result<Finding, Halt> {
    if riskless.is_ray {
        return along(sequence, riskless);
    }
    if cap::is_within(sequence, &riskless) {
        return Ok(Finding::Riskless(riskless));
    }
    // The cap is below zero, so whatever gains within it is riskless.
    match cap::best_tradeoff(sequence, 0.0)? {
        Finding::Optimum(vertex) if vertex.gains() => Ok(Finding::Riskless(vertex)),
        Finding::Optimum(vertex) => Ok(Finding::NoExcessReturn(vertex)),
        Finding::Unbounded(ray) => along(sequence, ray),
        other => Ok(other),
    }
}

/// Follows a ray that gains and adds no risk, from a portfolio that has none.
fn along(sequence: &mut Sequence, ray: Vertex) -> Result<Finding, Halt> {
    let safest = if ray.cvar < -ray.noise { ray.clone() } else { sequence.solve(f64::INFINITY)? };
    let start = if safest.is_ray {
        let start = sequence.measure(sequence.program.weights())?;
        let surplus = start.cvar - sequence.instance.terms().max_cvar.min(0.0);
        start.towards(&safest, (2.0 * surplus / -safest.cvar).max(1.0))
    } else if !cap::is_within(sequence, &safest) {
        return Ok(Finding::CapOutOfReach(safest));
    } else if safest.cvar > safest.noise {
        // Every portfolio has some risk, so an infinite ratio is only approached.
        return Ok(Finding::Unbounded(ray));
    } else {
        safest
    };
    Ok(Finding::Riskless(start.towards(&ray, (2.0 * -start.excess / ray.excess).max(1.0))))
}
