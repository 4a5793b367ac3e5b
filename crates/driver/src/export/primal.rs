//! The program of Rockafellar and Uryasev, with the mandate in as few rows as it needs.

use starr_cvar::Instance;

use super::program::{Block, Program, numbered};
use crate::Sense;

const INFINITY: f64 = f64::INFINITY;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Goal {
    /// The least CVaR for an excess return of 1, over weights multiplied by a variable `scale` (Charnes and Cooper).
    /// Fixing the excess return rather than the CVaR is what leaves the dual's scenario columns boxed.
    Ratio,
    /// `z · CVaR - (mean - rf)`
    Round { z: f64 },
    /// `CVaR`
    Cvar,
    /// `risk_aversion · CVaR - mean`
    Utility { risk_aversion: f64 },
}

/// `constant + Σ coefficient · column`
#[derive(Clone, Default)]
struct Expression {
    terms: Vec<(usize, f64)>,
    constant: f64,
}

impl Expression {
    fn of(terms: impl IntoIterator<Item = (usize, f64)>) -> Self {
        Self { terms: terms.into_iter().collect(), constant: 0.0 }
    }

    /// The weights are the first columns.
    fn of_weights(coefficients: &[f64]) -> Self {
        Self::of(coefficients.iter().copied().enumerate())
    }

    fn plus(mut self, factor: f64, other: &Self) -> Self {
        self.terms.extend(
            other.terms.iter().map(|&(column, coefficient)| (column, factor * coefficient)),
        );
        self.constant += factor * other.constant;
        self
    }
}

struct Builder<'a> {
    instance: &'a Instance<'a>,
    program: Program,
    /// The column that multiplies every constant under [`Goal::Ratio`].
    scale: Option<usize>,
}

pub(super) fn build<'a>(instance: &'a Instance<'a>, goal: Goal) -> Program {
    let (terms, rf) = (instance.terms(), instance.problem().rf());
    let (on_mean, on_cvar) = match goal {
        Goal::Ratio | Goal::Cvar => (0.0, 1.0),
        Goal::Round { z } => (1.0, z),
        Goal::Utility { risk_aversion } => (1.0, risk_aversion),
    };

    // The weights and the scenario rows come first, where the block of returns sits.
    let mut builder = Builder::with_weights(instance, goal == Goal::Ratio);
    let tail = if on_cvar > 0.0 || terms.max_cvar < INFINITY {
        builder.tail()
    } else {
        Expression::default()
    };
    builder.scaled_bounds();
    let (cost, turnover) = builder.trades();
    let gross = builder.gross();
    let mean = Expression::of_weights(instance.expected_returns()).plus(-1.0, &cost);
    let cvar = tail.plus(1.0, &cost);

    builder.between(
        "budget",
        &Expression::of_weights(&vec![1.0; terms.lower.len()]),
        terms.budget,
        terms.budget,
    );
    builder.between("gross", &gross, -INFINITY, terms.max_gross);
    builder.between("turnover", &turnover, -INFINITY, terms.max_turnover);
    builder.between("return", &mean, terms.min_return, INFINITY);
    builder.between("cvar", &cvar, -INFINITY, terms.max_cvar);
    for (index, limit) in terms.limits.iter().enumerate() {
        let name = numbered("limit", index, &limit.name);
        builder.between(&name, &Expression::of_weights(&limit.coefficients), limit.min, limit.max);
    }

    if let Some(scale) = builder.scale {
        let excess = mean.terms.iter().copied().chain([(scale, mean.constant), (scale, -rf)]);
        builder.program.add_row("excess".into(), excess, Sense::AtLeast, 1.0);
    }
    let constant = if matches!(goal, Goal::Round { .. }) { rf } else { 0.0 };
    builder.minimise(
        Expression { terms: Vec::new(), constant }.plus(on_cvar, &cvar).plus(-on_mean, &mean),
    )
}

impl<'a> Builder<'a> {
    fn with_weights(instance: &'a Instance<'a>, scaled: bool) -> Self {
        let mut builder = Self { instance, program: Program::default(), scale: None };
        let terms = instance.terms();
        for (asset, (&(mut lower), &(mut upper))) in
            terms.lower.iter().zip(&terms.upper).enumerate()
        {
            if scaled {
                // Only a weight's sign survives scaling. The rest is left to `scaled_bounds`.
                lower = if lower >= 0.0 { 0.0 } else { -INFINITY };
                upper = if upper <= 0.0 { 0.0 } else { INFINITY };
            }
            builder.program.add_column(builder.name("w", asset), lower, upper);
        }
        builder.scale = scaled.then(|| builder.program.add_column("scale".into(), 0.0, INFINITY));
        builder
    }

