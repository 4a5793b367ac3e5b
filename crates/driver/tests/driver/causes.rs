//! Calls that end without an optimum: that they can be stopped anywhere, and how they say why.

use std::ops::ControlFlow;
use std::time::Duration;

use starr_driver::{
    Cause, ConstraintKind, Error, Limit, Mandate, Observer, Options, Progress, Solver, Spacing,
    Status, Wording, frontier, solve,
};

use crate::common::Market;

/// Calls a function each time that it is asked whether to go on.
struct Asked<F>(F);

impl<F: FnMut(&Progress) -> bool> Observer for Asked<F> {
    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        if self.0(progress) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

#[test]
fn a_frontier_whose_points_take_no_pivots_can_be_stopped() {
    let market = Market::from_rows(&[[0.01, 0.05], [0.0, -0.02]]);
    let problem = market.problem().with_beta(0.5);
    let trace = |options: Options, observer: &mut dyn Observer| {
        frontier(&problem, Spacing::Even(1_000), &options, observer).unwrap()
    };
    let whole = trace(Options::new(), &mut ());
    assert!(whole.status == Status::Optimal && whole.pivots < 10);

    let cancelled = trace(Options::new(), &mut Asked(|it: &Progress| it.done < 100));
    assert!(matches!(cancelled.cause, Some(Cause::Cancelled { .. })));
    assert_eq!(cancelled.points.len(), 100);

    let limit = Duration::from_millis(50);
    let mut slow = Asked(|it: &Progress| {
        std::thread::sleep(if it.done == 100 { limit } else { Duration::ZERO });
        true
    });
    let late = trace(Options::new().time_limit(limit), &mut slow);
    assert!(matches!(late.cause, Some(Cause::TimeLimit { .. })) && late.points.len() <= 101);
}

/// Ten groups whose floors sum to more than the budget.
fn overdrawn() -> Mandate {
    let group = |index: usize| Limit::group(format!("g{index}"), 2 * index..2 * index + 2);
    (0..10).fold(Mandate::new(), |mandate, index| mandate.limit(group(index).min(0.11)))
}

#[test]
fn the_search_for_a_conflict_is_counted_and_can_be_stopped_at_any_point() {
    let market = Market::factor(50, 20, 1);
    let problem = market.problem().with_mandate(overdrawn());
    let stopped_at = |last: usize| {
        let mut asks = 0;
        let mut observer = Asked(|_: &Progress| {
            asks += 1;
            asks <= last
        });
        (Solver::default().solve_observed(&problem, &mut observer).unwrap(), asks)
    };
    let (whole, asks) = stopped_at(usize::MAX);
    assert_eq!(whole.status, Status::Infeasible);
    let mut conflicts_cut_short = 0;
    for last in 0..asks {
        let (stopped, asks) = stopped_at(last);
        assert_eq!(asks, last + 1);
        assert!(matches!(stopped.status, Status::Limit | Status::Infeasible));
        let is_cut_short = stopped.status == Status::Infeasible && stopped.pivots < whole.pivots;
        conflicts_cut_short += usize::from(is_cut_short);
    }
    assert!(conflicts_cut_short > 0);

    let limit = whole.pivots - 1;
    assert!(
        Solver::new(Options::new().pivot_limit(limit)).solve(&problem).unwrap().pivots <= limit
    );
}

#[test]
fn a_solver_keeps_its_basis_after_an_error() {
    let market = Market::factor(200, 8, 1);
    let broken = market.map(|row, _, value| if row == 5 { f64::NAN } else { value });
    let mut solver = Solver::default();
    assert!(solver.solve(&market.problem()).unwrap().pivots > 0);
    let basis = solver.basis().cloned();
    for problem in [market.problem().with_beta(2.0), broken.problem()] {
        assert!(solver.solve(&problem).is_err());
        assert_eq!(solver.basis(), basis.as_ref());
    }
    assert_eq!(solver.solve(&market.problem()).unwrap().pivots, 0);
}

struct Flags;

impl Wording for Flags {
    fn setting(&self, key: &str) -> String {
        format!("--{}", key.replace('_', "-"))
    }

    fn asset(&self, index: usize) -> String {
        format!("column {index}")
    }
}

#[test]
fn a_cause_is_data_that_can_be_put_in_other_words() {
    let market = Market::factor(50, 3, 1);
    let mandate = Mandate::new().bounds(1, 0.7, 1.0).max_turnover(0.5).holdings(&[1.0, 0.0, 0.0]);
    let problem = market.problem().with_names(["a", "b", "c"]).with_mandate(mandate);
    let solution = solve(&problem).unwrap();
    let cause = solution.cause.unwrap();
    let Cause::Conflict { constraints, .. } = &cause else { panic!("{cause:?}") };
    let kinds: Vec<_> = constraints.iter().map(|constraint| constraint.kind).collect();
    assert_eq!(kinds, [ConstraintKind::Turnover, ConstraintKind::Weight(1)]);
    assert!(solution.message.unwrap().starts_with("max_turnover ≤ 0.5 and b ≥ 0.7 cannot"));
    assert!(cause.describe(&Flags).starts_with("--max-turnover ≤ 0.5 and column 1 ≥ 0.7 cannot"));
}

#[test]
fn an_error_is_data_that_can_be_put_in_other_words() {
    let market = Market::factor(50, 3, 1);
    let refusal = |mandate| solve(&market.problem().with_mandate(mandate)).unwrap_err();
    let crossed = refusal(Mandate::new().min_weight(0.5).max_weight(0.2));
    assert_eq!(crossed.to_string(), "min_weight is 0.5, above max_weight 0.2");
    assert_eq!(crossed.describe(&Flags), "--min-weight is 0.5, above --max-weight 0.2");

    let reversed = refusal(Mandate::new().bounds(2, 0.5, 0.2));
    assert_eq!(reversed.describe(&Flags), "--bounds.column 2 has min 0.5 above max 0.2");
    let Error::Invalid { setting, .. } = reversed else { panic!() };
    assert_eq!((setting.key.as_str(), setting.asset), ("bounds", Some(2)));
}
