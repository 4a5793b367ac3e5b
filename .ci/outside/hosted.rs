//! A program that hands `starr-driver` an ndarray view and runs it in a rayon pool of its own.
//! Linux only.

mod fixture;

use ndarray::{Array2, ShapeBuilder};
use starr_driver::{Problem, Scenarios, Status, solve};

/// Repeating every row leaves the optimum as it is, and makes the matrix (157 MB) large enough
/// for the parallel loops to start and for a copy to show.
const REPEATS: usize = 2000;

fn peak_memory() -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find(|line| line.starts_with("VmHWM:")).unwrap();
    1024 * line.split_whitespace().nth(1).unwrap().parse::<usize>().unwrap()
}

fn main() {
    let (returns, assets) = fixture::read();
    let rows = returns.len() / assets;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();

    for (order, column_major) in [("row-major", false), ("column-major", true)] {
        let shape = (rows * REPEATS, assets).set_f(column_major);
        let matrix =
            Array2::from_shape_fn(shape, |(row, asset)| returns[row % rows * assets + asset]);
        let solution =
            pool.install(|| solve(&Problem::new(Scenarios::from_view(matrix.view())?))).unwrap();
        assert_eq!(solution.status, Status::Optimal);
        assert!(peak_memory() < 2 * matrix.len() * size_of::<f64>(), "the matrix was copied");
        println!("{order} ratio {}", solution.portfolio.unwrap().ratio.unwrap());
    }

    // The global pool can be built only if nothing has used it yet.
    rayon::ThreadPoolBuilder::new().build_global().expect("the solver left the caller's pool");
}