    fn name(&self, prefix: &str, asset: usize) -> String {
        numbered(prefix, asset, &self.instance.problem().name(asset))
    }

    /// Adds the scenario rows and returns the CVaR before costs.
    fn tail(&mut self) -> Expression {
        let problem = self.instance.problem();
        let level = self.program.add_column("level".into(), -INFINITY, INFINITY);
        let mut cvar = Expression::of([(level, 1.0)]);
        for row in 0..problem.scenarios().scenarios() {
            let shortfall = self.program.add_shortfall(format!("u{}", row + 1));
            self.program.add_row(
                format!("s{}", row + 1),
                [(level, 1.0), (shortfall, 1.0)],
                Sense::AtLeast,
                0.0,
            );
            cvar.terms.push((shortfall, self.instance.probability(row) / (1.0 - problem.beta())));
        }
        self.program.block = Block::ScenarioRows;
        cvar
    }

    fn scaled_bounds(&mut self) {
        if self.scale.is_none() {
            return;
        }
        let terms = self.instance.terms();
        for (asset, (&lower, &upper)) in terms.lower.iter().zip(&terms.upper).enumerate() {
            let lower = if lower == 0.0 { -INFINITY } else { lower };
            let upper = if upper == 0.0 { INFINITY } else { upper };
            self.between(&self.name("w", asset), &Expression::of([(asset, 1.0)]), lower, upper);
        }
    }

    /// The cost of trading and the turnover. The latter is complete only if the mandate limits it.
    fn trades(&mut self) -> (Expression, Expression) {
        let terms = self.instance.terms();
        let (mut cost, mut turnover) = (Expression::default(), Expression::default());
        for (asset, (&rate, &holding)) in terms.costs.iter().zip(&terms.holdings).enumerate() {
            if rate > 0.0 || terms.max_turnover < INFINITY {
                let traded = self.distance("sold", asset, holding);
                cost = cost.plus(rate, &traded);
                turnover = turnover.plus(1.0, &traded);
            }
        }
        (cost, turnover)
    }

    fn gross(&mut self) -> Expression {
        let terms = self.instance.terms();
        if terms.max_gross == INFINITY {
            return Expression::default();
        }
        (0..terms.lower.len()).fold(Expression::default(), |sum, asset| {
            sum.plus(1.0, &self.distance("short", asset, 0.0))
        })
    }

    /// `abs(weight - point)`, as `(weight - point) + 2 · max(point - weight, 0)`.
    ///
    /// That takes one row, and none if the bounds settle the sign. Splitting the weight in two would copy its returns.
    fn distance(&mut self, prefix: &str, asset: usize, point: f64) -> Expression {
        let terms = self.instance.terms();
        let above = Expression { terms: vec![(asset, 1.0)], constant: -point };
        if terms.lower[asset] >= point {
            return above;
        }
        if terms.upper[asset] <= point {
            return Expression::default().plus(-1.0, &above);
        }
        let name = self.name(prefix, asset);
        let below = Expression::of([(self.program.add_shortfall(name.clone()), 1.0)]);
        self.between(&name, &above.clone().plus(1.0, &below), 0.0, INFINITY);
        above.plus(2.0, &below)
    }

    /// `min ≤ expression ≤ max`, as a row for each finite side.
    fn between(&mut self, name: &str, expression: &Expression, min: f64, max: f64) {
        let sides: &[_] = if min == max {
            &[("", Sense::Exactly, min)]
        } else {
            &[(".min", Sense::AtLeast, min), (".max", Sense::AtMost, max)]
        };
        for &(suffix, sense, bound) in sides.iter().filter(|(_, _, bound)| bound.is_finite()) {
            let (name, terms) = (format!("{name}{suffix}"), expression.terms.iter().copied());
            match self.scale {
                Some(scale) => {
                    let terms = terms.chain([(scale, expression.constant), (scale, -bound)]);
                    self.program.add_row(name, terms, sense, 0.0);
                }
                None => self.program.add_row(name, terms, sense, bound - expression.constant),
            }
        }
    }

    fn minimise(mut self, objective: Expression) -> Program {
        for (column, cost) in objective.terms {
            self.program.columns[column].cost += cost;
        }
        match self.scale {
            Some(scale) => self.program.columns[scale].cost += objective.constant,
            None => self.program.constant = objective.constant,
        }
        self.program
    }
}
