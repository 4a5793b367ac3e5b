//! From the data and model options to a [`Problem`], and from the library's errors back to what the
//! user typed.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, anyhow, bail, ensure};
use starr_driver::{Error, Problem, Scenarios, Shares};
use starr_io::mandate::{self, MandateSpec, Resolved};
use starr_io::message::Wording;
use starr_io::record::{Context, Source};
use starr_io::slip::{self, Circumstances, Slip};
use starr_io::table::{self, Holdings, Listing, Missing, Table};
use starr_io::{Labels, benchmark};

use crate::args::{DataArgs, ModelArgs};
use crate::output;

/// The library's settings that only an option gives.
const OPTIONS: &[&str] = &[
    "risk",
    "beta",
    "rf",
    "objective",
    "risk_aversion",
    "probabilities",
    "z0",
    "tolerance",
    "points",
    "window",
    "step",
    "z",
    "form",
    "samples",
    "block",
];

/// The files that a command reads.
pub fn paths<'a>(data: &'a DataArgs, model: &'a ModelArgs) -> Vec<&'a Path> {
    let others = [&model.mandate, &model.holdings, &model.attributes];
    data.paths().into_iter().chain(others.into_iter().flatten().map(PathBuf::as_path)).collect()
}

/// The second reader of standard input would find it empty, and an empty mandate is a valid one.
pub fn check_stdin(paths: &[&Path]) -> Result<()> {
    let readers = paths.iter().filter(|&&path| path == "-" || path == "/dev/stdin").count();
    ensure!(readers <= 1, "only one file can come from standard input; give the others by name");
    Ok(())
}

/// How a command will use the problem.
#[derive(Clone, Copy, PartialEq)]
pub enum Task {
    /// On all the rows, at one β.
    Single,
    /// On so many rows at a time.
    Backtest { window: usize },
    /// At several β.
    Study,
}

/// Everything that was read and checked.
pub struct Input {
    statement: Statement,
    source: Source,
}

impl Input {
    /// Reads the table and the mandate, and says on standard error what was read.
    pub fn load(data: &DataArgs, model: &ModelArgs, task: Task) -> Result<Self> {
        let input = Self::read(data, model, task)?;
        input.announce();
        Ok(input)
    }

    /// Reads in silence, for a command that has more to check: an error should be the only message.
    pub fn read(data: &DataArgs, model: &ModelArgs, task: Task) -> Result<Self> {
        if task != Task::Study {
            model.check_one_beta()?;
        }
        ensure!(
            data.missing != Missing::PerWindow || matches!(task, Task::Backtest { .. }),
            "--missing per-window is for `starr backtest` only; here pass drop-rows or drop-assets"
        );
        check_stdin(&paths(data, model))?;
        let started = Instant::now();
        let mut table = data.read()?;
        let benchmark = match &data.benchmark {
            Some(column) => Some(benchmark::take(&mut table, column, Wording::Flags)?),
            None => None,
        };
        let mut spec = model.mandate()?;
        let mut shares = None;
        if let Some(path) = &model.holdings {
            let listing = Listing::read(table::Source::from_argument(path))?;
            let held = Holdings::new(&listing, &table.names, &table.last_prices, Wording::Flags)?;
            spec.set_holdings(&held.weights)?;
            shares = held.shares;
        }
        let mandate = spec.resolve(&table)?;
        let read_seconds = started.elapsed().as_secs_f64();

        let statement = Statement { table, benchmark, model: model.clone(), spec, mandate, shares };
        statement.check()?;
        let problem = statement.problem()?;
        let mut source = Source::new(&problem, read_seconds);
        let mut summary = statement.table.summary.clone();
        for slip in statement.slips(&problem, task) {
            let message = slip.message(Wording::Flags);
            if slip.concerns_the_table() {
                summary.warnings.push(message.clone());
            }
            source.warnings.push(message);
        }
        source.input = Some(summary);
        source.periods_per_year = statement.table.rows_per_year;
        Ok(Self { statement, source })
    }

    pub fn announce(&self) {
        let summary = &self.statement.table.summary;
        output::note(summary);
        for warning in summary.warnings.iter().chain(&self.source.warnings) {
            output::warn(warning);
        }
    }

    /// Adds a warning to those that were announced.
    pub fn warn(&mut self, slip: &Slip) {
        let message = slip.message(Wording::Flags);
        output::warn(&message);
        self.source.warnings.push(message);
    }

    /// Refuses a file of `trades` if there are no holdings to trade from.
    pub fn check_trades(&self, trades: &Option<PathBuf>) -> Result<()> {
        ensure!(
            trades.is_none() || self.statement.mandate.has_holdings(),
            "--trades needs holdings; pass --holdings, or give the mandate a [holdings] table"
        );
        Ok(())
    }

