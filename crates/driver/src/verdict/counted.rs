//! From an objective to a status when counts or a least position may apply: solve the relaxation,
//! search the selections, and certify the best one as a problem of its own.

use super::reach::{reach, reach_from};
use crate::rounds::abort::Abort;
use crate::rounds::sequence::Sequence;
use crate::rounds::vertex::{Vertex, own_z};
use crate::search::caps::capped::Capped;
use crate::search::counts::score::{Incumbent, Scale};
use crate::search::counts::tree::{self, Outcome, Root};
use crate::tolerance::PRUNING;
use crate::{Binding, Cause, ConstraintKind, Error, Portfolio, Search, Solution, Status};
use starr_cvar::Instance;

/// How far beyond the relaxation's ratio Q(z) is solved to bound the ratios of open nodes. Nearer, v
/// is too close to zero to tell much; further, the round takes longer and the chord is no better.
const BEYOND: f64 = 1.25;

/// Solves `goal`, whose rows and bounds must be those that the sequence's LP has at present.
pub fn reach_with_counts(capped: &mut Capped, goal: &Instance) -> Result<Solution, Error> {
    if !goal.terms().needs_selection() {
        return reach(capped, goal);
    }
    let sequence = capped.sequence();
    let last_weights = sequence.last_basis().is_some().then(|| sequence.current_weights());
    let relaxed = goal.relaxed(None);
    let relaxation = reach(capped, &relaxed)?;
    let unsearched =
        |solution| Solution { search: Some(Search { nodes: 1, bound: None }), ..solution };
    // The least CVaR that the relaxation can reach, the counts need not allow.
    if let Some(Cause::OutOfReach { constraint, .. }) = &relaxation.cause
        && constraint.kind != ConstraintKind::Return
    {
        let cause = Cause::Incompatible { constraints: vec![constraint.clone()] };
        return Ok(unsearched(Solution::failed(cause, goal.problem())));
    }
    if matches!(relaxation.status, Status::Infeasible | Status::Limit) {
        return Ok(unsearched(relaxation));
    }
    let selection =
        match goal.first_selection(relaxation.portfolio.as_ref().map_or(&[], |it| &it.weights)) {
            Ok(selection) => selection,
            Err(constraints) => {
                return Ok(unsearched(Solution::failed(
                    Cause::Conflict { constraints },
                    goal.problem(),
                )));
            }
        };

    let tolerance = capped.sequence().options().tolerance.max(2.0 * PRUNING);
    let mut scale = Scale { goal, tolerance, beyond: None };
    let ceiling = ceiling_of(scale, &relaxation);
    let basis = capped.sequence().last_basis().cloned();
    let optimum = relaxation.portfolio.filter(|_| relaxation.status == Status::Optimal);
    if let Some(optimum) = optimum.as_ref().filter(|it| !goal.breaches(it).is_empty()) {
        scale.beyond = bound_beyond(capped, scale, optimum)?;
    }
    let hints = optimum.map(|it| it.weights).into_iter().chain(last_weights).collect();
    let root = Root { selection, ceiling, basis, hints };
    let outcome = tree::search(&relaxed, scale, &root, capped.sequence().supervisor())?;

    let bound = Some(scale.objective_at(outcome.ceiling)).filter(|bound| bound.is_finite());
    let is_ratio = own_z(scale.objective()).is_none();
    let search =
        Search { nodes: outcome.nodes.max(1), bound: bound.filter(|&it| !is_ratio || it > 0.0) };
    Ok(Solution { search: Some(search), ..conclude(capped.sequence(), goal, outcome)? })
}

/// The most that anything can score, by the relaxation's own certificate.
fn ceiling_of(scale: Scale, relaxation: &Solution) -> f64 {
    match relaxation {
        Solution {
            status: Status::Optimal,
            portfolio: Some(portfolio),
            certificate: Some(certificate),
            ..
        } => {
            let vertex = Vertex::measured(scale.goal, portfolio);
            scale.score(&vertex) + certificate.gap * scale.size(&vertex)
        }
        Solution { status: Status::NoExcessReturn, .. } => 0.0,
        _ => f64::INFINITY,
    }
}

