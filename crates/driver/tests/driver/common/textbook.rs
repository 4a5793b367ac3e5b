//! The textbook's LP, with a variable and an ordinary row for everything. It shares no modelling
//! with the library: no priced rows, pieces, spans, prices for caps or sequence of `z`.
//!
//! Every constant multiplies a variable, the *scale*. That is 1, except in Charnes and Cooper's
//! form of the ratio: the largest excess return at a fixed CVaR and any scale.

use starr_driver::{Objective, Risk, Solution, Status};
use starr_simplex::{Column, Model, Outcome, Solver};

use super::close::assert_close;
use super::spec::{Benchmark, Spec};

const INFINITY: f64 = f64::INFINITY;

/// The CVaR at which the ratio's LP is solved: a usual one, so that the scale is near 1.
const FIXED_CVAR: f64 = 0.02;

/// `Σ coefficient · column`, as `(column, coefficient)`. A column may recur.
type Sum = Vec<(usize, f64)>;

/// The right answer to a problem.
#[derive(Clone, Copy, Debug)]
pub struct Truth {
    pub status: Status,
    /// The best [`Spec::score`], reached or approached.
    pub score: f64,
}

impl Truth {
    pub const INFEASIBLE: Self = Self { status: Status::Infeasible, score: -INFINITY };

    #[track_caller]
    pub fn assert_found(self, spec: &Spec, solution: &Solution, context: impl std::fmt::Display) {
        // The LP may end at a scale of 0 although a portfolio ties with that ray, and it cannot tell
        // an infinite ratio that is reached from one that is approached.
        let is_tie = matches!(
            (self.status, solution.status),
            (Status::Unbounded, Status::Optimal) | (Status::UnboundedRatio, Status::Unbounded)
        );
        let found = solution.status;
        assert!(found == self.status || is_tie, "{context}: {found} for {self:?}");
        if found == Status::Optimal {
            assert!(self.score.is_finite(), "{context}: an optimum for {self:?}");
            assert_close(spec.optimum(solution), self.score, 1e-7, context);
        }
    }
}

/// Solves a problem, leaving its counts and least position aside.
pub fn solve(spec: &Spec) -> Truth {
    let (on_mean, on_cvar) = match spec.objective {
        Objective::MinCvar => (0.0, 1.0),
        Objective::Utility { risk_aversion } => (1.0, risk_aversion),
        _ => (1.0, 0.0),
    };
    let lp = Lp::new(spec, (1.0, 1.0));
    let objective = [times(on_mean, &lp.mean), times(-on_cvar, &lp.cvar)].concat();
    let (score, _) = lp.maximise(&objective);
    if score == -INFINITY {
        return Truth::INFEASIBLE;
    }
    if spec.objective != Objective::MaxRatio {
        let status = if score.is_finite() { Status::Optimal } else { Status::Unbounded };
        return Truth { status, score };
    }
    if score <= spec.rf + 1e-13 {
        return Truth { status: Status::NoExcessReturn, score: 0.0 };
    }
    let mut lp = Lp::new(spec, (0.0, INFINITY));
    lp.model.add_row(-INFINITY, FIXED_CVAR, merged(&lp.cvar));
    let excess = [lp.mean.clone(), vec![(lp.scale, -spec.rf)]].concat();
    let (excess, scale) = lp.maximise(&excess);
    let status = if excess == INFINITY {
        Status::UnboundedRatio
    } else if scale < 1e-9 {
        Status::Unbounded
    } else {
        Status::Optimal
    };
    Truth { status, score: excess / FIXED_CVAR }
}

struct Lp<'s> {
    spec: &'s Spec,
    /// Its first columns are the weights.
    model: Model<'static>,
    scale: usize,
    cost: Sum,
    mean: Sum,
    cvar: Sum,
}

impl<'s> Lp<'s> {
    fn new(spec: &'s Spec, scales: (f64, f64)) -> Self {
        let mut model = Model::new();
        for _ in 0..spec.market.assets {
            model.add_column(Column::new(0.0, -INFINITY, INFINITY));
        }
        let scale = model.add_column(Column::new(0.0, scales.0, scales.1));
        let mut lp = Self { spec, model, scale, cost: vec![], mean: vec![], cvar: vec![] };
        lp.add_weights();
        let gains = on_weights(&spec.expected_returns());
        lp.mean = [gains, times(-1.0, &lp.cost), vec![(scale, -spec.hurdle())]].concat();
        lp.limit(&lp.mean.clone(), spec.min_return, INFINITY);
        lp.cvar = lp.add_cvar(spec.risk, spec.beta);
        lp.limit(&lp.cvar.clone(), -INFINITY, spec.max_cvar);
        for cap in &spec.caps {
            let cvar = lp.add_cvar(cap.risk, cap.beta);
            lp.limit(&cvar, -INFINITY, cap.max);
        }
        lp
    }

