//! From an objective to a status: search, check, and try another route if the check fails.

use super::check::check;
use crate::rounds::abort::Abort;
use crate::rounds::sequence::Sequence;
use crate::rounds::vertex::{Vertex, own_z};
use crate::search::{cap, ratio};
use crate::{Cause, ConstraintKind, Error, Objective, Solution, Status};
use starr_cvar::Instance;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Route {
    WithShortcuts,
    /// Afresh, and with no guess. Rounding depends on the route, so this is the repair for it.
    FromScratch,
}

/// Solves `goal`, which is the sequence's instance or differs from it in the objective alone.
pub fn reach(sequence: &mut Sequence, goal: &Instance) -> Result<Solution, Error> {
    let solution = attempt(sequence, goal, Route::WithShortcuts)?;
    if solution.status != Status::Imprecise {
        return Ok(solution);
    }
    sequence.start_cold()?;
    attempt(sequence, goal, Route::FromScratch)
}

fn attempt(sequence: &mut Sequence, goal: &Instance, route: Route) -> Result<Solution, Error> {
    let found = match own_z(goal.problem().objective()) {
        Some(z) => cap::best_tradeoff(sequence, z),
        None => {
            let z = if route == Route::WithShortcuts { sequence.first_z()? } else { 0.0 };
            ratio::maximise_within_cap(sequence, z)
        }
    };
    match found.and_then(|candidate| check(goal, sequence.options(), candidate)) {
        Ok(solution) => Ok(solution),
        Err(abort) => explain(sequence, abort),
    }
}

/// Gives a status to a sequence that could not finish.
pub fn explain(sequence: &mut Sequence, abort: Abort) -> Result<Solution, Error> {
    let instance = sequence.instance();
    match abort {
        Abort::Invalid(error) => return Err(error),
        Abort::Infeasible => {
            if let Some(cause) = find_conflict(sequence)? {
                return Ok(Solution::failed(cause, instance.problem()));
            }
        }
        Abort::Interrupted | Abort::Imprecise => {}
    }
    let allowed = |weights| {
        let portfolio = instance.measure(weights).ok()?;
        instance.breaches(&portfolio).is_empty().then_some(portfolio)
    };
    if let Some(current) = allowed(sequence.current_weights()) {
        sequence.offer(&Vertex::measured(instance, &current));
    }
    let portfolio = sequence.take_incumbent().and_then(|best| allowed(best.weights));
    let cause = sequence.supervisor().interruption().cloned().unwrap_or(Cause::Rounding);
    Ok(Solution { portfolio, ..Solution::failed(cause, instance.problem()) })
}

/// Names a proved conflict. If only the return floor is to blame, says how high it could be.
fn find_conflict(sequence: &mut Sequence) -> Result<Option<Cause>, Error> {
    let instance = sequence.instance();
    let Some(constraints) = instance.conflict()? else { return Ok(None) };
    if let Some(floor) = constraints.iter().find(|each| each.kind == ConstraintKind::Return) {
        let relaxed = instance.with_goal(Objective::MaxReturn, f64::NEG_INFINITY)?;
        let mut inner = Sequence::new(&relaxed, sequence.supervisor(), None)?;
        let best = reach(&mut inner, &relaxed)?;
        let (rounds, _) = inner.finish();
        sequence.adopt_rounds(rounds);
        match (best.status, best.portfolio) {
            (Status::Optimal, Some(best)) => {
                let constraint = floor.clone();
                return Ok(Some(Cause::OutOfReach {
                    constraint,
                    best: best.mean,
                    min_return: None,
                }));
            }
            (Status::Infeasible, _) => return Ok(best.cause),
            _ => {}
        }
    }
    Ok(Some(Cause::Conflict { constraints }))
}
