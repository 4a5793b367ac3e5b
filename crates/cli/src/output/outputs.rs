//! Where a command's answer goes: `--out`, `--report`, `--trades`, and JSON or text on standard output.

use std::fmt::Display;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use serde::Serialize;
use starr_driver::Status;
use starr_io::record::Rebalance;
use starr_report::csv;

use super::destination::{check_destinations, is_stdout};
use super::files::{Contents, write_files};
use super::stream::{note, print, warn};

pub fn exit_code(status: Status) -> ExitCode {
    if status == Status::Optimal { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// What becomes of `--out` and `--trades` under the status `limit`.
#[derive(Clone, Copy)]
pub enum AtLimit {
    /// As under any status but `optimal`, the old files stay.
    Keep,
    /// They stay, and the user is told how to have them written.
    Offer,
    Write,
}

/// Collects the files that were asked for, and writes them together. A closure is called only if
/// what it makes is wanted.
pub struct Outputs<'a> {
    out: Option<&'a Path>,
    report: Option<&'a Path>,
    trades: Option<&'a Path>,
    json: bool,
    at_limit: AtLimit,
    files: Vec<(&'a Path, Vec<u8>)>,
}

impl<'a> Outputs<'a> {
    /// Checks the destinations against each other and the `inputs`, before any work is done.
    pub fn new(
        out: &'a Option<PathBuf>,
        report: &'a Option<PathBuf>,
        json: bool,
        inputs: &[&Path],
    ) -> Result<Self> {
        Self::with_trades([out, report, &None], json, inputs)
    }

    /// The same for `--out`, `--report` and `--trades`.
    pub fn with_trades(
        paths: [&'a Option<PathBuf>; 3],
        json: bool,
        inputs: &[&Path],
    ) -> Result<Self> {
        let [out, report, trades] = paths.map(Option::as_deref);
        let named = [("--out", out), ("--report", report), ("--trades", trades)];
        check_destinations(&named, inputs, json)?;
        Ok(Self { out, report, trades, json, at_limit: AtLimit::Keep, files: Vec::new() })
    }

    /// Decides for the files that are added from now on.
    pub fn at_limit(&mut self, choice: AtLimit) {
        self.at_limit = choice;
    }

    /// The contents of `--out`.
    pub fn table(&mut self, table: impl FnOnce() -> Vec<u8>) {
        self.files.extend(self.out.map(|path| (path, table())));
    }

    /// The same, for a certified answer only. Whoever reads the file later cannot see the status, so
    /// any other leaves the old file in place, unless [`at_limit`](Self::at_limit) says otherwise.
    pub fn table_if_optimal(&mut self, status: Status, table: impl FnOnce() -> Vec<u8>) {
        self.add_if_optimal(self.out, status, table);
    }

    /// The contents of `--trades`, on the same terms.
    pub fn trades(&mut self, status: Status, rebalance: Option<&Rebalance>) {
        self.add_if_optimal(self.trades, status, || rebalance.map(csv::trades).unwrap_or_default());
    }

    fn add_if_optimal(
        &mut self,
        path: Option<&'a Path>,
        status: Status,
        contents: impl FnOnce() -> Vec<u8>,
    ) {
        let Some(path) = path else { return };
        let shown = if is_stdout(path) { "standard output".into() } else { path.to_string_lossy() };
        match (status, self.at_limit) {
            (Status::Optimal, _) => self.files.push((path, contents())),
            (Status::Limit, AtLimit::Write) => {
                warn(format_args!(
                    "{shown} gets the best that was found, which is not proved optimal"
                ));
                self.files.push((path, contents()));
            }
            (Status::Limit, AtLimit::Offer) => warn(format_args!(
                "{shown} was not written, since the status is limit; --save-on-limit writes the \
                 best portfolio so far"
            )),
            _ if is_stdout(path) => {}
            _ => warn(format_args!("{shown} was not written, since the status is {status}")),
        }
    }

    /// The contents of `--report`.
    pub fn page(&mut self, page: impl FnOnce() -> Result<String>) -> Result<()> {
        if let Some(path) = self.report {
            self.files.push((path, page()?.into()));
        }
        Ok(())
    }

    /// Says on standard error what went wrong, if a file takes the place of the text.
    pub fn remark(&self, heading: impl Display, message: Option<&str>) {
        if let Some(message) = message.filter(|_| self.takes_stdout()) {
            note(format_args!("{heading}: {message}"));
        }
    }

    /// Writes the files, then prints the record or its text.
    pub fn finish(&self, record: &impl Serialize, text: impl FnOnce() -> String) -> Result<()> {
        let writers: Vec<_> = (self.files.iter())
            .map(|(path, bytes)| (*path, |out: &mut dyn Write| out.write_all(bytes)))
            .collect();
        let files: Vec<_> =
            writers.iter().map(|(path, write)| (*path, write as Contents)).collect();
        write_files(&files)?;
        if self.json {
            print(|out| starr_report::json::write(out, record))
        } else if self.takes_stdout() {
            Ok(())
        } else {
            print(|out| out.write_all(text().as_bytes()))
        }
    }

    fn takes_stdout(&self) -> bool {
        self.out.into_iter().chain(self.report).chain(self.trades).any(is_stdout)
    }
}
