//! The largest mean under a cap on CVaR.
//!
//! As a row, the cap would put every scenario's shortfall in two rows and spoil the small core. But
//! the Q(z) trace the efficient frontier, which is concave and piecewise linear. So keep one point
//! on each side of the cap, solve Q(z) at the slope of their chord, and let its answer replace one
//! of them. When it does not rise above the chord, the chord is part of the frontier, and the answer
//! is the mix of the two that meets the cap. `z` is then the cap's multiplier.

use super::candidate::Candidate;
use super::probe::Prober;
use crate::rounds::abort::Abort;
use crate::rounds::sequence::{Answer, Sequence};
use crate::rounds::vertex::Vertex;
use crate::tolerance::{CAP_SLACK, MOST_ROUNDS, NOISE};

pub fn is_within(sequence: &Sequence, vertex: &Vertex) -> bool {
    let cap = sequence.instance().terms().max_cvar;
    cap.is_infinite() || (!vertex.is_ray && vertex.cvar <= cap + CAP_SLACK * vertex.noise)
}

/// The largest `mean − z · CVaR` within the cap. An infinite `z` gives the least CVaR.
pub fn best_tradeoff(sequence: &mut Sequence, z: f64) -> Result<Candidate, Abort> {
    let answer = sequence.solve(z)?;
    let vertex = answer.vertex.clone();
    match (is_within(sequence, &vertex), vertex.is_ray) {
        (true, false) => Ok(Candidate::Optimum(answer)),
        (true, true) => Ok(Candidate::Unbounded(vertex)),
        (false, true) if vertex.cvar < -vertex.noise => Ok(Candidate::Unbounded(vertex)),
        (false, false) if z.is_infinite() => Ok(Candidate::CapOutOfReach(answer)),
        (false, _) => meet(sequence, vertex),
    }
}

/// `risky` is the answer to some Q(z), and breaks the cap or is a ray.
pub fn meet(sequence: &mut Sequence, mut risky: Vertex) -> Result<Candidate, Abort> {
    let cap = sequence.instance().terms().max_cvar;
    sequence.expect_jump(1.0);
    let safest = sequence.solve(f64::INFINITY)?;
    let mut safe = safest.vertex.clone();
    if !safe.is_ray && !is_within(sequence, &safe) {
        return Ok(Candidate::CapOutOfReach(safest));
    }
    let (mut prober, mut found_ray) = (Prober::default(), risky.is_ray);
    for _ in 0..MOST_ROUNDS {
        // A ray that gains without adding risk can be followed for ever within any cap.
        if let Some(ray) = [&risky, &safe].into_iter().find(|v| v.is_ray && v.is_riskless()) {
            return Ok(Candidate::Unbounded(ray.clone()));
        }
        let (from, to) = if risky.is_ray { (&safe, &risky) } else { (&risky, &safe) };
        let (excess, cvar) = from.rates_towards(to);
        let slope = (excess / cvar).max(0.0);
        let z = if found_ray { prober.after_ray(slope) } else { slope };
        sequence.expect_jump(sequence.last_z().map_or(1.0, |last| (z / last).ln().abs()));
        let Answer { vertex, multipliers } = sequence.solve(z)?;
        let noise = (1.0 + z) * (vertex.noise + from.noise) + NOISE * vertex.excess.abs();
        if z == slope && !vertex.is_ray && !from.is_ray && vertex.value(z) <= from.value(z) + noise
        {
            let step =
                ((cap - from.cvar) / cvar).clamp(0.0, if to.is_ray { f64::INFINITY } else { 1.0 });
            return Ok(Candidate::Optimum(Answer { vertex: from.towards(to, step), multipliers }));
        }
        if vertex.is_ray && vertex.cvar < 0.0 && risky.is_ray && vertex.value(slope) > 0.0 {
            // It sheds risk more cheaply than the other ray is paid for taking it on.
            return Ok(Candidate::Unbounded(risky.towards(&vertex, risky.cvar / -vertex.cvar)));
        }
        let is_safe = if vertex.is_ray { vertex.cvar < 0.0 } else { is_within(sequence, &vertex) };
        found_ray = vertex.is_ray && !is_safe;
        if is_safe {
            prober.note_too_high(z);
        }
        *(if is_safe { &mut safe } else { &mut risky }) = vertex;
    }
    Err(Abort::Imprecise)
}
