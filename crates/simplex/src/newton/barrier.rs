//! Mehrotra's predictor and corrector, from an interior point until a basis can be read off.

use super::equations::Equations;
use super::leverage::Leverages;
use super::pair::{Aim, Steps};
use super::point::InteriorPoint;
use super::ratio::Divisor;

/// It takes 12 to 40 steps, so one that has taken this many is lost.
const MOST_STEPS: usize = 80;

/// So is one that takes this many steps in a row that are shorter than this.
const MOST_SHORT_STEPS: usize = 6;
const SHORT_STEP: f64 = 0.05;

/// And one whose gap has grown this many times, as it does where there is no optimum.
const MOST_GROWTH: f64 = 1e6;

/// A step may hold back this share of the constraints in doubt. The predictor only measures how
/// well things go, and is judged more strictly.
const HELD_BACK: f64 = 0.25;
const HELD_BACK_BY_PREDICTOR: f64 = 0.08;

/// A direction may be off by this share of its length. That leaves a small dual infeasibility, which
/// the next step takes up.
const ACCURACY: f64 = 0.25;

/// Multipliers that are to prove something are mended to this accuracy, in at most this many steps.
const MENDING_ACCURACY: f64 = 1e-4;
const MOST_MENDING_STEPS: usize = 4;

/// A step aims for at least this share of the gap.
const LEAST_CENTRING: f64 = 0.01;

/// Each constraint in doubt costs the simplex about three pivots, and a step about ten. So this
/// many may be left, or if there are few free variables, this share of those.
const DOUBT_LEFT: f64 = 3.0;
const DOUBT_LEFT_SHARE: f64 = 0.05;

/// Few doubts mean nothing until the gap is down to this share of the first.
const SMALL_GAP: f64 = 1e-3;

/// The price of a ratio must by then be this close to it.
const RATIO_ACCURACY: f64 = 1e-3;

/// What is still in doubt at this share of the first gap is degenerate, and will stay so.
const TINY_GAP: f64 = 1e-9;

/// The point is roughly right when this share of the free variables, or fewer, are in doubt, and the
/// gap is down to the second share of the first.
const ROUGH_DOUBT: f64 = 0.35;
const ROUGH_GAP: f64 = 0.05;

/// Steps are rounded to single precision, so the activities are recomputed whenever the gap has
/// fallen by this factor.
const REFRESH: f64 = 1e-4;

/// Strengths are compared with those at a gap at least this many times larger.
const TREND: f64 = 30.0;

/// How far the method has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Progress {
    Far,
    /// The multipliers are good enough to price columns by.
    Rough,
    /// The leverages show the basis.
    Done,
    /// More constraints bind than a basis has, or fewer.
    Degenerate,
}

pub struct Barrier<'t> {
    pub point: InteriorPoint<'t>,
    pub leverages: Leverages,
    pub progress: Progress,
    equations: Equations,
    steps: usize,
    short_steps: usize,
    first_gap: f64,
    refreshed_gap: f64,
    /// The gap and the strengths at two earlier points, the older first.
    history: [(f64, Vec<f64>); 2],
}

impl<'t> Barrier<'t> {
    pub fn new(point: InteriorPoint<'t>) -> Self {
        let gap = point.gap();
        let mut barrier = Self {
            equations: Equations::new(&point),
            point,
            leverages: Leverages::default(),
            progress: Progress::Far,
            steps: 0,
            short_steps: 0,
            first_gap: gap,
            refreshed_gap: gap,
            history: [(); 2].map(|()| (f64::INFINITY, Vec::new())),
        };
        barrier.survey();
        barrier
    }