/// See [`Scale::beyond`].
fn bound_beyond(
    capped: &mut Capped,
    scale: Scale,
    optimum: &Portfolio,
) -> Result<Option<(f64, f64)>, Error> {
    let Some(ratio) = optimum.ratio.filter(|_| own_z(scale.objective()).is_none()) else {
        return Ok(None);
    };
    let z = BEYOND * ratio;
    let multipliers = match capped.solve(z) {
        Ok(answer) => answer.multipliers,
        Err(Abort::Invalid(error)) => return Err(error),
        Err(_) => return Ok(None),
    };
    let value = scale.value_bound(
        z,
        multipliers.tradeoff(),
        scale.goal.bound(&multipliers, &optimum.weights),
    );
    Ok((value < 0.0).then_some((z, value)))
}

fn conclude(sequence: &mut Sequence, goal: &Instance, outcome: Outcome) -> Result<Solution, Error> {
    let failed = |cause| Solution::failed(cause, goal.problem());
    let interruption = sequence.supervisor().interruption().cloned();
    let Some(best) = outcome.best else {
        let is_empty = outcome.ceiling == f64::NEG_INFINITY;
        let cause = if is_empty {
            Cause::Incompatible { constraints: goal.selection_rules() }
        } else {
            interruption.unwrap_or(Cause::Rounding)
        };
        return Ok(failed(cause));
    };
    let gap = best.gap(outcome.ceiling);
    let mut cause = interruption;
    if cause.is_none() {
        let solution = certify(sequence, goal, &best, gap)?;
        if !matches!(solution.status, Status::Limit | Status::Imprecise | Status::Infeasible) {
            return Ok(solution);
        }
        cause = solution.cause.filter(|_| solution.status == Status::Limit);
    }
    let certificate =
        best.portfolio.as_ref().filter(|_| gap.is_finite()).map(|it| goal.certificate(it, gap));
    Ok(Solution {
        portfolio: best.portfolio,
        certificate,
        ..failed(cause.unwrap_or(Cause::Rounding))
    })
}

/// Solves the best selection as a problem of its own, which checks its status and explains its
/// optimum. `gap` is what the search has left between it and all the others.
fn certify(
    sequence: &mut Sequence,
    goal: &Instance,
    best: &Incumbent,
    gap: f64,
) -> Result<Solution, Error> {
    let tolerance = sequence.options().tolerance;
    let chosen = goal.relaxed(Some(&best.ranges));
    let mut inner =
        Capped::new(Sequence::new(&chosen, sequence.supervisor(), best.basis.as_ref())?);
    // From any other z, a loose tolerance could stop short of the ratio that `gap` is counted from.
    let first_z = best
        .portfolio
        .as_ref()
        .and_then(|it| it.ratio)
        .filter(|_| best.score.is_finite() && best.score > 0.0);
    let mut solution = reach_from(&mut inner, &chosen, first_z)?;
    let (rounds, basis) = inner.into_sequence().finish();
    sequence.adopt_rounds(rounds);
    sequence.adopt_basis(basis);

    let own_gap = solution.certificate.map_or(0.0, |certificate| certificate.gap);
    let is_proved = match &solution.portfolio {
        Some(portfolio) => {
            let certificate = goal.certificate(portfolio, gap.max(own_gap));
            solution.certificate = solution.certificate.and(Some(certificate));
            certificate.holds_within(tolerance)
        }
        None => gap <= tolerance.max(2.0 * PRUNING),
    };
    if !is_proved && solution.status != Status::Limit {
        return Ok(Solution::failed(Cause::Rounding, goal.problem()));
    }
    Ok(Solution { binding: restate(goal, solution.binding), ..solution })
}

/// The chosen selection's binding constraints in the mandate's terms. Its bounds on the assets that
/// are out are none of the mandate's, and those at the least position are all one constraint.
fn restate(goal: &Instance, of_selection: Vec<Binding>) -> Vec<Binding> {
    let mut binding = Vec::new();
    let mut least: Option<Binding> = None;
    for mut each in of_selection {
        let kind = each.constraint.kind;
        let bound = each.constraint.bound;
        let (min, max) = goal.terms().range(kind);
        if !matches!(kind, ConstraintKind::Weight(_)) {
            binding.push(each);
        } else if bound == min || bound == max {
            let at_max = bound == max;
            each.constraint = goal.constraint(kind, at_max);
            // An asset that is out presses on no bound of its own, whatever it would gain.
            each.price = if bound == 0.0 && min != max { 0.0 } else { each.price };
            binding.push(each);
        } else if bound != 0.0 && bound.abs() == goal.terms().range(ConstraintKind::LeastPosition).0
        {
            each.constraint = goal.constraint(ConstraintKind::LeastPosition, false);
            each.price = bound.signum() * each.price + least.map_or(0.0, |least| least.price);
            least = Some(each);
        }
    }
    binding.extend(least);
    binding
}
