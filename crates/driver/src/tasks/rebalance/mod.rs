//! From what is held to what to trade, in weights or in whole shares.

mod lattice;
mod rounding;
mod rules;
mod score;
mod search;
pub mod shares;
pub mod trades;
