//! A basis saves pivots and never changes the answer.

use std::fmt::Display;

use starr_driver::{Basis, Objective, Options, Solution, Solver, Start, Status};

use crate::common::{Case, Market, Random, Rule};

fn basis_of(case: &Case) -> Basis {
    let mut solver = Solver::new(Options::new());
    case.solve_with(&mut solver);
    solver.basis().expect("a solve leaves a basis").clone()
}

fn solver_from(basis: Basis) -> Solver {
    let mut solver = Solver::new(Options::new());
    solver.set_basis(basis);
    solver
}

#[test]
fn solving_again_from_the_returned_basis_takes_no_pivots() {
    for seed in 0..500 {
        let mut case = Case::random(200, 12, seed);
        // An optimum on a CVaR cap is a blend of two vertices, which no single basis describes.
        case.rules.max_cvar = f64::INFINITY;
        let mut solver = Solver::new(Options::new());
        let first = case.solve_with(&mut solver);
        if first.status == Status::Optimal {
            let again = case.solve_with(&mut solver_from(solver.basis().unwrap().clone()));
            assert_eq!(again.pivots, 0, "seed {seed}");
            case.assert_same_optimum(&again, &first, seed);
        }
    }
}

#[test]
fn a_sifted_solve_also_leaves_an_optimal_basis() {
    let case = Case::new(Market::factor(30_000, 20, 1));
    assert_eq!(case.solve_with(&mut solver_from(basis_of(&case))).pivots, 0);
}

#[test]
fn a_basis_survives_being_written_as_text() {
    let case = Case::new(Market::factor(300, 20, 1)).with(Rule::Turnover, &mut Random::new(1));
    let text = basis_of(&case).to_string();
    assert_eq!(case.solve_with(&mut solver_from(text.parse().unwrap())).pivots, 0);
}

#[test]
fn warm_rounds_take_fewer_pivots_than_cold_ones() {
    for seed in 0..10 {
        let case = Case::new(Market::factor(1_000, 40, seed));
        let [warm, cold] = [Start::Warm, Start::Cold].map(|start| {
            case.solve_with(&mut Solver::new(Options::new().plain(true).z0(0.0).start(start)))
        });
        case.assert_same_optimum(&warm, &cold, seed);
        assert!(
            warm.pivots < cold.pivots,
            "seed {seed}: {} warm, {} cold",
            warm.pivots,
            cold.pivots
        );
        assert_eq!(warm.rounds.last().unwrap().pivots, 0, "seed {seed}");
    }
}

#[test]
fn a_cold_start_or_a_reset_forgets_the_last_solve() {
    let case = Case::new(Market::factor(300, 20, 1));
    let mut cold = Solver::new(Options::new().start(Start::Cold));
    assert_eq!(case.solve_with(&mut cold).pivots, case.solve_with(&mut cold).pivots);

    let mut warm = Solver::new(Options::new());
    let first = case.solve_with(&mut warm).pivots;
    warm.reset();
    assert!(warm.basis().is_none());
    assert_eq!(case.solve_with(&mut warm).pivots, first);
}

#[test]
fn a_basis_follows_a_sliding_window() {
    let case = Case::new(Market::factor(400, 20, 1));
    let (whole, mut solver) = (case.problem(), Solver::new(Options::new()));
    let (mut warm_pivots, mut fresh_pivots) = (0, 0);
    for first in 0..100 {
        let problem = case.problem_on(whole.scenarios().window(first..first + 300).unwrap());
        let (warm, fresh) =
            (solver.solve(&problem).unwrap(), starr_driver::solve(&problem).unwrap());
        case.assert_same_optimum(&warm, &fresh, first);
        (warm_pivots, fresh_pivots) = (warm_pivots + warm.pivots, fresh_pivots + fresh.pivots);
    }
    assert!(4 * warm_pivots < fresh_pivots, "{warm_pivots} warm, {fresh_pivots} fresh");
}

/// Any basis is only a hint: the solve from it succeeds, and ends where a cold one does.
#[track_caller]
fn assert_not_misled(case: &Case, basis: Basis, cold: &Solution, context: impl Display) {
    let solution = solver_from(basis)
        .solve(&case.problem())
        .unwrap_or_else(|error| panic!("{context}: {error}"));
    case.check(&solution);
    case.assert_same_optimum(&solution, cold, context);
}

#[test]
fn the_basis_of_another_problem_is_repaired_or_set_aside() {
    let mut used = 0;
    for seed in 0..150 {
        let random = &mut Random::new(!seed);
        let other = Case::random(
            random.pick(&[5, 100, 100, 300]),
            random.pick(&[1, 8, 8, 20]),
            random.bits(),
        );
        let mut solver = Solver::new(Options::new());
        other.solve_with(&mut solver);
        if let Some(basis) = solver.basis() {
            let case = Case::random(100, 8, seed);
            assert_not_misled(&case, basis.clone(), &case.solve(), format_args!("seed {seed}"));
            used += 1;
        }
    }
    assert!(used > 100, "only {used} problems left a basis");
}

#[test]
fn a_basis_whose_core_has_become_singular_is_repaired() {
    let case = Case::new(Market::diverse(100, 8, 1));
    let market = case.market.map(|row, asset, _| case.market.row(row / 10)[asset / 2]);
    let twins = Case { objective: Objective::MinCvar, ..Case::new(market) };
    assert_not_misled(&twins, basis_of(&case), &twins.solve(), "twins");
}

#[test]
fn a_damaged_basis_is_repaired_or_refused() {
    let random = &mut Random::new(1);
    let case = Case::new(Market::diverse(60, 6, 1)).with(Rule::Group, random);
    let text = basis_of(&case).to_string();
    let words: Vec<&str> = text.split_inclusive(char::is_whitespace).collect();
    let cold = case.solve();
    let mut used = 0;
    for trial in 0..2_000 {
        let mut damaged = words.clone();
        let (at, borrowed) = (random.below(words.len()), random.pick(&words));
        damaged[at] = random.pick(&[
            borrowed,
            borrowed,
            "",
            "NaN ",
            "inf ",
            "-1e300 ",
            "0 ",
            "18446744073709551615 ",
        ]);
        if let Ok(basis) = damaged.concat().parse() {
            let context = format!("trial {trial}: {}", damaged.concat());
            assert_not_misled(&case, basis, &cold, context);
            used += 1;
        }
    }
    assert!(used > 50, "only {used} damaged bases reached the solver");
}

#[test]
fn a_version_1_basis_still_opens_and_is_optimal() {
    let text = "starr-basis 1\nz 1.3333333333333335\nlevel B -0.006666666666666667\nrows LBBB\n\
                scenarios 0 TT.s.\nasset B 0.3333333333333333\nasset B 0.6666666666666667\nend\n";
    let market = Market::from_rows(&[
        [0.04, -0.01],
        [-0.02, 0.02],
        [0.03, 0.01],
        [-0.03, -0.01],
        [0.02, 0.02],
    ]);
    let case = Case { beta: 0.6, ..Case::new(market) };
    let basis: Basis = text.parse().unwrap();
    assert_eq!(basis.to_string(), text);
    assert_eq!(case.solve_with(&mut solver_from(basis)).pivots, 0);
}
