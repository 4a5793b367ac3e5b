//! The table on its way from cells to scenarios, with everything that must follow its rows and columns.

use std::collections::HashSet;

use super::date::Period;
use super::error::{Error, Result, bail, find_name};
use super::limits;
use super::matrix::Matrix;
use super::options::ReadOptions;
use super::scenarios::Table;
use super::setting::{ASSETS, EXCLUDE, MISSING_CODES, PRICES, PROBABILITIES};
use super::summary::Summary;
use crate::message::{Key, quoted};
use crate::names::{Names, default_name};

/// Always has a row and a column. A missing cell is NaN.
pub struct Frame {
    pub matrix: Matrix,
    pub names: Vec<String>,
    pub labels: Option<Vec<String>>,
    /// Whether numbers among the labels are known to be row numbers rather than dates.
    pub labels_count_rows: bool,
    /// Where each row is in the file, from 1; `None` while that is its place in the matrix.
    pub lines: Option<Vec<usize>>,
    pub dates: Option<Vec<Period>>,
    /// Whether `dates` is one of several readings that order and select the rows alike.
    pub dates_are_open: bool,
    pub probabilities: Option<Vec<f64>>,
    /// A number in the file that was read as a missing value.
    pub missing_code: Option<f32>,
    /// Cells that are not numbers, by asset. They matter only if the asset is used.
    pub flaws: Vec<(String, Error)>,
    /// The file's columns that are not assets, which `exclude` may name all the same.
    pub other_columns: Vec<String>,
}

impl Frame {
    pub fn new(matrix: Matrix, names: Vec<String>) -> Self {
        Self {
            matrix,
            names,
            labels: None,
            labels_count_rows: false,
            lines: None,
            dates: None,
            dates_are_open: false,
            probabilities: None,
            missing_code: None,
            flaws: Vec::new(),
            other_columns: Vec::new(),
        }
    }

    pub fn unnamed(matrix: Matrix) -> Self {
        let names = (0..matrix.columns()).map(default_name).collect();
        Self::new(matrix, names)
    }

    /// The frame of a file with its assets in rows.
    pub fn transposed(self, has_header: bool) -> Result<Self> {
        if let Some((_, flaw)) = self.flaws.into_iter().next() {
            return Err(flaw);
        }
        let matrix = self.matrix.transposed();
        limits::check_shape(matrix.rows(), matrix.columns())?;
        let frame = match self.labels {
            Some(labels) => Self::new(matrix, labels),
            None => Self::unnamed(matrix),
        };
        Ok(Self { labels: has_header.then_some(self.names), ..frame })
    }

    /// A row by its number in the file.
    pub fn line(&self, row: usize) -> String {
        format!("row {}", self.lines.as_ref().map_or(row + 1, |lines| lines[row]))
    }

    /// A row by its number in the file and its label.
    pub fn place(&self, row: usize) -> String {
        match &self.labels {
            Some(labels) => {
                format!("{} ({})", self.line(row), quoted(&labels[row]).trim_matches('"'))
            }
            None => self.line(row),
        }
    }

    pub fn cell(&self, (row, column): (usize, usize)) -> String {
        format!("{}, column {}", self.place(row), quoted(&self.names[column]))
    }

    pub fn retain_rows(&mut self, keep: impl Fn(usize) -> bool) {
        let rows = self.matrix.rows();
        self.matrix.retain(&keep, |_| true);
        retain(self.lines.get_or_insert_with(|| (1..=rows).collect()), &keep);
        self.labels.iter_mut().for_each(|labels| retain(labels, &keep));
        self.dates.iter_mut().for_each(|dates| retain(dates, &keep));
        self.probabilities.iter_mut().for_each(|probabilities| retain(probabilities, &keep));
    }

    pub fn retain_columns(&mut self, keep: impl Fn(usize) -> bool) {
        self.matrix.retain(|_| true, &keep);
        retain(&mut self.names, &keep);
    }

    pub fn reorder_rows(&mut self, order: &[usize]) {
        self.matrix.reorder_rows(order);
        reorder(self.lines.get_or_insert_with(|| (1..=order.len()).collect()), order);
        self.labels.iter_mut().for_each(|labels| reorder(labels, order));
        self.dates.iter_mut().for_each(|dates| reorder(dates, order));
        self.probabilities.iter_mut().for_each(|probabilities| reorder(probabilities, order));
    }

    /// Applies `probabilities`, `assets` and `exclude`, then checks the columns in use.
    pub fn select_assets(&mut self, options: &ReadOptions) -> Result<()> {
        if options.probabilities.is_some()
            || !options.assets.is_empty()
            || !options.exclude.is_empty()
        {
            self.apply_selection(options)?;
        }
        let mut in_use = HashSet::new();
        if let Some(name) = self.names.iter().find(|name| !in_use.insert(name.as_str())) {
            bail!(
                "two columns are named {}; rename one, or leave out both with {EXCLUDE}",
                quoted(name)
            );
        }
        match self.flaws.iter().find(|(name, _)| in_use.contains(name.as_str())) {
            Some((_, flaw)) => Err(flaw.clone()),
            None => Ok(()),
        }
    }

