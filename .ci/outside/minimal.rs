//! A program that depends on `starr-driver` without its default features, and on nothing else.

mod fixture;

use starr_driver::{Error, Problem, Scenarios, Status, solve};

fn main() -> Result<(), Error> {
    let (returns, assets) = fixture::read();
    let solution = solve(&Problem::new(Scenarios::from_rows(&returns, assets)?))?;
    assert_eq!(solution.status, Status::Optimal);
    println!("ratio {}", solution.portfolio.unwrap().ratio.unwrap());
    Ok(())
}
