//! A problem as an ordinary linear program, for other solvers to read.

mod builder;
mod dual;
mod expression;
pub mod forms;
mod mps;
mod primal;
mod program;
mod risks;
