//! The parts of the text that explains a portfolio. Each part after the status opens with a blank
//! line.

use std::io::{self, Write};

use starr_driver::{
    Binding, Constraint, ConstraintKind, Objective, Portfolio, Problem, Sense, Status,
};

use super::text::{self, Grid};
use crate::input::Input;

/// The most tail scenarios to list: the tail of a large table has thousands. The JSON has them all.
const LISTED_SCENARIOS: usize = 10;

/// What an optimal portfolio is best at.
pub fn aim(objective: Objective) -> String {
    match objective {
        Objective::MaxRatio => "largest (mean - rf) / CVaR".into(),
        Objective::MinCvar => "least CVaR".into(),
        Objective::MaxReturn => "largest mean".into(),
        Objective::Utility { risk_aversion } => format!("largest mean - {risk_aversion} * CVaR"),
        other => other.name().into(),
    }
}

pub fn status(
    out: &mut dyn Write,
    status: Status,
    message: Option<&str>,
    aim: &str,
) -> io::Result<()> {
    writeln!(out, "{status}: {}", text::printable(message.unwrap_or(aim)))
}

/// Says what went wrong on standard error, for when standard output carries a file.
pub fn note_status(status: Status, message: Option<&str>) {
    if let Some(message) = message {
        super::note(format_args!("{status}: {message}"));
    }
}

pub fn gap(status: Status, gap: f64) -> String {
    let name = if status == Status::Optimal { "certified gap" } else { "gap" };
    if gap == 0.0 { format!("{name} 0") } else { format!("{name} {gap:.1e}") }
}

/// The assets by weight with their contributions to CVaR, then the figures of the whole.
pub fn portfolio(out: &mut dyn Write, problem: &Problem, portfolio: &Portfolio) -> io::Result<()> {
    let Portfolio { weights, contributions, .. } = portfolio;
    // An asset that was sold off has no weight, but the cost of selling it is part of CVaR.
    let mut assets: Vec<_> =
        (0..weights.len()).filter(|&i| weights[i] != 0.0 || contributions[i] != 0.0).collect();
    assets.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
    let mut grid = Grid::new(&["asset", "weight", "CVaR contribution", "share"]);
    for asset in assets {
        let share = if portfolio.cvar > 0.0 {
            text::percent(contributions[asset] / portfolio.cvar)
        } else {
            "-".into()
        };
        grid.row([
            problem.name(asset),
            text::percent(weights[asset]),
            text::number(contributions[asset]),
            share,
        ]);
    }
    writeln!(out)?;
    grid.write(out)?;

    writeln!(out, "\nheld   {} of {}", portfolio.held(), text::counted(weights.len(), "asset"))?;
    writeln!(out, "mean   {} per period", text::number(portfolio.mean))?;
    writeln!(out, "VaR    {} at beta {}", text::number(portfolio.var), problem.beta())?;
    writeln!(out, "CVaR   {}", text::number(portfolio.cvar))?;
    match portfolio.ratio {
        Some(ratio) => writeln!(out, "ratio  {} at rf {}", text::number(ratio), problem.rf()),
        None => writeln!(out, "ratio  none, since CVaR is not positive"),
    }
}

/// The constraints that hold the objective back, but for the floor of 0 under each asset that is
/// not held.
pub fn binding(out: &mut dyn Write, problem: &Problem, binding: &[Binding]) -> io::Result<()> {
    let listed: Vec<_> =
        binding.iter().filter(|binding| !is_zero_floor(&binding.constraint)).collect();
    if listed.is_empty() {
        return Ok(());
    }
    let measure = match problem.objective() {
        Objective::MaxRatio => "ratio",
        Objective::MinCvar => "CVaR",
        Objective::MaxReturn => "mean",
        other => other.name(),
    };
    let mut grid =
        Grid::new(&["binding constraint", &format!("shadow price ({measure} per unit)")]);
    for binding in listed {
        grid.row([binding.constraint.to_string(), text::number(binding.price)]);
    }
    writeln!(out)?;
    grid.write(out)
}

/// The worst scenarios, with the probabilities under which the expected loss is the CVaR.
pub fn tail(out: &mut dyn Write, input: &Input, portfolio: &Portfolio) -> io::Result<()> {
    let mut scenarios: Vec<_> = portfolio.tail.iter().collect();
    scenarios.sort_by(|a, b| b.loss.total_cmp(&a.loss));
    let (worst, rest) = scenarios.split_at(LISTED_SCENARIOS.min(scenarios.len()));
    let mut grid = Grid::new(&["tail scenario", "loss", "stress weight"]);
    for scenario in worst {
        grid.row([
            input.label(scenario.row),
            text::number(scenario.loss),
            text::percent(scenario.weight),
        ]);
    }
    if !rest.is_empty() {
        let weight = rest.iter().map(|scenario| scenario.weight).sum();
        grid.row([format!("{} more", rest.len()), String::new(), text::percent(weight)]);
    }
    writeln!(out)?;
    grid.write(out)
}

/// The floor under an asset that is not held binds too, but tells the reader nothing.
pub fn is_zero_floor(constraint: &Constraint) -> bool {
    matches!(
        constraint,
        Constraint { kind: ConstraintKind::Weight(_), sense: Sense::AtLeast, bound: 0.0, .. }
    )
}
