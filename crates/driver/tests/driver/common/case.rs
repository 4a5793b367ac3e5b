//! A problem as plain data, which a test can edit and measure without the library.

use starr_driver::{
    Limit, Mandate, Objective, Options, Problem, Scenarios, Solution, Solver, Status,
};

use super::{Market, Random, assert_close};

const INFINITY: f64 = f64::INFINITY;

/// `Optimal` promises a gap of 1e-8 and a violation of 1e-9. These problems are well scaled, so an
/// answer that needs more than a hundredth of either has lost digits to something else than rounding.
const GAP: f64 = 1e-10;
const VIOLATION: f64 = 1e-11;

pub const OBJECTIVES: [Objective; 4] = [
    Objective::MaxRatio,
    Objective::MinCvar,
    Objective::MaxReturn,
    Objective::Utility { risk_aversion: 0.05 },
];

/// A mandate, with infinities for what is not limited.
#[derive(Clone, Debug)]
pub struct Rules {
    pub budget: f64,
    pub bounds: Vec<(f64, f64)>,
    pub costs: Vec<f64>,
    pub holdings: Vec<f64>,
    pub expected_returns: Vec<Option<f64>>,
    pub max_gross: f64,
    pub max_turnover: f64,
    pub min_return: f64,
    pub max_cvar: f64,
    /// Coefficients, minimum and maximum.
    pub limits: Vec<(Vec<f64>, f64, f64)>,
}

/// Each thing that [`Case::with`] can add to a problem.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rule {
    WeightCap,
    Shorts,
    MarketNeutral,
    Gross,
    Group,
    Linear,
    Turnover,
    Costs,
    Views,
    Probabilities,
    ReturnFloor,
    CvarCap,
}

impl Rule {
    #[rustfmt::skip]
    pub const ALL: [Self; 12] = [
        Self::WeightCap, Self::Shorts, Self::MarketNeutral, Self::Gross, Self::Group, Self::Linear,
        Self::Turnover, Self::Costs, Self::Views, Self::Probabilities, Self::ReturnFloor, Self::CvarCap,
    ];
}

#[derive(Clone, Copy, Debug)]
pub struct Figures {
    pub mean: f64,
    pub var: f64,
    pub cvar: f64,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub market: Market,
    pub probabilities: Option<Vec<f64>>,
    pub beta: f64,
    pub rf: f64,
    pub objective: Objective,
    pub rules: Rules,
}

impl Case {
    /// The best ratio, long only, starting from equal weights.
    pub fn new(market: Market) -> Self {
        let assets = market.assets;
        let rules = Rules {
            budget: 1.0,
            bounds: vec![(0.0, INFINITY); assets],
            costs: vec![0.0; assets],
            holdings: vec![1.0 / assets as f64; assets],
            expected_returns: vec![None; assets],
            max_gross: INFINITY,
            max_turnover: INFINITY,
            min_return: -INFINITY,
            max_cvar: INFINITY,
            limits: Vec::new(),
        };
        Self {
            market,
            probabilities: None,
            beta: 0.95,
            rf: 0.0,
            objective: Objective::MaxRatio,
            rules,
        }
    }

    /// Any objective under a few rules, often on degenerate data. Some have no optimum.
    pub fn random(scenarios: usize, assets: usize, seed: u64) -> Self {
        let random = &mut Random::new(seed);
        let draw = if random.chance(0.5) { Market::factor } else { Market::diverse };
        let mut market = draw(scenarios, assets, random.bits());
        if random.chance(0.25) {
            market = market.map(|_, _, value| (value * 100.0).round() / 100.0);
        }
        if random.chance(0.15) {
            market =
                market.select(&(0..scenarios).map(|_| random.below(scenarios)).collect::<Vec<_>>());
        }
        if random.chance(0.15) {
            market = market.map(
                |row, asset, value| if asset == 0 { market.row(row)[assets - 1] } else { value },
            );
        }
        let mut case = Self {
            beta: random.pick(&[0.5, 0.75, 0.9, 0.95]),
            rf: random.pick(&[0.0, 0.0, 2.3e-4, -1.1e-4]),
            objective: if random.chance(0.3) {
                Objective::MaxRatio
            } else {
                random.pick(&OBJECTIVES)
            },
            ..Self::new(market)
        };
        for rule in Rule::ALL {
            if random.chance(if rule == Rule::MarketNeutral { 0.08 } else { 0.22 }) {
                case = case.with(rule, random);
            }
        }
        case
    }

