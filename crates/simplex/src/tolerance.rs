//! Every numerical threshold. They apply to the scaled model, whose entries are near 1.

/// A bound this large is no bound. Keeping it would turn a ray into a step that wipes out every
/// digit of the other values.
pub const INFINITE_BOUND: f64 = 1e20;

/// How far outside a bound a value may be and still count as feasible, relative to 1 + |bound|.
pub const FEASIBILITY: f64 = 1e-10;

/// Rounding in any value, relative to the largest one. Added to the absolute tolerances.
pub const ROUNDING: f64 = 1e-13;

/// How far the ratio test lets a value overshoot a bound to find a larger pivot. Well under
/// [`FEASIBILITY`], so that such an overshoot never reopens phase 1.
pub const HARRIS_SLACK: f64 = 1e-11;

/// A priced row this close to zero is a tie, and keeps the side that the pivots gave it.
pub const TIE: f64 = 1e-11;

/// An edge must fall at least this steeply, relative to the largest entry of the gradient.
pub const OPTIMALITY: f64 = 1e-12;

/// A rate below this, relative to the edge's length, is rounding noise and blocks nothing.
pub const ZERO_RATE: f64 = 1e-10;

/// A pivot below this, relative to the edge's length, is taken only from a fresh factorisation.
pub const WEAK_PIVOT: f64 = 1e-6;

/// A long step backs off when it would end on a pivot this much smaller than one it has passed.
pub const BACK_OFF: f64 = 1e-3;

/// A core row whose best pivot is below this, relative to the edge's length, depends on the others.
/// Under [`ZERO_RATE`], so that a factorisation does not undo a pivot that the ratio test allowed.
pub const SINGULAR: f64 = 1e-12;

/// Core rows should not move along an edge. Beyond this rate the updated inverse has drifted.
pub const DRIFT: f64 = 1e-10;

/// A step shorter than this is degenerate.
pub const DEGENERATE_STEP: f64 = 1e-11;

/// The first perturbation: far above [`TIE`], and small enough that the basis it leads to is
/// optimal, or a few pivots short, once it is removed.
pub const PERTURBATION: f64 = 1e-7;

/// The shifts of priced rows grow with their number, up to this.
pub const LARGEST_SHIFT: f64 = 1e-3;
