//! The value, working bounds and status of every column and row.

use super::lp::{Interval, Lp};
use crate::tolerance::{FEASIBILITY, ROUNDING, TIE};
use crate::{Status, Variable};

/// A column or a row. Its bounds are the model's, unless a perturbation has widened them.
#[derive(Clone, Copy, Debug)]
pub struct Bounded {
    pub value: f64,
    pub lower: f64,
    pub upper: f64,
    pub status: Status,
}

impl Bounded {
    /// The slope of the infeasibility: −1 below the bounds, 1 above them, 0 within.
    #[inline]
    pub fn breach(&self, rounding: f64) -> f64 {
        let slack = FEASIBILITY * (1.0 + self.value.abs()) + rounding;
        f64::from(
            i8::from(self.value > self.upper + slack) - i8::from(self.value < self.lower - slack),
        )
    }

    /// Makes this nonbasic where it stands, or at the nearest bound if it stands outside.
    pub fn hold(&mut self) {
        self.value = self.value.clamp(self.lower, self.upper);
        self.status = match self.value {
            value if value == self.lower => Status::AtLower,
            value if value == self.upper => Status::AtUpper,
            _ => Status::Between,
        };
    }

    fn take_bounds(&mut self, bounds: Interval) {
        (self.lower, self.upper) = (bounds.lower, bounds.upper);
        match self.status {
            Status::Basic => {}
            Status::AtLower if self.lower.is_finite() => self.value = self.lower,
            Status::AtUpper if self.upper.is_finite() => self.value = self.upper,
            _ => self.hold(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Point {
    pub columns: Vec<Bounded>,
    pub rows: Vec<Bounded>,
    /// The size of the largest column when the point was last settled, and at least 1.
    pub size: f64,
}

impl Point {
    pub fn new(lp: &Lp, columns: impl Iterator<Item = (Status, f64)>, rows: &[Status]) -> Self {
        let bounded = |(status, value)| Bounded { value, lower: 0.0, upper: 0.0, status };
        let mut point = Self {
            columns: columns.map(bounded).collect(),
            rows: rows.iter().map(|&status| bounded((status, 0.0))).collect(),
            size: 1.0,
        };
        point.take_bounds(lp);
        point
    }

    /// Adopts the model's bounds. What is held at a bound moves with it.
    pub fn take_bounds(&mut self, lp: &Lp) {
        let bounds = lp.column_bounds.iter().chain(&lp.row_bounds);
        self.all_mut().zip(bounds).for_each(|(bounded, &bounds)| bounded.take_bounds(bounds));
    }

    pub fn all_mut(&mut self) -> impl Iterator<Item = &mut Bounded> {
        self.columns.iter_mut().chain(&mut self.rows)
    }

    pub fn values(&self) -> impl Iterator<Item = f64> {
        self.columns.iter().map(|column| column.value)
    }

    /// `None` for a priced row, which has no bounds.
    #[inline]
    pub fn get(&self, variable: Variable) -> Option<&Bounded> {
        match variable {
            Variable::Column(column) => Some(&self.columns[column]),
            Variable::Row(row) => Some(&self.rows[row]),
            Variable::Priced(_) => None,
        }
    }

    #[inline]
    pub fn get_mut(&mut self, variable: Variable) -> Option<&mut Bounded> {
        match variable {
            Variable::Column(column) => Some(&mut self.columns[column]),
            Variable::Row(row) => Some(&mut self.rows[row]),
            Variable::Priced(_) => None,
        }
    }

    pub fn rounding(&self) -> f64 {
        ROUNDING * self.size
    }

    /// How near zero a priced row counts as tied.
    pub fn tie(&self) -> f64 {
        TIE + self.rounding()
    }

    /// Only what is basic can be outside its bounds.
    pub fn is_feasible(&self, basic_columns: &[usize]) -> bool {
        let basics = basic_columns.iter().map(|&column| &self.columns[column]).chain(&self.rows);
        basics.into_iter().all(|bounded| bounded.breach(self.rounding()) == 0.0)
    }
}