    /// Adds a rule, at a level where it tends to bind.
    pub fn with(mut self, rule: Rule, random: &mut Random) -> Self {
        let (assets, equal_weights) = (self.market.assets, self.figures(&self.rules.holdings));
        let (share, rules) = (1.0 / assets as f64, &mut self.rules);
        match rule {
            Rule::WeightCap => {
                rules.bounds.iter_mut().for_each(|bound| bound.1 = share * random.uniform(1.1, 2.5))
            }
            Rule::Shorts => {
                rules.bounds.iter_mut().for_each(|bound| bound.0 = -random.uniform(0.0, 0.3))
            }
            Rule::MarketNeutral => (rules.budget, rules.bounds) = (0.0, vec![(-0.2, 0.3); assets]),
            Rule::Gross => {
                rules.bounds.iter_mut().for_each(|bound| bound.0 = -0.5);
                rules.max_gross = random.uniform(1.05, 1.6);
            }
            Rule::Group => {
                let members = (0..assets).map(|asset| f64::from(asset % 3 == 1)).collect();
                rules.limits.push((members, 0.3, random.pick(&[0.3, 0.4])));
            }
            Rule::Linear => {
                let coefficients: Vec<f64> =
                    (0..assets).map(|_| random.uniform(-1.0, 1.0)).collect();
                let centre = dot(&coefficients, &rules.holdings);
                rules.limits.push((
                    coefficients,
                    centre - 0.02,
                    centre + random.pick(&[0.02, INFINITY]),
                ));
            }
            Rule::Turnover => rules.max_turnover = random.uniform(0.2, 0.9),
            Rule::Costs => rules.costs.fill_with(|| random.uniform(-1e-4, 4e-4).max(0.0)),
            Rule::Views => rules
                .expected_returns
                .fill_with(|| random.chance(0.4).then(|| random.uniform(-5e-4, 3e-3))),
            Rule::Probabilities => {
                self.probabilities =
                    Some(self.market.rows().map(|_| random.uniform(0.0, 1.0).powi(3)).collect());
            }
            Rule::ReturnFloor => rules.min_return = equal_weights.mean + random.uniform(1e-4, 6e-4),
            Rule::CvarCap => rules.max_cvar = equal_weights.cvar.abs() * random.uniform(0.9, 1.1),
        }
        self
    }

    pub fn problem(&self) -> Problem<'_> {
        self.problem_on(Scenarios::from_rows(&self.market.values, self.market.assets).unwrap())
    }

    /// The problem over another view of the same returns.
    pub fn problem_on<'a>(&self, mut scenarios: Scenarios<'a>) -> Problem<'a> {
        if let Some(probabilities) = &self.probabilities {
            scenarios = scenarios.with_probabilities(probabilities).unwrap();
        }
        let problem = Problem::new(scenarios).with_beta(self.beta).with_rf(self.rf);
        problem.with_objective(self.objective).with_mandate(self.rules.mandate())
    }

    /// Solves from cold, and checks the answer with [`Self::check`].
    #[track_caller]
    pub fn solve(&self) -> Solution {
        self.solve_with(&mut Solver::new(Options::new()))
    }

    #[track_caller]
    pub fn solve_with(&self, solver: &mut Solver) -> Solution {
        let solution = solver.solve(&self.problem()).unwrap();
        self.check(&solution);
        solution
    }

    /// What holds of any answer: its portfolio is allowed and has the reported figures, and an optimum is certified.
    #[track_caller]
    pub fn check(&self, solution: &Solution) {
        assert_ne!(solution.status, Status::Imprecise, "{:?}", solution.message);
        if solution.status == Status::Optimal {
            let certificate = solution.certificate.as_ref().expect("an optimum has a certificate");
            assert!(
                certificate.gap <= GAP && certificate.violation <= VIOLATION,
                "{certificate:?}"
            );
        } else {
            assert!(solution.message.as_ref().is_some_and(|message| !message.is_empty()));
        }
        let Some(portfolio) = &solution.portfolio else { return };
        let weights = &portfolio.weights;
        assert!(
            weights
                .iter()
                .zip(&self.rules.bounds)
                .all(|(weight, (lower, upper))| (lower..=upper).contains(&weight))
        );
        let figures = self.figures(weights);
        let violation = self.violation_given(weights, figures);
        assert!(violation <= VIOLATION, "a constraint is broken by {violation:e}");
        assert_close(portfolio.mean, figures.mean, 1e-9, "mean");
        assert_close(portfolio.var, figures.var, 1e-9, "VaR");
        assert_close(portfolio.cvar, figures.cvar, 1e-9, "CVaR");
    }

    /// Asserts the same status and, at an optimum, the same objective.
    #[track_caller]
    pub fn assert_same_optimum(
        &self,
        found: &Solution,
        wanted: &Solution,
        context: impl std::fmt::Display,
    ) {
        assert_eq!(
            found.status, wanted.status,
            "{context}: {:?} against {:?}",
            found.message, wanted.message
        );
        if let (Some(found), Some(wanted)) = (self.optimum(found), self.optimum(wanted)) {
            assert_close(found, wanted, 1e-7, context);
        }
    }

    /// The objective of an optimal solution.
    pub fn optimum(&self, solution: &Solution) -> Option<f64> {
        let portfolio =
            (solution.status == Status::Optimal).then(|| solution.portfolio.as_ref().unwrap())?;
        Some(self.value(Figures { mean: portfolio.mean, var: portfolio.var, cvar: portfolio.cvar }))
    }

    pub fn value(&self, Figures { mean, cvar, .. }: Figures) -> f64 {
        match self.objective {
            Objective::MaxRatio => (mean - self.rf) / cvar,
            Objective::MinCvar => cvar,
            Objective::MaxReturn => mean,
            Objective::Utility { risk_aversion } => mean - risk_aversion * cvar,
            other => unreachable!("{other:?}"),
        }
    }

    /// 1 if a larger objective is better, else -1.
    pub fn direction(&self) -> f64 {
        if self.objective == Objective::MinCvar { -1.0 } else { 1.0 }
    }

    pub fn normalised_probabilities(&self) -> Vec<f64> {
        let given =
            self.probabilities.clone().unwrap_or_else(|| vec![1.0; self.market.scenarios()]);
        let total: f64 = given.iter().sum();
        given.iter().map(|probability| probability / total).collect()
    }

    pub fn expected_returns(&self) -> Vec<f64> {
        let mut means = vec![0.0; self.market.assets];
        for (row, probability) in self.market.rows().zip(self.normalised_probabilities()) {
            for (mean, value) in means.iter_mut().zip(row) {
                *mean += probability * value;
            }
        }
        let views = &self.rules.expected_returns;
        means.iter().zip(views).map(|(&mean, view)| view.unwrap_or(mean)).collect()
    }

    /// Mean, VaR and CVaR, by filling the tail from the worst loss down.
    pub fn figures(&self, weights: &[f64]) -> Figures {
        let cost = dot(&self.rules.costs, &self.rules.trades(weights));
        let losses = self.market.rows().map(|row| cost - dot(row, weights));
        let mut losses: Vec<(f64, f64)> = losses.zip(self.normalised_probabilities()).collect();
        let mean = if self.rules.expected_returns.iter().any(Option::is_some) {
            dot(&self.expected_returns(), weights) - cost
        } else {
            losses.iter().map(|(loss, probability)| -loss * probability).sum()
        };
        losses.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let tail = 1.0 - self.beta;
        let (mut room, mut var, mut cvar) = (tail, f64::NAN, 0.0);
        for (loss, probability) in losses {
            if room > 1e-10 * tail {
                var = loss;
            }
            cvar += probability.min(room) * loss / tail;
            room -= probability.min(room);
            if room <= 0.0 {
                break;
            }
        }
        Figures { mean, var, cvar }
    }

    /// The worst breach of any constraint.
    pub fn violation(&self, weights: &[f64]) -> f64 {
        self.violation_given(weights, self.figures(weights))
    }

    fn violation_given(&self, weights: &[f64], figures: Figures) -> f64 {
        let rules = &self.rules;
        rules
            .violation(weights)
            .max(rules.min_return - figures.mean)
            .max(figures.cvar - rules.max_cvar)
    }
}

