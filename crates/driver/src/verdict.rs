//! From an objective to rounds, and from what they find to a certified status.

use crate::sequence::{Halt, Sequence};
use crate::vertex::Vertex;
use crate::{Error, Objective, Solution, Status, cap, guess, message, ratio};
use starr_cvar::{Instance, Proof};

/// What the rounds found, before it is checked.
pub enum Finding {
    /// The last round's multipliers should prove it.
    Optimum(Vertex),
    /// With the portfolio of largest mean.
    NoExcessReturn(Vertex),
    Riskless(Vertex),
    /// With the ray.
    Unbounded(Vertex),
    /// With the portfolio of least CVaR.
    CapOutOfReach(Vertex),
}

/// The `z` whose Q(z) is the objective, unless that is the ratio.
pub fn own_z(instance: &Instance) -> Option<f64> {
    match instance.problem().objective() {
        Objective::MinCvar => Some(f64::INFINITY),
        Objective::MaxReturn => Some(0.0),
        Objective::Utility { risk_aversion } => Some(risk_aversion),
        _ => None,
    }
}

/// Solves `goal`, which is the sequence's instance or differs from it in the objective alone.
pub fn reach(sequence: &mut Sequence, goal: &Instance) -> Result<Solution, Error> {
    let solution = conclude(sequence, goal, guess::first_z)?;
    if solution.status != Status::Imprecise {
        return Ok(solution);
    }
    // Rounding depends on the route, so the repair is to take another: afresh, and with no guess.
    sequence.program.start_cold()?;
    sequence.is_warm = true;
    conclude(sequence, goal, |_| Ok(0.0))
}

fn conclude(
    sequence: &mut Sequence,
    goal: &Instance,
    first_z: fn(&mut Sequence) -> Result<f64, Halt>,
) -> Result<Solution, Error> {
    let found = match own_z(goal) {
        Some(z) => cap::best_tradeoff(sequence, z),
        None => first_z(sequence).and_then(|z| ratio::maximise_within_cap(sequence, z)),
    };
    found.and_then(|finding| check(sequence, goal, finding)).or_else(|halt| explain(sequence, halt))
}

/// Certifies `weights` for `goal` with the last round's multipliers.
pub fn prove<'a>(
    sequence: &Sequence,
    goal: &'a Instance,
    weights: Vec<f64>,
) -> Result<Proof<'a>, Halt> {
    goal.certify(goal.tidy(weights), &sequence.program.multipliers()).map_err(|_| Halt::Imprecise)
}

/// Gives a finding its status. Whatever says that nothing better exists needs a certificate.
fn check(sequence: &Sequence, goal: &Instance, finding: Finding) -> Result<Solution, Halt> {
    let floor = goal.terms().min_return;
    let failure = |status, message, portfolio| Solution::new(status, Some(message), portfolio);
    let extreme = |objective, vertex: Vertex| -> Result<_, Halt> {
        let goal = goal.with_goal(objective, floor)?;
        let Proof { portfolio, mut certificate, .. } = prove(sequence, &goal, vertex.weights)?;
        // It is the bound that matters here; the least CVaR may well break the cap.
        certificate.violation = 0.0;
        if certificate.holds() { Ok(portfolio) } else { Err(Halt::Imprecise) }
    };
    Ok(match finding {
        Finding::Optimum(vertex) => {
            let proof = prove(sequence, goal, vertex.weights)?;
            let binding =
                if sequence.watch.options.explains { proof.binding() } else { Vec::new() };
            let Proof { portfolio, certificate, .. } = proof;
            // Only the search for the best ratio can be told to stop early.
            let accepted = own_z(goal).map_or(sequence.watch.options.tolerance, |_| 0.0);
            let solution = if certificate.holds_within(accepted) {
                Solution { binding, ..Solution::new(Status::Optimal, None, Some(portfolio)) }
            } else {
                let allowed = goal.breaches(&portfolio).is_empty().then_some(portfolio);
                failure(Status::Imprecise, message::imprecise(), allowed)
            };
            Solution { certificate: Some(certificate), ..solution }
        }
        Finding::NoExcessReturn(vertex) => {
            let mean = extreme(Objective::MaxReturn, vertex)?.mean;
            failure(Status::NoExcessReturn, message::no_excess_return(goal, mean), None)
        }
        Finding::CapOutOfReach(vertex) => {
            let cvar = extreme(Objective::MinCvar, vertex)?.cvar;
            failure(Status::Infeasible, message::cap_out_of_reach(goal, cvar), None)
        }
        Finding::Riskless(vertex) => {
            let portfolio = goal.measure(goal.tidy(vertex.weights)).map_err(|_| Halt::Imprecise)?;
            let measured =
                Vertex::portfolio(goal, portfolio.weights.clone(), portfolio.mean, portfolio.cvar);
            if !(measured.is_riskless() && goal.breaches(&portfolio).is_empty()) {
                return Err(Halt::Imprecise);
            }
            failure(
                Status::UnboundedRatio,
                message::unbounded_ratio(goal, &portfolio),
                Some(portfolio),
            )
        }
        Finding::Unbounded(ray) => {
            failure(Status::Unbounded, message::unbounded(goal, &ray.weights), None)
        }
    })
}

/// Gives a status to a sequence that could not finish.
pub fn explain(sequence: &mut Sequence, halt: Halt) -> Result<Solution, Error> {
    let instance = sequence.instance;
    let (status, message) = match halt {
        Halt::Invalid(error) => return Err(error),
        Halt::Infeasible => match infeasibility(sequence)? {
            Some(message) => return Ok(Solution::new(Status::Infeasible, Some(message), None)),
            None => (Status::Imprecise, message::imprecise()),
        },
        Halt::Interrupted => (Status::Limit, message::interrupted(sequence.watch)),
        Halt::Imprecise => (Status::Imprecise, message::imprecise()),
    };
    let allowed =
        |weights| instance.measure(weights).ok().filter(|p| instance.breaches(p).is_empty());
    if let Some(current) = allowed(sequence.program.weights()) {
        sequence.offer(Vertex::portfolio(instance, current.weights, current.mean, current.cvar));
    }
    Ok(Solution::new(
        status,
        Some(message),
        sequence.incumbent.take().and_then(|best| allowed(best.weights)),
    ))
}

/// Names a proved conflict. If only the return floor is to blame, says how high it could be.
fn infeasibility(sequence: &mut Sequence) -> Result<Option<String>, Error> {
    let instance = sequence.instance;
    let Some(conflict) = instance.conflict()? else { return Ok(None) };
    if conflict.iter().any(|constraint| constraint.kind == crate::ConstraintKind::Return) {
        let relaxed = instance.with_goal(Objective::MaxReturn, f64::NEG_INFINITY)?;
        let mut inner = Sequence::new(&relaxed, sequence.watch, None)?;
        let best = reach(&mut inner, &relaxed)?;
        sequence.rounds.append(&mut inner.rounds);
        match (best.status, best.portfolio) {
            (Status::Optimal, Some(best)) => {
                return Ok(Some(message::floor_out_of_reach(instance, best.mean)));
            }
            (Status::Infeasible, _) => return Ok(best.message),
            _ => {}
        }
    }
    Ok(Some(message::conflict(conflict)))
}
