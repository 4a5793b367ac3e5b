//! What the Newton start is asked for, and what it answers.

use crate::checks::check_index;
use crate::error::Error;

/// `linear·x + constant + scale · shortfall`, on one block of priced rows.
#[derive(Clone, Debug)]
pub struct Risk {
    /// One coefficient for each column.
    pub linear: Vec<f64>,
    /// What does not depend on the columns.
    pub constant: f64,
    /// The block whose weighted shortfall counts.
    pub block: usize,
    /// The factor on that shortfall: one over the weight of the rows that are likely to be short.
    pub scale: f64,
    /// How it bears on the goal.
    pub role: Role,
}

/// How a [`Risk`] bears on a [`Goal`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// It is added to the objective at this price, which is positive.
    Priced(f64),
    /// It may not be positive.
    Capped,
    /// The objective, which should be negative, is divided by it. Its multiplier is then the size
    /// of the best ratio, or a little less. No other risk may be priced or a divisor.
    Divisor,
}

/// Minimise `costs·x + constant`, with some risks, over a model's rows and bounds.
#[derive(Clone, Debug)]
pub struct Goal {
    /// One cost for each column.
    pub costs: Vec<f64>,
    /// It matters only beside a [`Role::Divisor`].
    pub constant: f64,
    /// At least one.
    pub risks: Vec<Risk>,
    /// Whether to give up if excerpts of the rows do not lead there, and not go on with all rows.
    pub only_by_excerpts: bool,
}

impl Goal {
    /// Checks that it fits a model. Numbers that make no sense only make the start fail.
    pub(crate) fn validate(&self, columns: usize, blocks: usize) -> Result<(), Error> {
        for risk in &self.risks {
            check_index("block", risk.block, blocks)?;
        }
        let mut lists = self.risks.iter().map(|risk| &risk.linear).chain([&self.costs]);
        match lists.find(|list| list.len() != columns) {
            Some(list) => Err(Error::Shape(format!(
                "the goal has {} costs for {columns} columns",
                list.len()
            ))),
            None => Ok(()),
        }
    }
}

/// How the Newton start ended.
#[derive(Clone, Debug, PartialEq)]
pub enum Approach {
    /// The basis is nearly optimal for the costs plus each risk times its multiplier here.
    Near(Vec<f64>),
    /// The monitor stopped it.
    Interrupted,
    /// It did not converge, and the basis is as it was.
    Failed,
}