impl Rules {
    pub fn mandate(&self) -> Mandate {
        let mut mandate = Mandate::new().budget(self.budget).holdings(&self.holdings);
        mandate = mandate.max_gross(self.max_gross).max_turnover(self.max_turnover);
        mandate = mandate.min_return(self.min_return).max_cvar(self.max_cvar);
        for (asset, &(lower, upper)) in self.bounds.iter().enumerate() {
            mandate = mandate.bounds(asset, lower, upper).asset_cost(asset, self.costs[asset]);
            if let Some(view) = self.expected_returns[asset] {
                mandate = mandate.expected_return(asset, view);
            }
        }
        for (index, (coefficients, min, max)) in self.limits.iter().enumerate() {
            let limit =
                Limit::linear(format!("limit {index}"), coefficients.iter().copied().enumerate());
            mandate = mandate.limit(limit.min(*min).max(*max));
        }
        mandate
    }

    fn trades(&self, weights: &[f64]) -> Vec<f64> {
        weights
            .iter()
            .zip(&self.holdings)
            .map(|(weight, holding)| (weight - holding).abs())
            .collect()
    }

    /// The worst breach of the constraints that do not depend on the returns.
    pub fn violation(&self, weights: &[f64]) -> f64 {
        let bounds = weights
            .iter()
            .zip(&self.bounds)
            .map(|(&weight, &(lower, upper))| (weight, lower, upper));
        let limits = self
            .limits
            .iter()
            .map(|(coefficients, min, max)| (dot(coefficients, weights), *min, *max));
        let totals = [
            (weights.iter().sum(), self.budget, self.budget),
            (weights.iter().map(|weight| weight.abs()).sum(), -INFINITY, self.max_gross),
            (self.trades(weights).iter().sum(), -INFINITY, self.max_turnover),
        ];
        bounds
            .chain(limits)
            .chain(totals)
            .map(|(value, min, max)| (min - value).max(value - max))
            .fold(0.0, f64::max)
    }
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
