//! What each status says: the cause in the user's own names, then the way out.

use crate::watch::{Interruption, Watch};
use crate::{Constraint, ConstraintKind, Objective, Portfolio, Sense};
use starr_cvar::Instance;
use std::time::Duration;

/// More assets than this under the same bound are counted, not named.
const MOST_NAMED: usize = 4;

pub fn conflict(mut constraints: Vec<Constraint>) -> String {
    let is_weight = |constraint: &Constraint| matches!(constraint.kind, ConstraintKind::Weight(_));
    let bans_short = |c: &Constraint| is_weight(c) && c.sense == Sense::AtLeast && c.bound == 0.0;
    let long_only = constraints.iter().any(bans_short);
    constraints.retain(|constraint| !bans_short(constraint));
    constraints.sort_by_key(|constraint| constraint.kind == ConstraintKind::Budget);

    let mut parts = Vec::new();
    while let Some(first) = constraints.first().cloned() {
        let is_alike = |c: &Constraint| {
            is_weight(c) && is_weight(&first) && (c.sense, c.bound) == (first.sense, first.bound)
        };
        let count = constraints.iter().filter(|&other| is_alike(other)).count();
        let mut part = constraints.remove(0);
        if count > MOST_NAMED {
            constraints.retain(|other| !is_alike(other));
            let key = match part.sense {
                Sense::AtLeast => " (min_weight)",
                Sense::AtMost => " (max_weight)",
                Sense::Exactly => "",
            };
            part.name = format!("each of {count} weights{key}");
        }
        parts.push(part.to_string());
    }
    let verb = ["cannot hold", "cannot both hold", "cannot all hold"][parts.len().clamp(1, 3) - 1];
    let shorts = if long_only { " without short positions" } else { "" };
    let way_out = if parts.len() > 1 { "one of them" } else { "it" };
    format!("{} {verb}{shorts}; relax {way_out}", list(parts))
}

pub fn floor_out_of_reach(instance: &Instance, best: f64) -> String {
    let floor = instance.terms().min_return;
    let best = figure(best, f64::floor);
    format!(
        "min_return {floor} is out of reach: the largest mean that the other constraints allow is {best}"
    )
}

pub fn cap_out_of_reach(instance: &Instance, least: f64) -> String {
    let terms = instance.terms();
    let floor = if terms.min_return.is_finite() {
        format!(", with min_return {},", terms.min_return)
    } else {
        String::new()
    };
    let (cap, least) = (terms.max_cvar, figure(least, f64::ceil));
    format!(
        "max_cvar {cap} is out of reach: the least CVaR that the other constraints{floor} allow is {least}"
    )
}

pub fn no_excess_return(instance: &Instance, best: f64) -> String {
    format!(
        "no allowed portfolio has a mean above rf = {}: the best mean is {}. Check that rf is per period \
         and in the returns' unit, or use the objective min-cvar",
        instance.problem().rf(),
        figure(best, f64::round)
    )
}

pub fn unbounded_ratio(instance: &Instance, portfolio: &Portfolio) -> String {
    format!(
        "the ratio has no maximum: an allowed portfolio, mostly {}, has mean {} above rf and CVaR {}, so it \
         gains with no tail risk. Exclude any cash-like asset, add scenarios, raise beta or tighten the bounds",
        largest(instance, &portfolio.weights, 1.0),
        figure(portfolio.mean, f64::round),
        figure(portfolio.cvar, f64::round),
    )
}

pub fn unbounded(instance: &Instance, ray: &[f64]) -> String {
    let what = match instance.problem().objective() {
        Objective::MaxRatio => "the ratio keeps rising",
        Objective::MinCvar => "CVaR falls without end",
        Objective::MaxReturn => "the mean rises without end",
        _ => "the utility rises without end",
    };
    let (long, short) = (largest(instance, ray, 1.0), largest(instance, ray, -1.0));
    format!(
        "{what} as positions grow, long {long} against short {short}. Set min_weight, max_weight or max_gross"
    )
}

pub fn interrupted(watch: &Watch) -> String {
    let cause = match (watch.interruption, watch.options.time_limit) {
        (Some(Interruption::Time), Some(limit)) => time_limit(limit),
        (Some(Interruption::Pivots), _) => "the pivot limit was reached".into(),
        _ => "the solve was cancelled".into(),
    };
    format!(
        "{cause} at pivot {}, so nothing is certified; allow more to finish",
        watch.progress.pivots
    )
}

pub fn time_limit(limit: Duration) -> String {
    format!("the time limit of {} s was reached", limit.as_secs_f64())
}

pub fn imprecise() -> String {
    "rounding kept the answer from being certified, even after starting again. Look for assets that \
     nearly repeat each other, and for returns, bounds or coefficients of very different sizes"
        .into()
}

/// The names of the few assets with the largest positions of one sign.
fn largest(instance: &Instance, weights: &[f64], sign: f64) -> String {
    let size = |asset: usize| sign * weights[asset];
    let mut assets: Vec<usize> = (0..weights.len()).collect();
    assets.sort_by(|&a, &b| size(b).total_cmp(&size(a)));
    let floor = 0.1 * size(assets[0]).max(0.0);
    list(
        assets
            .into_iter()
            .take(3)
            .filter(|&a| size(a) >= floor)
            .map(|a| instance.problem().name(a))
            .collect(),
    )
}

fn list(mut parts: Vec<String>) -> String {
    let last = parts.pop().unwrap_or_default();
    if parts.is_empty() { last } else { format!("{} and {last}", parts.join(", ")) }
}

/// Six significant digits, rounded so that a reachable value stays reachable when typed back in.
fn figure(value: f64, round: fn(f64) -> f64) -> String {
    if !value.is_normal() {
        return (value + 0.0).to_string();
    }
    let exponent = value.abs().log10().floor() as i32 - 5;
    let rounded: f64 =
        format!("{}e{exponent}", round(value / 10_f64.powi(exponent))).parse().unwrap_or(value);
    if exponent < -11 { format!("{rounded:e}") } else { rounded.to_string() }
}
