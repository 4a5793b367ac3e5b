//! From the data and model options to a [`Problem`], and from the library's errors back to what the
//! user typed.

use std::path::Path;
use std::time::Instant;

use anyhow::{Result, anyhow, ensure};
use clap::CommandFactory;
use starr_driver::{Error, Mandate, Problem, Scenarios};
use starr_io::table::Table;

use crate::args::{Cli, DataArgs, ModelArgs};
use crate::mandate::MandateFile;
use crate::output;

/// The files that a command reads.
pub fn paths<'a>(data: &'a DataArgs, model: &'a ModelArgs) -> Vec<&'a Path> {
    data.paths().into_iter().chain(model.mandate.as_deref()).collect()
}

/// The second reader of standard input would find it empty, and an empty mandate is a valid one.
pub fn check_stdin(paths: &[&Path]) -> Result<()> {
    let readers = paths.iter().filter(|&&path| path == "-" || path == "/dev/stdin").count();
    ensure!(readers <= 1, "only one file can come from standard input; give the others by name");
    Ok(())
}

/// Everything that was read. It owns the only copy of the matrix.
pub struct Input {
    pub table: Table,
    pub read_seconds: f64,
    model: ModelArgs,
    mandate: Option<MandateFile>,
}

impl Input {
    /// Reads the table and the mandate, and says on standard error what was read.
    pub fn load(data: &DataArgs, model: &ModelArgs) -> Result<Self> {
        let input = Self::read(data, model)?;
        input.announce();
        Ok(input)
    }

    /// Reads in silence, for a command that has more to check: an error should be the only message.
    pub fn read(data: &DataArgs, model: &ModelArgs) -> Result<Self> {
        model.beta()?;
        check_stdin(&paths(data, model))?;
        let started = Instant::now();
        let mut table = data.read()?;
        table.summary.warnings.extend(annual_rate(&table, model.rf).map(Into::into));
        let mandate =
            model.mandate.as_ref().map(|path| MandateFile::read(path, &table.names)).transpose()?;
        let input = Self {
            table,
            read_seconds: started.elapsed().as_secs_f64(),
            model: model.clone(),
            mandate,
        };
        input.check_model()?;
        Ok(input)
    }

    pub fn announce(&self) {
        output::note(&self.table.summary);
        for warning in &self.table.summary.warnings {
            output::note(format_args!("warning: {warning}"));
        }
        if self.model.ignores_risk_aversion() {
            output::note("warning: --risk-aversion has no effect without --objective utility");
        }
    }

    /// The library checks a model when it is used, so use it on one row of zeros.
    fn check_model(&self) -> Result<()> {
        let zeros = vec![0.0; self.names().len()];
        let problem = self.problem_on(Scenarios::from_rows(&zeros, zeros.len()))?;
        starr_driver::evaluate(&problem, &zeros).map(drop).map_err(|error| self.reword(error))
    }

    pub fn problem(&self) -> Result<Problem<'_>> {
        self.problem_on(self.scenarios())
    }

    fn problem_on<'a>(&self, scenarios: Result<Scenarios<'a>, Error>) -> Result<Problem<'a>> {
        let mandate = self.mandate.as_ref().map_or_else(Mandate::new, |file| file.mandate.clone());
        Ok(Problem::new(scenarios.map_err(|error| self.reword(error))?)
            .with_names(self.names())
            .with_beta(self.model.beta()?)
            .with_rf(self.model.rf)
            .with_objective(self.model.objective())
            .with_mandate(self.model.override_keys(mandate)))
    }

    fn scenarios(&self) -> Result<Scenarios<'_>, Error> {
        let Table { values, column_major, names, probabilities, .. } = &self.table;
        let borrow = if *column_major { Scenarios::from_columns } else { Scenarios::from_rows };
        let scenarios = borrow(values, names.len())?;
        match probabilities {
            Some(probabilities) => scenarios.with_probabilities(probabilities),
            None => Ok(scenarios),
        }
    }

    pub fn names(&self) -> &[String] {
        &self.table.names
    }

    /// The date or label of a scenario, or else its number from 1.
    pub fn label(&self, row: usize) -> String {
        self.table
            .labels
            .as_ref()
            .map_or_else(|| (row + 1).to_string(), |labels| labels[row].clone())
    }

    /// The library knows a setting by its key. The user knows it as an option, or as an entry of
    /// the mandate file.
    pub fn reword(&self, error: Error) -> anyhow::Error {
        let Error::Invalid { name, reason, .. } = &error else {
            return anyhow!("{}: {error}", self.table.summary.file);
        };
        let mut file = None;
        let mut as_typed = |word: &str| match self.file_with(word) {
            Some(path) => {
                file = Some(path);
                word.to_owned()
            }
            None => option_called(word).unwrap_or_else(|| word.to_owned()),
        };
        let name = as_typed(name);
        // In the reason, only an underscore tells a key from plain English.
        let words = reason
            .split(' ')
            .map(|word| if word.contains('_') { as_typed(word) } else { word.to_owned() });
        let reason = words.collect::<Vec<_>>().join(" ");
        match file {
            Some(path) => anyhow!("{}: {name} {reason}", path.display()),
            None => anyhow!("{name} {reason}"),
        }
    }

    /// The mandate file, if that is where the value of an entry such as `bounds.Food` came from.
    fn file_with(&self, entry: &str) -> Option<&Path> {
        let key = entry.split(['.', ' ']).next()?;
        let file = self.mandate.as_ref()?;
        (file.sets(key) && !self.model.overrides_key(key)).then_some(&file.path)
    }
}

/// `--max-weight` for `max_weight`, if some command has that option.
fn option_called(key: &str) -> Option<String> {
    let long = key.replace('_', "-");
    let cli = Cli::command();
    let mut options = cli.get_subcommands().flat_map(clap::Command::get_arguments);
    options.any(|option| option.get_long() == Some(&long)).then(|| format!("--{long}"))
}

/// A warning for a risk-free rate that is probably given by the year.
fn annual_rate(table: &Table, rf: f64) -> Option<String> {
    /// A rate that adds up to more than this in a year is probably annual already.
    const HIGH_ANNUAL_RATE: f64 = 0.1;
    /// Without dates, a rate from this one on is probably annual.
    const HIGH_PERIOD_RATE: f64 = 0.01;
    /// Cells that are mostly larger are amounts or percentages, beside which any rate may be meant.
    const LARGE_RETURN: f64 = 0.25;
    let advice = match table.rows_per_year {
        Some(rows) if rows > 1.0 && rf * rows > HIGH_ANNUAL_RATE => {
            let rate: f64 = format!("{:.2e}", rf / rows).parse().ok()?;
            format!("with about {rows} rows a year, that would be --rf {rate}")
        }
        None if rf >= HIGH_PERIOD_RATE => "divide it by the number of rows in a year".into(),
        _ => return None,
    };
    let large = table.values.iter().filter(|value| value.abs() > LARGE_RETURN).count();
    (2 * large <= table.values.len())
        .then(|| format!("--rf {rf} looks like an annual rate, but it is taken per row; {advice}"))
}
