//! A problem as an ordinary linear or mixed-integer program, for other solvers to read.

mod builder;
mod dual;
mod expression;
pub mod forms;
mod mps;
mod primal;
mod program;
mod reach;
mod risks;
mod selection;
