//! A start for large cores: Newton's method on a logarithmic barrier finds the neighbourhood of the
//! optimum, and hands the simplex a basis. Nothing that it does is trusted. Start reading at
//! [`start`], then [`run`] and [`barrier`].

mod barrier;
mod block;
mod crossover;
mod equations;
mod excerpt;
mod goal;
mod group;
mod layout;
mod leverage;
mod long;
mod outlook;
mod pair;
mod point;
mod preconditioner;
mod progress;
mod ratio;
mod row;
mod run;
mod sifting;
mod slab;
mod snapshot;
mod start;
mod task;
mod vector;

pub use excerpt::excerpt_rows;
pub use goal::{Approach, Goal, Risk, Role};
pub use start::{Ending, approach};
