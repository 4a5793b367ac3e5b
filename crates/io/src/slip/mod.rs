//! Slips in a model: numbers that are valid, but probably not what was meant.
//!
//! A [`Slip`] never stops a solve. Each front end [`find`]s them in the same way and shows them as
//! warnings. The tests are set so that an ordinary problem has none.

mod kinds;
mod returns;
mod search;
mod units;

pub use kinds::{Place, Slip};
pub(crate) use returns::typical_fraction;
pub use search::{Circumstances, find, in_backtest, in_table};
