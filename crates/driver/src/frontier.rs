//! The efficient frontier: for each mean, the least CVaR.

use crate::sequence::{Halt, Sequence};
use crate::tolerance::{NOISE, TIE_BREAK};
use crate::vertex::Vertex;
use crate::watch::Watch;
use crate::{
    Basis, Certificate, Error, Objective, Observer, Options, Portfolio, Problem, Solution, Start,
    Status, verdict,
};
use starr_cvar::{Instance, Proof};

/// More points than this cannot be meant, and would only exhaust memory.
const MOST_POINTS: usize = 1_000_000;

/// Which points of the frontier to find.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spacing {
    /// This many, at least 2, evenly spaced in mean.
    Even(usize),
    /// Every corner. Between two neighbours, the frontier is their mixes.
    Corners,
}

/// The efficient portfolios, from least CVaR to largest mean.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frontier {
    /// Optimal if every point was found and certified.
    pub status: Status,
    /// Why not, otherwise.
    pub message: Option<String>,
    /// The points, in rising order of mean. After a limit, those found so far.
    pub points: Vec<FrontierPoint>,
    /// The portfolio with the best ratio, if there is one. It usually lies between two points.
    pub best: Option<FrontierPoint>,
    /// Pivots in all.
    pub pivots: u64,
    /// The time from the borrowed returns to this answer.
    pub seconds: f64,
}

/// One efficient portfolio.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FrontierPoint {
    /// The portfolio.
    pub portfolio: Portfolio,
    /// Its certificate.
    pub certificate: Certificate,
    /// Pivots since the point found before it.
    pub pivots: u64,
}

/// Traces the frontier of a problem's mandate, each point starting from the last one's basis. The
/// problem's objective plays no part.
pub fn frontier(
    problem: &Problem,
    spacing: Spacing,
    options: &Options,
    observer: &mut dyn Observer,
) -> Result<Frontier, Error> {
    let mut watch = Watch::start(options, observer);
    options.validate()?;
    if let Spacing::Even(count) = spacing
        && !(2..=MOST_POINTS).contains(&count)
    {
        return Err(Error::invalid(
            "points",
            format!("must be at least 2 and at most {MOST_POINTS}, not {count}"),
        ));
    }
    let instance = Instance::new(problem, options.parallel)?;
    let sequence = Sequence::new(&instance, &mut watch, None)?;
    let mut tracer =
        Tracer { sequence, points: Vec::new(), best: None, nearest_best: None, counted: 0 };
    let (status, message) = match tracer.trace(spacing) {
        Ok(()) => (Status::Optimal, None),
        Err(Failure::Found(solution)) => (solution.status, solution.message),
        Err(Failure::Halted(halt)) => {
            verdict::explain(&mut tracer.sequence, halt).map(|s| (s.status, s.message))?
        }
    };
    let Tracer { points, best, .. } = tracer;
    Ok(Frontier {
        status,
        message,
        points,
        best,
        pivots: watch.progress.pivots,
        seconds: watch.seconds(),
    })
}

enum Failure {
    /// One end of the frontier does not exist.
    Found(Box<Solution>),
    Halted(Halt),
}

impl<T: Into<Halt>> From<T> for Failure {
    fn from(halt: T) -> Self {
        Self::Halted(halt.into())
    }
}

struct Tracer<'a, 'w> {
    sequence: Sequence<'a, 'w>,
    points: Vec<FrontierPoint>,
    best: Option<FrontierPoint>,
    /// The best ratio among the points so far, and its basis.
    nearest_best: Option<(f64, Basis)>,
    /// How many pivots the points so far account for.
    counted: u64,
}

impl Tracer<'_, '_> {
    fn trace(&mut self, spacing: Spacing) -> Result<(), Failure> {
        self.sequence.watch.progress.total =
            if let Spacing::Even(count) = spacing { count } else { 2 };
        let highest = self.end(Objective::MaxReturn)?.portfolio.mean;
        let first = self.least_cvar()?;
        let lowest = first.portfolio.mean;
        self.push(first);
        match spacing {
            Spacing::Even(count) => {
                for index in 1..count {
                    let remaining = (count - 1 - index) as f64 / (count - 1) as f64;
                    self.sequence.expect_jump(1.0 / (count - 1) as f64);
                    let point = self.at_mean(highest - remaining * (highest - lowest))?;
                    self.push(point);
                }
            }
            Spacing::Corners => self.corners(highest)?,
        }
        self.best_ratio()
    }

    fn end(&mut self, objective: Objective) -> Result<FrontierPoint, Failure> {
        let instance = self.sequence.instance;
        let goal = instance.with_goal(objective, instance.terms().min_return)?;
        match verdict::reach(&mut self.sequence, &goal)? {
            Solution {
                status: Status::Optimal,
                portfolio: Some(portfolio),
                certificate: Some(certificate),
                ..
            } => Ok(FrontierPoint { portfolio, certificate, pivots: 0 }),
            failed => Err(Failure::Found(Box::new(failed))),
        }
    }

    /// Of the portfolios of least CVaR, the one with the largest mean.
    fn least_cvar(&mut self) -> Result<FrontierPoint, Failure> {
        let instance = self.sequence.instance;
        let largest = instance
            .expected_returns()
            .iter()
            .fold(NOISE * instance.unit(), |max, mean| mean.abs().max(max));
        self.sequence.solve(largest / instance.unit() / TIE_BREAK)?;
        // Even when cold, since the tie is broken by where the next solve starts.
        self.sequence.is_warm = true;
        self.end(Objective::MinCvar)
    }

