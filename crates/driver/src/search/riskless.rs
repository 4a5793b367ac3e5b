//! The witness that a ratio is unbounded: an allowed portfolio that gains with no tail risk.

use super::candidate::Candidate;
use super::cap;
use crate::rounds::abort::Abort;
use crate::rounds::sequence::Sequence;
use crate::rounds::vertex::Vertex;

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

/// Turns a riskless portfolio or ray into a candidate that respects the CVaR cap.
pub fn witness(sequence: &mut Sequence, riskless: Vertex) -> Result<Candidate, Abort> {
    if riskless.is_ray {
        return along(sequence, riskless);
    }
    if cap::is_within(sequence, &riskless) {
        return Ok(Candidate::Riskless(riskless));
    }
    // The cap is below zero, so whatever gains within it is riskless.
    match cap::best_tradeoff(sequence, 0.0)? {
        Candidate::Optimum(answer) if answer.vertex.gains() => {
            Ok(Candidate::Riskless(answer.vertex))
        }
        Candidate::Optimum(answer) => Ok(Candidate::NoExcessReturn(answer)),
        Candidate::Unbounded(ray) => along(sequence, ray),
        other => Ok(other),
    }
}

/// Follows a ray that gains and adds no risk, from a portfolio that has none.
fn along(sequence: &mut Sequence, ray: Vertex) -> Result<Candidate, Abort> {
    let safest = if ray.cvar < -ray.noise {
        ray.clone()
    } else {
        let answer = sequence.solve(f64::INFINITY)?;
        if !answer.vertex.is_ray && !cap::is_within(sequence, &answer.vertex) {
            return Ok(Candidate::CapOutOfReach(answer));
        }
        answer.vertex
    };
    let start = if safest.is_ray {
        let start = sequence.measure(sequence.current_weights())?;
        let surplus = start.cvar - sequence.instance().terms().max_cvar.min(0.0);
        start.towards(&safest, (2.0 * surplus / -safest.cvar).max(1.0))
    } else if safest.cvar > safest.noise {
        // Every portfolio has some risk, so an infinite ratio is only approached.
        return Ok(Candidate::Unbounded(ray));
    } else {
        safest
    };
    Ok(Candidate::Riskless(start.towards(&ray, (2.0 * -start.excess / ray.excess).max(1.0))))
}
