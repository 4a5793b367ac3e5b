//! A 130/30 mandate with a group limit and trading costs, and what each constraint costs.

mod market;

use starr_driver::{Error, Limit, Mandate, Problem, Scenarios};

fn main() -> Result<(), Error> {
    let returns = market::returns(1000);
    let mandate = Mandate::new()
        .min_weight(-0.2)
        .max_weight(0.3)
        .max_gross(1.6)
        .holdings(&[0.125; market::ASSETS])
        .cost(0.0002)
        .limit(Limit::group("volatile", [5, 6, 7]).max(0.4));
    let problem = Problem::new(Scenarios::from_rows(&returns, market::ASSETS)?);

    let solution = starr_driver::solve(&problem.clone().with_mandate(mandate.clone()))?;
    println!("{}", solution.status);
    for binding in &solution.binding {
        println!("{:<20} {:+.5} in ratio for each unit", binding.constraint, binding.price);
    }

    // A contradiction is a status with a message, not an error.
    let contradiction = mandate.limit(Limit::group("bold", [6, 7]).min(0.7));
    let solution = starr_driver::solve(&problem.with_mandate(contradiction))?;
    println!("{}: {}", solution.status, solution.message.unwrap_or_default());
    Ok(())
}
