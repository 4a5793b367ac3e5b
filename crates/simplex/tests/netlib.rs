//! The simplex on its own, against linear programs from the Netlib collection.
//!
//! The files are not part of this repository. With them in the folders `netlib` and
//! `netlib-infeasible` of one directory:
//! `NETLIB_DIR=DIRECTORY cargo test -p starr-simplex --test netlib -- --ignored`

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use starr_simplex::{Column, Model, Outcome, Solver};

const INFINITY: f64 = f64::INFINITY;

type Bounds = (f64, f64);

#[derive(Default)]
struct Program {
    costs: Vec<f64>,
    constant: f64,
    columns: Vec<Bounds>,
    rows: Vec<Bounds>,
    /// The column and coefficient of each row's entries.
    entries: Vec<Vec<(usize, f64)>>,
}

impl Program {
    /// Reads MPS whose names hold no spaces.
    fn read(path: &Path) -> Self {
        let text =
            fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        let mut program = Self::default();
        let (mut rows, mut columns) = (HashMap::new(), HashMap::new());
        let (mut section, mut objective) = ("", None);
        for line in text.lines().filter(|line| !line.starts_with('*') && !line.trim().is_empty()) {
            let fields: Vec<&str> = line.split_whitespace().collect();
            if !line.starts_with(' ') {
                section = fields[0];
                continue;
            }
            // Rows and values come in pairs at the end of the line. The set's name before them may be left out.
            let pairs = fields[fields.len() % 2..]
                .chunks(2)
                .map(|pair| (pair[0], pair[1].parse::<f64>().unwrap()));
            match (section, fields.as_slice()) {
                ("ROWS", ["N", name]) => {
                    assert!(objective.replace(*name).is_none(), "a second objective")
                }
                ("ROWS", [kind, name]) => {
                    rows.insert(*name, program.rows.len());
                    program.rows.push((
                        if *kind == "L" { -INFINITY } else { 0.0 },
                        if *kind == "G" { INFINITY } else { 0.0 },
                    ));
                    program.entries.push(Vec::new());
                }
                ("COLUMNS", [name, ..]) => {
                    let column = *columns.entry(*name).or_insert(program.columns.len());
                    program.columns.resize(columns.len(), (0.0, INFINITY));
                    program.costs.resize(columns.len(), 0.0);
                    pairs.for_each(|(row, value)| match Some(row) == objective {
                        true => program.costs[column] = value,
                        false => program.entries[rows[row]].push((column, value)),
                    });
                }
                ("RHS", _) => pairs.for_each(|(row, value)| match Some(row) == objective {
                    true => program.constant = -value,
                    false => program.rows[rows[row]] = shifted(program.rows[rows[row]], value),
                }),
                ("RANGES", _) => pairs.for_each(|(row, range)| {
                    program.rows[rows[row]] = ranged(program.rows[rows[row]], range)
                }),
                ("BOUNDS", [kind, _, name, value @ ..]) => {
                    let (bounds, value) =
                        (&mut program.columns[columns[name]], || value[0].parse().unwrap());
                    *bounds = match *kind {
                        "LO" => (value(), bounds.1),
                        "UP" => (bounds.0, value()),
                        "FX" => (value(), value()),
                        "FR" => (-INFINITY, INFINITY),
                        _ => panic!("an unknown kind of bound: {line}"),
                    };
                }
                _ => panic!("an unknown line in {section}: {line}"),
            }
        }
        program
    }

    fn solver(&self, sifting: bool) -> Solver<'static> {
        let mut model = Model::new();
        for (&cost, &(lower, upper)) in self.costs.iter().zip(&self.columns) {
            model.add_column(Column::new(cost, lower, upper));
        }
        for (entries, &(lower, upper)) in self.entries.iter().zip(&self.rows) {
            model.add_row(lower, upper, entries.iter().copied());
        }
        let mut solver = Solver::new(model).unwrap();
        solver.set_sifting(sifting);
        solver
    }

    /// The worst breach of a bound or a row, relative to the size of its terms.
    fn violation(&self, values: &[f64]) -> f64 {
        let breach = |value: f64, size: f64, (lower, upper): Bounds| {
            (lower - value).max(value - upper) / size.max(1.0)
        };
        let columns = values
            .iter()
            .zip(&self.columns)
            .map(|(&value, &bounds)| breach(value, value.abs(), bounds));
        let rows = self.entries.iter().zip(&self.rows).map(|(entries, &bounds)| {
            let terms = entries.iter().map(|&(column, coefficient)| coefficient * values[column]);
            breach(terms.clone().sum(), terms.map(f64::abs).sum(), bounds)
        });
        columns.chain(rows).fold(0.0, f64::max)
    }

    /// The least of `costs·x - multipliers·(rows·x - r)` with `x` and `r` anywhere in their bounds.
    ///
    /// It bounds `costs·x` from below at every feasible point. So with costs of 0, a positive value proves that there is none.
    fn dual_bound(&self, costs: &[f64], multipliers: &[f64]) -> f64 {
        let mut reduced_costs = costs.to_vec();
        for (entries, multiplier) in self.entries.iter().zip(multipliers) {
            entries.iter().for_each(|&(column, coefficient)| {
                reduced_costs[column] -= multiplier * coefficient
            });
        }
        let rounding = 1e-9
            * multipliers
                .iter()
                .fold(0.0, |largest: f64, multiplier| largest.max(multiplier.abs()));
        let least = |(&rate, &(lower, upper)): (&f64, &Bounds)| {
            let bound = if rate > 0.0 { lower } else { upper };
            if bound.is_infinite() && rate.abs() <= rounding { 0.0 } else { rate * bound }
        };
        reduced_costs
            .iter()
            .zip(&self.columns)
            .chain(multipliers.iter().zip(&self.rows))
            .map(least)
            .sum()
    }
}

