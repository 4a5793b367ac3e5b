//! Watching Newton's method on v(z), round by round.

mod market;

use starr_driver::{Error, Observer, Options, Problem, Round, Scenarios, Solver};

struct Printer;

impl Observer for Printer {
    fn round(&mut self, round: &Round) {
        println!("z = {:.12}   v(z) = {:9.2e}   {} pivots", round.z, round.value, round.pivots);
    }
}

fn main() -> Result<(), Error> {
    let returns = market::returns(1000);
    let problem = Problem::new(Scenarios::from_rows(&returns, market::ASSETS)?);
    let solution =
        Solver::new(Options::new().plain(true)).solve_observed(&problem, &mut Printer)?;
    println!("{}", solution.status);
    Ok(())
}
