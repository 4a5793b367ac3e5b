//! Watching a solve as it goes.

use crate::Variable;
use std::ops::ControlFlow;

/// Sees every round and, on request, every pivot, and may cancel. `()` is the one that does nothing.
pub trait Observer {
    /// Called after each Q(z) is solved.
    fn round(&mut self, _round: &Round) {}

    /// Whether to call [`pivot`](Self::pivot). No record is built otherwise.
    fn wants_pivots(&self) -> bool {
        false
    }

    /// Called after each pivot, if wanted.
    fn pivot(&mut self, _pivot: &Pivot) {}

    /// Called before each pivot, so it should be quick. `Break` ends the work with
    /// [`Status::Limit`](crate::Status::Limit).
    fn progress(&mut self, _progress: &Progress) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// Whether to call [`standing`](Self::standing). It is asked often. In a solve without counts
    /// each yes costs a few passes over the table, so say it a few times a second at most.
    fn wants_standing(&mut self) -> bool {
        false
    }

    /// Called with the best portfolio so far, if wanted. It never changes the solve's route.
    /// Backtests, studies and resampling never call it.
    fn standing(&mut self, _standing: &Standing) {}
}

impl Observer for () {}

/// How far a call has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// Pivots so far.
    pub pivots: u64,
    /// Rounds finished so far.
    pub rounds: usize,
    /// Points or windows finished so far.
    pub done: usize,
    /// Points or windows in all: 1 for a single solve.
    pub total: usize,
    /// Nodes explored so far, under counts or a least position.
    pub nodes: u64,
}

/// How good the best allowed portfolio so far is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Standing {
    /// Its ratio, CVaR, mean or utility, as the objective is. `None` if there is none yet.
    pub objective: Option<f64>,
    /// Its proved gap, as in a [`Certificate`](crate::Certificate). `None` if there is no bound yet.
    pub gap: Option<f64>,
}

/// One Q(z), solved to its optimum: the largest `f − z · g` over the allowed portfolios.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Round {
    /// The parameter. It is infinite in a round that finds the least CVaR.
    pub z: f64,
    /// v(z). It is infinite if Q(z) is unbounded, and `−g` if `z` is infinite.
    pub value: f64,
    /// `f`, the mean less `rf`. If Q(z) is unbounded, what a unit of its ray adds to the mean.
    pub excess_return: f64,
    /// `g`, the CVaR. If Q(z) is unbounded, what a unit of its ray adds.
    pub cvar: f64,
    /// Pivots since the last round, those spent on a starting guess included.
    pub pivots: u64,
    /// How many of them did not move the portfolio.
    pub degenerate_pivots: u64,
    /// Scenarios on another side of the VaR level than in the last round's basis, or in the basis
    /// that the solve started from. 0 if there is neither.
    pub side_changes: usize,
    /// The size of the matrix that the simplex had to invert at the end.
    pub core_size: usize,
    /// The share of that earlier basis's core that is still in this one's. 0 if there is none.
    pub basis_kept: f64,
    /// Time since the last round.
    pub seconds: f64,
}

/// One step of the simplex method.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pivot {
    /// The round that it counts towards, from 0.
    pub round: usize,
    /// What was released.
    pub entering: Variable,
    /// What stopped the step. It is `entering` itself when that reached a bound of its own.
    pub leaving: Variable,
    /// How far `entering` moved.
    pub step: f64,
    /// Q(z)'s objective afterwards. It is NaN while the portfolio is not yet allowed or a start is
    /// being guessed, and only an estimate unless the solve is plain.
    pub objective: f64,
    /// How many scenarios the step carried into or out of the tail.
    pub side_changes: usize,
    /// The size of the core afterwards.
    pub core_size: usize,
    /// Whether the portfolio stayed where it was.
    pub degenerate: bool,
}
