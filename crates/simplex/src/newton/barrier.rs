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

/// With a small gap, this many steps in a row that are shorter than this have met the limits of
/// single precision.
const MOST_LAST_STEPS: usize = 3;
const SHORT_LAST_STEP: f64 = 0.15;

/// And one whose gap has grown this many times, as it does where there is no optimum.
const MOST_GROWTH: f64 = 1e6;

/// A step may hold back this share of the constraints in doubt. The predictor only measures how
/// well things go, and is judged more strictly.
const HELD_BACK: f64 = 0.25;
const HELD_BACK_BY_PREDICTOR: f64 = 0.08;

/// Rows that repeat each other stay in doubt, but give no such leave. So the doubt counts only up to
/// what is usual: this many times the free variables, times the root of the gap over the spread.
const USUAL_DOUBT: f64 = 2.0;

/// A direction may be off by this share of its length. That leaves a small dual infeasibility, which
/// the next step takes up.
const ACCURACY: f64 = 0.25;

/// Both liberties add noise, which near a degenerate optimum can undo all that a step gains. So a
/// step that keeps this share of the gap scales them by the second figure, though not below the
/// third, and any other step scales them back up by the fourth.
const POOR_STEP: f64 = 0.85;
const RESTRAINT: f64 = 0.4;
const LEAST_BOLDNESS: f64 = 0.02;
const RECOVERY: f64 = 1.2;

/// Multipliers that are to prove something are mended to this accuracy, in at most this many steps.
const MENDING_ACCURACY: f64 = 1e-4;
const MOST_MENDING_STEPS: usize = 4;

/// A step aims for at least this share of the gap.
const LEAST_CENTRING: f64 = 0.01;

/// Each constraint in doubt costs the simplex about three pivots, and a step about ten. So this
/// many may be left, or if there are few free variables, this share of those.
const DOUBT_LEFT: f64 = 3.0;
const DOUBT_LEFT_SHARE: f64 = 0.05;

/// Up to this many times as many are left to it once a step keeps the second share of them.
const STUBBORN_DOUBT: f64 = 4.0;
const STUBBORN_SHARE: f64 = 0.8;

/// Few doubts mean nothing until the relative gap is down to this.
const SMALL_GAP: f64 = 1e-3;

/// The price of a ratio must by then be this close to it.
const RATIO_ACCURACY: f64 = 1e-3;

/// What is still in doubt at this relative gap is degenerate, and will stay so.
const TINY_GAP: f64 = 1e-9;

/// So will, from this gap on, a stubborn doubt in under this share of the free variables. If the
/// optimum is not unique, going further would only spoil the Hessian.
const CLOSE_GAP: f64 = 1e-6;
const FEW_DOUBTS: f64 = 0.2;

/// The point is roughly right when this share of the free variables, or fewer, are in doubt, and the
/// relative gap is down to the second figure.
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
    /// It will get no further, and has nothing to show.
    Lost,
}

pub struct Barrier<'t> {
    pub point: InteriorPoint<'t>,
    pub leverages: Leverages,
    pub progress: Progress,
    equations: Equations,
    steps: usize,
    short_steps: usize,
    /// The share that the next step takes of its liberties.
    boldness: f64,
    first_gap: f64,
    first_price: f64,
    refreshed_gap: f64,
    /// The gap and the strengths at two earlier points, the older first.
    history: [(f64, Vec<f64>); 2],
}

impl<'t> Barrier<'t> {
    pub fn new(point: InteriorPoint<'t>) -> Self {
        let gap = point.gap();
        let first_price = point.total_price();
        let mut barrier = Self {
            equations: Equations::new(&point),
            point,
            leverages: Leverages::default(),
            progress: Progress::Far,
            steps: 0,
            short_steps: 0,
            boldness: 1.0,
            first_gap: gap,
            first_price,
            refreshed_gap: gap,
            history: [(); 2].map(|()| (f64::INFINITY, Vec::new())),
        };
        barrier.survey();
        barrier
    }

