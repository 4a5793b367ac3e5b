//! Gives a candidate its status. Whatever says that nothing better exists needs a certificate.

use crate::cause::largest_positions;
use crate::rounds::abort::Abort;
use crate::rounds::sequence::Answer;
use crate::rounds::vertex::{Vertex, own_z};
use crate::search::candidate::Candidate;
use crate::{Cause, ConstraintKind, Objective, Options, Portfolio, Solution};
use starr_cvar::{Instance, Proof};

pub fn check(goal: &Instance, options: &Options, candidate: Candidate) -> Result<Solution, Abort> {
    let problem = goal.problem();
    let cause = match candidate {
        Candidate::Optimum(answer) => return check_optimum(goal, options, answer),
        Candidate::Riskless(vertex) => return check_riskless(goal, vertex),
        Candidate::NoExcessReturn(answer) => {
            let best_mean = check_extreme(goal, Objective::MaxReturn, answer)?.mean;
            Cause::NoExcessReturn { rf: problem.rf(), best_mean }
        }
        Candidate::CapOutOfReach(answer) => Cause::OutOfReach {
            constraint: goal.constraint(ConstraintKind::Cvar, true),
            best: check_extreme(goal, Objective::MinCvar, answer)?.cvar,
            min_return: Some(goal.terms().min_return).filter(|floor| floor.is_finite()),
        },
        Candidate::Unbounded(ray) => Cause::Ray {
            objective: problem.objective(),
            long: largest_positions(&ray.weights, 1.0),
            short: largest_positions(&ray.weights, -1.0),
        },
    };
    Ok(Solution::failed(cause, problem))
}

/// Measures an answer's portfolio against the bound that its multipliers prove for `goal`.
pub fn prove<'a>(goal: &'a Instance, answer: Answer) -> Result<Proof<'a>, Abort> {
    let weights = goal.tidy(answer.vertex.weights);
    goal.certify(weights, &answer.multipliers).map_err(|_| Abort::Imprecise)
}

fn check_optimum(goal: &Instance, options: &Options, answer: Answer) -> Result<Solution, Abort> {
    let proof = prove(goal, answer)?;
    // Only the search for the best ratio can be told to stop early.
    let is_ratio = own_z(goal.problem().objective()).is_none();
    if !proof.certificate.holds_within(if is_ratio { options.tolerance } else { 0.0 }) {
        let is_allowed = goal.breaches(&proof.portfolio).is_empty();
        return Ok(Solution {
            portfolio: is_allowed.then_some(proof.portfolio),
            certificate: Some(proof.certificate),
            ..Solution::failed(Cause::Rounding, goal.problem())
        });
    }
    let binding = if options.explains { proof.binding() } else { Vec::new() };
    Ok(Solution { binding, ..Solution::optimal(proof.portfolio, proof.certificate) })
}

/// The portfolio of largest mean or least CVaR, if the answer proves it to be that.
fn check_extreme(goal: &Instance, extreme: Objective, answer: Answer) -> Result<Portfolio, Abort> {
    let goal = goal.with_goal(extreme, goal.terms().min_return)?;
    let Proof { portfolio, mut certificate, .. } = prove(&goal, answer)?;
    // It is the bound that matters here; the least CVaR may well break the cap.
    certificate.violation = 0.0;
    if certificate.holds() { Ok(portfolio) } else { Err(Abort::Imprecise) }
}

fn check_riskless(goal: &Instance, vertex: Vertex) -> Result<Solution, Abort> {
    let portfolio = goal.measure(goal.tidy(vertex.weights)).map_err(|_| Abort::Imprecise)?;
    if !Vertex::measured(goal, &portfolio).is_riskless() || !goal.breaches(&portfolio).is_empty() {
        return Err(Abort::Imprecise);
    }
    let cause = Cause::Riskless {
        mostly: largest_positions(&portfolio.weights, 1.0),
        mean: portfolio.mean,
        cvar: portfolio.cvar,
    };
    Ok(Solution { portfolio: Some(portfolio), ..Solution::failed(cause, goal.problem()) })
}
