//! A problem as an ordinary linear program, for other solvers to read.

mod dual;
pub mod forms;
mod mps;
mod primal;
mod program;
