//! The engine, on the scaled model. Start reading at [`solve`], then [`pivoting`].

mod answers;
mod band;
mod block;
mod direction;
mod dual;
mod duals;
mod edits;
mod factorisation;
mod lp;
mod objective;
mod perturbation;
mod pivoting;
mod point;
mod pricing;
mod ratio_test;
mod row_tracker;
mod scaling;
mod scan;
mod sides;
mod sifting;
mod solve;
mod state;
mod stop;
mod subproblem;
mod tableau;
#[cfg(all(test, feature = "rayon"))]
mod tests;
mod ties;
mod tiled;
mod upkeep;
mod vertex;

pub use block::Block;
pub use lp::{Interval, Lp};
pub use state::Engine;
pub use subproblem::{Reached, Subproblem};
pub use ties::NearBasis;