fn shifted((lower, upper): Bounds, shift: f64) -> Bounds {
    (lower + shift, upper + shift)
}

fn ranged((lower, upper): Bounds, range: f64) -> Bounds {
    if lower == -INFINITY || (lower == upper && range < 0.0) {
        (upper - range.abs(), upper)
    } else {
        (lower, lower + range.abs())
    }
}

fn data(folder: &str) -> PathBuf {
    let root = std::env::var_os("NETLIB_DIR").expect("NETLIB_DIR must name the files' directory");
    let path = Path::new(&root).join(folder);
    assert!(path.is_dir(), "the Netlib files belong in {}", path.display());
    path
}

fn optimum_fault(program: &Program, optimum: f64, sifting: bool) -> Option<String> {
    let mut solver = program.solver(sifting);
    let outcome = solver.solve();
    let (values, pivots) = (solver.values(), solver.pivots());
    let cost: f64 = program.costs.iter().zip(&values).map(|(cost, value)| cost * value).sum();
    let objectives =
        [solver.objective(), cost, program.dual_bound(&program.costs, &solver.row_duals())];
    let agree = objectives
        .iter()
        .all(|objective| (objective + program.constant - optimum).abs() <= 1e-7 * optimum.abs());
    let violation = program.violation(&values);
    if outcome != Outcome::Optimal || !agree || violation > 1e-7 {
        return Some(format!(
            "{outcome:?}; reported, primal and dual objectives {objectives:?}, not {optimum}; violation {violation:e}"
        ));
    }
    let mut again = program.solver(sifting);
    again.set_basis(solver.basis()).unwrap();
    (again.solve() != Outcome::Optimal || again.pivots() > 0)
        .then(|| format!("{} more pivots from the optimal basis, after {pivots}", again.pivots()))
}

fn proof_fault(program: &Program, sifting: bool) -> Option<String> {
    let mut solver = program.solver(sifting);
    let outcome = solver.solve();
    let multipliers = solver.row_duals();
    let size: f64 = multipliers.iter().map(|multiplier| multiplier.abs()).sum();
    let margin = program.dual_bound(&vec![0.0; program.costs.len()], &multipliers) / size;
    let proved = outcome == Outcome::Infeasible && margin > 1e-7;
    (!proved).then(|| format!("{outcome:?}, and the proof's margin is {margin:e}"))
}

/// The faults of one program, with sifting and without.
fn faults(name: &str, fault: impl Fn(bool) -> Option<String>) -> Vec<String> {
    [true, false]
        .into_iter()
        .filter_map(|sifting| Some(format!("{name}, sifting {sifting}: {}", fault(sifting)?)))
        .collect()
}

#[test]
#[ignore = "needs the Netlib files"]
fn feasible_programs_reach_their_optima() {
    let folder = data("netlib");
    let optima = fs::read_to_string(folder.join("optima.csv")).unwrap();
    let mut found = Vec::new();
    for (name, optimum) in optima.lines().skip(1).map(|line| line.split_once(',').unwrap()) {
        let program = Program::read(&folder.join(name).with_extension("mps"));
        found.extend(faults(name, |sifting| {
            optimum_fault(&program, optimum.parse().unwrap(), sifting)
        }));
    }
    assert_eq!(optima.lines().count(), 1 + 22);
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
#[ignore = "needs the Netlib files"]
fn infeasible_programs_are_proved_so() {
    let paths: Vec<PathBuf> = fs::read_dir(data("netlib-infeasible"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    let mut found = Vec::new();
    for path in &paths {
        let program = Program::read(path);
        found.extend(faults(&path.file_stem().unwrap().to_string_lossy(), |sifting| {
            proof_fault(&program, sifting)
        }));
    }
    assert_eq!(paths.len(), 8);
    assert!(found.is_empty(), "{}", found.join("\n"));
}
