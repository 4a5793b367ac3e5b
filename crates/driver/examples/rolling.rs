//! Re-solving as a window slides, each time from the last basis.

mod market;

use starr_driver::{Error, Options, Problem, Scenarios, Solver};

fn main() -> Result<(), Error> {
    let returns = market::returns(1000);
    let history = Scenarios::from_rows(&returns, market::ASSETS)?;
    let mut solver = Solver::new(Options::new());
    for first in (0..50).step_by(5) {
        let solution = solver.solve(&Problem::new(history.window(first..first + 500)?))?;
        let ratio = solution.portfolio.and_then(|portfolio| portfolio.ratio);
        println!("from row {first:2}: ratio {ratio:.4?} in {} pivots", solution.pivots);
    }
    Ok(())
}
