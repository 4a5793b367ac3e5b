//! The best ratio of any ray, in one LP.
//!
//! With infinite bounds, Q(z) is unbounded below that ratio, and following its rays one by one takes
//! dozens of rounds. But the rays form a cone, in which the ratio does not depend on size. So the
//! best is simply the one of least CVaR among those of a given mean.

use super::candidate::Candidate;
use crate::Objective;
use crate::rounds::abort::Abort;
use crate::rounds::sequence::{Answer, Sequence};
use crate::rounds::vertex::Vertex;
use starr_cvar::Tradeoff;

/// The best ray, with multipliers for Q(z) at its ratio. `known` is any ray that gains. `None` if
/// some ray is riskless, or rounding gets in the way; the rounds will then find out.
pub fn best(sequence: &mut Sequence, known: &Vertex) -> Result<Option<Answer>, Abort> {
    let cone = sequence.instance().recession().with_goal(Objective::MinCvar, known.excess)?;
    let mut inner = Sequence::new(&cone, sequence.supervisor(), None)?;
    let solved = inner.solve(Tradeoff::MIN_CVAR, &[]);
    let (rounds, _) = inner.finish();
    sequence.adopt_rounds(rounds);
    match solved {
        Ok(Answer { vertex, multipliers }) if !vertex.is_ray && vertex.ratio().is_some() => {
            let vertex = Vertex { is_ray: true, ..vertex };
            Ok(multipliers.floor_as_objective().map(|multipliers| Answer { vertex, multipliers }))
        }
        Ok(_) | Err(Abort::Infeasible | Abort::Imprecise) => Ok(None),
        Err(abort) => Err(abort),
    }
}

/// What the best ray's multipliers settle by themselves, given an allowed portfolio.
pub fn settle(
    sequence: &Sequence,
    start: Vertex,
    best: Answer,
) -> Result<Option<Candidate>, Abort> {
    let instance = sequence.instance();
    let Answer { vertex: ray, multipliers } = best;
    let surplus = instance.bound(&multipliers, &start.weights) - instance.problem().rf();
    if surplus < -start.noise {
        return Ok(Some(Candidate::Unbounded { start, ray, ceiling: Some(multipliers) }));
    }
    // If nothing limits the size, as with a budget of 0, the ray may itself be an optimum.
    let itself = sequence.measure(ray.weights)?;
    let is_optimum = instance.certify(itself.weights.clone(), &multipliers)?.certificate.holds();
    Ok(is_optimum.then_some(Candidate::Optimum(Answer { vertex: itself, multipliers })))
}
