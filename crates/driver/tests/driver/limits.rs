//! Stopping early, and watching a solve.

use std::ops::ControlFlow;
use std::time::Duration;

use starr_driver::{Observer, Options, Pivot, Progress, Round, Solver, Status};

use crate::common::{Case, Market, OBJECTIVES, Random, Rule};

fn long_solve() -> Case {
    Case::new(Market::diverse(1_500, 60, 1))
}

#[derive(Default)]
struct Watcher {
    cancel_at: Option<u64>,
    rounds: Vec<Round>,
    pivots: u64,
}

impl Observer for Watcher {
    fn round(&mut self, round: &Round) {
        self.rounds.push(*round);
    }

    fn wants_pivots(&self) -> bool {
        true
    }

    fn pivot(&mut self, _: &Pivot) {
        self.pivots += 1;
    }

    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        if self.cancel_at.is_some_and(|pivots| progress.pivots >= pivots) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

#[test]
fn a_pivot_limit_is_kept_and_leaves_an_allowed_portfolio() {
    let random = &mut Random::new(1);
    for rule in Rule::ALL {
        for objective in OBJECTIVES {
            let case =
                Case { objective, ..Case::new(Market::factor(300, 15, 1)).with(rule, random) };
            let full = case.solve();
            for limit in [0, 1, full.pivots / 3, full.pivots.saturating_sub(2)] {
                // `solve_with` checks that the portfolio, if there is one, is allowed.
                let stopped = case.solve_with(&mut Solver::new(Options::new().pivot_limit(limit)));
                assert!(
                    stopped.pivots <= limit,
                    "{rule:?}, {objective:?}: {} pivots of {limit}",
                    stopped.pivots
                );
                if stopped.status != Status::Limit {
                    case.assert_same_optimum(
                        &stopped,
                        &full,
                        format_args!("{rule:?}, {objective:?}, limit {limit}"),
                    );
                }
            }
        }
    }
}

#[test]
fn a_stopped_solve_holds_its_best_portfolio_and_can_be_taken_up_again() {
    let case = long_solve();
    let full = case.solve();
    let mut solver = Solver::new(Options::new().pivot_limit(full.pivots / 2));
    let stopped = case.solve_with(&mut solver);
    assert_eq!(stopped.status, Status::Limit);
    assert!(stopped.portfolio.unwrap().ratio.unwrap() <= case.optimum(&full).unwrap());

    let finished = (0..4)
        .map(|_| case.solve_with(&mut solver))
        .find(|solution| solution.status != Status::Limit);
    case.assert_same_optimum(&finished.expect("each call goes on from the last"), &full, "resumed");
}

#[test]
fn a_time_limit_stops_the_solve() {
    let solve =
        |limit| long_solve().solve_with(&mut Solver::new(Options::new().time_limit(limit))).status;
    assert_eq!(solve(Duration::from_nanos(1)), Status::Limit);
    assert_eq!(solve(Duration::MAX), Status::Optimal);
}

#[test]
fn an_observer_can_cancel() {
    for case in [long_solve(), Case::new(Market::factor(30_000, 30, 1))] {
        let mut watcher = Watcher { cancel_at: Some(20), ..Watcher::default() };
        let solution =
            Solver::new(Options::new()).solve_observed(&case.problem(), &mut watcher).unwrap();
        case.check(&solution);
        assert_eq!(solution.status, Status::Limit);
        assert!(solution.pivots < case.solve().pivots);
    }
}

#[test]
fn an_observer_sees_every_round_and_pivot_and_changes_nothing() {
    for plain in [false, true] {
        let (case, mut watcher, options) =
            (long_solve(), Watcher::default(), Options::new().plain(plain));
        let watched =
            Solver::new(options.clone()).solve_observed(&case.problem(), &mut watcher).unwrap();
        assert_eq!(watcher.rounds, watched.rounds);
        assert_eq!(watcher.pivots, watched.pivots);
        assert_eq!(watched.portfolio, case.solve_with(&mut Solver::new(options)).portfolio);
    }
}