    /// Works out the trades to `weights`, if there are holdings, for the records that follow.
    pub fn trade_to(&mut self, weights: &[f64]) -> Result<()> {
        let Statement { mandate, shares, .. } = &self.statement;
        if mandate.has_holdings() {
            let trades = starr_driver::rebalance(&self.problem()?, weights, shares.as_ref());
            self.source.rebalance = Some(trades.map_err(|error| self.reword(error))?);
        }
        Ok(())
    }

    pub fn problem(&self) -> Result<Problem<'_>> {
        self.statement.problem()
    }

    pub fn context(&self) -> Context<'_> {
        Context { source: &self.source, labels: &self.statement.table }
    }

    pub fn names(&self) -> &[String] {
        &self.statement.table.names
    }

    /// An error of the library, with each setting named as the user typed it.
    pub fn reword(&self, error: Error) -> anyhow::Error {
        self.statement.reword(error)
    }
}

/// The problem as the user stated it. It owns the only copy of the matrix.
struct Statement {
    table: Table,
    benchmark: Option<Vec<f64>>,
    model: ModelArgs,
    spec: MandateSpec,
    mandate: Resolved,
    shares: Option<Shares>,
}

impl Statement {
    fn scenarios(&self) -> Result<Scenarios<'_>, Error> {
        let Table { values, column_major, names, probabilities, .. } = &self.table;
        let borrow = if *column_major { Scenarios::from_columns } else { Scenarios::from_rows };
        let mut scenarios = borrow(values, names.len())?;
        if let Some(probabilities) = probabilities {
            scenarios = scenarios.with_probabilities(probabilities)?;
        }
        if let Some(returns) = &self.benchmark {
            scenarios = scenarios.with_benchmark(returns)?;
        }
        Ok(scenarios)
    }

    fn problem(&self) -> Result<Problem<'_>> {
        let scenarios = self.scenarios().map_err(|error| self.reword(error))?;
        Ok(Problem::new(scenarios)
            .with_names(&self.table.names)
            .with_risk(self.model.risk)
            .with_beta(self.model.betas()[0])
            .with_rf(self.model.rf)
            .with_objective(self.model.objective())
            .with_mandate(self.mandate.mandate.clone()))
    }

    /// Refuses a bad model before anything else is said about it.
    fn check(&self) -> Result<()> {
        let problem = self.problem()?;
        mandate::terms(&problem).map_err(|error| self.reword(error))?;
        if self.mandate.has_drawdown(&problem)
            && let Some(reason) = self.table.row_order().refusal()
        {
            bail!("{}: {reason}", self.table.summary.file);
        }
        Ok(())
    }

    fn slips(&self, problem: &Problem, task: Task) -> Vec<Slip> {
        let mut circumstances = Circumstances::default();
        circumstances.input = Some(&self.table.summary);
        circumstances.betas = self.model.betas();
        circumstances.has_risk_aversion = self.model.has_risk_aversion();
        if let Task::Backtest { window } = task {
            circumstances.window = Some(window);
        }
        slip::find(problem, &self.mandate, &self.table, &circumstances)
    }

    /// An error about a value from the mandate file starts with that file's name.
    fn reword(&self, error: Error) -> anyhow::Error {
        let file = match &error {
            Error::Invalid { setting, .. } => {
                let mut keys = [setting.key.as_str()].into_iter().chain(setting.contradicts);
                keys.find_map(|key| self.spec.file_with(key))
            }
            _ => Some(self.table.summary.file.as_str()),
        };
        let place = file.map(|file| format!("{file}: ")).unwrap_or_default();
        let way_out = match &error {
            Error::Invalid { setting, .. } if setting.contradicts == Some("benchmark") => {
                match setting.key.as_str() {
                    "max_active_weight" => "; add a [benchmark] table",
                    _ => "; pass --benchmark COLUMN, or give the mandate a [benchmark] table",
                }
            }
            _ => "",
        };
        anyhow!("{place}{}{way_out}", error.describe(self))
    }
}

/// The library knows a setting by its key. The user knows it as an option, or as an entry of the
/// mandate file.
impl starr_driver::Wording for Statement {
    fn setting(&self, key: &str) -> String {
        let overrides = self.model.keys().iter().any(|&(name, _)| name == key)
            || (key == "holdings" && self.model.holdings.is_some());
        if OPTIONS.contains(&key) || (overrides && self.spec.file_with(key).is_none()) {
            format!("--{}", key.replace('_', "-"))
        } else {
            key.to_owned()
        }
    }

    fn asset(&self, index: usize) -> String {
        self.table.names[index].clone()
    }
}