    fn apply_selection(&mut self, options: &ReadOptions) -> Result<()> {
        let every_column = [&self.names[..], &self.other_columns].concat();
        let wanted = listed(ASSETS, &options.assets, &self.names)?;
        let mut unwanted = listed(EXCLUDE, &options.exclude, &every_column)?;
        if let Some(name) = &options.probabilities {
            let column = find_name(PROBABILITIES, name, &self.names)?;
            let name = &self.names[column];
            if let Some((_, flaw)) = self.flaws.iter().find(|(flawed, _)| flawed == name) {
                return Err(flaw.clone());
            }
            if self.names[column + 1..].contains(name) {
                bail!("two columns are named {}; rename one", quoted(name));
            }
            self.probabilities = Some(self.matrix.column(column).collect());
            unwanted.insert(name);
        }
        let keep: Vec<bool> = (self.names.iter().map(String::as_str))
            .map(|name| {
                (options.assets.is_empty() || wanted.contains(name)) && !unwanted.contains(name)
            })
            .collect();
        if !keep.contains(&true) {
            bail!("no asset is left after {ASSETS}, {EXCLUDE} and {PROBABILITIES}");
        }
        self.retain_columns(|column| keep[column]);
        Ok(())
    }

    /// Each return takes the label and probability of its later price.
    pub fn prices_to_returns(&mut self) -> Result<()> {
        if let Some((row, column)) = self.matrix.find(|price| price <= 0.0).next() {
            let price = self.matrix.get(row, column);
            bail!(
                "{}: a price must be above 0, not {price}; leave out {PRICES} if these are returns, \
                 or pass {} if it stands for no price",
                self.cell((row, column)),
                MISSING_CODES.to(price)
            );
        }
        if self.matrix.rows() < 2 {
            bail!("{PRICES} needs two rows to make a return, and there is only one to use");
        }
        self.matrix.combine_with_previous_row(|before, after| after / before - 1.0);
        self.retain_rows(|row| row > 0);
        match self.matrix.find(f64::is_infinite).next() {
            Some(cell) => bail!("{}: the return is infinite; correct the price", self.cell(cell)),
            None => Ok(()),
        }
    }

    pub fn check_probabilities(&self) -> Result<()> {
        let Some(probabilities) = &self.probabilities else { return Ok(()) };
        if let Some(row) = probabilities.iter().position(|&p| !p.is_finite() || p < 0.0) {
            let found = if probabilities[row].is_nan() {
                "missing".into()
            } else {
                probabilities[row].to_string()
            };
            bail!(
                "{}: the probability is {found}; {PROBABILITIES} needs 0 or more in every row",
                self.place(row)
            );
        }
        if probabilities.iter().all(|&p| p == 0.0) {
            bail!("every probability is 0; {PROBABILITIES} needs a column with some above 0");
        }
        Ok(())
    }

    fn rows_per_year(&self) -> Option<f64> {
        let dates = self.dates.as_ref().filter(|_| !self.dates_are_open)?;
        let days = (dates.last()?.first_day - dates.first()?.first_day).num_days();
        (days > 0).then(|| (365.25 * (dates.len() - 1) as f64 / days as f64).round())
    }

    pub fn into_table(self, mut summary: Summary) -> Table {
        (summary.scenarios, summary.assets) = (self.matrix.rows(), self.matrix.columns());
        if let Some(labels) =
            self.labels.as_ref().filter(|_| self.dates.is_some() && !self.dates_are_open)
        {
            (summary.first_date, summary.last_date) =
                (labels.first().cloned(), labels.last().cloned());
        }
        Table {
            rows_per_year: self.rows_per_year(),
            scenarios: self.matrix.rows(),
            column_major: self.matrix.column_major(),
            values: self.matrix.into_values(),
            names: self.names,
            labels: self.labels,
            probabilities: self.probabilities,
            summary,
        }
    }
}

/// The names that an option lists. A name that holds a comma goes in an option of its own.
fn listed<'a>(option: Key, lists: &[String], names: &'a [String]) -> Result<HashSet<&'a str>> {
    let index = Names::new(names);
    let mut found = HashSet::new();
    for list in lists {
        let is_one_name = !list.contains(',') || index.get(list).is_some();
        for wanted in list.split_terminator(|c| c == ',' && !is_one_name) {
            let place = index.find(wanted).map_err(|error| Error::from(error).at(option))?;
            found.insert(names[place].as_str());
        }
    }
    Ok(found)
}

fn retain<T>(items: &mut Vec<T>, keep: impl Fn(usize) -> bool) {
    let mut indices = 0..;
    items.retain(|_| indices.next().is_some_and(&keep));
}

fn reorder<T: Clone>(items: &mut Vec<T>, order: &[usize]) {
    *items = order.iter().map(|&index| items[index].clone()).collect();
}