    fn add_weights(&mut self) {
        let spec = self.spec;
        let [mut long, mut short, mut turnover]: [Sum; 3] = Default::default();
        for (asset, &(lower, upper)) in spec.bounds.iter().enumerate() {
            let weight = vec![(asset, 1.0)];
            self.limit(&weight, lower, upper);
            if let Benchmark::Weights(benchmark) = &spec.benchmark {
                let room = spec.max_active_weight;
                self.limit(&weight, benchmark[asset] - room, benchmark[asset] + room);
            }
            long.push((self.positive_part(&weight), 1.0));
            short.push((self.positive_part(&times(-1.0, &weight)), 1.0));
            let trade = vec![(asset, 1.0), (self.scale, -spec.holdings[asset])];
            let bought = self.positive_part(&trade);
            let sold = self.positive_part(&times(-1.0, &trade));
            turnover.extend([(bought, 1.0), (sold, 1.0)]);
            let (buy, sell) = spec.costs[asset];
            self.cost.extend([(bought, buy / spec.horizon), (sold, sell / spec.horizon)]);
        }
        self.limit(&on_weights(&vec![1.0; spec.market.assets]), spec.budget.0, spec.budget.1);
        self.limit(&long, -INFINITY, spec.max_long);
        self.limit(&short, -INFINITY, spec.max_short);
        self.limit(&turnover, -INFINITY, spec.max_turnover);
    }

    /// Rockafellar and Uryasev's level and shortfalls, with a chain of variables for a drawdown.
    fn add_cvar(&mut self, risk: Risk, beta: f64) -> Sum {
        let spec = self.spec;
        let level = self.model.add_column(Column::new(0.0, -INFINITY, INFINITY));
        let benchmark = spec.benchmark_returns();
        let mut cvar = vec![(level, 1.0)];
        let mut drawdown = Sum::new();
        for (row, &probability) in spec.probabilities.iter().enumerate() {
            let gain = on_weights(spec.market.row(row));
            let loss = [times(-1.0, &gain), self.cost.clone()].concat();
            let mut value = match risk {
                Risk::Loss => loss,
                Risk::Active => [loss, vec![(self.scale, benchmark[row])]].concat(),
                Risk::Deviation => {
                    [on_weights(&spec.scenario_means()), times(-1.0, &gain)].concat()
                }
                Risk::Drawdown => {
                    drawdown = vec![(self.positive_part(&[drawdown, loss].concat()), 1.0)];
                    drawdown.clone()
                }
                other => unreachable!("{other}"),
            };
            value.push((level, -1.0));
            if probability > 0.0 && beta == 1.0 {
                self.limit(&value, -INFINITY, 0.0);
            } else if probability > 0.0 {
                // At β = 0 rounding in the probabilities could let the level fall for ever.
                let price = probability / (1.0 - beta) * (1.0 + 1e-14);
                cvar.push((self.positive_part(&value), price));
            }
        }
        cvar
    }

    /// A new column that is at least `sum`, and at least 0.
    fn positive_part(&mut self, sum: &Sum) -> usize {
        let column = self.model.add_column(Column::new(0.0, 0.0, INFINITY));
        self.limit(&[sum.clone(), vec![(column, -1.0)]].concat(), -INFINITY, 0.0);
        column
    }

    fn limit(&mut self, sum: &Sum, min: f64, max: f64) {
        for (bound, from, to) in [(min, 0.0, INFINITY), (max, -INFINITY, 0.0)] {
            if bound.is_finite() {
                let row = [sum.clone(), vec![(self.scale, -bound)]].concat();
                self.model.add_row(from, to, merged(&row));
            }
        }
    }

    /// The optimum, which is infinite if there is none, and the scale there.
    fn maximise(self, objective: &Sum) -> (f64, f64) {
        let mut solver = Solver::new(self.model).unwrap();
        for (column, gain) in merged(objective) {
            solver.set_cost(column, -gain).unwrap();
        }
        let optimum = match solver.solve() {
            Outcome::Optimal => -solver.objective(),
            Outcome::Unbounded => INFINITY,
            Outcome::Infeasible => -INFINITY,
            other => panic!("the textbook's LP ended {other:?}"),
        };
        (optimum, solver.values()[self.scale])
    }
}

fn on_weights(coefficients: &[f64]) -> Sum {
    coefficients.iter().copied().enumerate().collect()
}

fn times(factor: f64, sum: &Sum) -> Sum {
    sum.iter().map(|&(column, coefficient)| (column, factor * coefficient)).collect()
}

/// Each column once, without the traces that terms leave when they cancel.
fn merged(sum: &Sum) -> Sum {
    let mut sorted = sum.clone();
    sorted.sort_by_key(|term| term.0);
    let total = |terms: &[(usize, f64)]| (terms[0].0, terms.iter().map(|it| it.1).sum::<f64>());
    sorted.chunk_by(|a, b| a.0 == b.0).map(total).filter(|term| term.1.abs() > 1e-16).collect()
}
