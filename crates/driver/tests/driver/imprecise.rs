//! When rounding defeats the certificate, the solver starts again, and then says so.

use starr_driver::{Cause, Limit, Mandate, Objective, Solution, Status, solve};

use crate::common::Market;

/// The largest mean shorts every asset but one down to `min_weight`, beside a floor on one of them.
fn largest_mean_above(min_weight: f64) -> Solution {
    let market = Market::factor(100, 6, 1);
    let mandate = Mandate::new().min_weight(min_weight).limit(Limit::group("floor", [0]).min(0.2));
    solve(&market.problem().with_objective(Objective::MaxReturn).with_mandate(mandate)).unwrap()
}

#[test]
fn a_budget_lost_in_rounding_is_imprecise_after_a_second_attempt() {
    let sound = largest_mean_above(-10.0);
    assert_eq!((sound.status, sound.rounds.len()), (Status::Optimal, 1));

    let lost = largest_mean_above(-1e15);
    assert_eq!((lost.status, lost.cause), (Status::Imprecise, Some(Cause::Rounding)));
    assert!(!lost.certificate.expect("the failed certificate is shown").holds());
    assert!(lost.portfolio.is_none(), "a portfolio that breaks the budget is withheld");
    // From the first attempt's basis, the second would have taken no pivots.
    let pivots: Vec<u64> = lost.rounds.iter().map(|round| round.pivots).collect();
    assert!(pivots.len() == 2 && !pivots.contains(&0), "{pivots:?}");
}
