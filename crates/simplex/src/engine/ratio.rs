//! The ratio test: how far to follow an edge, and what leaves.
//!
//! Bounds are walls, found by Harris's two passes. Before the first wall the objective is piecewise
//! linear, with a breakpoint wherever a priced row changes side or, in phase 1, something becomes
//! feasible. A *long step* passes breakpoints for as long as the objective still falls, as
//! Barrodale and Roberts (1973) do for L1 regression.

use super::band::Band;
use super::edge::Edge;
use super::lp::Lp;
use super::objective::{Objective, Phase};
use super::point::{Bounded, Point};
use crate::tolerance::{BACK_OFF, HARRIS_SLACK, WEAK_PIVOT, ZERO_RATE};
use crate::{Status, Variable};

/// How much further than the expected step the first search for breakpoints looks.
const FIRST_HORIZON: f64 = 2.5;

/// Beyond this, the search for breakpoints has seen every one there is.
const LAST_HORIZON: f64 = 1e40;

/// This few breakpoints are sorted; more are halved by selection first.
const SORTED_BREAKPOINTS: usize = 12;

/// A place on the edge where a variable meets a bound, or a priced row meets zero.
#[derive(Clone, Copy, Debug)]
pub struct Breakpoint {
    pub step: f64,
    /// How much the slope rises on passing it.
    pub rise: f64,
    /// How fast the variable moves: the pivot, should the step end here.
    pub rate: f64,
    /// A priced row is given by its position in the band.
    pub variable: Variable,
}

#[derive(Clone, Debug, Default)]
pub struct RatioTest {
    /// After a test, the breakpoints that the step passes.
    pub passed: Vec<Breakpoint>,
    /// The recent ratio of distance gone to steepness: the inverse of the objective's curvature.
    reach: f64,
}

impl RatioTest {
    /// Makes room, so that a test never allocates.
    pub fn reserve(&mut self, lp: &Lp, band: &Band) {
        self.passed.clear();
        self.passed.reserve(band.rows.len() + lp.row_bounds.len() + lp.columns());
    }

    /// Where the step ends, or `None` if nothing ends it.
    pub fn run(
        &mut self,
        lp: &Lp,
        point: &Point,
        band: &Band,
        objective: &Objective,
        edge: &Edge,
        entering: Variable,
    ) -> Option<Breakpoint> {
        let wall = first_wall(point, edge, entering);
        let limit = wall.map_or(LAST_HORIZON, |wall| wall.step);
        // What is left of the slope once it is within the optimality tolerance counts as flat.
        let slope = edge.entering.slope - 0.5 * objective.tolerance * edge.entering.length;
        self.passed.clear();
        if objective.phase == Phase::Feasibility {
            self.collect_mended(point, edge, limit);
        } else if objective.price > 0.0 {
            self.collect_crossings(lp, band, objective.price, edge, slope, limit);
        }
        let end = self.walk(slope).or(wall)?;
        let end = self.back_off(end, edge.entering.length);
        if end.step > 0.0 && matches!(end.variable, Variable::Priced(_)) {
            let reach = end.step / expected_step(edge, 1.0);
            self.reach = if self.reach > 0.0 { 0.75 * self.reach + 0.25 * reach } else { reach };
        }
        Some(end)
    }

    /// Finds where each infeasible variable regains its bounds.
    fn collect_mended(&mut self, point: &Point, edge: &Edge, limit: f64) {
        for (variable, bounded, rate) in movers(point, edge) {
            let breach = bounded.breach(point.rounding());
            let bound = if breach < 0.0 { bounded.lower } else { bounded.upper };
            let step = (bound - bounded.value) / rate;
            if breach * rate < 0.0 && step <= limit {
                self.passed.push(Breakpoint { step, rise: rate.abs(), rate, variable });
            }
        }
    }

    /// Finds the rows that change side before `limit`, looking no further than is needed to use up
    /// the slope. Most steps pass a handful of rows out of thousands.
    fn collect_crossings(
        &mut self,
        lp: &Lp,
        band: &Band,
        price: f64,
        edge: &Edge,
        slope: f64,
        limit: f64,
    ) {
        let noise = ZERO_RATE * edge.entering.length;
        let mut horizon = FIRST_HORIZON * expected_step(edge, self.reach);
        let mut growth = 4.0;
        loop {
            horizon = if horizon > 0.0 { horizon.min(limit) } else { limit };
            let mut total = 0.0;
            self.passed.clear();
            lp.kernels.find_crossings(
                &band.signs,
                &band.activities,
                &edge.band,
                horizon,
                &mut |at| {
                    let rate = edge.band[at];
                    if band.signs[at] * rate < -noise {
                        let step = (-band.activities[at] / rate).max(0.0);
                        let rise = price * band.weights[at] * rate.abs();
                        total += rise;
                        self.passed.push(Breakpoint {
                            step,
                            rise,
                            rate,
                            variable: Variable::Priced(at),
                        });
                    }
                },
            );
            // With a margin, since the walk adds the same rises in another order.
            if total >= slope * (1.0 + 1e-9) || horizon >= limit {
                return;
            }
            (horizon, growth) = (horizon * growth, growth * 4.0);
        }
    }

