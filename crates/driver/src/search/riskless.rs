//! The witness that a ratio is unbounded: an allowed portfolio that gains with no tail risk.

use super::candidate::Candidate;
use super::caps::capped::Capped;
use crate::rounds::abort::Abort;
use crate::rounds::vertex::Vertex;

/// A witness goes this many times as far as it must, so that rounding cannot undo it.
const MARGIN: f64 = 2.0;

/// Turns a portfolio or a ray that gains with no risk into a candidate.
pub fn witness(capped: &mut Capped, riskless: Vertex) -> Result<Candidate, Abort> {
    if !riskless.is_ray {
        return Ok(Candidate::Riskless(riskless));
    }
    let ray = riskless;
    let start = if ray.cvar < -ray.noise {
        shed_risk(capped, &ray)?
    } else {
        let safest = capped.least_cvar()?;
        if safest.vertex.is_ray {
            shed_risk(capped, &safest.vertex)?
        } else if safest.vertex.cvar > safest.vertex.noise {
            // Every portfolio has some risk, so an infinite ratio is only approached.
            let ceiling = Some(safest.multipliers);
            return Ok(Candidate::Unbounded { start: safest.vertex, ray, ceiling });
        } else {
            safest.vertex
        }
    };
    let to_gain = -start.excess / ray.excess;
    Ok(Candidate::Riskless(start.towards(&ray, (MARGIN * to_gain).max(1.0))))
}

/// An allowed portfolio with no risk, far enough along a ray whose CVaR is negative.
fn shed_risk(capped: &mut Capped, hedge: &Vertex) -> Result<Vertex, Abort> {
    let start = capped.allowed_portfolio()?;
    let to_safety = start.cvar / -hedge.cvar;
    Ok(start.towards(hedge, (MARGIN * to_safety).max(1.0)))
}

/// A mix that gains with no risk, of something that gains and a hedge with negative CVaR. One exists
/// because the hedge beats the other in Q(z) at the other's own ratio.
pub fn mix(gaining: &Vertex, hedge: &Vertex) -> Vertex {
    let (from, to) =
        if gaining.is_ray && !hedge.is_ray { (hedge, gaining) } else { (gaining, hedge) };
    let (excess, cvar) = from.rates_towards(to);
    // Between the step at which CVaR passes zero and that at which the gain does, both have the
    // right sign. Go halfway, or by the margin if the second is far off or never comes.
    let no_risk = -from.cvar / cvar;
    let no_gain = -from.excess / excess;
    let by_margin = MARGIN * no_risk;
    let step = if no_gain >= 0.0 { no_risk.midpoint(no_gain).min(by_margin) } else { by_margin };
    from.towards(to, if to.is_ray { step } else { step.min(1.0) })
}
