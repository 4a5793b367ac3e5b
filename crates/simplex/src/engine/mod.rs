//! The engine, on the scaled model. Start reading at [`solve`], then [`pivoting`].

mod band;
mod block;
mod direction;
mod duals;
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
mod stop;
mod tableau;
#[cfg(all(test, feature = "rayon"))]
mod tests;
mod tiled;
mod vertex;

pub use lp::Lp;
pub use solve::Engine;