    pub fn step(&mut self) {
        let Self { point, leverages, equations, .. } = self;
        if !equations.factor(point, leverages) {
            self.progress = self.give_up();
            return;
        }
        let accuracy = ACCURACY * self.boldness.sqrt();
        let spread: f64 = point.blocks.iter().map(|block| block.totals.spread).sum();
        let most_doubt = USUAL_DOUBT * leverages.free * (point.gap() / spread).sqrt();
        let doubt = self.boldness * leverages.doubt.min(most_doubt);
        let last_gap = point.gap() / point.total_price();
        let outlook = equations.predict(point, accuracy);
        let predicted = outlook.steps(HELD_BACK_BY_PREDICTOR * doubt);
        let centring =
            (outlook.gap_after(predicted) / outlook.gap).powi(2).clamp(LEAST_CENTRING, 1.0);
        let mean = outlook.gap / outlook.weight;
        // The second-order term is for a whole step, and misleads where only a short one is open.
        let trust = (predicted.primal * predicted.dual).sqrt();
        equations.aim(point, Aim::Path { centring, mean, trust });
        let steps = equations.solve(point, accuracy).steps(HELD_BACK * doubt);
        point.advance(steps);

        let gap = point.gap();
        let is_poor = gap / point.total_price() > POOR_STEP * last_gap && self.steps > 0;
        let change = if is_poor { RESTRAINT } else { RECOVERY };
        self.boldness = (change * self.boldness).clamp(LEAST_BOLDNESS, 1.0);
        if gap < REFRESH * self.refreshed_gap {
            self.refreshed_gap = gap;
            point.refresh();
        }
        if let Some(divisor) = Divisor::of(point) {
            divisor.follow(point);
        }
        let last_doubt = self.leverages.doubt;
        self.survey();
        self.steps += 1;
        let short = if self.relative_gap() <= SMALL_GAP { SHORT_LAST_STEP } else { SHORT_STEP };
        let is_short = steps.primal.min(steps.dual) < short;
        self.short_steps = if is_short { self.short_steps + 1 } else { 0 };
        self.progress = self.judge(last_doubt);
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
        let gap = self.point.gap();
        if TREND * gap <= self.history[1].0 {
            self.history.swap(0, 1);
            self.history[1] = (gap, self.leverages.strengths.clone());
        }
    }

    /// The gap as a share of the first, or of a ratio's divisor, which may shrink without end.
    /// Both count at the prices that caps have reached. So a cap that cannot be met ends the method
    /// near the least risk, at a huge price, from where the simplex soon proves that.
    fn relative_gap(&self) -> f64 {
        let size = Divisor::of(&self.point).and_then(|divisor| divisor.worth);
        let growth = (self.point.total_price() / self.first_price).max(1.0);
        self.point.gap() / (growth * size.unwrap_or(self.first_gap))
    }

    fn judge(&self, last_doubt: f64) -> Progress {
        let Leverages { doubt, free, .. } = self.leverages;
        let gap = self.relative_gap();
        let is_settled = Divisor::of(&self.point).is_none_or(|d| d.is_settled(RATIO_ACCURACY));
        let mut doubt_left = DOUBT_LEFT.min(DOUBT_LEFT_SHARE * free);
        let is_stubborn = doubt > STUBBORN_SHARE * last_doubt;
        if is_stubborn {
            doubt_left *= STUBBORN_DOUBT;
        }
        let most_short_steps = if gap <= SMALL_GAP { MOST_LAST_STEPS } else { MOST_SHORT_STEPS };
        let is_on_way = self.steps < MOST_STEPS
            && self.short_steps < most_short_steps
            && self.point.gap() < MOST_GROWTH * self.first_gap;
        if gap <= SMALL_GAP && is_settled && doubt <= doubt_left {
            Progress::Done
        } else if gap <= TINY_GAP || (gap <= CLOSE_GAP && is_stubborn && doubt <= FEW_DOUBTS * free)
        {
            Progress::Degenerate
        } else if !is_on_way {
            self.give_up()
        } else if gap <= ROUGH_GAP && doubt <= ROUGH_DOUBT * free {
            Progress::Rough
        } else {
            Progress::Far
        }
    }

    /// What can be made of a point from which there is no further step.
    fn give_up(&self) -> Progress {
        let is_rough = self.leverages.doubt <= ROUGH_DOUBT * self.leverages.free;
        match self.relative_gap() <= SMALL_GAP {
            true if is_rough => Progress::Done,
            true => Progress::Degenerate,
            false => Progress::Lost,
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
