//! From a slice of returns to the portfolio with the best ratio.

mod market;

use starr_driver::{Error, Problem, Scenarios};

fn main() -> Result<(), Error> {
    let returns = market::returns(1000);
    let problem = Problem::new(Scenarios::from_rows(&returns, market::ASSETS)?).with_beta(0.95);
    let solution = starr_driver::solve(&problem)?;

    println!("{}, {:?}", solution.status, solution.certificate);
    if let Some(portfolio) = solution.portfolio {
        println!("weights {:.3?}", portfolio.weights);
        println!("mean {:.5}, CVaR {:.5}", portfolio.mean, portfolio.cvar);
    }
    Ok(())
}
