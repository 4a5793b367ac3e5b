//! Threads and memory order are not part of the problem.

use starr_driver::{Options, Scenarios, Solution, Solver, solve};

use crate::common::{Case, Market, Random, Rule};

/// Large enough for the passes over the matrix, and the pricing, to be split.
fn large_cases() -> [Case; 3] {
    let random = &mut Random::new(1);
    [
        Case::new(Market::factor(40_000, 40, 1)),
        Case::new(Market::factor(2_000, 600, 2)),
        Case::new(Market::factor(12_000, 100, 3))
            .with(Rule::Probabilities, random)
            .with(Rule::Costs, random),
    ]
}

fn untimed(mut solution: Solution) -> Solution {
    solution.seconds = 0.0;
    solution.rounds.iter_mut().for_each(|round| round.seconds = 0.0);
    solution
}

#[test]
fn any_thread_count_gives_the_same_bits() {
    for (index, case) in large_cases().iter().enumerate() {
        for plain in [false, true] {
            let solve =
                |parallel| {
                    untimed(case.solve_with(&mut Solver::new(
                        Options::new().plain(plain).parallel(parallel),
                    )))
                };
            let serial = solve(false);
            assert!(solve(true) == serial, "case {index}, plain {plain}");
            #[cfg(feature = "rayon")]
            for threads in [1, 3, 7] {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
                assert!(
                    pool.install(|| solve(true)) == serial,
                    "case {index}, plain {plain}, {threads} threads"
                );
            }
        }
    }
}

#[test]
fn either_memory_order_gives_the_same_optimum() {
    // The sizes straddle the kernels' vector and block lengths.
    let small = (0..90)
        .map(|seed| Case::random(255 + seed % 3, [7, 8, 9, 15, 16, 17][seed / 3 % 6], seed as u64));
    for (index, case) in small.chain(large_cases()).enumerate() {
        let values = case.market.by_columns();
        let solution =
            solve(&case.problem_on(Scenarios::from_columns(&values, case.market.assets).unwrap()))
                .unwrap();
        case.check(&solution);
        case.assert_same_optimum(&solution, &case.solve(), index);
    }
}

#[test]
fn a_window_equals_a_copy_of_its_rows() {
    let market = Market::factor(300, 9, 1);
    let copy = Case::new(market.select(&(37..250).collect::<Vec<_>>()));
    let by_columns = market.by_columns();
    for whole in [Scenarios::from_rows(&market.values, 9), Scenarios::from_columns(&by_columns, 9)]
    {
        let solution = solve(&copy.problem_on(whole.unwrap().window(37..250).unwrap())).unwrap();
        copy.assert_same_optimum(&solution, &copy.solve(), "window");
    }
}

#[cfg(feature = "ndarray")]
#[test]
fn an_ndarray_view_is_taken_in_either_order() {
    use ndarray::{ArrayView2, ShapeBuilder, s};

    let case = Case::new(Market::factor(100, 7, 1));
    let by_columns = case.market.by_columns();
    let by_rows = ArrayView2::from_shape((100, 7), &case.market.values).unwrap();
    for view in [by_rows, ArrayView2::from_shape((100, 7).f(), &by_columns).unwrap()] {
        let solution = solve(&case.problem_on(Scenarios::from_view(view).unwrap())).unwrap();
        case.assert_same_optimum(&solution, &case.solve(), "view");
    }
    assert!(Scenarios::from_view(by_rows.slice(s![..;2, ..])).is_err());
}