    /// Keeps the breakpoints that the slope survives, and returns the one that it does not.
    /// This is a weighted median, found by selection, so only the last few are ever sorted.
    fn walk(&mut self, mut slope: f64) -> Option<Breakpoint> {
        let by_step = |a: &Breakpoint, b: &Breakpoint| a.step.total_cmp(&b.step);
        let (mut start, mut end) = (0, self.passed.len());
        while end - start > SORTED_BREAKPOINTS {
            let half = (end - start) / 2;
            let (nearer, ..) = self.passed[start..end].select_nth_unstable_by(half, by_step);
            let rise: f64 = nearer.iter().map(|breakpoint| breakpoint.rise).sum();
            if rise < slope {
                (start, slope) = (start + half, slope - rise);
            } else {
                end = start + half;
            }
        }
        self.passed[start..end].sort_unstable_by(by_step);
        for index in start..end {
            slope -= self.passed[index].rise;
            if slope <= 0.0 || (index + 1 == end && end < self.passed.len()) {
                self.passed.truncate(index + 1);
                return self.passed.pop();
            }
        }
        None
    }

    /// Gives up the end of a long step for an earlier breakpoint with a much larger pivot.
    fn back_off(&mut self, end: Breakpoint, length: f64) -> Breakpoint {
        let largest = self.passed.iter().fold(0.0, |largest: f64, b| largest.max(b.rate.abs()));
        let floor = BACK_OFF * largest;
        let is_wall = end.rise.is_infinite();
        if end.rate.abs() >= floor || (is_wall && end.rate.abs() >= WEAK_PIVOT * length) {
            return end;
        }
        let strong = self.passed.iter().filter(|breakpoint| breakpoint.rate.abs() >= floor);
        let end = strong.max_by(|a, b| a.step.total_cmp(&b.step)).copied().unwrap_or(end);
        self.passed.retain(|other| other.step <= end.step && other.variable != end.variable);
        end
    }
}

fn expected_step(edge: &Edge, reach: f64) -> f64 {
    reach * edge.entering.slope / edge.entering.length.powi(2)
}

/// The basic columns and rows that move along the edge, with their rates.
fn movers<'a>(
    point: &'a Point,
    edge: &'a Edge,
) -> impl Iterator<Item = (Variable, &'a Bounded, f64)> {
    let columns =
        edge.columns.iter().map(|&(c, rate)| (Variable::Column(c), &point.columns[c], rate));
    let rows = point.rows.iter().zip(&edge.rows).enumerate();
    let rows = rows.map(|(index, (row, &rate))| (Variable::Row(index), row, rate));
    let noise = ZERO_RATE * edge.entering.length;
    columns
        .chain(rows)
        .filter(move |mover| mover.1.status == Status::Basic && mover.2.abs() > noise)
}

/// Harris (1973): find the longest step that breaks no bound by more than a slack, then among the
/// bounds met within it take the largest pivot. The entering variable's own bound wins if it is one.
fn first_wall(point: &Point, edge: &Edge, entering: Variable) -> Option<Breakpoint> {
    let room = |bounded: &Bounded, rate: f64| {
        let room =
            if rate > 0.0 { bounded.upper - bounded.value } else { bounded.value - bounded.lower };
        // What is already past its bound is phase 1's concern, and blocks nothing.
        if room < 0.0 && bounded.breach(point.rounding()) != 0.0 { f64::INFINITY } else { room }
    };
    let wall = |variable, step, rate| Breakpoint { step, rise: f64::INFINITY, rate, variable };
    let slack = HARRIS_SLACK + 0.1 * point.rounding();
    let reach = movers(point, edge).fold(f64::INFINITY, |reach, (_, bounded, rate)| {
        reach.min((room(bounded, rate) + slack).max(0.0) / rate.abs())
    });
    let direction = edge.entering.direction;
    let own = point.get(entering).map_or(f64::INFINITY, |bounded| room(bounded, direction));
    if own <= reach {
        return own.is_finite().then(|| wall(entering, own, direction));
    }
    movers(point, edge)
        .map(|(variable, bounded, rate)| {
            wall(variable, room(bounded, rate).max(0.0) / rate.abs(), rate)
        })
        .filter(|wall| wall.step <= reach)
        .max_by(|a, b| a.rate.abs().total_cmp(&b.rate.abs()))
}
