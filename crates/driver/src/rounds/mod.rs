//! One sequence of rounds on one LP: how a round starts, what it yields, and who may stop it.

pub mod abort;
pub mod newton;
mod samples;
pub mod scoreboard;
pub mod sequence;
pub mod supervisor;
pub mod tracking;
pub mod vertex;