    /// Takes one step, and says whether the method is still on its way.
    pub fn step(&mut self) -> bool {
        let Self { point, leverages, equations, .. } = self;
        if !equations.factor(point, leverages) {
            return false;
        }
        let outlook = equations.predict(point, ACCURACY);
        let predicted = outlook.steps(HELD_BACK_BY_PREDICTOR * leverages.doubt);
        let centring =
            (outlook.gap_after(predicted) / outlook.gap).powi(2).clamp(LEAST_CENTRING, 1.0);
        let product = centring * outlook.gap / outlook.weight;
        // The second-order term is for a whole step, and misleads where only a short one is open.
        let trust = (predicted.primal * predicted.dual).sqrt();
        equations.aim(point, Aim::Path { product, trust });
        let steps = equations.solve(point, ACCURACY).steps(HELD_BACK * leverages.doubt);
        point.advance(steps);

        let gap = point.gap();
        if gap < REFRESH * self.refreshed_gap {
            self.refreshed_gap = gap;
            point.refresh();
        }
        if let Some(divisor) = Divisor::of(point) {
            divisor.follow(point);
        }
        self.survey();
        self.steps += 1;
        let is_short = steps.primal.min(steps.dual) < SHORT_STEP;
        self.short_steps = if is_short { self.short_steps + 1 } else { 0 };
        self.steps < MOST_STEPS
            && self.short_steps < MOST_SHORT_STEPS
            && gap < MOST_GROWTH * self.first_gap
    }

    /// Removes the dual infeasibility that the steps have left. At a degenerate optimum the
    /// multipliers never settle, so it does not fade by itself.
    pub fn mend_multipliers(&mut self) {
        let Self { point, leverages, equations, .. } = self;
        if !equations.factor(point, leverages) {
            return;
        }
        for _ in 0..MOST_MENDING_STEPS {
            equations.aim(point, Aim::Feasibility);
            let outlook = equations.solve(point, MENDING_ACCURACY);
            point.advance(Steps { primal: 0.0, dual: 1.0 });
            if !outlook.holds_back_duals() {
                return;
            }
        }
    }

    /// Aims the predictor, and weighs the constraints.
    fn survey(&mut self) {
        self.equations.aim(&mut self.point, Aim::Optimum);
        self.leverages.update(&self.point);
        self.progress = self.judge();
        let gap = self.point.gap();
        if TREND * gap <= self.history[1].0 {
            self.history.swap(0, 1);
            self.history[1] = (gap, self.leverages.strengths.clone());
        }
    }

    fn judge(&self) -> Progress {
        let Leverages { doubt, free, .. } = self.leverages;
        let gap = self.point.gap() / self.first_gap;
        let is_settled = Divisor::of(&self.point).is_none_or(|d| d.is_settled(RATIO_ACCURACY));
        if gap <= SMALL_GAP && is_settled && doubt <= DOUBT_LEFT.min(DOUBT_LEFT_SHARE * free) {
            Progress::Done
        } else if gap <= TINY_GAP {
            Progress::Degenerate
        } else if gap <= ROUGH_GAP && doubt <= ROUGH_DOUBT * free {
            Progress::Rough
        } else {
            Progress::Far
        }
    }

    /// The constraints that bind at the optimum, numbered as their strengths are, strongest first.
    pub fn binding(&self) -> Vec<usize> {
        let strengths = &self.leverages.strengths;
        let mut order: Vec<usize> = (0..strengths.len()).collect();
        let stronger = |a: &usize, b: &usize| strengths[*b].total_cmp(&strengths[*a]);
        let earlier = &self.history[0].1;
        if self.progress == Progress::Degenerate && !earlier.is_empty() {
            // As the gap closes, what binds grows stiffer, and what does not grows softer.
            order.retain(|&at| strengths[at] >= earlier[at] && strengths[at] > 0.0);
        } else {
            // A ratio may tie along a line whose far end no constraint has yet come near. One
            // column is then left over, for the simplex to take there.
            let spare = usize::from(Divisor::of(&self.point).is_some());
            let count = self.point.layout.variables.len().saturating_sub(spare);
            if count < order.len() {
                order.select_nth_unstable_by(count, stronger);
                order.truncate(count);
            }
        }
        order.sort_by(stronger);
        order
    }
}
