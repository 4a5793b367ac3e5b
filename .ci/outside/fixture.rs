//! Reads the clean table named on the command line.

/// The returns row by row, and the number of assets.
pub fn read() -> (Vec<f64>, usize) {
    let text = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    let mut rows = text.lines().map(|line| line.split(',').skip(1));
    let assets = rows.next().unwrap().count();
    (rows.flatten().map(|cell| cell.parse().unwrap()).collect(), assets)
}
