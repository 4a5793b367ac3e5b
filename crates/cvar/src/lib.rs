//! CVaR portfolio problems: how they are stated, measured, turned into an LP, and certified.
//!
//! Most programs want `starr-driver`, which re-exports what is needed from here and does the
//! solving. Use this crate directly to drive the LP yourself:
//!
//! ```
//! use starr_cvar::{Instance, Objective, Outcome, Problem, Program, Scenarios, Tradeoff};
//!
//! let returns = [0.02, -0.01, -0.01, 0.02, 0.03, 0.01, -0.02, -0.02];
//! let problem = Problem::new(Scenarios::from_rows(&returns, 2)?)
//!     .with_beta(0.5)
//!     .with_objective(Objective::MinCvar);
//! let instance = Instance::new(&problem, false)?;
//!
//! let mut program = Program::new(&instance, true)?;
//! program.set_tradeoff(Tradeoff::MIN_CVAR)?;
//! assert_eq!(program.solve(&mut ()), Outcome::Optimal);
//!
//! let proof = instance.certify(program.weights(), &program.multipliers())?;
//! assert!(proof.certificate.holds());
//! assert!((proof.portfolio.cvar - 0.0075).abs() < 1e-15);
//! # Ok::<(), starr_cvar::Error>(())
//! ```

mod bound;
mod certificate;
mod conflict;
mod constraint;
mod error;
mod instance;
mod mandate;
mod problem;
mod products;
mod program;
mod risk;
mod scenarios;
mod shadow;
mod terms;
mod tolerance;

pub use bound::{Multipliers, Tradeoff};
pub use certificate::{Certificate, Proof};
pub use constraint::{Binding, Breach, Constraint, ConstraintKind, Sense};
pub use error::Error;
pub use instance::Instance;
pub use mandate::{Limit, Mandate};
pub use problem::{Objective, Problem};
pub use program::{Basis, Program, Variable};
pub use risk::{Portfolio, TailScenario};
pub use scenarios::Scenarios;
pub use starr_simplex::Outcome;
pub use terms::{LinearLimit, Terms};