    fn at_mean(&mut self, mean: f64) -> Result<FrontierPoint, Failure> {
        let instance = self.sequence.instance;
        self.sequence.set_floor(mean)?;
        let goal = instance.with_goal(Objective::MinCvar, mean)?;
        let solved = self.sequence.solve(f64::INFINITY);
        let point = self.certified(solved, f64::INFINITY, &goal);
        self.sequence.set_floor(instance.terms().min_return)?;
        point
    }

    /// Certifies what `solved` Q(z), which is known to have an optimum. If that fails, it solves
    /// once more afresh.
    fn certified(
        &mut self,
        solved: Result<Vertex, Halt>,
        z: f64,
        goal: &Instance,
    ) -> Result<FrontierPoint, Failure> {
        if let Some(point) = self.proved(solved, goal)? {
            return Ok(point);
        }
        self.sequence.is_warm = false;
        let solved = self.sequence.solve(z);
        Ok(self.proved(solved, goal)?.ok_or(Halt::Imprecise)?)
    }

    /// `None` for any failure that another route might avoid.
    fn proved(
        &self,
        solved: Result<Vertex, Halt>,
        goal: &Instance,
    ) -> Result<Option<FrontierPoint>, Halt> {
        match solved.and_then(|vertex| verdict::prove(&self.sequence, goal, vertex.weights)) {
            Ok(Proof { portfolio, certificate, .. }) if certificate.holds() => {
                Ok(Some(FrontierPoint { portfolio, certificate, pivots: 0 }))
            }
            Err(halt @ (Halt::Interrupted | Halt::Invalid(_))) => Err(halt),
            _ => Ok(None),
        }
    }

    /// Q(z) at the slope of a chord either finds a new point above it or proves it to be part of the
    /// frontier. The leftmost open chord goes first, which keeps each solve near the last.
    fn corners(&mut self, highest: f64) -> Result<(), Failure> {
        self.sequence.expect_jump(1.0);
        let mut ahead = vec![self.at_mean(highest)?];
        while let (Some(left), Some(right)) = (self.points.last(), ahead.pop()) {
            let (Portfolio { mean, cvar, .. }, noise) =
                (&left.portfolio, self.noise(&right.portfolio));
            let (rise, run) = (right.portfolio.mean - mean, right.portfolio.cvar - cvar);
            if rise <= noise {
                continue;
            }
            if run > 0.0 {
                let (z, instance) = (rise / run, self.sequence.instance);
                let chord = mean - z * cvar;
                let vertex = self.sequence.solve(z)?;
                let height = vertex.value(z) + instance.problem().rf() - chord;
                if !vertex.is_ray && height > (1.0 + z) * noise {
                    let utility = Objective::Utility { risk_aversion: z };
                    let goal = instance.with_goal(utility, instance.terms().min_return)?;
                    ahead.extend([right, self.certified(Ok(vertex), z, &goal)?]);
                    self.sequence.watch.progress.total = self.points.len() + ahead.len();
                    continue;
                }
            }
            self.drop_if_on_chord(&right.portfolio, noise);
            self.push(right);
        }
        Ok(())
    }

    /// A vertex of the LP may lie in the middle of a straight stretch of the frontier.
    fn drop_if_on_chord(&mut self, right: &Portfolio, noise: f64) {
        let [.., left, middle] = &self.points[..] else { return };
        let (left, pivots, middle) = (&left.portfolio, middle.pivots, &middle.portfolio);
        let share = (middle.mean - left.mean) / (right.mean - left.mean);
        if middle.cvar >= left.cvar + share * (right.cvar - left.cvar) - 0.1 * noise {
            self.points.pop();
            self.counted -= pivots;
        }
    }

    fn noise(&self, portfolio: &Portfolio) -> f64 {
        let gross: f64 = portfolio.weights.iter().map(|weight| weight.abs()).sum();
        NOISE * (self.sequence.instance.unit() * gross + portfolio.mean.abs())
    }

    fn best_ratio(&mut self) -> Result<(), Failure> {
        if let Some((ratio, basis)) =
            self.nearest_best.take().filter(|_| self.sequence.watch.options.start == Start::Warm)
        {
            self.sequence.program.set_basis(&basis)?;
            self.sequence.last_z = Some(ratio);
        }
        match self.end(Objective::MaxRatio) {
            Ok(point) => self.best = Some(self.count_pivots(point)),
            Err(Failure::Found(none))
                if !matches!(none.status, Status::Limit | Status::Imprecise) => {}
            Err(failure) => return Err(failure),
        }
        Ok(())
    }

    fn push(&mut self, point: FrontierPoint) {
        let ratio = point.portfolio.ratio.unwrap_or(0.0);
        if ratio > self.nearest_best.as_ref().map_or(0.0, |best| best.0) {
            self.nearest_best = self.sequence.basis.clone().map(|basis| (ratio, basis));
        }
        let point = self.count_pivots(point);
        self.points.push(point);
        self.sequence.watch.progress.done = self.points.len();
    }

    fn count_pivots(&mut self, point: FrontierPoint) -> FrontierPoint {
        let pivots = self.sequence.watch.progress.pivots;
        FrontierPoint { pivots: pivots - std::mem::replace(&mut self.counted, pivots), ..point }
    }
}
