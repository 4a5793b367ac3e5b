//! The largest mean under a cap on CVaR.
//!
//! As a row, the cap would put every scenario's shortfall in two rows and spoil the small core. But
//! the Q(z) trace the efficient frontier, which is concave and piecewise linear. So keep one point
//! on each side of the cap, solve Q(z) at the slope of their chord, and let its answer replace one
//! of them. When it does not rise above the chord, the chord is part of the frontier, and the answer
//! is the mix of the two that meets the cap. `z` is then the cap's multiplier.

use crate::probe::Prober;
use crate::sequence::{Halt, Sequence};
use crate::tolerance::{MOST_ROUNDS, NOISE};
use crate::verdict::Finding;
use crate::vertex::Vertex;

/// How many times its noise a CVaR may exceed the cap and still meet it.
const CAP_SLACK: f64 = 100.0;

pub fn is_within(sequence: &Sequence, vertex: &Vertex) -> bool {
    let cap = sequence.instance.terms().max_cvar;
    cap.is_infinite() || (!vertex.is_ray && vertex.cvar <= cap + CAP_SLACK * vertex.noise)
}

/// The largest `mean − z · CVaR` within the cap. An infinite `z` gives the least CVaR.
pub fn best_tradeoff(sequence: &mut Sequence, z: f64) -> Result<Finding, Halt> {
    let vertex = sequence.solve(z)?;
    match (is_within(sequence, &vertex), vertex.is_ray) {
        (true, false) => Ok(Finding::Optimum(vertex)),
        (true, true) => Ok(Finding::Unbounded(vertex)),
        (false, true) if vertex.cvar < -vertex.noise => Ok(Finding::Unbounded(vertex)),
        (false, false) if z.is_infinite() => Ok(Finding::CapOutOfReach(vertex)),
        (false, _) => meet(sequence, vertex),
    }
}

/// `risky` is the answer to some Q(z), and breaks the cap or is a ray.
pub fn meet(sequence: &mut Sequence, mut risky: Vertex) -> Result<Finding, Halt> {
    let cap = sequence.instance.terms().max_cvar;
    sequence.expect_jump(1.0);
    let mut safe = sequence.solve(f64::INFINITY)?;
    if !safe.is_ray && !is_within(sequence, &safe) {
        return Ok(Finding::CapOutOfReach(safe));
    }
    let (mut prober, mut found_ray) = (Prober::default(), risky.is_ray);
    for _ in 0..MOST_ROUNDS {
        // A ray that gains without adding risk can be followed for ever within any cap.
        if let Some(ray) = [&risky, &safe].into_iter().find(|v| v.is_ray && v.is_riskless()) {
            return Ok(Finding::Unbounded(ray.clone()));
        }
        let (from, to) = if risky.is_ray { (&safe, &risky) } else { (&risky, &safe) };
        let (excess, cvar) = from.rates_towards(to);
        let slope = (excess / cvar).max(0.0);
        let z = if found_ray { prober.after_ray(slope) } else { slope };
        sequence.expect_jump(sequence.rounds.last().map_or(1.0, |last| (z / last.z).ln().abs()));
        let vertex = sequence.solve(z)?;
        let noise = (1.0 + z) * (vertex.noise + from.noise) + NOISE * vertex.excess.abs();
        if z == slope && !vertex.is_ray && !from.is_ray && vertex.value(z) <= from.value(z) + noise
        {
            let step =
                ((cap - from.cvar) / cvar).clamp(0.0, if to.is_ray { f64::INFINITY } else { 1.0 });
            return Ok(Finding::Optimum(from.towards(to, step)));
        }
        if vertex.is_ray && vertex.cvar < 0.0 && risky.is_ray && vertex.value(slope) > 0.0 {
            // It sheds risk more cheaply than the other ray is paid for taking it on.
            return Ok(Finding::Unbounded(risky.towards(&vertex, risky.cvar / -vertex.cvar)));
        }
        let is_safe = if vertex.is_ray { vertex.cvar < 0.0 } else { is_within(sequence, &vertex) };
        found_ray = vertex.is_ray && !is_safe;
        if is_safe {
            prober.note_too_high(z);
        }
        *(if is_safe { &mut safe } else { &mut risky }) = vertex;
    }
    Err(Halt::Imprecise)
}
